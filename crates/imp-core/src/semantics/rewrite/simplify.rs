//! `simplify`: every law, from the leaves up, which reaches the fixed point in one pass.

use super::laws::{Shared, Step};
use super::{Rewrite, Rewritten, trees};
use crate::Span;
use crate::lang::{Kind, Language, NodeId, Tree};

pub(crate) fn simplify(tree: &Tree, root: NodeId, short_circuit: bool) -> Rewritten {
    let shared = Shared::new(trees::with_variables_of(tree), short_circuit);
    let mut simplifier = Simplifier { original: tree, shared, rewrites: Vec::new() };
    let root = simplifier.simplified(root);
    Rewritten { tree: simplifier.shared.tree, root, rewrites: simplifier.rewrites }
}

struct Simplifier<'a> {
    original: &'a Tree,
    shared: Shared,
    rewrites: Vec<Rewrite>,
}

impl Simplifier<'_> {
    fn simplified(&mut self, id: NodeId) -> NodeId {
        let original = self.original;
        let kind = match (&original[id], original.for_parts(id)) {
            (Kind::Seq(..), _) => return self.sequence(id),
            (_, Some(parts)) => self.for_loop(parts),
            (kind, None) => kind.map(|child| self.simplified(child)),
        };
        let before = self.shared.node(kind);
        let Some((name, after)) = self.law(before) else { return before };
        self.rewrites.push(Rewrite { name, span: original.span(id), before, after });
        after
    }

    /// The sequences that spell out its meaning stay as they are, so that it is still a `for`.
    fn for_loop(&mut self, parts: [NodeId; 4]) -> Kind {
        let [c1, b, c2, c3] = parts.map(|part| self.simplified(part));
        let body = self.shared.node(Kind::Seq(c3, c2));
        let looped = self.shared.node(Kind::While(b, body));
        Kind::For(self.shared.node(Kind::Seq(c1, looped)))
    }

    fn law(&mut self, id: NodeId) -> Option<Step> {
        let shared = &mut self.shared;
        let skip = shared.node(Kind::Skip);
        let decided = |shared: &Shared, b| shared.constant(b).map(|n| !n.is_zero());
        let branches = |shared: &Shared, b, c1, c2| match decided(shared, b) {
            Some(holds) => Some(("decided branch", if holds { c1 } else { c2 })),
            None => (c1 == c2 && shared.can_drop(b)).then_some(("identical branches", c1)),
        };
        let never_runs =
            |shared: &Shared, b, rest| (decided(shared, b) == Some(false)).then_some(("while false", rest));
        match shared.tree[id] {
            Kind::Not(b) => shared.negation_law(b),
            Kind::Binary(op, left, right) => shared.operator_law(op, left, right),
            Kind::If(b, c1, c2) => branches(shared, b, c1, c2),
            Kind::Cond(b, c1) => branches(shared, b, c1, skip),
            Kind::While(b, _) => never_runs(shared, b, skip),
            _ => shared.tree.for_parts(id).and_then(|[c1, b, ..]| never_runs(shared, b, c1)),
        }
    }

    /// A whole chain of `;` at once, however it is nested.
    fn sequence(&mut self, root: NodeId) -> NodeId {
        let original = self.original;
        let chain = chain(original, root);
        // Each command once simplified, which may have uncovered a sequence, with its source.
        let (mut leaves, mut commands) = (Vec::new(), Vec::<(NodeId, Span)>::new());
        for &id in chain.iter().filter(|&&id| !is_seq(original, id)) {
            let leaf = self.simplified(id);
            let tree = &self.shared.tree;
            let uncovered = self::chain(tree, leaf).into_iter().filter(|&part| !is_seq(tree, part));
            commands.extend(uncovered.map(|part| (part, original.span(id))));
            leaves.push(leaf);
        }

        let mut made = Vec::new();
        for &id in chain.iter().rev() {
            let node = match &original[id] {
                seq @ Kind::Seq(..) => self.shared.node(seq.map(|child| made.pop().unwrap_or(child))),
                _ => leaves.pop().unwrap_or(id),
            };
            made.push(node);
        }
        let (before, after) = (made[0], self.joined(&commands));
        if before != after {
            self.rewrites.push(Rewrite {
                name: "regrouped sequence",
                span: original.span(root),
                before,
                after,
            });
        }
        let kept = self.without_skips(&commands);
        self.joined(&kept)
    }

    /// Leaves one `skip` if there is nothing else.
    fn without_skips(&mut self, commands: &[(NodeId, Span)]) -> Vec<(NodeId, Span)> {
        let mut kept: Vec<(NodeId, Span)> = Vec::new();
        for (at, &(c, span)) in commands.iter().enumerate() {
            let (pair, after) = match (kept.last(), commands.get(at + 1)) {
                (Some(&(previous, _)), _) if self.shared.tree[c] == Kind::Skip => {
                    (Kind::Seq(previous, c), previous)
                }
                (_, Some(&(next, _))) if self.shared.tree[c] == Kind::Skip => (Kind::Seq(c, next), next),
                _ => {
                    kept.push((c, span));
                    continue;
                }
            };
            self.rewrites.push(Rewrite { name: "dropped skip", span, before: self.shared.node(pair), after });
        }
        kept
    }

    /// The sequence of these commands, nested as the language reads it without brackets.
    fn joined(&mut self, commands: &[(NodeId, Span)]) -> NodeId {
        let (shared, nodes) = (&mut self.shared, commands.iter().map(|&(c, _)| c));
        let joined = match shared.tree.language {
            Language::Imp => nodes.rev().reduce(|rest, c| shared.node(Kind::Seq(c, rest))),
            Language::Cse505 => nodes.reduce(|done, c| shared.node(Kind::Seq(done, c))),
        };
        joined.unwrap_or_else(|| shared.node(Kind::Skip))
    }
}

fn is_seq(tree: &Tree, id: NodeId) -> bool {
    matches!(tree[id], Kind::Seq(..))
}

/// The `Seq` nodes from `root` down and the commands that they join, in preorder.
fn chain(tree: &Tree, root: NodeId) -> Vec<NodeId> {
    let (mut found, mut pending) = (Vec::new(), vec![root]);
    while let Some(id) = pending.pop() {
        found.push(id);
        if let Kind::Seq(c1, c2) = tree[id] {
            pending.extend([c2, c1]);
        }
    }
    found
}
