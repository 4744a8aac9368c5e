(* One file for Coq 8 and for Rocq 9, which renamed this library and frowns on the levels of some notations. *)
Local Set Warnings "-deprecated,-parsing".
Require Import Coq.Strings.String.

(* As much of Imp as the proof needs, under the names that Software Foundations uses. *)
Module Imp.
  Definition W : string := "W".
  Definition X : string := "X".
  Definition Y : string := "Y".
  Definition Z : string := "Z".

  Definition state := string -> nat.
  Definition empty_st : state := fun _ => 0.
  Definition t_update (st : state) (x : string) (n : nat) : state :=
    fun y => if String.eqb x y then n else st y.
  Notation "x '!->' n ';' st" := (t_update st x n) (at level 100, n at next level, right associativity).
  Notation "x '!->' n" := (t_update empty_st x n) (at level 100, n at next level).

  Inductive aexp := ANum (n : nat) | AId (x : string)
    | APlus (l r : aexp) | AMinus (l r : aexp) | AMult (l r : aexp).
  Inductive bexp := BTrue | BFalse | BNot (b : bexp) | BAnd (l r : bexp)
    | BEq (l r : aexp) | BNeq (l r : aexp) | BLe (l r : aexp) | BGt (l r : aexp).
  Inductive com := CSkip | CAsgn (x : string) (a : aexp) | CSeq (c1 c2 : com)
    | CIf (b : bexp) (c1 c2 : com) | CWhile (b : bexp) (c : com).
  Coercion ANum : nat >-> aexp.
  Coercion AId : string >-> aexp.

  Declare Custom Entry imp.
  Notation "<{ p }>" := p (p custom imp at level 9).
  Notation "( p )" := p (in custom imp at level 0, p at level 9).
  Notation "p" := p (in custom imp at level 0, p constr at level 0).
  Notation "'true'" := BTrue (in custom imp at level 0).
  Notation "'false'" := BFalse (in custom imp at level 0).
  Notation "'skip'" := CSkip (in custom imp at level 0).
  Notation "l * r" := (AMult l r) (in custom imp at level 2, left associativity).
  Notation "l + r" := (APlus l r) (in custom imp at level 3, left associativity).
  Notation "l - r" := (AMinus l r) (in custom imp at level 3, left associativity).
  Notation "l = r" := (BEq l r) (in custom imp at level 4, no associativity).
  Notation "l <> r" := (BNeq l r) (in custom imp at level 4, no associativity).
  Notation "l <= r" := (BLe l r) (in custom imp at level 4, no associativity).
  Notation "l > r" := (BGt l r) (in custom imp at level 4, no associativity).
  Notation "~ b" := (BNot b) (in custom imp at level 5, right associativity).
  Notation "l && r" := (BAnd l r) (in custom imp at level 6, left associativity).
  Notation "x := a" := (CAsgn x a) (in custom imp at level 0, x constr at level 0, a at level 7).
  Notation "'if' b 'then' c1 'else' c2 'end'" := (CIf b c1 c2)
    (in custom imp at level 8, b at level 9, c1 at level 9, c2 at level 9).
  Notation "'while' b 'do' c 'end'" := (CWhile b c) (in custom imp at level 8, b at level 9, c at level 9).
  Notation "c1 ; c2" := (CSeq c1 c2) (in custom imp at level 9, right associativity).
  (* The notations made keywords of these two. *)
  Notation "'true'" := Datatypes.true (at level 0).
  Notation "'false'" := Datatypes.false (at level 0).

  Fixpoint aeval (st : state) (a : aexp) : nat :=
    match a with
    | ANum n => n
    | AId x => st x
    | APlus l r => aeval st l + aeval st r
    | AMinus l r => aeval st l - aeval st r
    | AMult l r => aeval st l * aeval st r
    end.

  Fixpoint beval (st : state) (b : bexp) : bool :=
    match b with
    | BTrue => true
    | BFalse => false
    | BNot b => negb (beval st b)
    | BAnd l r => andb (beval st l) (beval st r)
    | BEq l r => Nat.eqb (aeval st l) (aeval st r)
    | BNeq l r => negb (Nat.eqb (aeval st l) (aeval st r))
    | BLe l r => Nat.leb (aeval st l) (aeval st r)
    | BGt l r => Nat.ltb (aeval st r) (aeval st l)
    end.

  Inductive ceval : com -> state -> state -> Prop :=
    | E_Skip st : ceval CSkip st st
    | E_Asgn st a n x : aeval st a = n -> ceval (CAsgn x a) st (t_update st x n)
    | E_Seq c1 c2 st st' st'' : ceval c1 st st' -> ceval c2 st' st'' -> ceval (CSeq c1 c2) st st''
    | E_IfTrue st st' b c1 c2 : beval st b = true -> ceval c1 st st' -> ceval (CIf b c1 c2) st st'
    | E_IfFalse st st' b c1 c2 : beval st b = false -> ceval c2 st st' -> ceval (CIf b c1 c2) st st'
    | E_WhileFalse b st c : beval st b = false -> ceval (CWhile b c) st st
    | E_WhileTrue st st' st'' b c :
        beval st b = true -> ceval c st st' -> ceval (CWhile b c) st' st'' -> ceval (CWhile b c) st st''.
  Notation "st =[ c ]=> st'" := (ceval c st st') (at level 40, c custom imp at level 9, st' at next level).
End Imp.
Import Imp.
