//! The limits on a tree, which let every later pass recurse into blocks and expressions.

use super::{Elaborator, slips};
use crate::lang::limits::{EXPRESSION_DEPTH, NESTING};
use crate::lang::spelling::Level;
use crate::lang::{Command, Expr, ExprId, Node, NodeId, Notation, spelling};
use crate::syntax::log::Failed;
use crate::syntax::parse::slips::too_nested;

#[derive(Clone, Copy, Default)]
pub(super) struct Size {
    /// Of an expression's tree.
    height: u16,
    /// Blocks, and the brackets that today's notation needs, inside one another.
    nesting: u16,
}

impl Elaborator<'_> {
    /// Records the size of the newest node, which must be within the limits.
    pub(super) fn measure(&mut self, id: NodeId) -> Result<NodeId, Failed> {
        let size = |part: NodeId| self.sizes[part.index()];
        let operand = |part: ExprId, wanted: Level| {
            let level = match self.tree[part] {
                Expr::Binary(op, ..) => op.row().level,
                Expr::Not(_) => Level::Not,
                _ => Level::Atom,
            };
            size(part.node()).nesting + u16::from(level < wanted)
        };
        let (height, nesting) = match self.tree[id] {
            Node::Expr(Expr::Not(b)) => (1 + size(b.node()).height, operand(b, Level::Not)),
            Node::Expr(Expr::Binary(op, a, b)) => {
                let (left, right) = spelling::operand_levels(op, Notation::Sf);
                (
                    1 + size(a.node()).height.max(size(b.node()).height),
                    operand(a, left).max(operand(b, right)),
                )
            }
            Node::Expr(_) => (1, 0),
            Node::Com(c) => {
                let inside = self.tree.written_children(id).into_iter().map(|part| size(part).nesting).max();
                let is_block = c.command() != Command::Seq && c.commands().next().is_some();
                (1, u16::from(is_block) + inside.unwrap_or(0))
            }
        };
        if usize::from(height) > EXPRESSION_DEPTH {
            return Err(self.log.add(slips::too_deep(self.tree.span(id))));
        }
        if usize::from(nesting) > NESTING {
            return Err(self.log.add(too_nested(self.tree.span(id))));
        }
        self.sizes.resize(self.tree.len(), Size { height, nesting });
        Ok(id)
    }
}
