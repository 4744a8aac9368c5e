//! Rewriting programs, and telling whether two of them do the same.

mod answers;
mod comparison;
mod difference;
#[cfg(test)]
mod tests;
mod verdict;

pub(crate) use comparison::{Compared, Comparison, Evidence, compare};

use crate::app::protocol::compare::{Rewrites, Rewriting};
use crate::lang::{Notation, Term};
use crate::semantics::rewrite::{Rewrite, Rewritten};
use crate::syntax::print::Printer;

/// Each side of a rewrite is cut short after about this many columns.
const REWRITE_COLUMNS: usize = 72;

impl Rewritten {
    /// Its first rewrites, in print.
    pub fn listed(&self, notation: Notation, most: usize) -> Rewrites {
        let printer = Printer { columns: REWRITE_COLUMNS, ..Printer::for_view(&self.tree, notation) };
        let print = |rewrite: &Rewrite| Rewriting {
            name: rewrite.name.into(),
            span: rewrite.span,
            before: printer.line(&Term::Node(rewrite.before)),
            after: printer.line(&Term::Node(rewrite.after)),
        };
        Rewrites {
            shown: self.rewrites.iter().take(most).map(print).collect(),
            count: self.rewrites.len() as u64,
        }
    }
}
