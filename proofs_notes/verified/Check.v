(* The functions that check a certificate. They follow certify/checker.py, and round as it does.

   Nothing here needs to be read in order to trust them: Soundness.v proves that they meet
   Statement.v. The proofs do not use that any list is sorted. Order only makes a check succeed. *)

From Coq Require Import Bool List QArith ZArith.
From Sparsecert Require Import Statement.
Import ListNotations.
Open Scope Z_scope.

(* Forms: graphs whose weights have either sign *)

Definition scaled (c : Q) (g : graph) : graph := map (fun '(u, v, w) => (u, v, c * w)%Q) g.

Definition renamed (f : Z -> Z) (g : graph) : graph := map (fun '(u, v, w) => (f u, f v, w)) g.

Definition all_ends (test : Z -> bool) (g : graph) := forallb (fun '(u, v, _) => test u && test v) g.

Definition all_positive (g : graph) := forallb (fun '(_, _, w) => 0 <? Qnum w) g.

(* Merge two sorted lists of edges, adding the weights of equal pairs. *)
Fixpoint merge (a : graph) : graph -> graph :=
  fix with_a b :=
    match a, b with
    | [], _ => b
    | _, [] => a
    | (u, v, w) as e :: a', (u', v', w') as e' :: b' =>
        if (u =? u') && (v =? v') then (u, v, Qred (w + w')) :: merge a' b'
        else if (u <? u') || (u =? u') && (v <? v') then e :: merge a' b
        else e' :: with_a b'
    end.

Fixpoint push (run : graph) (runs : list (option graph)) :=
  match runs with
  | [] => [Some run]
  | None :: rest => Some run :: rest
  | Some other :: rest => None :: push (merge other run) rest
  end.

Fixpoint merge_all (runs : list (option graph)) : graph :=
  match runs with
  | [] => []
  | None :: rest => merge_all rest
  | Some run :: rest => merge run (merge_all rest)
  end.

(* Sort by ordered pair, add up the weights of each pair, and leave out those that come to 0. *)
Definition collected (g : graph) : graph :=
  filter (fun '(_, _, w) => negb (Qnum w =? 0))
    (merge_all (fold_left (fun runs e => push [e] runs) g [])).

(* The same for unordered pairs, without loops. *)
Definition simplified (g : graph) : graph :=
  collected (flat_map (fun '(u, v, w) =>
    if u =? v then [] else if u <? v then [(u, v, w)] else [(v, u, w)]) g).

Definition combination (a : Q) (first : graph) (b : Q) (second : graph) : graph :=
  simplified (scaled a first ++ scaled b second).

(* Decimal arithmetic that rounds down. The pair (m, e) stands for m·10^e. *)

Definition decimal := (Z * Z)%type.

Definition ten_to (k : Z) := 10 ^ k.

(* The count of digits only chooses where to round, so no proof uses it. *)
Definition count_guess (size : Z) := Z.log2 size * 301029995663 / 1000000000000 + 1.

Definition digit_count (m : Z) :=
  let size := Z.abs m in
  let guess := count_guess size in
  if size <? ten_to guess then guess else Z.succ guess.

Definition negated '((m, e) : decimal) : decimal := (- m, e).

Section Rounding.
Variable digits : Z.

Definition rounded (m e : Z) : decimal :=
  let k := digit_count m - digits in
  if 0 <? k then (m / ten_to k, e + k) else (m, e).

Definition times '((m, e) : decimal) '((n, f) : decimal) := rounded (m * n) (e + f).

Definition plus '((m, e) : decimal) '((n, f) : decimal) :=
  if e <=? f then rounded (m + n * ten_to (f - e)) e else rounded (m * ten_to (e - f) + n) f.

(* The divisor must be positive. *)
Definition over '((m, e) : decimal) '((n, f) : decimal) :=
  let k := Z.max 0 (digits + 1 + digit_count n - digit_count m) in
  rounded (m * ten_to k / n) (e - f - k).

(* Elimination. A vertex's row holds its edges to earlier vertices, the latest first. *)

Definition row := list (Z * decimal).

Inductive rows := Empty | Node (earlier : rows) (v : Z) (r : row) (later : rows).

Fixpoint add_rows (a : row) : row -> row :=
  fix with_a b :=
    match a, b with
    | [], _ => b
    | _, [] => a
    | (i, p) as e :: a', (j, q) as e' :: b' =>
        if i =? j then (i, plus p q) :: add_rows a' b'
        else if j <? i then e :: add_rows a' b
        else e' :: with_a b'
    end.

Fixpoint add_at (t : rows) (i : Z) (new : row) : rows :=
  match t with
  | Empty => Node Empty i new Empty
  | Node a v r b =>
      if i =? v then Node a v (add_rows r new) b
      else if i <? v then Node (add_at a i new) v r b
      else Node a v r (add_at b i new)
  end.

Fixpoint take_last (t : rows) : option (Z * row * rows) :=
  match t with
  | Empty => None
  | Node a v r b =>
      match take_last b with
      | None => Some (v, r, a)
      | Some (last, rest) => Some (last, Node a v r rest)
      end
  end.

Definition total (r : row) : decimal := fold_right (fun e sum => plus sum (snd e)) (0, 0) r.

Definition negated_row (r : row) : row := map (fun '(j, q) => (j, negated q)) r.

(* Lower bounds on each q/d, given that 0 < low ≤ d ≤ high. *)
Definition shares (low high : decimal) (r : row) : row :=
  map (fun '(j, q) => (j, over q (if 0 <? fst q then high else low))) r.

(* Add the clique q(i)·q(j)/d. [under] and [above] bound each q(j)/d from below and from above. *)
Fixpoint add_clique (star under above : row) (t : rows) : rows :=
  match star, under, above with
  | (i, q) :: star', _ :: under', _ :: above' =>
      let new := map (fun '(j, s) => (j, times q s)) (if 0 <? fst q then under' else above') in
      add_clique star' under' above' (add_at t i new)
  | _, _, _ => t
  end.

(* Put the clique in place of a star whose weights have a positive sum d. *)
Definition eliminated (star : row) (t : rows) : option rows :=
  let low := total star in
  let high := negated (total (negated_row star)) in
  let above := negated_row (shares low high (negated_row star)) in
  match star with
  | [] => Some t
  | _ => if 0 <? fst low then Some (add_clique star (shares low high star) above t) else None
  end.

Fixpoint eliminates (steps : nat) (t : rows) : bool :=
  match take_last t, steps with
  | None, _ => true
  | Some (_, r, rest), S steps' =>
      match eliminated (filter (fun e => negb (fst (snd e) =? 0)) r) rest with
      | Some next => eliminates steps' next
      | None => false
      end
  | _, O => false
  end.

Definition add_edge (t : rows) '((u, v, w) : Z * Z * Q) : rows :=
  let q := over (Qnum w, 0) (Zpos (Qden w), 0) in
  if u =? v then t else if u <? v then add_at t v [(u, q)] else add_at t u [(v, q)].

End Rounding.

(* A balanced tree of empty rows for the vertices from [first] to [stop] − 1. *)
Fixpoint empty_rows (depth : nat) (first stop : Z) : rows :=
  match depth with
  | S depth' =>
      if stop <=? first then Empty
      else let v := (first + stop) / 2 in
           Node (empty_rows depth' first v) v [] (empty_rows depth' (v + 1) stop)
  | O => Empty
  end.

(* Kernel vectors *)

(* The list stands for the vector Mz: the pair (u, 0) has a term of its entry at u. *)
Definition flows (g : graph) (z : Z -> Z) : graph :=
  flat_map (fun '(u, v, w) =>
    let flow := (w * inject_Z (z u - z v))%Q in
    if z u =? z v then [] else [(u, 0, flow); (v, 0, Qopp flow)]) g.

(* [held] lists the positions that are already cleared, and the first vector clears [next]. *)
Fixpoint clears (g : graph) (held : list Z) (next : Z) (kernel : list (Z -> Z)) : option (list Z) :=
  match kernel with
  | [] => Some held
  | z :: rest =>
      match collected (flows g z) with
      | [] => if negb (z next =? 0) && forallb (fun v => z v =? 0) held
              then clears g (next :: held) (next + 1) rest else None
      | _ => None
      end
  end.

Definition block_passes (g : graph) (size : Z) (kernel : list (Z -> Z)) (digits : Z) : bool :=
  match clears g [0] 1 kernel with
  | Some held =>
      let glued := renamed (fun v => if existsb (Z.eqb v) held then 0 else v) g in
      eliminates digits (Z.to_nat size) (fold_left (add_edge digits) glued (empty_rows 64 0 size))
  | None => false
  end.

(* Cuts *)

Definition triangle := (Z * Z * Z * Q)%type.

Definition less_triangles (g : graph) (ts : list triangle) : graph :=
  simplified (flat_map (fun '(i, j, k, t) => [(i, j, Qopp t); (j, k, Qopp t); (i, k, t)]) ts ++ g).

Definition amounts_allowed (ts : list triangle) := forallb (fun '(_, t) => 0 <=? Qnum t) ts.

(* Vertex −1 has the value 0, and vertex −2 the value 1. Glue each vertex to one, then the other. *)
Fixpoint every_cut (vertices : list Z) (g : graph) : bool :=
  all_positive g ||
  match vertices with
  | [] => false
  | v :: rest =>
      let side s := every_cut rest (simplified (renamed (fun u => if u =? v then s else u) g)) in
      side (-1) && side (-2)
  end.

(* Hints that a form is never negative. A hint may be a function, even of the form itself. *)

Inductive steps :=
  | Positive
  | Split (inside : Z -> bool) (within rest : steps)
  | Renumber (forth back : Z -> Z) (next : steps)
  | Eliminate (size : Z) (kernel : list (Z -> Z)) (digits : graph -> Z)
  | Triangles (choose : graph -> list triangle) (next : steps)
  | Enumerate (vertices : list Z).

Fixpoint never_negative (cuts : bool) (s : steps) (g : graph) : bool :=
  match s with
  | Positive => all_positive g
  | Split inside within rest =>
      let (a, b) := partition (fun '(u, v, _) => inside u && inside v) g in
      never_negative cuts within a && never_negative cuts rest b
  | Renumber forth back next =>
      all_ends (fun v => back (forth v) =? v) g &&
      never_negative cuts next (collected (renamed forth g))
  | Eliminate size kernel digits => block_passes g size kernel (digits g)
  | Triangles choose next =>
      let ts := choose g in
      cuts && amounts_allowed ts && never_negative cuts next (less_triangles g ts)
  | Enumerate vertices => cuts && all_ends (Z.leb 0) g && every_cut vertices g
  end.

(* A witness that a form is negative: a vector of integers, and so many binary places. *)

Definition witness := ((Z -> Z) * Z)%type.

Definition entries (cuts : bool) (z : Z -> Z) (v : Z) := if cuts then Z.b2z (z v =? 1) else z v.

Definition energy_rounded_up (unit : Z) (g : graph) (z : Z -> Z) : Z :=
  fold_right (fun '(u, v, w) sum =>
    let step := z u - z v in
    if step =? 0 then sum else - (- Qnum w * unit / Zpos (Qden w)) * (step * step) + sum) 0 g.

Definition negative (cuts : bool) '((z, precision) : witness) (g : graph) : bool :=
  let unit := 2 ^ precision in
  (0 <? unit) && (energy_rounded_up unit g (entries cuts z) <? 0).

(* Certificates *)

Definition lower_form (c : claim) (lo : Q) := combination 1 (H c) (- lo) (G c).

Definition upper_form (c : claim) (hi : option Q) :=
  match hi with Some hi => combination hi (G c) (-1) (H c) | None => [] end.

Definition too_many (c : claim) :=
  match max_edges c with Some m => m <? Z.of_nat (length (H c)) | None => false end.

Record proof := { scale : Q; lower : steps; upper : steps }.

Definition accepts_proof (c : claim) (p : proof) : bool :=
  let both lo hi :=
    never_negative (on_cuts c) (lower p) (lower_form c lo) &&
    never_negative (on_cuts c) (upper p) (upper_form c hi) in
  negb (too_many c) &&
  match bounds c with
  | Interval lo hi => both lo hi
  | Condition K => (0 <? Qnum (scale p)) && both (scale p) (Some (scale p * K)%Q)
  | Anything => never_negative (on_cuts c) (lower p) [] && never_negative (on_cuts c) (upper p) []
  end.

Inductive refutation :=
  | ByCount
  | Below (w : witness)
  | Above (w : witness)
  | NoEdges (w : witness)
  | Apart (s : Q) (low high : witness) (of_g : steps).

Definition accepts_refutation (c : claim) (r : refutation) : bool :=
  let cuts := on_cuts c in
  match r, bounds c with
  | ByCount, _ => too_many c
  | Below w, Interval lo _ => negative cuts w (lower_form c lo)
  | Above w, Interval _ hi => negative cuts w (upper_form c hi)
  | NoEdges w, Condition _ =>
      match H c with [] => negative cuts w (scaled (-1) (G c)) | _ => false end
  | Apart s low high of_g, Condition K =>
      (0 <? Qnum K) && never_negative cuts of_g (G c) &&
      negative cuts low (lower_form c s) && negative cuts high (upper_form c (Some (s * K)%Q))
  | _, _ => false
  end.
