//! Judgments, as the relations that they stand for.

use super::names::Term;
use super::{Elaborator, Spelled};
use crate::Diagnostic;
use crate::lang::claim::{Formula, Function, Type};
use crate::syntax::keywords::is_state_variable;
use crate::syntax::log::Failed;
use crate::syntax::parse::{Judgment, Relation};

impl Elaborator<'_> {
    pub(super) fn judgment(&mut self, term: Term, judgment: &Judgment) -> Result<Formula, Failed> {
        self.record(term, Spelled::Judgment(term.phrase));
        let subject = term.at(judgment.subject);
        let [before, result, after] =
            [judgment.before, judgment.result, judgment.after].map(|part| part.map(|id| term.at(id)));
        let (function, ty) = match judgment.relation {
            Relation::Value => {
                return self.value(subject, result, &self.setting.text[judgment.arrow.range()]);
            }
            Relation::Ceval => return self.ceval(subject, before.ok_or(Failed)?, after, result),
            Relation::Step => (Function::Step, Type::Com),
            Relation::Multistep => (Function::Multistep, Type::Com),
            Relation::AStep => (Function::ExpressionStep, Type::Aexp),
            Relation::BStep => (Function::ExpressionStep, Type::Bexp),
        };
        let no_state =
            || Diagnostic::error(judgment.arrow, "A step of Imp starts from a state: `c / st --> c' / st'`.");
        let before = before.ok_or_else(|| self.log.add(no_state()))?;
        let (subject, before) = (self.formula(subject, ty)?, self.formula(before, Type::State)?);
        let next = self.right_side(result, ty)?;
        Ok(match ty {
            Type::Com => {
                Formula::apply(function, [before, subject, self.right_side(after, Type::State)?, next])
            }
            _ => Formula::apply(function, [before, subject, next]),
        })
    }

    /// `a ==> n` or `b ==>b v`.
    fn value(&mut self, subject: Term, value: Option<Term>, arrow: &str) -> Result<Formula, Failed> {
        let (e, ty) = self.program(subject, if arrow.ends_with('b') { Type::Bexp } else { Type::Any })?;
        let (function, ty) = match ty {
            Type::Aexp => (Function::AevalR, Type::Number),
            Type::Bexp => (Function::BevalR, Type::Bool),
            _ => {
                let error = self.error(subject, "This claim is about a command, so it needs a start state.");
                return Err(self
                    .log
                    .add(error.hint("Write `empty_st =[ c ]=> st'`, or `c / empty_state \\\\ st'`.")));
            }
        };
        Ok(Formula::apply(function, [self.state_left_out(subject), e, self.right_side(value, ty)?]))
    }

    pub(super) fn ceval(
        &mut self,
        command: Term,
        before: Term,
        after: Option<Term>,
        signal: Option<Term>,
    ) -> Result<Formula, Failed> {
        let (command, before) = (self.formula(command, Type::Com)?, self.formula(before, Type::State)?);
        let is_result = after.is_some_and(|after| {
            let head = self.setting.phrases.name(self.setting.phrases.application(after.phrase).0);
            let is_named_so =
                self.untyped_binder(after).is_some() && head.is_some_and(|name| name.starts_with('r'));
            matches!(head, Some("RNormal" | "RError"))
                || is_named_so
                || self.apparent_type(after) == Type::Result
        });
        let after = self.right_side(after, if is_result { Type::Result } else { Type::State })?;
        Ok(match signal {
            Some(signal) => Formula::apply(
                Function::CevalSignal,
                [command, before, after, self.formula(signal, Type::Signal)?],
            ),
            None => Formula::apply(Function::Ceval, [command, before, after]),
        })
    }

    /// It may be left out. So it is when a judgment alone ends in a state such as `st'` that is new.
    pub(super) fn right_side(&mut self, term: Option<Term>, wanted: Type) -> Result<Formula, Failed> {
        let Some(term) = term.filter(|&term| !self.is_left_open(term)) else { return Ok(self.hole()) };
        let is_new = |this: &Self, name: &str| is_state_variable(name) && this.implicit(name).is_none();
        let is_open = self.depth == 1 && self.free_name(term).is_some_and(|name| is_new(self, name));
        if is_open { Ok(self.hole()) } else { self.formula(term, wanted) }
    }

    /// The state of a claim that names none is the user's start state.
    pub(super) fn state_left_out(&mut self, term: Term) -> Formula {
        match &self.given_state(self.span(term).start)[..] {
            [] => Formula::apply(Function::Empty, []),
            updates => Formula::state(updates),
        }
    }
}
