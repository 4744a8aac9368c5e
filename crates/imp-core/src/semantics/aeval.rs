//! `aeval` and `beval`, as one function. It keeps its own stack, since Safari's is too small for a deep expression.

use crate::lang::{Expr, ExprId, NodeId, Num, Op, Program, State, Tree, Undefined};

/// An operator without a result, and where it stands.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fault {
    /// `None` in a typed stack program, which has no tree.
    pub node: Option<NodeId>,
    pub why: Undefined,
}

/// Evaluates expressions in one state, taking `ANY`'s choices from left to right.
pub(crate) struct Evaluator<'a> {
    pub tree: &'a Tree,
    pub state: &'a State,
    pub short_circuit: bool,
    pub choices: &'a [Num],
    /// Choices taken so far. It stays put once they have run out.
    pub chosen: usize,
    /// A measure of the time spent: see [`Num::work`].
    pub work: u64,
}

impl<'a> Evaluator<'a> {
    pub fn new(program: &'a Program, state: &'a State, short_circuit: bool, chosen: usize) -> Self {
        Self { tree: &program.tree, state, short_circuit, choices: &program.choices, chosen, work: 0 }
    }

    /// The value of any expression, with truth values as 1 and 0.
    pub fn eval(&mut self, mut e: ExprId) -> Result<Num, Fault> {
        // The operators around `e`, each with its left operand's value once that is known.
        let mut waiting: Vec<(ExprId, Option<Num>)> = Vec::new();
        loop {
            self.work += 1;
            let mut value = match &self.tree[e] {
                Expr::Num(n) => n.clone(),
                Expr::Bool(v) => Num::from(*v),
                Expr::Id(x) => self.state[*x].clone(),
                Expr::Any => choose(self.choices, &mut self.chosen),
                &(Expr::Not(first) | Expr::Binary(_, first, _)) => {
                    waiting.push((std::mem::replace(&mut e, first), None));
                    continue;
                }
            };
            e = loop {
                let Some((around, left)) = waiting.pop() else { return Ok(value) };
                value = match (&self.tree[around], left) {
                    (Expr::Binary(Op::And, ..), None) if self.short_circuit && value.is_zero() => value,
                    (&Expr::Binary(_, _, right), None) => {
                        waiting.push((around, Some(value)));
                        break right;
                    }
                    (&Expr::Binary(op, ..), Some(left)) => {
                        self.work += left.work(op, &value);
                        left.apply(op, &value).map_err(|why| Fault { node: Some(around.node()), why })?
                    }
                    (_negation, _) => value.is_zero().into(),
                };
            };
        }
    }

    /// Also decides a guard of CSE 505, where nonzero is true.
    pub fn beval(&mut self, b: ExprId) -> Result<bool, Fault> {
        Ok(!self.eval(b)?.is_zero())
    }
}

/// The next of `ANY`'s choices; after the last, 0.
pub(crate) fn choose(choices: &[Num], chosen: &mut usize) -> Num {
    let choice = choices.get(*chosen).cloned();
    *chosen += usize::from(choice.is_some());
    choice.unwrap_or(Num::ZERO)
}
