(* What the verified checker promises. Soundness.v ends by proving

     sound accepts_proof holds  /\  sound accepts_refutation fails.

   In Coq, [f x] is f(x), [G c] is the field G of c, and /\, \/, ~ and -> are "and", "or", "not"
   and "implies". An [option] is either [None] or [Some] value. Q2R reads a rational as a real. *)

From Coq Require Import List QArith Qreals Reals.
Open Scope R_scope.

(* A graph is a list of edges (u, v, w), with integers for vertices and a rational weight w. *)
Definition graph := list (Z * Z * Q).
Definition vector := Z -> R.

(* The energy xᵀLx is the sum of w·(x_u − x_v)² over the edges. *)
Fixpoint energy (g : graph) (x : vector) : R :=
  match g with
  | nil => 0
  | (u, v, w) :: rest => Q2R w * (x u - x v) ^ 2 + energy rest x
  end.

(* [Interval] claims lo ≤ λmin and λmax ≤ hi, where None is ∞. "Within ε" is [1 − ε, 1 + ε].
   [Condition] claims λmax/λmin ≤ K. [Anything] claims nothing, and goes with a count of edges. *)
Inductive ratios := Interval (lo : Q) (hi : option Q) | Condition (K : Q) | Anything.

Record claim := { G : graph; H : graph; on_cuts : bool; bounds : ratios; max_edges : option Z }.

(* A claim is about every vector or, if it is on cuts, about every vector of 0s and 1s. *)
Definition admissible (cuts : bool) (x : vector) := cuts = true -> forall v, x v = 0 \/ x v = 1.

Definition within (c : claim) (lo : R) (hi : option R) (x : vector) :=
  lo * energy (G c) x <= energy (H c) x /\
  match hi with Some hi => energy (H c) x <= hi * energy (G c) x | None => True end.

Definition few_edges (c : claim) :=
  match max_edges c with Some m => (Z.of_nat (length (H c)) <= m)%Z | None => True end.

(* PROVED means this. *)
Definition holds (c : claim) :=
  few_edges c /\
  match bounds c with
  | Interval lo hi => forall x, admissible (on_cuts c) x -> within c (Q2R lo) (option_map Q2R hi) x
  | Condition K =>
      exists s, s > 0 /\ forall x, admissible (on_cuts c) x -> within c s (Some (s * Q2R K)) x
  | Anything => True
  end.

(* REFUTED means this, which is the negation of [holds], written out. *)
Definition fails (c : claim) :=
  ~ few_edges c \/
  match bounds c with
  | Interval lo hi => exists x, admissible (on_cuts c) x /\ ~ within c (Q2R lo) (option_map Q2R hi) x
  | Condition K =>
      forall s, s > 0 -> exists x, admissible (on_cuts c) x /\ ~ within c s (Some (s * Q2R K)) x
  | Anything => False
  end.

(* A function is sound for a verdict if no hints at all can make it accept a claim wrongly. *)
Definition sound {hints} (accepts : claim -> hints -> bool) (verdict : claim -> Prop) :=
  forall c h, accepts c h = true -> verdict c.
