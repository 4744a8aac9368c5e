//! The Compare view's questions. Code in a sentence stands between backquotes.

use serde::{Deserialize, Serialize};

use crate::syntax::print::Line;
use crate::{Diagnostic, Span};

super::questions! {
    CompareChanges => Changes,
    CompareCosts => [Cost; 2],
    CompareVerdict => Judged,
    CompareTexts => [String; 2],
}

/// What the program is compared with.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Second {
    Typed(String),
    ZeroPlus,
    Simplify,
    FoldConstants,
}

/// How the second program differs in its text.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CompareChanges(pub Second);

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Changes {
    /// About the second program. While one is an error, the other questions have no answer.
    pub diagnostics: Vec<Diagnostic>,
    /// What a pass did.
    pub rewrites: Rewrites,
    /// Both programs, laid out alike. Empty while there is an error.
    pub lines: Vec<DiffLine>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Rewrites {
    /// The first few dozen, in the order made.
    pub shown: Vec<Rewriting>,
    pub count: u64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Rewriting {
    pub name: String,
    pub span: Span,
    pub before: Line,
    pub after: Line,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum DiffLine {
    Both(String),
    First(String),
    Second(String),
    /// Says what is left out.
    Gap(String),
}

/// What each program's run from the start state takes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CompareCosts(pub Second);

/// A count, or why there is none: "23", "never ends".
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Cost {
    pub rules: String,
    pub code: String,
    pub instructions: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CompareVerdict(pub Second);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Verdict {
    Equivalent,
    Different,
    NoDifferenceFound,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Judged {
    pub verdict: Verdict,
    /// "No difference found in 400 states".
    pub headline: String,
    pub reasons: Vec<String>,
    /// For equivalent programs, what brings each to the one tree.
    pub rewrites: [Rewrites; 2],
    pub counterexample: Option<Counterexample>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Counterexample {
    /// The start state, as it can be typed.
    pub state: String,
    /// The first few variables, those that differ first.
    pub variables: Vec<Contrast>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Contrast {
    pub name: String,
    pub start: String,
    /// `None` for a program that has no final state.
    pub ends: [Option<String>; 2],
    pub differs: bool,
}

/// Each program as a text that runs alone from any start state.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CompareTexts(pub Second);
