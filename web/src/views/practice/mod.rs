//! The Practice view.

use yew::prelude::*;

#[component]
pub fn PracticeView() -> Html {
    html! {}
}
