//! `ceval`, rule for rule as in the book. It recurses and remembers nothing, so it serves as the
//! reference that the tests hold every faster machine to.

use crate::lang::{Kind, NodeId, Num, Program, State};
use crate::semantics::{Evaluator, Fault};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Signal {
    SContinue,
    SBreak,
}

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

    pub fn ceval(&mut self, mut st: State, c: NodeId) -> Result<(State, Signal), NoResult> {
        if self.rules == self.fuel {
            return Err(NoResult::OutOfFuel);
        }
        self.rules += 1;
        match self.program.tree[c] {
            // E_Skip
            Kind::Skip => Ok((st, Signal::SContinue)),
            // E_Break
            Kind::Break => Ok((st, Signal::SBreak)),
            // E_Asgn
            Kind::Asgn(x, a) => {
                let n = self.eval(&st, a)?;
                st.set(x, n);
                Ok((st, Signal::SContinue))
            }
            Kind::Seq(c1, c2) => match self.ceval(st, c1)? {
                // E_Seq
                (st, Signal::SContinue) => self.ceval(st, c2),
                // E_SeqBreak
                broken => Ok(broken),
            },
            // E_IfTrue, E_IfFalse
            Kind::If(b, c1, c2) => {
                let branch = if self.holds(&st, b)? { c1 } else { c2 };
                self.ceval(st, branch)
            }
            // E_CondTrue
            Kind::Cond(e, s) if self.holds(&st, e)? => self.ceval(st, s),
            Kind::While(b, body) if self.holds(&st, b)? => match self.ceval(st, body)? {
                // E_WhileTrue
                (st, Signal::SContinue) => self.ceval(st, c),
                // E_WhileBreak
                (st, Signal::SBreak) => Ok((st, Signal::SContinue)),
            },
            // E_CondFalse, E_WhileFalse
            Kind::Cond(..) | Kind::While(..) => Ok((st, Signal::SContinue)),
            // E_For
            Kind::For(meaning) => self.ceval(st, meaning),
            ref other => unreachable!("{other:?} is no command"),
        }
    }

    fn holds(&mut self, st: &State, b: NodeId) -> Result<bool, NoResult> {
        Ok(!self.eval(st, b)?.is_zero())
    }

    fn eval(&mut self, st: &State, e: NodeId) -> Result<Num, NoResult> {
        let mut evaluator = Evaluator::new(self.program, st, self.short_circuit, self.chosen);
        let value = evaluator.eval(e).map_err(NoResult::Stuck);
        self.chosen = evaluator.chosen;
        value
    }
}
