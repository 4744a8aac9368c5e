//! The book's `optimize_0plus`, in every expression of a program.

use super::{Rewrite, Rewritten, trees};
use crate::lang::{Expr, Node, NodeId, Num, Op, Tree};

/// The optimized program, whose variables keep their slots.
pub(crate) fn optimize_0plus(tree: &Tree, root: NodeId) -> (Tree, NodeId) {
    let rewritten = zero_plus(tree, root);
    trees::copy(&rewritten.tree, rewritten.root, tree)
}

pub(crate) fn zero_plus(tree: &Tree, root: NodeId) -> Rewritten {
    let (mut out, mut rewrites) = (trees::with_variables_of(tree), Vec::new());
    let mut optimized = vec![root; tree.len()];
    let mut ids: Vec<NodeId> = tree.descendants(root).collect();
    ids.sort_unstable();
    for id in ids {
        let span = tree.span(id);
        let before = out.add(tree[id].map(|child| optimized[child.index()]), span);
        optimized[id.index()] = match tree[id] {
            // The book matches on the operand as written, so a 0 that this pass uncovers stays.
            Node::Expr(Expr::Binary(Op::Plus | Op::Add, zero, e)) if tree[zero] == Expr::Num(Num::ZERO) => {
                let after = optimized[e.index()];
                rewrites.push(Rewrite { name: "0 + e", span, before, after });
                after
            }
            Node::Expr(_) | Node::Com(_) => before,
        };
    }
    Rewritten { tree: out, root: optimized[root.index()], rewrites }
}
