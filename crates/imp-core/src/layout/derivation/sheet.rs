//! Derivations laid out for drawing.
//!
//! Lengths are in columns of a monospace font, and heights in rows of text, counted from the top.

use serde::{Deserialize, Serialize};

use crate::Span;
use crate::engine::goal::NodeRef;
use crate::syntax::print::Line;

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
    /// The subscript of its name, from [`part_name`].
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
    /// The subscript of the first part's name, and whether more follow.
    pub name: Option<String>,
    pub is_several: bool,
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

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct GeneralRule {
    pub figure: Figure,
    /// The book leaves it out.
    pub ours: bool,
    /// Why it applies.
    pub why: String,
    /// Each metavariable, and what it stands for here.
    pub bindings: Vec<(String, Line)>,
}

/// A part is named after the number of the rule application at its root, and so has one name
/// wherever the tree is cut. Inside an expression, the number there follows a dot.
pub(crate) fn part_name(root: NodeRef) -> String {
    match root {
        NodeRef { index, inner: 0 } => (index + 1).to_string(),
        NodeRef { index, inner } => format!("{}.{inner}", index + 1),
    }
}
