//! The Practice view's questions. Code in a sentence stands between backquotes.
//!
//! An *attempt* is a list of entries, each a word and perhaps a text after a space. It opens with the
//! input that it was begun on (`src X := 1`, `state X = 5`, …), and goes on with the student's moves,
//! wrong ones too: `try E_Seq`, `try X !-> 1 ; st0`, `open`, `hint`, `fill`. Links carry attempts, so
//! these words keep their meaning, and so does the order in which each version asks: `version 2`
//! among the opening entries leaves out routine questions.

use serde::{Deserialize, Serialize};

use super::derivation::{Figure, Sheet, StateTable};
use super::stack::DrawnStack;
use super::summary::Value;
use crate::{Input, Span};

super::questions! {
    Practise => Practised,
}

/// Followed by a rule's key or by what the student typed.
pub const TRY: &str = "try ";
/// Leaves a middle state for later.
pub const OPEN: &str = "open";
pub const HINT: &str = "hint";
/// Fills in the part that is being worked on.
pub const FILL: &str = "fill";

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Practise {
    /// Predict stacks, instead of building the derivation.
    pub stacks: bool,
    pub attempt: Vec<String>,
    pub columns: u32,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Practised {
    /// Why this run makes no exercise, and what to try instead.
    Unfit(String, String),
    /// The attempt was begun on this other input.
    Stale(Box<Input>),
    Ready(Box<Work>, Marks),
}

/// How an attempt has gone so far.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Marks {
    /// The entries that a new attempt opens with. Empty once it is under way.
    pub opening: Vec<String>,
    /// Moves that have advanced the work.
    pub advances: u32,
    /// How many entries to keep to take the last of those back.
    pub undo: Option<u32>,
    /// What the last move came to.
    pub feedback: Option<(Mark, String)>,
    /// The hints given for the open question, and whether there is another.
    pub hints: Vec<String>,
    pub has_hint: bool,
    /// The latest few mistakes, for a tutor: what was tried, and what was wrong with it.
    pub mistakes: Vec<(String, String)>,
    /// "1 mistake, 2 hints".
    pub tally: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Mark {
    Right,
    Wrong,
    /// Not counted as a mistake.
    Unreadable,
    /// The move was no answer.
    Noted,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Work {
    pub shown: Shown,
    /// The open question or, at the end, what has been achieved.
    pub prompt: String,
    /// What it takes to answer, such as the values of the state.
    pub given: String,
    pub wanted: Wanted,
    /// The source that the question is about.
    pub span: Option<Span>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Shown {
    /// The open goal or blank is marked.
    Derivation { sheet: Sheet, states: StateTable },
    /// The last few instructions with the stack after each, and the next few, which have none yet.
    Stacks { trace: Vec<(String, Option<String>)>, stack: DrawnStack, values: Vec<Value> },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Wanted {
    Rule(Vec<Offer>),
    Text(Blank),
    /// The exercise is finished.
    Nothing,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Offer {
    pub name: String,
    /// What a move calls it, which is the same in every edition.
    pub key: String,
    pub figure: Figure,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Blank {
    pub label: String,
    /// A text to edit into the answer.
    pub draft: String,
    /// How to write an answer.
    pub help: String,
    /// Whole answers to click, among which the right one may be.
    pub choices: Vec<String>,
    pub may_stay_open: bool,
    /// The rule that is being applied.
    pub rule: Option<Figure>,
}
