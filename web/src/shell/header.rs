//! The bar at the top, and the one above the editor.

use yew::prelude::*;

use super::examples::ExamplesMenu;
use super::export::ExportMenu;
use super::files::FileMenu;
use super::help::Help;
use super::notation::{self, NotationMenu};
use super::notices::BackToDraft;
use super::present;
use super::share::{OpenInPlayground, Share};
use super::theme::ThemeButton;
use crate::state::{VALUES, use_page, use_setting};
use crate::widgets::{button, toggle};

#[component]
pub fn Header() -> Html {
    let embed = use_page(|page| page.document.embed);
    // A narrow bar has only what a reader needs, until more is asked for.
    let is_whole = use_state(|| false);
    let turn = is_whole.clone();
    html! {
        <header class={classes!("bar", is_whole.then_some("whole"))}>
            <h1>{ "Imp" }<span>{ " playground" }</span></h1>
            if embed {
                <span class="spacer" />
                <OpenInPlayground />
            } else {
                <ExamplesMenu />
                <FileMenu />
                <NotationMenu />
                <span class="spacer" />
                { present::button() }
                <ExportMenu />
                <Share />
                <span class="extra"><ThemeButton /></span>
                <Help />
                <button type="button" class="icon more" aria-label="More" aria-expanded={is_whole.to_string()}
                    onclick={move |_| turn.set(!*turn)}>
                    <svg viewBox="0 0 16 16" aria-hidden="true"><path d="M1 2h14v2H1zM1 7h14v2H1zM1 12h14v2H1z" /></svg>
                </button>
            }
        </header>
    }
}

#[component]
pub fn EditorBar() -> Html {
    let concealed = use_page(|page| page.concealed);
    let (values, set_values) = use_setting(VALUES);
    html! {
        <div class="editor-bar">
            <h2 class="caption">{ "Program" }</h2>
            <BackToDraft />
            <span class="spacer" />
            if !concealed { { toggle("Values", values, set_values) } }
            { button("small", "Format", || notation::rewrite(None)) }
        </div>
    }
}
