//! The laws of expressions that `simplify` uses. Each gives an operand or a constant, so one use is
//! enough where the operands are already simple.

use std::collections::HashMap;

use crate::Span;
use crate::lang::{Com, ComId, Expr, ExprId, Node, NodeId, Num, Op, Tree};

/// Constants are left unfolded where that would take more work than this: see [`Num::work`].
const FOLDING_WORK: u64 = 2_000;

/// A tree in which equal parts are one node, so that comparing them costs nothing.
pub(super) struct Shared {
    pub tree: Tree,
    nodes: HashMap<Node, NodeId>,
    /// Whether evaluating a node can matter beyond its value: `ANY` takes a choice, `/` gets stuck.
    has_effects: Vec<bool>,
    short_circuit: bool,
}

/// A law's name, and what it gives.
pub(super) type Step<T = ExprId> = (&'static str, T);

impl Shared {
    pub fn new(tree: Tree, short_circuit: bool) -> Self {
        Self { tree, nodes: HashMap::new(), has_effects: Vec::new(), short_circuit }
    }

    pub fn node(&mut self, node: impl Into<Node>) -> NodeId {
        *self.nodes.entry(node.into()).or_insert_with_key(|node| {
            let inherited = node.children().any(|child| self.has_effects[child.index()]);
            self.has_effects
                .push(inherited || matches!(node, Node::Expr(Expr::Any | Expr::Binary(Op::Div, ..))));
            self.tree.add(node.clone(), Span::default())
        })
    }

    pub fn expr(&mut self, e: Expr) -> ExprId {
        let id = self.node(e);
        self.tree.expr(id).expect("an expression was added")
    }

    pub fn com(&mut self, c: Com) -> ComId {
        let id = self.node(c);
        self.tree.com(id).expect("a command was added")
    }

    pub fn can_drop(&self, e: ExprId) -> bool {
        !self.has_effects[e.index()]
    }

    /// The value of a number or a truth value.
    pub fn constant(&self, e: ExprId) -> Option<Num> {
        match &self.tree[e] {
            Expr::Num(n) => Some(n.clone()),
            Expr::Bool(v) => Some(Num::from(*v)),
            Expr::Id(_) | Expr::Any | Expr::Not(_) | Expr::Binary(..) => None,
        }
    }

    pub fn negation_law(&mut self, b: ExprId) -> Option<Step> {
        match self.tree[b] {
            Expr::Bool(v) => Some(("constant folding", self.expr(Expr::Bool(!v)))),
            Expr::Not(inner) => Some(("double negation", inner)),
            Expr::Num(_) | Expr::Id(_) | Expr::Any | Expr::Binary(..) => None,
        }
    }

    pub fn operator_law(&mut self, op: Op, left: ExprId, right: ExprId) -> Option<Step> {
        use Op::*;
        let (a, b) = (self.constant(left), self.constant(right));
        if let (Some(a), Some(b)) = (&a, &b) {
            let folded = (a.work(op, b) <= FOLDING_WORK).then(|| a.apply(op, b))?.ok()?;
            return Some(("constant folding", self.result_of(op, folded)));
        }
        let (zero, one) = (Some(Num::ZERO), Some(Num::Small(1)));
        let is_true = |n: &Option<Num>| n.as_ref().is_some_and(|n| !n.is_zero());
        let can_drop_both = self.can_drop(left) && self.can_drop(right);
        let (name, value) = match op {
            Plus | Add if a == zero => return Some(("adding 0", right)),
            Plus | Add if b == zero => return Some(("adding 0", left)),
            Minus | Sub if b == zero => return Some(("subtracting 0", left)),
            Mult | Mul if a == one => return Some(("multiplying by 1", right)),
            Mult | Mul if b == one => return Some(("multiplying by 1", left)),
            Quot if b == one => return Some(("dividing by 1", left)),
            And if a == one => return Some(("and with true", right)),
            And if b == one => return Some(("and with true", left)),
            And if a == zero && self.short_circuit => ("and with false", 0),
            _ if !can_drop_both => return None,
            And if left == right => return Some(("equal operands", left)),
            Mult | Mul if a == zero || b == zero => ("multiplying by 0", 0),
            Minus if a == zero => ("subtracting from 0", 0),
            And | Conj if a == zero || b == zero => ("and with false", 0),
            Disj if is_true(&a) || is_true(&b) => ("or with true", 1),
            Le if a == zero => ("nothing is below 0", 1),
            Gt if a == zero => ("nothing is below 0", 0),
            Minus | Sub | Neq | Gt | Lt if left == right => ("equal operands", 0),
            Eq | Le | Lte if left == right => ("equal operands", 1),
            _ => return None,
        };
        Some((name, self.result_of(op, Num::Small(value))))
    }

    fn result_of(&mut self, op: Op, value: Num) -> ExprId {
        self.expr(if op.gives_bexp() { Expr::Bool(!value.is_zero()) } else { Expr::Num(value) })
    }
}
