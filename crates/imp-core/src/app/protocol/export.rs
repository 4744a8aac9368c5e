//! The Export menu's questions.

use serde::{Deserialize, Serialize};

use super::Position;
use super::derivation::Folding;
pub use crate::app::report::Format;

super::questions! {
    Export => Result<String, String>,
}

/// The answer is the file's text, or the reason why there can be none.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Export {
    pub content: Content,
    /// The key of the claim whose proof it is.
    pub claim: String,
    pub format: Format,
    /// A whole file that compiles alone.
    pub standalone: bool,
    /// A Coq proof imports the book's second volume.
    pub plf: bool,
    /// The width to lay out for, instead of the format's own.
    pub columns: Option<u32>,
    /// With `inner`, the selected node.
    pub position: Position,
    pub inner: u32,
    pub folding: Folding,
    /// How much of a trace to give from the position. By default all, or as much as an export holds.
    pub count: Option<u64>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Content {
    #[default]
    Derivation,
    /// The derivation of the selected judgment.
    Subtree,
    /// The parts that the Derivation view shows.
    Folded,
    /// The parts that have a node from the first index up to the second.
    Window(u64, u64),
    Ast,
    Steps,
    Stack,
    /// A proved triple's derivation in the Hoare rules.
    Proof,
}
