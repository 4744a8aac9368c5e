//! One line of formal text, in pieces that a page or an export can style.

use serde::{Deserialize, Serialize};
use unicode_width::UnicodeWidthStr;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Role {
    /// Program text.
    Code,
    Keyword,
    /// The frame of a judgment: `=[`, `]=>`, `aeval`.
    Frame,
    /// A small step's arrow, before which its judgment may break.
    Arrow,
    /// `st`ₖ, with its k.
    State(u64),
    /// A name that stands for part of the program, with that part's node. Numbers past the last are assertions.
    Name(u32),
    /// How a command ends: `SBreak`.
    Signal,
    /// A rule's metavariable.
    Meta,
    /// `?` and `…`.
    Unknown,
    /// The name of a part of a derivation.
    Part,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Piece {
    pub text: String,
    /// Set as a subscript after the text. Mostly empty.
    pub sub: String,
    pub role: Role,
    /// Highlighted, as the part about to be rewritten.
    pub marked: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Line {
    pub pieces: Vec<Piece>,
}

impl Piece {
    /// Columns of a monospace font, where a subscript's characters take `sub_scale` each.
    pub(crate) fn width(&self, sub_scale: f32) -> f32 {
        self.text.width() as f32 + self.sub.len() as f32 * sub_scale
    }
}

impl Line {
    pub(crate) fn of(text: &str, sub: &str, role: Role) -> Self {
        Self { pieces: vec![Piece { text: text.into(), sub: sub.into(), role, marked: false }] }
    }

    pub(crate) fn push(&mut self, text: &str, sub: &str, role: Role, marked: bool) {
        let joins = matches!(role, Role::Code | Role::Frame | Role::Keyword) && sub.is_empty();
        match self.pieces.last_mut() {
            Some(last) if joins && last.role == role && last.marked == marked => last.text.push_str(text),
            _ => self.pieces.push(Piece { text: text.into(), sub: sub.into(), role, marked }),
        }
    }

    pub(crate) fn width(&self, sub_scale: f32) -> f32 {
        self.pieces.iter().map(|piece| piece.width(sub_scale)).sum()
    }

    /// Plain text, with subscripts on the line: `st12`.
    pub fn text(&self) -> String {
        self.pieces.iter().flat_map(|piece| [piece.text.as_str(), &piece.sub]).collect()
    }
}

/// A count with its thousands apart: `98,000,003`.
pub fn grouped(count: u64) -> String {
    let digits = count.to_string();
    let mut text = String::new();
    for (at, digit) in digits.char_indices() {
        if at > 0 && (digits.len() - at).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// A count with its noun: `1 step`, `23 steps`.
pub fn counted(count: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// Code in a sentence. A backquote in a variable's name would end it early.
pub(crate) fn quoted(code: &str) -> String {
    format!("`{}`", code.replace('`', "ˋ"))
}
