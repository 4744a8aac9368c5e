//! What one text, or one Coq sentence, says: a program, a stack program, or a claim about one.

use super::code::is_code;
use super::log::{Failed, after, before};
use super::parse::Parser;
use super::phrase::{PhraseId, Shape};
use super::sort::Sorter;
use super::values::{Updates, is_state_variable, shows_state};
use super::{blocks, slips};
use crate::lang::{Claim, NodeId, Num, Op, Sort, Subject};
use crate::syntax::keywords::CLAIMS;
use crate::syntax::scan::{Tok, Token};
use crate::{Diagnostic, Span};

/// A right side is `None` where it was left out.
pub(super) enum Statement {
    Phrase(PhraseId),
    Listing(Vec<Token>),
    CodePhrase(PhraseId),
    Ceval { before: PhraseId, command: PhraseId, after: Option<PhraseId>, breaks: Option<bool> },
    Value { state: Option<PhraseId>, expression: PhraseId, sort: Option<Sort>, value: Option<PhraseId> },
    Optimized(PhraseId, Option<PhraseId>),
    Compiled(PhraseId, Option<PhraseId>),
    Executed { state: PhraseId, stack: PhraseId, code: PhraseId, result: Option<PhraseId> },
}

/// A statement with its names resolved.
pub(super) struct Content {
    pub subject: Subject,
    pub claim: Option<Claim>,
    /// What a claim has in place of the user's own.
    pub start: Option<Updates>,
    pub stack: Option<Vec<Num>>,
}

/// The places of the tokens outside all brackets.
pub(super) fn outermost(tokens: &[Token]) -> impl Iterator<Item = (usize, Tok)> {
    let mut depth = 0usize;
    tokens.iter().enumerate().filter_map(move |(at, token)| {
        depth = (depth + usize::from(token.tok.opens())).saturating_sub(usize::from(token.tok.closes()));
        (depth == 0).then_some((at, token.tok))
    })
}

/// The tokens before the first outermost `tok`, that token, and those after it.
pub(super) fn split(tokens: &[Token], tok: Tok) -> Option<(&[Token], Token, &[Token])> {
    let (at, _) = outermost(tokens).find(|found| found.1 == tok)?;
    Some((&tokens[..at], tokens[at], &tokens[at + 1..]))
}

/// Whether the tokens have the form of a claim.
pub(super) fn is_claim(text: &str, tokens: &[Token]) -> bool {
    let tokens = unbracketed(tokens);
    let is_arrow = |(_, tok)| matches!(tok, Tok::RunOpen | Tok::RunClose | Tok::Down | Tok::Evaluates);
    // `X => 1` inside a program is a slip, and no judgment.
    let has_commands = || tokens.iter().any(|token| matches!(token.tok, Tok::Assign | Tok::While | Tok::If));
    let is_call = matches!(tokens, [name, next, ..] if next.tok.starts_operand() && CLAIMS.contains(&&*name.plain(text)));
    is_call
        || double_bar(text, tokens).is_some()
        || outermost(tokens)
            .find(|&found| is_arrow(found))
            .is_some_and(|found| found.1 != Tok::Evaluates || !has_commands())
}

/// The parts of `c / st || st'`, as the judgment was written before 2016.
fn double_bar<'a>(text: &str, tokens: &'a [Token]) -> Option<(&'a [Token], Token, &'a [Token])> {
    split(tokens, Tok::Or).filter(|(left, ..)| {
        let state = split(left, Tok::Op(Op::Div)).map_or(&[][..], |(.., state)| state);
        state.iter().any(|token| token.tok == Tok::Name && shows_state(token.tok, &token.plain(text)))
    })
}

/// Without one pair of brackets around it all.
fn unbracketed(tokens: &[Token]) -> &[Token] {
    match tokens {
        [open, inner @ .., _]
            if open.tok == Tok::Open && outermost(tokens).next() == Some((tokens.len() - 1, Tok::Close)) =>
        {
            inner
        }
        _ => tokens,
    }
}

impl Parser<'_> {
    pub fn statement(&mut self, tokens: &[Token], place: Span) -> Result<Statement, Failed> {
        if is_claim(self.text, tokens) {
            return self.claim(unbracketed(tokens));
        }
        if is_code(self.text, tokens) {
            blocks::pair(self.text, tokens, self.dialect, self.log)?;
            return Ok(Statement::Listing(tokens.to_vec()));
        }
        self.parse(tokens, place).map(Statement::Phrase)
    }

    fn claim(&mut self, tokens: &[Token]) -> Result<Statement, Failed> {
        if let Some((before, open, rest)) = split(tokens, Tok::RunOpen) {
            // Not the outermost: a bracket that the command leaves open is the command's error.
            let Some(at) = rest.iter().position(|token| token.tok == Tok::RunClose) else {
                let error = Diagnostic::error(open.span, "This `=[` is never closed.");
                return Err(self.log.add(error.hint("A judgment is written `st =[ c ]=> st'`.")));
            };
            let (before, command) =
                (self.side(before, open, "A start state")?, self.parse(&rest[..at], open.span)?);
            return self.ceval(before, command, &rest[at + 1..]);
        }
        let judgment = split(tokens, Tok::Down).or(split(tokens, Tok::Evaluates));
        if let Some((left, arrow, right)) = judgment.or(double_bar(self.text, tokens)) {
            let slash = outermost(left).filter(|found| found.1 == Tok::Op(Op::Div)).last();
            if let Some((at, _)) = slash.filter(|(at, _)| self.is_state(&left[at + 1..])) {
                let command = self.side(&left[..at], left[at], "A command")?;
                let before = self.parse(&left[at + 1..], left[at].span)?;
                return self.ceval(before, command, right);
            }
            let expression = self.side(left, arrow, "An expression")?;
            return Ok(Statement::Value {
                state: None,
                expression,
                sort: None,
                value: self.right_side(right)?,
            });
        }
        // `=[` is one token, so `s_compile a =[SPush 1]` is not read as an equation.
        let (left, right) =
            split(tokens, Tok::Op(Op::Eq)).map_or((tokens, &[][..]), |(left, _, right)| (left, right));
        let (call, right) = (self.parse(left, Span::default())?, self.right_side(right)?);
        self.equation(call, right)
    }

    /// Whether what follows the last `/` is a state, and not a divisor.
    fn is_state(&self, tokens: &[Token]) -> bool {
        let marks = self.dialect.marks;
        let binds = |token: &Token| matches!(token.tok, Tok::BraceOpen | Tok::Op(Op::Eq));
        let names = |token: &Token| {
            let word = token.plain(self.text);
            shows_state(token.tok, &word) || is_state_variable(&word)
        };
        let is_named = matches!(tokens, [only] if only.tok == Tok::Name && only.span.range().len() > 1);
        let is_number = matches!(tokens, [only] if only.tok == Tok::Number);
        (marks.commands && !is_number) || is_named || tokens.iter().any(|token| binds(token) || names(token))
    }

    /// What stands before `sign`.
    fn side(&mut self, tokens: &[Token], sign: Token, what: &str) -> Result<PhraseId, Failed> {
        if tokens.is_empty() {
            let message = format!("{what} is missing before `{}`.", sign.plain(self.text));
            let error = Diagnostic::error(sign.span, message);
            return Err(self.log.add(if sign.tok == Tok::RunOpen {
                error.insert(before(sign.span), "empty_st ")
            } else {
                error
            }));
        }
        self.parse(tokens, sign.span)
    }

    fn right_side(&mut self, tokens: &[Token]) -> Result<Option<PhraseId>, Failed> {
        match tokens {
            [] => Ok(None),
            [only] if matches!(&*only.plain(self.text), "?" | "_") => Ok(None),
            // Coq's goals call what is not known yet `?st'`.
            [sign, name] if sign.plain(self.text) == "?" && name.tok == Tok::Name => Ok(None),
            [first, ..] => self.parse(tokens, after(first.span)).map(Some),
        }
    }

    /// `result` is a state, with a signal on either side of it.
    fn ceval(&mut self, before: PhraseId, command: PhraseId, result: &[Token]) -> Result<Statement, Failed> {
        let signal =
            |token: &Token| ["SContinue", "SBreak"].iter().position(|name| token.plain(self.text) == *name);
        let is_slash = |token: &Token| token.tok == Tok::Op(Op::Div);
        let (state, breaks) = match result {
            [first, slash, state @ ..] if is_slash(slash) && signal(first).is_some() => {
                (state, signal(first))
            }
            [state @ .., slash, last] if is_slash(slash) && signal(last).is_some() => (state, signal(last)),
            _ => (result, None),
        };
        Ok(Statement::Ceval {
            before,
            command,
            after: self.right_side(state)?,
            breaks: breaks.map(|at| at == 1),
        })
    }

    fn equation(&mut self, call: PhraseId, right: Option<PhraseId>) -> Result<Statement, Failed> {
        let span = self.phrases[call].span;
        let (name, arguments) = self
            .phrases
            .call(call)
            .map_or(("".into(), &[][..]), |(name, rest)| (name.plain(self.text), rest));
        let sort = Some(if name == "beval" { Sort::Bexp } else { Sort::Aexp });
        let value = |state, expression, value| Statement::Value { state, expression, sort, value };
        Ok(match (&*name, arguments, right) {
            ("aeval" | "beval", &[expression], _) => value(None, expression, right),
            ("aeval" | "beval" | "eval", &[state, expression], _) => value(Some(state), expression, right),
            ("eval", &[state, expression, result], None) => value(Some(state), expression, Some(result)),
            ("ceval", &[command, before, ref after @ ..], None) if after.len() < 2 => {
                Statement::Ceval { before, command, after: after.first().copied(), breaks: None }
            }
            ("optimize_0plus", &[expression], _) => Statement::Optimized(expression, right),
            ("s_compile", &[expression], _) => Statement::Compiled(expression, right),
            ("s_execute", &[state, stack, code], _) => {
                Statement::Executed { state, stack, code, result: right }
            }
            _ => {
                self.log.is_clean()?;
                let error = Diagnostic::error(span, "This claim does not have the arguments that it needs.")
                    .hint(
                        "The forms are `aeval st (a) = n`, `beval st (b) = true`, `optimize_0plus (a) = a'`, \
                     `s_compile (a) = [ … ]`, `s_execute st [ … ] [ … ] = [ … ]` and `eval h (e) i`.",
                    );
                return Err(self.log.add(error));
            }
        })
    }
}

impl Sorter<'_> {
    /// `open` is the state that `st` stands for, where a claim may leave it open.
    pub fn content(
        &mut self,
        statement: &Statement,
        wanted: Option<Sort>,
        open: Option<&Updates>,
    ) -> Result<Content, Failed> {
        let (mut start, mut start_stack) = (None, None);
        let (subject, claim) = match *statement {
            Statement::Phrase(phrase) => {
                let root = self.node(phrase, wanted)?;
                (Subject::of(&self.tree, root), None)
            }
            Statement::Listing(ref tokens) => (Subject::Code(self.code(tokens)?), None),
            Statement::CodePhrase(phrase) => (Subject::Code(self.code_phrase(phrase)?), None),
            Statement::Ceval { before, command, after, breaks } => {
                let root = self.node(command, Some(Sort::Com))?;
                start = Some(self.state(before, open)?);
                let after = after
                    .filter(|&id| open.is_none() || self.phrases.call(id).is_none() || !self.is_open(id));
                let state = after.map(|id| self.state(id, open)).transpose()?;
                (Subject::of(&self.tree, root), Some(Claim::Ceval { state, breaks }))
            }
            Statement::Value { state, expression, sort, value } => {
                let root = self.expression(expression, sort)?;
                start = state.map(|id| self.state(id, open)).transpose()?;
                let value = value.map(|id| self.value(id, self.tree[root].sort())).transpose()?;
                (Subject::of(&self.tree, root), Some(Claim::Value(value)))
            }
            Statement::Optimized(expression, result) => {
                let root = self.expression(expression, None)?;
                self.log.is_clean()?;
                let result = result.map(|id| self.node(id, Some(self.tree[root].sort()))).transpose()?;
                (Subject::of(&self.tree, root), Some(Claim::Optimized(result)))
            }
            Statement::Compiled(expression, code) => {
                let root = self.node(expression, Some(Sort::Aexp))?;
                let code = code.map(|id| self.code_phrase(id)).transpose()?;
                let code = code.map(|code| code.into_iter().map(|(instruction, _)| instruction).collect());
                (Subject::of(&self.tree, root), Some(Claim::Compiled(code)))
            }
            Statement::Executed { state, stack, code, result } => {
                (start, start_stack) = (Some(self.state(state, open)?), Some(self.numbers(stack)?));
                let result = result.map(|id| self.numbers(id)).transpose()?;
                (Subject::Code(self.code_phrase(code)?), Some(Claim::Executed(result)))
            }
        };
        self.log.is_clean()?;
        Ok(Content { subject, claim, start, stack: start_stack })
    }

    /// Whether a claim's state builds on `st`, for which the user's start state stands. `None` if it has no state.
    pub fn is_general(&self, statement: &Statement) -> Option<bool> {
        let (Statement::Ceval { before: state, .. }
        | Statement::Value { state: Some(state), .. }
        | Statement::Executed { state, .. }) = *statement
        else {
            return None;
        };
        Some(self.is_open(state))
    }

    fn expression(&mut self, phrase: PhraseId, sort: Option<Sort>) -> Result<NodeId, Failed> {
        let root = self.node(phrase, sort)?;
        self.log.is_clean()?;
        if self.tree[root].sort() == Sort::Com {
            let error = self.error(phrase, "This claim is about a command, so it needs a start state.");
            return Err(self
                .log
                .add(error.hint("Write `empty_st =[ c ]=> st'`, or `c / empty_state \\\\ st'`.")));
        }
        Ok(root)
    }

    fn value(&mut self, id: PhraseId, sort: Sort) -> Result<Num, Failed> {
        match (&self.phrases[self.phrases.unwrapped(id)].shape, sort) {
            (Shape::Word(tok @ (Tok::True | Tok::False)), Sort::Bexp) => Ok((*tok == Tok::True).into()),
            (_, Sort::Bexp) => {
                let message = format!("The value of {} is `true` or `false`.", slips::noun(sort));
                Err(self.log.add(self.error(id, message)))
            }
            _ => self.number(id),
        }
    }
}
