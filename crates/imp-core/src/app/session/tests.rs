//! What the page is told of a run, and the helpers that other tests of a session share.

use proptest::prelude::*;

use super::{Session, patiently};
use crate::Input;
use crate::app::protocol::Wait;
use crate::app::protocol::summary::{Plot, Summary, WholeText};
use crate::syntax::testing::{Extensions, choices, cse505, imp, state};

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
    assert_eq!(plot.samples, [0, 1, 2, 3, 4, 5]);
    assert_eq!(
        plot.series.iter().map(|series| (&*series.name, &*series.heights)).collect::<Vec<_>>(),
        [("X", &[0.0, 0.0, 0.25, 0.5, 0.75, 1.0][..])]
    );
}
