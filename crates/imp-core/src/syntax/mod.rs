//! Text to tree, and back.

mod instruction;
mod keywords;
mod notation;
mod program;
mod tree;

pub(crate) use instruction::Instruction;
pub(crate) use keywords::{quote, spell_variable};
pub(crate) use notation::Language;
pub use notation::Notation;
pub use program::Entry;
pub(crate) use program::{Claim, Program, Reading, Subject};
pub(crate) use tree::{Kind, NodeId, Op, Sort, Tree, Var};

use crate::{Diagnostic, Input, Span};

/// Reads all of the user's texts.
pub(crate) fn read(_input: &Input) -> Reading {
    Reading {
        diagnostics: vec![Diagnostic::error(Span::default(), "No notation can be read yet.")],
        ..Reading::default()
    }
}
