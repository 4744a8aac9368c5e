//! Tokens to phrases, through the grammar.

use std::collections::HashMap;

use pest::Parser as _;
use pest::iterators::Pair;

use super::dialect::Dialect;
use super::log::{Failed, Log, excerpt};
use super::phrase::{PhraseId, Phrases, Sequence, Shape};
use super::{blocks, slips, tidy};
use crate::lang::limits::NESTING;
use crate::lang::spelling;
use crate::syntax::scan::{Tok, Token};
use crate::{Diagnostic, Span};

#[derive(pest_derive::Parser)]
#[grammar = "syntax/read/grammar.pest"]
struct Grammar;

/// A sequence this deep inside the one being parsed is cut out and parsed first. pest recurses, and a
/// chain of `CSeq` may be 50,000 brackets deep.
const CUT_DEPTH: usize = 16;

pub(super) struct Parser<'a> {
    pub text: &'a str,
    pub dialect: Dialect,
    pub phrases: &'a mut Phrases,
    pub log: &'a mut Log,
}

/// Tokens that are parsed in one go.
#[derive(Default)]
pub(super) struct Piece {
    pub tokens: Vec<Token>,
    /// The phrases of the tokens that stand for a sequence cut out, by their place.
    pub cuts: HashMap<usize, PhraseId>,
    /// The tokens as the grammar's words.
    words: String,
    /// For each byte of `words`, and its end, the place of its token.
    places: Vec<u32>,
    /// Where to point if there are no tokens.
    start: Span,
}

impl Piece {
    /// The places of the tokens that `pair` covers.
    pub fn range(&self, pair: &Pair<Rule>) -> std::ops::Range<usize> {
        let span = pair.as_span();
        self.places[span.start()] as usize..self.places[span.end()] as usize
    }

    fn spell(&mut self) {
        for at in 0..self.tokens.len() {
            self.words.push_str(word(&self.tokens, at));
            self.words.push(' ');
            self.places.resize(self.words.len(), at as u32);
        }
        self.places.push(self.tokens.len() as u32);
    }
}

fn word(tokens: &[Token], at: usize) -> &'static str {
    match tokens[at].tok {
        Tok::Name | Tok::Quoted if tokens.get(at + 1).is_some_and(|next| next.tok == Tok::Assign) => "target",
        Tok::Name | Tok::Quoted => "name",
        Tok::Op(op) => spelling::operator(op).0,
        Tok::Number => "number",
        Tok::True => "true",
        Tok::False => "false",
        Tok::Any => "ANY",
        Tok::Skip => "skip",
        Tok::Break => "break",
        Tok::If => "if",
        Tok::Then => "then",
        Tok::Else => "else",
        Tok::While => "while",
        Tok::For => "for",
        Tok::Do => "do",
        Tok::End => "end",
        Tok::Assign => ":=",
        Tok::Semicolon => ";",
        Tok::Comma => ",",
        Tok::Not => "~",
        Tok::Open => "(",
        Tok::Close => ")",
        Tok::WrapOpen => "<{",
        Tok::WrapClose => "}>",
        Tok::ListOpen => "[",
        Tok::ListClose => "]",
        Tok::BraceOpen => "{",
        Tok::BraceClose => "}",
        Tok::MapsTo => "!->",
        Tok::LongArrow => "-->",
        Tok::Ampersand => "&",
        Tok::Cons => "::",
        Tok::Less => "<",
        Tok::AtLeast => ">=",
        Tok::Or => "||",
        Tok::Cut => "cut",
        _ => "?",
    }
}

impl Parser<'_> {
    /// The phrase that `tokens` make. With none, it is an empty sequence at `place`.
    pub fn parse(&mut self, tokens: &[Token], place: Span) -> Result<PhraseId, Failed> {
        let tokens = tidy::tidy(self.text, tokens, self.dialect, self.log)?;
        let tokens = blocks::pair(self.text, &tokens, self.dialect, self.log)?;
        let (mut piece, mut outer, mut depth) = (Piece { start: place, ..Piece::default() }, Vec::new(), 0);
        for token in tokens {
            if token.tok.closes() || matches!(token.tok, Tok::Else | Tok::End) {
                if depth % CUT_DEPTH == 0 {
                    let inner = self.piece(std::mem::replace(&mut piece, outer.pop().ok_or(Failed)?))?;
                    piece.cuts.insert(piece.tokens.len(), inner);
                    piece.tokens.push(Token { tok: Tok::Cut, span: self.phrases[inner].span });
                }
                depth -= 1;
            }
            piece.tokens.push(token);
            if token.tok.opens() || matches!(token.tok, Tok::Then | Tok::Else | Tok::Do) {
                depth += 1;
                if depth % CUT_DEPTH == 0 {
                    outer
                        .push(std::mem::replace(&mut piece, Piece { start: token.span, ..Piece::default() }));
                }
            }
        }
        self.piece(piece)
    }

    fn piece(&mut self, mut piece: Piece) -> Result<PhraseId, Failed> {
        piece.spell();
        let Some(sequence) = Grammar::parse(Rule::text, &piece.words).ok().and_then(|mut pairs| pairs.next())
        else {
            let span = piece.tokens.first().map_or(piece.start, |token| token.span);
            return Err(self.log.add(Diagnostic::error(span, "The text from here on cannot be read.")));
        };
        self.sequence(&piece, sequence)
    }

    pub(super) fn add(&mut self, shape: Shape, span: Span) -> Result<PhraseId, Failed> {
        let id = self.phrases.add(shape, span);
        if self.phrases[id].nesting as usize > NESTING {
            return Err(self.log.add(slips::too_nested(span)));
        }
        Ok(id)
    }

    pub(super) fn broken(&mut self, error: Diagnostic) -> Result<PhraseId, Failed> {
        let span = error.span;
        self.log.add(error);
        self.log.has_room()?;
        self.add(Shape::Broken, span)
    }

    pub(super) fn sequence(&mut self, piece: &Piece, pair: Pair<Rule>) -> Result<PhraseId, Failed> {
        let whole = piece.range(&pair);
        let (mut sequence, mut end) = (Sequence::default(), whole.start);
        for command in pair.into_inner() {
            let range = piece.range(&command);
            let id = self.command(piece, command)?;
            let separators = &piece.tokens[end..range.start];
            match (sequence.items.last(), separators) {
                // What stands before a stray `:=` is no command, but a wrong target.
                (Some(_), []) if piece.tokens[range.start].tok == Tok::Assign => drop(sequence.items.pop()),
                (Some(&last), []) => self.missing_separator(last, id),
                (Some(_), [_, extra, ..]) | (None, [extra, ..]) => self.extra_separator(*extra),
                _ => {}
            }
            let comma = separators.first().filter(|token| token.tok == Tok::Comma);
            sequence.comma = sequence.comma.or(comma.map(|token| token.span));
            sequence.items.push(id);
            end = range.end;
        }
        let rest = &piece.tokens[end..whole.end];
        sequence.trailing = rest.first().zip(rest.last()).map(|(first, last)| first.span.to(last.span));
        let span = match sequence.items[..] {
            [only] if rest.is_empty() => return Ok(only),
            [] => whole.start.checked_sub(1).map_or(piece.start, |opener| piece.tokens[opener].span),
            _ => piece.tokens[whole.start].span.to(piece.tokens[end - 1].span),
        };
        self.add(Shape::Sequence(Box::new(sequence)), span)
    }

    fn missing_separator(&mut self, left: PhraseId, right: PhraseId) {
        let ends_badly = |id: PhraseId| match self.phrases[id].shape {
            Shape::Assign(_, value) => matches!(self.phrases[value].shape, Shape::Broken),
            ref shape => matches!(shape, Shape::Broken),
        };
        if !ends_badly(left) && !matches!(self.phrases[right].shape, Shape::Broken) {
            self.log.add(slips::missing_semicolon(self.text, self.phrases[left].span, self.dialect));
        }
    }

    fn extra_separator(&mut self, extra: Token) {
        let message = format!("There is nothing before this `{}`.", excerpt(self.text, extra.span));
        self.log.add(Diagnostic::error(extra.span, message).remove());
    }

    fn command(&mut self, piece: &Piece, pair: Pair<Rule>) -> Result<PhraseId, Failed> {
        let (rule, tokens) = (pair.as_rule(), &piece.tokens[piece.range(&pair)]);
        if rule == Rule::expression {
            return self.expression(piece, pair);
        }
        let (first, last) = (tokens[0], tokens[tokens.len() - 1]);
        if first.tok == Tok::Assign {
            let message = format!("Only a variable can stand before `{}`.", excerpt(self.text, first.span));
            let hint = "A variable is a name such as `X`. A keyword can be one only in double quotes.";
            return self.broken(Diagnostic::error(first.span, message).hint(hint));
        }
        let mut parts = pair.into_inner().peekable();
        let head = match parts.next_if(|part| part.as_rule() == Rule::expression) {
            Some(part) => self.expression(piece, part)?,
            None if rule == Rule::assignment => {
                self.broken(slips::missing_operand(self.text, last, "after"))?
            }
            None => {
                let message = format!("A condition is missing after `{}`.", excerpt(self.text, first.span));
                self.broken(Diagnostic::error(first.span, message))?
            }
        };
        let mut body = || parts.next().map(|part| self.sequence(piece, part)).transpose();
        let shape = match (rule, body()?) {
            (Rule::conditional, Some(then)) => Shape::If(head, then, body()?.ok_or(last)),
            (Rule::repetition, Some(body)) => Shape::While(head, body),
            (Rule::counting, Some(body)) => Shape::For(head, body),
            _ => Shape::Assign(first, head),
        };
        self.add(shape, first.span.to(last.span))
    }
}
