//! The Derivation view.

use yew::prelude::*;

#[component]
pub fn DerivationView() -> Html {
    html! {}
}
