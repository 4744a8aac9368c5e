//! What things are: numbers, states, trees, notations, diagnostics and limits.

pub(crate) mod claim;
mod command;
pub(crate) mod diagnostic;
mod edition;
mod expression;
pub(crate) mod input;
mod instruction;
pub(crate) mod limits;
mod long;
mod notation;
mod num;
mod program;
pub(crate) mod recursion;
mod signal;
pub(crate) mod spelling;
mod state;
mod term;
mod tree;

pub(crate) use command::{Com, Command, Event, Origin, Part, PartSort};
pub(crate) use diagnostic::Span;
pub(crate) use edition::{Edition, States};
pub(crate) use expression::{Expr, Op};
pub(crate) use instruction::Instruction;
pub(crate) use notation::Language;
pub use notation::Notation;
pub(crate) use num::{Num, Undefined};
pub use program::Entry;
pub(crate) use program::{Claim, Program, Reading, Subject};
pub(crate) use signal::{Signal, Signals};
pub(crate) use state::State;
pub(crate) use term::{Assertion, Form, Head, Meta, Range, Term};
pub(crate) use tree::{ComId, ExprId, Node, NodeId, Sort, Tree, Var};
