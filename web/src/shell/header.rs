//! The bar at the top.

use yew::prelude::*;

use crate::export::ExportMenu;
use crate::state;
use crate::ui::button;

#[component]
pub fn Header() -> Html {
    html! {
        <header class="bar">
            <h1>{ "Imp playground" }</h1>
            <span class="spacer" />
            { button("", "Present", || state::update(|page| page.document.present = true)) }
            <ExportMenu />
        </header>
    }
}
