//! Places in the shell that a view can draw into.

use wasm_bindgen::UnwrapThrowExt;
use web_sys::Element;
use yew::prelude::*;

/// The context that a pane gives its view. Without one, as when presenting, the slots draw nothing.
#[derive(Clone, PartialEq)]
pub struct Slots {
    pub toolbar: Element,
    pub side: Element,
}

/// An element to draw into, which exists before the first render. Place it with [`Html::VRef`].
#[hook]
pub fn use_host(class: &'static str) -> Element {
    let host = use_memo((), |()| {
        let host = super::document().create_element("div").unwrap_throw();
        host.set_class_name(class);
        host
    });
    (*host).clone()
}

#[derive(PartialEq, Properties)]
pub struct ToolbarProps {
    pub children: Html,
}

/// Draws its children in the view's tab row.
#[component]
pub fn Toolbar(props: &ToolbarProps) -> Html {
    let Some(slots) = use_context::<Slots>() else { return Html::default() };
    create_portal(props.children.clone(), slots.toolbar)
}

#[derive(PartialEq, Properties)]
pub struct PanelProps {
    pub title: AttrValue,
    pub children: Html,
}

/// Draws a titled panel in the side column, under the result.
#[component]
pub fn SidePanel(props: &PanelProps) -> Html {
    let Some(slots) = use_context::<Slots>() else { return Html::default() };
    let panel = html! {
        <div class="panel" role="group" aria-label={&props.title}>
            <h2 class="caption">{ &props.title }</h2>
            { props.children.clone() }
        </div>
    };
    create_portal(panel, slots.side)
}
