//! Binds the operators of a phrase by their levels, without recursion.

use super::levels::{Power, infix};
use super::sequences::{Element, Separator};
use super::{Infix, Pair, Parameter, Parser, PhraseId, Rule, Shape, slips};
use crate::lang::claim::{Function, Quantifier, Type};
use crate::lang::{Command, Op};
use crate::syntax::keywords::imp_function;
use crate::syntax::log::{Failed, after, before};
use crate::{Diagnostic, Span};

/// A phrase is a flat list of these.
#[derive(Clone)]
pub(super) enum Item {
    Operand(PhraseId),
    Prefix(Prefix, Span),
    Infix(Infix, Span),
    Separator(Separator, Span),
    /// The arrow of a judgment; that of `=[ c ]=>` with its command.
    Arrow(Option<PhraseId>, Span),
    Cast(Type, Span),
}

#[derive(Clone)]
pub(super) enum Prefix {
    Not,
    Negative,
    /// `X :=`
    Assign(PhraseId),
    Quantifier(Quantifier, Box<[Parameter]>),
    Fun(Box<[Parameter]>),
    Let(Box<[Parameter]>, PhraseId),
}

enum Waiting {
    Prefix(Prefix, Span),
    Infix(Infix, Span, PhraseId),
    Sequence(Vec<Element>),
}

#[derive(Default)]
struct Stack {
    /// Each with how tightly it holds its right operand.
    waiting: Vec<(Waiting, Power)>,
    operand: Option<PhraseId>,
}

impl Parser<'_> {
    /// `opener` is what stands before it.
    pub(super) fn phrase(&mut self, pair: Pair, opener: Span) -> Result<PhraseId, Failed> {
        let mut items = Vec::new();
        for part in pair.into_inner() {
            self.item(part, &mut items)?;
        }
        let items = self.judgments(items)?;
        self.bind(items, opener)
    }

    pub(super) fn item(&mut self, pair: Pair, items: &mut Vec<Item>) -> Result<(), Failed> {
        let item = match pair.as_rule() {
            Rule::CAsgn | Rule::increment | Rule::compound => return self.assignment(pair, items),
            Rule::declaration => return self.slip(slips::declaration(self.text, self.span(&pair))),
            Rule::quantifier | Rule::r#let => self.binder(pair)?,
            Rule::run => {
                let span = self.opener(&pair);
                Item::Arrow(Some(self.inside(pair)?), span)
            }
            Rule::NOT
            | Rule::arrow
            | Rule::cast
            | Rule::separator
            | Rule::operator
            | Rule::connective
            | Rule::bars => self.sign(&pair, items.last())?,
            _ => Item::Operand(self.operand(pair)?),
        };
        items.push(item);
        Ok(())
    }

    fn sign(&mut self, pair: &Pair, previous: Option<&Item>) -> Result<Item, Failed> {
        let (symbol, span) = (pair.as_str(), self.span(pair));
        Ok(match (pair.as_rule(), symbol, infix(symbol)) {
            (Rule::NOT, ..) => Item::Prefix(Prefix::Not, span),
            (Rule::arrow, ..) => Item::Arrow(None, span),
            (Rule::cast, ..) => Item::Cast(self.cast(pair), span),
            (_, ";" | ";;", _) => Item::Separator(Separator::Semicolon, span),
            (_, ",", _) => Item::Separator(Separator::Comma, span),
            (Rule::separator, "->>", _) => Item::Separator(Separator::Entails, span),
            (_, "-", _) if !matches!(previous, Some(Item::Operand(_))) => {
                Item::Prefix(Prefix::Negative, span)
            }
            // Handouts print `∧` for `&&`.
            (_, "/\\", _) if self.in_guard && &self.text[span.range()] == "∧" => {
                Item::Infix(Infix::Op(Op::And), span)
            }
            (_, _, Some(infix)) => Item::Infix(infix, span),
            (_, _, None) => {
                let (error, meant) = slips::wrong_operator(self.text, symbol, span, self.dialect);
                self.slip(error)?;
                Item::Infix(meant.map_or(Infix::Unknown, Infix::Op), span)
            }
        })
    }

    /// The phrase that the items make, among which there is no judgment's arrow.
    pub(super) fn bind(&mut self, items: Vec<Item>, opener: Span) -> Result<PhraseId, Failed> {
        let (mut stack, mut items) = (Stack::default(), items.into_iter().peekable());
        while let Some(item) = items.next() {
            match item {
                Item::Operand(id) => {
                    let is_block =
                        matches!(&self.phrases[id].shape, Shape::Command(_, parts) if !parts.is_empty());
                    if self.phrases.is_assertion(id) {
                        self.end_threads(&mut stack)?;
                    }
                    self.start_operand(is_block || self.phrases.is_assertion(id), &mut stack)?;
                    stack.operand = Some(id);
                }
                Item::Prefix(Prefix::Not, span)
                    if stack.operand.is_some_and(|id| !self.phrases.is_command(id)) =>
                {
                    return Err(self.log.add(slips::missing_operator_before(self.text, span)));
                }
                Item::Prefix(prefix, span) => {
                    self.start_operand(matches!(prefix, Prefix::Assign(_)), &mut stack)?;
                    let power = self.prefix_power(&prefix, items.peek());
                    stack.waiting.push((Waiting::Prefix(prefix, span), power));
                }
                Item::Infix(infix, span) => self.infix(infix, span, items.peek(), &mut stack)?,
                Item::Separator(separator, span) => self.separate(Some((separator, span)), &mut stack)?,
                Item::Arrow(_, span) => {
                    self.slip(slips::unexpected(self.text, span))?;
                    self.infix(Infix::Unknown, span, None, &mut stack)?;
                }
                Item::Cast(ty, span) => {
                    self.reduce(&mut stack, |_| true)?;
                    let inner =
                        stack.operand.ok_or_else(|| self.log.add(slips::unexpected(self.text, span)))?;
                    stack.operand =
                        Some(self.add(Shape::Cast(inner, ty), self.phrases[inner].span.to(span))?);
                }
            }
        }
        self.reduce(&mut stack, |_| true)?;
        stack.operand.map_or_else(|| self.add(Shape::Sequence(Box::default()), opener), Ok)
    }

    /// An operand right after another starts the next element of a sequence. So does one that
    /// `stands_alone`, also where an operator still lacks its own.
    fn start_operand(&mut self, stands_alone: bool, stack: &mut Stack) -> Result<(), Failed> {
        let is_awaited = stack.waiting.last().is_some_and(|(_, power)| *power >= Power::Assign);
        if stack.operand.is_some() || (stands_alone && is_awaited) {
            self.separate(None, stack)
        } else {
            Ok(())
        }
    }

    /// An assertion after `c1 || c2` is about both.
    fn end_threads(&mut self, stack: &mut Stack) -> Result<(), Failed> {
        let commands = stack
            .waiting
            .iter()
            .enumerate()
            .rev()
            .take_while(|(_, (_, power))| *power >= Power::LooseParallel);
        let first = commands
            .filter(|(_, (waiting, _))| matches!(waiting, Waiting::Infix(Infix::Coq(Function::Orb), ..)))
            .last();
        let Some((at, _)) = first else { return Ok(()) };
        let mut threads = Stack { waiting: stack.waiting.split_off(at), operand: stack.operand };
        self.reduce(&mut threads, |_| true)?;
        stack.operand = threads.operand;
        Ok(())
    }

    fn separate(&mut self, separator: Option<(Separator, Span)>, stack: &mut Stack) -> Result<(), Failed> {
        self.reduce(stack, |power| power > Power::Sequence)?;
        if !matches!(stack.waiting.last(), Some((Waiting::Sequence(_), _))) {
            stack.waiting.push((Waiting::Sequence(Vec::new()), Power::Sequence));
        }
        if let Some((Waiting::Sequence(elements), _)) = stack.waiting.last_mut() {
            elements.extend(stack.operand.take().map(Element::Phrase));
            elements.extend(separator.map(|(separator, span)| Element::Separator(separator, span)));
        }
        Ok(())
    }

    fn infix(
        &mut self,
        infix: Infix,
        span: Span,
        next: Option<&Item>,
        stack: &mut Stack,
    ) -> Result<(), Failed> {
        let (left, right, groups_right) = self.powers(infix, next);
        if stack.operand.is_none() {
            let is_told = infix == Infix::Unknown
                || matches!(stack.waiting.last(), Some((Waiting::Infix(Infix::Unknown, ..), _)));
            stack.operand = Some(match infix {
                // The empty state of 2018, `{ --> 0 }`, means `_ --> 0`.
                Infix::LongArrow => self.add(Shape::Name("_".into()), before(span))?,
                _ if is_told => self.add(Shape::Broken, span)?,
                _ => self.broken(slips::missing_operand(self.text, Some(infix), span, "before"))?,
            });
        }
        self.reduce(stack, |power| power > left || (power == left && !groups_right))?;
        stack.waiting.push((Waiting::Infix(infix, span, stack.operand.take().ok_or(Failed)?), right));
        Ok(())
    }

    /// Gives the operand to every waiting operator that holds it tightly enough.
    fn reduce(&mut self, stack: &mut Stack, holds: impl Fn(Power) -> bool) -> Result<(), Failed> {
        while let Some((waiting, _)) = stack.waiting.pop_if(|(_, power)| holds(*power)) {
            stack.operand = Some(match waiting {
                Waiting::Sequence(mut elements) => {
                    elements.extend(stack.operand.map(Element::Phrase));
                    self.sequence(&elements)?
                }
                Waiting::Prefix(prefix, span) => self.prefixed(prefix, span, stack.operand)?,
                Waiting::Infix(infix, span, left) => self.joined(infix, span, left, stack.operand)?,
            });
        }
        Ok(())
    }

    fn joined(
        &mut self,
        infix: Infix,
        span: Span,
        left: PhraseId,
        right: Option<PhraseId>,
    ) -> Result<PhraseId, Failed> {
        let (head, arguments) = self.phrases.application(left);
        let asks = infix == Infix::Op(Op::Eq)
            && !arguments.is_empty()
            && self.phrases.name(head).and_then(imp_function).is_some();
        let right = match right {
            Some(right) => right,
            None if asks => self.add(Shape::Hole, span)?,
            None if infix == Infix::Unknown || self.stray_at(after(span)).is_some() => {
                self.add(Shape::Broken, span)?
            }
            None if infix == Infix::Coq(Function::Append) => {
                self.broken(slips::shorthand(self.text, span, self.dialect))?
            }
            None => self.broken(slips::missing_operand(self.text, Some(infix), span, "after"))?,
        };
        let is_broken =
            infix == Infix::Unknown || self.phrases.is_broken(left) || self.phrases.is_broken(right);
        let shape = if is_broken { Shape::Broken } else { Shape::Infix(infix, span, left, right) };
        self.add(shape, self.phrases[left].span.to(self.phrases[right].span))
    }

    fn prefixed(
        &mut self,
        prefix: Prefix,
        span: Span,
        operand: Option<PhraseId>,
    ) -> Result<PhraseId, Failed> {
        let inner = match (operand, &prefix) {
            (Some(inner), _) => inner,
            (None, _) if self.stray_at(after(span)).is_some() => self.add(Shape::Broken, span)?,
            (None, Prefix::Not) => {
                self.broken(slips::missing_operand(self.text, Some(Infix::Op(Op::And)), span, "after"))?
            }
            (None, Prefix::Negative | Prefix::Assign(_)) => {
                self.broken(slips::missing_operand(self.text, None, span, "after"))?
            }
            (None, _) => {
                self.broken(Diagnostic::error(span, "Nothing follows this, but a statement belongs there."))?
            }
        };
        let mut whole = span.to(self.phrases[inner].span);
        let shape = match prefix {
            Prefix::Not => {
                if let Shape::Infix(Infix::Op(Op::And), ..) = self.phrases[inner].shape {
                    self.log.add(slips::reach_of_negation(self.text, span, self.phrases[inner].span));
                }
                Shape::Not(inner)
            }
            Prefix::Negative => Shape::Negative(inner),
            Prefix::Assign(target) => {
                whole = whole.to(self.phrases[target].span);
                Shape::Command(Command::Asgn, [target, inner].into())
            }
            Prefix::Quantifier(quantifier, parameters) => Shape::Quantified(quantifier, parameters, inner),
            Prefix::Fun(parameters) => Shape::Fun(parameters, inner),
            Prefix::Let(name, value) => {
                Shape::Apply([self.add(Shape::Fun(name, inner), whole)?, value].into())
            }
        };
        self.add(shape, whole)
    }
}
