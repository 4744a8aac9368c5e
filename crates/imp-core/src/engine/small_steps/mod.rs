//! Small steps: `c / st --> c' / st'` in Imp, and `step` in CSE 505.
//!
//! A configuration is never built. The commands that a program can step to are fixed by its shape, so
//! they are worked out once from the rules, as a graph. No step then depends on the program's length.

mod context;
mod derive;
pub(crate) mod explore;
mod graph;
mod machine;
mod threads;

pub(crate) use derive::Deriver;
pub(crate) use graph::Graph;
pub(crate) use machine::{Focus, Stepper};
