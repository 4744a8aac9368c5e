//! What `optimize_0plus` and `s_compile` give, where the text is an equation about one of them.

use super::Session;
use crate::app::stack;
use crate::lang::{Claim, Term};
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
