//! The keys of a keyboard and of a clicker.

use gloo_events::{EventListener, EventListenerOptions, EventListenerPhase};
use imp_core::protocol::View;
use wasm_bindgen::JsCast;
use web_sys::Element;
use yew::prelude::*;

use crate::views::TABS;
use crate::widgets::{self, Dialog, prose};

#[derive(Clone, Copy, PartialEq)]
pub enum Move {
    Back,
    Forward,
    /// To the end of the subtree that is being written.
    Skip,
    First,
    Last,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Action {
    Move(Move),
    Resize(i8),
    Open(View),
    FullScreen,
    Keys,
    Leave,
}

const KEYS: [(&str, &str); 9] = [
    ("`→` `↓` `Space` `Page Down`", "Forward"),
    ("`←` `↑` `Page Up`", "Back"),
    ("`Shift` `→`", "Finish this part of the tree"),
    ("`Home` `End`", "The start, the end"),
    ("`1` to `7`", "Another view"),
    ("`+` `-`", "Larger, smaller"),
    ("`F`", "Full screen, on or off"),
    ("`?`", "These keys"),
    ("`Esc`", "Leave full screen, then Present"),
];

pub fn list(onclose: Callback<()>) -> Html {
    let row = |(keys, meaning)| html! { <tr><th scope="row">{ prose(keys) }</th><td>{ meaning }</td></tr> };
    html! { <Dialog title="Keys" {onclose}><table class="present-keys">{ for KEYS.map(row) }</table></Dialog> }
}

/// Listens before the view does, so that a clicker moves by one wherever the focus is.
#[hook]
pub fn use_keys(obey: Callback<Action>) {
    let latest = use_mut_ref(Callback::default);
    latest.replace(obey);
    use_effect_with((), |()| {
        let options = EventListenerOptions { phase: EventListenerPhase::Capture, passive: false };
        let listener =
            EventListener::new_with_options(&widgets::window(), "keydown", options, move |event| {
                if let Some(action) = action(event.unchecked_ref()) {
                    event.prevent_default();
                    event.stop_propagation();
                    let obey = latest.borrow().clone();
                    obey.emit(action);
                }
            });
        || drop(listener)
    });
}

fn action(event: &KeyboardEvent) -> Option<Action> {
    let target: Element = event.target()?.dyn_into().ok()?;
    let is_in = |selector| matches!(target.closest(selector), Ok(Some(_)));
    let key = event.key();
    let to = match key.as_str() {
        _ if event.alt_key() || event.ctrl_key() || event.meta_key() => return None,
        _ if is_in("dialog") => return (key == "?").then_some(Action::Keys),
        "PageDown" => Move::Forward,
        "PageUp" => Move::Back,
        _ if is_in("input, select, [contenteditable]") => return None,
        "Escape" => return Some(Action::Leave),
        "?" => return Some(Action::Keys),
        "f" | "F" => return Some(Action::FullScreen),
        "+" | "=" => return Some(Action::Resize(1)),
        "-" => return Some(Action::Resize(-1)),
        "1" | "2" | "3" | "4" | "5" | "6" | "7" => {
            return Some(Action::Open(TABS[usize::from(key.as_bytes()[0] - b'1')].0));
        }
        " " if is_in("button") => return None,
        _ if is_in(".present-view [role=tree]") => return None,
        " " if event.shift_key() => Move::Back,
        "ArrowRight" | "ArrowDown" if event.shift_key() => Move::Skip,
        "ArrowRight" | "ArrowDown" | " " => Move::Forward,
        "ArrowLeft" | "ArrowUp" => Move::Back,
        "Home" => Move::First,
        "End" => Move::Last,
        _ => return None,
    };
    Some(Action::Move(to))
}
