//! The Derivation view's questions.

use serde::{Deserialize, Serialize};

use super::Position;
use crate::Span;
pub use crate::engine::goal::NodeRef;
pub use crate::layout::derivation::sheet::*;
pub use crate::layout::derivation::{INDENT, NO_RULE};
use crate::syntax::print::Line;

super::questions! {
    Derive => Derived,
    Inspect => Inspected,
    GoToIteration => Position,
    NextAt => Option<Position>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Derive {
    pub position: Position,
    /// The selected node of the expression at the position, or 0.
    pub inner: u32,
    pub columns: u32,
    pub folding: Folding,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Derived {
    /// Empty for a typed stack program.
    pub sheet: Sheet,
    /// The sheet is one uncut tree.
    pub uncut: bool,
    pub selected: NodeRef,
    /// Why the derivation is partial, or what part of it is shown.
    pub notices: Vec<String>,
    /// How far to follow a diverging run on request.
    pub follow: Option<u64>,
}

/// The selected node's general rule, and the states around it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Inspect {
    pub position: Position,
    pub inner: u32,
    /// The width for the rule.
    pub columns: u32,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Inspected {
    pub rule: Option<GeneralRule>,
    pub states: StateTable,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct StateTable {
    pub variables: Vec<String>,
    /// Variables that there was no room for.
    pub omitted: u32,
    pub rows: Vec<StateRow>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StateRow {
    pub name: Line,
    pub values: Vec<String>,
    /// The column of the variable that was assigned to make this state.
    pub assigned: Option<usize>,
    /// The selected judgment starts or ends in this state.
    pub selected: bool,
    /// The position of that assignment.
    pub position: Position,
}

/// Iteration `number`, from 1, of the run of a loop that has its first test at index `test`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct GoToIteration {
    pub test: u64,
    pub number: u64,
}

/// The nearest rule application to a position for the command that has this source, if one is near.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct NextAt {
    pub position: Position,
    pub span: Span,
}
