//! The Ast view.

use yew::prelude::*;

#[component]
pub fn AstView() -> Html {
    html! {}
}
