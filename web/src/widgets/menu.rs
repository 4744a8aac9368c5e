//! A button that opens a list of actions.

use wasm_bindgen::JsCast;
use web_sys::{Element, Node};
use yew::prelude::*;

use super::{document, focus};

#[derive(PartialEq, Properties)]
pub struct MenuProps {
    pub label: AttrValue,
    /// `right` aligns the list with the button's right edge.
    #[prop_or_default]
    pub class: Classes,
    /// [`MenuItem`]s, alone or in a [`menu_group`]. Drawn only while the menu is open.
    pub children: Html,
}

#[component]
pub fn Menu(props: &MenuProps) -> Html {
    let open = use_state_eq(|| false);
    let (whole, button) = (use_node_ref(), use_node_ref());
    use_effect_with((*open, whole.clone()), |(open, whole)| {
        if *open {
            focus(items(whole).into_iter().next());
        }
    });
    let close = {
        let (open, button) = (open.clone(), button.clone());
        Callback::from(move |()| {
            focus(button.cast());
            open.set(false);
        })
    };
    let onkeydown = {
        let (open, whole, close) = (open.clone(), whole.clone(), close.clone());
        move |event: KeyboardEvent| {
            let items = items(&whole);
            let count = items.len();
            let at = items.iter().position(|item| Some(item) == document().active_element().as_ref());
            let go = |index: usize| focus(items.get(index % count.max(1)).cloned());
            match event.key().as_str() {
                "ArrowDown" if !*open => open.set(true),
                _ if !*open => return,
                "Escape" => close.emit(()),
                "ArrowDown" => go(at.map_or(0, |at| at + 1)),
                "ArrowUp" => go((at.unwrap_or(0) + count).saturating_sub(1)),
                "Home" => go(0),
                "End" => go(count.saturating_sub(1)),
                _ => return,
            }
            event.prevent_default();
            event.stop_propagation();
        }
    };
    let onfocusout = {
        let (open, whole) = (open.clone(), whole.clone());
        move |event: FocusEvent| {
            let next = event.related_target().map(JsCast::unchecked_into::<Node>);
            if !whole.get().is_some_and(|whole| whole.contains(next.as_ref())) {
                open.set(false);
            }
        }
    };
    let onclick = {
        let open = open.clone();
        move |_| open.set(!*open)
    };
    // Safari gives a clicked button no focus, which would close the menu before the click.
    let onmousedown = |event: MouseEvent| event.prevent_default();
    html! {
        <div ref={whole} class={classes!("menu", props.class.clone())} {onkeydown} {onfocusout} {onmousedown}>
            <button ref={button} type="button" aria-haspopup="menu" aria-expanded={open.to_string()} {onclick}>
                { &props.label }
            </button>
            if *open {
                <div role="menu" aria-label={&props.label} tabindex="0" onclick={close.reform(|_| ())}>
                    { props.children.clone() }
                </div>
            }
        </div>
    }
}

fn items(menu: &NodeRef) -> Vec<Element> {
    let found =
        menu.cast::<Element>().and_then(|menu| menu.query_selector_all("[role^=menuitem]:enabled").ok());
    let Some(found) = found else { return Vec::new() };
    (0..found.length()).filter_map(|index| found.get(index)).map(JsCast::unchecked_into).collect()
}

#[derive(PartialEq, Properties)]
pub struct ItemProps {
    pub label: AttrValue,
    /// A second, quieter line.
    #[prop_or_default]
    pub detail: AttrValue,
    pub onclick: Callback<()>,
    /// Makes the item one of several choices.
    #[prop_or_default]
    pub checked: Option<bool>,
    #[prop_or_default]
    pub disabled: bool,
}

#[component]
pub fn MenuItem(props: &ItemProps) -> Html {
    let role = if props.checked.is_some() { "menuitemradio" } else { "menuitem" };
    html! {
        <button type="button" {role} tabindex="-1" aria-checked={props.checked.map(|on| on.to_string())}
            disabled={props.disabled} onclick={props.onclick.reform(|_| ())}>
            <span>{ &props.label }</span>
            if !props.detail.is_empty() { <small>{ super::prose(&props.detail) }</small> }
        </button>
    }
}

/// Items under a heading, which stay together in a menu of the class `columns`.
pub fn menu_group(title: &'static str, items: Html) -> Html {
    html! { <div role="group" aria-label={title}><div role="presentation" class="caption">{ title }</div>{ items }</div> }
}
