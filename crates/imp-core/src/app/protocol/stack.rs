//! The Stack machine view's questions. A *place* is an instruction's number in the code, and `at` counts
//! the instructions that have run. Code in a sentence stands between backquotes.

use serde::{Deserialize, Serialize};

use super::Position;
use super::summary::{Outcome, Value};
use crate::Span;
use crate::syntax::print::Line;

super::questions! {
    StackListing => Listing,
    StackPlaces => Option<(u32, u32)>,
    StackCodeText => String,
    StackAt => Configuration,
    StackTrace => Vec<TraceRow>,
    StackExpression => Option<ExpressionRun>,
    StackVisit => Option<u64>,
    StackIteration => u64,
    StackInstructions => Vec<Meaning>,
}

/// Part of the code.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StackListing {
    pub from: u32,
    pub count: u32,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Listing {
    /// Instructions in the whole code.
    pub length: u32,
    pub rows: Vec<Listed>,
    /// The jumps that start, end or pass here, and the lanes that all of the code's jumps need.
    pub jumps: Vec<Jump>,
    pub lanes: u32,
    /// Whether the code has any instruction that the book does not.
    pub has_additions: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Listed {
    pub place: u32,
    pub text: String,
    pub is_addition: bool,
    pub span: Span,
    /// What it completes in the source, or what a jump is for. Empty if that goes without saying.
    pub source: Line,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Jump {
    pub from: u32,
    pub to: u32,
    /// Counted outwards from 0.
    pub lane: u32,
    pub is_conditional: bool,
}

/// The first and the last place of the instructions that come from this part of the source.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StackPlaces(pub Span);

/// The whole code, to paste back.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StackCodeText;

/// The machine at a position.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StackAt(pub Position);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Configuration {
    pub at: u64,
    /// Instructions in the run, or in as much of it as there is.
    pub total: u64,
    /// The places of the instruction that has just run and of the next one.
    pub last: Option<u32>,
    pub next: u32,
    /// Instructions in the code.
    pub length: u32,
    pub stack: DrawnStack,
    /// The first few dozen variables, with the one just read or stored, and how many more there are.
    pub values: Vec<Value>,
    pub more_values: u32,
    /// What the last instruction did.
    pub happened: String,
    pub skipped: bool,
    /// The innermost few loops under way, outermost first.
    pub loops: Vec<LoopPlace>,
    pub end: RunEnd,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RunEnd {
    pub outcome: Outcome,
    /// "Terminates after 9 instructions", and sentences on what is left or why it stopped.
    pub verdict: String,
    pub reason: String,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct DrawnStack {
    /// The top few numbers, top first and abridged.
    pub numbers: Vec<String>,
    /// How many more lie under them.
    pub below: u64,
    /// Whether the last instruction pushed the top one.
    pub pushed: bool,
    /// How many the next instruction pops.
    pub to_pop: u32,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LoopPlace {
    /// How many loops are around this one.
    pub level: u32,
    /// `while X <> 0`
    pub header: Line,
    /// From 1. The test that ends the loop comes one after the last.
    pub iteration: u64,
    /// Iterations begun in this run of the loop, as far as the run goes, and whether it gets past them.
    pub iterations: u64,
    pub ends: bool,
}

/// Rows of the trace. Row 0 is the start, and row k is after k instructions.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StackTrace {
    pub from: u64,
    pub count: u32,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TraceRow {
    pub at: u64,
    /// The instruction that led here. Empty in row 0.
    pub instruction: String,
    pub span: Option<Span>,
    /// `[3; 4]`, and `[SPush 2; SPlus]`, both cut short if they are long.
    pub stack: String,
    pub remaining: String,
    /// `X = 4` after a store.
    pub stored: Option<String>,
    pub skipped: bool,
}

/// One expression of a command, run alone in the state at a position: the one under the selection,
/// or else the one at work there.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StackExpression {
    pub position: Position,
    pub selection: Option<Span>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ExpressionRun {
    pub expression: Line,
    /// Its source, if it is the one under the selection.
    pub selected: Option<Span>,
    /// The first few variables that it reads.
    pub values: Vec<Value>,
    /// The first few dozen rows.
    pub rows: Vec<TraceRow>,
    /// The row that the whole run is at, if it is at work on this expression.
    pub current: Option<u64>,
    pub ending: String,
}

/// Where the instruction at `place` has just run: the next time after a position, or else the first.
/// `None` if that is not within reach.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StackVisit {
    pub after: Position,
    pub place: u32,
}

/// Where an iteration of one of the loops under way at a position starts.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StackIteration {
    pub position: Position,
    pub level: u32,
    pub iteration: u64,
}

/// Every instruction, for the reference. Needs no program.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StackInstructions;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Meaning {
    /// `SPush n`
    pub form: String,
    /// Whether it is ours, and so marked †.
    pub is_addition: bool,
    pub meaning: String,
}
