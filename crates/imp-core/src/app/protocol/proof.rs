//! The Proof view's questions. Code in the sentences stands between backquotes.

use serde::{Deserialize, Serialize};

use super::derivation::{GeneralRule, NodeRef, Sheet};
use super::{Position, View};
use crate::Span;
pub use crate::logic::Verdict;

super::questions! {
    ListClaims => Claims,
    ExplainClaim => Option<Explained>,
    AssertionsAt => Option<Stepped>,
    DeriveTriple => Result<HoareTree, String>,
    Decorate => Result<Redecorated, String>,
}

/// Every claim of the text, with its verdict.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ListClaims;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Claims {
    pub claims: Vec<Listed>,
    /// For the editor's margin: where each claim starts, and each condition that is not proved.
    pub marks: Vec<(u32, Verdict)>,
    /// "3 claims: 2 proved, 1 refuted".
    pub tally: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Listed {
    /// What picks it in the other questions. Where none does, they are about the claim that is run.
    pub key: String,
    pub name: Option<String>,
    /// The start of what it says.
    pub text: String,
    pub line: usize,
    pub span: Span,
    pub verdict: Verdict,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ExplainClaim(pub String);

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Explained {
    pub key: String,
    pub verdict: Verdict,
    /// The verdict in plain words: "The invariant is not preserved."
    pub headline: String,
    pub reason: String,
    /// For a decorated program that is not proved, this is about its outer triple.
    pub evidence: Option<Evidence>,
    /// Empty unless it is a triple or a decorated program.
    pub outline: Vec<OutlineRow>,
    /// What it says, where it has no outline.
    pub text: String,
    /// How to make it the program that is run, if it is not.
    pub entry: Option<String>,
    pub is_triple: bool,
    /// Some loop has no invariant of the user's.
    pub lacks_invariant: bool,
    /// What to do about its holes.
    pub advice: Option<String>,
}

/// A counterexample, or a witness.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Evidence {
    /// Each name with its value.
    pub values: Vec<(String, String)>,
    /// Of an implication, or a triple's precondition alone.
    pub sides: Vec<Side>,
    /// "`Y = 3 * m` is false: the left is 2, and the right is 3."
    pub culprit: Option<String>,
    pub replay: Option<Replay>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Side {
    pub text: String,
    /// With the values in place of the names.
    pub filled: String,
    pub holds: Option<bool>,
}

/// The input whose run shows the evidence.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Replay {
    /// The rest of the program, if the run does not start at its start.
    pub source: Option<String>,
    pub entry: String,
    pub state: String,
    pub choices: String,
    /// Threads have no derivation.
    pub view: View,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct OutlineRow {
    pub indent: u32,
    pub text: String,
    pub is_assertion: bool,
    pub is_hole: bool,
    pub span: Option<Span>,
    /// Those that end here.
    pub conditions: Vec<Judged>,
}

/// A verification condition.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Judged {
    pub verdict: Verdict,
    pub has_hole: bool,
    pub text: String,
    /// Empty if it is proved.
    pub why: String,
    pub evidence: Option<Evidence>,
}

/// Which assertions of the program that is run hold at a position. `None` if it has none.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct AssertionsAt(pub Position);

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Stepped {
    pub key: String,
    /// The state there, and the logical variables: `X = 2, m = 3`.
    pub values: String,
    /// Past its start. A run of one rule always is.
    pub has_begun: bool,
    /// The run starts outside the precondition, so no assertion has to hold.
    pub is_outside: bool,
    /// A start state that meets the precondition, if this one does not.
    pub better_start: Option<String>,
    /// The row of the command that is at work.
    pub at_work: Option<usize>,
    pub assertions: Vec<Tested>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tested {
    pub row: usize,
    pub text: String,
    pub holds: Option<bool>,
    /// The run is at this assertion, so it is meant to hold.
    pub is_here: bool,
}

/// A proved triple's derivation, or why there is none.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct DeriveTriple {
    pub key: String,
    pub columns: u32,
    pub selected: NodeRef,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct HoareTree {
    pub sheet: Sheet,
    pub selected: NodeRef,
    pub rule: Option<GeneralRule>,
}

/// The text, with a claim's assertions filled in from its postcondition and its invariants.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Decorate {
    pub key: String,
    /// Search for the invariants that are missing, instead of leaving holes.
    pub searches: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Redecorated {
    pub source: String,
    /// Of the decorated program in it.
    pub key: String,
}
