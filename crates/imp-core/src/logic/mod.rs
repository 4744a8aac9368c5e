//! Claims and their verdicts. A verdict is never a guess: what is neither proved nor refuted stays open.

mod assertions;
pub(crate) mod candidates;
mod conditions;
mod decide;
pub(crate) mod hoare;
mod instances;
pub(crate) mod search;
mod symbolic;
#[cfg(test)]
mod tests;
pub(crate) mod trial;
mod validity;
mod verdict;

pub(crate) use assertions::{computed, holds, invariants, never_ends, value};
pub(crate) use conditions::{Condition, Role};
pub(crate) use decide::decide;
pub use verdict::Verdict;
pub(crate) use verdict::{Decision, Example};

/// All work is counted in the solver's fuel, so that every machine gives the same verdict. This is for one
/// claim, and for one step of evaluating it.
const FUEL: u64 = 2_400_000;
const STEP_FUEL: u64 = 24;
