//! How a run ended, in a student's words.

use super::Session;
use crate::engine::{Divergence, Ending, Reason};
use crate::lang::{Expr, Instruction, Node, NodeId, Subject, Term, Undefined};
use crate::semantics::Fault;
use crate::syntax::print::{Printer, counted, quoted};

impl Session {
    /// "Terminates after 23 rule applications", where `noun` is what `count` counts.
    pub(crate) fn verdict(&self, ending: &Ending, count: u64, noun: &str) -> String {
        let count = counted(count, noun);
        let verdict = match ending {
            Ending::Terminated => format!("Terminates after {count}"),
            Ending::Diverges(_) => "Diverges: the run never ends".into(),
            Ending::Undefined(Fault { why: Undefined::Division(..) | Undefined::NoRule, .. }) => {
                format!("Stuck after {count}")
            }
            Ending::Undefined(Fault { node: None, .. }) if crate::app::stack::overflows(self) => {
                format!("The stack overflows after {count}")
            }
            Ending::Undefined(_) => format!("Too large after {count}"),
            Ending::OutOfFuel if self.is_stopped() => format!("Stopped after {count}"),
            Ending::OutOfFuel => format!("Out of fuel after {count}"),
        };
        verdict + self.proviso()
    }

    /// What every verdict on a program with `ANY` must add, since other choices may end differently.
    pub(crate) fn proviso(&self) -> &'static str {
        if self.uses(Node::chooses) { ", with these choices" } else { "" }
    }

    pub(crate) fn uses(&self, wanted: impl Fn(&Node) -> bool) -> bool {
        let Ok(program) = self.program() else { return false };
        match &program.subject {
            Subject::Code(code) => {
                wanted(&Node::Expr(Expr::Any))
                    && code.iter().any(|(instruction, _)| *instruction == Instruction::Any)
            }
            _ => program.tree.ids().any(|id| wanted(&program.tree[id])),
        }
    }

    /// Why a run has no final state, in sentences. `None` if it has one.
    pub(crate) fn why_partial(&self, ending: &Ending) -> Option<String> {
        let tree = &self.program().ok()?.tree;
        let printer = Printer { columns: 60, ..Printer::for_view(tree, self.notation()) };
        let code = |id: NodeId| format!("`{}`", printer.line(&Term::Node(id)).text());
        Some(match ending {
            Ending::Terminated => return None,
            Ending::Diverges(Divergence { looped, reason, .. }) => match (reason, tree[*looped].expression())
            {
                (Reason::Keeps(condition), _) => format!(
                    "The loop {} cannot end: {} holds, implies that it goes on, and is kept by its body.",
                    code(looped.node()),
                    quoted(condition)
                ),
                (Reason::Frozen, Some(guard)) => {
                    format!(
                        "The guard {} is true, and nothing in the loop's body can change it.",
                        code(guard.node())
                    )
                }
                _ => format!(
                    "The loop {} comes back to a state that it was in, so its derivation would need itself as a premise.",
                    code(looped.node())
                ),
            },
            Ending::Undefined(fault @ Fault { node: None, .. }) => {
                crate::app::stack::explain(self, fault).ok()?
            }
            Ending::Undefined(Fault { node: Some(node), why }) => {
                let what = code(*node);
                match why {
                    Undefined::Division(..) => format!("{what} has no value, since {why}. No rule applies."),
                    Undefined::NoRule => {
                        format!("No rule applies to {what}, since {why}. The program has no run from here.")
                    }
                    Undefined::TooLarge => {
                        format!("{what} cannot be computed: {why} (about 1.26 million digits).")
                    }
                }
            }
            Ending::OutOfFuel => "Nothing is known yet: it may end later, or never.".into(),
        })
    }
}

impl Ending {
    /// The part of the program that stopped the run, or keeps it going.
    pub(crate) fn blame(&self) -> Option<NodeId> {
        match self {
            Self::Diverges(proof) => Some(proof.looped.node()),
            Self::Undefined(fault) => fault.node,
            Self::Terminated | Self::OutOfFuel => None,
        }
    }
}
