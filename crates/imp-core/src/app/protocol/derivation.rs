//! The Derivation view's questions, and derivations laid out for drawing.
//!
//! Lengths are in columns of a monospace font, and heights in rows of text, counted from the top.

use serde::{Deserialize, Serialize};

use super::Position;
use crate::Span;
pub use crate::layout::derivation::{INDENT, NO_RULE};
use crate::syntax::print::Line;

super::questions! {
    Derive => Derived,
    Inspect => Inspected,
    GoToIteration => Position,
    NextAt => Option<Position>,
}

/// A node: a rule application by its index in preorder and, if `inner` is not 0, the node with that
/// number, from 1, in the derivation of its expression.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct NodeRef {
    pub index: u64,
    pub inner: u32,
}

/// How the user has set the view. Links carry it, so its fields keep their names.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Folding {
    /// Open `aeval` and `beval` premises into derivations.
    pub expressions: bool,
    /// One tree, however wide.
    pub uncut: bool,
    /// Nodes whose premises are hidden.
    pub folded: Vec<NodeRef>,
    /// Nodes whose iteration is shown although it is neither the first nor the last.
    pub opened: Vec<u64>,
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

/// A derivation as a list of parts, each of which fits the width.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Sheet {
    pub rows: Vec<Row>,
    /// The values of each `st`ₖ that the rows name, by k.
    pub states: Vec<(u64, String)>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Row {
    Part(Part),
    Gap(Gap),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Part {
    /// How many parts it lies inside, up to a few.
    pub indent: u32,
    /// The subscript of its name: `1.2`.
    pub name: String,
    /// "iteration 1 of 5".
    pub title: String,
    pub figure: Figure,
    /// The names of program parts that are first used here: `loop = while X <> 0 do body end`.
    pub definitions: Vec<Definition>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Definition {
    /// As in `Role::Name`.
    pub node: u32,
    pub line: Line,
    pub span: Span,
}

/// Parts that are left out.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Gap {
    pub indent: u32,
    /// The subscripts of the first part and, if there are several, of the last.
    pub names: Vec<String>,
    /// "iterations 2 to 5 · 16 rule applications".
    pub title: String,
    /// The node that shows the first of them.
    pub first: NodeRef,
    /// For a loop: the index of its first test, and how many iterations it has.
    pub iterations: Option<(u64, u64)>,
}

/// One classic tree.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Figure {
    pub width: f32,
    pub rows: u32,
    /// In preorder, so the conclusion comes first.
    pub judgments: Vec<Judgment>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Judgment {
    pub line: Line,
    pub x: f32,
    pub width: f32,
    pub row: u32,
    /// Its depth in the figure's tree.
    pub depth: u32,
    pub above: Above,
    /// The node, or for a side condition or an unreached goal, the node whose premise it is.
    pub node: NodeRef,
    /// Rule applications in its subtree; 0 where it is no node itself.
    pub size: u64,
    pub span: Option<Span>,
    pub remark: Option<String>,
}

/// What stands over a judgment.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Above {
    /// Nothing: it is a side condition that holds.
    Nothing,
    /// Nothing: it is a side condition that fails.
    Failure,
    /// A bar at the top of its row, with the rule's name after it, or `None` if no rule applies.
    /// `stacked` premises stand one above the other, and none of them has a bar.
    Bar { x: f32, width: f32, rule: Option<String>, stacked: bool },
    /// The name of the part that derives it. Among stacked premises it stands to the left, at this x.
    Part { name: String, beside: Option<f32> },
    /// A label for premises that the user has folded away.
    Folded(String),
    /// Dots: it has no derivation here.
    Open,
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

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct GeneralRule {
    pub figure: Figure,
    /// The book leaves it out.
    pub ours: bool,
    /// Each metavariable, and what it stands for here.
    pub bindings: Vec<(String, Line)>,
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
