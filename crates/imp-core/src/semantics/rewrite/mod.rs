//! Rewriting programs: the book's `optimize_0plus`, and `simplify`.

pub(crate) mod fold_constants;
mod laws;
pub(crate) mod simplify;
pub(crate) mod trees;
pub(crate) mod zero_plus;

pub(crate) use trees::same_tree;
pub(crate) use zero_plus::optimize_0plus;

use crate::Span;
use crate::lang::{NodeId, Tree};

/// One use of a law.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rewrite {
    pub name: &'static str,
    /// The part of the original that it was used on.
    pub span: Span,
    pub before: NodeId,
    pub after: NodeId,
}

/// What a pass made of a program. The tree also holds the two sides of each rewrite, and its nodes may
/// be shared: [`trees::copy`] makes a program of it.
pub(crate) struct Rewritten {
    pub tree: Tree,
    pub root: NodeId,
    pub rewrites: Vec<Rewrite>,
}
