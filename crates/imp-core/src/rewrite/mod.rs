//! Rewriting programs, and telling whether two of them do the same.

mod answers;
mod candidates;
mod comparison;
mod difference;
mod laws;
mod search;
mod simplify;
#[cfg(test)]
mod tests;
mod trees;
mod trial;
mod verdict;
mod zero_plus;

pub(crate) use comparison::{Compared, Comparison, Evidence, compare};
pub(crate) use trees::same_tree;
pub(crate) use zero_plus::optimize_0plus;

use crate::Span;
use crate::protocol::compare::{Rewrites, Rewriting};
use crate::syntax::{NodeId, Notation, Tree};
use crate::term::{Printer, Term};

/// Each side of a rewrite is cut short after about this many columns.
const REWRITE_COLUMNS: usize = 72;

/// One use of a law.
#[derive(Clone, Copy, Debug)]
struct Rewrite {
    name: &'static str,
    /// The part of the original that it was used on.
    span: Span,
    before: NodeId,
    after: NodeId,
}

/// What a pass made of a program. The tree also holds the two sides of each rewrite, and its nodes may
/// be shared: [`trees::copy`] makes a program of it.
pub(crate) struct Rewritten {
    tree: Tree,
    root: NodeId,
    rewrites: Vec<Rewrite>,
}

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
