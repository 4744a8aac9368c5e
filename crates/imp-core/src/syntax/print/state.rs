//! States, written out.

use super::Printer;
use crate::lang::{Num, State, States, Var};

/// What a view shows whole of a result: variables, and digits of each.
const VARIABLES: usize = 24;
pub(crate) const RESULT_DIGITS: usize = 40;
/// Bindings that one pair of 2018's braces holds.
const BRACED: usize = 6;

impl Printer<'_> {
    /// A number on its own, where there is more room than in a judgment.
    pub fn result(&self, n: &Num) -> String {
        if self.as_source { n.to_string() } else { n.abridged(RESULT_DIGITS) }
    }

    /// A state, by name. Editions that nest their updates get `X = 5, Y = 4`, which reads back too.
    pub fn state(&self, state: &State) -> String {
        self.state_of(&self.tree.variables(), state)
    }

    /// The same, given the tree's variables in order.
    pub fn state_of(&self, variables: &[Var], state: &State) -> String {
        let omitted = if self.as_source { 0 } else { variables.len().saturating_sub(VARIABLES) };
        let variables = &variables[..variables.len() - omitted];
        let mut bindings: Vec<(Var, Num)> = variables.iter().map(|&x| (x, state[x].clone())).collect();
        let nests = matches!(self.edition().states, States::Nested { .. });
        let text = if nests && !bindings.is_empty() {
            self.bindings(bindings.iter(), "=", ", ")
        } else {
            if self.edition().states != States::Braces {
                bindings.reverse();
            }
            self.updates(&bindings)
        };
        if omitted == 0 { text } else { format!("{text} and {} more", super::grouped(omitted as u64)) }
    }

    /// A chain of updates, oldest first, as the edition's Coq writes it.
    pub fn updates(&self, updates: &[(Var, Num)]) -> String {
        let nested = |update: &str, empty: &str| {
            let mut text = format!("({update} ").repeat(updates.len()) + empty;
            for (x, n) in updates {
                let (name, number) = (self.value(&crate::lang::Term::Var(*x)).text(), self.result(n));
                text += &if n.is_negative() {
                    format!(" {name} ({number}))")
                } else {
                    format!(" {name} {number})")
                };
            }
            text
        };
        match self.edition().states {
            States::Nested { update, empty } => nested(update, empty),
            States::Braces if updates.is_empty() => "{ --> 0 }".into(),
            States::Braces => {
                let braces = updates
                    .chunks(BRACED)
                    .map(|chunk| format!("{{ {} }}", self.bindings(chunk.iter(), "-->", " ; ")));
                braces.collect::<Vec<_>>().join(" & ")
            }
            States::Bindings if updates.is_empty() => "empty_st".into(),
            States::Bindings => format!("({})", self.bindings(updates.iter().rev(), "!->", " ; ")),
        }
    }

    fn bindings<'a>(
        &self,
        bindings: impl Iterator<Item = &'a (Var, Num)>,
        arrow: &str,
        between: &str,
    ) -> String {
        let texts = bindings.map(|(x, n)| format!("{} {arrow} {}", self.variable(*x), self.result(n)));
        texts.collect::<Vec<_>>().join(between)
    }

    /// A stack, top first: `[3; 4]`.
    pub fn stack(&self, stack: &[Num]) -> String {
        let shown = if self.as_source { stack.len() } else { stack.len().min(VARIABLES) };
        let mut items: Vec<String> = stack[..shown].iter().map(|n| self.result(n)).collect();
        items.extend(
            (shown < stack.len()).then(|| format!("… {} more", super::grouped((stack.len() - shown) as u64))),
        );
        format!("[{}]", items.join("; "))
    }
}
