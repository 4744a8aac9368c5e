//! The stack machine's instructions, written out.

use crate::lang::{Instruction, Tree};
use crate::syntax::spell_variable;

impl Instruction {
    /// The whole instruction, as it reads back.
    pub fn text(&self, tree: &Tree) -> String {
        let name = self.name();
        match self {
            Self::Push(n) if n.is_negative() => format!("{name} ({n})"),
            Self::Push(n) => format!("{name} {n}"),
            Self::Load(x) | Self::Store(x) => {
                format!("{name} {}", spell_variable(tree.variable_name(*x)))
            }
            Self::Jump(to) | Self::JumpIfZero(to) => format!("{name} {to}"),
            Self::Binary(_) | Self::Not | Self::Any | Self::Assert | Self::Assume => name.to_owned(),
        }
    }
}
