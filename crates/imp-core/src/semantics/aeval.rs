//! `aeval` and `beval`, arm for arm as in the book.

use crate::lang::{Expr, ExprId, NodeId, Num, Op, Program, Sort, State, Tree, Undefined};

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
    pub fn eval(&mut self, e: ExprId) -> Result<Num, Fault> {
        if self.tree[e].sort() == Sort::Bexp { self.beval(e).map(Num::from) } else { self.aeval(e) }
    }

    fn aeval(&mut self, a: ExprId) -> Result<Num, Fault> {
        self.work += 1;
        match &self.tree[a] {
            Expr::Num(n) => Ok(n.clone()),
            Expr::Id(x) => Ok(self.state[*x].clone()),
            Expr::Any => Ok(choose(self.choices, &mut self.chosen)),
            Expr::Binary(op, a1, a2) => {
                let (n1, n2) = (self.aeval(*a1)?, self.aeval(*a2)?);
                self.apply(a, *op, n1, n2)
            }
            Expr::Bool(_) | Expr::Not(_) => self.beval(a).map(Num::from),
        }
    }

    /// Apart from `aeval`, whose frame must be small, since it may be on the stack a thousand times over.
    #[inline(never)]
    fn apply(&mut self, a: ExprId, op: Op, n1: Num, n2: Num) -> Result<Num, Fault> {
        self.work += n1.work(op, &n2);
        n1.apply(op, &n2).map_err(|why| Fault { node: Some(a.node()), why })
    }

    /// Also decides a guard of CSE 505, where nonzero is true.
    pub fn beval(&mut self, b: ExprId) -> Result<bool, Fault> {
        self.work += 1;
        Ok(match self.tree[b] {
            Expr::Bool(v) => v,
            Expr::Not(b1) => !self.beval(b1)?,
            Expr::Binary(Op::And, b1, b2) if self.short_circuit => self.beval(b1)? && self.beval(b2)?,
            Expr::Binary(Op::And, b1, b2) => self.beval(b1)? & self.beval(b2)?,
            Expr::Num(_) | Expr::Id(_) | Expr::Any | Expr::Binary(..) => !self.aeval(b)?.is_zero(),
        })
    }
}

/// The next of `ANY`'s choices; after the last, 0.
pub(crate) fn choose(choices: &[Num], chosen: &mut usize) -> Num {
    let choice = choices.get(*chosen).cloned();
    *chosen += usize::from(choice.is_some());
    choice.unwrap_or(Num::ZERO)
}
