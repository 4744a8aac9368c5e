//! One syntax tree for both languages.
//!
//! Nodes live in an arena, each after its children and with at most one parent. So a pass over the
//! ids is a bottom-up walk, a pass in reverse is a top-down one, and nothing needs to recurse along a
//! sequence, which may be 50,000 deep on either side. Recursing into a block is safe; into an expression, use
//! [`super::recursion`].

use std::collections::HashMap;
use std::ops::Index;

use super::{Com, Command, Expr, Language, Op, Origin, Part, Signals};
use crate::Span;

/// An expression or a command, for what treats both alike: spans, names, pictures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct NodeId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct ExprId(NodeId);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct ComId(NodeId);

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

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Expr(Expr),
    Com(Com),
}

/// Every expression of CSE 505 is an `Aexp`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sort {
    Aexp,
    Bexp,
    Com,
}

impl Node {
    /// The nodes that it holds, from left to right.
    pub fn children(&self) -> impl DoubleEndedIterator<Item = NodeId> + use<> {
        // Every walk comes here, and the page's build does not inline an array's `map`.
        let slots = match self {
            Self::Expr(e) => {
                let [left, right] = e.operands();
                [left.map(ExprId::node), right.map(ExprId::node), None]
            }
            Self::Com(c) => {
                let [first, second, third] = c.held();
                [first.and_then(Part::node), second.and_then(Part::node), third.and_then(Part::node)]
            }
        };
        slots.into_iter().flatten()
    }

    /// The same constructor over other children, each of the sort of the one that it replaces.
    pub fn map(&self, mut f: impl FnMut(NodeId) -> NodeId) -> Self {
        match self {
            Self::Expr(e) => Self::Expr(e.map(|operand| ExprId(f(operand.0)))),
            Self::Com(c) => Self::Com(c.map(|part| match part {
                Part::Variable(_) => part,
                Part::Expr(e) => Part::Expr(ExprId(f(e.0))),
                Part::Com(c) => Part::Com(ComId(f(c.0))),
            })),
        }
    }

    /// The variable that it reads or assigns itself.
    pub fn variable(&self) -> Option<Var> {
        match self {
            Self::Expr(Expr::Id(x)) => Some(*x),
            Self::Expr(_) => None,
            Self::Com(c) => c.assigned(),
        }
    }

    /// The same node with another variable for that one.
    pub fn rename(&self, f: impl Fn(Var) -> Var) -> Self {
        match self {
            Self::Expr(Expr::Id(x)) => Self::Expr(Expr::Id(f(*x))),
            Self::Expr(_) => self.clone(),
            Self::Com(c) => Self::Com(
                c.map(|part| if let Part::Variable(x) = part { Part::Variable(f(x)) } else { part }),
            ),
        }
    }

    pub fn sort(&self) -> Sort {
        match self {
            Self::Expr(e) => e.sort(),
            Self::Com(_) => Sort::Com,
        }
    }

    pub fn as_expr(&self) -> Option<&Expr> {
        if let Self::Expr(e) = self { Some(e) } else { None }
    }

    pub fn as_com(&self) -> Option<Com> {
        if let Self::Com(c) = self { Some(*c) } else { None }
    }

    /// Its constructor, if it is a command.
    pub fn command(&self) -> Option<Command> {
        self.as_com().map(Com::command)
    }

    pub fn is_loop(&self) -> bool {
        self.as_com().is_some_and(Com::is_loop)
    }

    /// Its word, if the book's own Imp lacks it.
    pub fn extension(&self) -> Option<&'static str> {
        match self {
            Self::Expr(Expr::Any) => Some("ANY"),
            Self::Expr(e) => matches!(e, Expr::Binary(Op::Div, ..)).then_some("/"),
            Self::Com(c) => {
                Some(c.command()).filter(|it| it.row().origin != Origin::Core).map(Command::keyword)
            }
        }
    }

    /// Whether it can leave a run with no rule to apply.
    pub fn can_stick(&self) -> bool {
        matches!(self, Self::Expr(Expr::Binary(Op::Div, ..)))
            || self.command().is_some_and(|command| command.row().can_stick)
    }

    /// Whether it takes one of the user's choices.
    pub fn chooses(&self) -> bool {
        *self == Self::Expr(Expr::Any) || self.command().is_some_and(|command| command.row().chooses)
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Tree {
    pub language: Language,
    nodes: Vec<Node>,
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

    pub fn add(&mut self, node: impl Into<Node>, span: Span) -> NodeId {
        self.nodes.push(node.into());
        self.spans.push(span);
        NodeId(self.nodes.len() as u32 - 1)
    }

    pub fn add_com(&mut self, c: Com, span: Span) -> ComId {
        ComId(self.add(Node::Com(c), span))
    }

    /// Adds any command, from its parts as they are written. `None` if they are not of its sorts.
    pub fn build(&mut self, command: Command, parts: &[Part], span: Span) -> Option<ComId> {
        let built = Com::build(command, parts, |inner| self.add_com(inner, span))?;
        Some(self.add_com(built, span))
    }

    /// A command's parts, as they are written.
    pub fn parts(&self, c: ComId) -> Vec<Part> {
        self[c].parts(self)
    }

    /// The children as they are written: those of a derived form, and not what it unfolds to.
    pub fn written_children(&self, id: NodeId) -> Vec<NodeId> {
        match &self[id] {
            Node::Expr(_) => self[id].children().collect(),
            Node::Com(c) => c.parts(self).into_iter().filter_map(Part::node).collect(),
        }
    }

    pub fn expr(&self, id: NodeId) -> Option<ExprId> {
        matches!(self[id], Node::Expr(_)).then_some(ExprId(id))
    }

    pub fn com(&self, id: NodeId) -> Option<ComId> {
        matches!(self[id], Node::Com(_)).then_some(ComId(id))
    }

    /// A node, as a part of the command around it.
    pub fn part(&self, id: NodeId) -> Part {
        match self[id] {
            Node::Expr(_) => Part::Expr(ExprId(id)),
            Node::Com(_) => Part::Com(ComId(id)),
        }
    }

    /// The signals that its commands need.
    pub fn signals(&self) -> Signals {
        let mut needed = self.nodes.iter().filter_map(Node::command).map(|command| command.row().signals);
        needed.find(|&signals| signals != Signals::None).unwrap_or_default()
    }

    /// Two commands that no one set of rules has together, with the place of the second.
    pub fn conflict(&self) -> Option<([Command; 2], Span)> {
        let commands = || self.ids().filter_map(|id| Some((self[id].command()?, self.span(id))));
        let (first, _) = commands().find(|(command, _)| command.row().signals != Signals::None)?;
        let clashes = |other: Command| {
            other == Command::Par || ![Signals::None, first.row().signals].contains(&other.row().signals)
        };
        commands().find(|(other, _)| clashes(*other)).map(|(second, span)| ([first, second], span))
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// Every id, children before parents.
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = NodeId> + use<> {
        (0..self.nodes.len() as u32).map(NodeId)
    }

    /// `root` and all below it, in preorder.
    pub fn descendants(&self, root: impl Into<NodeId>) -> impl Iterator<Item = NodeId> {
        let mut pending = vec![root.into()];
        std::iter::from_fn(move || {
            let id = pending.pop()?;
            pending.extend(self[id].children().rev());
            Some(id)
        })
    }

    pub fn span(&self, id: impl Into<NodeId>) -> Span {
        self.spans[id.into().index()]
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
        all.sort_by_key(|&var| self.variable_name(var));
        all
    }

    pub fn set_entry_name(&mut self, id: impl Into<NodeId>, name: &str) {
        self.entry_names.insert(id.into(), name.to_owned());
    }

    pub fn entry_name(&self, id: impl Into<NodeId>) -> Option<&str> {
        self.entry_names.get(&id.into()).map(String::as_str)
    }
}

impl Index<NodeId> for Tree {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id.index()]
    }
}

/// An id whose sort is known.
macro_rules! sorted_id {
    ($id:ident, $sort:ident) => {
        impl $id {
            pub fn node(self) -> NodeId {
                self.0
            }

            pub fn index(self) -> usize {
                self.0.index()
            }
        }

        impl From<$sort> for Node {
            fn from(node: $sort) -> Self {
                Self::$sort(node)
            }
        }

        impl From<$id> for NodeId {
            fn from(id: $id) -> Self {
                id.0
            }
        }

        impl Index<$id> for Tree {
            type Output = $sort;

            fn index(&self, id: $id) -> &$sort {
                let Node::$sort(node) = &self[id.0] else { unreachable!("an id keeps to its own tree") };
                node
            }
        }
    };
}

sorted_id!(ExprId, Expr);
sorted_id!(ComId, Com);
