//! `ceval`, rule for rule as in the book. It recurses and remembers nothing, so it serves as the
//! reference that the tests hold every faster machine to.

use crate::lang::{Com, ComId, ExprId, Num, Program, Signal, State};
use crate::semantics::{Evaluator, Fault};

/// Why there is no final state.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum NoResult {
    Stuck(Fault),
    OutOfFuel,
}

pub(crate) struct Ceval<'a> {
    program: &'a Program,
    short_circuit: bool,
    fuel: u64,
    chosen: usize,
    /// Rule applications so far.
    pub rules: u64,
}

impl<'a> Ceval<'a> {
    pub fn new(program: &'a Program, short_circuit: bool, fuel: u64) -> Self {
        Self { program, short_circuit, fuel, chosen: 0, rules: 0 }
    }

    /// Every normal end is `SContinue` here.
    pub fn ceval(&mut self, mut st: State, c: ComId) -> Result<(State, Signal), NoResult> {
        if self.rules == self.fuel {
            return Err(NoResult::OutOfFuel);
        }
        self.rules += 1;
        match self.program.tree[c] {
            // E_Skip
            Com::Skip => Ok((st, Signal::SContinue)),
            // E_Break
            Com::Break => Ok((st, Signal::SBreak)),
            // E_Asgn
            Com::Asgn(x, a) => {
                let n = self.eval(&st, a)?;
                st.set(x, n);
                Ok((st, Signal::SContinue))
            }
            Com::Seq(c1, c2) => match self.ceval(st, c1)? {
                // E_Seq
                (st, Signal::SContinue) => self.ceval(st, c2),
                // E_SeqBreak
                broken => Ok(broken),
            },
            // E_IfTrue, E_IfFalse
            Com::If(b, c1, c2) => {
                let branch = if self.holds(&st, b)? { c1 } else { c2 };
                self.ceval(st, branch)
            }
            // E_CondTrue, E_If1True
            Com::Cond(e, s) | Com::If1(e, s) if self.holds(&st, e)? => self.ceval(st, s),
            Com::While(b, body) if self.holds(&st, b)? => match self.ceval(st, body)? {
                // E_WhileTrue
                (st, Signal::SContinue) => self.ceval(st, c),
                // E_WhileBreak
                (st, Signal::SBreak) => Ok((st, Signal::SContinue)),
                // E_WhileTrueError
                failed => Ok(failed),
            },
            // E_CondFalse, E_If1False, E_WhileFalse
            Com::Cond(..) | Com::If1(..) | Com::While(..) => Ok((st, Signal::SContinue)),
            Com::Repeat(body, b) => match self.ceval(st, body)? {
                // E_RepeatLoop
                (st, signal) if !signal.is_abrupt() && !self.holds(&st, b)? => self.ceval(st, c),
                // E_RepeatError
                failed @ (_, Signal::RError) => Ok(failed),
                // E_RepeatEnd, E_RepeatBreak
                (st, _) => Ok((st, Signal::SContinue)),
            },
            // E_Havoc
            Com::Havoc(x) => {
                st.set(x, crate::semantics::choose(&self.program.choices, &mut self.chosen));
                Ok((st, Signal::SContinue))
            }
            // E_AssertTrue, E_Assume
            Com::Assert(b) | Com::Assume(b) if self.holds(&st, b)? => Ok((st, Signal::SContinue)),
            // E_AssertFalse
            Com::Assert(_) => Ok((st, Signal::RError)),
            Com::Assume(_) | Com::Par(..) => {
                Err(NoResult::Stuck(Fault { node: Some(c.node()), why: crate::lang::Undefined::NoRule }))
            }
            // E_For
            Com::For(meaning) => self.ceval(st, meaning),
        }
    }

    fn holds(&mut self, st: &State, b: ExprId) -> Result<bool, NoResult> {
        Ok(!self.eval(st, b)?.is_zero())
    }

    fn eval(&mut self, st: &State, e: ExprId) -> Result<Num, NoResult> {
        let mut evaluator = Evaluator::new(self.program, st, self.short_circuit, self.chosen);
        let value = evaluator.eval(e).map_err(NoResult::Stuck);
        self.chosen = evaluator.chosen;
        value
    }
}
