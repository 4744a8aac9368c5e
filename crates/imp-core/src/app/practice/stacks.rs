//! Predicting the stack after each instruction.

use super::Refusal::Wrong;
use super::{Exercise, Posed, Refusal, choices_left, reading, unfit};
use crate::app::protocol::Wait;
use crate::app::protocol::practice::{Blank, Practised, Shown, Wanted, Work};
use crate::app::protocol::stack::DrawnStack;
use crate::app::session::Session;
use crate::app::stack;
use crate::app::stack::{Speller, meaning};
use crate::engine::Machine;
use crate::engine::stack_machine::{StackMachine, arity};
use crate::lang::{Instruction, Num};
use crate::syntax::print::{Printer, counted};

const MOST_INSTRUCTIONS: u64 = 200;
/// Numbers of a start stack that can still be typed.
const DEEPEST: usize = 24;
/// Rows of the trace before the open one, and instructions after it.
const BEFORE: usize = 40;
const AHEAD: usize = 3;
const VARIABLES: usize = 24;

struct Predicting<'a> {
    session: &'a Session,
    speller: Speller<'a>,
    /// The machine before each instruction, and at the end.
    machines: Vec<StackMachine>,
    at: usize,
}

pub(super) fn pose(session: &Session) -> Result<Posed<'_>, Wait> {
    let run = stack::run(session)?;
    let length = run.timeline.end().clock();
    if let Some(unfit) = unfit(session, &run.ending, length, MOST_INSTRUCTIONS, "instruction") {
        return Ok(Err(unfit));
    }
    if session.program()?.stack.len() > DEEPEST {
        let reason = format!("The start stack has more than {DEEPEST} numbers, which is too many to type.");
        return Ok(Err(Practised::Unfit(reason, "Start from a shorter one.".into())));
    }
    let machines = (0..=length).map(|clock| run.timeline.at(clock)).collect();
    let mut exercise = Predicting { session, speller: Speller::new(session)?, machines, at: 0 };
    exercise.pass_jumps();
    Ok(Ok(Box::new(exercise)))
}

impl Predicting<'_> {
    fn machine(&self) -> &StackMachine {
        &self.machines[self.at]
    }

    fn instruction(&self) -> &Instruction {
        &self.machine().code.instructions[self.machine().next as usize]
    }

    fn name(&self) -> String {
        self.speller.quoted(self.instruction())
    }

    /// A plain jump leaves nothing to predict.
    fn pass_jumps(&mut self) {
        while matches!(self.machine().instruction(), Some(Instruction::Jump(_))) {
            self.at += 1;
        }
    }

    fn advance(&mut self) -> String {
        let happened = self.speller.happened(self.machine(), &self.machines[self.at + 1]);
        self.at += 1;
        self.pass_jumps();
        happened
    }

    fn written(&self, stack: &[Num]) -> String {
        Printer::for_view(self.speller.tree(), self.session.notation()).stack(stack)
    }

    /// What is wrong with `given`, where the instruction leaves `expected`.
    fn diagnose(&self, given: &[Num], expected: &[Num]) -> String {
        let (name, before) = (self.name(), self.machine().stack());
        let (pops, pushes) = arity(self.instruction());
        let numbers = |count: usize| counted(count as u64, "number");
        if before.len() < pops {
            let has = numbers(before.len());
            return format!("{name} needs {}, and the stack has {has}. The machine skips it.", numbers(pops));
        }
        let at_the_bottom = pushes == 1 && given == [&expected[1..], &expected[..1]].concat();
        if at_the_bottom || given.iter().eq(expected.iter().rev()) {
            return "Stacks are written top first, so the newest number stands on the left.".into();
        }
        if given.len() != expected.len() {
            let pops = if pops == 0 { "nothing".into() } else { numbers(pops) };
            let pushes = if pushes == 0 { "nothing" } else { "one number" };
            let (due, has) = (numbers(expected.len()), given.len());
            return format!("{name} pops {pops} and pushes {pushes}, which leaves {due}. Yours has {has}.");
        }
        if given[pushes..] != expected[pushes..] {
            return format!("The numbers that {name} does not pop stay as they are, in their order.");
        }
        match self.instruction() {
            Instruction::Binary(op) if before[0].apply(*op, &before[1]).as_ref() == Ok(&given[0]) => {
                format!("The operands are the other way round: {name} pops its right operand first.")
            }
            Instruction::Load(_) => format!("{name} pushes the value that the variable has now."),
            _ => format!("The top number is not the one that {name} pushes."),
        }
    }
}

impl Exercise for Predicting<'_> {
    fn is_finished(&self) -> bool {
        self.at + 1 == self.machines.len()
    }

    fn answer(&mut self, text: &str) -> Result<String, Refusal> {
        let given = reading::stack(text, self.speller.tree().language)?;
        let expected = self.machines[self.at + 1].stack();
        if given == expected { Ok(self.advance()) } else { Err(Wrong(self.diagnose(&given, &expected))) }
    }

    fn fill(&mut self) -> String {
        self.advance()
    }

    fn hints(&self) -> [String; 3] {
        let (general, after) = (meaning(self.instruction()), &self.machines[self.at + 1]);
        [
            format!("`{}`: {}", general.form, general.meaning),
            self.speller.happened(self.machine(), after),
            format!("The stack becomes `{}`.", self.written(&after.stack())),
        ]
    }

    fn work(&self, _: f32) -> Result<Work, Wait> {
        let (machine, speller) = (self.machine(), &self.speller);
        let row = |at: usize| {
            let before = at.checked_sub(1).and_then(|before| self.machines[before].instruction());
            let name = before.map(|instruction| speller.instruction(instruction)).unwrap_or_default();
            (name, Some(speller.stack(&self.machines[at].numbers)))
        };
        let mut trace: Vec<_> = (self.at.saturating_sub(BEFORE)..=self.at).map(row).collect();
        // Only as far as the next jump, since where that leads would tell what it pops.
        for instruction in machine.code.instructions.iter().skip(machine.next as usize).take(1 + AHEAD) {
            trace.push((speller.instruction(instruction), None));
            if matches!(instruction, Instruction::Jump(_) | Instruction::JumpIfZero(_)) {
                break;
            }
        }
        let mut variables = speller.tree().variables();
        if let Some(Instruction::Load(x)) = machine.instruction()
            && variables.len() > VARIABLES
        {
            variables = vec![*x];
        }
        let values = variables.into_iter().take(VARIABLES).map(|x| speller.value(machine, x, false));
        let drawn = stack::drawn(self.session, machine, false)?;
        let stack = DrawnStack { to_pop: 0, ..drawn };
        let shown = Shown::Stacks { trace, stack, values: values.collect() };

        let (now, span) = (self.written(&machine.stack()), machine.code.spans.get(machine.next as usize));
        if self.is_finished() {
            let count = counted(machine.clock(), "instruction");
            let prompt = format!("The machine has stopped after {count}, with the stack `{now}`.");
            return Ok(Work { shown, prompt, given: String::new(), wanted: Wanted::Nothing, span: None });
        }
        let mut given = format!("Before it, the stack is `{now}`.");
        let general = meaning(self.instruction());
        if general.is_addition {
            given += &format!(" `{}` is not in the book: {}", general.form, general.meaning);
        }
        if *self.instruction() == Instruction::Any {
            let is_any = |earlier: &&StackMachine| earlier.instruction() == Some(&Instruction::Any);
            let taken = self.machines[..self.at].iter().filter(is_any).count();
            given += &choices_left(machine.program.choices.get(taken..).unwrap_or_default());
        }
        let help = "Top first, as in `[3; 4]` or just `3 4`.".into();
        let blank = Blank { label: "Next stack".into(), draft: now, help, ..Blank::default() };
        let prompt = format!("What is the stack after {}?", self.name());
        Ok(Work { shown, prompt, given, wanted: Wanted::Text(blank), span: span.copied() })
    }
}
