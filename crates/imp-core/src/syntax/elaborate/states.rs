//! States, in every notation.

use std::collections::HashSet;

use super::names::{Call, Head, Term};
use super::{Elaborator, Spelled};
use crate::lang::Op;
use crate::lang::claim::{Formula, Function, Type};
use crate::syntax::log::{Failed, after, before};
use crate::syntax::parse::{Bracket, Infix, PhraseId, Shape};

/// Updates as they are taken apart: each value and then its variable, the newest first.
type Chain = Vec<Formula>;

/// What is left of a state once its outermost form is read.
enum Rest {
    Older(Term),
    Base(Formula),
}

fn empty() -> Rest {
    Rest::Base(Formula::apply(Function::Empty, []))
}

impl<'a> Elaborator<'a> {
    pub(super) fn state(&mut self, term: Term) -> Result<Formula, Failed> {
        let mentions = self.mentions;
        let state = self.call(term, Type::State).and_then(|call| self.state_from(call))?;
        let is_empty_by_name =
            state.arguments_of(Function::Empty).is_some() && self.shown(term).starts_with("empty");
        if self.setting.keeps_names
            && (mentions == self.mentions || is_empty_by_name)
            && let Some(updates) = state.updates()
        {
            self.record(term, Spelled::State(updates));
        }
        Ok(state)
    }

    pub(super) fn state_from(&mut self, mut call: Call<'a>) -> Result<Formula, Failed> {
        let mut chain = Chain::new();
        let base = loop {
            let rest = match (&call.head, &call.arguments[..]) {
                (Head::Form, []) => self.written_state(call.callee, &mut chain)?,
                (Head::Free("t_update" | "update"), &[older, x, n]) => {
                    chain.extend([self.formula(n, Type::Number)?, self.target(x)?]);
                    Rest::Older(older)
                }
                (Head::Free("t_empty"), &[default]) => self.default_is_zero(default).map(|()| empty())?,
                (Head::Free("empty_heap"), []) => empty(),
                (&Head::Defined(body, Type::State | Type::Any), []) => Rest::Older(body),
                (&Head::Free(name), [_, ..]) if Function::named(name).is_none() => {
                    return Err(self.not_a_state(call.term));
                }
                _ => {
                    let (term, typed) = (call.term, self.applied(call, Type::State)?);
                    Rest::Base(self.coerce(typed, term, Type::State)?)
                }
            };
            match rest {
                Rest::Older(older) => call = self.call(older, Type::State)?,
                Rest::Base(base) => break base,
            }
        };
        if chain.is_empty() {
            return Ok(base);
        }
        Ok(Formula::Apply(Function::Update, std::iter::once(base).chain(chain.into_iter().rev()).collect()))
    }

    fn written_state(&mut self, term: Term, chain: &mut Chain) -> Result<Rest, Failed> {
        let phrases = self.setting.phrases;
        let maps_to =
            |id: PhraseId| matches!(phrases[phrases.unwrapped(id)].shape, Shape::Infix(Infix::MapsTo, ..));
        let in_braces = |id: PhraseId| match phrases[id].shape {
            Shape::Bracket(Bracket::Braces, inner) => phrases.items(inner),
            _ => phrases.items(id),
        };
        let (newest_first, rest): (Vec<PhraseId>, _) = match self.shape(term) {
            &Shape::Cast(inner, _) => return Ok(Rest::Older(term.at(inner))),
            Shape::Fun(parameters, default)
                if parameters.len() == 1 && matches!(phrases[*default].shape, Shape::Number(_)) =>
            {
                return self.default_is_zero(term.at(*default)).map(|()| empty());
            }
            &Shape::Infix(Infix::Ampersand, _, older, newer) => {
                (in_braces(newer).into_iter().rev().collect(), Rest::Older(term.at(older)))
            }
            Shape::Sequence(sequence) if sequence.items.first().is_some_and(|&first| maps_to(first)) => {
                let (&older, newer) = sequence.items.split_last().ok_or(Failed)?;
                (newer.into(), Rest::Older(term.at(older)))
            }
            _ => (in_braces(term.phrase).into_iter().rev().collect(), empty()),
        };
        let mut typed = Vec::new();
        for id in newest_first {
            self.binding(self.unwrapped(term.at(id)), chain, &mut typed)?;
        }
        let mut seen = HashSet::new();
        match typed.into_iter().rev().find(|(x, _)| !seen.insert(*x)) {
            Some((_, again)) => {
                let error = self.error(again, format!("`{}` is given twice.", self.shown(again)));
                Err(self.log.add(error.hint("A state has one value for each variable.")))
            }
            None => Ok(rest),
        }
    }

    /// `X !-> 5`, `X --> 5` or `X = 5`; nothing for `_ !-> 0`. `typed` gathers the variables before a `=`.
    fn binding(
        &mut self,
        term: Term,
        chain: &mut Chain,
        typed: &mut Vec<(crate::lang::Var, Term)>,
    ) -> Result<(), Failed> {
        let (infix, x, n) = match self.shape(term) {
            &Shape::Infix(infix @ (Infix::MapsTo | Infix::LongArrow | Infix::Op(Op::Eq)), _, x, n) => {
                (infix, term.at(x), term.at(n))
            }
            Shape::Broken => return Err(Failed),
            Shape::Command(_, parts)
                if parts.len() == 2 && matches!(self.shape(term.at(parts[1])), Shape::Number(_)) =>
            {
                let sign = after(self.span(term.at(parts[0]))).to(before(self.span(term.at(parts[1]))));
                let error = self.error(term, "This is a command. A state is written `X = 5, Y = 4`.");
                return Err(self.log.add(error.fix("Write `=`", vec![(sign, " = ".into())])));
            }
            _ => return Err(self.not_a_state(term)),
        };
        if matches!(self.setting.phrases.name(x.phrase), Some("_" | "__")) {
            return self.default_is_zero(n);
        } else if matches!(self.shape(x), Shape::Infix(..)) {
            return Err(self.not_a_state(term));
        }
        let variable = self.target(x)?;
        if let (Formula::Variable(var), Infix::Op(_)) = (&variable, infix) {
            typed.push((*var, x));
        }
        chain.extend([self.formula(n, Type::Number)?, variable]);
        Ok(())
    }

    fn default_is_zero(&mut self, default: Term) -> Result<(), Failed> {
        if matches!(self.formula(default, Type::Number)?, Formula::Num(n) if n.is_zero()) {
            return Ok(());
        }
        Err(self
            .log
            .add(self.error(default, "A variable that is not set is always 0 here.").replace_with("0")))
    }

    fn not_a_state(&mut self, term: Term) -> Failed {
        self.log.add(self.mismatch(term, Type::Any, Type::State))
    }
}
