//! Assertions, triples and decorated programs.

use std::rc::Rc;

use super::names::{Head, Mode, Term};
use super::{Elaborator, Typed};
use crate::lang::claim::{Block, Dcom, Decorated, Decoration, Formula, Function, Type};
use crate::lang::{ComId, Command, NodeId};
use crate::syntax::keywords::is_state_variable;
use crate::syntax::log::Failed;
use crate::syntax::parse::{Parameter, PhraseId, Shape};

impl<'a> Elaborator<'a> {
    /// An assertion about a state of its own.
    pub(super) fn assertion(&mut self, term: Term) -> Result<Formula, Failed> {
        self.assertions += 1;
        let outer = std::mem::replace(&mut self.assertion, self.assertions);
        let assertion = self.formula(term, Type::Assertion);
        self.assertion = outer;
        assertion
    }

    /// `fun st => P`
    pub(super) fn predicate(
        &mut self,
        term: Term,
        parameters: &'a [Parameter],
        body: PhraseId,
        wanted: Type,
    ) -> Result<Typed, Failed> {
        let is_state = |it: &Parameter| {
            it.annotation.map_or(is_state_variable(&it.name) || it.name == "_", |ty| ty == Type::State)
        };
        match parameters {
            [state] if wanted == Type::Assertion => {
                let body = self.with_local(
                    term.at(body).in_mode(Mode::Coq),
                    &state.name,
                    Head::Current(self.assertion),
                );
                Ok((self.formula(body, Type::Prop)?, wanted))
            }
            [_] if wanted == Type::Any && matches!(self.shape(term.at(body)), Shape::Number(_)) => {
                Ok((self.state(term)?, Type::State))
            }
            [state] if wanted == Type::Any && is_state(state) => Ok((self.assertion(term)?, Type::Assertion)),
            _ => {
                Err(self
                    .fail(term, "A `fun` is read only as an assertion, or where it is given its arguments."))
            }
        }
    }

    /// `P [X |-> a]`
    pub(super) fn substitution(&mut self, [assertion, x, a]: [Term; 3]) -> Result<Typed, Failed> {
        let (assertion, x) = (self.assertion(assertion)?, self.target(x)?);
        let a = self.formula(a.in_mode(Mode::Program), Type::Aexp)?;
        Ok((Formula::apply(Function::Substitute, [assertion, x, a]), Type::Assertion))
    }

    pub(super) fn triple_or_decorated(
        &mut self,
        term: Term,
        items: &[PhraseId],
        wanted: Type,
    ) -> Result<Typed, Failed> {
        let phrases = self.setting.phrases;
        let is_program = wanted == Type::Decorated || (wanted == Type::Any && term.mode == Mode::Program);
        match *items {
            [pre, ref commands @ .., post]
                if !is_program
                    && (phrases.is_assertion(pre) && phrases.is_assertion(post) && !commands.is_empty())
                    && !commands.iter().any(|&command| phrases[command].has_assertion) =>
            {
                let pre = self.assertion(term.at(pre))?;
                let command = self.commands(term, commands)?;
                Ok((
                    Formula::apply(Function::Triple, [pre, command, self.assertion(term.at(post))?]),
                    Type::Prop,
                ))
            }
            _ => self.decorated(term),
        }
    }

    pub(super) fn decorated(&mut self, term: Term) -> Result<Typed, Failed> {
        let (block, command) = self.block(term)?;
        if block.pre.is_none() {
            return Err(self.fail(term, "A decorated program starts with its precondition, `{{ P }}`."));
        }
        Ok((Formula::Decorated(Rc::new(Decorated { command, block })), Type::Decorated))
    }

    fn block(&mut self, term: Term) -> Result<(Block, ComId), Failed> {
        let (phrases, mut block, mut commands) =
            (self.setting.phrases, Block { pre: None, steps: Vec::new() }, Vec::new());
        let mut pending = vec![term];
        while let Some(item) = pending.pop().map(|item| self.unwrapped(item)) {
            let phrase = &phrases[item.phrase];
            match &phrase.shape {
                Shape::Decorated(items) => pending.extend(items.iter().rev().map(|&id| item.at(id))),
                Shape::Sequence(sequence) if !sequence.items.is_empty() => {
                    pending.extend(sequence.items.iter().rev().map(|&id| item.at(id)))
                }
                _ if phrases.is_assertion(item.phrase) => {
                    let decoration = Decoration { assertion: self.assertion(item)?, span: phrase.span };
                    match block.steps.last_mut() {
                        None if block.pre.is_none() => block.pre = Some(decoration),
                        Some(Dcom::Plain { post, .. } | Dcom::If { post, .. } | Dcom::While { post, .. })
                            if post.is_none() =>
                        {
                            *post = Some(decoration)
                        }
                        _ => block.steps.push(Dcom::Implies(decoration)),
                    }
                }
                _ => {
                    let (step, command) = self.deeper(1, item, |this| this.step(item))?;
                    block.steps.push(step);
                    commands.push((command.node(), phrase.span));
                }
            }
        }
        if commands.is_empty() {
            return Err(self.fail(term, "There is no command between these assertions."));
        }
        let whole = self.sequence_of(commands)?;
        Ok((block, self.tree.com(whole).ok_or(Failed)?))
    }

    fn step(&mut self, term: Term) -> Result<(Dcom, ComId), Failed> {
        let phrase = &self.setting.phrases[term.phrase];
        let (kind, parts) = match &phrase.shape {
            Shape::Command(kind @ (Command::If | Command::While), parts) if phrase.has_assertion => {
                (*kind, parts)
            }
            _ if phrase.has_assertion => {
                return Err(self
                    .fail(term, "Assertions are read between commands, and inside `if` and `while` only."));
            }
            _ if self.apparent_type(term) == Type::Decorated => {
                return Err(self.fail(
                    term,
                    format!(
                        "`{}` has assertions of its own, which are read only where they are written out.",
                        self.shown(term)
                    ),
                ));
            }
            _ => {
                let command = self.written_out(term, Type::Com).map(|id| self.tree.com(id))?.ok_or(Failed)?;
                return Ok((Dcom::Plain { command, post: None }, command));
            }
        };
        let (mut nodes, mut blocks) = (vec![self.written_out(term.at(parts[0]), Type::Bexp)?], Vec::new());
        for &part in &parts[1..] {
            let (block, command) = self.block(term.at(part))?;
            nodes.push(command.node());
            blocks.push(block);
        }
        let whole = self.node(Function::Command(kind), &[], &nodes, phrase.span)?;
        let (command, guard) = self.tree.com(whole).zip(self.tree.expr(nodes[0])).ok_or(Failed)?;
        let step = match <[Block; 2]>::try_from(blocks) {
            Ok(branches) => Dcom::If { command, guard, branches, post: None },
            Err(mut body) => Dcom::While { command, guard, body: body.pop().ok_or(Failed)?, post: None },
        };
        Ok((step, command))
    }

    fn written_out(&mut self, term: Term, wanted: Type) -> Result<NodeId, Failed> {
        match self.formula(term.in_mode(Mode::Program), wanted)? {
            Formula::Syntax(id) => Ok(id),
            _ => Err(self.fail(
                term,
                "In a decorated program each command is written out: only a number may be a parameter.",
            )),
        }
    }
}
