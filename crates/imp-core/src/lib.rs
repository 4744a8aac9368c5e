//! The syntax and semantics of Imp, the language of *Software Foundations*.
//!
//! The modules are layers, listed from the lowest up. Each imports only from those before it.

mod lang;

mod solver;

mod syntax;

mod semantics;

mod engine;

mod logic;

mod layout;

mod app;

#[doc(hidden)]
pub use app::protocol;
pub use app::{link, report};
pub use lang::Notation;
pub use lang::diagnostic::{Diagnostic, Field, Fix, Severity, Span};
pub use lang::input::Input;
pub use syntax::decode;
