(* verified-checker CERTIFICATE

   Exit 0: a valid proof.  Exit 1: a valid refutation.  Exit 2: anything else. *)

open Reading

let run path =
  let json = file path in
  let proved, claim, size = statement json in
  let of_g =
    if has json "graph_blocks" then Hints.blocks ~cuts:false size (field json "graph_blocks")
    else Checked.Positive
  in
  (* The format asks this of G, though only the refutation of a condition number rests on it. *)
  require Checked.(never_negative false of_g (simplified claim.g)) "G may be negative";
  let proof = field json "proof" in
  if proved then require (Checked.accepts_proof claim (Hints.proof claim size proof)) "the proof fails"
  else
    require
      (Checked.accepts_refutation claim (Hints.refutation claim size proof ~of_g))
      "the refutation fails";
  Printf.printf "VALID: the claim %s%s is %s.\nG has %d edges and H has %d, on %d vertices.\n%!"
    (Yojson.Safe.to_string (field json "claim"))
    (if claim.on_cuts then ", for cuts alone," else "")
    (if proved then "proved" else "refuted")
    (List.length claim.g) (List.length claim.h) size;
  if proved then 0 else 1

let () =
  Gc.set { (Gc.get ()) with minor_heap_size = 1 lsl 20; space_overhead = 200 };
  let refuse complaint = prerr_endline ("INVALID: " ^ complaint ^ "."); 2 in
  exit
    (try
       require (Array.length Sys.argv = 2) "usage: verified-checker CERTIFICATE";
       run Sys.argv.(1)
     with
    | Invalid complaint | Sys_error complaint | Yojson.Json_error complaint -> refuse complaint
    | Stack_overflow -> refuse "it is too large for the stack: run ulimit -s unlimited first"
    | error -> refuse (Printexc.to_string error))
