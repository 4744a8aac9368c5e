//! The machine against `aeval` and `ceval`, and against itself.

use std::rc::Rc;

use proptest::prelude::*;

use super::{input, run, settled};
use crate::Input;
use crate::app::protocol::View;
use crate::app::protocol::summary::Outcome;
use crate::app::session::Session;
use crate::app::stack::listing_text;
use crate::engine::stack::Stack;
use crate::engine::stack_machine::StackMachine;
use crate::engine::{Ending, Machine};
use crate::lang::{Instruction, Num, Subject};
use crate::semantics::Evaluator;
use crate::semantics::ceval::reference::{Ceval, NoResult};
use crate::semantics::s_compile::{Code, s_compile};
use crate::syntax::testing;
use crate::syntax::testing::{Extensions, program, program_of, seeded};

const FUEL: u64 = 60;

fn inputs(source: impl Strategy<Value = String>) -> impl Strategy<Value = Input> {
    (source, testing::state(), testing::choices(), any::<bool>()).prop_map(
        |(source, state, choices, short_circuit)| Input { choices, short_circuit, ..input(&source, &state) },
    )
}

fn commands() -> impl Strategy<Value = Input> {
    inputs(prop_oneof![3 => testing::imp(Extensions::ALL), 1 => testing::cse505()])
}

fn code_of(source: &str, short_circuit: bool) -> String {
    let program = program(source);
    let code = s_compile(&program.tree, program.root().unwrap(), short_circuit);
    code.iter().map(|instruction| instruction.text(&program.tree)).collect::<Vec<_>>().join("; ")
}

#[test]
fn code_is_postfix_with_jumps_for_control() {
    assert_eq!(code_of("X - (2 * Y)", false), "SLoad X; SPush 2; SLoad Y; SMult; SMinus");
    assert_eq!(code_of("true && ~ false", false), "SPush 1; SPush 0; SNot; SAnd");
    assert_eq!(code_of("true && false", true), "SPush 1; SJumpIfZero 4; SPush 0; SJump 5; SPush 0");
    assert_eq!(
        code_of("while true do if false then break else X := 1 end end; break", false),
        "SPush 1; SJumpIfZero 9; SPush 0; SJumpIfZero 6; SJump 9; SJump 8; SPush 1; SStore X; SJump 0; SJump 10"
    );
}

#[test]
fn an_instruction_short_of_numbers_is_skipped() {
    let run = run(input("[SStore X; SNot; SJumpIfZero 5; SPush 4; SPlus; SPush 1]", ""));
    let end = run.timeline.end();
    assert_eq!((end.stack(), end.skipped, end.assignments()), (vec![Num::from(1), Num::from(4)], 4, 0));
}

#[test]
fn a_stuck_division_leaves_its_operands() {
    let run = run(input("7 / 2", ""));
    assert_eq!(
        (run.ending.outcome(), run.timeline.end().stack()),
        (Outcome::Stuck, vec![Num::from(2), Num::from(7)])
    );
}

#[test]
fn a_long_sequence_compiles_however_it_nests() {
    for (command, separator) in [("X := X + 1", ";"), ("\"X\" <- \"X\" [+] 1", ";;")] {
        let run = run(input(&vec![command; 20_000].join(separator), ""));
        assert_eq!(run.timeline.end().state().values(), [Num::from(20_000)]);
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn an_expression_leaves_its_value_on_any_stack(
        input in inputs(prop_oneof![testing::aexp(Extensions::ALL), testing::bexp(Extensions::ALL)]),
        below in testing::choices(),
    ) {
        let input = Input { stack: format!("[{below}]"), ..input };
        let (program, run) = (program_of(&input), run(input.clone()));
        let state = program.start_state();
        match Evaluator::new(&program, &state, input.short_circuit, 0).eval(program.tree.expr(program.root().unwrap()).unwrap()) {
            Ok(n) => prop_assert_eq!(run.timeline.end().stack(), [vec![n], program.stack].concat()),
            Err(fault) => prop_assert_eq!(&run.ending, &Ending::Undefined(fault)),
        }
    }

    #[test]
    fn the_books_expressions_need_only_the_books_instructions(source in testing::aexp(Extensions::NONE)) {
        prop_assert!(Code::of_program(&program(&source), false).instructions.iter().all(Instruction::is_in_the_book));
    }

    #[test]
    fn a_command_ends_as_ceval_does(input in commands()) {
        let program = program_of(&input);
        match Ceval::new(&program, input.short_circuit, FUEL).ceval(program.start_state(), program.command().unwrap()) {
            Ok((state, _)) => {
                let run = run(input);
                let end = run.timeline.end();
                prop_assert_eq!((&run.ending, end.state(), end.stack(), end.skipped), (&Ending::Terminated, &state, vec![], 0));
            }
            Err(NoResult::Stuck(fault)) => prop_assert_eq!(&run(input).ending, &Ending::Undefined(fault)),
            Err(NoResult::OutOfFuel) => {}
        }
    }

    /// Small steps always short-circuit, and have no `break`.
    #[test]
    fn the_three_semantics_pass_through_the_same_states(input in commands()) {
        let input = Input { source: input.source.replace("break", "skip"), short_circuit: true, ..input };
        let program = program_of(&input);
        if Ceval::new(&program, true, FUEL).ceval(program.start_state(), program.command().unwrap()).is_ok() {
            let session = Session::new(input);
            let views = [View::Derivation, View::Steps, View::Stack];
            let ends = views.map(|view| settled(|| session.locate(view, u64::MAX)).assignments);
            prop_assert_eq!(ends, [ends[0]; 3]);
            for made in 1..=ends[0] {
                let state = |view| settled(|| session.locate(view, session.find(view, made)?)).state;
                let [big, small, compiled] = views.map(state);
                prop_assert_eq!((&small, &compiled), (&big, &big), "after {} assignments", made);
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    /// The interpreter counts by the meter, so each checkpoint that it leaves tests the meter.
    #[test]
    fn checkpoints_are_where_the_machine_would_be(input in commands()) {
        // Starting each round afresh keeps the numbers short.
        let source = match input.source.contains("<-") || input.source.contains("nop") {
            true => format!(r#"while 1 {{{{ "W" <- 1;; "X" <- "N" [%] 3;; "Y" <- 2;; "Z" <- 0;; "I" <- 0;; "N" <- "N" [+] 1;; {} }}}}"#, input.source),
            false if !input.source.contains("break") => format!("while N <= 9999 do W := 1; X := N; Y := 2; Z := 0; I := 0; N := N + 1; {} end", input.source),
            false => format!("while N <= 9999 do W := 1; X := N; Y := 2; Z := 0; I := 0; N := N + 1; while true do {}; break end end", input.source),
        };
        let input = Input { source, ..input };
        let program = Rc::new(program_of(&input));
        let mut machine = StackMachine::start(Rc::clone(&program), Rc::new(Code::of_program(&program, input.short_circuit)));
        let mut trial = machine.clone();
        if (0..10_000).any(|_| !trial.advance().is_ok_and(|work| work < 100)) {
            return Ok(());
        }
        for mark in run(Input { fuel: Some(10_000), ..input }).timeline.marks() {
            while machine.clock() < mark.clock() {
                machine.advance().unwrap();
            }
            let seen = |m: &StackMachine| (m.next, m.state().clone(), m.assignments(), m.loops.clone(), m.stack(), m.expression_began());
            prop_assert_eq!(seen(mark), seen(&machine));
        }
    }

    #[test]
    fn a_listing_reads_back(input in commands()) {
        let compiled = program_of(&input);
        let code = Code::of_program(&compiled, input.short_circuit);
        let text = listing_text(&compiled.tree, &code);
        let pasted = program(&text);
        prop_assert!(matches!(pasted.subject, Subject::Code(_)));
        prop_assert_eq!(listing_text(&pasted.tree, &Code::of_program(&pasted, false)), text);
    }

    #[test]
    fn the_stack_is_a_stack_and_its_copies_stay_put(changes in proptest::collection::vec(-150..150i64, 1..12)) {
        let (mut stack, mut plain, mut copies) = (Stack::default(), Vec::new(), Vec::new());
        for change in changes {
            for n in (0..change).map(Num::from) {
                stack.push(n.clone());
                plain.push(n);
            }
            for _ in change..0 {
                prop_assert_eq!(stack.pop(), plain.pop());
            }
            copies.push((stack.clone(), plain.clone()));
        }
        for (stack, plain) in copies {
            prop_assert!(stack.depth() == plain.len() && stack.iter().eq(plain.iter().rev()));
        }
    }
}
