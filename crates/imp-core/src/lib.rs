//! The syntax and semantics of Imp, the language of *Software Foundations*.

mod diagnostic;
mod eval;
mod input;
mod limits;
mod syntax;

pub use diagnostic::{Diagnostic, Field, Fix, Severity, Span};
pub use input::Input;
pub use syntax::Notation;
