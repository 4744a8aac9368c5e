//! The File menu: opening, dropping and saving files, and the user's drafts.

use gloo_events::{EventListener, EventListenerOptions, EventListenerPhase};
use imp_core::Input;
use imp_core::link::Document;
use imp_core::protocol::summary::Check;
use js_sys::Uint8Array;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{File, HtmlElement, HtmlInputElement};
use yew::prelude::*;

use crate::state::{self, document_of, use_answer};
use crate::widgets::{self, Menu, MenuItem, menu_group};

/// The limit on text, in UTF-16 with its mark. The core gives the exact verdict on what is read.
const MOST_BYTES: f64 = 4.0 * 1024.0 * 1024.0 + 2.0;

fn open(file: File) {
    if file.size() > MOST_BYTES {
        return state::notify(format!("{} is larger than the limit of 2 MB of text.", file.name()));
    }
    spawn_local(async move {
        match JsFuture::from(file.array_buffer()).await {
            Ok(bytes) => {
                let text = imp_core::decode(&Uint8Array::new(&bytes).to_vec());
                state::visit(document_of(&text));
            }
            Err(_) => state::notify(format!("{} could not be read.", file.name())),
        }
    });
}

fn save(is_coq: bool) {
    let Input { source, state, .. } = state::read(|page| page.document.input.clone());
    let headed = format!("(* Start state: {state} *)\n{source}");
    let text =
        if !state.trim().is_empty() && Input::start_state_of(&headed).is_some() { &headed } else { &source };
    let name = if is_coq { "program.v" } else { "program.imp" };
    widgets::download_text(name, text);
}

/// Opens a file that is dropped anywhere, before the editor can paste it.
pub fn accept_drops() -> [EventListener; 2] {
    let options = EventListenerOptions { phase: EventListenerPhase::Capture, passive: false };
    ["dragover", "drop"].map(|name| {
        EventListener::new_with_options(&widgets::window(), name, options, move |event| {
            let Some(data) = event.unchecked_ref::<DragEvent>().data_transfer() else { return };
            if data.types().includes(&"Files".into(), 0) {
                event.prevent_default();
                event.stop_propagation();
                data.files()
                    .filter(|_| name == "drop")
                    .and_then(|files| files.get(0))
                    .into_iter()
                    .for_each(open);
            }
        })
    })
}

#[component]
pub fn FileMenu() -> Html {
    let chooser = use_node_ref();
    let is_coq = use_answer(Check).value.is_some_and(|checked| !checked.entries.is_empty());
    let onchange = |event: Event| {
        let chooser: HtmlInputElement = event.target_unchecked_into();
        chooser.files().and_then(|files| files.get(0)).into_iter().for_each(open);
        // Or choosing the same file again would be no change.
        chooser.set_value("");
    };
    let node = chooser.clone();
    let choose = move |()| node.cast::<HtmlElement>().iter().for_each(HtmlElement::click);
    html! {
        <>
            <Menu label="File" class="extra">
                <MenuItem label="New" onclick={|()| state::visit(document_of(""))} />
                <MenuItem label="Open…" detail="A program or a Coq file. Or drop it on the page." onclick={choose} />
                <MenuItem label="Save" onclick={move |()| save(is_coq)} />
                <Drafts />
            </Menu>
            <input type="file" hidden=true ref={chooser} {onchange} />
        </>
    }
}

/// A component, so that the storage is read only when the menu opens.
#[component]
fn Drafts() -> Html {
    let item = |draft: Document| {
        let words = draft.input.source.split_whitespace().flat_map(|word| word.chars().chain([' ']));
        let label: String = words.take(80).collect();
        html! { <MenuItem {label} onclick={move |()| state::resume(draft.clone())} /> }
    };
    let drafts: Vec<_> =
        state::drafts().into_iter().filter(|draft| !draft.input.source.trim().is_empty()).collect();
    html! {
        if !drafts.is_empty() {
            <div class="drafts">
                { menu_group("My drafts, latest first", drafts.into_iter().map(item).collect()) }
                <p class="hint">
                    { "Drafts stay in this browser alone, and Safari deletes them after seven days without a visit. Save what you want to keep." }
                </p>
            </div>
        }
    }
}
