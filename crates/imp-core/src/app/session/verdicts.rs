//! The verdicts on a text's claims.

use std::rc::Rc;

use super::Session;
use crate::app::protocol::{Progress, Wait};
use crate::lang::claim::{Claim, Formula, Function, Statement};
use crate::logic::{Decision, Verdict, decide};

impl Session {
    /// One for each claim that was read, in their order. Each slice decides one, so that typing goes on.
    pub(crate) fn verdicts(&self) -> Result<Rc<[Decision]>, Wait> {
        let claims = &self.reading().claims;
        let mut decided = self.cache.decided.borrow_mut();
        if let Some(claim) = claims.get(decided.len()) {
            decided.push(self.decide(claim));
        }
        if decided.len() < claims.len() {
            return Err(Wait::Working(Progress {
                done: decided.len() as u64,
                fuel: Some(claims.len() as u64),
            }));
        }
        Ok(Rc::clone(self.cache.verdicts.get_or_init(|| decided.as_slice().into())))
    }

    pub(crate) fn decide(&self, claim: &Claim) -> Decision {
        match &claim.statement {
            Err(why) => Decision::new(Verdict::Unread, why),
            Ok(_) if self.is_stopped() => Decision::new(Verdict::Open, "Checking was stopped."),
            Ok(statement) => {
                let runs = self.program().ok().and_then(|program| program.statement.as_ref());
                let known = runs.filter(|runs| Rc::ptr_eq(runs, statement)).and_then(|_| self.own_decision());
                known.map_or_else(|| self.decision(statement), Rc::unwrap_or_clone)
            }
        }
    }

    /// The verdict on the statement of the entry that runs, if it says anything.
    pub(crate) fn own_decision(&self) -> Option<Rc<Decision>> {
        let statement =
            self.program().ok()?.statement.as_ref().filter(|statement| statement.is_proposition())?;
        Some(self.cache.decision.get((), || self.decision(statement)))
    }

    fn decision(&self, statement: &Statement) -> Decision {
        let mut decision = decide(statement, &statement.formula, self.input().short_circuit);
        decision.reason += &book_meaning(statement);
        decision
    }

    /// Whether the entry that runs is a triple or a decorated program.
    pub(crate) fn is_annotated(&self) -> bool {
        self.program().ok().and_then(|program| program.statement.as_ref()).is_some_and(|statement| {
            let body = statement.formula.under_foralls().1;
            matches!(
                body,
                Formula::Decorated(_)
                    | Formula::Apply(Function::Triple | Function::VerificationConditions, _)
            )
        })
    }
}

/// What an answer adds where the text defines some of the book's names itself; else nothing.
pub(super) fn book_meaning(statement: &Statement) -> String {
    let names: Vec<String> = statement.borrowed.iter().take(3).map(|name| format!("`{name}`")).collect();
    let more = if statement.borrowed.len() > names.len() { " and the rest" } else { "" };
    match names.is_empty() {
        true => String::new(),
        false => format!(" This is for the book's meaning of {}{more}.", names.join(", ")),
    }
}
