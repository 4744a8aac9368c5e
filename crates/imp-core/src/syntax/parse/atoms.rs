//! Operands: words, brackets, applications, assertions, and Coq's own forms.

use std::borrow::Cow;

use dashu_int::IBig;

use super::operators::{Item, Prefix};
use super::{Bracket, Infix, Pair, Parameter, Parser, PhraseId, Rule, Shape, slips, type_named};
use crate::lang::Num;
use crate::lang::claim::{Quantifier, Type};
use crate::lang::limits::NUMBER_BITS;
use crate::syntax::glyphs::composed;
use crate::syntax::lexer::Lexeme;
use crate::syntax::log::{Failed, Log};
use crate::{Diagnostic, Span};

impl Parser<'_> {
    pub(super) fn operand(&mut self, pair: Pair) -> Result<PhraseId, Failed> {
        match pair.as_rule() {
            Rule::application | Rule::coq_application | Rule::variable | Rule::identifier => {
                self.application(pair)
            }
            Rule::round => self.bracket(Bracket::Round, pair),
            Rule::program => self.bracket(Bracket::Program, pair),
            Rule::list => self.bracket(Bracket::List, pair),
            Rule::braces => self.bracket(Bracket::Braces, pair),
            Rule::escape => {
                let span = self.span(&pair);
                let inner = self.operand(pair.into_inner().next().ok_or(Failed)?)?;
                self.add(Shape::Bracket(Bracket::Escape, inner), span)
            }
            Rule::assertion => self.assertion(pair),
            Rule::r#match | Rule::choice => self.coq_form(pair),
            Rule::phrase | Rule::value | Rule::bexp => {
                let span = self.span(&pair);
                self.phrase(pair, span)
            }
            rule => match super::commands::command_of(rule) {
                Some(command) => self.command(command, pair),
                None => self.word(&pair),
            },
        }
    }

    fn word(&mut self, pair: &Pair) -> Result<PhraseId, Failed> {
        let (word, span) = (pair.as_str(), self.span(pair));
        let shape = match pair.as_rule() {
            Rule::name | Rule::word => Shape::Name(composed(word.trim_start_matches('#').into()).into()),
            Rule::quoted => {
                let mut inside = self.text[span.range()].chars();
                inside.next();
                inside.next_back();
                Shape::Quoted(composed(Cow::Owned(inside.as_str().replace("\"\"", "\""))).into())
            }
            Rule::number => match numeral(word) {
                Some(n) => Shape::Number(n),
                None if word.contains('.') => {
                    return self.broken(slips::fraction(self.text, span, self.dialect));
                }
                None => return self.broken(slips::too_long_a_number(span)),
            },
            Rule::truth => Shape::Truth(word.eq_ignore_ascii_case("true")),
            Rule::AAny => Shape::Any,
            Rule::hole => Shape::Hole,
            Rule::cut => return self.cuts.get(&span.start).copied().ok_or(Failed),
            _ => return self.broken(slips::unexpected(self.text, span)),
        };
        self.add(shape, span)
    }

    fn application(&mut self, pair: Pair) -> Result<PhraseId, Failed> {
        let mut parts: Vec<PhraseId> = Vec::new();
        for part in pair.into_inner() {
            let next = match part.as_rule() {
                Rule::scope | Rule::factorial => self.suffixed(parts.pop().ok_or(Failed)?, &part)?,
                Rule::substitution => {
                    let assertion = self.side_by_side(std::mem::take(&mut parts))?;
                    self.substitution(assertion, part)?
                }
                _ => self.operand(part)?,
            };
            parts.push(next);
        }
        self.side_by_side(parts)
    }

    fn side_by_side(&mut self, mut parts: Vec<PhraseId>) -> Result<PhraseId, Failed> {
        let [first, .., last] = parts[..] else { return parts.pop().ok_or(Failed) };
        let span = self.phrases[first].span.to(self.phrases[last].span);
        let is_broken = parts.iter().any(|&part| self.phrases.is_broken(part));
        self.add(if is_broken { Shape::Broken } else { Shape::Apply(parts.into()) }, span)
    }

    /// `m!`, or a phrase with its scope.
    fn suffixed(&mut self, inner: PhraseId, suffix: &Pair) -> Result<PhraseId, Failed> {
        let span = self.span(suffix);
        let is_sum = matches!(self.phrases[self.phrases.unwrapped(inner)].shape, Shape::Infix(Infix::Op(op), ..) if !op.gives_bexp() && !op.row().symbol.starts_with('['));
        let shape = match suffix.as_str().trim_start_matches(['%', '_', ' ']) {
            "!" => Shape::Factorial(inner),
            // Imp has no integers, so there `X%Z` means a remainder.
            "Z" if self.dialect.is_surely_imp() && self.dialect.is_coq => {
                return self.broken(slips::integers(span));
            }
            "Z" if self.dialect.is_surely_imp() => return self.broken(slips::unexpected(self.text, span)),
            "nat" | "Z" if is_sum => Shape::Cast(inner, Type::Number),
            "assertion" => Shape::Cast(inner, Type::Assertion),
            "nat" | "Z" | "string" | "list" => Shape::Bracket(Bracket::Round, inner),
            _ => Shape::Bracket(Bracket::Program, inner),
        };
        self.add(shape, self.phrases[inner].span.to(span))
    }

    fn bracket(&mut self, bracket: Bracket, pair: Pair) -> Result<PhraseId, Failed> {
        let span = self.span(&pair);
        let inner = self.inside(pair)?;
        self.add(Shape::Bracket(bracket, inner), span)
    }

    /// The phrase between two brackets.
    pub(super) fn inside(&mut self, pair: Pair) -> Result<PhraseId, Failed> {
        let opener = self.opener(&pair);
        let mut parts = pair.into_inner();
        let inner = self.phrase(parts.next().ok_or(Failed)?, opener)?;
        parts.next().map_or(Ok(inner), |closer| Err(self.badly_closed(opener, &closer)))
    }

    pub(super) fn opener(&self, pair: &Pair) -> Span {
        let first = self.token_at(self.span(pair)).map(|token| token.span).unwrap_or_default();
        let second =
            self.token_at(crate::syntax::log::after(first)).filter(|_| pair.as_str().starts_with("{{"));
        second.map_or(first, |second| first.to(second.span))
    }

    fn badly_closed(&mut self, opener: Span, closer: &Pair) -> Failed {
        let span = self.span(closer);
        let next = self.token_at(span).filter(|_| self.stray_at(span).is_some());
        self.log.add(match next {
            _ if closer.as_rule() == Rule::half_closed => {
                Diagnostic::error(span, "A block that opens with `{{` closes with `}}`.").replace_with("}}")
            }
            Some(next) if next.lexeme == Lexeme::Close => slips::wrong_closer(self.text, opener, next.span),
            Some(next) => slips::stray(self.text, next.span, self.dialect),
            None => slips::never_closed(self.text, opener),
        })
    }

    /// An error between the braces is kept for whoever asks what the assertion says.
    fn assertion(&mut self, pair: Pair) -> Result<PhraseId, Failed> {
        let (opener, mut span) = (self.opener(&pair), self.span(&pair));
        let mut parts = pair.into_inner();
        let (says, unread) = parts.next().zip(parts.next()).ok_or(Failed)?;
        if parts.peek().is_some_and(|next| next.as_rule() == Rule::unclosed) {
            let error = Diagnostic::error(opener, "This `{{` is never closed.");
            return Err(self.log.add(error.hint("A Hoare decoration ends with `}}`.")));
        }
        if let Some(closer) = self.token_at(crate::syntax::log::after(self.span(&unread))) {
            span.end =
                self.token_at(crate::syntax::log::after(closer.span)).map_or(span.end, |last| last.span.end);
        }
        let stray =
            self.token_at(self.span(&unread)).filter(|_| !unread.as_str().is_empty()).map(|token| token.span);
        let outer = (
            std::mem::take(self.log),
            std::mem::replace(&mut self.stray, stray),
            std::mem::take(&mut self.in_guard),
        );
        let inner =
            if says.as_str().is_empty() { self.add(Shape::Hole, span) } else { self.phrase(says, opener) };
        self.log.extend(stray.map(|stray| slips::stray(self.text, stray, self.dialect)));
        let own: Log = std::mem::replace(self.log, outer.0);
        (self.stray, self.in_guard) = (outer.1, outer.2);
        let inner = match own.first_error() {
            Some(error) => self.add(Shape::Unreadable(Box::new(error.clone())), span)?,
            None => inner?,
        };
        let assertion = self.add(Shape::Assertion(inner), span)?;
        parts.try_fold(assertion, |assertion, part| self.substitution(assertion, part))
    }

    fn substitution(&mut self, assertion: PhraseId, pair: Pair) -> Result<PhraseId, Failed> {
        let (opener, span) = (self.opener(&pair), self.phrases[assertion].span.to(self.span(&pair)));
        let mut parts = pair.into_inner();
        let (x, a) = parts.next().zip(parts.next()).ok_or(Failed)?;
        let shape = Shape::Substitution([assertion, self.operand(x)?, self.operand(a)?]);
        parts.next().map_or(Ok(()), |closer| Err(self.badly_closed(opener, &closer)))?;
        self.add(shape, span)
    }

    /// A `match`, or an `if` in one of its arms.
    fn coq_form(&mut self, pair: Pair) -> Result<PhraseId, Failed> {
        let (rule, opener, span) = (pair.as_rule(), self.opener(&pair), self.span(&pair));
        let mut parts = Vec::new();
        let arms = |part: Pair<'_>| part.as_rule() == Rule::arm;
        for part in pair
            .into_inner()
            .flat_map(|part| if arms(part.clone()) { part.into_inner().collect() } else { vec![part] })
        {
            match part.as_rule() {
                Rule::MATCH | Rule::WITH | Rule::END | Rule::IF | Rule::THEN | Rule::ELSE => {}
                Rule::abandoned => return Err(self.log.add(slips::unfinished(self.text, opener))),
                _ => parts.push(self.operand(part)?),
            }
        }
        let shape = match (rule, &parts[..]) {
            (Rule::choice, &[test, yes, no]) => Shape::If([test, yes, no]),
            _ => Shape::Match(parts[0], parts[1..].chunks_exact(2).map(|arm| [arm[0], arm[1]]).collect()),
        };
        self.add(shape, span)
    }

    /// `forall m n,`, `fun st =>` or `let n := 3 in`.
    pub(super) fn binder(&mut self, pair: Pair) -> Result<Item, Failed> {
        let span = self.span(&pair);
        let mut parts = pair.into_inner();
        let (keyword, named) = parts.next().zip(parts.next()).ok_or(Failed)?;
        let prefix = match keyword.as_rule() {
            Rule::FORALL => Prefix::Quantifier(Quantifier::Forall, self.parameters(named)),
            Rule::EXISTS => Prefix::Quantifier(Quantifier::Exists, self.parameters(named)),
            Rule::FUN => Prefix::Fun(self.parameters(named)),
            _ => {
                let annotation =
                    parts.clone().find(|part| part.as_rule() == Rule::cast).map(|cast| self.cast(&cast));
                let value = parts.find(|part| part.as_rule() == Rule::value).ok_or(Failed)?;
                Prefix::Let(Box::new([self.parameter(&named, annotation)]), self.operand(value)?)
            }
        };
        Ok(Item::Prefix(prefix, span))
    }

    pub(super) fn parameters(&self, pair: Pair) -> Box<[Parameter]> {
        let group = |group: Pair| {
            let (names, cast): (Vec<_>, Vec<_>) =
                group.into_inner().partition(|part| part.as_rule() == Rule::name);
            let annotation = cast.first().map(|cast| self.cast(cast));
            names.iter().map(|name| self.parameter(name, annotation)).collect::<Vec<_>>()
        };
        pair.into_inner().flat_map(group).collect()
    }

    fn parameter(&self, name: &Pair, annotation: Option<Type>) -> Parameter {
        Parameter { name: composed(name.as_str().into()).into(), span: self.span(name), annotation }
    }

    pub(super) fn cast(&self, pair: &Pair) -> Type {
        type_named(&pair.as_str()[1..], !self.dialect.is_imp())
    }

    pub(super) fn listing(&mut self, pair: Pair) -> Result<PhraseId, Failed> {
        let (span, mut items) = (self.span(&pair), Vec::new());
        for part in pair.into_inner() {
            items.push(match (part.as_rule(), super::levels::infix(part.as_str())) {
                (Rule::place | Rule::scope, _)
                | (Rule::operator, Some(Infix::Coq(crate::lang::claim::Function::Cons))) => continue,
                (Rule::operator, Some(Infix::Op(op))) => self.add(Shape::Operator(op), self.span(&part))?,
                _ => self.operand(part)?,
            });
        }
        let items =
            self.add(Shape::Sequence(Box::new(super::Sequence { items, ..Default::default() })), span)?;
        self.add(Shape::Bracket(Bracket::List, items), span)
    }
}

/// `12`, `1_000` or `0x10`. `None` past the limit.
fn numeral(typed: &str) -> Option<Num> {
    let digits = typed.replace('_', "");
    let Some(hex) = digits.strip_prefix("0x") else { return Num::parse(&digits) };
    (hex.len() * 4 <= NUMBER_BITS).then(|| IBig::from_str_radix(hex, 16).ok())?.map(Num::from)
}
