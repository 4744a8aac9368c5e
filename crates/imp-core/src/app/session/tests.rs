//! What the page is told of a run, and the helpers that other tests of a session share.

use proptest::prelude::*;

use super::{Session, patiently};
use crate::Input;
use crate::app::protocol::summary::{Among, Locate, Plot, Plotted, Summary, WholeNumbers, WholeText};
use crate::app::protocol::{Position, View, Wait};
use crate::engine::Ending;
use crate::syntax::testing::{Extensions, choices, cse505, imp, seeded, state};

pub(crate) fn session(source: &str) -> Session {
    Session::new(Input { source: source.into(), ..Input::default() })
}

pub(crate) fn settled<T>(ask: impl FnMut() -> Result<T, Wait>) -> T {
    patiently(ask, &mut |_| {}).expect("the text has an error")
}

/// A command of either language, with any extension and any options.
pub(crate) fn any_command(fuel: u64) -> impl Strategy<Value = Input> {
    let source = prop_oneof![
        imp(Extensions::NONE),
        imp(Extensions { division: false, ..Extensions::ALL }),
        imp(Extensions::ALL),
        cse505()
    ];
    (source, state(), choices(), any::<bool>()).prop_map(move |(source, state, choices, short_circuit)| {
        Input { source, state, choices, short_circuit, fuel: Some(fuel), ..Input::default() }
    })
}

fn told(source: &str) -> String {
    let session = Session::new(Input { source: source.into(), fuel: Some(1_000), ..Input::default() });
    let summary = settled(|| Summary { no_while: source.starts_with("X := 1; while") }.answer(&session));
    let no_while = summary.no_while.map(|(state, comparison)| format!("{state} {comparison}"));
    let lines = [source.into(), summary.result, summary.verdict].into_iter().chain(summary.notes);
    lines.chain(summary.claim.map(|claim| claim.message)).chain(no_while).collect::<Vec<_>>().join("\n  ")
}

#[test]
fn results_and_claims_are_told_in_plain_words() {
    let sources = [
        "skip",
        "Y := 100000000000000000000 * 100000000000000000000; X := Y - 1",
        "X ::= 1;; Y ::= 2",
        "\"x\" <- 1 [-] 3",
        "X := ANY; break",
        "3 <= 2",
        "[SPush 2; SPush 3]",
        "X := 7 / 2",
        "X := 1; while X <= 3 do X := X + 1 end",
        "X := 1; while X <> 0 do X := X + 1 end",
        "X := 1; while X <> 9999 do X := X + 1 end",
        "X := 1; while true do skip end",
        "while Y = 0 do X := X + 1 end",
        "empty_st =[ X := 1; X := 2 ]=> (X !-> 2 ; X !-> 1)",
        "empty_st =[ X := 1; X := 2 ]=> (X !-> 2)",
        "empty_st =[ Y := 2 ]=> (Y !-> 3)",
        "empty_st =[ while true do skip end ]=> empty_st",
        "beval empty_st <{ 1 = 2 }> = true",
        "optimize_0plus <{ 0 + 0 + X }> = <{ X }>",
        "s_compile <{ X + 1 }> = [SLoad X; SPush 1; SPlus]",
        "s_execute empty_st [3] [SPush 1; SMinus] = [1]",
    ];
    insta::assert_snapshot!(sources.map(told).join("\n"));
}

#[test]
fn the_chain_has_every_update_as_the_edition_writes_it() {
    let chain = |source: &str| {
        let session =
            Session::new(Input { source: source.into(), state: "Y = 9".into(), ..Input::default() });
        settled(|| WholeText::Chain.answer(&session))
    };
    assert_eq!(chain("X := 1; X := 2"), "(X !-> 2 ; X !-> 1 ; Y !-> 9)");
    assert_eq!(chain("X ::= ANum 1"), "(t_update (t_update empty_state Y 9) X 1)");
    assert_eq!(chain("\"x\" <- -1"), "(update (update empty \"Y\" 9) \"x\" (-1))");
    assert_eq!(
        chain("WHILE X <= 5 DO X ::= X + 1 END"),
        "{ Y --> 9 ; X --> 1 ; X --> 2 ; X --> 3 ; X --> 4 ; X --> 5 } & { X --> 6 }"
    );
}

#[test]
fn the_plot_follows_the_variables_that_change() {
    let session = session("Y := 0; while X <= 3 do X := X + 1 end");
    let plot = settled(|| Plot.answer(&session));
    assert_eq!(plot.starts, [0, 1, 2, 3, 4, 5]);
    assert_eq!(
        plot.series.iter().map(|series| (&*series.name, &*series.ranges)).collect::<Vec<_>>(),
        [("X", &[0.0, 0.0, 0.25, 0.5, 0.75, 1.0].map(|height| (height, height))[..])]
    );
}

#[test]
fn the_plot_has_each_stretchs_whole_range_or_says_that_it_is_sampled() {
    let plot = |rounds: u32| {
        let session = session(&format!("while N <= {rounds} do F := 1; F := 0; N := N + 1 end"));
        settled(|| Plot.answer(&session))
    };
    // Every stretch of this run starts where F is 0.
    let Plotted { series, is_sampled, starts, .. } = plot(1_198);
    assert!(!is_sampled && starts.iter().all(|start| start % 3 == 0));
    assert_eq!((&*series[0].name, &series[0].ranges), ("F", &vec![(0.0, 1.0); 120]));
    assert!(plot(50_000).is_sampled);
}

#[test]
fn a_change_of_view_keeps_the_place_inside_a_command() {
    let source = "X := 5; Y := 1; while X <> 0 do Y := Y * X; X := X - 1 end";
    let session = session(source);
    let at_work = |from, at, view| {
        let placed = settled(|| Locate { position: Position { view: from, at }, view }.answer(&session));
        (placed.span.map_or("", |span| &source[span.range()]), placed.assignments)
    };
    // After `SLoad X`, `SMult`, and the `SPush 1` of the second iteration.
    assert_eq!(at_work(View::Stack, 10, View::Steps), ("X", 2));
    assert_eq!(at_work(View::Stack, 10, View::Derivation), ("Y := Y * X", 3));
    assert_eq!(at_work(View::Stack, 11, View::Steps), ("Y * X", 2));
    assert_eq!(at_work(View::Stack, 27, View::Steps), ("X - 1", 5));
    assert_eq!(at_work(View::Steps, 10, View::Stack), ("Y * X", 2));
    assert_eq!(at_work(View::Derivation, 8, View::Steps), (&source[16..], 4));
    assert_eq!(at_work(View::Stack, u64::MAX, View::Steps), ("", 12));
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn every_view_finds_a_place_with_the_same_assignments_made(input in any_command(60), at in 0u64..60) {
        let input = Input { short_circuit: true, ..input };
        let brief = Session::new(input.clone());
        prop_assume!(settled(|| brief.result()).ending == Ending::Terminated);
        let session = Session::new(Input { fuel: None, ..input });
        let made = |from, view| settled(|| Locate { position: Position { view: from, at }, view }.answer(&session));
        for (from, to) in [(View::Steps, View::Stack), (View::Stack, View::Steps)] {
            let (here, there) = (made(from, from), made(from, to));
            prop_assert!(here.length == 0 || there.length == 0 || here.assignments == there.assignments);
        }
    }
}

#[test]
fn numbers_that_are_shortened_alike_are_both_given_whole() {
    let numbers = [1, 2].map(|middle| format!("1{0}{middle}{0}", "0".repeat(25)));
    let session = session(&format!("X := {}; Y := {}", numbers[0], numbers[1]));
    let whole = |among| {
        let question = WholeNumbers { abridged: "100000…0000 (52 digits)".into(), among };
        settled(|| question.answer(&session)).into_iter().map(|value| value.number).collect::<Vec<_>>()
    };
    assert_eq!(whole(Among::Result), numbers);
    for among in [Among::State(1), Among::Step(1), Among::Machine(1)] {
        assert_eq!(whole(among), numbers[..1], "{among:?}");
    }
    assert_eq!(whole(Among::Inference(Position { view: View::Derivation, at: 2 }, 0)), numbers[1..]);
}
