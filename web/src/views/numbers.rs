//! Text in which a shortened number is a button that shows it whole.

use imp_core::protocol::find_abridged;
use imp_core::protocol::summary::{Among, Value, WholeNumbers};
use yew::prelude::*;

use crate::state::{self, use_answer, use_page};
use crate::widgets::{CopyButton, Dialog};

/// Digits that are drawn. Copy takes them all.
const MOST_DIGITS: usize = 100_000;

pub fn text(text: &str, among: Among) -> Html {
    let Some(found) = find_abridged(text) else { return text.into() };
    let question = WholeNumbers { abridged: text[found.clone()].into(), among };
    let onclick = move |event: MouseEvent| {
        event.stop_propagation();
        state::update(|page| page.whole_number = Some(question.clone()));
    };
    html! {
        <>
            { &text[..found.start] }
            <button type="button" class="abridged" title="Show every digit" {onclick}>{ &text[found.clone()] }</button>
            { self::text(&text[found.end..], among) }
        </>
    }
}

#[component]
pub fn WholeNumberDialog() -> Html {
    let question = use_page(|page| page.whole_number.clone());
    html! {
        if let Some(question) = question {
            <Dialog title="The whole number" onclose={|()| state::update(|page| page.whole_number = None)}>
                <Digits {question} />
            </Dialog>
        }
    }
}

#[derive(PartialEq, Properties)]
struct Props {
    question: WholeNumbers,
}

#[component]
fn Digits(props: &Props) -> Html {
    let number = |Value { name, number, .. }: &Value| {
        html! {
            <>
                <div class="actions">
                    <code>{ name }{ if name.is_empty() { "" } else { " = " } }{ &props.question.abridged }</code>
                    <span class="spacer" />
                    <CopyButton text={number.clone()} />
                </div>
                <p class="digits" role="region" aria-label="Digits" tabindex="0">{ &number[..number.len().min(MOST_DIGITS)] }</p>
                if number.len() > MOST_DIGITS { <p class="hint">{ "It goes on. Copy takes every digit." }</p> }
            </>
        }
    };
    match use_answer(props.question.clone()).value {
        None => html! { <p class="hint">{ "Working…" }</p> },
        Some(found) if found.is_empty() => {
            html! { <p class="hint">{ "The run no longer has this number here." }</p> }
        }
        Some(found) => found.iter().map(number).collect(),
    }
}
