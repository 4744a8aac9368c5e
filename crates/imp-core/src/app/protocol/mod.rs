//! What the page asks the core, and what comes back, as plain data.
//!
//! The page and its worker are built together, so this is no interface for other programs: it may
//! change in any release. Each file here holds the questions of one part of the page.

pub mod ast;
pub mod compare;
pub mod derivation;
pub mod export;
pub mod practice;
pub mod present;
pub mod proof;
pub mod reference;
pub mod stack;
pub mod steps;
pub mod summary;
pub mod syntax;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

pub use crate::app::session::Session;
pub use crate::engine::{Compiled, Progress};
pub use crate::lang::Entry;
pub use crate::syntax::print::{Line, Piece, Role, counted, find_abridged, grouped};
pub use crate::syntax::{TokenKind, highlight};

/// Something to ask about the input that a [`Session`] has loaded.
pub trait Question: Serialize + DeserializeOwned + Clone + PartialEq + 'static {
    type Answer: Serialize + DeserializeOwned + PartialEq + 'static;
    /// Tells [`Session::ask`] how to read the question's bytes.
    const KIND: &'static str;
}

/// Why there is no answer yet.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Wait {
    /// One slice of a long run is done. Ask again.
    Working(Progress),
    /// The text has an error, so there is nothing to ask about.
    Invalid,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum View {
    #[default]
    Derivation,
    Ast,
    Steps,
    Stack,
    Compare,
    Practice,
    Proof,
}

/// A place in the run, counted from 0 in the units of the view where the user last moved. Other views
/// find the place most like it. Past the end means the end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Position {
    pub view: View,
    pub at: u64,
}

/// Why a view cannot show a program.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Refusal {
    pub reason: String,
    /// The views that do run the program.
    pub views: Vec<View>,
}

pub fn encode<T: Serialize>(value: &T) -> Vec<u8> {
    postcard::to_allocvec(value).unwrap_or_default()
}

pub fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Option<T> {
    postcard::from_bytes(bytes).ok()
}

/// The encoded answer; `None` for a question that is not known.
type Reply = Option<Result<Vec<u8>, Wait>>;

/// Lists a file's questions as `Question => Answer`. Each has a method
/// `fn answer(&self, session: &Session) -> Result<Answer, Wait>`.
macro_rules! questions {
    ($($question:ident => $answer:ty),* $(,)?) => {
        $(impl $crate::app::protocol::Question for $question {
            type Answer = $answer;
            const KIND: &'static str = stringify!($question);
        })*

        pub(super) fn reply(_session: &$crate::app::session::Session, _kind: &str, _bytes: &[u8]) -> $crate::app::protocol::Reply {
            $(if _kind == stringify!($question) {
                let answer: Result<$answer, _> = $crate::app::protocol::decode::<$question>(_bytes)?.answer(_session);
                return Some(answer.map(|answer| $crate::app::protocol::encode(&answer)));
            })*
            None
        }
    };
}
use questions;

pub(crate) fn reply(session: &Session, kind: &str, question: &[u8]) -> Reply {
    let areas = [
        summary::reply,
        derivation::reply,
        syntax::reply,
        ast::reply,
        steps::reply,
        stack::reply,
        compare::reply,
        practice::reply,
        present::reply,
        proof::reply,
        export::reply,
        reference::reply,
    ];
    areas.iter().find_map(|reply| reply(session, kind, question))
}
