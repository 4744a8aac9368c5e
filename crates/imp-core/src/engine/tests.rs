//! The fast run against the plain evaluator, and the proofs of divergence against a plain search.

use std::collections::HashSet;

use proptest::prelude::*;

use super::cursor::rule_applications;
use super::interpreter::{Interpreter, Report};
use super::*;
use crate::Input;
use crate::app::session::Session;
use crate::app::session::tests::{any_command, session, settled};
use crate::lang::{Command, Num};
use crate::semantics::ceval::reference::{Ceval, NoResult};
use crate::syntax::testing::seeded;

fn run(session: &Session) -> std::rc::Rc<Run<Cursor>> {
    settled(|| session.run())
}

fn with_fuel(source: &str, fuel: u64) -> Session {
    Session::new(Input { source: source.into(), fuel: Some(fuel), ..Input::default() })
}

/// Every pause of the interpreter is a place of the cursor's walk, and they end together.
fn assert_interpreter_agrees(session: &Session) {
    let setting = session.setting(session.input().short_circuit).unwrap();
    let (mut interpreter, mut cursor) =
        (Interpreter::new(&setting, &rule_applications, false), Cursor::start(setting));
    while interpreter.run(1) == Report::Paused {
        let pause = interpreter.pause();
        if pause.clock > 300 || pause.state.values().iter().any(|n| n.bits() > 4_000) {
            return;
        }
        while cursor.index < pause.clock {
            assert!(!cursor.is_finished());
            cursor.advance().unwrap();
        }
        assert_eq!(
            (cursor.command, &cursor.state, cursor.assignments, cursor.chosen, &cursor.loops),
            (Some(pause.looped), &pause.state, pause.assignments, pause.chosen, &pause.loops),
        );
    }
    while !cursor.is_finished() && cursor.advance().is_ok() {
        assert!(cursor.own_loop().is_none_or(|run| run.iterations == 0), "the interpreter gave up too soon");
    }
}

fn wasmi_engine(wasm: &[u8]) -> Option<Compiled> {
    let engine = wasmi::Engine::default();
    let mut store = wasmi::Store::new(&engine, ());
    let memory = wasmi::Memory::new(&mut store, wasmi::MemoryType::new(1, None)).unwrap();
    let instance =
        wasmi::Instance::new(&mut store, &wasmi::Module::new(&engine, wasm).unwrap(), &[memory.into()]);
    let run = instance.unwrap().get_typed_func::<(), ()>(&store, "run").unwrap();
    let store = std::cell::RefCell::new(store);
    Some(Box::new(move |frame| {
        let store = &mut *store.borrow_mut();
        let bytes: Vec<u8> = frame.iter().flat_map(|word| word.to_le_bytes()).collect();
        memory.write(&mut *store, 0, &bytes).unwrap();
        run.call(&mut *store, ()).unwrap();
        for (word, bytes) in frame.iter_mut().zip(memory.data(&*store).as_chunks().0) {
            *word = i64::from_le_bytes(*bytes);
        }
    }))
}

/// Compiled code pauses just where the interpreter alone does. Gives the work that it did.
fn assert_jit_agrees(input: Input) -> u64 {
    let mut session = Session::default();
    session.load(input, wasmi_engine);
    let setting = session.setting(session.input().short_circuit).unwrap();
    let [mut fast, mut slow] = [(); 2].map(|()| Interpreter::new(&setting, &rule_applications, false));
    let mut compiled = 0;
    for work in (1..60).step_by(3) {
        let left = fast.run_compiled(work);
        compiled += work - left;
        let report = slow.interpret(work);
        assert_eq!(fast.interpret(left), report);
        if report != Report::Paused {
            break;
        }
        assert_eq!(fast.pause(), slow.pause());
        if slow.pause().state.values().iter().any(|n| n.bits() > 100) {
            break;
        }
    }
    compiled
}

#[test]
fn compiled_code_does_nearly_all_of_a_run_on_small_numbers() {
    let source = "while true do J := 0; while J <= I && ~ J = 3 do \
        if J > 1 then S := S + I * J - 7 else skip end; J := J + 1 end; I := I + 1 end";
    assert!(assert_jit_agrees(Input { source: source.into(), ..Input::default() }) > 300);
}

#[test]
fn compiled_code_stops_at_the_watched_state_and_at_no_other() {
    let source = "while true do X := X + 1; Y := 0; while Y <= 1 do Y := Y + 1 end; \
        if X = 50 then X := 0 else skip end end";
    let mut session = Session::default();
    session.load(Input { source: source.into(), ..Input::default() }, wasmi_engine);
    let mut interpreter = Interpreter::new(&session.setting(false).unwrap(), &rule_applications, false);
    assert_eq!(interpreter.interpret(100), Report::Paused);
    let watched = interpreter.pause();
    interpreter.watch(watched.looped, watched.state.clone(), 0);
    let left = interpreter.run_compiled(100_000);
    assert!(left > 90_000);
    assert_eq!(interpreter.interpret(1), Report::Seen);
    assert_eq!(interpreter.pause().assignments - watched.assignments, 50 * 4 + 1);
}

#[test]
fn compiled_code_agrees_on_every_operator_at_the_edges_of_machine_integers() {
    let edges = [0, 1, 7, (1 << 31) - 1, 1 << 31, 1 << 32, 1 << 62, i64::MAX, -1, -7, -i64::MAX];
    let mut sources = Vec::new();
    for op in ["+", "-", "*", "/", "%", "<", "<=", "&&", "||"] {
        let e = format!(r#""a" [{op}] "b""#);
        sources
            .push((format!(r#"while 1 {{{{ if {e} {{{{ "n" <- "n" [+] 1 }}}};; "x" <- {e} }}}}"#), i64::MIN));
    }
    for op in ["+", "-", "*", "/"] {
        sources.push((format!("while true do x := a {op} b end"), 0));
    }
    for op in ["=", "<>", "<=", ">"] {
        let count = |test: String, x| format!("if {test} then {x} := {x} + 1 else skip end");
        let (branching, computing) =
            (count(format!("a {op} b"), "n"), count(format!("true && a {op} b"), "x"));
        sources.push((format!("while true do {branching}; {computing} end"), 0));
    }
    for (source, least) in sources {
        for (a, b) in edges.iter().flat_map(|&a| edges.map(|b| (a, b))).filter(|&(a, b)| a.min(b) >= least) {
            let state = format!("a = {a}, b = {b}");
            assert_jit_agrees(Input { source: source.clone(), state, ..Input::default() });
        }
    }
}

/// Whether, within the fuel, a run of a loop comes back to a state with no choice left.
fn repeats_within(session: &Session, fuel: u64) -> bool {
    let mut cursor = Cursor::start(session.setting(session.input().short_circuit).unwrap());
    let mut seen = HashSet::new();
    while cursor.index < fuel && !cursor.is_finished() && cursor.last_move.fault.is_none() {
        if let Some(run) = cursor.own_loop().filter(|_| cursor.chosen == cursor.setting.program.choices.len())
            && !seen.insert((run.entered, cursor.state.values().to_vec()))
        {
            return true;
        }
        if cursor.advance().is_err() {
            break;
        }
    }
    false
}

fn edge() -> impl Strategy<Value = String> {
    let powers = prop::sample::select(vec![0u32, 1, 30, 31, 32, 33, 62, 63, 64, 65, 126]);
    (powers, -2i128..=2).prop_map(|(power, offset)| ((1i128 << power) + offset).max(0).to_string())
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_run_ends_as_the_plain_evaluator_does(input in any_command(150)) {
        let session = Session::new(input);
        let (run, program) = (run(&session), session.program().unwrap());
        let mut plain = Ceval::new(program, session.input().short_circuit, 150);
        match (plain.ceval(program.start_state(), program.command().unwrap()), &run.ending) {
            (Ok((state, signal)), ending) => {
                let (start, end) = (run.timeline.start(), run.timeline.end());
                prop_assert_eq!((ending, &end.state, run.rules()), (&Ending::Terminated, &state, plain.rules));
                prop_assert_eq!(start.is_abrupt(end), signal.is_abrupt());
            }
            (Err(NoResult::Stuck(fault)), Ending::Diverges(_)) => prop_assert_eq!(fault.why, Undefined::TooLarge),
            (Err(NoResult::Stuck(fault)), ending) => {
                prop_assert_eq!((ending, run.rules()), (&Ending::Undefined(fault), plain.rules));
            }
            (Err(NoResult::OutOfFuel), ending) => prop_assert!(matches!(ending, Ending::OutOfFuel | Ending::Diverges(_))),
        }
    }

    #[test]
    fn the_interpreter_pauses_where_the_cursor_passes(input in any_command(300)) {
        assert_interpreter_agrees(&Session::new(input));
    }

    #[test]
    fn the_interpreter_comes_back_to_the_last_pause_before_a_goal(input in any_command(300), goal in 0..200u64, from in 0..40usize) {
        let session = Session::new(input);
        let setting = session.setting(session.input().short_circuit).unwrap();
        if !setting.flow.has_loop {
            return Ok(());
        }
        let mut interpreter = Interpreter::new(&setting, &rule_applications, false);
        let mut pauses = vec![interpreter.pause()];
        while interpreter.run(1) == Report::Paused && interpreter.clock < goal {
            pauses.push(interpreter.pause());
            if interpreter.pause().state.values().iter().any(|n| n.bits() > 4_000) {
                return Ok(());
            }
        }
        let from = &pauses[from % pauses.len()];
        let nearest = interpreter.approach(from, (1, 64), &|pause| pause.clock < goal);
        prop_assert_eq!(nearest.as_ref().or(Some(from)), pauses.last());
    }

    #[test]
    fn compiled_code_pauses_where_the_interpreter_does(input in any_command(300)) {
        assert_jit_agrees(input);
    }

    #[test]
    fn divergence_is_found_and_never_wrongly_claimed(input in any_command(120)) {
        let session = Session::new(input);
        let run = run(&session);
        let Ending::Diverges(proof) = &run.ending else {
            prop_assert!(!repeats_within(&session, 120));
            return Ok(());
        };
        let (first, program) = (run.timeline.at(proof.first), session.program().unwrap());
        prop_assert_eq!(first.command, Some(proof.looped));
        if proof.reason == Reason::Repeats {
            let again = run.timeline.at(proof.again);
            prop_assert!(proof.first < proof.again && first.has_same_future(&again) && first.encloses(&again));
        }
        let guard = program.tree[proof.looped].expression().expect("only a loop diverges");
        if program.tree[proof.looped].command() != Command::Repeat {
            prop_assert_eq!(first.evaluator().beval(guard), Ok(true));
        }
        let later = Ceval::new(program, session.input().short_circuit, 240).ceval(program.start_state(), program.command().unwrap());
        let goes_on = matches!(later, Err(NoResult::OutOfFuel | NoResult::Stuck(Fault { why: Undefined::TooLarge, .. })));
        prop_assert!(goes_on);
    }

    #[test]
    fn the_interpreter_is_exact_at_the_edges_of_machine_integers(a in edge(), b in edge(), signs in 0..4) {
        let tests = ["=", "<>", "<=", ">"].map(|op| format!("if A {op} B then T := T * 2 + 1 else T := T * 2 end"));
        let both = "if A <= B && ~ A = B then U := 1 else U := 2 end";
        assert_interpreter_agrees(&session(&format!(
            "A := {a}; B := {b}; while I <= 2 do P := A + B; M := A - B; Q := A * B; C := Q; {}; {both}; A := A + 1; I := I + 1 end",
            tests.join("; ")
        )));
        let (a, b) = (if signs & 1 == 0 { a } else { format!("(-{a})") }, if signs & 2 == 0 { b } else { format!("(-{b})") });
        let results = ["+", "-", "*", "/", "%", "<", "<=", "&&", "||"].iter().enumerate().map(|(n, op)| {
            format!("r{n} <- a [{op}] b;; if (a [{op}] b) {{{{ t{n} <- t{n} [+] 1 }}}}")
        });
        assert_interpreter_agrees(&session(&format!(
            "a <- {a};; b <- {b};; while (i [<] 3) {{{{ {};; a <- a [-] 1;; i <- i [+] 1 }}}}",
            results.collect::<Vec<_>>().join(";; ")
        )));
    }
}

#[test]
fn operators_are_exact_past_64_bits() {
    use crate::lang::Op::*;
    let min = "-9223372036854775808";
    for (left, op, right, expected) in [
        ("9223372036854775807", Plus, "1", "9223372036854775808"),
        ("9223372036854775808", Minus, "1", "9223372036854775807"),
        ("2", Minus, "9223372036854775808", "0"),
        ("4294967296", Mult, "4294967296", "18446744073709551616"),
        ("18446744073709551616", Div, "4294967296", "4294967296"),
        (min, Quot, "-1", "9223372036854775808"),
        (min, Sub, "1", "-9223372036854775809"),
        ("7", Quot, "-2", "-4"),
        ("7", Mod, "-2", "-1"),
        ("-7", Mod, "2", "1"),
        ("-7", Mod, "0", "-7"),
        ("-18446744073709551617", Quot, "4294967296", "-4294967297"),
    ] {
        let number = |text| Num::parse(text).unwrap();
        assert_eq!(number(left).apply(op, &number(right)), Ok(number(expected)), "{left} {op:?} {right}");
    }
}

#[test]
fn a_number_may_have_exactly_the_limit_of_bits() {
    let power = "X := 2; while I <= 20 do X := X * X; I := I + 1 end; Y := (X - 1) * (X + 1)";
    assert_eq!(run(&session(power)).ending, Ending::Terminated);
    assert_eq!(run(&session(&format!("{power}; Y := Y + 1"))).ending.outcome(), Outcome::TooLarge);
}

#[test]
fn any_place_of_a_long_run_is_reached_from_bounded_checkpoints() {
    let run = run(&session("X := 3000000; while X <> 0 do Y := Y + 2; X := X - 1 end"));
    assert_eq!(run.rules(), 12_000_003);
    assert!(run.timeline.marks().len() <= super::timeline::MOST_MARKS);
    for iteration in [2_999_999, 0, 1_234_567, 1_234_566] {
        let test = run.timeline.at(2 + 4 * iteration);
        assert_eq!(test.state.values(), [3_000_000 - iteration as i64, 2 * iteration as i64].map(Num::from));
        assert_eq!((test.depth(), test.assignments), (1 + iteration, 1 + 2 * iteration));
    }
}

#[test]
fn a_seek_with_the_interpreters_help_ends_where_a_plain_walk_does() {
    let source = "while I <= 299 do J := 0; while true do J := J + 1 + ANY; \
        if I <= J then break else S := S * 3 + J; if 99999999999999999999 <= S then S := 1 else skip end end end; I := I + 1 end";
    for fuel in [100_000, 100_000_000] {
        let mut session = Session::default();
        let input =
            Input { source: source.into(), choices: "3, 0, 9".into(), fuel: Some(fuel), ..Input::default() };
        session.load(input, wasmi_engine);
        let timeline = &run(&session).timeline;
        let (mut cursor, mut places) = (timeline.start().clone(), Vec::new());
        while cursor.index < timeline.end().index {
            cursor.advance().unwrap();
            places.extend(
                (cursor.index % 1_009 == 0 || cursor.index + 9 > timeline.end().index)
                    .then(|| cursor.clone()),
            );
        }
        assert!(places.len() > 99);
        let facts = |c: &Cursor| {
            (c.command, c.state.clone(), c.assignments, c.chosen, c.loops.clone(), c.last_move.abrupt)
        };
        for place in places.iter().rev() {
            assert_eq!(facts(&timeline.at(place.index)), facts(place));
        }
    }
}

#[test]
fn the_first_repeat_is_found_after_a_long_way_in() {
    let source = "while 1 <= X + 1 do if X = 50000 then X := 20000 else X := X + 1 end end";
    let expected = (Reason::Repeats, 3 * 20_000, 3 * 50_001);
    for fuel in [3 * 50_001 + 1, 100_000_000] {
        let Ending::Diverges(proof) = run(&with_fuel(source, fuel)).ending.clone() else {
            panic!("with fuel {fuel}")
        };
        assert_eq!((proof.reason, proof.first, proof.again), expected);
    }
    let sooner = run(&with_fuel(source, 3 * 50_001 - 6));
    assert!(matches!(sooner.ending, Ending::Diverges(Divergence { reason: Reason::Keeps(_), .. })));
}

#[test]
fn each_reason_for_divergence_has_its_limits() {
    let reason = |source| match &run(&with_fuel(source, 2_000)).ending {
        Ending::Diverges(proof) => Some(proof.reason.clone()),
        _ => None,
    };
    let keeps = |condition: &str| Some(Reason::Keeps(condition.into()));
    assert_eq!(reason("while true do skip end"), Some(Reason::Repeats));
    assert_eq!(reason("while Y = 0 do X := X + 1 end"), Some(Reason::Frozen));
    assert_eq!(reason("while true do X := X + 1; while true do break end end"), Some(Reason::Frozen));
    assert_eq!(reason("while true do X := X + 2 / 2 end"), keeps("True"));
    assert_eq!(reason("while true do X := X + 1; if X = 5000 then Y := 1 / 0 else skip end end"), None);
    assert_eq!(reason("X := 1; while X <> 0 do X := X + 1 end"), keeps("X <> 0"));
    assert_eq!(reason("while X <> 5000 do X := X + 1 end"), None);
    assert_eq!(reason("while X <> 5001 do X := X + 2 end"), keeps("X mod 2 = 0"));
    assert_eq!(reason("while ANY = 0 do X := X + 1 end"), None);
    assert_eq!(reason("while true do X := X + 1; if X = 0 then break else skip end end"), keeps("True"));
    assert_eq!(reason("while Y = 0 do X := X + 1; Y := 0 end"), keeps("Y = 0"));
}

#[test]
fn a_stopped_run_ends_where_it_has_got_to() {
    let session = session("X := 1; while X <> 0 do X := X + 1 end");
    assert!(session.run().is_err());
    session.stop();
    let run = session.run().unwrap();
    assert_eq!(run.ending, Ending::OutOfFuel);
    assert!((1..session.fuel()).contains(&run.rules()));
}
