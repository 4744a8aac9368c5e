//! Present's question: the derivation, as far as a lecturer has written it on the board.

use serde::{Deserialize, Serialize};

use super::Position;
use super::derivation::{NodeRef, Sheet};
use super::summary::Value;
use crate::Span;
use crate::syntax::print::Line;

super::questions! {
    Board => Written,
}

/// How far the board is written, which links carry as a list. `[]` is the bare goal. `[i]` has
/// the rule applications up to index i. `[i, j]` has also the results from i back down to node j.
pub type BoardStep = Vec<u64>;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Board {
    pub position: Position,
    /// Counts only if it starts with the position's index.
    pub step: BoardStep,
    pub columns: u32,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Written {
    /// Empty for a typed stack program.
    pub sheet: Sheet,
    pub current: NodeRef,
    pub span: Option<Span>,
    /// What has just been written. Code stands between backquotes.
    pub caption: String,
    /// The newest state's name, and its values.
    pub state: Line,
    pub values: Vec<Value>,
    /// Where the keys lead. `skip` finishes the current rule's whole subtree.
    pub back: BoardStep,
    pub forward: BoardStep,
    pub skip: BoardStep,
    pub last: BoardStep,
    /// At the end of a diverging run: how far to follow it, to go on.
    pub follow: Option<u64>,
}
