//! The Steps view.

use yew::prelude::*;

#[component]
pub fn StepsView() -> Html {
    html! {}
}
