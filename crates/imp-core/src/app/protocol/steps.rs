//! The Steps view's questions. Code in their sentences stands between backquotes.

use serde::{Deserialize, Serialize};

use super::derivation::{Definition, GeneralRule, NodeRef, Sheet};
use super::summary::Outcome;
use super::{Position, Refusal};
use crate::Span;
use crate::syntax::print::Line;

super::questions! {
    StepWindow => Result<StepRows, Refusal>,
    StepAt => StepDetail,
    NeighbourStep => u64,
    StepOfIteration => u64,
    RunWithFuel => String,
    ThreadsAt => Vec<Thread>,
    FinalStates => Option<Reached>,
    ConfigurationsAt => Option<Configurations>,
}

/// What the view's questions have in common.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Viewpoint {
    pub position: Position,
    /// The width of the trace, which also decides what parts of the program get names.
    pub columns: u32,
    /// An expression's steps share one row with the step of its command.
    pub hide_expressions: bool,
}

/// The rows of the trace that are in sight.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StepWindow {
    pub viewpoint: Viewpoint,
    /// The position in the first row.
    pub top: u64,
    pub rows: u32,
    /// Moves the window as far as it takes to hold the viewpoint's position.
    pub follow: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StepRows {
    pub rows: Vec<StepRow>,
    /// The `top` of the window that ends with the run.
    pub last_top: u64,
    /// What steps: "command", "statement" or "expression".
    pub subject: String,
    pub variables: Vec<String>,
    /// Variables that there was no room for.
    pub omitted: u32,
    /// The names of program parts that the rows use.
    pub definitions: Vec<Definition>,
    pub steps: u64,
    pub end: End,
    pub can_hide_expressions: bool,
    pub is_cse505: bool,
}

/// A configuration, and the rule that rewrites its marked part.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StepRow {
    pub at: u64,
    pub command: Line,
    pub values: Vec<String>,
    /// The column of the variable that has just been assigned.
    pub changed: Option<usize>,
    /// `None` in the run's last row.
    pub rule: Option<String>,
    /// Steps inside an expression that come before that rule's.
    pub hidden: u64,
    pub span: Option<Span>,
    /// The row holds the viewpoint's position.
    pub current: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct End {
    pub outcome: Outcome,
    /// "Stuck after 3 steps".
    pub verdict: String,
    pub reason: String,
}

/// The step from a position.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StepAt {
    pub viewpoint: Viewpoint,
    /// The widths for the derivation and for the general rule.
    pub columns: u32,
    pub rule_columns: u32,
    /// Derive CSE 505's `eval` premises.
    pub open_eval: bool,
    /// A node of the derivation; by default, the one that rewrites the redex.
    pub selected: Option<NodeRef>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct StepDetail {
    /// "From step 4 to 5".
    pub title: String,
    /// What the step does, and what of it is left out.
    pub sentences: Vec<String>,
    /// `None` at the end, unless the run is stuck there.
    pub sheet: Option<Sheet>,
    pub selected: NodeRef,
    pub rule: Option<GeneralRule>,
    /// The few innermost loops under way, outermost first.
    pub loops: Vec<LoopPlace>,
    /// In CSE 505, the `step_n` judgment that reaches the position.
    pub step_n: Option<Line>,
    /// The run never ends, so any step exists if it is followed that far.
    pub diverges: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LoopPlace {
    /// How many loops are around it.
    pub level: u32,
    /// `while X <> 0`
    pub header: Line,
    /// From 1. The test that ends a loop of n iterations counts as n + 1.
    pub iteration: u64,
    /// Iterations that the run completes, and whether that is all that the loop has.
    pub total: u64,
    pub ends: bool,
}

/// The position of the row before or after a viewpoint's.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct NeighbourStep {
    pub viewpoint: Viewpoint,
    /// Rows to move, negative for backwards.
    pub rows: i32,
}

/// The position where an iteration starts, of the loop at this level around a position.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StepOfIteration {
    pub position: Position,
    pub level: u32,
    pub iteration: u64,
}

/// What CSE 505's `run` returns for this fuel.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RunWithFuel(pub u64);

/// The choices that lead somewhere, as they can be typed, and the position there.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Schedule {
    pub choices: String,
    pub at: u64,
}

/// The threads that can move at a position. Empty unless there are several.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ThreadsAt(pub Position);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Thread {
    /// From 1, left to right.
    pub number: usize,
    /// Its command at work, with what the step would rewrite marked.
    pub command: Line,
    pub is_next: bool,
    /// To just after that step.
    pub schedule: Schedule,
}

/// The final states of all schedules. `None` for a program without threads.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FinalStates;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Reached {
    /// How many there are, and whether that is all.
    pub summary: String,
    /// Each with whether this run ends in it.
    pub states: Vec<(String, bool, Schedule)>,
}

/// The graph of a small program's configurations. `None` if it has no threads, or too many.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ConfigurationsAt(pub Position);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Configurations {
    /// What the numbers in a label are the values of.
    pub variables: String,
    pub nodes: Vec<Configuration>,
    /// From one node to another, by the thread with this number, from 1, and whether the run has taken it.
    pub steps: Vec<(u32, u32, usize, bool)>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Configuration {
    /// Its distance from the start, and its place among those as far, around 0.
    pub column: u32,
    pub row: f32,
    pub label: String,
    /// The command and the state.
    pub text: String,
    pub is_final: bool,
    pub is_current: bool,
    pub schedule: Schedule,
}
