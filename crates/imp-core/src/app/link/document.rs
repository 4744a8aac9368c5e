//! All that a link restores, and the JSON that links and drafts keep it in.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Position, View};
use crate::{Input, Notation};

/// What the page shows. Start from [`Document::default`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Document {
    pub input: Input,
    pub view: View,
    pub position: Position,
    /// The views' own settings by name, as text that only the page reads.
    pub settings: BTreeMap<String, String>,
    pub present: bool,
    /// The compact page for an `<iframe>`. Only the plain parameter sets it: it is never packed.
    pub embed: bool,
}

/// The stored form. Its names are a promise, so it stands apart from the types that may change.
/// Notations and views are strings, so that one from a later release falls back to the default.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct Stored {
    src: String,
    #[serde(skip_serializing_if = "is_default")]
    state: String,
    #[serde(skip_serializing_if = "is_default")]
    stack: String,
    #[serde(skip_serializing_if = "is_default")]
    choices: String,
    #[serde(skip_serializing_if = "is_default")]
    entry: String,
    #[serde(skip_serializing_if = "is_default")]
    notation: String,
    #[serde(skip_serializing_if = "is_default")]
    show: String,
    #[serde(skip_serializing_if = "is_default")]
    short_circuit: bool,
    #[serde(skip_serializing_if = "is_default")]
    fuel: Option<u64>,
    #[serde(skip_serializing_if = "is_default")]
    follow: u64,
    #[serde(skip_serializing_if = "is_default")]
    view: String,
    #[serde(skip_serializing_if = "is_default")]
    at: u64,
    #[serde(skip_serializing_if = "is_default")]
    at_view: String,
    #[serde(skip_serializing_if = "is_default")]
    settings: BTreeMap<String, String>,
    #[serde(skip_serializing_if = "is_default")]
    present: bool,
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// Every view but the default, which is stored as no name.
const VIEWS: [(View, &str); 6] = [
    (View::Ast, "ast"),
    (View::Steps, "steps"),
    (View::Stack, "stack"),
    (View::Compare, "compare"),
    (View::Practice, "practice"),
    (View::Proof, "proof"),
];

pub(super) fn view_named(name: &str) -> View {
    VIEWS.iter().find(|(_, known)| *known == name).map_or(View::Derivation, |(view, _)| *view)
}

fn name_of(view: View) -> String {
    VIEWS.iter().find(|(known, _)| *known == view).map_or("", |(_, name)| name).into()
}

impl Document {
    /// The JSON object inside a packed link.
    pub fn to_json(&self) -> String {
        let Input { source, state, stack, choices, entry, notation, show, short_circuit, fuel, follow } =
            self.input.clone();
        let stored = Stored {
            src: source,
            state,
            stack,
            choices,
            entry,
            notation: notation.map_or("", Notation::name).into(),
            show: show.map_or("", Notation::name).into(),
            short_circuit,
            fuel,
            follow,
            view: name_of(self.view),
            at: self.position.at,
            at_view: name_of(self.position.view),
            settings: self.settings.clone(),
            present: self.present,
        };
        serde_json::to_string(&stored).unwrap_or_default()
    }

    /// Reads [`Document::to_json`]'s text, of this release or another. Unknown fields are ignored.
    pub fn from_json(json: &str) -> Option<Self> {
        let stored: Stored = serde_json::from_str(json).ok()?;
        let input = Input {
            source: stored.src,
            state: stored.state,
            stack: stored.stack,
            choices: stored.choices,
            entry: stored.entry,
            notation: Notation::from_name(&stored.notation),
            show: Notation::from_name(&stored.show),
            short_circuit: stored.short_circuit,
            fuel: stored.fuel,
            follow: stored.follow,
        };
        Some(Self {
            input,
            view: view_named(&stored.view),
            position: Position { view: view_named(&stored.at_view), at: stored.at },
            settings: stored.settings,
            present: stored.present,
            embed: false,
        })
    }
}
