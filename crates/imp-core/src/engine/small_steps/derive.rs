//! One step's own derivation.

use std::rc::Rc;

use super::machine::{Focus, Stepper};
use crate::lang::{Expr, Form, Head, Num, Op, Sort, Term};
use crate::semantics::aeval_relation::{ExpressionDeriver, cut_off, side_condition};
use crate::semantics::ceval::Rules;
use crate::semantics::{Derivation, Rule, Support};

/// How a step is derived.
#[derive(Clone, Copy)]
pub(crate) struct Deriver<'a> {
    /// The `eval_*` rules, to derive CSE 505's `eval` premises instead of stating them.
    pub expressions: Option<&'a Rules>,
    /// The most frames to carry the step through. The derivation of a deeper step is its top alone.
    pub frames: usize,
    /// How many of them are written out, from the redex outwards. The others have `…` for what waits.
    pub spelled: usize,
}

impl Deriver<'_> {
    /// The step from `at` to `next`, with `?` for the outcome if there is no `next`. `None` if no rule fits.
    pub fn derive(&self, at: &Stepper, next: Option<&Stepper>) -> Option<Derivation> {
        let axiom = at.axiom()?;
        let state_after = next.map_or(Term::Unknown, Stepper::state_term);
        let judgment = |sort, before: &Term, after: &Option<Term>| {
            let (before, after) = (before.clone(), after.clone().unwrap_or(Term::Unknown));
            match sort {
                Sort::Aexp => Term::app(Head::AStep, [before, at.state_term(), after]),
                Sort::Bexp => Term::app(Head::BStep, [before, at.state_term(), after]),
                Sort::Com => Term::app(Head::Step, [before, at.state_term(), after, state_after.clone()]),
            }
        };
        let (mut before, mut after) = (at.redex(), next.and_then(|_| at.reduct()));
        let premises = self.conditions(at, axiom, after.as_ref());
        let conclusion = judgment(at.tree()[at.source()].sort(), &before, &after);
        let mut derivation = Derivation::by(Rc::clone(axiom), premises, conclusion).about(at.source());
        if let Some((op, n1, n2)) = at.operation() {
            let problem = next.map_or_else(|| n1.apply(op, n2).err(), |_| None);
            derivation.remark = problem.map(|why| why.to_string()).or_else(|| cut_off(op, n1, n2));
        }
        for (depth, frame) in at.frames().take(self.frames).enumerate() {
            let frame = if depth < self.spelled { frame } else { frame.elided(at.tree()) };
            (before, after) = (frame.around(before), after.map(|after| frame.around(after)));
            let conclusion = judgment(at.tree()[frame.source].sort(), &before, &after);
            derivation = Derivation::by(Rc::clone(frame.rule(&at.graph)), [derivation], conclusion)
                .about(frame.source);
        }
        Some(derivation)
    }

    /// The premises of the rule that rewrites the redex.
    fn conditions(&self, at: &Stepper, axiom: &Rule, after: Option<&Term>) -> Vec<Derivation> {
        let term = |n: &Num| Term::Num(n.clone());
        if let Some((Op::Div, n1, n2)) = at.operation() {
            let product =
                Term::app(Head::Compute(Op::Mult), [term(n2), after.cloned().unwrap_or(Term::Unknown)]);
            let positive = side_condition(Op::Gt, term(n2), term(&Num::ZERO), !n2.is_zero());
            let exact = (!n2.is_zero()).then(|| side_condition(Op::Eq, product, term(n1), after.is_some()));
            return [positive].into_iter().chain(exact).collect();
        }
        let Some(e) = at.point().expression.filter(|_| !axiom.premises.is_empty()) else { return Vec::new() };
        let (eval, value) = match self.expressions {
            Some(rules) => {
                let (program, state, assignments) = (&*at.graph.program, &at.state, at.assignments);
                ExpressionDeriver { program, rules, state, assignments, short_circuit: true, chosen: 0 }
                    .derive(e)
            }
            None => {
                let value = at.evaluator().eval(e).ok();
                let result = value.as_ref().map_or(Term::Unknown, term);
                let eval = Term::app(Head::Aeval(Form::Relation), [at.state_term(), Term::node(e), result]);
                let support = if value.is_some() { Support::Computation } else { Support::Failed };
                (Derivation::new(eval, support).about(e), value)
            }
        };
        let test = value.filter(|_| axiom.premises.len() > 1).map(|i| {
            side_condition(if i.is_zero() { Op::Eq } else { Op::Neq }, term(&i), term(&Num::ZERO), true)
        });
        [eval].into_iter().chain(test).collect()
    }
}

impl Stepper {
    /// The operator that the next step applies, with its operands.
    pub fn operation(&self) -> Option<(Op, &Num, &Num)> {
        let (Focus::Expression(e), [n1, n2]) = (self.thread.focus, self.operands()) else { return None };
        if let Expr::Binary(op, ..) = self.tree()[e] { Some((op, n1, n2)) } else { None }
    }
}
