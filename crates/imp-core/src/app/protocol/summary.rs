//! The questions of the page around the views: the result, the position, and the plot.

use serde::{Deserialize, Serialize};

use super::{Entry, Position, Refusal, View};
pub use crate::engine::Outcome;
use crate::{Diagnostic, Notation, Span};

super::questions! {
    Check => Checked,
    Summary => Summarized,
    WholeText => String,
    WholeNumbers => Vec<Value>,
    Locate => Placed,
    Plot => Plotted,
    PlotPosition => Position,
}

/// What reading the text gave. Answered at once, errors or not.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Check;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Checked {
    pub diagnostics: Vec<Diagnostic>,
    pub entries: Vec<Entry>,
    pub chosen: Option<usize>,
    /// `None` while the text has an error.
    pub program: Option<Traits>,
}

/// What decides which inputs and options the page offers.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Traits {
    pub subject: SubjectKind,
    /// The notation read, and those that the program can be shown in.
    pub notation: Notation,
    pub notations: Vec<Notation>,
    pub uses_any: bool,
    pub uses_and: bool,
    pub has_threads: bool,
    pub no_whiles: bool,
    pub is_claim: bool,
    /// The view that shows a claim.
    pub view: View,
    /// The views that cannot show the program.
    pub refusals: Vec<(View, Refusal)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum SubjectKind {
    Command,
    Expression,
    Code,
}

/// The outcome of the run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Summary {
    /// Also give the result of `ceval_fun_no_while`.
    pub no_while: bool,
}

/// Code in the sentences stands between backquotes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Summarized {
    pub outcome: Outcome,
    /// The value, the stack or the last state, abridged if it is long: `(X !-> 0 ; Y !-> 120)`.
    pub result: String,
    /// "Terminates after 23 rule applications".
    pub verdict: String,
    /// Why the run did not end, and what else to know about it.
    pub notes: Vec<String>,
    /// The part of the source that stopped the run or keeps it going.
    pub blame: Option<Span>,
    /// Rule applications or instructions made, and the fuel there was for them.
    pub count: u64,
    pub fuel: u64,
    pub claim: Option<ClaimVerdict>,
    /// What `ceval_fun_no_while` gives, and how that compares.
    pub no_while: Option<(String, String)>,
    /// Whether [`WholeText::Chain`] can be had.
    pub has_chain: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ClaimVerdict {
    /// `None` if the run ended too soon to tell.
    pub holds: Option<bool>,
    pub message: String,
    /// It is not about this run alone.
    pub is_general: bool,
}

/// Text to copy, with nothing abridged.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum WholeText {
    Result,
    /// The final state as Coq's proofs need it, with every update in the order made.
    Chain,
}

/// The numbers that are shortened to this text, with every digit. Different ones may be shortened alike.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct WholeNumbers {
    pub abridged: String,
    pub among: Among,
}

/// Where a number was seen.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Among {
    Result,
    /// The state after this many assignments.
    State(u64),
    /// The state at a step.
    Step(u64),
    /// The state and the stack after this many instructions.
    Machine(u64),
    /// The judgments of the selected rule application, given as for [`super::derivation::Inspect`].
    Inference(Position, u32),
}

/// Where a position lies in a view.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Locate {
    pub position: Position,
    pub view: View,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Placed {
    /// From 0, and below `length` unless that is 0.
    pub at: u64,
    pub length: u64,
    /// "rule 5 of 23".
    pub label: String,
    /// The source that is at work there.
    pub span: Option<Span>,
    /// Assignments made so far, which is the plot's horizontal axis.
    pub assignments: u64,
    /// The first few dozen variables there, and the one just assigned.
    pub values: Vec<Value>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Value {
    pub name: String,
    pub number: String,
    pub changed: bool,
}

/// The variables over the whole run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Plot;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Plotted {
    /// The run's states, which are one more than its assignments.
    pub states: u64,
    /// The first state of each stretch, rising from 0.
    pub starts: Vec<u64>,
    /// The run is too long to go through, so only the first state of each stretch was looked at.
    pub is_sampled: bool,
    /// The first few variables that change. Empty if none does.
    pub series: Vec<Series>,
    /// How many more variables change.
    pub omitted: u32,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Series {
    pub name: String,
    /// Its lowest and its highest in each stretch, from 0 to 1 on the variable's own scale.
    pub ranges: Vec<(f32, f32)>,
    pub least: String,
    pub most: String,
    pub logarithmic: bool,
}

/// The position where this many assignments have just been made.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PlotPosition(pub u64);
