//! Every derivation that the evaluator makes is checked, and a damaged one is not let through.

use std::rc::Rc;

use proptest::prelude::*;

use crate::app::protocol::derivation::NodeRef;
use crate::app::session::Session;
use crate::app::session::tests::{any_command, session, settled};
use crate::engine::Ending;
use crate::engine::goal::Goal;
use crate::lang::{Head, Num, Op, Var};
use crate::lang::{Signal, Term};
use crate::semantics::check::Checker;
use crate::semantics::{Derivation, Support};
use crate::syntax::print::Printer;
use crate::syntax::testing::seeded;

/// Every goal of the derivation in preorder, with the number of choices taken before it.
fn goals(session: &Session, expressions: bool) -> Vec<(Goal, usize)> {
    let (mut all, mut pending) =
        (Vec::new(), vec![settled(|| session.goal(NodeRef::default(), expressions))]);
    while let Some(goal) = pending.pop() {
        pending.extend(goal.infer().premises.into_iter().rev().filter(|premise| premise.size > 0));
        let chosen = goal.stretch().map_or(0, |stretch| stretch.chosen());
        all.push((goal, chosen));
    }
    all
}

fn accepts(session: &Session, node: &Derivation, chosen: usize) -> bool {
    let program = session.program().unwrap();
    let checker = Checker {
        tree: &program.tree,
        short_circuit: session.input().short_circuit,
        choices: &program.choices[chosen..],
    };
    node.rule().is_some_and(|rule| checker.check(rule, node).is_ok())
}

/// The judgment with one state, number, truth value or signal changed, in every way.
fn mutations(judgment: &Term) -> Vec<Term> {
    let Term::App(head, arguments) = judgment else { return Vec::new() };
    let signals = if let Head::Ceval(signals) = head { *signals } else { Default::default() };
    let next = |n: &Num| n.apply(Op::Add, &1.into()).unwrap();
    let changed = |(at, argument): (usize, &Term)| {
        let mut arguments = arguments.to_vec();
        arguments[at] = match argument {
            Term::State(k, state) if judgment.is_ceval() && !state.values().is_empty() => {
                let mut other = state.clone();
                other.set(Var(0), next(&state[Var(0)]));
                Term::State(*k, other)
            }
            Term::Num(n) if !matches!(head, Head::Holds(_)) => Term::Num(next(n)),
            Term::Bool(v) => Term::Bool(!v),
            Term::Signal(signal) => Term::Signal(signals.signal(!signal.is_abrupt())),
            _ => return None,
        };
        Some(Term::App(*head, arguments.into()))
    };
    arguments.iter().enumerate().filter_map(changed).collect()
}

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn the_checker_accepts_every_node_and_no_mutation(input in any_command(80), expressions: bool) {
        let session = Session::new(input);
        let run = settled(|| session.run());
        let all = goals(&session, expressions);
        let indices: Vec<u64> = all.iter().filter(|(goal, _)| goal.id.inner == 0).map(|(goal, _)| goal.id.index).collect();
        prop_assert_eq!(indices, (0..run.rules()).collect::<Vec<_>>());
        for (goal, chosen) in all {
            let node = goal.inference();
            prop_assert_eq!(session.goal(goal.id, expressions).unwrap().size, goal.size);
            // A node without a result is no instance of any rule, and lies on the way to where the run stopped.
            if node.conclusion.arguments().contains(&Term::Unknown) {
                prop_assert!(run.ending != Ending::Terminated && !accepts(&session, &node, chosen), "{:?}", node);
                prop_assert!(goal.id.inner > 0 || goal.id.index + goal.size == run.rules());
                continue;
            }
            prop_assert!(accepts(&session, &node, chosen), "{:?}", node);
            // `E_Any` and `E_Havoc` allow any number, and `RError` keeps no state.
            let is_free = node.source.is_some_and(|id| session.program().unwrap().tree[id].chooses())
                || node.conclusion.arguments().last() == Some(&Term::Signal(Signal::RError));
            for conclusion in mutations(&node.conclusion).into_iter().filter(|_| !is_free) {
                let mutant = Derivation { conclusion, ..node.clone() };
                prop_assert!(!accepts(&session, &mutant, chosen), "{:?}", mutant);
            }
            for (at, premise) in node.premises.iter().enumerate().filter(|_| goal.id.inner == 0) {
                for conclusion in mutations(&premise.conclusion) {
                    let mut mutant = node.clone();
                    mutant.premises[at] = Rc::new(Derivation { conclusion, ..(**premise).clone() });
                    prop_assert!(!accepts(&session, &mutant, chosen), "{:?}", mutant);
                }
            }
        }
    }
}

/// Each judgment in preorder, indented by its depth.
fn outline(source: &str) -> String {
    let session = session(source);
    let printer = Printer::for_view(&session.program().unwrap().tree, session.notation());
    let (mut text, mut pending) =
        (String::new(), vec![(0, settled(|| session.goal(NodeRef::default(), false)))]);
    while let Some((depth, goal)) = pending.pop() {
        let inference = goal.infer();
        let support = match inference.support {
            Support::Rule(rule) => format!(" by {}", rule.label()),
            Support::Computation => String::new(),
            other => format!(" {other:?}"),
        };
        let remark = inference.remark.map_or(String::new(), |remark| format!(" ({remark})"));
        text +=
            &format!("{}{}{support}{remark}\n", "  ".repeat(depth), printer.line(&goal.conclusion).text());
        pending.extend(inference.premises.into_iter().rev().map(|premise| (depth + 1, premise)));
    }
    text
}

#[test]
fn derivations_read_as_each_edition_writes_them() {
    let sources = [
        "X := 2 - 5; while X = 0 do X := 1 end",
        "TEST ~ (X = 0) THEN SKIP ELSE X ::= 1 FI",
        "X ::= 1;; SKIP",
        "WHILE BEq (AId X) (ANum 0) DO X ::= ANum 1 END",
        "\"x\" <- -1;; if (\"x\") {{ nop }}",
        "while true do break; skip end",
        "WHILE true DO BREAK END",
        "for (I := 0; I = 1; skip) do skip end",
        "~ (X + 1 <= 2 * 3) && true",
        "X := 7 / 2 + Y; skip",
        "while true do skip end",
        "while Y = 0 do X := X + 1 end",
    ];
    insta::assert_snapshot!(sources.map(outline).join("\n"));
}
