//! `simplify`: every law, from the leaves up, which reaches the fixed point in one pass.

use super::laws::{Shared, Step};
use super::{Rewrite, Rewritten, trees};
use crate::Span;
use crate::lang::recursion::{Next, recurse};
use crate::lang::{Com, ComId, Command, Expr, ExprId, Language, NodeId, Part, Tree};

pub(crate) fn simplify(tree: &Tree, root: NodeId, short_circuit: bool) -> Rewritten {
    let shared = Shared::new(trees::with_variables_of(tree), short_circuit);
    let mut simplifier = Simplifier { original: tree, shared, rewrites: Vec::new() };
    let root = simplifier.simplified(tree.part(root)).node().unwrap_or(root);
    Rewritten { tree: simplifier.shared.tree, root, rewrites: simplifier.rewrites }
}

struct Simplifier<'a> {
    original: &'a Tree,
    shared: Shared,
    rewrites: Vec<Rewrite>,
}

impl Simplifier<'_> {
    fn simplified(&mut self, part: Part) -> Part {
        match part {
            Part::Variable(_) => part,
            Part::Expr(e) => Part::Expr(self.expression(e)),
            Part::Com(c) => Part::Com(self.command(c)),
        }
    }

    fn expression(&mut self, e: ExprId) -> ExprId {
        recurse(e, |&mut e, operands: &mut Vec<ExprId>| {
            if let Some(next) = self.original[e].operands().into_iter().flatten().nth(operands.len()) {
                return Next::Call(next);
            }
            let rebuilt = self.original[e].map(|_| operands.remove(0));
            Next::Return(self.simplified_at_root(e, rebuilt))
        })
    }

    /// `rebuilt` is `e` with its operands simplified.
    fn simplified_at_root(&mut self, e: ExprId, rebuilt: Expr) -> ExprId {
        let before = self.shared.expr(rebuilt);
        let law = match self.shared.tree[before] {
            Expr::Not(b) => self.shared.negation_law(b),
            Expr::Binary(op, left, right) => self.shared.operator_law(op, left, right),
            Expr::Num(_) | Expr::Id(_) | Expr::Any | Expr::Bool(_) => None,
        };
        law.map_or(before, |law| self.used(law, self.original.span(e), before))
    }

    fn command(&mut self, c: ComId) -> ComId {
        let original = self.original;
        if is_seq(original, c) {
            return self.sequence(c);
        }
        // By its written parts, so that a derived form stays what it is.
        let parts: Vec<Part> = original.parts(c).into_iter().map(|part| self.simplified(part)).collect();
        let rebuilt = Com::build(original[c].command(), &parts, |inner| self.shared.com(inner));
        let before = self.shared.com(rebuilt.expect("a part keeps its sort"));
        self.law(before).map_or(before, |law| self.used(law, original.span(c), before))
    }

    fn used<T: Copy + Into<NodeId>>(&mut self, (name, after): Step<T>, span: Span, before: T) -> T {
        self.rewrites.push(Rewrite { name, span, before: before.into(), after: after.into() });
        after
    }

    /// Any command that is not named here is left as it is, which is always sound.
    fn law(&mut self, c: ComId) -> Option<Step<ComId>> {
        let skip = self.shared.com(Com::Skip);
        let shared = &self.shared;
        let decided = |b| shared.constant(b).map(|n| !n.is_zero());
        let branches = |b, c1, c2| match decided(b) {
            Some(holds) => Some(("decided branch", if holds { c1 } else { c2 })),
            None => (c1 == c2 && shared.can_drop(b)).then_some(("identical branches", c1)),
        };
        let never_runs = |b, rest| (decided(b) == Some(false)).then_some(("while false", rest));
        match (shared.tree[c].command(), &shared.tree.parts(c)[..]) {
            (Command::If, &[Part::Expr(b), Part::Com(c1), Part::Com(c2)]) => branches(b, c1, c2),
            (Command::Cond | Command::If1, &[Part::Expr(b), Part::Com(c1)]) => branches(b, c1, skip),
            (Command::While, &[Part::Expr(b), _]) => never_runs(b, skip),
            (Command::For, &[Part::Com(c1), Part::Expr(b), ..]) => never_runs(b, c1),
            _ => None,
        }
    }

    /// A whole chain of `;` at once, however it is nested.
    fn sequence(&mut self, root: ComId) -> ComId {
        let original = self.original;
        let chain = chain(original, root);
        // Each command once simplified, which may have uncovered a sequence, with its source.
        let (mut leaves, mut commands) = (Vec::new(), Vec::<(ComId, Span)>::new());
        for &id in chain.iter().filter(|&&id| !is_seq(original, id)) {
            let leaf = self.command(id);
            let tree = &self.shared.tree;
            let uncovered = self::chain(tree, leaf).into_iter().filter(|&part| !is_seq(tree, part));
            commands.extend(uncovered.map(|part| (part, original.span(id))));
            leaves.push(leaf);
        }

        let mut made = Vec::new();
        for &id in chain.iter().rev() {
            let node = match is_seq(original, id).then(|| made.pop().zip(made.pop())).flatten() {
                Some((c1, c2)) => self.shared.com(Com::Seq(c1, c2)),
                None => leaves.pop().unwrap_or(id),
            };
            made.push(node);
        }
        let (before, after) = (made[0], self.joined(&commands));
        if before != after {
            self.used(("regrouped sequence", after), original.span(root), before);
        }
        let kept = self.without_skips(&commands);
        self.joined(&kept)
    }

    /// Leaves one `skip` if there is nothing else.
    fn without_skips(&mut self, commands: &[(ComId, Span)]) -> Vec<(ComId, Span)> {
        let mut kept: Vec<(ComId, Span)> = Vec::new();
        for (at, &(c, span)) in commands.iter().enumerate() {
            let (pair, after) = match (kept.last(), commands.get(at + 1)) {
                (Some(&(previous, _)), _) if self.shared.tree[c] == Com::Skip => {
                    (Com::Seq(previous, c), previous)
                }
                (_, Some(&(next, _))) if self.shared.tree[c] == Com::Skip => (Com::Seq(c, next), next),
                _ => {
                    kept.push((c, span));
                    continue;
                }
            };
            let before = self.shared.com(pair);
            self.used(("dropped skip", after), span, before);
        }
        kept
    }

    /// The sequence of these commands, nested as the language reads it without brackets.
    fn joined(&mut self, commands: &[(ComId, Span)]) -> ComId {
        let (shared, nodes) = (&mut self.shared, commands.iter().map(|&(c, _)| c));
        let joined = match shared.tree.language {
            Language::Imp => nodes.rev().reduce(|rest, c| shared.com(Com::Seq(c, rest))),
            Language::Cse505 => nodes.reduce(|done, c| shared.com(Com::Seq(done, c))),
        };
        joined.unwrap_or_else(|| shared.com(Com::Skip))
    }
}

fn is_seq(tree: &Tree, id: ComId) -> bool {
    matches!(tree[id], Com::Seq(..))
}

/// The `Seq` nodes from `root` down and the commands that they join, in preorder.
fn chain(tree: &Tree, root: ComId) -> Vec<ComId> {
    let (mut found, mut pending) = (Vec::new(), vec![root]);
    while let Some(id) = pending.pop() {
        found.push(id);
        if let Com::Seq(c1, c2) = tree[id] {
            pending.extend([c2, c1]);
        }
    }
    found
}
