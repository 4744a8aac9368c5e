//! Phrases as numbers, variables, states and lists of numbers.

use std::collections::HashMap;

use super::log::{Failed, after, before, excerpt};
use super::phrase::{PhraseId, Shape};
use super::scope::{Meaning, What};
use super::slips;
use super::sort::Sorter;
use crate::lang::{Language, Num, Op, Var};
use crate::syntax::scan;
use crate::syntax::scan::{Tok, Token};
use crate::{Diagnostic, Span};

/// A state as its chain of updates, oldest first.
pub(super) type Updates = Vec<(Var, Num)>;

const EMPTY_STATES: [&str; 4] = ["empty_st", "empty_state", "empty", "empty_heap"];

/// Whether the name is one that the book's rules use for any state.
pub(super) fn is_state_variable(name: &str) -> bool {
    matches!(name.trim_end_matches(|c: char| c == '\'' || c.is_ascii_digit()), "st" | "h")
}

/// Whether a token is found only in states.
pub(super) fn shows_state(tok: Tok, word: &str) -> bool {
    matches!(tok, Tok::MapsTo | Tok::LongArrow)
        || matches!(word, "t_update" | "update" | "t_empty")
        || EMPTY_STATES.contains(&word)
}

enum Pending {
    State(PhraseId),
    /// An item of `{ … }` or of `X = 1, …`.
    Binding(PhraseId),
    /// Ends the expansion of a named state.
    Leave,
}

impl Sorter<'_> {
    /// Whether the phrase is one that [`Sorter::number`] means to read.
    pub fn is_number(&self, id: PhraseId) -> bool {
        match self.phrases.call(id) {
            Some((name, _)) => {
                self.scope.meaning(name).is_some() || matches!(&*name.plain(self.text), "S" | "O")
            }
            None => matches!(self.phrases[self.phrases.unwrapped(id)].shape, Shape::Number(_)),
        }
    }

    /// A numeral, `S (S O)`, a parameter, or a named number.
    pub fn number(&mut self, whole: PhraseId) -> Result<Num, Failed> {
        let (mut id, mut successors) = (self.phrases.unwrapped(whole), 0);
        let is_negative = matches!(self.phrases[id].shape, Shape::Negative(_));
        if let Shape::Negative(magnitude) = self.phrases[id].shape {
            id = magnitude;
        }
        while let Some((name, &[inner])) = self.phrases.call(id)
            && name.plain(self.text) == "S"
        {
            (id, successors) = (inner, successors + 1);
        }
        let base = match (&self.phrases[self.phrases.unwrapped(id)].shape, self.phrases.call(id)) {
            (Shape::Broken, _) => return Err(Failed),
            (Shape::Number(n), _) => Some(n.clone()),
            (_, Some((name, []))) => self.named_number(name),
            _ => None,
        };
        let span = self.phrases[whole].span;
        if self.tree.language == Language::Imp && (is_negative || base.as_ref().is_some_and(Num::is_negative))
        {
            return Err(self.log.add(slips::negative(span)));
        }
        let Some(base) = base else {
            let error = self.error(
                id,
                format!("`{}` is not a number, and only a number can stand here.", self.shown(id)),
            );
            return Err(self.log.add(if is_negative {
                error.hint("To negate, subtract from 0: `0 [-] …`.")
            } else {
                error
            }));
        };
        if !is_negative && successors == 0 {
            return Ok(base);
        }
        self.work += (successors as usize + base.heap_bytes()) / 64;
        let n = base.apply(Op::Add, &Num::from(successors));
        let n = if is_negative { n.and_then(|n| Num::ZERO.apply(Op::Sub, &n)) } else { n };
        n.map_err(|_| self.log.add(slips::too_long_a_number(span)))
    }

    pub fn named_number(&self, name: Token) -> Option<Num> {
        match self.scope.meaning(name) {
            Some(Meaning::Parameter(at)) => {
                Some(self.arguments.last().and_then(|values| values.get(at)).cloned().unwrap_or(Num::ZERO))
            }
            Some(Meaning::Definition(at)) => match &self.scope.definitions[at].what {
                What::Number(n) => Some(n.clone()),
                _ => None,
            },
            None => (name.plain(self.text) == "O").then_some(Num::ZERO),
        }
    }

    pub fn variable(&mut self, id: PhraseId, is_assigned: bool) -> Result<Var, Failed> {
        let phrase = &self.phrases[self.phrases.unwrapped(id)];
        match phrase.shape {
            Shape::Word(tok @ (Tok::Name | Tok::Quoted)) => {
                self.slot(Token { tok, span: phrase.span }, is_assigned)
            }
            Shape::Broken => Err(Failed),
            _ => Err(self.log.add(
                self.error(id, format!("`{}` is not a variable, and one belongs here.", self.shown(id))),
            )),
        }
    }

    pub fn slot(&mut self, token: Token, is_assigned: bool) -> Result<Var, Failed> {
        let mut name = token.variable(self.text);
        if let Some(Meaning::Definition(at)) = self.scope.meaning(token)
            && let What::Variable(defined) = &self.scope.definitions[at].what
        {
            name = defined.into();
        } else if token.tok == Tok::Name && name.contains('.') {
            let message = format!(
                "`{}` is not defined, and a variable's name has no `.`.",
                excerpt(self.text, token.span)
            );
            return Err(self.log.add(Diagnostic::error(token.span, message)));
        }
        if name == "any" {
            let read = (token.tok == Tok::Name).then_some(token.span);
            self.any = if is_assigned { Err(()) } else { self.any.map(|first| first.or(read)) };
        }
        // A long name costs its length each time that its definition is expanded.
        self.work += name.len() / 256;
        Ok(self.tree.variable(&name))
    }

    /// A state in any notation. `st` stands for `open`, where that is given.
    pub fn state(&mut self, whole: PhraseId, open: Option<&Updates>) -> Result<Updates, Failed> {
        let (mut newest_first, mut typed) = (Vec::new(), HashMap::new());
        let mut pending = vec![Pending::State(whole)];
        while let Some(next) = pending.pop() {
            self.spend(1, self.phrases[whole].span)?;
            match next {
                Pending::Leave => drop(self.arguments.pop()),
                Pending::Binding(id) => newest_first.extend(self.binding(id, &mut typed)?),
                Pending::State(id) => match self.phrases.call(id) {
                    Some((name, arguments)) => {
                        self.applied_state(name, arguments, open, &mut pending, &mut newest_first)?
                    }
                    None => self.written_state(self.phrases.unwrapped(id), &mut pending)?,
                },
            }
        }
        newest_first.reverse();
        Ok(newest_first)
    }

    /// Whether a state builds on one that has a name, or has a named number in it.
    pub fn names_a_state(&self, id: PhraseId) -> bool {
        let is_named = |token: &Token| match self.scope.meaning(*token) {
            Some(Meaning::Definition(at)) => {
                !matches!(self.scope.definitions[at].what, What::Variable(_))
                    && !shows_state(token.tok, &token.plain(self.text))
            }
            Some(Meaning::Parameter(_)) => true,
            None => false,
        };
        self.is_open(id) || scan::tokens(self.text, self.phrases[id].span.range()).iter().any(is_named)
    }

    /// Whether a state builds on `st`, which is any state.
    pub fn is_open(&self, id: PhraseId) -> bool {
        let tokens = scan::tokens(self.text, self.phrases[id].span.range());
        let is_bound = |at: usize| {
            tokens
                .get(at + 1)
                .is_some_and(|next| matches!(next.tok, Tok::MapsTo | Tok::LongArrow | Tok::Op(_)))
        };
        tokens.iter().enumerate().any(|(at, token)| {
            is_state_variable(&token.plain(self.text))
                && self.scope.meaning(*token).is_none()
                && !is_bound(at)
        })
    }

    /// Leaves the parts of the state pending, with the newest on top.
    fn written_state(&mut self, id: PhraseId, pending: &mut Vec<Pending>) -> Result<(), Failed> {
        let sign = |id: PhraseId| match self.phrases[self.phrases.unwrapped(id)].shape {
            Shape::Infix(operator, ..) => Some(operator.tok),
            _ => None,
        };
        match self.phrases[id].shape {
            Shape::Bracket(Tok::BraceOpen, inner) => {
                pending.extend(self.phrases.items(inner).into_iter().map(Pending::Binding))
            }
            Shape::Infix(operator, left, right) if operator.tok == Tok::Ampersand => {
                pending.extend([Pending::State(left), Pending::State(right)]);
            }
            Shape::Sequence(ref sequence) => match sequence.items.split_last() {
                Some((&last, earlier)) if sign(sequence.items[0]) == Some(Tok::MapsTo) => {
                    pending.push(Pending::State(last));
                    pending.extend(earlier.iter().rev().copied().map(Pending::Binding));
                }
                _ => pending.extend(sequence.items.iter().copied().map(Pending::Binding)),
            },
            _ => pending.push(Pending::Binding(id)),
        }
        Ok(())
    }

    fn applied_state(
        &mut self,
        name: Token,
        arguments: &[PhraseId],
        open: Option<&Updates>,
        pending: &mut Vec<Pending>,
        newest_first: &mut Updates,
    ) -> Result<(), Failed> {
        let word = name.plain(self.text);
        match (&*word, arguments, self.scope.meaning(name)) {
            ("t_update" | "update", &[older, x, n], _) => {
                newest_first.push((self.variable(x, true)?, self.number(n)?));
                pending.push(Pending::State(older));
            }
            ("t_empty", &[default], _) => self.default_is_zero(default)?,
            (word, [], _) if EMPTY_STATES.contains(&word) => {}
            (_, _, Some(Meaning::Definition(at))) => {
                let numbers = self.enter(at, name, arguments, |what| *what == What::State)?;
                if !self.expands {
                    return self.spend(self.scope.definitions[at].work, name.span);
                }
                self.arguments.push(numbers);
                pending.extend([Pending::Leave, Pending::State(self.scope.definitions[at].body)]);
            }
            (word, [], _) if is_state_variable(word) && open.is_some() => {
                newest_first.extend(open.into_iter().flatten().rev().cloned());
            }
            _ => {
                return Err(self.not_a_state(
                    arguments.iter().fold(name.span, |span, &id| span.to(self.phrases[id].span)),
                ));
            }
        }
        Ok(())
    }

    /// `X !-> 5`, `X --> 5` or `X = 5`; nothing for `_ !-> 0`.
    fn binding(
        &mut self,
        id: PhraseId,
        typed: &mut HashMap<Var, PhraseId>,
    ) -> Result<Option<(Var, Num)>, Failed> {
        let phrase = &self.phrases[self.phrases.unwrapped(id)];
        let (operator, x, n) = match phrase.shape {
            Shape::Infix(operator, x, n)
                if matches!(operator.tok, Tok::MapsTo | Tok::LongArrow | Tok::Op(Op::Eq)) =>
            {
                (operator, x, n)
            }
            Shape::Broken => return Err(Failed),
            Shape::Assign(x, n) if self.is_number(n) => {
                let sign = after(x.span).to(before(self.phrases[n].span));
                let error =
                    Diagnostic::error(phrase.span, "This is a command. A state is written `X = 5, Y = 4`.");
                return Err(self.log.add(error.fix("Write `=`", vec![(sign, " = ".into())])));
            }
            _ => return Err(self.not_a_state(phrase.span)),
        };
        if matches!(&self.text[self.phrases[x].span.range()], "" | "_" | "__") {
            return self.default_is_zero(n).map(|()| None);
        }
        if matches!(self.phrases[x].shape, Shape::Infix(..)) {
            return Err(self.not_a_state(phrase.span));
        }
        let var = self.variable(x, true)?;
        if operator.tok == Tok::Op(Op::Eq)
            && let Some(later) = typed.insert(var, x)
        {
            let error = self.error(later, format!("`{}` is given twice.", self.shown(x)));
            return Err(self.log.add(error.hint("A state has one value for each variable.")));
        }
        Ok(Some((var, self.number(n)?)))
    }

    fn default_is_zero(&mut self, default: PhraseId) -> Result<(), Failed> {
        if self.number(default)?.is_zero() {
            return Ok(());
        }
        Err(self
            .log
            .add(self.error(default, "A variable that is not set is always 0 here.").replace_with("0")))
    }

    fn not_a_state(&mut self, span: Span) -> Failed {
        let error = Diagnostic::error(span, format!("`{}` is not a state.", excerpt(self.text, span)));
        self.log.add(error.hint("Write one as `X = 5, Y = 4`, or as the book does: `X !-> 5 ; Y !-> 4`."))
    }

    /// `[3; 4]`, `3, 4` or `3 :: 4 :: nil`.
    pub fn numbers(&mut self, mut id: PhraseId) -> Result<Vec<Num>, Failed> {
        let mut items = Vec::new();
        while let Shape::Infix(Token { tok: Tok::Cons, .. }, first, rest) =
            self.phrases[self.phrases.unwrapped(id)].shape
        {
            items.push(first);
            id = rest;
        }
        id = self.phrases.unwrapped(id);
        match self.phrases[id].shape {
            Shape::Bracket(Tok::ListOpen, inner) => items.extend(self.phrases.items(inner)),
            Shape::Apply(ref parts) if self.phrases.call(id).is_none() => items.extend(parts.iter()),
            _ if self.shown(id) == "nil" => {}
            _ => items.extend(self.phrases.items(id)),
        }
        items.into_iter().map(|item| self.number(item)).collect()
    }
}
