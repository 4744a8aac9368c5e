//! The parts of a judgment. In `c / st \\ st'` the last `/` before the arrow is no division.

use super::levels::Power;
use super::operators::{Item, Prefix};
use super::{Infix, Judgment, Parser, PhraseId, Relation, Shape};
use crate::lang::claim::Function;
use crate::lang::{Op, Signal};
use crate::syntax::glyphs::plain_text;
use crate::syntax::keywords::{is_state_variable, shows_state};
use crate::syntax::lexer::{Lexeme, Token, within};
use crate::syntax::log::{Failed, after, before};
use crate::{Diagnostic, Span};

fn last_slash(items: &[Item]) -> Option<usize> {
    items.iter().rposition(|item| matches!(item, Item::Infix(Infix::Op(Op::Div), _)))
}

fn is_bars(item: &Item) -> bool {
    matches!(item, Item::Infix(Infix::Coq(Function::Orb), _))
}

impl Parser<'_> {
    /// Makes one operand of each judgment among the items.
    pub(super) fn judgments(&mut self, items: Vec<Item>) -> Result<Vec<Item>, Failed> {
        if !items.iter().any(|item| matches!(item, Item::Arrow(..)) || is_bars(item)) {
            return Ok(items);
        }
        let (mut done, mut clause) = (Vec::new(), Vec::new());
        for item in items {
            let ends_clause = match &item {
                Item::Infix(infix, _) => self.powers(*infix, None).0 <= Power::Claim,
                Item::Prefix(prefix, _) => {
                    matches!(prefix, Prefix::Quantifier(..) | Prefix::Fun(_) | Prefix::Let(..))
                }
                item => matches!(item, Item::Cast(..)),
            };
            if ends_clause {
                done.extend(self.clause(std::mem::take(&mut clause))?);
                done.push(item);
            } else {
                clause.push(item);
            }
        }
        done.extend(self.clause(clause)?);
        Ok(done)
    }

    fn span_of(&self, item: &Item) -> Span {
        match item {
            Item::Operand(id) => self.phrases[*id].span,
            Item::Prefix(Prefix::Assign(target), span) => self.phrases[*target].span.to(*span),
            Item::Prefix(_, span)
            | Item::Infix(_, span)
            | Item::Separator(_, span)
            | Item::Arrow(_, span)
            | Item::Cast(_, span) => *span,
        }
    }

    fn symbol(&self, item: &Item) -> String {
        plain_text(&self.text[self.span_of(item).range()]).into_owned()
    }

    fn tokens_of(&self, items: &[Item]) -> &[Token] {
        let ends = items.first().zip(items.last());
        within(
            self.tokens,
            ends.map(|(first, last)| self.span_of(first).to(self.span_of(last))).unwrap_or_default(),
        )
    }

    /// Whether the items after a `/` can only be a state.
    fn is_surely_state(&self, items: &[Item]) -> bool {
        let shows = |word: &str| word == "{" || shows_state(word) || is_state_variable(word);
        self.tokens_of(items).iter().take(16).any(|token| shows(&token.text(self.text)))
    }

    /// Whether they are a state and no divisor, where an arrow follows.
    fn is_state(&self, items: &[Item]) -> bool {
        self.is_surely_state(items)
            || match self.tokens_of(items) {
                [only] if only.lexeme == Lexeme::Number => false,
                [only] if only.lexeme == Lexeme::Word && only.span.range().len() > 1 => true,
                tokens => {
                    self.dialect.marks.commands
                        || tokens.iter().take(16).any(|token| token.text(self.text) == "=")
                }
            }
    }

    /// The place of the judgment's arrow. With no `/` before it, `-->` binds a variable.
    fn arrow(&self, items: &mut [Item]) -> Option<usize> {
        let mut slash = None;
        for at in 0..items.len() {
            let state = slash.map(|slash: usize| &items[slash + 1..at]);
            match items[at] {
                Item::Infix(Infix::Op(Op::Div), _) => slash = Some(at),
                Item::Arrow(_, span) if slash.is_none() && self.symbol(&items[at]) == "-->" => {
                    items[at] = Item::Infix(Infix::LongArrow, span);
                }
                Item::Arrow(..) => return Some(at),
                // The judgment of the editions before 2016.
                ref item if is_bars(item) => {
                    let is_named = |state: &[Item]| self.dialect.is_old() && self.is_state(state);
                    if state.is_some_and(|state| self.is_surely_state(state) || is_named(state)) {
                        return Some(at);
                    }
                    slash = None;
                }
                _ => {}
            }
        }
        None
    }

    /// The items between two connectives.
    fn clause(&mut self, mut items: Vec<Item>) -> Result<Vec<Item>, Failed> {
        let Some(at) = self.arrow(&mut items) else { return Ok(items) };
        let (arrow, symbol, end) =
            (self.span_of(&items[at]), self.symbol(&items[at]), self.span_of(&items[items.len() - 1]));
        let command = if let Item::Arrow(command, _) = items[at] { command } else { None };
        let is_step = symbol.starts_with("-->") || symbol.ends_with(['*', 'a']);
        let slash = last_slash(&items[..at])
            .filter(|&slash| command.is_none() && (is_step || self.is_state(&items[slash + 1..at])));
        let right_slash = last_slash(&items[at..]).map(|slash| slash - 1);
        let relation = match (symbol.chars().last(), slash) {
            _ if command.is_some() => Relation::Ceval,
            (Some('*'), _) => Relation::Multistep,
            (Some('a'), _) => Relation::AStep,
            (Some('b'), Some(_)) => Relation::BStep,
            (_, None) => Relation::Value,
            _ if is_step || (symbol == "==>" && right_slash.is_some()) => Relation::Step,
            _ => Relation::Ceval,
        };
        // `X => 1` inside a program is a slip, and no judgment.
        let has_command = items.iter().any(|item| matches!(item, Item::Prefix(Prefix::Assign(_), _)));
        if relation == Relation::Value && (self.in_guard || (has_command && symbol.ends_with('>'))) {
            return Ok(items);
        }

        let mut right = items.split_off(at + 1);
        items.pop();
        let state = slash.map(|slash| items.split_off(slash));
        let negates = |item: &&Item| {
            matches!(item, Item::Prefix(Prefix::Not, _))
                && !matches!(relation, Relation::Value | Relation::BStep)
        };
        let left = items.split_off(items.iter().take_while(negates).count());
        let sign = state.as_ref().map_or(arrow, |state| self.span_of(&state[0]));
        let left = self.side(left, sign, relation, command.is_some())?;
        let (subject, before) = match (command, state) {
            (Some(command), _) => (command, Some(left)),
            (None, state) => (left, state.map(|state| self.bind(state[1..].into(), sign)).transpose()?),
        };

        let has_state = matches!(relation, Relation::Step | Relation::Multistep);
        let is_signal = |items: &[Item]| matches!(items, [only] if matches!(Signal::named(&self.symbol(only)), Some(Signal::SContinue | Signal::SBreak)));
        let splits = |&slash: &usize| match relation {
            Relation::Ceval => {
                self.is_surely_state(&right[..slash])
                    || right.len() <= 3
                    || is_signal(&right[..slash])
                    || is_signal(&right[slash + 1..])
            }
            _ => has_state,
        };
        let second = right_slash.filter(splits).map(|slash| right.split_off(slash).split_off(1));
        let signal_is_first =
            is_signal(&right) || (command.is_none() && !second.as_deref().is_none_or(is_signal));
        let (first, second) =
            (self.right_side(right, arrow)?, self.right_side(second.unwrap_or_default(), arrow)?);
        let (result, after) =
            if relation == Relation::Ceval && !signal_is_first { (second, first) } else { (first, second) };

        let judgment = Judgment { relation, arrow, subject, before, result, after };
        // `]=>` is the last token where the right side is left out.
        let closer = command.and_then(|command| self.token_at(self::after(self.phrases[command].span)));
        let span = self.phrases[left].span.to(end).to(closer.map_or(end, |closer| closer.span));
        items.push(Item::Operand(self.add(Shape::Judgment(Box::new(judgment)), span)?));
        Ok(items)
    }

    /// What stands before `sign`.
    fn side(
        &mut self,
        items: Vec<Item>,
        sign: Span,
        relation: Relation,
        is_state: bool,
    ) -> Result<PhraseId, Failed> {
        if !items.is_empty() {
            return self.bind(items, sign);
        }
        let what = match relation {
            _ if is_state => "A start state",
            Relation::Ceval | Relation::Step | Relation::Multistep => "A command",
            Relation::Value | Relation::AStep | Relation::BStep => "An expression",
        };
        let error = Diagnostic::error(
            sign,
            format!("{what} is missing before `{}`.", plain_text(&self.text[sign.range()])),
        );
        Err(self.log.add(if is_state { error.insert(before(sign), "empty_st ") } else { error }))
    }

    fn right_side(&mut self, items: Vec<Item>, arrow: Span) -> Result<Option<PhraseId>, Failed> {
        (!items.is_empty()).then(|| self.bind(items, arrow)).transpose()
    }
}
