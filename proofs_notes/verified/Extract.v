(* The two checking functions as OCaml, with Zarith's integers in place of Coq's. *)

From Coq Require Import Extraction ExtrOcamlBasic ExtrOcamlZBigInt ZArith.
From Sparsecert Require Import Statement Check Soundness.

(* These replacements are trusted. integers.ml has each in a line or two. *)
Extract Inlined Constant Z.ltb => "Integers.lt".
Extract Inlined Constant Z.leb => "Integers.leq".
Extract Inlined Constant Z.eqb => "Integers.equal".
Extract Inlined Constant Z.div => "Integers.div".
Extract Inlined Constant Z.pow => "Integers.pow".
Extract Inlined Constant Z.ggcd => "Integers.ggcd".
Extract Inlined Constant ten_to => "Integers.ten_to".
Extract Inlined Constant count_guess => "Integers.count_guess".

Extraction "checked.ml" accepts_proof accepts_refutation never_negative simplified.

Redirect "assumptions" Print Assumptions checker_is_sound.
