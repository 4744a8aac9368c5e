//! What the grammar finds, before it is known what a name means, or what is a number and what a state.

use std::ops::Index;

use crate::lang::claim::{Function, Quantifier, Type};
use crate::lang::{Command, Num, Op};
use crate::{Diagnostic, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::syntax) struct PhraseId(u32);

#[derive(Debug)]
pub(in crate::syntax) struct Phrase {
    pub shape: Shape,
    pub span: Span,
    /// Round brackets inside one another.
    pub(super) nesting: u32,
    /// Whether it is or holds an assertion between `{{` and `}}`.
    pub has_assertion: bool,
}

#[derive(Debug)]
pub(in crate::syntax) enum Shape {
    /// `X`, `APlus`, `Nat.add`, `_`; in plain characters, with accents composed.
    Name(Box<str>),
    /// `"x"`, without its quotes.
    Quoted(Box<str>),
    Number(Num),
    /// `true`, `false`
    Truth(bool),
    /// `ANY`
    Any,
    /// What is left open: `?`, `?st'`, or the inside of a blank `{{ }}`.
    Hole,
    /// Two or more phrases side by side.
    Apply(Box<[PhraseId]>),
    Not(PhraseId),
    Negative(PhraseId),
    /// `m!`
    Factorial(PhraseId),
    /// With the place of the operator.
    Infix(Infix, Span, PhraseId, PhraseId),
    Bracket(Bracket, PhraseId),
    Sequence(Box<Sequence>),
    /// Any command that has a production, with its parts.
    Command(Command, Box<[PhraseId]>),
    /// `{{ P }}`
    Assertion(PhraseId),
    /// Commands with assertions among them. A triple is one too.
    Decorated(Box<[PhraseId]>),
    /// `P [X |-> a]`
    Substitution([PhraseId; 3]),
    Judgment(Box<Judgment>),
    Quantified(Quantifier, Box<[Parameter]>, PhraseId),
    Fun(Box<[Parameter]>, PhraseId),
    /// Coq's own `if`, which has no `end`.
    If([PhraseId; 3]),
    /// With each pattern and its value.
    Match(PhraseId, Box<[[PhraseId; 2]]>),
    /// `a : nat`, `a%nat`
    Cast(PhraseId, Type),
    /// An operator alone, in postfix.
    Operator(Op),
    /// Its error has been logged.
    Broken,
    /// The inside of an assertion, with the error that only a claim about it has.
    Unreadable(Box<Diagnostic>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::syntax) enum Infix {
    /// An operator of Imp or of CSE 505. In a Coq term, Imp's symbols are Coq's.
    Op(Op),
    /// One that only Coq's terms have. `Orb` is `||`, which also joins commands.
    Coq(Function),
    /// `X !-> 1`
    MapsTo,
    /// `X --> 1`, inside the braces of 2018. `{ --> 0 }` has the name `_` on its left.
    LongArrow,
    /// `st & { X --> 1 }`
    Ampersand,
    /// Its error has been logged.
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::syntax) enum Bracket {
    Round,
    /// `<{ }>`, or `( )%imp`
    Program,
    /// `$( )`
    Escape,
    List,
    Braces,
}

/// Commands, the bindings of a state, or the items of a list or a tuple. With no item, it stands for
/// an empty bracket or block, and has the span of what opens that.
#[derive(Debug, Default)]
pub(in crate::syntax) struct Sequence {
    pub items: Vec<PhraseId>,
    /// A separator with nothing after it.
    pub trailing: Option<Span>,
    /// The first separator that is a comma.
    pub comma: Option<Span>,
}

/// `st =[ c ]=> st'`, `c / st \\ st'`, `a ==> n`, `c / st --> c' / st'`, `a / st -->a a'`.
#[derive(Debug)]
pub(in crate::syntax) struct Judgment {
    pub relation: Relation,
    pub arrow: Span,
    pub subject: PhraseId,
    pub before: Option<PhraseId>,
    /// The value, or what the subject steps to; for `Ceval`, the signal.
    pub result: Option<PhraseId>,
    pub after: Option<PhraseId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::syntax) enum Relation {
    Ceval,
    /// `==>`, `==>b` or `\\`, with no state.
    Value,
    Step,
    Multistep,
    AStep,
    BStep,
}

#[derive(Clone, Debug)]
pub(in crate::syntax) struct Parameter {
    pub name: String,
    pub span: Span,
    /// `Any` for a type that is none of ours.
    pub annotation: Option<Type>,
}

impl Shape {
    fn children(&self) -> Vec<PhraseId> {
        match self {
            Self::Name(_)
            | Self::Quoted(_)
            | Self::Number(_)
            | Self::Truth(_)
            | Self::Any
            | Self::Hole
            | Self::Operator(_)
            | Self::Broken
            | Self::Unreadable(_) => Vec::new(),
            Self::Not(a)
            | Self::Negative(a)
            | Self::Factorial(a)
            | Self::Bracket(_, a)
            | Self::Assertion(a)
            | Self::Quantified(_, _, a)
            | Self::Fun(_, a)
            | Self::Cast(a, _) => vec![*a],
            Self::Infix(_, _, a, b) => vec![*a, *b],
            Self::Apply(parts) | Self::Command(_, parts) | Self::Decorated(parts) => parts.to_vec(),
            Self::Sequence(sequence) => sequence.items.clone(),
            Self::Substitution(parts) | Self::If(parts) => parts.to_vec(),
            Self::Judgment(it) => {
                [Some(it.subject), it.before, it.result, it.after].into_iter().flatten().collect()
            }
            Self::Match(a, arms) => arms.iter().flatten().chain([a]).copied().collect(),
        }
    }
}

/// An arena, so that no depth of phrases is dropped recursively. Brackets and chains of operators may be
/// as deep as the text is long, so whatever recurses into phrases must count its depth.
#[derive(Debug, Default)]
pub(in crate::syntax) struct Phrases(Vec<Phrase>);

impl Phrases {
    pub fn add(&mut self, shape: Shape, span: Span) -> PhraseId {
        let children = shape.children();
        let nesting = children.iter().map(|&child| self[child].nesting).max().unwrap_or(0)
            + u32::from(
                matches!(shape, Shape::Bracket(Bracket::Round, inner) if self.counts_in_brackets(inner)),
            );
        let has_assertion =
            matches!(shape, Shape::Assertion(_)) || children.iter().any(|&child| self[child].has_assertion);
        self.0.push(Phrase { shape, span, nesting, has_assertion });
        PhraseId(self.0.len() as u32 - 1)
    }

    /// Brackets that some notation prints and another does not are left to the check of the tree, so
    /// that what fits the limit in one notation fits it in all.
    fn counts_in_brackets(&self, inner: PhraseId) -> bool {
        match &self[inner].shape {
            Shape::Infix(Infix::Op(op), ..) => !op.gives_bexp(),
            Shape::Infix(..) | Shape::Bracket(..) | Shape::Name(_) | Shape::Quoted(_) | Shape::Number(_) => {
                true
            }
            shape => matches!(shape, Shape::Truth(_) | Shape::Any | Shape::Command(..)),
        }
    }

    /// The phrase without the `( )` and `<{ }>` around it.
    pub fn unwrapped(&self, mut id: PhraseId) -> PhraseId {
        while let Shape::Bracket(Bracket::Round | Bracket::Program | Bracket::Escape, inner) = self[id].shape
        {
            id = inner;
        }
        id
    }

    /// The name that the unwrapped phrase is.
    pub fn name(&self, id: PhraseId) -> Option<&str> {
        if let Shape::Name(name) = &self[self.unwrapped(id)].shape { Some(name) } else { None }
    }

    /// What the unwrapped phrase applies, and its arguments, if it has any.
    pub fn application(&self, id: PhraseId) -> (PhraseId, &[PhraseId]) {
        let id = self.unwrapped(id);
        if let Shape::Apply(parts) = &self[id].shape { (parts[0], &parts[1..]) } else { (id, &[]) }
    }

    /// The items of a sequence; any other phrase is one item.
    pub fn items(&self, id: PhraseId) -> Vec<PhraseId> {
        if let Shape::Sequence(sequence) = &self[id].shape { sequence.items.clone() } else { vec![id] }
    }

    pub fn is_broken(&self, id: PhraseId) -> bool {
        matches!(self[id].shape, Shape::Broken)
    }

    pub fn is_assertion(&self, id: PhraseId) -> bool {
        let mut id = id;
        while let Shape::Substitution([inner, ..]) = self[id].shape {
            id = inner;
        }
        matches!(self[id].shape, Shape::Assertion(_))
    }

    /// Whether it is a command by its very form.
    pub fn is_command(&self, id: PhraseId) -> bool {
        let is_one = |id| matches!(self[self.unwrapped(id)].shape, Shape::Command(..) | Shape::Decorated(_));
        match &self[self.unwrapped(id)].shape {
            Shape::Sequence(sequence) => sequence.items.iter().any(|&item| is_one(item)),
            Shape::Infix(Infix::Coq(Function::Orb), _, left, right) => is_one(*left) || is_one(*right),
            _ => is_one(id),
        }
    }
}

impl Index<PhraseId> for Phrases {
    type Output = Phrase;

    fn index(&self, id: PhraseId) -> &Phrase {
        &self.0[id.0 as usize]
    }
}

/// The type that a text names. `Z` is one of ours only where the numbers are integers.
pub(in crate::syntax) fn type_named(written: &str, has_integers: bool) -> Type {
    let spaced = written.replace("->", " -> ");
    let words = spaced.split(|c: char| c.is_whitespace() || "()".contains(c)).filter(|word| !word.is_empty());
    match words.filter_map(|word| word.rsplit('.').next()).collect::<Vec<_>>()[..] {
        ["com" | "stmt"] => Type::Com,
        ["aexp" | "expr"] => Type::Aexp,
        ["bexp"] => Type::Bexp,
        ["dcom" | "decorated"] => Type::Decorated,
        ["nat" | "N"] => Type::Number,
        ["Z"] if has_integers => Type::Number,
        ["bool"] => Type::Bool,
        ["string" | "id" | "var"] => Type::Variable,
        ["state" | "heap"] | ["total_map", "nat"] | ["string" | "id", "->", "nat"] => Type::State,
        ["Assertion"] | ["state", "->", "Prop"] => Type::Assertion,
        ["Prop"] => Type::Prop,
        ["sinstr"] => Type::Instruction,
        ["list", "sinstr"] | ["prog"] => Type::Code,
        ["list", "nat"] | ["stack"] => Type::Stack,
        _ => Type::Any,
    }
}
