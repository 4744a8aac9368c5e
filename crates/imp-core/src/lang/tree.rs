//! One syntax tree for both languages.
//!
//! Nodes live in an arena, each after its children and with at most one parent. So a pass over the
//! ids is a bottom-up walk, a pass in reverse is a top-down one, and nothing needs to recurse along a
//! sequence, which may be 50,000 deep on either side. Recursing into an expression or a block is safe.

use std::collections::HashMap;
use std::ops::Index;

use super::sorting::sort_by_key;
use super::{Language, Num};
use crate::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct NodeId(pub u32);

/// A variable, as its slot in a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Var(pub u32);

impl NodeId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Var {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Each language has operators of its own, so an operator means one thing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Op {
    /// `a + a`
    Plus,
    /// `a - a`, cut off at 0
    Minus,
    /// `a * a`
    Mult,
    /// `a / a`, exact or stuck
    Div,
    /// `a = a`
    Eq,
    /// `a <> a`
    Neq,
    /// `a <= a`
    Le,
    /// `a > a`
    Gt,
    /// `b && b`
    And,
    /// `e [+] e`
    Add,
    /// `e [-] e`
    Sub,
    /// `e [*] e`
    Mul,
    /// `e [/] e`, rounded down. The lecture calls it `Div`.
    Quot,
    /// `e [%] e`
    Mod,
    /// `e [<] e`
    Lt,
    /// `e [<=] e`
    Lte,
    /// `e [&&] e`
    Conj,
    /// `e [||] e`
    Disj,
}

impl Op {
    pub const IMP: [Self; 9] =
        [Self::Plus, Self::Minus, Self::Mult, Self::Div, Self::Eq, Self::Neq, Self::Le, Self::Gt, Self::And];
    pub const CSE505: [Self; 9] =
        [Self::Add, Self::Sub, Self::Mul, Self::Quot, Self::Mod, Self::Lt, Self::Lte, Self::Conj, Self::Disj];

    /// Whether the result is one of Imp's conditions.
    pub fn gives_bexp(self) -> bool {
        matches!(self, Self::Eq | Self::Neq | Self::Le | Self::Gt | Self::And)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    /// `3`
    Num(Num),
    /// `X`
    Id(Var),
    /// `ANY`
    Any,
    /// `true`, `false`
    Bool(bool),
    /// `~ b`
    Not(NodeId),
    /// `a + a`, and every other operator
    Binary(Op, NodeId, NodeId),
    /// `skip`, `nop`
    Skip,
    /// `break`
    Break,
    /// `x := a`
    Asgn(Var, NodeId),
    /// `c ; c`
    Seq(NodeId, NodeId),
    /// `if b then c else c end`
    If(NodeId, NodeId, NodeId),
    /// `if e {{ s }}`
    Cond(NodeId, NodeId),
    /// `while b do c end`
    While(NodeId, NodeId),
    /// `for (c1; b; c2) do c3 end`, holding what it means: `c1; while b do c3; c2 end`.
    /// See [`Tree::add_for`] and [`Tree::for_parts`].
    For(NodeId),
}

impl Kind {
    /// The children, in the order of evaluation.
    pub fn children(&self) -> impl DoubleEndedIterator<Item = NodeId> + use<> {
        let slots = match *self {
            Self::Num(_) | Self::Id(_) | Self::Any | Self::Bool(_) | Self::Skip | Self::Break => [None; 3],
            Self::Not(a) | Self::Asgn(_, a) | Self::For(a) => [Some(a), None, None],
            Self::Binary(_, a, b) | Self::Seq(a, b) | Self::Cond(a, b) | Self::While(a, b) => {
                [Some(a), Some(b), None]
            }
            Self::If(a, b, c) => [Some(a), Some(b), Some(c)],
        };
        slots.into_iter().flatten()
    }

    /// The same constructor over other children.
    pub fn map(&self, mut f: impl FnMut(NodeId) -> NodeId) -> Self {
        match *self {
            Self::Not(a) => Self::Not(f(a)),
            Self::Binary(op, a, b) => Self::Binary(op, f(a), f(b)),
            Self::Asgn(x, a) => Self::Asgn(x, f(a)),
            Self::Seq(a, b) => Self::Seq(f(a), f(b)),
            Self::If(a, b, c) => Self::If(f(a), f(b), f(c)),
            Self::Cond(a, b) => Self::Cond(f(a), f(b)),
            Self::While(a, b) => Self::While(f(a), f(b)),
            Self::For(a) => Self::For(f(a)),
            _ => self.clone(),
        }
    }

    pub fn sort(&self) -> Sort {
        match self {
            Self::Bool(_) | Self::Not(_) => Sort::Bexp,
            Self::Binary(op, ..) if op.gives_bexp() => Sort::Bexp,
            Self::Num(_) | Self::Id(_) | Self::Any | Self::Binary(..) => Sort::Aexp,
            _ => Sort::Com,
        }
    }
}

/// Every expression of CSE 505 is an `Aexp`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sort {
    Aexp,
    Bexp,
    Com,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Tree {
    pub language: Language,
    kinds: Vec<Kind>,
    spans: Vec<Span>,
    variables: Vec<String>,
    slots: HashMap<String, Var>,
    /// The nodes that a named entry was expanded to.
    entry_names: HashMap<NodeId, String>,
}

impl Tree {
    pub fn new(language: Language) -> Self {
        Self { language, ..Self::default() }
    }

    pub fn add(&mut self, kind: Kind, span: Span) -> NodeId {
        self.kinds.push(kind);
        self.spans.push(span);
        NodeId(self.kinds.len() as u32 - 1)
    }

    /// Adds `for (c1; b; c2) do c3 end`.
    pub fn add_for(&mut self, [c1, b, c2, c3]: [NodeId; 4], span: Span) -> NodeId {
        let body = self.add(Kind::Seq(c3, c2), span);
        let looped = self.add(Kind::While(b, body), span);
        let meaning = self.add(Kind::Seq(c1, looped), span);
        self.add(Kind::For(meaning), span)
    }

    /// `[c1, b, c2, c3]` of `for (c1; b; c2) do c3 end`.
    pub fn for_parts(&self, id: NodeId) -> Option<[NodeId; 4]> {
        let Kind::For(meaning) = self[id] else { return None };
        let Kind::Seq(c1, looped) = self[meaning] else { return None };
        let Kind::While(b, body) = self[looped] else { return None };
        let Kind::Seq(c3, c2) = self[body] else { return None };
        Some([c1, b, c2, c3])
    }

    /// The children as they are written, which differ from [`Kind::children`] for `for` alone.
    pub fn written_children(&self, id: NodeId) -> Vec<NodeId> {
        self.for_parts(id).map_or_else(|| self[id].children().collect(), Vec::from)
    }

    pub fn len(&self) -> usize {
        self.kinds.len()
    }

    /// Every id, children before parents.
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = NodeId> + use<> {
        (0..self.kinds.len() as u32).map(NodeId)
    }

    /// `root` and all below it, in preorder.
    pub fn descendants(&self, root: NodeId) -> impl Iterator<Item = NodeId> {
        let mut pending = vec![root];
        std::iter::from_fn(move || {
            let id = pending.pop()?;
            pending.extend(self[id].children().rev());
            Some(id)
        })
    }

    pub fn span(&self, id: NodeId) -> Span {
        self.spans[id.index()]
    }

    pub fn variable(&mut self, name: &str) -> Var {
        if let Some(&var) = self.slots.get(name) {
            return var;
        }
        let var = Var(self.variables.len() as u32);
        self.variables.push(name.to_owned());
        self.slots.insert(name.to_owned(), var);
        var
    }

    pub fn find_variable(&self, name: &str) -> Option<Var> {
        self.slots.get(name).copied()
    }

    pub fn variable_name(&self, var: Var) -> &str {
        &self.variables[var.index()]
    }

    pub fn variable_count(&self) -> usize {
        self.variables.len()
    }

    /// Every variable, in the order that states are shown: by name.
    pub fn variables(&self) -> Vec<Var> {
        let mut all: Vec<Var> = (0..self.variables.len() as u32).map(Var).collect();
        sort_by_key(&mut all, |&var| self.variable_name(var));
        all
    }

    pub fn set_entry_name(&mut self, id: NodeId, name: &str) {
        self.entry_names.insert(id, name.to_owned());
    }

    pub fn entry_name(&self, id: NodeId) -> Option<&str> {
        self.entry_names.get(&id).map(String::as_str)
    }
}

impl Index<NodeId> for Tree {
    type Output = Kind;

    fn index(&self, id: NodeId) -> &Kind {
        &self.kinds[id.index()]
    }
}
