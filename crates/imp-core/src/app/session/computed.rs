//! What a function gives, where the text asks for that and not for a run.

use super::Session;
use crate::app::stack;
use crate::lang::claim::{Formula, Type};
use crate::lang::{Claim, Term};
use crate::logic;
use crate::semantics::rewrite;
use crate::semantics::s_compile::s_compile;
use crate::syntax::print::{Printer, counted};

/// It takes the place of the expression's value, which such an equation does not ask for.
pub(crate) struct Computed {
    /// The rewritten expression, or the code.
    pub text: String,
    pub verdict: String,
}

impl Session {
    pub(crate) fn computed(&self, printer: &Printer) -> Option<Computed> {
        let program = self.program().ok()?;
        if let (None, Some(statement)) = (&program.claim, &program.statement) {
            let Formula::Apply(function, _) = &statement.formula else { return None };
            let name = function.row().names.first().filter(|_| function.row().result != Type::Prop)?;
            let text = logic::computed(statement, &statement.formula, printer.as_source)?;
            return Some(Computed { text, verdict: format!("Computed by `{name}`") });
        }
        let (tree, root) = (&program.tree, program.root()?);
        Some(match program.claim.as_ref()? {
            Claim::Optimized(_) => {
                let (optimized, new_root) = rewrite::optimize_0plus(tree, root);
                let changes = !rewrite::same_tree(tree, root, &optimized, new_root);
                let verdict = if changes {
                    "Rewritten by `optimize_0plus`"
                } else {
                    "Left as it is by `optimize_0plus`"
                };
                let text = Printer { tree: &optimized, ..*printer }.line(&Term::Node(new_root)).text();
                Computed { text, verdict: verdict.into() }
            }
            Claim::Compiled(_) => {
                let code = s_compile(tree, root, self.input().short_circuit);
                Computed {
                    text: stack::code_text(printer, &code),
                    verdict: format!("`s_compile` gives {}", counted(code.len() as u64, "instruction")),
                }
            }
            _ => return None,
        })
    }
}
