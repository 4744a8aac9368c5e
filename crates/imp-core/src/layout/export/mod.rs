//! Derivations and traces as files to take away.
//!
//! The page's layout, at the format's own width, becomes a [`Paper`]; each format then only spells it.

pub(crate) mod coq;
pub(crate) mod latex;
mod paper;
pub(crate) mod svg;
mod tables;
pub(crate) mod text;
pub(crate) mod typst;
mod wrap;

pub(crate) use paper::{Paper, names_in};
pub(crate) use svg::escaped as xml_escaped;

/// How a refusal of too much ends.
pub(crate) const OVER_LIMIT: &str = "Export a part of it instead.";

/// A file's text, or the reason why there can be none.
pub(crate) type Written = Result<String, String>;
