(** * Counting: Small Programs That Count *)

Set Warnings "-notation-overridden,-parsing".
From Coq Require Import Strings.String Lists.List. Import ListNotations.
From LF Require Import Maps.

(** A comment may hold [brackets], a lone " quote, (* another comment *), the
    string "*)" and even a sentence:

Definition commented_out : com := <{ skip }>.
*)

Module Plain.

Fixpoint aeval (a : aexp) : nat :=
  match a with
  | ANum n => n
  | APlus a1 a2 => aeval a1 + aeval a2
  end.

Example six: aeval (AMult (ANum 2) (ANum 3)) = 6.
Proof. reflexivity. Qed.

Example zeros_go:
  optimize_0plus (APlus (ANum 0) (APlus (ANum 7) (ANum 0)))
  = APlus (ANum 7) (ANum 0).
Proof. reflexivity. Qed.

Ltac crush := repeat (simpl in *; try lia); auto.

End Plain.

Definition state := total_map nat.
Definition X : string := "X".
Definition Total : string := "total".
Definition empty_st := (__ !-> 0).

Notation "( x )" := x (in custom com, x at level 99).
Notation "x * y" := (AMult x y) (in custom com at level 40, left associativity).
Notation "x ; y" := (CSeq x y)
  (in custom com at level 90, format "'[v' x ; '/' y ']'") : com_scope.
Reserved Notation "st '=[' c ']=>' st'" (at level 40).

Definition is_small : bexp := <{ X <= 9 && ~(X = 0) }>.
Definition tick : com := <{ X := X + 1 }>.
Definition start : state := (X !-> 4).

Definition count_to (n : nat) : com :=
  <{ while X <> n do
       tick;  (* by name *)
       Total := Total + X
     end }>.

Print tick.
(* ===> tick = <{ X := X + 1 }> : com *)

Example small_four : beval start is_small = true.
Proof. reflexivity. Qed.

Example counts: empty_st =[ count_to 2 ]=> (Total !-> 3 ; X !-> 2 ; Total !-> 1 ; X !-> 1).
Proof.
  (* FILL IN HERE *) Admitted.

Example miscounts: start =[ tick ]=> (X !-> 6).
Proof. Abort.

(** **** Exercise: 2 stars, standard (count_down) *)
Definition count_down : com
  (* REPLACE THIS LINE WITH ":= _your_definition_ ." *). Admitted.

Theorem count_down_ends : start =[ count_down ]=> (X !-> 0).
Proof. (* FILL IN HERE *) Admitted.

Definition manual_grade_for_count_down : option (nat*string) := None.
(** [] *)

Theorem tick_grows : forall st st', st =[ tick ]=> st' -> st X < st' X.
Proof. (* FILL IN HERE *) Admitted.

Example on_the_stack : s_execute start [1] [SLoad X; SPush 2; SMult] = [8; 1].
Proof. reflexivity. Qed.

Example compiled : s_compile <{ 1 + X }> = [SPush 1; SLoad X; SPlus].
Proof. reflexivity. Qed.

Compute aeval start <{ X * X }>.
Compute 2 + 2.

Definition slow_tick := tick.

Module Faster.
  Definition tick : com := <{ X := X + 2 }>.
  Definition twice := <{ tick; tick }>.
End Faster.

Definition both_ticks : com := <{ tick; Faster.tick }>.

Module Together.
  Definition race : com :=
    <{ tick
       ||
       while X = 0 do skip end }>.
  Definition scramble := <{ havoc X; tick }>.
End Together.
