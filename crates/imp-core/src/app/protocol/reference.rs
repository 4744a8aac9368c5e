//! The in-page reference: the syntax and the rules, in the notation that the views show.

use serde::{Deserialize, Serialize};

use super::derivation::Figure;

super::questions! {
    Reference => Vec<Topic>,
}

/// Answered whether or not the text has an error.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Reference {
    pub section: Section,
    /// The width for a rule.
    pub columns: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Section {
    Syntax,
    BigSteps,
    Expressions,
    SmallSteps,
    Stack,
}

/// Code in the sentences stands between backquotes.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Topic {
    pub title: String,
    pub introduction: String,
    /// Forms, each with its meaning.
    pub rows: Vec<(String, String)>,
    pub rules: Vec<Figure>,
}
