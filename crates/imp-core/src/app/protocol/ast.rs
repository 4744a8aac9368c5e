//! The AST view's questions.

use serde::{Deserialize, Serialize};

use crate::Span;
pub use crate::layout::syntax_tree::node::*;

super::questions! {
    AstWindow => Result<AstShown, String>,
    ConstructorTerm => String,
}

/// The part of the drawn tree that is in sight, or why there is no tree.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct AstWindow {
    pub columns: u32,
    pub top: u32,
    pub rows: u32,
    /// By [`AstNode::id`].
    pub folded: Vec<u32>,
    /// The node that the keyboard is at, by [`AstNode::index`].
    pub cursor: u32,
    pub reveal: Reveal,
    /// The source to light up.
    pub lit: Option<Span>,
}

/// What the window moves to if it is out of sight.
#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub enum Reveal {
    #[default]
    Nothing,
    Cursor,
    /// The cursor moves there too.
    Source(Span),
}

#[derive(PartialEq, Serialize, Deserialize)]
pub struct AstShown {
    pub nodes: Vec<AstNode>,
    /// An SVG path, in the units of [`COLUMN`] and [`ROW`], from the top of the window.
    pub lines: String,
    pub top: u32,
    pub last_top: u32,
    /// The width of the whole drawing, and its nodes.
    pub columns: u32,
    pub count: u32,
    pub cursor: AstNode,
    /// The cursor's constructor term, abridged if it is long.
    pub term: String,
}

/// The whole constructor term of a node, by [`AstNode::id`], or of the program.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct ConstructorTerm {
    pub node: Option<u32>,
}
