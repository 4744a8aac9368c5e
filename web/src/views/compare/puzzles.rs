//! Pairs of programs for a lecture, whose verdict stays hidden until it is asked for.

use imp_core::link::Document;
use imp_core::protocol::View;
use yew::prelude::*;

use super::{HIDDEN, OTHER};
use crate::state;
use crate::widgets::MenuItem;

/// A title that gives nothing away, and the two programs.
const PUZZLES: [(&str, &str, &str); 6] = [
    ("Down one, up one", "X := X - 1;\nX := X + 1", "skip"),
    ("A branch with a secret", "if X - X = 0 then\n  Y := 1 * Z\nelse\n  Y := 0\nend", "Y := Z"),
    ("Two ways to swap", "Z := X;\nX := Y;\nY := Z", "X := X + Y;\nY := X - Y;\nX := X - Y"),
    ("Counting down by two", "while X <> 1 do\n  X := X - 2\nend", "X := 1"),
    (
        "Which comes first?",
        "if X <= Y then Z := 1 else Z := 2 end;\nX := X + 1",
        "X := X + 1;\nif X <= Y then Z := 1 else Z := 2 end",
    ),
    ("Slow addition", "while X <> 0 do\n  X := X - 1;\n  Y := Y + 1\nend", "Y := Y + X;\nX := 0"),
];

/// As the items of a menu.
pub fn puzzles() -> Html {
    let item = |&(label, first, second): &(&'static str, &'static str, &'static str)| {
        html! { <MenuItem {label} onclick={move |()| open(first, second)} /> }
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
