//! Small parts that the shell and the views share.
//!
//! | part | what it is |
//! | --- | --- |
//! | [`Toolbar`], [`SidePanel`] | put a view's controls in its tab row, and its panels in the side column |
//! | [`use_columns`], [`use_size`] | an element's measured size |
//! | [`use_memo_html`] | a large drawing, made once for each answer |
//! | [`line`], [`prose`] | draw formal text, and a sentence with backquoted code |
//! | [`Menu`], [`MenuItem`], [`Dialog`], [`toggle`], [`button`] | controls |
//! | [`CodeEditor`] | CodeMirror |
//! | [`Scroller`], [`count_field`] | scroll through any number of rows; take a step's number |
//! | [`copy`], [`CopyButton`], [`download_text`] | take text out of the page |

mod clipboard;
mod count;
mod dialog;
mod editor;
mod measure;
mod memo;
mod menu;
mod reveal;
mod scroller;
mod slots;
mod text;

use wasm_bindgen::{JsCast, UnwrapThrowExt};
use web_sys::{Element, HtmlElement, HtmlInputElement};
use yew::prelude::*;

pub use self::clipboard::{CopyButton, Toast, copy, download_text, report_copy};
pub use self::count::count_field;
pub use self::dialog::Dialog;
pub use self::editor::{CodeEditor, go_to};
pub use self::measure::{use_columns, use_size};
pub use self::memo::use_memo_html;
pub use self::menu::{Menu, MenuItem, menu_group};
pub use self::reveal::reveal;
pub use self::scroller::Scroller;
pub use self::slots::{SidePanel, Slots, Toolbar, use_host};
pub use self::text::{line, prose, unbroken};

/// The icon of a button that closes something.
pub const CROSS: &str = "M4 3l4 4 4-4 1 1-4 4 4 4-1 1-4-4-4 4-1-1 4-4-4-4z";

pub fn window() -> web_sys::Window {
    web_sys::window().unwrap_throw()
}

pub fn document() -> web_sys::Document {
    window().document().unwrap_throw()
}

pub fn element_by_id(id: &str) -> Option<Element> {
    document().get_element_by_id(id)
}

pub fn focus(element: Option<Element>) {
    if let Some(element) = element {
        element.unchecked_into::<HtmlElement>().focus().ok();
    }
}

/// Calls `then` once the next frame is on screen.
pub fn after_paint(then: impl FnOnce() + 'static) {
    let frame = wasm_bindgen::closure::Closure::once_into_js(|| {
        gloo_timers::callback::Timeout::new(0, then).forget();
    });
    window().request_animation_frame(frame.unchecked_ref()).ok();
}

/// The text of the `<input>`, `<select>` or `<textarea>` that an event came from.
pub fn value_of(event: &Event) -> String {
    event.target_unchecked_into::<HtmlInputElement>().value()
}

/// Calls `submit` on Enter in a field. A `<form>` would do nothing in a sandboxed frame.
pub fn on_enter(submit: Callback<()>) -> Callback<KeyboardEvent> {
    Callback::from(move |event: KeyboardEvent| {
        if event.key() == "Enter" && !event.is_composing() {
            event.prevent_default();
            submit.emit(());
        }
    })
}

/// A checkbox with its label.
pub fn toggle(label: &'static str, on: bool, set: Callback<bool>) -> Html {
    html! {
        <label class="toggle">
            <input type="checkbox" checked={on} onchange={move |_| set.emit(!on)} />{ label }
        </label>
    }
}

/// A button of the given classes (`""`, `"primary"`, `"small"`, `"link"`).
pub fn button(class: &'static str, label: impl Into<AttrValue>, action: impl Fn() + 'static) -> Html {
    html! { <button type="button" {class} onclick={move |_| action()}>{ label.into() }</button> }
}

/// A button that shows an SVG path in a box of 16 by 16.
pub fn icon_button(label: &'static str, path: &'static str, onclick: Callback<MouseEvent>) -> Html {
    html! {
        <button type="button" class="icon" aria-label={label} title={label} {onclick}>
            <svg viewBox="0 0 16 16" aria-hidden="true"><path d={path} /></svg>
        </button>
    }
}
