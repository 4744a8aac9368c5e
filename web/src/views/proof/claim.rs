//! One claim in full: its verdict, its outline, and what can be done with it.

use imp_core::protocol::View;
use imp_core::protocol::proof::{Decorate, Explained, Verdict};
use yew::prelude::*;

use super::evidence::evidence;
use super::outline::Outline;
use super::tree::Tree;
use super::{CLAIM, tone};
use crate::state::{self, ask, use_setting};
use crate::widgets::{button, prose};

/// The key of the claim whose tree is shown although it gives an invariant away.
const REVEALED: &str = "proof.revealed";

#[derive(PartialEq, Properties)]
pub struct Props {
    pub explained: Explained,
    /// Whether it is about the text in the editor.
    pub current: bool,
}

#[component]
pub fn ClaimCard(&Props { ref explained, current }: &Props) -> Html {
    let Explained {
        key, verdict, headline, reason, outline, text, entry, is_triple, lacks_invariant, ..
    } = explained;
    let (revealed, reveal) = use_setting::<String>(REVEALED);
    let is_proved = *verdict == Verdict::Proved;
    let decorating = |label, searches| {
        let question = Decorate { key: key.clone(), searches };
        button("small", label, move || decorate(question.clone()))
    };
    let (own, entry) = (key.clone(), entry.clone());
    let step_through = entry.map(|entry| {
        button("small", "Step through it", move || {
            state::edit_input(|input| input.entry.clone_from(&entry));
            state::set_position(View::Derivation, 0);
        })
    });
    html! {
        <div class="proof-claim">
            <section class={classes!("card", "proof-verdict", tone(*verdict))} aria-label="Verdict">
                <div aria-live="polite">
                    <h2 class="signed">{ headline }</h2>
                    <p>{ prose(reason) }</p>
                </div>
                if outline.is_empty() { <pre>{ text }</pre> }
                { for explained.evidence.iter().map(|found| evidence(found, is_proved)) }
            </section>
            if !outline.is_empty() {
                <section class="card" aria-label="Outline">
                    <header>
                        <h2 class="caption">{ if *is_triple { "The triple" } else { "Outline" } }</h2>
                        { step_through }
                        if *lacks_invariant { { decorating("Find an invariant for me", true) } }
                        { decorating("Decorate", false) }
                    </header>
                    <Outline claim={key.clone()} rows={outline.clone()} {current} />
                    if let Some(advice) = &explained.advice { <p class="hint">{ prose(advice) }</p> }
                </section>
                if is_proved && *lacks_invariant && revealed != *key {
                    <div class="actions">
                        <p class="hint">{ "Its tree in the Hoare rules has an invariant that you may want to find yourself." }</p>
                        { button("small", "Show the tree", move || reveal.emit(own.clone())) }
                    </div>
                } else if is_proved {
                    <Tree claim={key.clone()} {current} />
                }
            }
        </div>
    }
}

fn decorate(question: Decorate) {
    ask(question, |answer| match answer {
        Ok(decorated) if state::read(|page| page.document.input.source == decorated.source) => {
            state::notify("There is nothing more to fill in from the postcondition and the invariants.");
        }
        Ok(decorated) => {
            state::set_setting(CLAIM, &decorated.key);
            state::edit_input(|input| input.source = decorated.source);
        }
        Err(why) => state::notify(why),
    });
}
