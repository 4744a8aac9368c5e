//! The terms of claims.

use std::rc::Rc;

use super::{Decorated, Function, Statement, Type};
use crate::lang::{Instruction, NodeId, Num, Var};

/// A place in [`Statement::binders`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct BinderId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Quantifier {
    Forall,
    Exists,
}

/// A term of any [`Type`]. An assertion is a proposition that may speak of [`Formula::Current`].
///
/// Passes recurse on it, so long chains (of `/\`, of updates, of list items) are one application.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Formula {
    Num(Num),
    /// `true`, `false`
    Bool(bool),
    /// `True`, `False`
    Truth(bool),
    /// A program variable's name, not its value.
    Variable(Var),
    /// An expression or a command.
    Syntax(NodeId),
    Instruction(Instruction),
    Decorated(Rc<Decorated>),
    Bound(BinderId),
    /// The state that the nearest assertion is about: `st` under `fun st =>`.
    Current,
    /// `FILL_IN_HERE`, a blank `{{ }}`, or the right side of a judgment that was left out.
    Hole,
    Apply(Function, Rc<[Formula]>),
    Quantified(Quantifier, BinderId, Rc<Formula>),
    /// `match n with 0 => zero | S k => successor end`, as `k` and `[n, zero, successor]`.
    Match(BinderId, Rc<[Formula; 3]>),
}

impl Formula {
    pub fn apply(function: Function, arguments: impl Into<Rc<[Self]>>) -> Self {
        Self::Apply(function, arguments.into())
    }

    /// `X` in an assertion.
    pub fn value_of(x: Var) -> Self {
        Self::apply(Function::Lookup, [Self::Current, Self::Variable(x)])
    }

    /// The empty state after `updates`, oldest first.
    pub fn state(updates: &[(Var, Num)]) -> Self {
        let pairs = updates.iter().flat_map(|(x, n)| [Self::Variable(*x), Self::Num(n.clone())]);
        let empty = Self::apply(Function::Empty, []);
        Self::Apply(Function::Update, std::iter::once(empty).chain(pairs).collect())
    }

    /// The arguments, if this applies `function`.
    pub fn arguments_of(&self, function: Function) -> Option<&[Self]> {
        if let Self::Apply(applied, arguments) = self
            && *applied == function
        {
            return Some(arguments);
        }
        None
    }

    /// The terms directly below, a decorated program's assertions among them.
    pub fn children(&self) -> Vec<&Self> {
        match self {
            Self::Apply(_, arguments) => arguments.iter().collect(),
            Self::Quantified(_, _, body) => vec![body],
            Self::Match(_, parts) => parts.iter().collect(),
            Self::Decorated(decorated) => decorated.decorations().iter().map(|at| &at.assertion).collect(),
            Self::Num(_)
            | Self::Bool(_)
            | Self::Truth(_)
            | Self::Variable(_)
            | Self::Syntax(_)
            | Self::Instruction(_)
            | Self::Bound(_)
            | Self::Current
            | Self::Hole => Vec::new(),
        }
    }

    /// This term and all below it, in preorder.
    pub fn descendants(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(next.children().into_iter().rev());
            Some(next)
        })
    }

    /// The binders of the leading `forall`s, and what they range over.
    pub fn under_foralls(&self) -> (Vec<BinderId>, &Self) {
        let (mut binders, mut body) = (Vec::new(), self);
        while let Self::Quantified(Quantifier::Forall, binder, inner) = body {
            binders.push(*binder);
            body = inner;
        }
        (binders, body)
    }
}

impl Statement {
    /// Whether it says something, rather than asking for a value or leaving its right side out.
    pub fn is_proposition(&self) -> bool {
        match self.formula.under_foralls().1 {
            Formula::Apply(Function::Triple, _) | Formula::Truth(_) | Formula::Quantified(..) => true,
            Formula::Apply(function, arguments) => {
                function.row().result == Type::Prop && !arguments.contains(&Formula::Hole)
            }
            _ => false,
        }
    }
}
