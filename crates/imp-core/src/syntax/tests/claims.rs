//! What each form of claim says.

use super::{claims, input, read, term, term_of, testing};
use crate::lang::claim::{Dcom, Formula, Function, Type};
use crate::{Input, Severity};

const READ: &[&str] = &[
    "X = 5, Y = 4 =[ X := Y ]=> X = 4, Y = 4",
    r"X ::= 1;; Y ::= 2 / { X --> 5 } \\ { X --> 1 ; Y --> 2 }",
    "(X ::= ANum 1) / st || update st X 1",
    r"BREAK / empty_state \\ SBreak / empty_state",
    "ceval <{ X := 2 }> empty_st (X !-> 1 + 1)",
    r"~ empty_st =[ skip ]=> (X !-> 2) /\ aeval (optimize_0plus <{ 0 + 9 }>) <> 8",
    "~ true ==>b false",
    "ceval_fun_no_while empty_st <{ X := 3 }> X = 0x3",
    "s_execute empty_st (1 :: [2]) ([SPush 2] ++ s_compile <{ X * 3 }>) = [0; 2; 1; 2]",
    "test_ceval empty_st <{ Y := 6 }> = Some (0, 6, 0)",
    r#"exists h s, run 2 empty ("x" <- 4) = Some (h, s)"#,
    "<{ X + 1 }> / (X !-> 2) -->a <{ 2 + 1 }>",
    "(X ::= 1) / { --> 0 } ==>* SKIP / { X --> 1 }",
    "stack_step st ([SPush 1], []) ([], [1])",
    "forall st n st', st X = n -> st =[ X := X + n ]=> st' -> st' X = 2 * n",
    "forall x a c b, cequiv <{ x := a; while b do c end }> c",
    "forall x, cequiv <{ X := x; x := 1 }> <{ skip }>",
    r"X > 0 /\ Y = 1 ->> X >= 1",
    "{{ (Y = 9) [Y |-> Y + 4] }} <<->> {{ Y = 5 }}",
    "(fun st => st X = 3) ⇾ (fun _ => True) [X ↦ APlus (AId X) (ANum 1)]",
    "∀ m : nat, {{ 1 ≤ Y < m }} Y := Y × 4 {{ Y > m ∨ ¬ Y! = parity (m - 2) }}",
    "{{ #max X Y = ap2 min X m }} skip {{ $(fun st => exists k, st X = 2 ^ k mod 3) }}",
    "{{ x = m }} x := x + m {{ x = 2 * m }}",
    "exists P, ~ {{ P }} Y := 4 {{ FILL_IN_HERE }}",
    "is_wp (Y = 5) <{ Y := Y + 4 }> (Y = 9)",
    "Definition J (n : nat) st := st X = n.\nLemma l : {{ J 2 }} skip {{ J 3 }} -> J 1 empty_st.",
    "Example e : let s := (X !-> 1) in s =[ skip ]=> s.",
    "1 goal\n\n  st : state\n  n, k : nat\n  H : st X =\n      n\n  ==========\n  st =[ skip ]=> (X !-> n; st)",
    "2 subgoals\n__________(1/2)\naeval empty_st <{ X }> = 0\n__________(2/2)\nFalse",
];

const UNREAD: &[&str] = &[
    "{{ P }} skip {{ P }}",
    "{{ X is even }} skip {{ True }}",
    "{{ X = 1 }}",
    "empty_st =[ X := n ]=> (X !-> n)",
    "forall t : tree, cequiv <{ skip }> <{ skip }>",
    r"(empty_st =[ skip ]=> ?) /\ True",
    "{{ fun st => (fun st' => st X = st' X) [X |-> 1] st }} skip {{ True }}",
    "{{ True }} for (skip; true; skip) do {{ True }} skip end {{ True }}",
    "Fixpoint f n := f n + 1.\nLemma l : {{ True }} skip {{ X = #f Y }}.",
    "Fixpoint f n := match n with 0 => 0 | S (S k) => k end.\nLemma l : {{ True }} skip {{ X = #f Y }}.",
];

#[test]
fn claims_are_read_as_terms() {
    let told = |source: &&str| format!("{}\n    {}\n", source.replace('\n', "⏎"), claims(source).join(" | "));
    assert!(READ.iter().all(|source| matches!(&claims(source)[..], [only] if !only.starts_with("unread"))));
    assert!(UNREAD.iter().all(|source| claims(source)[0].starts_with("unread")));
    insta::assert_snapshot!(READ.iter().chain(UNREAD).map(told).collect::<String>());
}

#[test]
fn a_binder_has_the_type_that_coq_would_give_it() {
    let types = |source| {
        let statement = read(&input(source)).claims.remove(0).statement.unwrap();
        statement.binders.iter().map(|binder| binder.ranges_over).collect::<Vec<_>>()
    };
    assert_eq!(types("Lemma l : forall m, {{ True }} X := m {{ X = m }}."), [Type::Aexp]);
    assert_eq!(types("Lemma l : forall m, {{ X = m }} Y := m {{ Y = m }}."), [Type::Number]);
    assert_eq!(types("Lemma l : forall n, empty_st =[ X := n ]=> (X !-> n)."), [Type::Number]);
    assert_eq!(types("forall m, {{ True }} X := m {{ X = m }}"), [Type::Number]);
    assert_eq!(types("forall s t, s = t -> s =[ skip ]=> t"), [Type::State; 2]);
}

#[test]
fn a_bound_number_is_no_variable_of_the_same_name() {
    let statement =
        testing::program(r#"forall m : nat, {{ True }} X := m; "m" := 0 {{ X = m }}"#).statement.unwrap();
    assert_ne!(statement.binders[0].slot.unwrap(), statement.tree.find_variable("m").unwrap());
}

#[test]
fn a_match_has_a_case_for_each_numeral_that_it_names() {
    let source = "Fixpoint f n := match n with 0 => 5 | 1 => if n =? 1 then 6 else 0 | S (S k) => f k end.\n\
                  Example e : aeval empty_st <{ 6 }> = f 3.";
    let statement = read(&input(source)).claims.remove(0).statement.unwrap();
    assert_eq!(
        statement.fixpoints[0].body.descendants().filter(|it| matches!(it, Formula::Match(..))).count(),
        2
    );
    assert_eq!(crate::logic::decide(&statement, &statement.formula, false).verdict.holds(), Some(true));
}

#[test]
fn a_semicolon_may_stand_on_either_side_of_an_assertion() {
    let steps = |source: &str| {
        let statement = testing::program(source).statement.unwrap();
        let [Formula::Decorated(decorated)] =
            statement.formula.arguments_of(Function::VerificationConditions).unwrap()
        else {
            panic!("{source}")
        };
        let shape = |step: &Dcom| {
            (
                matches!(step, Dcom::Implies(_)),
                step.blocks().len(),
                statement.text(&step.post().unwrap().assertion),
            )
        };
        decorated.block.steps.iter().map(shape).collect::<Vec<_>>()
    };
    let coq = "<{ {{ True }} X := 1 {{ X = 1 }}; while X > 0 do {{ True }} skip {{ True }} end {{ X = 0 }} ->> {{ X < 1 }} }>";
    let prose = "(1) {{ True }}\n(2) X := 1;\n{{ X = 1 }}\nwhile X > 0 do {{ True }} skip {{ True }} end\n\
                 {{ X = 0 }} ->>   (a - OK)\n{{ X < 1 }}  (b)";
    let expected = [(false, 0, "X = 1".into()), (false, 1, "X = 0".into()), (true, 0, "X < 1".into())];
    assert_eq!(steps(coq), expected);
    assert_eq!(steps(prose), expected);
}

#[test]
fn the_program_runs_whatever_is_claimed_of_it() {
    let informal = read(&input("{{ X is even for now }} X := 2 {{ if so, good }}"));
    assert_eq!(informal.diagnostics[0].severity, Severity::Warning);
    assert_eq!(term_of(&informal.program.unwrap()), term("X := 2"));
    assert_eq!(term("forall c, cequiv c c"), "CSkip");
}

#[test]
fn a_start_state_stands_for_a_free_state_and_for_none() {
    let with = |source, state: &str| testing::program_of(&Input { state: state.into(), ..input(source) });
    let general = "(Y !-> 1; st) =[ skip ]=> st";
    assert!(with(general, "").claim.is_none() && with(general, "X = 3").is_general);
    assert_eq!(with(general, "X = 3").start.len(), 2);
    assert_eq!(with("X + 1 ==> 4", "X = 3").start.len(), 1);
    assert!(with("aeval empty_st <{ Y }> = 0", "X = 3").tree.find_variable("X").is_none());
    assert!(read(&input("st =[ skip ]=> st'")).claims.is_empty());
}
