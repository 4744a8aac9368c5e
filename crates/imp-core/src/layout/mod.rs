//! Derivations, trees and traces as figures, and figures as files.

pub(crate) mod derivation;
pub(crate) mod export;
pub(crate) mod syntax_tree;
pub(crate) mod table;
