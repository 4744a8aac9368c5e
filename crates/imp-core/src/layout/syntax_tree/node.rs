//! A node of the drawn tree.

use serde::{Deserialize, Serialize};

use crate::Span;

/// A column, a row, and the height of a node's box, in tenths of the font's size.
pub const COLUMN: u32 = 6;
pub const ROW: u32 = 11;
pub const BOX: u32 = 17;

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
