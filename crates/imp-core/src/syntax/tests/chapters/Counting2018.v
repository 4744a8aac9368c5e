(** * Counting, in the notation of 2018 *)

Notation "{ a --> x }" := (t_update { --> 0 } a x) (at level 0).
Notation "'!' b" := (BNot b) (at level 60) : bexp_scope.
Reserved Notation "c1 '/' st '\\' st'" (at level 40, st at level 39).

Definition lift (b: bool) : bexp := if b then BTrue else BFalse.

Definition neither : bexp := ! (X = 1) && (Y = 1).

Example doubled : aeval { X --> 1 ; X --> 4 } (X * 2) = 8.
Proof. reflexivity. Qed.

Definition drain : com :=
  WHILE ! (X = 0) DO
    X ::= X - 1;;
    Y ::= Y + 2
  END.

Example drains:
    (X ::= 1;; drain) / { Y --> 5 }
    \\ { Y --> 5 ; X --> 1 ; X --> 0 ; Y --> 7 }.
Proof. (* FILL IN HERE *) Admitted.

Example same : cequiv (X ::= 0) (X ::= X - X).
Proof. (* FILL IN HERE *) Admitted.

Example a_step : P (C 1) (C 2) ==> C 3.
Proof. constructor. Qed.

Example many_steps : drain / { --> 0 } ==>* SKIP / { --> 0 }.
Proof. (* FILL IN HERE *) Admitted.
