//! Numbers, states, and running a program.

mod digits;
mod num;
mod state;

pub(crate) use num::{Num, Undefined};
pub(crate) use state::State;
