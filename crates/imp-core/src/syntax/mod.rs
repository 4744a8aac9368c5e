//! Text to tree, and back.

mod decode;
mod format;
mod glyphs;
mod highlight;
mod instruction;
mod keywords;
mod notation;
mod program;
mod read;
mod scan;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;
mod tree;

pub use decode::decode;
pub(crate) use format::format;
pub use highlight::{TokenKind, highlight};
pub(crate) use instruction::Instruction;
pub(crate) use keywords::{quote, spell_variable};
pub(crate) use notation::Language;
pub use notation::Notation;
pub use program::Entry;
pub(crate) use program::{Claim, Program, Reading, Subject};
pub(crate) use read::{convert_state, read, reformat};
pub(crate) use tree::{Kind, NodeId, Op, Sort, Tree, Var};
