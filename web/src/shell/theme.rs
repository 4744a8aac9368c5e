//! The switch between the light and the dark theme. `web/ts/theme.ts` applies the choice at start.

use yew::prelude::*;

use crate::{state, widgets};

/// `light`, `dark`, or empty to follow the system.
const THEME: &str = "imp-playground.theme";

#[component]
pub fn ThemeButton() -> Html {
    let icon = "M8 1a7 7 0 1 0 0 14A7 7 0 0 0 8 1zm0 1.5v11a5.5 5.5 0 0 1 0-11z";
    widgets::icon_button("Switch between light and dark", icon, Callback::from(|_| switch()))
}

fn switch() {
    let Some(root) = widgets::document().document_element() else { return };
    let system = widgets::window().match_media("(prefers-color-scheme: dark)").ok().flatten();
    let system = if system.is_some_and(|dark| dark.matches()) { "dark" } else { "light" };
    let picked = root.get_attribute("data-theme").filter(|picked| !picked.is_empty());
    let other = if picked.as_deref().unwrap_or(system) == "dark" { "light" } else { "dark" };
    let theme = if other == system { "" } else { other };
    root.set_attribute("data-theme", theme).ok();
    state::store(THEME, theme);
}
