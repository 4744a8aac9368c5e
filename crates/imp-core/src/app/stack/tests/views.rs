//! What the page and the command line are told.

use super::{input, run, settled};
use crate::app::protocol::stack::*;
use crate::app::protocol::summary::{Outcome, Summary};
use crate::app::protocol::{Position, View};
use crate::app::report::{Command, Request, Status};
use crate::app::session::Session;
use crate::{Input, Span};

const FACTORIAL: &str = "Y := 1; while X <> 0 do Y := Y * X; X := X - 1 end";

fn at(at: u64) -> Position {
    Position { view: View::Stack, at }
}

fn configuration(session: &Session, position: Position) -> Configuration {
    settled(|| StackAt(position).answer(session))
}

#[test]
fn the_command_line_prints_code_trace_and_ending() {
    let request = Request {
        command: Command::Stack,
        input: input("[SPush 4; SPlus; SStore X]", ""),
        ..Request::default()
    };
    let expected = "\
[SPush 4; SPlus; SStore X]

step  instruction      stack  stored  remaining code
0                      []             [SPush 4; SPlus; SStore X]
1     SPush 4          [4]            [SPlus; SStore X]
2     SPlus (skipped)  [4]            [SStore X]
3     SStore X         []     X = 4   []

Terminates after 3 instructions. The stack is empty. Stack underflow: `SPlus` found too few numbers, and was skipped.
";
    assert_eq!(request.execute(&mut |_| {}).output, expected);
}

#[test]
fn a_json_window_counts_instructions_from_zero() {
    let request = Request {
        command: Command::Stack,
        input: input("5 - 3", ""),
        json: true,
        from: 1,
        count: Some(9),
        ..Request::default()
    };
    let reply: serde_json::Value = serde_json::from_str(&request.execute(&mut |_| {}).output).unwrap();
    let expected = serde_json::json!([
        { "index": 1, "place": 1, "instruction": "SPush 3", "stack": ["3", "5"], "skipped": false },
        { "index": 2, "place": 2, "instruction": "SMinus", "stack": ["2"], "skipped": false },
    ]);
    assert_eq!(reply["trace"], expected);
}

#[test]
fn a_json_trace_of_very_deep_stacks_ends_early_and_says_so() {
    let input = input("[SPush 1; SJump 0]", "");
    let request = Request { command: Command::Stack, input, json: true, from: 199_000, ..Request::default() };
    let report = request.execute(&mut |_| {});
    let given = report.output.matches("\"index\"").count();
    assert!((1..60).contains(&given));
    assert_eq!(report.diagnostics[0].hints, [format!("Go on with `--from {}`.", 199_000 + given)]);
}

#[test]
fn an_equation_about_the_machine_sets_the_status() {
    for (command, source, status) in [
        (Command::Stack, "s_execute empty_st [3; 4] [SPlus] = [7]", Status::Done),
        (Command::Stack, "s_execute empty_st [3; 4] [SPlus] = [8]", Status::Negative),
        (Command::Stack, "s_compile <{ X + 1 }> = [SLoad X]", Status::Negative),
        (Command::Run, "s_compile <{ X + 1 }> = [SLoad X]", Status::Negative),
        // Neither asks for the value, so it does not matter that there is none.
        (Command::Run, "s_compile <{ 1 / 0 }> = [SPush 1; SPush 0; SDiv]", Status::Done),
        (Command::Run, "optimize_0plus <{ 0 + 1 / 0 }> = <{ 1 / 0 }>", Status::Done),
    ] {
        let report = Request { command, input: input(source, ""), ..Request::default() }.execute(&mut |_| {});
        assert_eq!(report.status, status, "{source}");
        assert_eq!(report.output.ends_with("The claim holds.\n"), status == Status::Done, "{source}");
    }
}

#[test]
fn each_instruction_says_what_it_did() {
    let session = Session::new(input(FACTORIAL, "X = 1"));
    let said = [0, 2, 3, 6, 9, 15, 99].map(|k| configuration(&session, at(k)).happened);
    let expected = [
        "No instruction has run yet.",
        "`SStore Y` popped 1 into `Y`.",
        "`SLoad X` pushed 1, the value of `X`.",
        "`SJumpIfZero 15` popped 1, so it did not jump.",
        "`SMult` popped 1, then 1, and pushed `1 * 1`, which is 1.",
        "`SJump 2` jumped to 2.",
        "`SJumpIfZero 15` popped 0, so it jumped to the end.",
    ];
    assert_eq!(said, expected);
}

#[test]
fn another_views_position_is_just_after_the_same_assignment() {
    let session = Session::new(input(FACTORIAL, "X = 5"));
    // Rule 4 is the first `Y := Y * X`.
    let configuration = configuration(&session, Position { view: View::Derivation, at: 4 });
    assert_eq!(configuration.happened, "`SStore Y` popped 5 into `Y`.");
}

#[test]
fn any_iteration_of_a_nested_loop_can_be_reached() {
    let source = "while I <> 300 do J := 0; while true do J := J + 1; if J > I then break else skip end end; I := I + 1 end";
    let session = Session::new(input(source, ""));
    let go = |from, level, iteration| {
        settled(|| StackIteration { position: at(from), level, iteration }.answer(&session))
    };
    let there = go(go(0, 0, 200) + 8, 1, 150);
    let seen = configuration(&session, at(there));
    let loops: Vec<_> =
        seen.loops.iter().map(|place| (place.header.text(), place.iteration, place.iterations)).collect();
    assert_eq!(loops, [("while I <> 300".into(), 200, 300), ("while true".into(), 150, 200)]);
    assert_eq!(seen.values.iter().map(|value| &value.number).collect::<Vec<_>>(), ["199", "149"]);
    assert_eq!(configuration(&session, at(go(there, 1, 1))).values[1].number, "0");
    assert_eq!(go(there, 0, u64::MAX), seen.total);
}

#[test]
fn an_instruction_is_visited_at_its_next_run() {
    let session = Session::new(input(FACTORIAL, "X = 2"));
    let visit = |after, place| settled(|| StackVisit { after: at(after), place }.answer(&session));
    assert_eq!([visit(0, 8), visit(9, 8), visit(22, 8), visit(0, 99)], [Some(9), Some(22), Some(9), None]);
}

#[test]
fn an_expression_runs_alone_in_the_state_at_the_position() {
    let session = Session::new(input(FACTORIAL, "X = 5"));
    let alone = |k, selection| {
        let run = settled(|| StackExpression { position: at(k), selection }.answer(&session)).unwrap();
        (run.expression.text(), run.rows.last().unwrap().stack.clone())
    };
    assert_eq!(alone(23, None), ("Y * X".into(), "[20]".into()));
    let start = FACTORIAL.find("X := X").unwrap();
    assert_eq!(alone(23, Some(Span::new(start, start + 10))), ("X - 1".into(), "[3]".into()));
    // Just after a store, only its own operand is in the state before it.
    let operand = FACTORIAL.find("Y * X").unwrap();
    assert_eq!(alone(23, Some(Span::new(operand, operand + 1))), ("Y * X".into(), "[20]".into()));
    let guard = FACTORIAL.find("X <> 0").unwrap();
    assert_eq!(alone(66, Some(Span::new(guard, guard + 6))), ("X <> 0".into(), "[0]".into()));
}

#[test]
fn the_expression_at_work_keeps_its_choices_and_its_place() {
    let source = "X := ANY; while X <> 0 do X := ANY - ANY end";
    let session = Session::new(Input { choices: "1, 7, 4, 9".into(), ..input(source, "") });
    let alone = |k| {
        let run = settled(|| StackExpression { position: at(k), selection: None }.answer(&session)).unwrap();
        format!(
            "{} leaves {}, row {}",
            run.expression.text(),
            run.rows.last().unwrap().stack,
            run.current.unwrap()
        )
    };
    let expected = [
        "ANY leaves [1], row 0",
        "ANY leaves [1], row 1",
        "ANY - ANY leaves [3], row 1",
        "ANY - ANY leaves [3], row 2",
        "ANY - ANY leaves [3], row 3",
        "X <> 0 leaves [1], row 0",
        "ANY - ANY leaves [9], row 1",
    ];
    assert_eq!([0, 2, 7, 8, 10, 11, 16].map(alone), expected);
}

#[test]
fn jumps_that_overlap_take_different_lanes() {
    let session = Session::new(input("while true do if X = 0 then X := 1 else break end end", ""));
    let listing = settled(|| StackListing { from: 0, count: 50 }.answer(&session));
    let jumps: Vec<_> = listing.jumps.iter().map(|jump| (jump.from, jump.to, jump.lane)).collect();
    assert_eq!(jumps, [(8, 10, 0), (9, 11, 1), (5, 9, 2), (1, 11, 3), (10, 0, 4)]);
}

#[test]
fn pushing_for_ever_ends_at_a_named_limit() {
    let long = format!("[SPush {}; SPush 1; SPlus; SJump 0]", "9".repeat(5_000));
    for (source, depth) in [("[SPush 1; SJump 0]", 100_000..100_001), (&long, 5_000..10_000)] {
        let session = Session::new(input(source, ""));
        let summary = settled(|| Summary { no_while: false }.answer(&session));
        assert_eq!(summary.outcome, Outcome::TooLarge);
        assert!(summary.verdict.starts_with("The stack overflows after"));
        assert!(summary.notes[0].ends_with("the limit of the stack, which is 100,000 numbers or 16 MB."));
        assert!(depth.contains(&(configuration(&session, at(u64::MAX)).stack.below + 8)));
    }
}

#[test]
fn fuel_counts_instructions() {
    let outcome = |fuel| run(Input { fuel: Some(fuel), ..input(FACTORIAL, "X = 1") }).ending.outcome();
    assert_eq!([outcome(18), outcome(19)], [Outcome::OutOfFuel, Outcome::Terminated]);
}

#[test]
fn the_reference_marks_all_but_the_books_five() {
    let all = StackInstructions.answer(&Session::default()).unwrap();
    let own: Vec<_> =
        all.iter().filter(|meaning| !meaning.is_addition).map(|meaning| &meaning.form).collect();
    assert_eq!(own, ["SPush n", "SLoad x", "SPlus", "SMinus", "SMult"]);
}

#[test]
fn the_result_of_typed_code_tells_of_its_state_and_of_underflow() {
    let source = "[SPush 4; SMinus; SStore X; SNot]";
    let summary = settled(|| Summary { no_while: false }.answer(&Session::new(input(source, ""))));
    let underflow = "Stack underflow: `SMinus` found too few numbers, and was skipped. In all, 2 instructions were skipped.";
    assert_eq!(summary.notes, ["The state is `(X !-> 4)`.", underflow]);
    assert_eq!(&source[summary.blame.unwrap().range()], "SMinus");
}

#[test]
fn each_end_is_explained() {
    for (source, verdict, reason) in [
        ("1 + 2", "Terminates after 3 instructions", "The stack is `[3]`."),
        ("X := 7 / 2", "Stuck after 2 instructions", "`SDiv` has no result, since 2 does not divide 7."),
        ("while Y = 0 do X := X + 1 end", "Diverges", "The guard `Y = 0` is true"),
        ("[SJump 0]", "Out of fuel after 50 instructions", "Nothing is known yet"),
    ] {
        let end = configuration(&Session::new(Input { fuel: Some(50), ..input(source, "") }), at(0)).end;
        assert!(end.verdict.starts_with(verdict) && end.reason.starts_with(reason), "{end:?}");
    }
}

#[test]
fn a_part_of_the_source_has_its_places() {
    let session = Session::new(input(FACTORIAL, ""));
    let places = |text: &str| {
        let start = FACTORIAL.find(text).unwrap();
        StackPlaces(Span::new(start, start + text.len())).answer(&session).unwrap()
    };
    assert_eq!([places("Y * X"), places("0"), places("do")], [Some((6, 8)), Some((3, 3)), None]);
}
