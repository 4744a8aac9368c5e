//! Terms: programs, half-evaluated programs, judgments and the patterns of rules, all in one shape.
//! That is what lets rules be data, with one checker, one printer and one layout.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use super::claim::Formula;
use super::{Command, Expr, Node, NodeId, Num, Op, Part, Signal, Signals, State, Tree, Var};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Term {
    /// A part of the program, as it is.
    Node(NodeId),
    Num(Num),
    Bool(bool),
    Var(Var),
    /// `st`ₖ, the state after k assignments.
    State(u64, State),
    Signal(Signal),
    Assertion(Rc<Assertion>),
    Meta(Meta),
    /// `?`: what the run never came to know.
    Unknown,
    /// `…`: context that is left out to keep a line short.
    Elided,
    /// Dropped recursively: keep built terms about as shallow as an expression.
    App(Head, Rc<[Term]>),
}

/// An assertion of a Hoare derivation.
#[derive(Clone, Debug)]
pub(crate) struct Assertion {
    /// Two are the same if their numbers are.
    pub number: u32,
    pub formula: Formula,
    pub text: String,
    /// The subscript of its name, if it is too long to repeat.
    pub name: Option<u32>,
    /// How a rule makes it of others: `Q [X |-> a]`, `P /\ b`.
    pub parts: Option<Term>,
}

impl PartialEq for Assertion {
    fn eq(&self, other: &Self) -> bool {
        self.number == other.number
    }
}

impl Eq for Assertion {}

impl Hash for Assertion {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.number.hash(state);
    }
}

/// A metavariable of a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Meta {
    pub name: &'static str,
    pub ranges_over: Range,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Range {
    Anything,
    Numbers,
    Truths,
    Variables,
}

/// Whether an expression's value is written as an equation, `aeval st a = n`, or a relation, `a ==> n`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Form {
    Equation,
    Relation,
}

/// [`Head::parameters`] names the arguments of those that are not syntax.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Head {
    Any,
    /// `b`
    Not,
    /// `left, right`
    Binary(Op),
    /// Its parts, as they are written.
    Com(Command),
    /// `t`: the same term, highlighted.
    Marked,

    /// The state `(x !-> n ; st)`.
    Update,
    /// The number `st x`.
    Lookup,
    /// What the operator makes of two values.
    Compute(Op),
    /// The other truth value.
    Negb,

    Succ,
    Ceval(Signals),
    /// In CSE 505, `eval h e i`.
    Aeval(Form),
    Beval(Form),
    /// In CSE 505, `step h s h' s'`.
    Step,
    AStep,
    BStep,
    StepN,
    /// A side condition on two values, by `Op::Eq`, `Op::Neq` or `Op::Gt`.
    Holds(Op),

    Triple,
    /// The side condition `P ->> Q`.
    Entails,
    /// The assertion `P [x |-> a]`.
    Substitute,
    /// The assertion that `P` holds whatever number `x` gets.
    Whatever,
    /// An assertion, and that a guard has come out this way.
    Given(bool),
}

impl Head {
    /// The names of the arguments, as templates use them.
    pub fn parameters(self) -> &'static [&'static str] {
        match self {
            Self::Any | Self::Not | Self::Binary(_) | Self::Com(_) | Self::Marked => &[],
            Self::Update => &["st", "x", "n"],
            Self::Lookup => &["st", "x"],
            Self::Compute(_) | Self::Holds(_) => &["n1", "n2"],
            Self::Negb => &["v"],
            Self::Triple => &["P", "c", "Q"],
            Self::Entails => &["P", "Q"],
            Self::Substitute => &["P", "x", "a"],
            Self::Whatever => &["P", "x"],
            Self::Given(_) => &["P", "b"],
            Self::Succ => &["n"],
            Self::Ceval(Signals::None) => &["st", "c", "st'"],
            Self::Ceval(_) => &["st", "c", "st'", "s"],
            Self::Aeval(_) => &["st", "a", "n"],
            Self::Beval(_) => &["st", "b", "v"],
            Self::Step => &["c", "st", "c'", "st'"],
            Self::AStep => &["a", "st", "a'"],
            Self::BStep => &["b", "st", "b'"],
            Self::StepN => &["st", "c", "n", "st'", "c'"],
        }
    }

    pub fn is_syntax(parameter: &str) -> bool {
        parameter.starts_with(['a', 'b', 'c'])
    }

    /// Whether it gives an expression its value.
    pub fn evaluates(self) -> bool {
        matches!(self, Self::Aeval(_) | Self::Beval(_))
    }

    /// Whether it is about small steps.
    pub fn steps(self) -> bool {
        matches!(self, Self::Step | Self::AStep | Self::BStep | Self::StepN)
    }

    /// Whether it stands for a value that is computed from its arguments.
    pub fn is_computed(self) -> bool {
        matches!(self, Self::Update | Self::Lookup | Self::Compute(_) | Self::Negb | Self::Succ)
    }
}

impl Term {
    /// In a rule, the state that goes with a result which does not show one.
    pub const UNSHOWN: Self = Self::meta("_", Range::Anything);

    pub fn node(id: impl Into<NodeId>) -> Self {
        Self::Node(id.into())
    }

    pub fn command<const N: usize>(command: Command, parts: [Self; N]) -> Self {
        Self::app(Head::Com(command), parts)
    }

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
            Self::Assertion(assertion) => return assertion.parts.as_ref().unwrap_or(self).clone(),
            other => return other.clone(),
        };
        match &tree[id] {
            Node::Expr(Expr::Num(n)) => Self::Num(n.clone()),
            Node::Expr(Expr::Id(x)) => Self::Var(*x),
            Node::Expr(Expr::Bool(v)) => Self::Bool(*v),
            Node::Expr(Expr::Any) => Self::app(Head::Any, []),
            &Node::Expr(Expr::Not(b)) => Self::app(Head::Not, [Self::node(b)]),
            &Node::Expr(Expr::Binary(op, left, right)) => {
                Self::app(Head::Binary(op), [left, right].map(Self::node))
            }
            Node::Com(c) => {
                let term = |part| match part {
                    Part::Variable(x) => Self::Var(x),
                    Part::Expr(e) => Self::node(e),
                    Part::Com(c) => Self::node(c),
                };
                Self::App(Head::Com(c.command()), c.parts(tree).into_iter().map(term).collect())
            }
        }
    }

    pub fn head(&self) -> Option<Head> {
        if let Self::App(head, _) = self { Some(*head) } else { None }
    }

    /// The arguments of an `App`; none otherwise.
    pub fn arguments(&self) -> &[Self] {
        if let Self::App(_, arguments) = self { arguments } else { &[] }
    }

    pub fn skip() -> Self {
        Self::command(Command::Skip, [])
    }

    pub fn seq(first: Self, second: Self) -> Self {
        Self::command(Command::Seq, [first, second])
    }

    pub fn is_ceval(&self) -> bool {
        matches!(self.head(), Some(Head::Ceval(_)))
    }

    /// The syntax that a judgment is about.
    pub fn subject(&self) -> &Self {
        let parameters = self.head().map_or(&[][..], Head::parameters);
        let at = parameters.iter().position(|parameter| Head::is_syntax(parameter));
        at.map_or(self, |at| &self.arguments()[at])
    }

    /// The same constructor, with another term for one argument, if it has that many.
    pub fn with(&self, at: usize, argument: &Self) -> Self {
        let Self::App(head, arguments) = self else { return self.clone() };
        let replaced =
            arguments.iter().enumerate().map(|(place, old)| if place == at { argument } else { old });
        Self::App(*head, replaced.cloned().collect())
    }

    /// A pattern, with what `bound` gives for each metavariable.
    pub fn instance(&self, bound: &dyn Fn(Meta) -> Self) -> Self {
        if let Self::Meta(meta) = self {
            return bound(*meta);
        }
        let Self::App(head, parts) = self else { return self.clone() };
        Self::App(*head, parts.iter().map(|part| part.instance(bound)).collect())
    }

    pub fn is_open_to_anything(&self) -> bool {
        matches!(self, Self::Meta(Meta { ranges_over: Range::Anything, .. }))
    }

    /// Whether a pattern has the outermost constructor of an opened term, or ranges over it.
    pub fn has_form_of(&self, opened: &Self) -> bool {
        match (self, opened) {
            (Self::Meta(meta), _) => matches!(
                (meta.ranges_over, opened),
                (Range::Anything, _)
                    | (Range::Numbers, Self::Num(_))
                    | (Range::Truths, Self::Bool(_))
                    | (Range::Variables, Self::Var(_))
            ),
            (Self::App(own, _), Self::App(other, _)) => own == other,
            _ => self == opened,
        }
    }
}
