//! Bound names: quantifiers, the names that a claim leaves free, `match`, and the text's `Fixpoint`s.
//!
//! A binder without a type takes the one that its first use asks for. Where that is a guess and a later use
//! proves it wrong, the whole text is read again, knowing better.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::names::{Head, Term};
use super::{Elaborator, Typed};
use crate::lang::claim::{Binder, BinderId, Fixpoint, Formula, Function, Quantifier, Type};
use crate::lang::{Num, Var};
use crate::syntax::coq::DeclarationId;
use crate::syntax::keywords::is_state_variable;
use crate::syntax::log::{Failed, quoted};
use crate::syntax::parse::{Parameter, PhraseId, Shape};
use crate::{Diagnostic, Span};

#[derive(Clone, Copy, Default)]
pub(super) struct BinderUse {
    /// Where the text binds it.
    span: Span,
    is_guess: bool,
    /// Of a definition, and so a number rather than an expression.
    is_parameter: bool,
    /// A quantifier or a definition binds it, so a variable of the tree may stand for it.
    may_have_slot: bool,
}

/// What one pass finds out too late.
#[derive(Default)]
pub(super) struct Lessons {
    types: HashMap<Span, Type>,
    /// Names of program variables, which no binder may have.
    variables: HashSet<String>,
    pub is_new: bool,
}

/// `S (S k)`, `2` or `_`.
struct Pattern<'a> {
    successors: usize,
    /// `None` where it ends in 0.
    rest: Option<&'a str>,
}

impl<'a> Elaborator<'a> {
    fn add_binder(&mut self, name: &str, ranges_over: Type, is_implicit: bool, used: BinderUse) -> BinderId {
        self.binders.push(Binder { name: name.to_owned(), ranges_over, slot: None, is_implicit });
        self.uses.push(used);
        BinderId(self.binders.len() as u32 - 1)
    }

    /// Brings a quantifier's or a definition's name into sight of `term`.
    pub(super) fn bind(&mut self, parameter: &'a Parameter, is_parameter: bool, term: &mut Term) -> BinderId {
        let ty =
            parameter.annotation.or(self.lessons.types.get(&parameter.span).copied()).unwrap_or(Type::Any);
        let used = BinderUse { span: parameter.span, is_guess: false, is_parameter, may_have_slot: true };
        let binder = self.add_binder(&parameter.name, ty, false, used);
        *term = self.with_local(*term, &parameter.name, Head::Bound(binder));
        binder
    }

    pub(super) fn quantified(
        &mut self,
        quantifier: Quantifier,
        parameters: &'a [Parameter],
        mut body: Term,
        wanted: Type,
    ) -> Result<Typed, Failed> {
        if let Some(other) =
            parameters.iter().find(|it| matches!(it.annotation, Some(Type::Any | Type::Prop)))
        {
            let message = format!("`{}` ranges over a type that is not read.", quoted(&other.name));
            let hint =
                "A claim may range over numbers, states, variables, expressions, commands and assertions.";
            return Err(self.log.add(Diagnostic::error(other.span, message).hint(hint)));
        }
        let ty = self.proposition_type(body, wanted);
        self.deeper(parameters.len() - 1, body, |this| {
            let binders: Vec<BinderId> =
                parameters.iter().map(|it| this.bind(it, false, &mut body)).collect();
            let quantify = |body, &binder| Formula::Quantified(quantifier, binder, Rc::new(body));
            Ok((binders.iter().rev().fold(this.formula(body, ty)?, quantify), ty))
        })
    }

    /// Whether it is a parameter of a definition that is only tried, so that any value may stand in.
    pub(super) fn is_parameter(&self, binder: BinderId) -> bool {
        self.uses[binder.0 as usize].is_parameter && !self.is_claim
    }

    pub(super) fn is_untyped(&self, binder: BinderId) -> bool {
        self.binders[binder.0 as usize].ranges_over == Type::Any || self.uses[binder.0 as usize].is_guess
    }

    /// A use of a binder where `wanted` belongs.
    pub(super) fn bound(&mut self, id: BinderId, term: Term, wanted: Type) -> Result<Typed, Failed> {
        let (is_lifted, is_coq) = (self.is_lifted(term), self.setting.dialect.is_coq);
        let (binder, used) = (&mut self.binders[id.0 as usize], &mut self.uses[id.0 as usize]);
        let fits = match (binder.ranges_over, wanted) {
            (_, Type::Any) | (Type::Number | Type::Variable, Type::Aexp) | (Type::Bexp, Type::Assertion) => {
                true
            }
            (Type::Aexp | Type::Variable, Type::Number) => is_lifted,
            (own, wanted) => own == wanted,
        };
        if binder.ranges_over == Type::Any {
            // Coq takes `m` in `X := m` for an expression. In prose that is so only for `a` and `e`.
            let is_number = used.is_parameter || !(is_coq || binder.name.starts_with(['a', 'e']));
            used.is_guess = matches!(wanted, Type::Any | Type::Aexp | Type::Assertion)
                || (is_lifted && wanted == Type::Number);
            binder.ranges_over = match wanted {
                Type::Any if is_state_variable(&binder.name) => Type::State,
                Type::Any => Type::Number,
                Type::Aexp if is_number => Type::Number,
                Type::Prop if !used.is_parameter => {
                    return Err(self.fail(term, "A claim about all propositions is not read."));
                }
                wanted => wanted,
            };
        } else if used.is_guess && !fits {
            self.lessons.types.insert(used.span, wanted);
            self.lessons.is_new = true;
            return Err(Failed);
        }
        Ok((Formula::Bound(id), binder.ranges_over))
    }

    pub(super) fn implicit(&self, name: &str) -> Option<BinderId> {
        self.implicit_binders().find(|id| self.binders[id.0 as usize].name == name)
    }

    pub(super) fn implicit_binders(&self) -> impl DoubleEndedIterator<Item = BinderId> + '_ {
        (0..self.binders.len() as u32).map(BinderId).filter(|id| self.binders[id.0 as usize].is_implicit)
    }

    /// The binder of a free `st`, or of a free lower-case name in an assertion.
    pub(super) fn left_free(
        &mut self,
        name: &str,
        term: Term,
        wanted: Type,
    ) -> Result<Option<Typed>, Failed> {
        const MOST: usize = 32;
        let is_set = self.tree.find_variable(name).is_some_and(|x| self.set.contains(&x))
            || self.lessons.variables.contains(name);
        let is_logical =
            self.assertion > 0 && name.starts_with(char::is_lowercase) && !name.contains('.') && !is_set;
        let ty = match wanted {
            Type::State | Type::Any
                if is_state_variable(name) && (wanted == Type::State || !self.is_lifted(term)) =>
            {
                Type::State
            }
            Type::Number | Type::Any if is_logical => Type::Number,
            _ => return Ok(None),
        };
        self.steps += self.binders.len();
        let id = match self.implicit(name) {
            Some(id) => id,
            None if self.implicit_binders().count() == MOST => {
                return Err(self.fail(term, format!("The claim leaves more than {MOST} names free.")));
            }
            None => self.add_binder(name, ty, true, BinderUse::default()),
        };
        Ok(Some((Formula::Bound(id), self.binders[id.0 as usize].ranges_over)))
    }

    pub(super) fn variable_named(&mut self, name: &str) -> Var {
        // A long name costs its length each time that its definition is expanded.
        self.steps += name.len() / 64 + self.binders.len() / 16;
        let x = self.tree.variable(name);
        if self.binders.iter().any(|binder| binder.slot == Some(x)) {
            self.lessons.is_new |= self.lessons.variables.insert(name.to_owned());
        }
        x
    }

    /// A variable that a command assigns, or that a state sets or is asked for.
    pub(super) fn target(&mut self, term: Term) -> Result<Formula, Failed> {
        let variable = self.formula(term, Type::Variable)?;
        if let Formula::Variable(x) = variable
            && self.set.insert(x)
            && self.implicit(self.tree.variable_name(x)).is_some()
        {
            self.lessons.is_new |= self.lessons.variables.insert(self.tree.variable_name(x).to_owned());
        }
        Ok(variable)
    }

    /// The variable that stands for a bound number in the tree.
    pub(super) fn slot(&mut self, id: BinderId) -> Option<Var> {
        let at = id.0 as usize;
        if self.binders[at].slot.is_none() && self.uses[at].may_have_slot {
            let mut name = self.binders[at].name.clone();
            while self.tree.find_variable(&name).is_some() || self.lessons.variables.contains(&name) {
                name.push('\'');
                self.steps += name.len();
            }
            self.binders[at].slot = Some(self.tree.variable(&name));
        }
        self.binders[at].slot
    }

    /// Gives an unused binder a type, and a free name the variable that stands for it in the commands.
    pub(super) fn settle_binders(&mut self) {
        let slots: HashSet<Var> = self.binders.iter().filter_map(|binder| binder.slot).collect();
        for binder in &mut self.binders {
            if binder.ranges_over == Type::Any {
                binder.ranges_over = Type::Number;
            } else if binder.is_implicit && binder.ranges_over == Type::Number {
                binder.slot = self.tree.find_variable(&binder.name).filter(|x| !slots.contains(x));
            }
        }
    }

    /// The place of one of the text's `Fixpoint`s among the statement's.
    pub(super) fn fixpoint(&mut self, id: DeclarationId, span: Span) -> Result<u32, Failed> {
        if let Some(at) = self.fixpoints.iter().position(|(own, _)| *own == id) {
            return Ok(at as u32);
        }
        let (definition, name) =
            (&self.setting.context.definitions[id.index()], &self.setting.context.scope[id].name);
        let refusal = |why: &str| Diagnostic::error(span, format!("`{}` {why}.", quoted(name)));
        let result = if definition.ty == Type::Any { Type::Number } else { definition.ty };
        let is_on_numbers =
            definition.parameters.iter().all(|it| it.annotation.is_none_or(|ty| ty == Type::Number));
        if !is_on_numbers || !matches!(result, Type::Number | Type::Bool | Type::Prop) || !self.is_imp() {
            return Err(self.log.add(refusal("is a `Fixpoint`, and only those on natural numbers are read")));
        }
        let (mut term, mut parameters) =
            (Term::of(*definition.body.as_ref().map_err(|_| Failed)?), Vec::new());
        for parameter in &definition.parameters {
            parameters.push(self.add_binder(&parameter.name, Type::Number, false, BinderUse::default()));
            term = self.with_value(
                term,
                &parameter.name,
                (Formula::Bound(parameters[parameters.len() - 1]), Type::Number),
            );
        }
        let at = self.fixpoints.len();
        self.fixpoints.push((
            id,
            Fixpoint { name: name.clone(), parameters: parameters.clone(), result, body: Formula::Hole },
        ));
        let outer = std::mem::take(&mut self.assertion);
        let body = self.formula(term, result);
        self.assertion = outer;
        if !is_structural(
            body.as_ref().map_err(|failed| *failed)?,
            Function::Fixpoint(at as u32),
            &parameters,
        ) {
            return Err(self
                .log
                .add(refusal("does not call itself on a smaller number, as a `Fixpoint` must")));
        }
        self.fixpoints[at].1.body = body?;
        Ok(at as u32)
    }

    /// A `match` on a number.
    pub(super) fn cases(
        &mut self,
        term: Term,
        on: PhraseId,
        arms: &[[PhraseId; 2]],
        wanted: Type,
    ) -> Result<Typed, Failed> {
        let number = self.formula(term.at(on), Type::Number)?;
        let patterns = arms.iter().map(|&[pattern, value]| Ok((self.pattern(term.at(pattern))?, value)));
        let arms: Vec<(Pattern, PhraseId)> = patterns.collect::<Result<_, _>>()?;
        self.cases_from(term, &arms, &mut vec![number], wanted)
    }

    /// `known` has the number, and each of its predecessors so far.
    fn cases_from(
        &mut self,
        term: Term,
        arms: &[(Pattern<'a>, PhraseId)],
        known: &mut Vec<Formula>,
        wanted: Type,
    ) -> Result<Typed, Failed> {
        let level = known.len() - 1;
        self.spend(arms.len(), self.span(term))?;
        let takes = |(pattern, _): &&(Pattern, _)| {
            pattern.successors == level || (pattern.rest.is_some() && pattern.successors < level)
        };
        let exact =
            arms.iter().find(takes).ok_or_else(|| self.fail(term, "This `match` leaves a number out."))?;
        let inside = exact.0.rest.map_or(term, |name| {
            self.with_value(term, name, (known[exact.0.successors].clone(), Type::Number))
        });
        let (zero, ty) = self.typed(inside.at(exact.1), wanted, wanted)?;
        let is_hidden = |(earlier, _): &(Pattern, _)| earlier.successors > level;
        if exact.0.rest.is_some() && !arms.iter().take_while(|arm| !std::ptr::eq(*arm, exact)).any(is_hidden)
        {
            return Ok((zero, ty));
        }
        let named =
            arms.iter().find_map(|(pattern, _)| pattern.rest.filter(|_| pattern.successors == level + 1));
        let smaller = self.add_binder(
            named.filter(|&name| name != "_").unwrap_or("k"),
            Type::Number,
            false,
            BinderUse::default(),
        );
        known.push(Formula::Bound(smaller));
        let successor = self.deeper(1, term, |this| this.cases_from(term, arms, known, ty))?.0;
        Ok((Formula::Match(smaller, Rc::new([known[level].clone(), zero, successor])), ty))
    }

    fn pattern(&mut self, term: Term) -> Result<Pattern<'a>, Failed> {
        let (phrases, mut id, mut successors) = (self.setting.phrases, term.phrase, 0);
        while let (head, &[inner]) = phrases.application(id)
            && phrases.name(head) == Some("S")
        {
            (id, successors) = (inner, successors + 1);
        }
        match &phrases[phrases.unwrapped(id)].shape {
            &Shape::Number(Num::Small(n @ 0..1000)) => {
                Ok(Pattern { successors: successors + n as usize, rest: None })
            }
            Shape::Name(name) => Ok(Pattern { successors, rest: Some(&**name).filter(|&name| name != "O") }),
            _ => Err(self.fail(term, "Only a `match` on a number is read.")),
        }
    }
}

/// Whether at one place each call of the function has a predecessor of the parameter there.
fn is_structural(body: &Formula, function: Function, parameters: &[BinderId]) -> bool {
    let mut below: HashMap<BinderId, BinderId> = HashMap::new();
    for formula in body.descendants() {
        if let Formula::Match(smaller, parts) = formula
            && let Formula::Bound(larger) = parts[0]
        {
            below.insert(*smaller, below.get(&larger).copied().unwrap_or(larger));
        }
    }
    let calls: Vec<&[Formula]> =
        body.descendants().filter_map(|formula| formula.arguments_of(function)).collect();
    let shrinks = |call: &[Formula], at: usize| matches!(call[at], Formula::Bound(own) if below.get(&own) == Some(&parameters[at]));
    (0..parameters.len()).any(|at| calls.iter().all(|call| shrinks(call, at)))
}
