//! The book, a file a relation or function. Rules are data, with one checker.

mod aeval;
pub(crate) mod aeval_relation;
pub(crate) mod ceval;
pub(crate) mod check;
pub(crate) mod cstep;
mod derivation;
mod no_while;
pub(crate) mod rewrite;
mod rules;
pub(crate) mod s_compile;

pub(crate) use aeval::{Evaluator, Fault, choose};
pub(crate) use derivation::{Derivation, Support};
pub(crate) use no_while::{ceval_fun_no_while, no_whiles};
pub(crate) use rules::Rule;
