use proptest::prelude::*;

use super::{Evidence, compare};
use crate::app::protocol::compare::*;
use crate::app::report::{Command, Request, Status};
use crate::app::session::Session;
use crate::app::session::tests::{session, settled};
use crate::lang::Signal;
use crate::lang::{NodeId, Program, State, Subject, Tree, Undefined};
use crate::logic::candidates::{Start, candidates};
use crate::logic::search::Findings;
use crate::logic::trial::End;
use crate::semantics::ceval::reference::{Ceval, NoResult};
use crate::semantics::rewrite::simplify::simplify;
use crate::semantics::rewrite::{optimize_0plus, same_tree, trees};
use crate::syntax::testing;
use crate::syntax::testing::{Extensions, program, program_of, seeded};
use crate::{Field, Input};

const FUEL: u64 = 60;

fn judged(first: &str, second: &str) -> Judged {
    let session = session(first);
    settled(|| CompareVerdict(Second::Typed(second.into())).answer(&session))
}

#[track_caller]
fn rewrites_to(pass: Second, before: &str, after: &str) {
    let (session, expected) = (session(before), program(after));
    let compared = compare(&session, &pass).unwrap();
    let comparison = compared.comparison().unwrap();
    let (made, root) = &comparison.programs[1];
    let is_expected = same_tree(&made.tree, *root, &expected.tree, expected.root().unwrap());
    assert!(is_expected, "{before:.200} gave {:.200}", comparison.laid_out(&session, 1));
}

#[test]
fn zero_plus_makes_one_pass() {
    rewrites_to(Second::ZeroPlus, "(0 + 0) + X", "0 + X");
    rewrites_to(Second::ZeroPlus, "2 + (0 + (0 + 1)) + 0", "2 + 1 + 0");
    rewrites_to(Second::ZeroPlus, "while 0 + X <= 1 do Y := 0 + Y end", "while X <= 1 do Y := Y end");
}

#[test]
fn simplify_uses_each_law() {
    for (before, after) in [
        ("skip; if 1 <= 2 then X := Y * 1 + 2 * 0 else Z := 1 end; while false do skip end", "X := Y"),
        ("(X := 6 / 2; Y := X - X); Z := 0 - Y", "X := 3; Y := 0; Z := 0"),
        ("true && ~ ~ X = 1 && 0 <= Y", "X = 1"),
        ("if X = 1 then (skip; Y := 1) else Y := 1 end", "Y := 1"),
        ("for (I := 0; 1 > 2; skip) do X := 1 end", "I := 0"),
        ("for (skip; X <= 1; skip) do X := X + 0 + 1 end", "for (skip; X <= 1; skip) do X := X + 1 end"),
        (
            r#"if "y" {{ nop }};; "x" <- "x" [/] 1;; ("y" <- 2 [||] "x";; "z" <- 0 [-] "x")"#,
            r#""x" <- "x";; "y" <- 1;; "z" <- 0 [-] "x""#,
        ),
    ] {
        rewrites_to(Second::Simplify, before, after);
    }
}

#[test]
fn simplify_keeps_what_could_get_stuck_or_take_a_choice() {
    for kept in
        ["X := 0 * (1 / Y)", "ANY - ANY", "7 / 2", "false && ANY = 1", "if 1 / X = 1 then skip else skip end"]
    {
        rewrites_to(Second::Simplify, kept, kept);
    }
}

#[test]
fn long_sequences_are_rewritten_however_they_nest() {
    for (pair, one, separator) in
        [("skip; X := 0 + X", "X := X", ";"), (r#"nop;; "X" <- 0 [+] "X""#, r#""X" <- "X""#, ";;")]
    {
        let (long, short) = (vec![pair; 10_000].join(separator), vec![one; 10_000].join(separator));
        rewrites_to(Second::Simplify, &long, &short);
        let session = session(&long);
        let changes = settled(|| CompareChanges(Second::ZeroPlus).answer(&session));
        assert!(changes.rewrites.count == 10_000 && changes.lines.len() < 600);
    }
}

#[test]
fn a_difference_comes_with_a_small_state() {
    for (first, second, reason) in [
        (
            "X := X - 1 + 1",
            "skip",
            "From the empty state, the first ends with `X = 1` and the second ends with `X = 0`.",
        ),
        ("skip", "Y := 0", "From `(Y !-> 1)`, the first ends with `Y = 1` and the second ends with `Y = 0`."),
        ("while X = 2 do skip end", "skip", "From `(X !-> 2)`, the first never ends and the second ends."),
        ("X := 0 * (1 / Y)", "X := 0", "From the empty state, the first is stuck and the second ends."),
        (
            "break",
            "skip",
            "From the empty state, the first signals `SBreak` and the second signals `SContinue`.",
        ),
        ("X * 7 <= 1000", "true", "From `(X !-> 143)`, the first is `false` and the second is `true`."),
        ("X <= 4711", "true", "From `(X !-> 4712)`, the first is `false` and the second is `true`."),
        (r#""x" [<] 0"#, r#"0 [*] "x""#, r#"From `"x" = -1`, the first is 1 and the second is 0."#),
        (
            "X := 0; while X <> 50000 do X := X + 1 end",
            "X := 5",
            "From the empty state, the first ends with `X = 50000` and the second ends with `X = 5`.",
        ),
    ] {
        assert_eq!(judged(first, second).reasons, [reason]);
    }
}

#[test]
fn constants_are_combined_across_variables() {
    let found = judged("if A = 17 && B = 4711 && C = 99 && 1000 <= D then E := 1 else skip end", "skip");
    assert_eq!(found.counterexample.unwrap().state, "(A !-> 17 ; B !-> 4711 ; C !-> 99 ; D !-> 1000)");
}

#[test]
fn what_is_not_known_makes_no_difference() {
    for (first, second, is_undecided) in [
        ("if (X + 1) * (X + 1) * (X + 1) + Y * Y * Y = Z * Z * Z then Y := 0 else skip end", "skip", false),
        ("X := 0; while X <> 1000000000000 do X := X + 2 end", "X := 0", true),
    ] {
        let session = Session::new(Input { source: first.into(), fuel: Some(30), ..Input::default() });
        let judged = settled(|| CompareVerdict(Second::Typed(second.into())).answer(&session));
        assert_eq!(
            (judged.verdict, judged.reasons.len() == 2),
            (Verdict::NoDifferenceFound, is_undecided),
            "{first}"
        );
    }
}

#[test]
fn the_prover_settles_what_rewrites_and_runs_cannot() {
    for (first, second, verdict) in [
        ("X := X + X", "X := 2 * X", Verdict::Equivalent),
        ("X := 1 / 0", "while true do skip end", Verdict::Equivalent),
        ("X := 0; while X <> 1 do X := X + 2 end", "X := 0", Verdict::Different),
        ("X := 2; while X <> 1 do X := X * X end", "X := 0", Verdict::Different),
    ] {
        assert_eq!(judged(first, second).verdict, verdict, "{first}");
    }
}

#[test]
fn a_verdict_on_any_names_its_choices() {
    assert_eq!(judged("X := ANY", "X := 1").headline, "Different, with these choices");
    assert!(judged("X := ANY", "X := 0").headline.ends_with("states, with these choices"));
    assert_eq!(judged("X := ANY + 0", "X := ANY").headline, "Equivalent, with these choices");
}

#[test]
fn errors_point_into_the_second_program() {
    for (second, mentions) in [
        ("X := ", ""),
        ("X + 1", "an arithmetic expression"),
        ("nop", "CSE 505"),
        ("[SPlus]", "a stack program"),
    ] {
        let input = Input { source: "skip".into(), ..Input::default() };
        let report = Request { command: Command::Equiv(second.into()), input, ..Request::default() }
            .execute(&mut |_| {});
        assert_eq!((report.status, report.diagnostics[0].field), (Status::BadInput, Field::Other));
        assert!(report.diagnostics[0].message.contains(mentions));
    }
}

#[test]
fn the_difference_and_the_costs_follow_a_pass() {
    let session = session("X := 0 + 1; skip; Y := X");
    let changes = settled(|| CompareChanges(Second::Simplify).answer(&session));
    let names: Vec<_> = changes.rewrites.shown.iter().map(|rewrite| &rewrite.name).collect();
    assert_eq!(names, ["constant folding", "dropped skip"]);
    let lines = [
        DiffLine::First("X := 0 + 1;".into()),
        DiffLine::First("skip;".into()),
        DiffLine::Second("X := 1;".into()),
        DiffLine::Both("Y := X".into()),
    ];
    assert_eq!(changes.lines, lines);
    let costs = settled(|| CompareCosts(Second::Simplify).answer(&session));
    assert_eq!(costs.map(|cost| [cost.rules, cost.instructions]), [["5", "6"], ["3", "4"]]);
}

/// The book's evaluator on a program, where it can tell. `None` inside is a stuck run.
fn behaviour(program: &Program, short_circuit: bool) -> Option<Option<(State, Signal)>> {
    match Ceval::new(program, short_circuit, FUEL).ceval(program.start_state(), program.command()?) {
        Ok(end) => Some(Some(end)),
        Err(NoResult::Stuck(fault)) if fault.why != Undefined::TooLarge => Some(None),
        Err(_) => None,
    }
}

fn with_tree(program: &Program, (tree, root): (Tree, NodeId)) -> Program {
    Program { subject: Subject::of(&tree, root), tree, ..program.clone() }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn both_passes_keep_behaviour(
        source in prop_oneof![3 => testing::imp(Extensions::ALL), 1 => testing::cse505()],
        state in testing::state(),
        choices in testing::choices(),
        short_circuit in any::<bool>(),
    ) {
        let before = program_of(&Input { source, state, choices, ..Input::default() });
        let (tree, root) = (&before.tree, before.root().unwrap());
        let simple = simplify(tree, root, short_circuit);
        let simple = trees::copy(&simple.tree, simple.root, tree);
        prop_assert!(simplify(&simple.0, simple.1, short_circuit).rewrites.is_empty(), "not a fixed point");
        if let Some(expected) = behaviour(&before, short_circuit) {
            for after in [optimize_0plus(tree, root), simple] {
                prop_assert_eq!(behaviour(&with_tree(&before, after), short_circuit), Some(expected.clone()));
            }
        }
    }
}

/// A program and the same after one small edit, which may or may not change what it does.
fn near_pairs() -> impl Strategy<Value = (String, String)> {
    let edits = vec![
        (" := ", " := 0 + "),
        (" := ", " := 1 + "),
        (" := ", " := 1 * "),
        (" := ", " := 0 * "),
        (" := ", " := ANY - ANY + "),
        (" := ", " := 0 * (1 / W) + "),
        (" do ", " do skip; "),
        ("if ", "if ~ ~ "),
        ("if ", "if false && "),
        (" - ", " + "),
        (" <= ", " > "),
        ("break", "skip"),
    ];
    (testing::imp(Extensions::ALL), proptest::sample::select(edits))
        .prop_map(|(source, (from, to))| (source.replacen(from, to, 1), source))
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn the_books_evaluator_bears_out_each_verdict(
        (source, second) in near_pairs(),
        state in testing::state(),
        choices in testing::choices(),
        short_circuit in any::<bool>(),
    ) {
        let input = Input { source, state, choices, short_circuit, fuel: Some(FUEL / 2), ..Input::default() };
        let session = Session::new(input);
        let compared = compare(&session, &Second::Typed(second)).unwrap();
        let comparison = compared.comparison().unwrap();
        let from = |start: &Start| {
            let run = |(program, _): &(Program, _)| behaviour(&Program { start: start.clone(), ..program.clone() }, short_circuit);
            comparison.programs.each_ref().map(run)
        };
        match settled(|| comparison.evidence(&session)) {
            Evidence::Decided(decision) if decision.verdict.holds() != Some(true) => {
                let example = decision.example.clone().unwrap_or_default();
                if let ([Some(first), Some(second)], Some(false)) = (from(&example.start), decision.verdict.holds()) {
                    prop_assert!(first != second || comparison.has_many_runs());
                }
            }
            Evidence::Decided(_) if comparison.has_many_runs() => {}
            Evidence::Proof(_) | Evidence::Decided(_) => {
                let programs = comparison.programs.each_ref().map(|(program, _)| program);
                for start in candidates(programs).take(100).chain([programs[0].start.clone()]) {
                    if let [Some(first), Some(second)] = from(&start) {
                        prop_assert_eq!(first, second);
                    }
                }
            }
            Evidence::Search(Findings { witness: Some(witness), .. }) => {
                let ends = from(&witness.start);
                prop_assert_ne!(ends[0].clone().flatten(), ends[1].clone().flatten());
                for (end, claimed) in ends.iter().zip(&witness.ends) {
                    prop_assert_eq!(end.is_none(), *claimed == End::Diverges);
                }
            }
            Evidence::Search(findings) => prop_assert!(findings.tried > 0),
        }
    }
}
