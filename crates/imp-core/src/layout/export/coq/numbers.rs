//! Coq's numbers are unary: a large one overflows its stack, and each costs time in proportion to its value.

use crate::lang::{Expr, ExprId, Node, NodeId, Num, Op, State, Tree, Var};
use crate::syntax::print::grouped;

/// Both as measured in `docs/exports.md`.
const LARGEST: u64 = 200_000;
const TOTAL: u64 = 3_000_000;

/// From here on Coq warns at each numeral that it is large.
pub(super) const WARNED: u64 = 5_000;

/// Follows what Coq will compute, and refuses what it cannot.
pub(super) struct Meter<'a> {
    tree: &'a Tree,
    pub total: u64,
    pub largest: u64,
}

impl<'a> Meter<'a> {
    pub fn new(tree: &'a Tree, subject: NodeId, start: &[(Var, Num)]) -> Result<Self, String> {
        let written = tree.descendants(subject).filter_map(|id| match &tree[id] {
            Node::Expr(Expr::Num(n)) => Some(n),
            _ => None,
        });
        let mut meter = Self { tree, total: 0, largest: 0 };
        for n in written.chain(start.iter().map(|(_, n)| n)) {
            meter.largest = meter.largest.max(small(n)?);
        }
        Ok(meter)
    }

    pub fn evaluate(&mut self, e: ExprId, state: &State) -> Result<(), String> {
        let value = self.value(e, state)?;
        (self.total, self.largest) = (self.total + value, self.largest.max(value));
        if self.total > TOTAL {
            return Err(format!(
                "The numbers that this run computes add up to over {}. Coq counts in unary, so it would be too slow. {}",
                grouped(TOTAL),
                crate::layout::export::OVER_LIMIT
            ));
        }
        Ok(())
    }

    /// For a condition, about the work of comparing.
    fn value(&self, e: ExprId, state: &State) -> Result<u64, String> {
        let mut values = Vec::new();
        // In reverse preorder an operator finds its operands on top, the left one uppermost.
        for id in self.tree.descendants(e).collect::<Vec<_>>().into_iter().rev() {
            let value = match self.tree[id].as_expr() {
                Some(Expr::Num(n)) => small(n)?,
                Some(&Expr::Id(x)) => small(&state[x])?,
                Some(Expr::Not(_)) => continue,
                Some(Expr::Binary(op, ..)) => {
                    let (left, right): (u64, u64) = values.pop().zip(values.pop()).unwrap_or_default();
                    match op {
                        Op::Plus => small(&Num::Small((left + right) as i64))?,
                        Op::Mult => small(&Num::Small((left * right) as i64))?,
                        Op::Minus => left.saturating_sub(right),
                        Op::And => left + right,
                        _ => left.min(right) / 4,
                    }
                }
                Some(Expr::Bool(_) | Expr::Any) | None => 0,
            };
            values.push(value);
        }
        Ok(values[0])
    }
}

fn small(n: &Num) -> Result<u64, String> {
    match *n {
        Num::Small(n) if n as u64 <= LARGEST => Ok(n as u64),
        _ => Err(format!(
            "This needs the number {}. Coq counts in unary, and above {} it can overflow its stack.",
            n.abridged(24),
            grouped(LARGEST)
        )),
    }
}
