//! The Export menu.

use yew::prelude::*;

#[component]
pub fn ExportMenu() -> Html {
    html! {}
}
