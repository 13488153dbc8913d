(* What sorting, scaling and renaming do to a form's energy. *)

From Coq Require Import Bool List QArith Qreals Reals Lra Lia.
From Sparsecert Require Import Statement Check.
Import ListNotations.
Open Scope R_scope.

(* Sorting keeps any sum of w·f(u, v), of which the energy is one. *)
Fixpoint weighted (f : Z -> Z -> R) (g : graph) : R :=
  match g with [] => 0 | (u, v, w) :: rest => Q2R w * f u v + weighted f rest end.

Lemma energy_weighted g x : energy g x = weighted (fun u v => (x u - x v) ^ 2) g.
Proof. induction g as [|[[u v] w] g IH]; cbn [energy weighted]; lra. Qed.

Lemma Q2R_sign w : ((0 < Qnum w)%Z -> 0 < Q2R w) /\ (Qnum w = 0%Z -> Q2R w = 0).
Proof.
  unfold Q2R. split; intro E.
  - apply Rmult_lt_0_compat; [|apply Rinv_0_lt_compat]; now apply IZR_lt.
  - rewrite E. lra.
Qed.

Lemma Q2R_positive w : (0 <? Qnum w)%Z = true -> 0 < Q2R w.
Proof. intro E. now apply Q2R_sign, Z.ltb_lt. Qed.

Lemma Q2R_integer n : Q2R (inject_Z n) = IZR n.
Proof. unfold Q2R. simpl. field. Qed.

Lemma merge_keeps f a : forall b, weighted f (merge a b) = weighted f a + weighted f b.
Proof.
  induction a as [|[[u v] w] a IHa]; intro b; induction b as [|[[u' v'] w'] b IHb];
    try (simpl; lra).
  cbn [merge] in *. destruct ((u =? u') && (v =? v'))%Z eqn:E.
  - apply andb_prop in E as [->%Z.eqb_eq ->%Z.eqb_eq]. cbn [weighted].
    rewrite IHa, (Qeq_eqR _ _ (Qred_correct _)), Q2R_plus. lra.
  - destruct (_ || _); cbn [weighted] in *; [rewrite IHa; simpl|rewrite IHb]; lra.
Qed.

Lemma push_keeps f runs : forall run,
  weighted f (merge_all (push run runs)) = weighted f run + weighted f (merge_all runs).
Proof.
  induction runs as [|[other|] runs IH]; intro run; simpl; rewrite ?IH, ?merge_keeps; simpl; lra.
Qed.

Lemma collected_keeps f g : weighted f (collected g) = weighted f g.
Proof.
  unfold collected. set (keep := fun '(_, _, w) => _).
  assert (Zeros : forall l, weighted f (filter keep l) = weighted f l).
  { induction l as [|[[u v] w] l IH]; simpl; [easy|].
    destruct (Z.eqb_spec (Qnum w) 0) as [E|]; simpl; [apply Q2R_sign in E as ->|]; lra. }
  assert (Sorts : forall runs,
    weighted f (merge_all (fold_left (fun runs e => push [e] runs) g runs))
    = weighted f g + weighted f (merge_all runs)).
  { induction g as [|[[u v] w] g IH]; intro runs; simpl; rewrite ?IH, ?push_keeps; simpl; lra. }
  rewrite Zeros, Sorts. simpl. lra.
Qed.

Lemma energy_collected g x : energy (collected g) x = energy g x.
Proof. rewrite !energy_weighted. apply collected_keeps. Qed.

Lemma energy_app a b x : energy (a ++ b) x = energy a x + energy b x.
Proof. induction a as [|[[u v] w] a IH]; simpl; lra. Qed.

Lemma energy_simplified g x : energy (simplified g) x = energy g x.
Proof.
  unfold simplified. rewrite energy_collected.
  induction g as [|[[u v] w] g IH]; simpl; [easy|]. rewrite energy_app, IH.
  destruct (Z.eqb_spec u v) as [->|]; [|destruct (u <? v)%Z]; simpl; ring.
Qed.

Lemma energy_scaled c g x : energy (scaled c g) x = Q2R c * energy g x.
Proof. induction g as [|[[u v] w] g IH]; simpl; rewrite ?IH, ?Q2R_mult; ring. Qed.

Lemma energy_combination a g b h x :
  energy (combination a g b h) x = Q2R a * energy g x + Q2R b * energy h x.
Proof. unfold combination. now rewrite energy_simplified, energy_app, !energy_scaled. Qed.

Lemma energy_renamed f g x : energy (renamed f g) x = energy g (fun v => x (f v)).
Proof. induction g as [|[[u v] w] g IH]; simpl; now rewrite ?IH. Qed.

Lemma energy_on_ends test g x y :
  all_ends test g = true -> (forall v, test v = true -> x v = y v) -> energy g x = energy g y.
Proof.
  intros E Same. induction g as [|[[u v] w] g IH]; simpl in *; [easy|].
  apply andb_prop in E as [[U V]%andb_prop E]. now rewrite IH, (Same u), (Same v).
Qed.

Lemma energy_ext g x y : (forall v, x v = y v) -> energy g x = energy g y.
Proof. intro Same. induction g as [|[[u v] w] g IH]; simpl; now rewrite ?IH, ?Same. Qed.

Lemma energy_partition test g x :
  energy g x = energy (fst (partition test g)) x + energy (snd (partition test g)) x.
Proof.
  induction g as [|[[u v] w] g IH]; simpl; [lra|].
  destruct (partition test g), (test _); simpl in *; lra.
Qed.

Lemma all_positive_sound g x : all_positive g = true -> 0 <= energy g x.
Proof.
  induction g as [|[[u v] w] g IH]; cbn [energy]; [lra|].
  intros [W%Q2R_positive E%IH]%andb_prop. pose proof (pow2_ge_0 (x u - x v)). nra.
Qed.
