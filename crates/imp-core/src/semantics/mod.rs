//! The book, a file a relation or function. Rules are data, with one checker.

mod aeval;
pub(crate) mod aeval_relation;
pub(crate) mod ceval;
mod ceval_step;
pub(crate) mod check;
pub(crate) mod cstep;
mod derivation;
pub(crate) mod rewrite;
mod rules;
pub(crate) mod s_compile;

pub(crate) use aeval::{Evaluator, Fault, choose};
pub(crate) use ceval_step::{Depth, ceval_fun_no_while, ceval_step, no_whiles};
pub(crate) use derivation::{Derivation, Support};
pub(crate) use rules::{Rule, hoare_rules};
