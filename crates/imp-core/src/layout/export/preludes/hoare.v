
(* Hoare triples and their rules, under the names that Software Foundations uses. *)
Module Hoare.
Definition Assertion := state -> Prop.
Definition implies (P Q : Assertion) := forall st, P st -> Q st.
Definition triple (P : Assertion) (c : com) (Q : Assertion) := forall st st', ceval c st st' -> P st -> Q st'.
Notation "P ->> Q" := (implies P Q) (at level 80).
Notation "{{ P }} c {{ Q }}" := (triple P c Q) (at level 90, c custom imp at level 9).
Definition given (P : Assertion) b : Assertion := fun st => P st /\ beval st b = true.
Definition given_not (P : Assertion) b : Assertion := fun st => P st /\ ~ beval st b = true.

Ltac by_cases := intros st st' run pre; inversion run; subst.

Lemma hoare_skip P : triple P CSkip P.
Proof. by_cases. assumption. Qed.
Lemma hoare_asgn (Q : Assertion) x a : triple (fun st => Q (t_update st x (aeval st a))) (CAsgn x a) Q.
Proof. by_cases. assumption. Qed.
Lemma hoare_seq P Q R c1 c2 : triple Q c2 R -> triple P c1 Q -> triple P (CSeq c1 c2) R.
Proof. intros second first. by_cases. eauto. Qed.
Lemma hoare_if P Q b c1 c2 : triple (given P b) c1 Q -> triple (given_not P b) c2 Q -> triple P (CIf b c1 c2) Q.
Proof. intros yes no. by_cases; [apply (yes st) | apply (no st)]; try split; congruence || assumption. Qed.
Lemma hoare_while P b c : triple (given P b) c P -> triple P (CWhile b c) (given_not P b).
Proof.
  intros body st st' run. remember (CWhile b c) as loop eqn:same.
  induction run; inversion same; subst; intros pre.
  - split; congruence || assumption.
  - apply IHrun2; [reflexivity | apply (body st); try split; assumption].
Qed.
Lemma hoare_consequence P P' Q Q' c : triple P' c Q' -> implies P P' -> implies Q' Q -> triple P c Q.
Proof. unfold triple, implies. eauto. Qed.
Lemma hoare_consequence_pre P P' Q c : triple P' c Q -> implies P P' -> triple P c Q.
Proof. unfold triple, implies. eauto. Qed.
Lemma hoare_consequence_post P Q Q' c : triple P c Q' -> implies Q' Q -> triple P c Q.
Proof. unfold triple, implies. eauto. Qed.
End Hoare.
Import Hoare.
