//! One input's session, and what the page and the command line ask of it.

pub(crate) mod compare;
pub(crate) mod derivation;
mod excerpt;
pub(crate) mod export;
pub mod link;
mod practice;
mod present;
mod proof;
pub mod protocol;
mod reference;
pub mod report;
pub(crate) mod session;
pub(crate) mod stack;
pub(crate) mod steps;
mod syntax_tree;
