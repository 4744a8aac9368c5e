//! Presenting: the program and one view, in place of the page.

use yew::prelude::*;

#[component]
pub fn Present() -> Html {
    html! {}
}
