//! Text to tree, and back.
//!
//! `coq` finds a file's sentences and what its names refer to, `parse` makes phrases of each by
//! `grammar.pest`, `elaborate` makes trees and formulas of those, and `read` drives the three.

mod coq;
mod decode;
mod elaborate;
mod format;
mod glyphs;
mod highlight;
mod keywords;
mod lexer;
mod log;
mod parse;
pub(crate) mod print;
mod read;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;

pub use decode::decode;
pub(crate) use format::{format, format_rewritten};
pub use highlight::{TokenKind, highlight};
pub(crate) use keywords::{quote, spell_variable};
pub(crate) use read::{convert_state, excerpts, read, reformat};
