//! A statement's verdict: its outermost connectives are taken apart, and each part is judged alone.

use super::conditions::conditions;
use super::validity::{Finding, Prover};
use super::{Decision, FUEL, Verdict};
use crate::lang::claim::{BinderId, Decorated, Formula, Function, Quantifier, Statement};

/// A verdict on any closed proposition over the statement's tree and binders.
pub(crate) fn decide(statement: &Statement, formula: &Formula, short_circuit: bool) -> Decision {
    if statement.tree.conflict().is_some() {
        return Decision::new(
            Verdict::Unread,
            "It has commands from extensions that no rules cover together.",
        );
    }
    let mut prover = Prover { statement, short_circuit, fuel: 2 * FUEL };
    let (binders, body) = formula.under_foralls();
    match body.arguments_of(Function::VerificationConditions).unwrap_or(std::slice::from_ref(body)) {
        [Formula::Decorated(decorated)] => prover.decorated(&binders, decorated),
        _ => prover.decide(formula),
    }
}

impl Prover<'_> {
    fn decide(&mut self, formula: &Formula) -> Decision {
        let (mut formula, mut is_negated) = (formula, false);
        while let Some([inner]) = formula.arguments_of(Function::Not) {
            (formula, is_negated) = (inner, !is_negated);
        }
        let holds = |holds: bool| if holds != is_negated { Verdict::Proved } else { Verdict::Refuted };
        if let Formula::Apply(function @ (Function::And | Function::Or), parts) = formula {
            return self.joined(parts, *function == Function::Or, holds);
        }
        // What says that something exists is shown by a counterexample to its negation.
        let exists = matches!(formula, Formula::Quantified(Quantifier::Exists, ..))
            || matches!(formula, Formula::Apply(function, _) if function.holds_by_some_run());
        match self.validity(formula, exists) {
            Finding::Valid { how, observation } => {
                let reason = match (exists, how) {
                    (true, None) => {
                        observation.unwrap_or_else(|| "There is no such run, or no such value.".into())
                    }
                    (true, Some(how)) => format!("There is no such run, or no such value{how}."),
                    (false, how) => format!(
                        "{}{}.",
                        if is_negated { "What it denies is true" } else { "It is true" },
                        how.unwrap_or_default()
                    ),
                };
                Decision::new(holds(!exists), reason)
            }
            Finding::Invalid { example, observation } => {
                let subject = if is_negated { "What it denies is" } else { "It is" };
                let (phrase, truth) = (example.phrase(self.statement), if exists { "true" } else { "false" });
                let sentence =
                    format!("{subject} {truth}{}{phrase}.", if phrase.is_empty() { "" } else { " " });
                let reason =
                    [Some(sentence), observation].into_iter().flatten().collect::<Vec<_>>().join(" ");
                Decision {
                    example: Some(example).filter(|_| !phrase.is_empty()),
                    ..Decision::new(holds(exists), reason)
                }
            }
            Finding::Unknown(reason) => Decision::new(Verdict::Open, reason),
        }
    }

    /// One true part decides a disjunction, and one false part a conjunction.
    fn joined(&mut self, parts: &[Formula], deciding: bool, holds: impl Fn(bool) -> Verdict) -> Decision {
        let mut open = None;
        for (number, part) in (1..).zip(parts) {
            let decision = self.decide(part);
            match decision.verdict.holds() {
                Some(truth) if truth == deciding => {
                    let reason = format!("Part {number} decides it. {}", decision.reason);
                    return Decision { verdict: holds(truth), reason, ..decision };
                }
                Some(_) => {}
                None => open = open.or(Some(format!("Part {number} is open. {}", decision.reason))),
            }
        }
        let all = || Decision::new(holds(!deciding), format!("Each part is {}.", !deciding));
        open.map_or_else(all, |reason| Decision::new(Verdict::Open, reason))
    }

    fn decorated(&mut self, binders: &[BinderId], decorated: &Decorated) -> Decision {
        let closed = |body: &Formula| {
            binders
                .iter()
                .rev()
                .fold(body.clone(), |body, &id| Formula::Quantified(Quantifier::Forall, id, body.into()))
        };
        let mut conditions = conditions(self.statement, decorated);
        for condition in &mut conditions {
            condition.decision = match condition.has_hole {
                true => Decision::new(Verdict::Open, "It has a hole to fill in."),
                false => self.decide(&closed(&condition.formula)),
            };
        }
        let first = |verdict| conditions.iter().find(|condition| condition.decision.verdict == verdict);
        let Some(worst) = first(Verdict::Refuted).or(first(Verdict::Open)) else {
            return Decision {
                conditions,
                ..Decision::new(Verdict::Proved, "Every verification condition is valid.")
            };
        };
        let [pre, post] = decorated.outer_assertions();
        let outer = self.decide(&closed(&Formula::apply(
            Function::Triple,
            [pre, Formula::Syntax(decorated.command.node()), post],
        )));
        let Decision { verdict, example, reason, .. } = worst.decision.clone();
        let failure = match &example {
            Some(example) => {
                format!("{} That step fails {}.", worst.role.failure(), example.phrase(self.statement))
            }
            None => worst.role.failure().into(),
        };
        let reason = match (verdict, outer.verdict) {
            (Verdict::Open, _) if worst.has_hole => {
                "It has holes to fill in. No other condition is false.".into()
            }
            (Verdict::Open, _) => format!("A condition is open. {reason}"),
            (_, Verdict::Refuted) => format!("{failure} The triple itself is false too."),
            (_, Verdict::Proved) => format!("{failure} The triple itself is true."),
            _ => format!("{failure} The triple itself may still be true."),
        };
        Decision { verdict, reason, example, conditions, outer: Some(Box::new(outer)) }
    }
}
