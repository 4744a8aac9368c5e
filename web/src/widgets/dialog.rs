//! A modal dialog. The browser's own element keeps the focus inside, and gives it back.

use web_sys::HtmlDialogElement;
use yew::prelude::*;

#[derive(PartialEq, Properties)]
pub struct Props {
    pub title: AttrValue,
    /// Called on Escape, Close or a click outside. The dialog is open for as long as it is drawn.
    pub onclose: Callback<()>,
    /// `wide` gives it most of the window.
    #[prop_or_default]
    pub class: Classes,
    pub children: Html,
}

#[component]
pub fn Dialog(props: &Props) -> Html {
    let node = use_node_ref();
    use_effect_with(node.clone(), |node| {
        let opener = super::document().active_element();
        if let Some(dialog) = node.cast::<HtmlDialogElement>() {
            dialog.show_modal().ok();
        }
        // Once the dialog has gone, since until then the rest of the page is inert.
        || drop(gloo_timers::callback::Timeout::new(0, || super::focus(opener)).forget())
    });
    let onmousedown = {
        let (node, onclose) = (node.clone(), props.onclose.clone());
        move |event: MouseEvent| {
            if event.target() == node.get().map(Into::into) {
                event.prevent_default();
                onclose.emit(());
            }
        }
    };
    html! {
        <dialog ref={node} class={props.class.clone()} aria-label={&props.title} {onmousedown}
            onclose={props.onclose.reform(|_| ())}>
            <div class="dialog-head">
                <h2>{ &props.title }</h2>
                <button type="button" onclick={props.onclose.reform(|_| ())}>{ "Close" }</button>
            </div>
            <div class="dialog-body">{ props.children.clone() }</div>
            <super::Toast />
        </dialog>
    }
}
