//! What a name means: a parameter, a definition of the text, or something of the book's.

use std::collections::VecDeque;

use super::{Constant, Elaborator, Typed, slips};
use crate::lang::claim::{BinderId, Formula, Type};
use crate::lang::{Num, Var};
use crate::syntax::coq::{Binding, DeclarationId, Role};
use crate::syntax::keywords::is_constructor;
use crate::syntax::log::{Failed, quoted};
use crate::syntax::parse::{Bracket, Infix, Parameter, PhraseId, Shape};
use crate::{Diagnostic, Span};

/// A phrase, with what its names and symbols mean where it stands.
#[derive(Clone, Copy)]
pub(super) struct Term {
    pub phrase: PhraseId,
    /// The innermost local name.
    locals: Option<u32>,
    pub mode: Mode,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    Coq,
    /// Inside `<{ }>`, or a command.
    Program,
    /// In this assertion, where `X` stands for its value.
    Lifted(u32),
}

impl Term {
    pub fn of(phrase: PhraseId) -> Self {
        Self { phrase, locals: None, mode: Mode::Coq }
    }

    /// Another phrase at the same place.
    pub fn at(self, phrase: PhraseId) -> Self {
        Self { phrase, ..self }
    }

    /// Whether no name is bound around it.
    pub fn is_outermost(self) -> bool {
        self.locals.is_none()
    }

    pub fn in_mode(self, mode: Mode) -> Self {
        Self { mode, ..self }
    }
}

pub(super) struct Local<'a> {
    name: &'a str,
    meaning: Head<'a>,
    outer: Option<u32>,
}

/// What is applied.
#[derive(Clone)]
pub(super) enum Head<'a> {
    /// No name.
    Form,
    /// A name that nothing binds, or one of the book's.
    Free(&'a str),
    Value(Typed),
    Bound(BinderId),
    /// The state of this assertion: `st` under `fun st =>`.
    Current(u32),
    /// The body of a definition that has its arguments, or an argument. With its type, if that is known.
    Defined(Term, Type),
    Fixpoint(DeclarationId),
}

pub(super) struct Call<'a> {
    /// All of it, without its brackets.
    pub term: Term,
    pub callee: Term,
    pub head: Head<'a>,
    /// Those that no definition has taken.
    pub arguments: Vec<Term>,
    /// A definition's name with its arguments, as views show it.
    pub label: Option<String>,
}

impl<'a> Elaborator<'a> {
    pub(super) fn unwrapped(&self, mut term: Term) -> Term {
        loop {
            term = match *self.shape(term) {
                Shape::Bracket(Bracket::Round, inner) => term.at(inner),
                Shape::Bracket(Bracket::Program, inner) => term.at(inner).in_mode(Mode::Program),
                Shape::Bracket(Bracket::Escape, inner) => term.at(inner).in_mode(Mode::Coq),
                _ => return term,
            };
        }
    }

    pub(super) fn with_local(&mut self, term: Term, name: &'a str, meaning: Head<'a>) -> Term {
        self.locals.push(Local { name, meaning, outer: term.locals });
        Term { locals: Some(self.locals.len() as u32 - 1), ..term }
    }

    pub(super) fn with_value(&mut self, term: Term, name: &'a str, value: Typed) -> Term {
        self.with_local(term, name, Head::Value(value))
    }

    fn local(&mut self, term: Term, name: &str) -> Option<Head<'a>> {
        let mut at = term.locals;
        while let Some(local) = at.map(|at| &self.locals[at as usize]) {
            if local.name == name {
                return Some(local.meaning.clone());
            }
            (at, self.steps) = (local.outer, self.steps + 1);
        }
        None
    }

    /// The name that the term is, if nothing binds it.
    pub(super) fn free_name(&mut self, term: Term) -> Option<&'a str> {
        let name = self.setting.phrases.name(term.phrase)?;
        let is_bound = self.local(term, name).is_some()
            || self.setting.context.scope.resolve(name, self.span(term).start).is_some();
        (!is_bound).then_some(name)
    }

    /// The binder that the term is, if its type is not certain yet.
    pub(super) fn untyped_binder(&mut self, term: Term) -> Option<BinderId> {
        let Head::Bound(binder) = self.local(term, self.setting.phrases.name(term.phrase)?)? else {
            return None;
        };
        self.is_untyped(binder).then_some(binder)
    }

    /// The type that shows in what a term starts with, or `Any`. Nothing is read for it.
    pub(super) fn apparent_type(&mut self, mut term: Term) -> Type {
        let phrases = self.setting.phrases;
        loop {
            let inner = self.unwrapped(term);
            let callee = inner.at(phrases.application(inner.phrase).0);
            let name = match self.shape(callee) {
                Shape::Name(name) => name,
                Shape::Quoted(_) => return Type::Variable,
                _ if phrases.is_command(callee.phrase) => return Type::Com,
                _ => {
                    return if inner.mode == Mode::Program && term.mode != Mode::Program {
                        Type::Aexp
                    } else {
                        Type::Any
                    };
                }
            };
            let (context, at) = (self.setting.context, self.span(callee).start);
            return match (self.local(callee, name), context.declared(name, at)) {
                (Some(Head::Defined(argument, Type::Any)), _) => {
                    term = argument;
                    continue;
                }
                (Some(Head::Defined(_, ty) | Head::Value((_, ty))), _) => ty,
                (Some(Head::Bound(binder)), _) => self.binders[binder.0 as usize].ranges_over,
                (Some(_), _) => Type::Any,
                (None, Some(id)) if !context.is_the_books(id) => {
                    context.definition(name, at).map_or(Type::Any, |it| it.ty)
                }
                _ if is_constructor(name) => Type::Aexp,
                _ if callee.phrase == inner.phrase && &**name != "O" => Type::Variable,
                _ => Type::Any,
            };
        }
    }

    /// Whether an operation has a variable or a piece of Imp among its operands, and so is no number of Coq's.
    pub(super) fn has_syntax(&mut self, term: Term) -> bool {
        let mut pending = vec![term];
        while let Some(next) = pending.pop() {
            self.steps += 1;
            match *self.shape(next) {
                Shape::Infix(Infix::Op(op), ..) if op.row().symbol.starts_with('[') => return true,
                Shape::Infix(Infix::Op(_), _, left, right) => pending.extend([next.at(left), next.at(right)]),
                Shape::Not(inner) | Shape::Bracket(Bracket::Round, inner) => pending.push(next.at(inner)),
                _ if matches!(self.apparent_type(next), Type::Variable | Type::Aexp | Type::Bexp) => {
                    return true;
                }
                _ => {}
            }
        }
        false
    }

    /// Finds what a term applies, and gives a definition or a `fun` its arguments.
    pub(super) fn call(&mut self, term: Term, wanted: Type) -> Result<Call<'a>, Failed> {
        let term = self.unwrapped(term);
        let (mut callee, mut arguments, mut label) = (term, VecDeque::new(), None);
        loop {
            self.spend(1, self.span(term))?;
            let head = match self.shape(callee) {
                Shape::Apply(parts) => {
                    parts[1..].iter().rev().for_each(|&part| arguments.push_front(callee.at(part)));
                    callee = self.unwrapped(callee.at(parts[0]));
                    continue;
                }
                // `(fun st => …) st'` is an assertion that is applied, and reads the same either way.
                Shape::Fun(parameters, body) if arguments.len() >= parameters.len() => Head::Defined(
                    self.applied_to(callee.at(*body), parameters, &mut arguments, &mut String::new())?,
                    Type::Any,
                ),
                Shape::Name(name) => match self.local(callee, name) {
                    Some(head) => {
                        self.mentions += 1;
                        head
                    }
                    None => self.global(callee, name, wanted, &mut arguments, &mut label)?,
                },
                _ => Head::Form,
            };
            callee = match head {
                Head::Defined(body, Type::Any) if !arguments.is_empty() => self.unwrapped(body),
                // They lift a function to assertions, as we do unasked.
                Head::Free("ap" | "ap2" | "bool_to_bexp") if !arguments.is_empty() => {
                    self.unwrapped(arguments.pop_front().ok_or(Failed)?)
                }
                head => return Ok(Call { term, callee, head, arguments: arguments.into(), label }),
            };
        }
    }

    fn global(
        &mut self,
        callee: Term,
        name: &'a str,
        wanted: Type,
        arguments: &mut VecDeque<Term>,
        label: &mut Option<String>,
    ) -> Result<Head<'a>, Failed> {
        const LIBRARIES: [&str; 8] =
            ["Imp", "Maps", "Equiv", "Hoare", "Hoare2", "Smallstep", "ImpCEvalFun", "Datatypes"];
        let (context, span) = (self.setting.context, self.span(callee));
        let id = match context.scope.resolve(name, span.start) {
            Some(Binding::Declared(id)) => id,
            Some(Binding::Sealed) => {
                return Err(self.log.add(slips::unusable(
                    name,
                    span,
                    "Its module's signature hides its value.",
                )));
            }
            Some(Binding::Untracked) => {
                return Err(self.log.add(slips::unusable(
                    name,
                    span,
                    "The text's modules have too many names to tell.",
                )));
            }
            None => {
                let in_library = |(path, _): &(&str, &str)| {
                    path.rsplit('.').next().is_some_and(|last| LIBRARIES.contains(&last))
                };
                return Ok(Head::Free(
                    name.rsplit_once('.').filter(in_library).map_or(name, |(_, last)| last),
                ));
            }
        };
        let declared = &context.scope[id];
        if context.is_the_books(id) {
            let is_function = !matches!(declared.role, Role::Constructor | Role::Abbreviation)
                && declared.name != "FILL_IN_HERE";
            if is_function && !self.borrowed[0].contains(&declared.name) {
                self.borrowed[0].push(declared.name.clone());
            }
            return Ok(Head::Free(&declared.name));
        }
        let later = || slips::unusable(name, span, "Functions that call one another are not read.");
        let definition = context.definitions.get(id.index()).ok_or_else(|| self.log.add(later()))?;
        let body =
            *definition.body.as_ref().map_err(|reason| self.log.add(slips::unusable(name, span, reason)))?;
        self.enter(id, definition);
        let is_of_a_language =
            !definition.parameters.is_empty() || matches!(definition.ty, Type::Aexp | Type::Bexp | Type::Com);
        match &definition.constant {
            Some(Constant::Variable(x)) => {
                return Ok(Head::Value((Formula::Variable(self.variable_named(x)), Type::Variable)));
            }
            Some(Constant::Number(n)) if n.is_negative() && self.is_imp() => {
                return Err(self.log.add(slips::negative(span)));
            }
            _ if is_of_a_language && definition.dialect.is_imp() != self.is_imp() => {
                return Err(self.fail(callee, format!("`{}` is in the other language.", quoted(name))));
            }
            _ => self.mentions += 1,
        }
        if let Some(Constant::Number(n)) = &definition.constant {
            return Ok(Head::Value((Formula::Num(n.clone()), Type::Number)));
        } else if declared.role == Role::Fixpoint {
            return Ok(Head::Fixpoint(id));
        }
        let (parameters, mut body) = (&definition.parameters[..], Term::of(body));
        let parameters = match parameters.split_last() {
            // `Definition P st := …` is an assertion too.
            Some((state, others))
                if wanted == Type::Assertion
                    && definition.ty == Type::Prop
                    && others.len() == arguments.len() =>
            {
                body = self.with_local(body, &state.name, Head::Current(self.assertion));
                others
            }
            _ if arguments.len() < parameters.len() => {
                return Err(self.log.add(slips::argument_count(
                    name,
                    span,
                    parameters.len(),
                    arguments.len(),
                )));
            }
            _ => parameters,
        };
        let mut shown = declared.name.chars().take(64).collect();
        let body = self.applied_to(body, parameters, arguments, &mut shown)?;
        *label = Some(shown);
        Ok(Head::Defined(body, definition.ty))
    }

    /// Binds the parameters to the first arguments. A number is worked out at once, lest that be done at each use.
    fn applied_to(
        &mut self,
        mut body: Term,
        parameters: &'a [Parameter],
        arguments: &mut VecDeque<Term>,
        label: &mut String,
    ) -> Result<Term, Failed> {
        for (parameter, argument) in parameters.iter().zip(arguments.drain(..parameters.len())) {
            let is_numeral =
                matches!(self.shape(self.unwrapped(argument)), Shape::Number(_) | Shape::Negative(_));
            let ty = parameter.annotation.unwrap_or(if is_numeral { Type::Number } else { Type::Any });
            let value = (ty == Type::Number && self.assertion == 0)
                .then(|| self.formula(argument, ty))
                .transpose()?;
            if label.len() < 128 {
                *label += &match &value {
                    Some(Formula::Num(n)) if n.bits() > 64 => " …".to_owned(),
                    Some(Formula::Num(n)) if n.is_negative() => format!(" ({n})"),
                    Some(Formula::Num(n)) => format!(" {n}"),
                    _ => format!(" {}", self.shown(argument)),
                };
            }
            body = match value {
                Some(value @ (Formula::Num(_) | Formula::Bound(_))) => {
                    self.with_value(body, &parameter.name, (value, ty))
                }
                _ => self.with_local(body, &parameter.name, Head::Defined(argument, ty)),
            };
        }
        Ok(body)
    }

    /// The variable of a name that nothing binds.
    pub(super) fn bare_variable(&mut self, name: &str, span: Span) -> Result<Var, Failed> {
        if name.contains('.') {
            let message = format!("`{}` is not defined, and a variable's name has no `.`.", quoted(name));
            return Err(self.log.add(Diagnostic::error(span, message)));
        }
        let x = self.variable_named(name);
        self.unbound.entry(x).or_insert(span);
        Ok(x)
    }

    /// `Id "X"`, or the oldest editions' `Id 0`.
    pub(super) fn identifier(&mut self, argument: Term) -> Result<Formula, Failed> {
        Ok(match self.infer(self.unwrapped(argument).in_mode(Mode::Coq), Type::Any)? {
            (Formula::Num(n), _) => {
                let name = self.setting.context.ids.get(&n).cloned().unwrap_or_else(|| format!("Id {n}"));
                Formula::Variable(self.variable_named(&name))
            }
            typed => self.coerce(typed, argument, Type::Variable)?,
        })
    }

    /// The user's start state, as the names stand at `at`.
    pub fn given_state(&mut self, at: u32) -> Vec<(Var, Num)> {
        let (context, given) = (self.setting.context, self.setting.given);
        self.steps += given.len();
        let updates: Vec<_> =
            given.iter().map(|it| (self.tree.variable(context.variable(it, at)), it.value.clone())).collect();
        self.set.extend(updates.iter().map(|(x, _)| *x));
        updates
    }
}
