//! A shortened number, whole.

use super::Session;
use super::result::Value as Computed;
use crate::app::protocol::summary::{Among, Value, WholeNumbers};
use crate::app::protocol::{View, Wait};
use crate::app::stack;
use crate::engine::Machine;
use crate::lang::{Num, State, Term};
use crate::syntax::print::Printer;

/// Writing out one of the longest takes about a second.
const MOST: usize = 2;

impl WholeNumbers {
    pub(crate) fn answer(&self, session: &Session) -> Result<Vec<Value>, Wait> {
        let printer = Printer::for_view(&session.program()?.tree, session.notation());
        let (state, unnamed) = self.among.numbers(session)?;
        let variables = printer.tree.variables();
        let named =
            state.iter().flat_map(|state| variables.iter().map(|&x| (printer.variable(x), &state[x])));
        let mut found: Vec<(String, &Num)> = Vec::new();
        for (name, n) in named.chain(unnamed.iter().map(|n| (String::new(), n))) {
            let is_new = found.len() < MOST && found.iter().all(|(_, known)| *known != n);
            if is_new && n.abridged(0).trim_start_matches('-') == self.abridged {
                found.push((name, n));
            }
        }
        Ok(found.into_iter().map(|(name, n)| Value { name, number: n.to_string(), changed: false }).collect())
    }
}

impl Among {
    /// The state there, and the numbers that are no variable's.
    fn numbers(self, session: &Session) -> Result<(Option<State>, Vec<Num>), Wait> {
        Ok(match self {
            Self::Result => {
                let result = session.result()?;
                match result.value {
                    Computed::State { .. } => (Some(result.state), Vec::new()),
                    Computed::Number { n, .. } => (None, n.into_iter().collect()),
                    Computed::Stack(stack) => (None, stack),
                }
            }
            Self::State(0) => (Some(session.program()?.start_state()), Vec::new()),
            Self::State(k) => (Some(session.run()?.timeline.after_assignments(k).state), Vec::new()),
            Self::Step(at) => (Some(session.locate(View::Steps, at)?.state), Vec::new()),
            Self::Machine(at) => {
                let machine = stack::run(session)?.timeline.at(at);
                (Some(machine.state().clone()), machine.stack())
            }
            Self::Inference(position, inner) => {
                let node = session.selected(position, inner)?.inference();
                let judgments = node.premises.iter().map(|premise| &**premise).chain([&node]);
                let terms = judgments.flat_map(|judgment| judgment.conclusion.arguments());
                (
                    None,
                    terms
                        .filter_map(|term| if let Term::Num(n) = term { Some(n.clone()) } else { None })
                        .collect(),
                )
            }
        })
    }
}
