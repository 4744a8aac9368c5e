//! Taking text out of the page.

use std::cell::RefCell;

use gloo_timers::callback::Timeout;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use yew::prelude::*;

use crate::bridge;

const TOAST_MS: u32 = 2_500;

thread_local! {
    /// Where to say whether a copy worked: the last is in front.
    static TOASTS: RefCell<Vec<UseStateSetter<&'static str>>> = RefCell::default();
}

/// Copies `text`, and tells the user whether that worked.
pub fn copy(text: &str) {
    report_copy(bridge::copy_text(text));
}

/// Tells the user how a copy went, once it resolves to whether it worked.
pub fn report_copy(copied: js_sys::Promise) {
    let copied = JsFuture::from(copied);
    spawn_local(async {
        let copied = copied.await.is_ok_and(|copied| copied.is_truthy());
        if let Some(toast) = TOASTS.with_borrow(|toasts| toasts.last().cloned()) {
            toast.set(if copied { "Copied" } else { "The browser did not allow copying" });
        }
    });
}

/// As `text/plain`, some browsers would add `.txt` to the name.
pub fn download_text(name: &str, text: &str) {
    bridge::save_file(name, "application/octet-stream", text.as_bytes());
}

#[derive(PartialEq, Properties)]
pub struct Props {
    #[prop_or(AttrValue::Static("Copy"))]
    pub label: AttrValue,
    pub text: AttrValue,
}

#[component]
pub fn CopyButton(props: &Props) -> Html {
    let text = props.text.clone();
    super::button("small", props.label.clone(), move || copy(&text))
}

/// Where [`copy`] reports. The page has one, and so has a dialog, which covers the page's.
#[component]
pub fn Toast() -> Html {
    let message = use_state(|| "");
    let set = message.setter();
    use_effect_with((), |()| {
        TOASTS.with_borrow_mut(|toasts| toasts.push(set));
        || drop(TOASTS.with_borrow_mut(Vec::pop))
    });
    let set = message.setter();
    use_effect_with(*message, |message| {
        let fading = (!message.is_empty()).then(|| Timeout::new(TOAST_MS, move || set.set("")));
        || drop(fading)
    });
    html! { <div class="toast" aria-live="polite">{ *message }</div> }
}
