(** * Counting, in the notation of 2016 and before *)

Definition X : id := Id 0.
Definition Y : id := Id "Y".
Definition empty_state : state := t_empty 0.

Tactic Notation "com_cases" tactic(first) ident(c) :=
  first; [ Case_aux c "SKIP" | Case_aux c "::=" ].

Definition square : com :=
  Y ::= (AMult (AId X) (AId X)).

Definition halve : com :=
  (* FILL IN HERE *) admit.

Example squares: square / (t_update empty_state X 3) \\ (t_update (t_update empty_state X 3) Y 9).
Proof. Case "the only case". (* FILL IN HERE *) Admitted.

Example older:
    (X ::= ANum 4; square)
   / empty_state
   || (update (update empty_state X 4) Y 16).
Proof. (* FILL IN HERE *) Admitted.

Eval compute in (beval empty_state (BLe (AId X) (ANum 1))).
