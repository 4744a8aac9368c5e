//! Threads: the machine, the search for final states and the prover all agree.

use std::collections::BTreeSet;
use std::rc::Rc;

use proptest::prelude::*;

use super::wait;
use crate::Input;
use crate::app::protocol::steps::{ConfigurationsAt, ThreadsAt};
use crate::app::protocol::{Position, View};
use crate::app::session::Session;
use crate::app::steps::Trace;
use crate::app::steps::interleavings::ends;
use crate::engine::small_steps::Deriver;
use crate::engine::small_steps::explore::Exploration;
use crate::engine::{Ending, Machine};
use crate::logic::Verdict;
use crate::semantics::check::Checker;
use crate::syntax::testing;

fn scheduled(source: &str, choices: &str) -> Session {
    Session::new(Input {
        source: source.into(),
        choices: choices.into(),
        fuel: Some(2_000),
        ..Input::default()
    })
}

fn programs() -> impl Strategy<Value = String> {
    let leaves = [
        "X := X + 1",
        "Y := X",
        "X := 2 * Y",
        "Y := X + X",
        "skip",
        "if X = 0 then Y := 3 else skip end",
        "X := 2 / Y",
        "while Y > 2 do Y := 0 end",
    ];
    let join = |inner: BoxedStrategy<String>| {
        (inner.clone(), prop::sample::select(vec![";", "||"]), inner)
            .prop_map(|(a, op, b)| format!("({a} {op} {b})"))
    };
    let thread = prop::sample::select(leaves.map(String::from).to_vec()).prop_recursive(1, 2, 2, join);
    (thread.clone(), thread).prop_map(|(left, right)| format!("({left} || {right}); Z := X"))
}

proptest! {
    #![proptest_config(testing::seeded(24))]

    #[test]
    fn every_listed_end_is_replayed_by_its_schedule_and_none_is_missed(source in programs()) {
        let session = scheduled(&source, "");
        let listed = wait(|| ends(&session, usize::MAX));
        prop_assert!(listed.is_complete);
        for end in &listed.listed {
            let replay = scheduled(&source, &end.choices);
            let run = wait(|| Trace::of(&replay)).run;
            prop_assert_eq!((&run.ending, &run.timeline.end().state, run.timeline.end().steps), (&Ending::Terminated, &end.state, end.steps));
        }
        let mut all = Exploration::of_steps(Rc::clone(&wait(|| Trace::of(&session)).run.timeline.start().graph), usize::MAX);
        while !all.work() {}
        let set = |states: Vec<&crate::lang::State>| states.into_iter().map(|state| state.values().to_vec()).collect::<BTreeSet<_>>();
        prop_assert_eq!(set(all.ends.iter().map(|(_, state)| state).collect()), set(listed.listed.iter().map(|end| &end.state).collect()));

        // An unknown start makes the prover take the steps itself, from the rules.
        let x = session.program().unwrap().tree.find_variable("X").unwrap();
        let others: String = listed.listed.iter().map(|end| format!("st' X <> {} -> ", end.state[x])).collect();
        let claimed = scheduled(&format!("forall n st', n = 0 -> <{{ {source} }}> / (X !-> n) -->* <{{ skip }}> / st' -> {others}False"), "");
        prop_assert_ne!(wait(|| claimed.verdicts())[0].verdict, Verdict::Refuted);
    }

    #[test]
    fn the_checker_accepts_every_step_of_any_schedule(source in programs(), choices in "[0-2](,[0-2]){0,20}") {
        let session = scheduled(&source, &choices);
        let mut at = wait(|| Trace::of(&session)).run.timeline.start().clone();
        let checker = Checker { tree: &session.program().unwrap().tree, short_circuit: true, choices: &[] };
        while let Some(next) = at.stepped().filter(|_| !at.is_finished() && at.steps < 200) {
            let derivation = Deriver { expressions: None, frames: usize::MAX, spelled: usize::MAX }.derive(&at, Some(&next)).unwrap();
            prop_assert!(derivation.nodes().all(|(_, node)| node.rule().is_none_or(|rule| checker.check(rule, node).is_ok())));
            prop_assert!(next.with_command(|command| checker.same(command, &derivation.conclusion.arguments()[2])));
            at = next;
        }
    }
}

#[test]
fn picking_a_thread_keeps_the_steps_before_it() {
    let (source, at) = ("X := X + 1 || X := X + 10", Position { view: View::Steps, at: 2 });
    let threads = wait(|| ThreadsAt(at).answer(&scheduled(source, "")));
    let offers: Vec<_> = threads
        .iter()
        .map(|thread| (thread.command.text(), thread.is_next, &*thread.schedule.choices))
        .collect();
    assert_eq!(offers, [("X := 0 + 1".into(), true, "0,1,0"), ("X := 0 + 10".into(), false, "0,1,1")]);
    let graph = wait(|| ConfigurationsAt(at).answer(&scheduled(source, ""))).unwrap();
    let ends: BTreeSet<_> =
        graph.nodes.iter().filter(|node| node.is_final).map(|node| &*node.label).collect();
    assert_eq!(ends, ["1", "10", "11"].into());
}

#[test]
fn a_search_that_is_cut_short_says_so() {
    let session = scheduled("havoc X || Y := X", "");
    assert!(wait(|| ends(&session, 9)).summary.contains("there may be more"));
}
