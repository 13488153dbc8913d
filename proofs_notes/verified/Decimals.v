(* Each decimal operation gives at most the exact result. *)

From Coq Require Import Reals Lra Lia ZArith.
From Sparsecert Require Import Check.
Open Scope R_scope.

Definition value (d : decimal) : R := IZR (fst d) * powerRZ 10 (snd d).

Lemma power_positive e : 0 < powerRZ 10 e.
Proof. apply powerRZ_lt. lra. Qed.

Lemma power_add e f : powerRZ 10 (e + f) = powerRZ 10 e * powerRZ 10 f.
Proof. apply powerRZ_add. lra. Qed.

Lemma ten_to_power k : (0 <= k)%Z -> IZR (ten_to k) = powerRZ 10 k.
Proof. destruct k; [easy| |lia]. intros _. apply Zpower_pos_powerRZ. Qed.

Lemma floor_below m n : (0 < n)%Z -> IZR (m / n) * IZR n <= IZR m.
Proof. intro N. rewrite <- mult_IZR, Z.mul_comm. now apply IZR_le, Z.mul_div_le. Qed.

Lemma value_sign d : (0 <? fst d)%Z = true <-> 0 < value d.
Proof.
  unfold value. pose proof (power_positive (snd d)). rewrite Z.ltb_lt.
  split; intro E; [apply IZR_lt in E|apply lt_IZR]; nra.
Qed.

Lemma value_not_positive d : (0 <? fst d)%Z = false -> value d <= 0.
Proof. intro E. apply Rnot_lt_le. rewrite <- value_sign. congruence. Qed.

Lemma value_negated d : value (negated d) = - value d.
Proof. destruct d. unfold value. simpl. rewrite opp_IZR. ring. Qed.

Lemma rounded_below digits m e : value (rounded digits m e) <= IZR m * powerRZ 10 e.
Proof.
  unfold rounded. set (k := (_ - digits)%Z). unfold value.
  destruct (Z.ltb_spec 0 k); cbn [fst snd]; [|lra].
  assert (Floor := floor_below m (ten_to k) ltac:(apply Z.pow_pos_nonneg; lia)).
  rewrite ten_to_power in Floor by lia. rewrite power_add. pose proof (power_positive e). nra.
Qed.

Lemma times_below digits a b : value (times digits a b) <= value a * value b.
Proof.
  destruct a as [m e], b as [n f]. eapply Rle_trans; [apply rounded_below|].
  unfold value. cbn [fst snd]. rewrite mult_IZR, power_add. lra.
Qed.

Lemma plus_below digits a b : value (plus digits a b) <= value a + value b.
Proof.
  assert (Shift : forall e f, powerRZ 10 f = powerRZ 10 (f - e) * powerRZ 10 e).
  { intros. rewrite <- power_add. f_equal. lia. }
  destruct a as [m e], b as [n f]. unfold plus.
  destruct (Z.leb_spec e f); (eapply Rle_trans; [apply rounded_below|]);
    unfold value; cbn [fst snd]; rewrite plus_IZR, mult_IZR, ten_to_power by lia.
  - rewrite (Shift e f). lra.
  - rewrite (Shift f e). lra.
Qed.

Lemma over_below digits a b : 0 < value b -> value (over digits a b) * value b <= value a.
Proof.
  intro B. destruct a as [m e], b as [n f]. unfold over. set (k := Z.max _ _).
  eapply Rle_trans; [apply Rmult_le_compat_r; [lra|apply rounded_below]|].
  apply value_sign, Z.ltb_lt in B. assert (Floor := floor_below (m * ten_to k) n B).
  rewrite mult_IZR, ten_to_power in Floor by lia. unfold value. cbn [fst snd].
  replace e with (e - f - k + f + k)%Z at 2 by lia. rewrite (power_add _ k), (power_add _ f).
  assert (0 < powerRZ 10 (e - f - k) * powerRZ 10 f) by (rewrite <- power_add; apply power_positive).
  nra.
Qed.
