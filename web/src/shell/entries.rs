//! The picker of a Coq file's entries, with the chosen one's parameters.

use imp_core::protocol::Entry;
use imp_core::protocol::summary::Check;
use yew::prelude::*;

use crate::state::{self, use_answer, use_page};
use crate::widgets::{self, button};

/// Options in the list, around the chosen one. No chapter of the book comes near it.
const MOST_OPTIONS: usize = 1_000;

#[component]
pub fn EntryPicker() -> Html {
    let picked = use_page(|page| page.document.input.entry.clone());
    let checked = use_answer(Check);
    let entries = checked.value.as_ref().map_or(&[][..], |checked| &checked.entries);
    let named = entries.iter().rposition(|entry| arguments(&picked, entry).is_some());
    // A pick is forgotten with the text that it was made in.
    use_effect_with(checked.current && named.is_none() && !picked.is_empty(), |gone| {
        if *gone {
            pick(String::new());
        }
    });
    if entries.is_empty() {
        return Html::default();
    }

    let chosen = named.or(checked.value.as_ref().and_then(|checked| checked.chosen));
    let option = |(index, entry): (usize, &Entry)| {
        let parameters: String = entry.parameters.iter().map(|name| format!(" {name}")).collect();
        let kind = if entry.problem.is_some() { "cannot run" } else { &entry.kind };
        let value = format!("{}{}", entry.name, " 1".repeat(entry.parameters.len()));
        let label = format!("{}{parameters} ({kind})", entry.name);
        html! { <option {value} selected={Some(index) == chosen}>{ label }</option> }
    };
    let first = chosen.unwrap_or(0).saturating_sub(MOST_OPTIONS / 2);
    let entry = chosen.and_then(|chosen| entries.get(chosen));
    let start = entry.map(|entry| entry.span.start);
    html! {
        <div class="entries">
            <label class="field">
                <span class="caption">{ "Entry" }</span>
                <select aria-label="Entry" onchange={|event| pick(widgets::value_of(&event))}>
                    if entry.is_none() { <option value="" selected=true>{ "Pick one" }</option> }
                    { for entries.iter().enumerate().skip(first).take(MOST_OPTIONS).map(option) }
                </select>
            </label>
            { entry.map(|entry| parameters(entry, arguments(&picked, entry).unwrap_or_default())) }
            { start.map(|start| button("link", "Go to it", move || crate::views::problem::go_to(start))) }
        </div>
    }
}

fn pick(entry: String) {
    state::edit_input(|input| input.entry = entry);
}

/// What follows the entry's name in `picked`, if that is the entry that it names.
fn arguments<'a>(picked: &'a str, entry: &Entry) -> Option<&'a str> {
    let rest = picked.strip_prefix(&entry.name)?;
    rest.strip_prefix(' ').or(rest.is_empty().then_some(""))
}

fn parameters(entry: &Entry, given: &str) -> Html {
    let mut values: Vec<String> = given.split(' ').map(Into::into).collect();
    values.resize(entry.parameters.len(), String::new());
    let field = |(index, name): (usize, &String)| {
        let (entry, others) = (entry.name.clone(), values.clone());
        let oninput = move |event: InputEvent| {
            let mut values = others.clone();
            values[index] = widgets::value_of(&event).split_whitespace().collect();
            pick(format!("{entry} {}", values.join(" ")));
        };
        html! {
            <label class="parameter">
                <code>{ name }{ " =" }</code>
                <input type="text" inputmode="numeric" aria-label={format!("Parameter {name}")}
                    value={values[index].clone()} {oninput} />
            </label>
        }
    };
    entry.parameters.iter().enumerate().map(field).collect()
}
