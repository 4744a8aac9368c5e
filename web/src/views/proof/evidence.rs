//! A counterexample or a witness, and the way to its run.

use imp_core::link::Document;
use imp_core::protocol::View;
use imp_core::protocol::proof::{Evidence, Replay, Side};
use yew::prelude::*;

use crate::state;
use crate::widgets::prose;

pub fn evidence(evidence: &Evidence, is_witness: bool) -> Html {
    let pairs = evidence.values.iter().map(|(name, value)| format!("{name} = {value}"));
    let values = html! { <code>{ pairs.collect::<Vec<_>>().join(", ") }</code> };
    let is_in_steps = evidence.replay.as_ref().is_some_and(|replay| replay.view == View::Steps);
    let side = |(label, side): (&'static str, &Side)| {
        html! {
            <tr>
                <th scope="row">{ label }</th>
                <td><code>{ &side.text }</code><code class="proof-filled">{ &side.filled }</code></td>
                <td>{ truth(side.holds, ["false", "true"]) }</td>
            </tr>
        }
    };
    html! {
        <div class="proof-evidence">
            <p class="actions">
                <span class="caption">{ if is_witness { "Witness" } else { "Counterexample" } }</span>
                if let Some(replay) = evidence.replay.clone() {
                    <button type="button" class="proof-replay" onclick={move |_| open(&replay)}>
                        { values }<span>{ if is_in_steps { " Open its steps" } else { " Open its derivation" } }</span>
                    </button>
                } else {
                    { values }
                }
            </p>
            if !evidence.sides.is_empty() {
                <table>{ for ["Known", "Needed"].into_iter().zip(&evidence.sides).map(side) }</table>
            }
            { for evidence.culprit.iter().map(|culprit| html! { <p>{ prose(culprit) }</p> }) }
        </div>
    }
}

pub fn truth(holds: Option<bool>, words: [&'static str; 2]) -> Html {
    let class = holds.map_or("is-open", |holds| if holds { "is-proved" } else { "is-refuted" });
    html! { <span class={classes!("proof-truth", class)}>{ holds.map_or("cannot tell", |holds| words[usize::from(holds)]) }</span> }
}

fn open(replay: &Replay) {
    let Replay { source, entry, state: start, choices, view } = replay.clone();
    if let Some(source) = source {
        let mut document = Document::default();
        (document.present, document.embed) = state::read(|page| (page.document.present, page.document.embed));
        (document.input.source, document.input.state, document.input.choices) = (source, start, choices);
        state::visit(document);
        state::notify("This is what is left of the program at that assertion, run from the counterexample.");
    } else {
        state::edit_input(|input| (input.entry, input.state, input.choices) = (entry, start, choices));
        state::set_position(view, 0);
        state::open_view(view);
    }
}
