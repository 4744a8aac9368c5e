//! `s_execute`, one instruction at a time.

use std::rc::Rc;

use super::stack::Stack;
use super::{LoopRun, Machine, Pause};
use crate::lang::limits::{STACK_BYTES, STACK_DEPTH};
use crate::lang::{Instruction, Num, Program, State, Undefined};
use crate::semantics::s_compile::Code;
use crate::semantics::{Fault, choose};

#[derive(Clone)]
pub(crate) struct StackMachine {
    pub program: Rc<Program>,
    pub code: Rc<Code>,
    /// The place of the next instruction.
    pub next: u32,
    pub numbers: Stack,
    /// Instructions skipped so far for want of numbers, and the place of the first.
    pub skipped: u64,
    pub first_skipped: Option<u32>,
    /// An `SAssert` has ended the run.
    pub has_failed: bool,
    /// The loops of compiled code that are under way, outermost first.
    pub loops: Vec<LoopRun>,
    state: State,
    clock: u64,
    assignments: u64,
    chosen: usize,
    /// The clock and the choices taken when the expression at work began.
    began: (u64, usize),
}

impl StackMachine {
    pub fn start(program: Rc<Program>, code: Rc<Code>) -> Self {
        let (state, numbers) = (program.start_state(), Stack::new(&program.stack));
        let mut machine = Self {
            program,
            code,
            next: 0,
            numbers,
            skipped: 0,
            first_skipped: None,
            has_failed: false,
            loops: Vec::new(),
            state,
            clock: 0,
            assignments: 0,
            chosen: 0,
            began: (0, 0),
        };
        machine.go_to(0);
        machine
    }

    /// About to run other code on an empty stack, in this state and with the choices that the expression
    /// at work began with.
    pub(crate) fn restarted_on(&self, code: Code) -> Self {
        let (code, (_, chosen)) = (Rc::new(code), self.began);
        Self { code, next: 0, numbers: Stack::default(), clock: 0, chosen, ..self.clone() }
    }

    /// The position where the expression at work began.
    pub(crate) fn expression_began(&self) -> u64 {
        self.began.0
    }

    /// Top first.
    pub fn stack(&self) -> Vec<Num> {
        self.numbers.iter().cloned().collect()
    }

    /// The next instruction, unless the program has ended.
    pub fn instruction(&self) -> Option<&Instruction> {
        self.code.instructions.get(self.next as usize)
    }

    /// Whether the next instruction would push past the stack's limit. Only typed code can do that
    /// without end: the depth of an expression bounds the stack of compiled code.
    #[inline]
    pub fn overflows(&self) -> bool {
        (self.numbers.depth() >= STACK_DEPTH || self.numbers.long_bytes() >= STACK_BYTES)
            && self.code.nodes.is_empty()
            && self.instruction().is_some_and(|instruction| arity(instruction) == (0, 1))
    }

    #[inline]
    fn go_to(&mut self, next: u32) {
        let at = |place: u32| self.code.nesting.get(place as usize).copied().unwrap_or_default();
        let nesting = at(next);
        if next < self.next
            && let Some(level) = (at(self.next).loops as usize).checked_sub(1)
        {
            self.loops[level].iterations += 1;
        } else {
            self.loops.truncate((nesting.loops - nesting.starting) as usize);
        }
        self.loops.resize(nesting.loops as usize, LoopRun { entered: self.clock, iterations: 0 });
        if nesting.starts_expression {
            self.began = (self.clock, self.chosen);
        }
        self.next = next;
    }

    fn fault(&self, why: Undefined) -> Fault {
        Fault { node: self.code.nodes.get(self.next as usize).copied(), why }
    }
}

/// How many numbers an instruction pops, and how many it pushes.
pub(crate) fn arity(instruction: &Instruction) -> (usize, usize) {
    match instruction {
        Instruction::Push(_) | Instruction::Load(_) | Instruction::Any => (0, 1),
        Instruction::Binary(_) => (2, 1),
        Instruction::Not => (1, 1),
        Instruction::Store(_) | Instruction::JumpIfZero(_) | Instruction::Assert | Instruction::Assume => {
            (1, 0)
        }
        Instruction::Jump(_) => (0, 0),
    }
}

impl Machine for StackMachine {
    fn clock(&self) -> u64 {
        self.clock
    }

    fn assignments(&self) -> u64 {
        self.assignments
    }

    fn state(&self) -> &State {
        &self.state
    }

    fn is_finished(&self) -> bool {
        self.next >= self.code.len()
    }

    fn advance(&mut self) -> Result<u64, Fault> {
        if self.overflows() {
            return Err(self.fault(Undefined::TooLarge));
        }
        let Some(instruction) = self.code.instructions.get(self.next as usize) else { return Ok(0) };
        let (stack, mut next, mut work) = (&mut self.numbers, self.next + 1, 0);
        let pop = |stack: &mut Stack| stack.pop().unwrap_or(Num::ZERO);
        match *instruction {
            _ if stack.depth() < arity(instruction).0 => {
                self.skipped += 1;
                self.first_skipped.get_or_insert(self.next);
            }
            Instruction::Push(ref n) => stack.push(n.clone()),
            Instruction::Load(x) => stack.push(self.state[x].clone()),
            Instruction::Any => stack.push(choose(&self.program.choices, &mut self.chosen)),
            Instruction::Binary(op) => {
                let (right, left) = (pop(stack), pop(stack));
                work = left.work(op, &right);
                match left.apply(op, &right) {
                    Ok(n) => stack.push(n),
                    Err(why) => {
                        stack.push(left);
                        stack.push(right);
                        return Err(self.fault(why));
                    }
                }
            }
            Instruction::Not => {
                let was_false = pop(stack).is_zero();
                stack.push(was_false.into());
            }
            Instruction::Store(x) => {
                self.state.set(x, pop(stack));
                self.assignments += 1;
            }
            Instruction::Assume if stack.iter().next().is_some_and(Num::is_zero) => {
                return Err(self.fault(Undefined::NoRule));
            }
            Instruction::Assert | Instruction::Assume => {
                self.has_failed = pop(stack).is_zero();
                next = if self.has_failed { self.code.len() } else { next };
            }
            Instruction::Jump(to) => next = to,
            Instruction::JumpIfZero(to) => next = if pop(stack).is_zero() { to } else { next },
        }
        self.clock += 1;
        self.go_to(next);
        Ok(work)
    }

    fn resumed(&self, pause: Pause) -> Self {
        let Pause { looped, clock, state, assignments, chosen, mut loops, .. } = pause;
        // Between commands, compiled code has only the start stack, which it never touches.
        let (next, began) = (self.code.loop_starts[&looped], (clock, chosen));
        loops.resize(
            self.code.nesting[next as usize].loops as usize,
            LoopRun { entered: clock, iterations: 0 },
        );
        Self { next, state, clock, assignments, chosen, began, loops, ..self.clone() }
    }

    fn extra_bytes(&self) -> usize {
        self.numbers.own_bytes() + size_of_val(&*self.loops)
    }
}
