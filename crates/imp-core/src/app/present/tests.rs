//! Whole lectures, step by step.

use proptest::prelude::*;

use crate::app::protocol::derivation::{Above, Judgment, Row};
use crate::app::protocol::present::{Board, Written};
use crate::app::protocol::{Position, View};
use crate::app::session::Session;
use crate::app::session::tests::{any_command, session, settled};
use crate::syntax::print::Role;
use crate::syntax::testing::{Extensions, aexp, bexp, cse505_expression, seeded};
use crate::{Input, Notation};

fn board(session: &Session, step: &[u64], columns: u32) -> Written {
    let position = Position { view: View::Derivation, at: step.first().copied().unwrap_or(0) };
    settled(|| Board { position, step: step.into(), columns }.answer(session))
}

/// Every step in order, with its board.
fn lecture(session: &Session, columns: u32) -> Vec<(Vec<u64>, Written)> {
    let mut all = vec![(Vec::new(), board(session, &[], columns))];
    while let Some((_, last)) = all.last().filter(|(step, written)| written.forward != *step) {
        assert!(all.len() < 1_000, "the lecture does not end");
        all.push((last.forward.clone(), board(session, &last.forward, columns)));
    }
    all
}

fn judgments(written: &Written) -> impl Iterator<Item = &Judgment> {
    let rows = written.sheet.rows.iter();
    rows.flat_map(|row| if let Row::Part(part) = row { &part.figure.judgments[..] } else { &[] })
}

fn check_order(lecture: &[(Vec<u64>, Written)]) {
    let (last, _) = &lecture[lecture.len() - 1];
    for (at, (step, written)) in lecture.iter().enumerate() {
        assert_eq!(written.back, lecture[at.saturating_sub(1)].0, "back from {step:?}");
        assert_eq!(written.last, *last);
        assert!(lecture[at..].iter().any(|(later, _)| *later == written.skip), "skip from {step:?}");
        let has_rule = |judgment: &Judgment| matches!(judgment.above, Above::Bar { .. });
        let mut current = judgments(written).filter(|judgment| judgment.node == written.current);
        assert!(step.is_empty() || current.any(has_rule), "the rule of {step:?} is not on the board");
        let mut applied = judgments(written).filter(|judgment| has_rule(judgment) && judgment.size > 0);
        assert!(applied.all(|judgment| step.first().is_some_and(|&last| judgment.node.index <= last)));
    }
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn no_state_is_on_the_board_before_the_assignment_that_makes_it(
        input in any_command(30),
        show in proptest::sample::select(Notation::ALL.to_vec()),
        columns in 30..120u32,
    ) {
        let session = Session::new(Input { show: Some(show), ..input });
        let lecture = lecture(&session, columns);
        check_order(&lecture);
        let mut made = 0;
        for (step, written) in &lecture {
            made += u64::from(written.values.iter().any(|value| value.changed));
            let pieces = judgments(written).flat_map(|judgment| &judgment.line.pieces).chain(&written.state.pieces);
            let named = pieces.filter_map(|piece| if let Role::State(k) = piece.role { Some(k) } else { None });
            let newest = named.chain(written.sheet.states.iter().map(|(k, _)| *k)).max();
            let lines: Vec<_> = judgments(written).map(|judgment| judgment.line.text()).collect();
            prop_assert_eq!(newest, Some(made), "at {:?}: {:#?}", step, lines);
        }
    }

    #[test]
    fn an_expression_gets_its_value_last(
        source in prop_oneof![aexp(Extensions::ALL), bexp(Extensions::ALL), cse505_expression()],
    ) {
        let session = session(&source);
        // A bare `-1` is taken for a slip in Imp.
        prop_assume!(session.program().is_ok());
        let lecture = lecture(&session, 80);
        check_order(&lecture);
        for (step, written) in &lecture {
            let root = judgments(written).next().unwrap();
            prop_assert_eq!(root.line.text().ends_with('?'), step.get(1) != Some(&0), "at {:?}", step);
        }
    }

    #[test]
    fn a_link_may_hold_any_step(input in any_command(30), step in proptest::collection::vec(0..40u64, 0..4)) {
        let session = Session::new(input);
        let written = board(&session, &step, 60);
        prop_assert!(lecture(&session, 60).iter().any(|(_, known)| *known == written));
    }
}

#[test]
fn the_board_grows_a_rule_at_a_time() {
    let told = |source: &str| {
        let step = |(_, written): &(_, Written)| {
            let lines: Vec<_> = judgments(written).map(|judgment| judgment.line.text()).collect();
            format!("  {}\n      {}\n", written.caption, lines.join(" | "))
        };
        format!("{source}\n{}", lecture(&session(source), 160).iter().map(step).collect::<String>())
    };
    let sources = [
        "X := 1; while X > 0 do X := X - 2 end",
        "while true do break end",
        "IFB X <= 0 THEN SKIP ELSE X ::= 1 FI",
        "\"x\" <- 1 [-] 2",
        "6 / (X + 2)",
        "skip; X := 1 / 0",
        "while true do skip end",
    ];
    insta::assert_snapshot!(sources.map(told).join("\n"));
}

#[test]
fn a_long_run_has_a_short_board_anywhere() {
    let session = session("while 100000 > X do X := X + 1 end");
    let end = board(&session, &[], 70).last;
    assert_eq!(end, [200_000, 0]);
    for step in [&[123_457][..], &[200_000], &[200_000, 100_000], &end] {
        let written = board(&session, step, 70);
        assert!(written.sheet.rows.len() < 130);
        assert!(judgments(&written).any(|judgment| judgment.node == written.current));
    }
}
