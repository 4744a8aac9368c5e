//! Everything that decides a program and its run.

use serde::{Deserialize, Serialize};

use crate::{Field, Notation};

/// The texts and options of one run. Start from [`Input::default`].
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Input {
    pub source: String,
    /// The start state, in any notation. A claim's own state takes its place.
    pub state: String,
    /// The start stack, top first: `[3;4]`.
    pub stack: String,
    /// The numbers that `ANY` takes: `3,7`.
    pub choices: String,
    /// The entry of a Coq file to run, with its arguments: `gcd_prog 12 18`. Empty for the default one.
    pub entry: String,
    /// The notation to read, instead of detecting it.
    pub notation: Option<Notation>,
    /// The notation to show, instead of the one read.
    pub show: Option<Notation>,
    pub short_circuit: bool,
    /// Rule applications, steps or instructions allowed, instead of the default.
    pub fuel: Option<u64>,
    /// How many rule applications, steps or instructions of a diverging run to show at least.
    pub follow: u64,
}

impl Input {
    /// The start state that a file names in a first line `(* Start state: X !-> 5 *)`.
    pub fn start_state_of(file: &str) -> Option<&str> {
        let line = file.strip_prefix("(* Start state: ")?.split(['\r', '\n']).next()?;
        line.trim_end().strip_suffix(" *)").filter(|state| !state.contains("*)") && !state.contains("(*"))
    }

    /// The text that a diagnostic's span points into.
    pub fn text(&self, field: Field) -> &str {
        match field {
            Field::Source => &self.source,
            Field::State => &self.state,
            Field::Stack => &self.stack,
            Field::Choices => &self.choices,
            Field::Entry => &self.entry,
            Field::Other | Field::Whole => "",
        }
    }
}
