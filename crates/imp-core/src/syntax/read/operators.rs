//! Binds the operators of an expression by precedence, without recursion.

use pest::iterators::Pair;

use super::log::{Failed, after, before, excerpt};
use super::parse::{Parser, Piece, Rule};
use super::phrase::{PhraseId, Shape};
use super::slips;
use crate::lang::spelling::Level;
use crate::lang::{Num, Op, spelling};
use crate::syntax::scan::{Tok, Token};
use crate::{Diagnostic, Severity};

/// An operator that waits for its right operand. A prefix has no left one.
struct Waiting {
    operator: Token,
    left: Option<PhraseId>,
    power: u8,
}

/// Twice the level, which leaves room for the old editions' negation just below `&&`.
fn power(level: Level) -> u8 {
    2 * level as u8
}

fn infix_power(tok: Tok) -> u8 {
    power(match tok {
        Tok::Op(op) => spelling::operator(op).2,
        Tok::Less | Tok::AtLeast => Level::Comparison,
        Tok::Or => Level::Or,
        Tok::Ampersand => Level::And,
        _ => Level::Command,
    })
}

impl Parser<'_> {
    pub(super) fn expression(&mut self, piece: &Piece, pair: Pair<Rule>) -> Result<PhraseId, Failed> {
        let range = piece.range(&pair);
        let span = piece.tokens[range.start].span.to(piece.tokens[range.end - 1].span);
        // The error of an unknown token has been logged, and more would only be its echoes.
        let mut is_spoiled = false;
        let mut brackets = pair.into_inner();
        let (mut waiting, mut atoms, mut at) = (Vec::new(), Vec::new(), range.start);
        while at < range.end {
            let token = piece.tokens[at];
            at += 1;
            match token.tok {
                Tok::Unknown => is_spoiled = true,
                tok if tok.opens() => {
                    let bracket = brackets.next().ok_or(Failed)?;
                    at = piece.range(&bracket).end;
                    let inner = self.sequence(piece, bracket.into_inner().next().ok_or(Failed)?)?;
                    atoms.push(
                        self.add(Shape::Bracket(tok, inner), token.span.to(piece.tokens[at - 1].span))?,
                    );
                }
                _ if is_spoiled => {}
                Tok::Cut => atoms.extend(piece.cuts.get(&(at - 1))),
                Tok::Number => atoms.push(self.number(token)?),
                tok if tok.is_word() => atoms.push(self.add(Shape::Word(tok), token.span)?),
                _ => self.operator(token, &mut atoms, &mut waiting)?,
            }
        }
        let right = match (self.application(&mut atoms)?, waiting.last()) {
            (Some(right), _) if !is_spoiled => right,
            (_, Some(last)) if !is_spoiled => {
                self.broken(slips::missing_operand(self.text, last.operator, "after"))?
            }
            _ => return self.add(Shape::Broken, span),
        };
        self.reduce(&mut waiting, right, 0)
    }

    fn number(&mut self, token: Token) -> Result<PhraseId, Failed> {
        match Num::parse(&token.plain(self.text)) {
            Some(n) => self.add(Shape::Number(n), token.span),
            None => self.broken(slips::too_long_a_number(token.span)),
        }
    }

    /// Takes the operands that stand side by side.
    fn application(&mut self, atoms: &mut Vec<PhraseId>) -> Result<Option<PhraseId>, Failed> {
        let [first, .., last] = atoms[..] else { return Ok(atoms.pop()) };
        let span = self.phrases[first].span.to(self.phrases[last].span);
        self.add(Shape::Apply(std::mem::take(atoms).into()), span).map(Some)
    }

    fn operator(
        &mut self,
        operator: Token,
        atoms: &mut Vec<PhraseId>,
        waiting: &mut Vec<Waiting>,
    ) -> Result<(), Failed> {
        let own = infix_power(operator.tok);
        let (left, power) = match (self.application(atoms)?, operator.tok) {
            (Some(_), Tok::Not) => {
                let message =
                    format!("An operator is missing before `{}`.", excerpt(self.text, operator.span));
                let hint = "Two conditions are joined by `&&`. “Not equal” is `<>`.";
                return Err(self.log.add(Diagnostic::error(operator.span, message).hint(hint)));
            }
            // `::` groups to the right.
            (Some(left), tok) => (Some(self.reduce(waiting, left, own + u8::from(tok == Tok::Cons))?), own),
            (None, Tok::Not) if self.dialect.negation_reaches() => (None, power(Level::And) - 1),
            (None, Tok::Not) => (None, power(Level::Not)),
            (None, Tok::Op(Op::Minus)) => (None, power(Level::Application)),
            // The empty state of 2018, `{ --> 0 }`, means `_ --> 0`.
            (None, Tok::LongArrow) => (Some(self.add(Shape::Word(Tok::Name), before(operator.span))?), own),
            (None, _) => (Some(self.broken(slips::missing_operand(self.text, operator, "before"))?), own),
        };
        waiting.push(Waiting { operator, left, power });
        Ok(())
    }

    /// Gives `right` to every waiting operator that binds at least as tightly as `least`.
    fn reduce(
        &mut self,
        waiting: &mut Vec<Waiting>,
        mut right: PhraseId,
        least: u8,
    ) -> Result<PhraseId, Failed> {
        while let Some(Waiting { operator, left, .. }) = waiting.pop_if(|top| top.power >= least) {
            let start = left.map_or(operator.span, |left| self.phrases[left].span);
            let shape = match left {
                Some(left) => Shape::Infix(operator, left, right),
                None if operator.tok == Tok::Not => {
                    self.warn_of_reach(operator, right);
                    Shape::Not(right)
                }
                None => Shape::Negative(right),
            };
            right = self.add(shape, start.to(self.phrases[right].span))?;
        }
        Ok(right)
    }

    fn warn_of_reach(&mut self, not: Token, operand: PhraseId) {
        let phrase = &self.phrases[operand];
        if !matches!(phrase.shape, Shape::Infix(Token { tok: Tok::Op(Op::And), .. }, ..)) {
            return;
        }
        let (sign, negated) = (excerpt(self.text, not.span), excerpt(self.text, phrase.span));
        let message = format!("This is read as `{sign} ({negated})`, as the editions before 2020 read it.");
        let edits = vec![(before(phrase.span), "(".into()), (after(phrase.span), ")".into())];
        let warning = Diagnostic::new(Severity::Warning, not.span.to(phrase.span), message)
            .hint("In today's notation a negation stops at `&&`. Brackets say which you mean.");
        self.log.add(warning.fix("Add the brackets", edits));
    }
}
