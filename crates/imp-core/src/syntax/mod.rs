//! Text to tree, and back.

mod decode;
mod format;
mod glyphs;
mod highlight;
mod keywords;
pub(crate) mod print;
mod read;
mod scan;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;

pub use decode::decode;
pub(crate) use format::format;
pub use highlight::{TokenKind, highlight};
pub(crate) use keywords::{quote, spell_variable};
pub(crate) use read::{convert_state, read, reformat};
