//! What the grammar finds, before it is known what is a command, a number, a condition or a state.

use std::ops::Index;

use crate::Span;
use crate::lang::Num;
use crate::syntax::scan::{Tok, Token};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct PhraseId(u32);

pub(super) enum Shape {
    /// A name, or a keyword that stands alone.
    Word(Tok),
    Number(Num),
    /// With the kind of its opener.
    Bracket(Tok, PhraseId),
    Not(PhraseId),
    Negative(PhraseId),
    Infix(Token, PhraseId, PhraseId),
    /// Operands side by side: two or more.
    Apply(Box<[PhraseId]>),
    Sequence(Box<Sequence>),
    Assign(Token, PhraseId),
    /// Without an `else`, the last is the closing token.
    If(PhraseId, PhraseId, Result<PhraseId, Token>),
    While(PhraseId, PhraseId),
    /// The header and the body.
    For(PhraseId, PhraseId),
    /// Its error has been logged.
    Broken,
}

/// Anything but one item alone.
#[derive(Default)]
pub(super) struct Sequence {
    pub items: Vec<PhraseId>,
    /// A separator with nothing after it.
    pub trailing: Option<Span>,
    /// The first separator that is a comma.
    pub comma: Option<Span>,
}

pub(super) struct Phrase {
    pub shape: Shape,
    pub span: Span,
    /// Brackets and blocks inside one another, this one included.
    pub nesting: u32,
}

/// An arena, so that no depth of phrases is dropped recursively.
#[derive(Default)]
pub(super) struct Phrases(Vec<Phrase>);

impl Phrases {
    pub fn add(&mut self, shape: Shape, span: Span) -> PhraseId {
        let deepest = |parts: &[PhraseId]| parts.iter().map(|&part| self[part].nesting).max().unwrap_or(0);
        let nesting = match shape {
            Shape::Word(_) | Shape::Number(_) | Shape::Broken => 0,
            Shape::Bracket(opener, inner) => self[inner].nesting + u32::from(self.counts(opener, inner)),
            Shape::Not(a) | Shape::Negative(a) | Shape::Assign(_, a) => deepest(&[a]),
            Shape::Infix(_, a, b) => deepest(&[a, b]),
            Shape::Apply(ref parts) => deepest(parts),
            Shape::Sequence(ref sequence) => deepest(&sequence.items),
            Shape::If(a, b, c) => deepest(&[a]).max(1 + deepest(&[b, c.unwrap_or(b)])),
            Shape::While(a, b) | Shape::For(a, b) => deepest(&[a]).max(1 + deepest(&[b])),
        };
        self.0.push(Phrase { shape, span, nesting });
        PhraseId(self.0.len() as u32 - 1)
    }

    /// Brackets that some notation prints and another does not are left to the check of the tree, so
    /// that what fits the limit in one notation fits it in all.
    fn counts(&self, opener: Tok, inner: PhraseId) -> bool {
        match &self[inner].shape {
            Shape::Bracket(..) => true,
            Shape::Apply(_) | Shape::Sequence(_) | Shape::Not(_) | Shape::Negative(_) => false,
            Shape::Infix(Token { tok: Tok::Op(op), .. }, ..) if op.gives_bexp() => false,
            _ => opener == Tok::Open,
        }
    }

    /// The phrase without the `( )` and `<{ }>` around it.
    pub fn unwrapped(&self, mut id: PhraseId) -> PhraseId {
        while let Shape::Bracket(Tok::Open | Tok::WrapOpen, inner) = self[id].shape {
            id = inner;
        }
        id
    }

    /// The name that the phrase is or starts with, and its arguments.
    pub fn call(&self, id: PhraseId) -> Option<(Token, &[PhraseId])> {
        let (head, arguments) = match &self[self.unwrapped(id)].shape {
            Shape::Apply(parts) => (&self[parts[0]], &parts[1..]),
            _ => (&self[self.unwrapped(id)], &[][..]),
        };
        matches!(head.shape, Shape::Word(Tok::Name))
            .then_some((Token { tok: Tok::Name, span: head.span }, arguments))
    }

    /// The items of a sequence; any other phrase is one item.
    pub fn items(&self, id: PhraseId) -> Vec<PhraseId> {
        match &self[id].shape {
            Shape::Sequence(sequence) => sequence.items.clone(),
            _ => vec![id],
        }
    }
}

impl Index<PhraseId> for Phrases {
    type Output = Phrase;

    fn index(&self, id: PhraseId) -> &Phrase {
        &self.0[id.0 as usize]
    }
}
