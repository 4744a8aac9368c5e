//! What things are: numbers, states, trees, notations, diagnostics and limits.

pub(crate) mod diagnostic;
pub(crate) mod input;
mod instruction;
pub(crate) mod limits;
mod long;
mod notation;
mod num;
mod program;
pub(crate) mod sorting;
pub(crate) mod spelling;
mod state;
mod term;
mod tree;

pub(crate) use instruction::Instruction;
pub(crate) use notation::Language;
pub use notation::Notation;
pub(crate) use num::{Num, Undefined};
pub use program::Entry;
pub(crate) use program::{Claim, Program, Reading, Subject};
pub(crate) use state::State;
pub(crate) use term::{Form, Head, Meta, Range, Term};
pub(crate) use tree::{Kind, NodeId, Op, Sort, Tree, Var};
