//! Pairs of programs for a lecture, whose verdict stays hidden until it is asked for.

use std::sync::LazyLock;

use imp_core::link::Document;
use imp_core::protocol::View;
use serde::Deserialize;
use yew::prelude::*;

use super::{HIDDEN, OTHER};
use crate::state;
use crate::widgets::MenuItem;

static PUZZLES: LazyLock<Vec<Puzzle>> =
    LazyLock::new(|| serde_json::from_str(include_str!("../../../puzzles.json")).expect("a list of puzzles"));

#[derive(Deserialize)]
struct Puzzle {
    /// It gives nothing away.
    title: String,
    first: String,
    second: String,
}

/// As the items of a menu.
pub fn puzzles() -> Html {
    let item = |Puzzle { title, first, second }: &'static Puzzle| {
        html! { <MenuItem label={&**title} onclick={move |()| open(first, second)} /> }
    };
    PUZZLES.iter().map(item).collect()
}

fn open(first: &str, second: &str) {
    let mut document = Document::default();
    (document.present, document.embed) = state::read(|page| (page.document.present, page.document.embed));
    (document.input.source, document.view) = (first.into(), View::Compare);
    super::put(&mut document, OTHER, second);
    document.settings.insert(HIDDEN.into(), "true".into());
    state::visit(document);
}
