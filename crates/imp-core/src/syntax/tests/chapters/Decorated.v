(** * Decorated: Programs With Their Assertions *)

Notation "'skip' {{ P }}" := (DCSkip P) (in custom com at level 0) : dcom_scope.

Definition is_even : Assertion := {{ #even X = true }}.
Definition holds (d : decorated) := {{ $(pre d) }} erase d {{ $(post d) }}.

Example nothing : dcom := <{ skip {{ True }} }>.

Example triple (m : nat) : decorated :=
  <{
  {{ True }} ->>
  {{ m = m }}
    X := m
           {{ (X = m) [ Y |-> 0 ] }};
    Y := 3 * X
           {{ #third Y = m /\ (X < 1 \/ Y > X)}}
  }>.

Theorem triple_holds : forall m, holds (triple m).
Proof. (* FILL IN HERE *) Admitted.

Definition old_style n : decorated := (
  {{ fun st => ev (st X) <-> ~ odd n }}
  X ::= n
  {{ fun st => exists k, st X = k }};;
  IFB !(X = 0) THEN {{ fun st => True }} Y ::= 1 {{ fun st => True }}
  ELSE {{ fun st => False }} SKIP {{ fun st => True }} FI
  {{ fun st => st Y <= 1 }}
) % dcom.

Example a_triple : {{ X = 0 }} X := X + 1 {{ X = 1 }}.
Proof. (* FILL IN HERE *) Admitted.

Example unfinished (m : nat) : decorated
  (* REPLACE THIS LINE WITH ":= _your_definition_ ." *). Admitted.
