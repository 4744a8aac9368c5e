//! What the view and the command line are told.

use serde_json::{Value, json};

use super::{session, wait};
use crate::app::protocol::derivation::Row;
use crate::app::protocol::steps::*;
use crate::app::protocol::{Position, View};
use crate::app::report::{Command, Report, Request, Status};
use crate::app::session::Session;
use crate::app::steps::{find, locate};
use crate::lang::Language;
use crate::semantics::cstep::StepRules;
use crate::{Input, Notation};

const COUNTDOWN: &str = "X := 2; while X <> 0 do X := X - 1 end";

fn viewpoint(at: u64) -> Viewpoint {
    Viewpoint { position: Position { view: View::Steps, at }, columns: 120, hide_expressions: false }
}

fn window(session: &Session, viewpoint: Viewpoint, rows: u32) -> StepRows {
    wait(|| StepWindow { viewpoint, top: 0, rows, follow: true }.answer(session)).unwrap()
}

fn detail(session: &Session, at: u64) -> StepDetail {
    wait(|| {
        StepAt { viewpoint: viewpoint(at), columns: 100, rule_columns: 40, open_eval: true, selected: None }
            .answer(session)
    })
}

fn marked(row: &StepRow) -> String {
    row.command.pieces.iter().filter(|piece| piece.marked).map(|piece| piece.text.as_str()).collect()
}

fn execute(source: &str, json: bool) -> Report {
    let input = Input { source: source.into(), ..Input::default() };
    Request { command: Command::Step, input, json, ..Request::default() }.execute(&mut |_| {})
}

fn json_of(source: &str) -> Value {
    serde_json::from_str(&execute(source, true).output).unwrap()
}

#[test]
fn each_row_marks_its_redex_and_the_variable_just_set() {
    let shown = window(&session("Y := X + 2 * 3; skip"), viewpoint(0), 10);
    let rows: Vec<_> = shown.rows.iter().map(|row| (marked(row), row.rule.as_deref(), row.changed)).collect();
    let expected = [
        ("X", Some("AS_Id"), None),
        ("2 * 3", Some("AS_Mult"), None),
        ("0 + 6", Some("AS_Plus"), None),
        ("Y := 6", Some("CS_Asgn"), None),
        ("skip; skip", Some("CS_SeqFinish"), Some(1)),
        ("", None, None),
    ];
    assert_eq!(rows, expected.map(|(text, rule, changed)| (text.to_owned(), rule, changed)));
}

#[test]
fn hidden_steps_share_the_row_of_their_command() {
    let shown =
        window(&session("Y := X + 2 * 3; skip"), Viewpoint { hide_expressions: true, ..viewpoint(2) }, 10);
    let rows: Vec<_> = shown.rows.iter().map(|row| (row.at, row.hidden, row.current)).collect();
    assert_eq!(rows, [(0, 3, true), (4, 0, false), (5, 0, false)]);
    assert_eq!(marked(&shown.rows[0]), "Y := X + 2 * 3");
}

#[test]
fn every_end_is_explained() {
    let cases = [
        ("1 + 1 = 2", "Terminates after 2 steps", "`true` is a value"),
        (COUNTDOWN, "Terminates after 22 steps", "Only `skip` is left"),
        ("X := ANY", "Terminates after 2 steps, with these choices", "Only `skip`"),
        ("X := 7; X := X / 2", "Stuck after 3 steps", "No rule applies to `7 / 2`: 2 does not divide 7."),
        ("while true do skip end", "Diverges: the run never ends", "comes back to a state"),
        ("while Y = 0 do X := X + 1 end", "Diverges: the run never ends", "`Y = 0` cannot stop"),
    ];
    for (source, verdict, reason) in cases {
        let end = window(&session(source), viewpoint(0), 5).end;
        assert_eq!(end.verdict, verdict);
        assert!(end.reason.contains(reason), "{}", end.reason);
    }
}

#[test]
fn what_has_no_steps_points_to_the_views_that_run_it() {
    let both = vec![View::Derivation, View::Stack];
    for (source, views) in
        [("while true do break end", &both), ("1 [+] 2", &both), ("[SPush 1]", &vec![View::Stack])]
    {
        let question = StepWindow { viewpoint: viewpoint(0), top: 0, rows: 5, follow: true };
        assert_eq!(&question.answer(&session(source)).unwrap().unwrap_err().views, views);
        assert_eq!(execute(source, false).status, Status::BadInput);
    }
}

#[test]
fn positions_tie_to_assignments() {
    let session = session(COUNTDOWN);
    let places: Vec<_> = (0..5).map(|count| wait(|| find(&session, count))).collect();
    assert_eq!(places, [0, 1, 9, 17, 22]);
    let located = wait(|| locate(&session, 9));
    assert_eq!((located.assignments, located.length, located.label.as_str()), (2, 23, "step 9 of 22"));
}

#[test]
fn iterations_of_nested_loops_can_be_gone_to() {
    let session = session("while X <> 300 do Y := 0; while Y <> X do Y := Y + 1 end; X := X + 1 end");
    let go = |at, level, iteration| {
        wait(|| StepOfIteration { position: viewpoint(at).position, level, iteration }.answer(&session))
    };
    let loops =
        |at| detail(&session, at).loops.iter().map(|run| (run.iteration, run.total)).collect::<Vec<_>>();
    let inner = go(go(0, 0, 201) + 10, 1, 151);
    assert_eq!(loops(inner), [(201, 300), (151, 200)]);
    assert!(window(&session, viewpoint(inner), 1).rows[0].values == ["200", "150"]);
    assert_eq!(loops(go(inner, 1, u64::MAX)), [(201, 300), (201, 200)]);
    assert_eq!(go(inner, 0, 0), 0);
}

#[test]
fn run_needs_one_more_fuel_than_there_are_steps() {
    let session = session(r#""x" <- 1;; "y" <- "x""#);
    let returned = |fuel| wait(|| RunWithFuel(fuel).answer(&session));
    assert_eq!(returned(3), "`run 3` returns `None`: a run of 3 steps needs fuel 4 or more.");
    assert_eq!(returned(4), "`run 4` returns `Some`: the run takes 3 steps.");
    assert_eq!(detail(&session, 3).step_n.unwrap().text(), r#"step_n h0 ("x" <- 1;; "y" <- "x") 3 h2 nop"#);
}

#[test]
fn deep_contexts_keep_the_redex_in_sight() {
    let lecture = vec![r#""x" <- "x" [+] 1"#; 50_000].join(";; ");
    let sum = format!("X := {}", vec!["1"; 990].join(" + "));
    let nested = format!("X := {}Y{}", "100 + (".repeat(190), ")".repeat(190));
    for (source, redex, below) in [
        (&lecture, r#""x" <- "x" [+] 1"#, "`step_seq ×49,99"),
        (&sum, "1 + 1", "`CS_AsgnStep, AS_Plus1 ×98"),
        (&nested, "Y", "`CS_AsgnStep, AS_Plus2 ×18"),
    ] {
        let session = session(source);
        let row = &window(&session, viewpoint(0), 3).rows[0];
        assert_eq!(marked(row), redex);
        assert!(row.command.text().find(redex).unwrap() < 80 && row.command.text().ends_with('…'));
        let sentences = detail(&session, 0).sentences.concat();
        assert!(sentences.contains(below), "{sentences}");
    }
    let reply = json_of(&lecture);
    assert_eq!((&reply["steps"], &reply["state"]["x"]), (&json!(99_999), &json!("50000")));
    assert_eq!(reply["trace"][0]["rules"].as_array().unwrap().len(), 50_000);
    assert!(reply["diagnostics"][0]["message"].as_str().unwrap().contains("stops early"));
}

#[test]
fn a_narrow_derivation_leaves_out_what_waits_and_stays_one_tree() {
    let session = session("while X <= 3 do X := X + 1; Y := Y + X end; Z := Y");
    let conclusion = |at, columns| {
        let question =
            StepAt { viewpoint: viewpoint(at), columns, rule_columns: 40, open_eval: false, selected: None };
        match &wait(|| question.answer(&session)).sheet.unwrap().rows[..] {
            [Row::Part(part)] => part.figure.judgments[0].line.text(),
            rows => panic!("{} rows", rows.len()),
        }
    };
    let wide = conclusion(2, 300);
    assert!(wide.ends_with("else skip end; Z := Y) / st0"), "{wide}");
    assert_eq!(
        conclusion(2, 100),
        "(if 0 <= 3 then … else skip end; …) / st0 --> (if true then … else skip end; …) / st0"
    );
    assert_eq!(conclusion(2, 36), "(0 <= 3) / st0 -->b true");
    assert_eq!(conclusion(1, 40), "(X <= 3) / st0 -->b 0 <= 3");
}

#[test]
fn among_many_variables_those_that_change_are_shown() {
    let source: Vec<_> = (0..1_000).map(|n| format!("V{n} := 1")).collect();
    let shown = window(&session(&source.join("; ")), viewpoint(1_555), 4);
    assert!(shown.variables.contains(&"V777".to_owned()));
    assert_eq!(shown.variables.len() + shown.omitted as usize, 1_000);
}

#[test]
fn json_gives_each_step_with_what_it_leaves() {
    let expected = json!([
        { "index": 0, "rules": ["CS_SeqStep", "CS_AsgnStep", "AS_Plus"], "command": "X := 3; skip", "state": { "X": "0" } },
        { "index": 1, "rules": ["CS_SeqStep", "CS_Asgn"], "command": "skip; skip", "state": { "X": "3" } },
        { "index": 2, "rules": ["CS_SeqFinish"], "command": "skip", "state": { "X": "3" } },
    ]);
    assert_eq!(json_of("X := 1 + 2; skip")["trace"], expected);
}

#[test]
fn text_is_a_table_and_the_end() {
    let expected = "\
steps  command           X  next step by
0      X := 1 + 2; skip  0  CS_SeqStep, CS_AsgnStep, AS_Plus
1      X := 3; skip      0  CS_SeqStep, CS_Asgn
2      skip; skip        3  CS_SeqFinish
3      skip              3

Terminates after 3 steps. Only `skip` is left, and it cannot step.
";
    assert_eq!(execute("X := 1 + 2; skip", false).output, expected);
}

#[test]
fn rules_are_named_by_edition_and_ours_are_marked() {
    let labels = |language, notation| {
        StepRules::new(language, notation).all.iter().map(|rule| rule.label()).collect::<Vec<_>>()
    };
    let today = labels(Language::Imp, Notation::Sf);
    assert!(
        ["CS_Asgn", "BS_LtEq2", "BS_Gt1†", "CS_For†"].iter().all(|name| today.contains(&name.to_string()))
    );
    assert!(labels(Language::Imp, Notation::Sf2018).contains(&"CS_AssStep".to_owned()));
    assert_eq!(labels(Language::Cse505, Notation::Cse505).len(), 9);
}
