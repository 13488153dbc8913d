(* Eliminating a vertex, and rounding each new weight down, never raises the form. *)

From Coq Require Import Bool List QArith Qreals Reals Lra Lia.
From Sparsecert Require Import Statement Check Decimals.
Import ListNotations.
Open Scope R_scope.

Section Elimination.
Variables (digits : Z) (x : vector).

(* The energy of the edges from a vertex with the value c to those of a row. *)
Fixpoint star (c : R) (r : row) : R :=
  match r with [] => 0 | (j, q) :: rest => value q * (c - x j) ^ 2 + star c rest end.

Fixpoint form (t : rows) : R :=
  match t with Empty => 0 | Node a v r b => form a + star (x v) r + form b end.

(* Σ q(i)·q(j)·(x_i − x_j)², over the pairs of a row. *)
Fixpoint clique (r : row) : R :=
  match r with [] => 0 | (i, q) :: rest => value q * star (x i) rest + clique rest end.

Fixpoint moment (k : nat) (r : row) : R :=
  match r with [] => 0 | (j, q) :: rest => value q * x j ^ k + moment k rest end.

Notation degree := (moment 0).

Lemma star_moments c r : star c r = degree r * c ^ 2 - 2 * c * moment 1 r + moment 2 r.
Proof. induction r as [|[j q] r IH]; cbn [star moment]; rewrite ?IH; ring. Qed.

Lemma completing_the_square c r :
  degree r * star c r = (degree r * c - moment 1 r) ^ 2 + clique r.
Proof.
  assert (E : clique r = degree r * moment 2 r - moment 1 r ^ 2).
  { induction r as [|[j q] r IH]; cbn [clique moment]; rewrite ?IH, ?star_moments; ring. }
  rewrite E, star_moments. ring.
Qed.

Lemma add_rows_below c a : forall b, star c (add_rows digits a b) <= star c a + star c b.
Proof.
  induction a as [|[i p] a IHa]; intro b; induction b as [|[j q] b IHb]; try (simpl; lra).
  cbn [add_rows] in *. destruct (Z.eqb_spec i j) as [->|]; [|destruct (j <? i)%Z].
  - cbn [star]. pose proof (IHa b). pose proof (plus_below digits p q).
    pose proof (pow2_ge_0 (c - x j)). nra.
  - specialize (IHa ((j, q) :: b)). cbn [star] in *. lra.
  - cbn [star] in *. lra.
Qed.

Lemma add_at_below t i new : form (add_at digits t i new) <= form t + star (x i) new.
Proof.
  induction t as [|a IHa v r b IHb]; simpl; [lra|]. pose proof (add_rows_below (x v) r new).
  destruct (Z.eqb_spec i v) as [->|]; [|destruct (i <? v)%Z]; simpl; lra.
Qed.

Lemma take_last_splits t :
  form t = match take_last t with None => 0 | Some (v, r, rest) => star (x v) r + form rest end.
Proof.
  induction t as [|a _ v r b IH]; simpl; [easy|].
  destruct (take_last b) as [[[u s] rest]|]; simpl; lra.
Qed.

Lemma total_below r : value (total digits r) <= degree r.
Proof.
  induction r as [|[j q] r IH]; simpl; [unfold value; simpl; lra|].
  pose proof (plus_below digits (total digits r) q). lra.
Qed.

Lemma degree_negated r : degree (negated_row r) = - degree r.
Proof. induction r as [|[j q] r IH]; simpl; rewrite ?IH, ?value_negated; lra. Qed.

Section Shares.
Variables (low high : decimal) (d : R).
Hypothesis Between : 0 < value low <= d /\ d <= value high.

Let under := shares digits low high.
Let above r := negated_row (under (negated_row r)).

Lemma share_below q :
  value (over digits q (if (0 <? fst q)%Z then high else low)) * d <= value q.
Proof.
  destruct (0 <? fst q)%Z eqn:E.
  - apply value_sign in E. pose proof (over_below digits q high ltac:(lra)).
    destruct (Rle_dec 0 (value (over digits q high))); nra.
  - apply value_not_positive in E. pose proof (over_below digits q low ltac:(lra)).
    assert (value (over digits q low) <= 0) by nra. nra.
Qed.

Lemma new_row_below c q r :
  star c (map (fun '(j, s) => (j, times digits q s)) (if (0 <? fst q)%Z then under r else above r))
  * d <= value q * star c r.
Proof.
  assert (Term : forall s p j, value q * (value s * d) <= value q * p ->
    value (times digits q s) * (c - x j) ^ 2 * d <= value q * (p * (c - x j) ^ 2)).
  { intros s p j E. pose proof (times_below digits q s). pose proof (pow2_ge_0 (c - x j)).
    assert (value (times digits q s) * d <= value q * p) by nra. nra. }
  subst above under. unfold negated_row, shares.
  destruct (0 <? fst q)%Z eqn:E; [apply value_sign in E|apply value_not_positive in E];
    (induction r as [|[j p] r IH]; cbn [map star]; [lra|]);
    rewrite Rmult_plus_distr_r, Rmult_plus_distr_l;
    (apply Rplus_le_compat; [apply Term|exact IH]).
  - pose proof (share_below p). nra.
  - pose proof (share_below (negated p)) as S. rewrite value_negated in *. nra.
Qed.

Lemma add_clique_below r : forall t,
  form (add_clique digits r (under r) (above r) t) * d <= form t * d + clique r.
Proof.
  induction r as [|[i q] r IH]; intro t; [simpl; lra|].
  eapply Rle_trans; [apply IH|]. cbn [clique]. pose proof (new_row_below (x i) q r) as New.
  set (new := map _ _) in New. pose proof (add_at_below t i new).
  change (form (add_at digits t i new) * d + clique r
          <= form t * d + (value q * star (x i) r + clique r)). nra.
Qed.

End Shares.

Theorem elimination_never_raises c r t next :
  eliminated digits r t = Some next -> form next <= star c r + form t.
Proof.
  unfold eliminated. destruct r as [|e rest] eqn:R; [intros [= <-]; simpl; lra|]. rewrite <- R.
  destruct (0 <? _)%Z eqn:Low; [intros [= <-]|easy]. apply value_sign in Low.
  pose proof (total_below r). pose proof (total_below (negated_row r)) as High.
  rewrite degree_negated in High.
  assert (New := add_clique_below (total digits r) (negated (total digits (negated_row r)))
                   (degree r) ltac:(rewrite value_negated; lra) r t).
  pose proof (completing_the_square c r). pose proof (pow2_ge_0 (degree r * c - moment 1 r)).
  apply Rmult_le_reg_r with (degree r); lra.
Qed.

Lemma eliminates_sound steps : forall t, eliminates digits steps t = true -> 0 <= form t.
Proof.
  assert (Zeros : forall c r, star c (filter (fun e => negb (fst (snd e) =? 0)%Z) r) = star c r).
  { induction r as [|[j q] r IH]; simpl; [easy|].
    destruct (Z.eqb_spec (fst q) 0) as [E|]; simpl; [unfold value at 1; rewrite E|]; lra. }
  induction steps as [|steps IH]; intro t; rewrite (take_last_splits t); simpl;
    destruct (take_last t) as [[[v r] rest]|]; try easy; try lra.
  destruct (eliminated _ _ _) as [next|] eqn:E; [intros N%IH|easy].
  apply (elimination_never_raises (x v)) in E. rewrite Zeros in E. lra.
Qed.

Lemma add_edges_below g : forall t, form (fold_left (add_edge digits) g t) <= form t + energy g x.
Proof.
  induction g as [|[[u v] w] g IH]; intro t; cbn [fold_left energy]; [lra|].
  eapply Rle_trans; [apply IH|]. unfold add_edge. set (q := over _ _ _).
  assert (Q : value q <= Q2R w).
  { assert (D : 0 < IZR (Zpos (Qden w))) by now apply IZR_lt.
    assert (Whole : forall n, value (n, 0%Z) = IZR n) by (intro; unfold value; simpl; ring).
    pose proof (over_below digits (Qnum w, 0%Z) (Zpos (Qden w), 0%Z)) as O. rewrite !Whole in O.
    apply (Rmult_le_reg_r _ _ _ D). unfold Q2R. rewrite Rmult_assoc, Rinv_l, Rmult_1_r by lra.
    exact (O D). }
  pose proof (add_at_below t v [(u, q)]). pose proof (add_at_below t u [(v, q)]).
  assert (value q * (x u - x v) ^ 2 <= Q2R w * (x u - x v) ^ 2)
    by (apply Rmult_le_compat_r; [apply pow2_ge_0|exact Q]).
  cbn [star] in *. destruct (Z.eqb_spec u v) as [->|]; [|destruct (u <? v)%Z]; lra.
Qed.

Lemma empty_rows_form depth : forall first stop, form (empty_rows depth first stop) = 0.
Proof.
  induction depth as [|depth IH]; intros; simpl; [easy|].
  destruct (stop <=? first)%Z; simpl; rewrite ?IH; lra.
Qed.

End Elimination.
