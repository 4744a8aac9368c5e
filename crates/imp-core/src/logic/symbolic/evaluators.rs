//! The book's and the lecture's evaluators, and the stack machine.

use super::run::operation;
use super::value::{ILL_TYPED, int};
use super::{Evaluated, Evaluator, Stop, Store, Value};
use crate::lang::claim::Function;
use crate::lang::{Instruction, Program, Term, Var};
use crate::logic::STEP_FUEL;
use crate::semantics::rewrite::trees;
use crate::semantics::{Depth, ceval_step};
use crate::solver::{Int, Prop};

/// The fuel of `test_ceval`.
const TEST_DEPTH: u64 = 500;
const UNKNOWN_CODE: Stop =
    Stop::Unsupported("It runs stack code that has more than the book's five instructions.");

impl Evaluator<'_> {
    #[inline(never)]
    pub(super) fn by_evaluator(&mut self, function: Function, values: &[Value]) -> Evaluated<Value> {
        use Function::*;
        let pair = |state: Store, c: Term| Value::Data(Tuple, vec![Value::State(state), Value::Syntax(c)]);
        Ok(match (function, values) {
            (CevalFunNoWhile, [state, c]) => {
                Value::State(self.ceval_step(state, c, Depth::NoLoops)?.ok_or(ILL_TYPED)?)
            }
            (CevalStep2, [state, c, i]) => {
                Value::State(self.ceval_step(state, c, Depth::OrEmpty(i.count()?))?.ok_or(ILL_TYPED)?)
            }
            (CevalStep, [state, c, i]) => {
                Value::option(self.ceval_step(state, c, Depth::OrNone(i.count()?))?.map(Value::State))
            }
            (TestCeval, [state, c]) => {
                let end = self.ceval_step(state, c, Depth::OrNone(TEST_DEPTH))?;
                let value =
                    |end: &Store, name| self.tree.find_variable(name).map_or(int(0), |x| end[x].clone());
                Value::option(end.map(|end| {
                    Value::Data(Tuple, ["X", "Y", "Z"].map(|x| Value::Number(value(&end, x))).into())
                }))
            }
            (InterpStep, [heap, s]) => {
                Value::option(self.only_step(s.syntax()?, heap.state()?)?.map(|(s, heap)| pair(heap, s)))
            }
            (Run, [fuel, heap, s]) => {
                let mut at = (s.syntax()?.clone(), heap.state()?.clone());
                for _ in 0..fuel.count()? {
                    let Option::Some(next) = self.only_step(&at.0, &at.1)? else {
                        return Ok(Value::option(Option::Some(pair(at.1, at.0))));
                    };
                    at = next;
                }
                Value::option(Option::None)
            }
            (SExecute, [state, stack, code]) => {
                let mut stack: Vec<Value> = stack.items()?.iter().rev().cloned().collect();
                for instruction in code.items()? {
                    self.execute(instruction.instruction()?, state.state()?, &mut stack)?;
                }
                Value::Data(List, stack.into_iter().rev().collect())
            }
            (StackStep | StackMultistep, [state, from, to]) => {
                let ([code, stack], [rest, end]) = (from.items()?, to.items()?) else {
                    return Err(ILL_TYPED);
                };
                let (code, mut stack): (_, Vec<Value>) =
                    (code.items()?, stack.items()?.iter().rev().cloned().collect());
                let count = code
                    .len()
                    .checked_sub(rest.items()?.len())
                    .filter(|&count| function == StackMultistep || count == 1);
                let Option::Some(count) = count else { return Ok(Value::Truth(Prop::truth(false))) };
                let mut holds = vec![self.equal(&Value::Data(List, code[count..].to_vec()), rest)?];
                for instruction in &code[..count] {
                    holds.push(Prop::truth(self.execute(
                        instruction.instruction()?,
                        state.state()?,
                        &mut stack,
                    )?));
                }
                holds.push(self.equal(&Value::Data(List, stack.into_iter().rev().collect()), end)?);
                Value::Truth(Prop::all(holds))
            }
            _ => return Err(ILL_TYPED),
        })
    }

    /// Runs one instruction on a stack whose top is last, and says whether it found enough numbers.
    fn execute(
        &mut self,
        instruction: &Instruction,
        state: &Store,
        stack: &mut Vec<Value>,
    ) -> Evaluated<bool> {
        self.spend(STEP_FUEL)?;
        let pushed = match (instruction, &stack[..]) {
            _ if !instruction.is_in_the_book() => return Err(UNKNOWN_CODE),
            (Instruction::Push(n), _) => Value::Number(Int::constant(n.clone())),
            (Instruction::Load(x), _) => Value::Number(self.read(state, *x)),
            (Instruction::Binary(op), [.., left, right]) => {
                let (result, _) = operation(*op, left, right)?;
                stack.truncate(stack.len() - 2);
                result
            }
            _ => return Ok(false),
        };
        stack.push(pushed);
        Ok(true)
    }

    fn ceval_step(&mut self, start: &Value, c: &Value, depth: Depth) -> Evaluated<Option<Store>> {
        let (start, c) = (start.state()?, self.written(c)?);
        if self.tree.descendants(c).any(|id| self.tree[id].chooses()) {
            return Err(Stop::Unsupported("An evaluator cannot make choices."));
        }
        let known = start.known().filter(|_| start.rest == int(0)).ok_or(Stop::NeedsNumbers)?;
        let (tree, root) = trees::copy(&self.tree, c, &self.tree);
        let program = Program {
            start: (0..).map(Var).zip(known.values().iter().cloned()).collect(),
            ..Program::of(tree, root)
        };
        let mut work = self.fuel / STEP_FUEL * 8;
        let end =
            ceval_step(&program, program.command().ok_or(ILL_TYPED)?, depth, self.short_circuit, &mut work);
        self.fuel = work / 8 * STEP_FUEL;
        match end {
            (_, Some(_)) if work == 0 => Err(Stop::TooLarge),
            (_, Some(_)) => Err(Stop::Unsupported("The evaluator comes to a part that has no value.")),
            (end, None) => Ok(end.map(|end| self.store(&end))),
        }
    }
}
