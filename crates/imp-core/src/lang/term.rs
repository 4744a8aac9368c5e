//! Terms: programs, half-evaluated programs, judgments and the patterns of rules, all in one shape.
//! That is what lets rules be data, with one checker, one printer and one layout.

use std::rc::Rc;

use super::{Kind, NodeId, Num, Op, State, Tree, Var};

#[derive(Clone, Debug)]
pub(crate) enum Term {
    /// A part of the program, as it is.
    Node(NodeId),
    Num(Num),
    Bool(bool),
    Var(Var),
    /// `st`ₖ, the state after k assignments.
    State(u64, State),
    /// `SBreak` or `SContinue`.
    Signal {
        breaks: bool,
    },
    Meta(Meta),
    /// `?`: what the run never came to know.
    Unknown,
    /// `…`: context that is left out to keep a line short.
    Elided,
    /// Dropped recursively: keep built terms about as shallow as an expression.
    App(Head, Rc<[Term]>),
}

/// A metavariable of a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Meta {
    pub name: &'static str,
    pub ranges_over: Range,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Range {
    Anything,
    Numbers,
    Truths,
    Variables,
}

/// Whether an expression's value is written as an equation, `aeval st a = n`, or a relation, `a ==> n`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    Equation,
    Relation,
}

/// Each comment gives the arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Head {
    Any,
    /// `b`
    Not,
    /// `left, right`
    Binary(Op),
    Skip,
    Break,
    /// `x, a`
    Asgn,
    /// `c1, c2`
    Seq,
    /// `b, c1, c2`
    If,
    /// `e, s`
    Cond,
    /// `b, c`
    While,
    /// `c1, b, c2, c3`
    For,
    /// `t`: the same term, highlighted.
    Marked,

    /// `st, x, n`: the state `(x !-> n ; st)`.
    Update,
    /// `st, x`: the number `st x`.
    Lookup,
    /// `n1, n2`: what the operator makes of two values.
    Compute(Op),
    /// `v`: the other truth value.
    Negb,

    /// `st, c, st'`, and a signal if the program has `break`.
    Ceval,
    /// `st, a, n`. In CSE 505, `eval h e i`.
    Aeval(Form),
    /// `st, b, v`
    Beval(Form),
    /// `c, st, c', st'`. In CSE 505, `step h s h' s'`.
    Step,
    /// `a, st, a'`
    AStep,
    /// `b, st, b'`
    BStep,
    /// `h, s, n, h', s'`
    StepN,
    /// `left, right`: a side condition on two values, by `Op::Eq`, `Op::Neq` or `Op::Gt`.
    Holds(Op),
}

impl Term {
    pub fn app<const N: usize>(head: Head, arguments: [Self; N]) -> Self {
        Self::App(head, Rc::from(arguments))
    }

    pub const fn meta(name: &'static str, ranges_over: Range) -> Self {
        Self::Meta(Meta { name, ranges_over })
    }

    /// The same term with its outermost constructor in sight: never a `Node`, never `Marked`.
    pub fn open(&self, tree: &Tree) -> Self {
        let id = match self {
            Self::Node(id) => *id,
            Self::App(Head::Marked, inner) => return inner[0].open(tree),
            other => return other.clone(),
        };
        let head = match &tree[id] {
            Kind::Num(n) => return Self::Num(n.clone()),
            Kind::Id(x) => return Self::Var(*x),
            Kind::Bool(v) => return Self::Bool(*v),
            Kind::Asgn(x, a) => return Self::app(Head::Asgn, [Self::Var(*x), Self::Node(*a)]),
            Kind::Any => Head::Any,
            Kind::Not(_) => Head::Not,
            Kind::Binary(op, ..) => Head::Binary(*op),
            Kind::Skip => Head::Skip,
            Kind::Break => Head::Break,
            Kind::Seq(..) => Head::Seq,
            Kind::If(..) => Head::If,
            Kind::Cond(..) => Head::Cond,
            Kind::While(..) => Head::While,
            Kind::For(_) => Head::For,
        };
        Self::App(head, tree.written_children(id).into_iter().map(Self::Node).collect())
    }

    /// The arguments of an `App`; none otherwise.
    pub fn arguments(&self) -> &[Self] {
        match self {
            Self::App(_, arguments) => arguments,
            _ => &[],
        }
    }
}
