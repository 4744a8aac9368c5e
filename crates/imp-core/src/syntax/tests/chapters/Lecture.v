(** * Statements over the integers *)

Require Import ZArith String.
Open Scope Z_scope.

Definition heap := string -> Z.
Definition empty : heap := fun _ => 0.

Notation "x <- e" := (Assign x e) (at level 75).
Notation "X [*] Y" := (BinOp Mul X Y) (at level 50, left associativity).

Definition rounded : expr := Int (-7) [/] 2%Z.

Lemma rounds_down : eval empty rounded (-4).
Proof. (* FILL IN HERE *) Admitted.

Definition power (base n : Z) : stmt :=
  "n" <- n;;
  "out" <- 1;;
  while (0 [<] "n") {{
    "out" <- "out" [*] base;;
    "n" <- "n" [-] 1
  }}.

Definition cube := power (-2) 3.

Eval cbv in (run 100 empty cube).
