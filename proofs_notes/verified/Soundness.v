(* Each kind of hint is sound, and so the two checking functions meet Statement.v. *)

From Coq Require Import Bool List QArith Qreals Reals Lra Lia.
From Sparsecert Require Import Statement Check Forms Decimals Elimination.
Import ListNotations.
Open Scope R_scope.

(* Kernel vectors *)

Lemma adding_a_multiple g z x t :
  let along y := weighted (fun u _ => y u) (flows g z) in
  energy g (fun v => x v + t * IZR (z v))
  = energy g x + 2 * t * along x + t ^ 2 * along (fun v => IZR (z v)).
Proof.
  cbv zeta. unfold flows. induction g as [|[[u v] w] g IH]; cbn [energy flat_map]; [simpl; ring|].
  rewrite IH. destruct (Z.eqb_spec (z u) (z v)) as [->|]; cbn [app weighted];
    rewrite ?Q2R_opp, ?Q2R_mult, ?Q2R_integer, ?minus_IZR; ring.
Qed.

Lemma clears_sound g kernel : forall held next all x,
  clears g held next kernel = Some all -> (forall v, In v (0%Z :: held) -> x v = 0) -> In 0%Z held ->
  exists y, energy g y = energy g x /\ forall v, In v (0%Z :: all) -> y v = 0.
Proof.
  induction kernel as [|z kernel IH]; intros held next all x E Zero First; simpl in E.
  { injection E as <-. now exists x. }
  destruct (collected _) eqn:Null; [|easy]. destruct (_ && _) eqn:Tests; [|easy].
  apply andb_prop in Tests as [Pivot%negb_true_iff%Z.eqb_neq%not_0_IZR Earlier].
  rewrite forallb_forall in Earlier.
  set (t := - x next / IZR (z next)).
  assert (Held : forall v, In v held -> x v + t * IZR (z v) = 0).
  { intros v V. rewrite (Zero v (or_intror V)). apply Earlier, Z.eqb_eq in V as ->. ring. }
  destruct (IH _ _ _ (fun v => x v + t * IZR (z v)) E) as [y [Same Cleared]]; [|now right|].
  - intros v [<-|[<-|V]]; auto. unfold t. now field.
  - exists y. split; [|exact Cleared]. rewrite Same, (adding_a_multiple g z x t).
    rewrite <- !(collected_keeps _ (flows g z)), Null. simpl. ring.
Qed.

Lemma block_sound g size kernel digits x :
  block_passes g size kernel digits = true -> 0 <= energy g x.
Proof.
  unfold block_passes. destruct (clears _ _ _ _) as [held|] eqn:Clears; [intro E|easy].
  assert (Shift : energy g (fun v => x v - x 0%Z) = energy g x).
  { clear. induction g as [|[[u v] w] g IH]; simpl; rewrite ?IH; ring. }
  apply (clears_sound _ _ _ _ _ (fun v => x v - x 0%Z)) in Clears as [y [Same Cleared]];
    [|intros v [<-|[<-|[]]]; ring|now left].
  apply (eliminates_sound _ y) in E. eapply Rle_trans; [exact E|].
  eapply Rle_trans; [apply add_edges_below|].
  rewrite empty_rows_form, Rplus_0_l, energy_renamed, <- Shift, <- Same.
  apply Req_le, energy_ext. intro v. destruct (existsb _ _) eqn:In; [|easy].
  apply existsb_exists in In as [u [U ->%Z.eqb_eq]]. rewrite !Cleared; simpl; auto.
Qed.

(* Cuts *)

Definition cut (x : vector) := forall v, x v = 0 \/ x v = 1.

Lemma triangles_never_raise g ts x :
  cut x -> amounts_allowed ts = true -> energy (less_triangles g ts) x <= energy g x.
Proof.
  intro Cut. unfold less_triangles. rewrite energy_simplified.
  induction ts as [|[[[i j] k] t] ts IH]; cbn [flat_map app energy]; [lra|].
  intros [T%Z.leb_le E%IH]%andb_prop. rewrite !Q2R_opp.
  assert (0 <= Q2R t) by (apply Z.lt_eq_cases in T as [T|T%eq_sym]; apply Q2R_sign in T; lra).
  destruct (Cut i) as [-> | ->], (Cut j) as [-> | ->], (Cut k) as [-> | ->]; lra.
Qed.

Lemma every_cut_sound x vertices : cut x -> x (-1)%Z = 0 -> x (-2)%Z = 1 ->
  forall g, every_cut vertices g = true -> 0 <= energy g x.
Proof.
  intros Cut Off On. induction vertices as [|v rest IH]; intros g [E|E]%orb_prop;
    try easy; try now apply all_positive_sound.
  apply andb_prop in E as [A%IH B%IH]. rewrite energy_simplified, energy_renamed in A, B.
  destruct (Cut v); [erewrite energy_ext; [exact A|]|erewrite energy_ext; [exact B|]];
    intro u; cbv beta; destruct (Z.eqb_spec u v) as [->|]; lra.
Qed.

(* Forms that are never negative, and forms that are negative somewhere *)

Theorem never_negative_sound cuts s : forall g x,
  never_negative cuts s g = true -> admissible cuts x -> 0 <= energy g x.
Proof.
  induction s as [|inside a IHa b IHb|forth back s IH| |choose s IH|vertices];
    intros g x E X; cbn [never_negative] in E.
  - now apply all_positive_sound.
  - rewrite (energy_partition (fun '(u, v, _) => inside u && inside v)).
    destruct (partition _ _). apply andb_prop in E as [A B].
    apply Rplus_le_le_0_compat; auto.
  - apply andb_prop in E as [Ends E].
    apply (IH _ (fun v => x (back v))) in E; [|intros C v; now apply X].
    rewrite energy_collected, energy_renamed in E.
    erewrite energy_on_ends; [exact E|exact Ends|]. intros v V%Z.eqb_eq. cbv beta. now rewrite V.
  - eapply block_sound, E.
  - apply andb_prop in E as [[C T]%andb_prop E].
    eapply Rle_trans; [exact (IH _ x E X)|]. exact (triangles_never_raise _ _ _ (X C) T).
  - apply andb_prop in E as [[C Ends]%andb_prop E].
    set (y v := if (0 <=? v)%Z then x v else if (v =? -1)%Z then 0 else 1).
    rewrite (energy_on_ends _ _ x y Ends) by (intros v V; unfold y; now rewrite V).
    apply (every_cut_sound y vertices); try easy.
    intro v. unfold y. destruct (0 <=? v)%Z; [|destruct (v =? -1)%Z]; auto.
Qed.

Lemma rounding_up unit g z :
  IZR unit * energy g (fun v => IZR (z v)) <= IZR (energy_rounded_up unit g z).
Proof.
  unfold energy_rounded_up. induction g as [|[[u v] w] g IH]; cbn [energy fold_right]; [lra|].
  rewrite <- minus_IZR. destruct (Z.eqb_spec (z u - z v) 0) as [->|_]; [lra|].
  rewrite plus_IZR, !mult_IZR, opp_IZR.
  assert (D : 0 < IZR (Zpos (Qden w))) by now apply IZR_lt.
  assert (Floor := floor_below (- Qnum w * unit) (Zpos (Qden w)) eq_refl).
  rewrite mult_IZR, opp_IZR in Floor.
  replace (IZR (Qnum w)) with (Q2R w * IZR (Zpos (Qden w))) in Floor by (unfold Q2R; field; lra).
  set (floor := IZR (_ / _)) in *. assert (Q2R w * IZR unit <= - floor) by nra.
  pose proof (pow2_ge_0 (IZR (z u - z v))). nra.
Qed.

Theorem negative_sound cuts w g :
  negative cuts w g = true -> exists x, admissible cuts x /\ energy g x < 0.
Proof.
  destruct w as [z precision]. intros [U%Z.ltb_lt%IZR_lt E%Z.ltb_lt%IZR_lt]%andb_prop.
  exists (fun v => IZR (entries cuts z v)). split.
  - intros -> v. unfold entries. destruct (z v =? 1)%Z; auto.
  - pose proof (rounding_up (2 ^ precision) g (entries cuts z)). nra.
Qed.

(* Certificates *)

Lemma within_forms c lo hi x :
  within c (Q2R lo) (option_map Q2R hi) x
  <-> 0 <= energy (lower_form c lo) x /\ 0 <= energy (upper_form c hi) x.
Proof.
  unfold within, lower_form, upper_form.
  destruct hi; cbn [option_map energy]; rewrite !energy_combination, Q2R_opp;
    replace (Q2R 1) with 1 by (unfold Q2R; simpl; lra);
    try replace (Q2R (-1)) with (-1) by (unfold Q2R; simpl; lra); lra.
Qed.

Lemma too_many_edges c : too_many c = false <-> few_edges c.
Proof. unfold too_many, few_edges. destruct (max_edges c); [apply Z.ltb_ge|easy]. Qed.

Theorem proofs_are_sound : sound accepts_proof holds.
Proof.
  intros c p [Few%negb_true_iff%too_many_edges E]%andb_prop. split; [exact Few|].
  destruct (bounds c) as [lo hi|K|]; [| |easy].
  - apply andb_prop in E as [L U]. intros x X. apply within_forms.
    split; eapply never_negative_sound; eassumption.
  - apply andb_prop in E as [S%Q2R_positive [L U]%andb_prop]. exists (Q2R (scale p)).
    split; [exact S|]. intros x X. rewrite <- Q2R_mult. apply (within_forms c _ (Some _)).
    split; eapply never_negative_sound; eassumption.
Qed.

Theorem refutations_are_sound : sound accepts_refutation fails.
Proof.
  assert (Minus : Q2R (-1) = -1) by (unfold Q2R; simpl; lra).
  assert (One : Q2R 1 = 1) by (unfold Q2R; simpl; lra).
  intros c [|w|w|w|s low high of_g] E; simpl in E.
  { left. rewrite <- too_many_edges. congruence. }
  all: right; destruct (bounds c) as [lo hi|K|]; try easy.
  1, 2: apply negative_sound in E as [x [X E]]; exists x; split; [exact X|];
    rewrite within_forms; lra.
  - destruct (H c) eqn:NoEdges; [|easy]. apply negative_sound in E as [x [X E]].
    rewrite energy_scaled, Minus in E. intros s S. exists x. split; [exact X|].
    unfold within. rewrite NoEdges. simpl. nra.
  - apply andb_prop in E as [[[Factor%Q2R_positive OfG]%andb_prop Low]%andb_prop High].
    intros t T. unfold within. destruct (Rle_dec (Q2R s) t).
    + apply negative_sound in Low as [x [X E]]. exists x. split; [exact X|].
      apply (never_negative_sound _ _ _ x) in OfG; [|exact X].
      unfold lower_form in E. rewrite energy_combination, Q2R_opp, One in E. nra.
    + apply negative_sound in High as [x [X E]]. exists x. split; [exact X|].
      apply (never_negative_sound _ _ _ x) in OfG; [|exact X].
      rewrite energy_combination, Q2R_mult, Minus in E.
      assert (0 <= Q2R K * energy (G c) x) by nra. nra.
Qed.

Lemma fails_excludes_holds c : fails c -> ~ holds c.
Proof. unfold fails, holds. destruct (bounds c); firstorder. Qed.

Theorem checker_is_sound : sound accepts_proof holds /\ sound accepts_refutation fails.
Proof. exact (conj proofs_are_sound refutations_are_sound). Qed.
