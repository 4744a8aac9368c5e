//! The Stack view.

use yew::prelude::*;

#[component]
pub fn StackView() -> Html {
    html! {}
}
