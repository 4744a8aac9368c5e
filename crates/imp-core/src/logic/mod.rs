//! Claims and their verdicts.

pub(crate) mod candidates;
pub(crate) mod search;
pub(crate) mod trial;
