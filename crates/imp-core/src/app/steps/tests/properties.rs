//! The machine against the book's relations, the interpreter's count, the checker and `ceval`.

use std::rc::Rc;

use proptest::prelude::*;

use super::reference::Reference;
use super::wait;
use crate::Input;
use crate::app::session::Session;
use crate::app::steps::Trace;
use crate::engine::small_steps::{Deriver, Graph, Stepper};
use crate::engine::{Ending, Flow, Machine};
use crate::lang::{Language, Program, Term};
use crate::semantics::ceval::Rules;
use crate::semantics::ceval::reference::{Ceval, NoResult};
use crate::semantics::check::Checker;
use crate::semantics::cstep::StepRules;
use crate::syntax::testing;
use crate::syntax::testing::Extensions;

const WITHOUT_BREAK: Extensions = Extensions { breaks: false, ..Extensions::ALL };

fn inputs(sources: impl Strategy<Value = String>) -> impl Strategy<Value = Input> {
    (sources, testing::state(), testing::choices()).prop_map(|(source, state, choices)| Input {
        source,
        state,
        choices,
        ..Input::default()
    })
}

/// With sums for products, so that numbers stay short however long a loop runs.
fn tame_commands() -> impl Strategy<Value = String> {
    prop_oneof![2 => testing::imp(WITHOUT_BREAK), 1 => testing::cse505()]
        .prop_map(|source| source.replace('*', "+"))
}

fn subjects() -> impl Strategy<Value = String> {
    prop_oneof![
        6 => testing::imp(WITHOUT_BREAK),
        3 => testing::cse505(),
        1 => testing::aexp(WITHOUT_BREAK),
        1 => testing::bexp(WITHOUT_BREAK),
    ]
}

fn start(program: Program) -> Stepper {
    let root = program.root().unwrap();
    let flow = Rc::new(Flow::new(&program.tree, root));
    let rules = StepRules::new(program.tree.language, program.notation);
    Stepper::start(Rc::new(Graph::new(Rc::new(program), flow, rules, root)))
}

fn command(at: &Stepper) -> Term {
    at.with_command(Term::clone)
}

fn is_worth_going_on(at: &Stepper) -> bool {
    at.steps < 150 && at.state.values().iter().all(|n| n.bits() < 1_000)
}

/// All that decides what follows.
fn essence(at: &Stepper) -> impl PartialEq + std::fmt::Debug {
    (at.steps, &at.thread, &at.state, at.assignments, at.chosen)
}

proptest! {
    #![proptest_config(testing::seeded(200))]

    #[test]
    fn the_machine_takes_the_books_steps(input in inputs(subjects())) {
        let program = testing::program_of(&input);
        let checker = Checker { tree: &program.tree, short_circuit: true, choices: &[] };
        let mut book = Reference { program: &program, st: program.start_state(), chosen: 0, rules: Vec::new() };
        let (mut term, mut at) = (Term::Node(program.root().unwrap()), start(program.clone()));
        while is_worth_going_on(&at) {
            prop_assert!(checker.same(&command(&at), &term), "after {} steps", at.steps);
            prop_assert_eq!(&at.state, &book.st);
            let before = at.clone();
            let moved = !at.is_finished() && at.advance().is_ok();
            let stepped = book.step(&term);
            prop_assert_eq!(moved, stepped.is_some());
            let Some(stepped) = stepped else {
                prop_assert_eq!(essence(&at), essence(&before));
                break;
            };
            let named = |(rule, times): (&Rc<crate::semantics::Rule>, u32)| vec![rule.name; times as usize];
            prop_assert_eq!(&before.rule_runs().into_iter().flat_map(named).collect::<Vec<_>>(), &book.rules);
            term = stepped;
        }
    }

    #[test]
    fn the_checker_accepts_every_step(input in inputs(subjects()), derives_eval: bool) {
        let program = testing::program_of(&input);
        let expressions = derives_eval.then(|| Rules::of_tree(&program.tree));
        let deriver = Deriver { expressions: expressions.as_deref(), frames: usize::MAX, spelled: usize::MAX };
        let checker = Checker { tree: &program.tree, short_circuit: true, choices: &[] };
        let mut at = start(program.clone());
        while let Some(derivation) = deriver.derive(&at, at.stepped().as_ref()).filter(|_| is_worth_going_on(&at)) {
            let elided = Deriver { spelled: 0, ..deriver }.derive(&at, at.stepped().as_ref()).unwrap();
            let mut nodes = derivation.nodes().chain(elided.nodes());
            let flaw = nodes.find_map(|(_, node)| checker.check(node.rule()?, node).err());
            let judgment = derivation.conclusion.arguments();
            prop_assert!(checker.same(&judgment[0], &command(&at)));
            if at.advance().is_err() {
                prop_assert!(flaw.is_some(), "a stuck step was accepted");
                break;
            }
            prop_assert!(flaw.is_none(), "step {}: {flaw:?}", at.steps);
            prop_assert!(checker.same(&judgment[2], &command(&at)));
            prop_assert!(judgment.get(3).is_none_or(|state| checker.same(state, &at.state_term())));
        }
    }

    #[test]
    fn small_steps_end_as_ceval_does_with_short_circuit(input in inputs(tame_commands())) {
        let program = testing::program_of(&input);
        let big = Ceval::new(&program, true, 200).ceval(program.start_state(), program.command().unwrap());
        if big != Err(NoResult::OutOfFuel) {
            let session = Session::new(input);
            let run = wait(|| Trace::of(&session)).run;
            let small = match &run.ending {
                Ending::Terminated => Ok(run.timeline.end().state.clone()),
                Ending::Undefined(fault) => Err(NoResult::Stuck(fault.clone())),
                _ => Err(NoResult::OutOfFuel),
            };
            prop_assert_eq!(small, big.map(|(state, _)| state));
        }
    }

    #[test]
    fn merged_rows_cover_the_run_from_any_position(input in inputs(tame_commands()), fuel in 0..120u64) {
        let session = Session::new(Input { fuel: Some(fuel), ..input });
        let trace = wait(|| Trace::of(&session));
        let rows = trace.rows(true);
        let spans: Vec<_> = rows.from(0).map(|row| row.first.steps..=row.last.steps).collect();
        prop_assert!(spans.iter().cloned().flatten().eq(0..=trace.steps()));
        for (index, span) in spans.iter().enumerate() {
            for at in span.clone() {
                prop_assert_eq!(rows.above(at, 3), *spans[index.saturating_sub(3)].start());
                prop_assert_eq!(rows.below(at, 1), spans.get(index + 1).map_or(trace.steps(), |next| *next.start()));
            }
        }
    }
}

proptest! {
    #![proptest_config(testing::seeded(60))]

    /// The loop around the program makes the run long enough for the interpreter to leave pauses.
    #[test]
    fn the_meter_counts_as_the_machine_does(mut input in inputs(tame_commands())) {
        let body = input.source.replace(" / ", " - ");
        input.source = match testing::program_of(&input).tree.language {
            Language::Imp => format!("while K <= 900 do I := 0; J := 0; {body}; K := K + 1 end"),
            Language::Cse505 => format!(r#"while ("K" [<] 900) {{{{ "I" <- 0;; {body};; "K" <- "K" [+] 1 }}}}"#),
        };
        let session = Session::new(Input { fuel: Some(30_000), follow: 30_000, ..input });
        let run = wait(|| Trace::of(&session)).run;
        prop_assert!(run.timeline.marks().len() > 1);
        let mut plain = run.timeline.start().clone();
        for resumed in run.timeline.marks().into_iter().chain([run.timeline.end()]) {
            while plain.steps < resumed.steps && !plain.is_finished() {
                plain.advance().unwrap();
            }
            prop_assert_eq!(essence(&plain), essence(resumed));
        }
    }
}
