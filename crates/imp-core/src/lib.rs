//! The syntax and semantics of Imp, the language of *Software Foundations*.

mod ast;
mod derivation;
mod diagnostic;
mod eval;
mod export;
mod input;
mod limits;
pub mod link;
mod practice;
mod present;
#[doc(hidden)]
pub mod protocol;
mod reference;
pub mod report;
mod rewrite;
mod run;
mod session;
mod smallstep;
mod sorting;
mod stack;
mod syntax;
mod table;
mod term;

pub use diagnostic::{Diagnostic, Field, Fix, Severity, Span};
pub use input::Input;
pub use syntax::{Notation, decode};
