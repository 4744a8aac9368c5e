//! The AST view's questions.

use serde::{Deserialize, Serialize};

use crate::Span;

super::questions! {
    AstWindow => Result<AstShown, String>,
    ConstructorTerm => String,
}

/// A column, a row, and the height of a node's box, in tenths of the font's size.
pub const COLUMN: u32 = 6;
pub const ROW: u32 = 11;
pub const BOX: u32 = 17;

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

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct AstNode {
    /// Stays the same whatever is folded.
    pub id: u32,
    /// Its place among the drawn nodes, in preorder.
    pub index: u32,
    pub parent: Option<u32>,
    pub depth: u32,
    /// Which child it is, from 0, and of how many.
    pub sibling: (u32, u32),
    pub x: u32,
    pub y: u32,
    pub width: u32,
    pub constructor: String,
    /// Its number or variable.
    pub held: String,
    /// Its entry's name, or its source if it is folded.
    pub note: String,
    pub tint: Tint,
    /// None for a leaf.
    pub open: Option<bool>,
    pub span: Span,
    pub is_lit: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub enum Tint {
    #[default]
    Command,
    Condition,
    Number,
}

/// The whole constructor term of a node, by [`AstNode::id`], or of the program.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct ConstructorTerm {
    pub node: Option<u32>,
}
