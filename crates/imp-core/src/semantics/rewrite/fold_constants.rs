//! The book's `fold_constants_aexp`, `_bexp` and `_com`.

use super::{Rewrite, Rewritten, trees};
use crate::lang::{Com, Expr, ExprId, Node, NodeId, Num, Part, Tree};

/// From the leaves up, a node is computed only when all of its operands have become constants.
pub(crate) fn fold_constants(tree: &Tree, root: NodeId) -> Rewritten {
    let (mut out, mut rewrites) = (trees::with_variables_of(tree), Vec::new());
    let mut folded = vec![root; tree.len()];
    // By the parts as they are written, so that a derived form stays what it is.
    let (mut ids, mut pending) = (Vec::new(), vec![root]);
    while let Some(id) = pending.pop() {
        ids.push(id);
        pending.extend(tree.written_children(id));
    }
    for id in ids.into_iter().rev() {
        let span = tree.span(id);
        let part = |part: Part| part.node().map_or(part, |node| out.part(folded[node.index()]));
        let parts = tree
            .com(id)
            .map(|c| (tree[c].command(), tree.parts(c).into_iter().map(part).collect::<Vec<_>>()));
        let built = parts.and_then(|(command, parts)| out.build(command, &parts, span));
        let before =
            built.map_or_else(|| out.add(tree[id].map(|child| folded[child.index()]), span), Into::into);
        folded[id.index()] = law(&mut out, before).map_or(before, |(name, after)| {
            rewrites.push(Rewrite { name, span, before, after });
            after
        });
    }
    Rewritten { tree: out, root: folded[root.index()], rewrites }
}

fn law(tree: &mut Tree, id: NodeId) -> Option<(&'static str, NodeId)> {
    let constant = |tree: &Tree, e: ExprId| match &tree[e] {
        Expr::Num(n) => Some(n.clone()),
        Expr::Bool(v) => Some(Num::from(*v)),
        Expr::Id(_) | Expr::Any | Expr::Not(_) | Expr::Binary(..) => None,
    };
    let span = tree.span(id);
    let (name, node): (_, Node) = match tree[id] {
        Node::Expr(Expr::Not(b)) => ("constant folding", Expr::Bool(constant(tree, b)?.is_zero()).into()),
        Node::Expr(Expr::Binary(op, left, right)) => {
            let (a, b) = (constant(tree, left)?, constant(tree, right)?);
            let n = a.apply(op, &b).ok()?;
            ("constant folding", if op.gives_bexp() { Expr::Bool(!n.is_zero()) } else { Expr::Num(n) }.into())
        }
        Node::Com(Com::If(b, yes, no)) => {
            return Some(("decided branch", if constant(tree, b)?.is_zero() { no } else { yes }.node()));
        }
        Node::Com(Com::While(b, _)) if constant(tree, b)?.is_zero() => ("while false", Com::Skip.into()),
        // A body that can leave the loop, or get stuck, has to stay.
        Node::Com(Com::While(b, body))
            if tree[body] != Com::Skip && tree.descendants(body).all(|id| tree[id].extension().is_none()) =>
        {
            ("while true", Com::While(b, tree.add_com(Com::Skip, span)).into())
        }
        Node::Expr(_) | Node::Com(_) => return None,
    };
    Some((name, tree.add(node, span)))
}
