//! Numbers, states, and the plain evaluators that mirror the book.

#[cfg(test)]
pub(crate) mod ceval;
mod digits;
mod expression;
mod long;
mod no_while;
mod num;
mod state;

pub(crate) use expression::{Evaluator, Fault, choose};
pub(crate) use no_while::{ceval_fun_no_while, no_whiles};
pub(crate) use num::{Num, Undefined};
pub(crate) use state::State;
