//! The gallery: the files in `examples/`.

use imp_core::link::Document;
use imp_core::protocol::View;
use yew::prelude::*;

use super::files::document_of;
use crate::state;
use crate::widgets::{Menu, MenuItem, menu_group};

struct Example {
    title: &'static str,
    text: &'static str,
    /// Sets what the file cannot say.
    prepare: fn(&mut Document),
}

macro_rules! example {
    ($title:literal, $file:literal) => {
        example!($title, $file, |_| ())
    };
    ($title:literal, $file:literal, $prepare:expr) => {
        Example {
            title: $title,
            text: include_str!(concat!("../../../examples/", $file, ".imp")),
            prepare: $prepare,
        }
    };
}

const FACTORIAL: Example = example!("Factorial", "factorial");

const GROUPS: &[(&str, &[Example])] = &[
    (
        "First programs",
        &[
            example!("Sequencing", "sequencing"),
            example!("Both branches", "branches"),
            example!("Truncated minus", "truncated-minus"),
            example!("An expression", "expression"),
        ],
    ),
    (
        "Loops",
        &[
            FACTORIAL,
            example!("Summing to n", "sum"),
            example!("Slow subtraction", "slow-subtraction"),
            example!("Greatest common divisor", "gcd"),
            example!("Nested loops", "nested-loops"),
            example!("A loop that never ends", "forever"),
            example!("A very long run", "long-run"),
        ],
    ),
    (
        "Stack machine",
        &[
            example!("A stack trace", "stack-trace", |document| document.view = View::Stack),
            example!("Underflow", "underflow", |document| document.view = View::Stack),
        ],
    ),
    (
        "Extensions",
        &[
            example!("break", "break"),
            example!("for", "for"),
            example!("Exact division", "division"),
            example!("ANY", "any", |document| document.input.choices = "3, 7".into()),
            example!("Short circuit", "short-circuit"),
            example!("An evaluator without while", "no-while", |document| {
                document.settings.insert(super::result::NO_WHILE.into(), true.to_string());
            }),
        ],
    ),
    (
        "Coq and other courses",
        &[
            example!("A claim to check", "claim"),
            example!("A Coq file", "coq-file"),
            example!("The 2018 edition", "edition-2018"),
            example!("CSE 505: Fibonacci", "cse505-fibonacci"),
            example!("CSE 505: gcd", "cse505-gcd"),
        ],
    ),
];

/// What a first visit shows.
pub fn first_example() -> Document {
    document_of(FACTORIAL.text)
}

#[component]
pub fn ExamplesMenu() -> Html {
    let item = |example: &'static Example| {
        let onclick = move |()| {
            let mut document = document_of(example.text);
            (example.prepare)(&mut document);
            state::visit(document);
        };
        html! { <MenuItem label={example.title} {onclick} /> }
    };
    html! {
        <Menu label="Examples" class="columns">
            { for GROUPS.iter().map(|(title, examples)| menu_group(title, examples.iter().map(item).collect())) }
            { menu_group("Are these equivalent?", crate::views::compare::puzzles()) }
        </Menu>
    }
}
