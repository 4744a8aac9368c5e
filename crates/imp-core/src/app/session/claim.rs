//! Whether a pasted judgment or equation holds.

use super::Session;
use super::result::{RunResult, Value, value_text};
use crate::app::protocol::summary::{ClaimVerdict, Outcome};
use crate::app::stack;
use crate::lang::{Claim, Node, Signal, Signals, State, Term};
use crate::semantics::rewrite;
use crate::semantics::s_compile::s_compile;
use crate::syntax::print::{Printer, counted};

/// Variables named in the message for a wrong state.
const DIFFERENCES: usize = 4;

impl Session {
    /// `None` where nothing is claimed.
    pub(crate) fn claim(&self, result: &RunResult) -> Option<ClaimVerdict> {
        let program = self.program().ok()?;
        let by_run = self.claim_by_run(result);
        // One run settles nothing about other choices, nor about other states than the one that was given.
        let is_one_of_many = (program.is_general && self.input().state.trim().is_empty())
            || (self.uses(Node::chooses)
                && by_run.as_ref().is_some_and(|verdict| verdict.holds != Some(true)));
        if program.claim.is_some() && !is_one_of_many {
            return by_run;
        }
        let Some(decision) = self.own_decision() else { return by_run };
        let holds = decision.verdict.holds();
        let word = holds.map_or("is open", |holds| if holds { "holds" } else { "fails" });
        Some(ClaimVerdict {
            holds,
            message: format!("The claim {word}. {}", decision.reason),
            is_general: program.claim.is_none(),
        })
    }

    /// The verdict on a claim that says how this very run ends.
    fn claim_by_run(&self, result: &RunResult) -> Option<ClaimVerdict> {
        let program = self.program().ok()?;
        let (tree, claim) = (&program.tree, program.claim.as_ref()?);
        let printer = Printer { columns: 120, ..Printer::for_view(tree, self.notation()) };
        let unless = |same: bool, actual: String, claimed: String| {
            (!same).then(|| format!("it is `{actual}`, not `{claimed}`"))
        };

        let flaw = match (claim, &result.value, result.ending.outcome()) {
            (&Claim::Optimized(Some(claimed)), ..) => {
                let (optimized, root) = rewrite::optimize_0plus(tree, program.root()?);
                let actual = Printer { tree: &optimized, ..printer }.line(&Term::Node(root)).text();
                unless(
                    rewrite::same_tree(&optimized, root, tree, claimed),
                    actual,
                    printer.line(&Term::Node(claimed)).text(),
                )
            }
            (Claim::Compiled(Some(claimed)), ..) => {
                let code = s_compile(tree, program.root()?, self.input().short_circuit);
                unless(
                    code == *claimed,
                    stack::code_text(&printer, &code),
                    stack::code_text(&printer, claimed),
                )
            }
            (Claim::Optimized(None) | Claim::Compiled(None), ..) => return None,
            (Claim::Ceval { state: None, .. } | Claim::Value(None) | Claim::Executed(None), ..) => {
                return None;
            }
            (_, _, Outcome::OutOfFuel | Outcome::TooLarge) => {
                return Some(ClaimVerdict {
                    holds: None,
                    message: "The claim is open: the run did not get to its end.".into(),
                    is_general: false,
                });
            }
            (_, _, Outcome::Diverges) => Some("the run never ends".into()),
            (_, _, Outcome::Stuck) => Some("the run is stuck".into()),
            (_, Value::State(Some(Signal::RError)), _) => Some("the run ends in `RError`".into()),
            (Claim::Ceval { state: Some(updates), breaks }, Value::State(signal), _) => {
                let signal = signal.filter(|signal| signal.is_abrupt()).unwrap_or(Signal::SContinue);
                let claimed =
                    breaks.map(|breaks| Signals::Break.signal(breaks)).filter(|&claimed| claimed != signal);
                differences(&printer, &result.state, &State::from_updates(tree.variable_count(), updates)).or(
                    claimed.map(|claimed| {
                        format!("the signal is `{}`, not `{}`", signal.name(), claimed.name())
                    }),
                )
            }
            (Claim::Value(Some(claimed)), Value::Number { n: Some(n), is_truth }, _) => unless(
                n == claimed,
                value_text(&printer, n, *is_truth),
                value_text(&printer, claimed, *is_truth),
            ),
            (Claim::Executed(Some(claimed)), Value::Stack(stack), _) => {
                unless(stack == claimed, printer.stack(stack), printer.stack(claimed))
            }
            _ => return None,
        };
        let proviso = self.proviso();
        let mut message = match (&flaw, claim) {
            (Some(flaw), _) => format!("The claim fails{proviso}: {flaw}."),
            (None, Claim::Ceval { state: Some(updates), .. })
                if self.chain().is_some_and(|chain| chain != *updates) =>
            {
                format!(
                    "The claim holds{proviso}, but only with states compared as functions. Coq's `apply` needs the whole chain of updates, in the order made."
                )
            }
            (None, _) => format!("The claim holds{proviso}."),
        };
        if flaw.is_none() && program.is_general {
            message += " It is about any state, and only this start state was tried.";
        }
        message.extend(program.statement.as_deref().map(super::verdicts::book_meaning));
        Some(ClaimVerdict { holds: Some(flaw.is_none()), message, is_general: false })
    }
}

/// "Y is 2, not 3", for the variables where two states differ.
pub(super) fn differences(printer: &Printer, actual: &State, other: &State) -> Option<String> {
    let mut wrong = printer.tree.variables();
    wrong.retain(|&x| actual[x] != other[x]);
    let describe = |&x| {
        format!(
            "{} is {}, not {}",
            printer.variable(x),
            printer.result(&actual[x]),
            printer.result(&other[x])
        )
    };
    let mut parts: Vec<String> = wrong.iter().take(DIFFERENCES).map(describe).collect();
    if wrong.len() > DIFFERENCES {
        parts.push(format!("and so on for {}", counted((wrong.len() - DIFFERENCES) as u64, "more variable")));
    }
    (!parts.is_empty()).then(|| parts.join("; "))
}
