(* What the verified checker promises. No other file is needed to read this one. *)

From Coq Require Import List QArith Qreals Reals.
Open Scope R_scope.

(* A graph is a list of edges (u, v, w), with integers for vertices and a rational weight w.
   A vector gives each vertex a real number. Q2R reads a rational as a real. *)
Definition graph := list (Z * Z * Q).
Definition vector := Z -> R.

(* The energy xᵀLx is the sum of w·(x_u − x_v)² over the edges. *)
Fixpoint energy (g : graph) (x : vector) : R :=
  match g with
  | nil => 0
  | (u, v, w) :: rest => Q2R w * (x u - x v) ^ 2 + energy rest x
  end.

(* The ratios of H's energy to G's are claimed to lie in [lo, hi], where a hi of None is ∞; or to
   have a condition number of at most K. *)
Inductive ratios := Interval (lo : Q) (hi : option Q) | Condition (K : Q).

Record claim := { G : graph; H : graph; on_cuts : bool; bounds : ratios; max_edges : option Z }.

(* A claim is about every vector or, if it is on cuts, about every vector of 0s and 1s. *)
Definition counts (cuts : bool) (x : vector) := cuts = true -> forall v, x v = 0 \/ x v = 1.

Definition within (c : claim) (lo : R) (hi : option R) (x : vector) :=
  lo * energy (G c) x <= energy (H c) x /\
  match hi with Some hi => energy (H c) x <= hi * energy (G c) x | None => True end.

Definition few_edges (c : claim) :=
  match max_edges c with Some m => (Z.of_nat (length (H c)) <= m)%Z | None => True end.

(* PROVED means this. *)
Definition holds (c : claim) :=
  few_edges c /\
  match bounds c with
  | Interval lo hi => forall x, counts (on_cuts c) x -> within c (Q2R lo) (option_map Q2R hi) x
  | Condition K =>
      exists s, s > 0 /\ forall x, counts (on_cuts c) x -> within c s (Some (s * Q2R K)) x
  end.

(* REFUTED means this. *)
Definition fails (c : claim) :=
  ~ few_edges c \/
  match bounds c with
  | Interval lo hi => exists x, counts (on_cuts c) x /\ ~ within c (Q2R lo) (option_map Q2R hi) x
  | Condition K =>
      forall s, s > 0 -> exists x, counts (on_cuts c) x /\ ~ within c s (Some (s * Q2R K)) x
  end.

(* A checker is sound for a verdict if no hints at all can make it accept a claim wrongly. *)
Definition sound {hints} (accepts : claim -> hints -> bool) (verdict : claim -> Prop) :=
  forall c h, accepts c h = true -> verdict c.
