//! Text to phrases, by `grammar.pest`.

mod atoms;
mod commands;
mod dialect;
mod judgments;
mod levels;
mod nesting;
mod operators;
mod phrase;
mod sequences;
pub(super) mod slips;
mod source;

use std::collections::HashMap;

pub(super) use dialect::{Dialect, Marks};
use pest::Parser as _;
pub(super) use phrase::{
    Bracket, Infix, Judgment, Parameter, PhraseId, Phrases, Relation, Sequence, Shape, type_named,
};

use super::lexer::{Token, Tokens, span_of, within};
use super::log::{Failed, Log, after};
use crate::lang::limits::NESTING;
use crate::{Diagnostic, Span};

#[derive(pest_derive::Parser)]
#[grammar = "syntax/grammar.pest"]
struct Grammar;

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

/// Whether the word is a keyword that cannot be a variable.
fn is_reserved(word: &str) -> bool {
    // Starting the parser is dear, and most variables are one letter, perhaps with a number.
    word.as_bytes().get(1).is_some_and(u8::is_ascii_alphabetic) && Grammar::parse(Rule::keyword, word).is_ok()
}

/// Whether the word is reserved, or might be taken for a keyword that is misspelt.
pub(super) fn resembles_keyword(word: &str) -> bool {
    word.len() <= 8 && Grammar::parse(Rule::like_keyword, word).is_ok()
}

/// What a text is to be.
#[derive(Clone, Copy)]
pub(super) enum Start {
    Phrase,
    /// A stack program that is no Coq list, as one application.
    Listing,
    /// A definition's parameters, as a `Fun`.
    Parameters,
}

/// The phrase that `tokens` make. With none, it is an empty sequence at the start of the text.
pub(super) fn parse(
    text: &str,
    tokens: &Tokens,
    start: Start,
    dialect: Dialect,
    phrases: &mut Phrases,
    log: &mut Log,
) -> Result<PhraseId, Failed> {
    let replacements = source::replacements(text, tokens, log)?;
    if let (Start::Phrase, Some(error)) = (start, slips::single_braced_triple(text, &tokens.code)) {
        return Err(log.add(error));
    }
    let cuts = nesting::cuts(text, &tokens.code).map_err(|error| log.add(error))?;
    let whole = span_of(&tokens.code).unwrap_or_default();
    let mut parser = Parser {
        text,
        tokens: &tokens.code,
        dialect,
        phrases,
        log,
        places: Default::default(),
        cuts: HashMap::new(),
        stray: None,
        in_guard: false,
        outdented: None,
    };
    let mut done: Vec<Span> = Vec::new();
    for cut in cuts {
        let inner = done.split_off(done.partition_point(|earlier| earlier.start < cut.start));
        let phrase = parser.part(cut, Start::Phrase, &replacements, &inner)?;
        parser.cuts.insert(cut.start, phrase);
        done.push(cut);
    }
    parser.part(whole, start, &replacements, &done)
}

struct Parser<'a> {
    text: &'a str,
    tokens: &'a [Token],
    dialect: Dialect,
    phrases: &'a mut Phrases,
    log: &'a mut Log,
    places: source::Places,
    /// The insides of deep brackets, by where they start.
    cuts: HashMap<u32, PhraseId>,
    /// The token at which the grammar stopped before the end.
    stray: Option<Span>,
    in_guard: bool,
    /// The opener of the first block whose `end` lines up with an outer one: it may have taken that one's.
    outdented: Option<(Span, &'static str)>,
}

impl Parser<'_> {
    fn part(
        &mut self,
        part: Span,
        start: Start,
        replacements: &[source::Replacement],
        cuts: &[Span],
    ) -> Result<PhraseId, Failed> {
        let plain;
        (plain, self.places) = source::plain(self.text, part, replacements, cuts);
        let rule = match start {
            Start::Phrase => Rule::text,
            Start::Listing => Rule::listing,
            Start::Parameters => Rule::binders,
        };
        // Every text matches, so only pest's own guard for its stack gives an error.
        let mut pairs = Grammar::parse(rule, &plain).map_err(|_| self.log.add(slips::too_nested(part)))?;
        let rest = self.span(&pairs.next_back().ok_or(Failed)?);
        self.stray = within(self.tokens, rest).first().map(|token| token.span);
        let phrase = match (start, pairs.next()) {
            (Start::Phrase, Some(pair)) => self.phrase(pair, Span::default())?,
            (Start::Listing, Some(pair)) => self.listing(pair)?,
            (Start::Parameters, _) if self.stray.is_some() => {
                return Err(self
                    .log
                    .add(Diagnostic::error(rest, "Only parameters such as `n` and `(n : nat)` are read.")));
            }
            (_, pair) => {
                let (parameters, body) =
                    (pair.map(|pair| self.parameters(pair)), self.add(Shape::Hole, part)?);
                self.add(Shape::Fun(parameters.unwrap_or_default(), body), part)?
            }
        };
        self.stray.map_or(Ok(phrase), |stray| Err(self.log.add(slips::stray(self.text, stray, self.dialect))))
    }

    /// Where the pair stands in the text as typed.
    fn span(&self, pair: &Pair) -> Span {
        let start = pair.as_span().start();
        let [start, end] =
            [start, start + pair.as_str().trim_end().len()].map(|at| self.places.typed(self.text, at));
        Span::new(start, end)
    }

    /// The first token at or after the start of `span`.
    fn token_at(&self, span: Span) -> Option<Token> {
        within(self.tokens, span.to(after(Span::of(self.text)))).first().copied()
    }

    /// The stray token, if nothing stands between it and the start of `span`.
    fn stray_at(&self, span: Span) -> Option<Span> {
        self.stray.filter(|&stray| self.token_at(span).is_some_and(|token| token.span == stray))
    }

    fn add(&mut self, shape: Shape, span: Span) -> Result<PhraseId, Failed> {
        let id = self.phrases.add(shape, span);
        if self.phrases[id].nesting as usize > NESTING {
            return Err(self.log.add(slips::too_nested(span)));
        }
        Ok(id)
    }

    /// Logs an error that reading can go on past.
    fn slip(&mut self, error: Diagnostic) -> Result<(), Failed> {
        self.log.add(error);
        self.log.has_room()
    }

    fn broken(&mut self, error: Diagnostic) -> Result<PhraseId, Failed> {
        let span = error.span;
        self.slip(error)?;
        self.add(Shape::Broken, span)
    }
}
