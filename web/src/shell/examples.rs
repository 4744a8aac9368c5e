//! The Examples menu.

use yew::prelude::*;

use crate::state::examples::{Example, GROUPS};
use crate::views::compare::puzzles;
use crate::widgets::{Menu, MenuItem, menu_group};

#[component]
pub fn ExamplesMenu() -> Html {
    let item = |example: &'static Example| {
        html! { <MenuItem label={&*example.title} detail={&*example.look} onclick={|()| example.open()} /> }
    };
    html! {
        <Menu label="Examples" class="columns examples">
            { for GROUPS.iter().map(|group| menu_group(&group.title, group.examples.iter().map(item).collect())) }
            { menu_group("Are these equivalent?", puzzles()) }
        </Menu>
    }
}
