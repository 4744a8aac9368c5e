//! The bar at the top, and the one above the editor.

use yew::prelude::*;

use super::editor::VALUES;
use super::examples::ExamplesMenu;
use super::export::ExportMenu;
use super::files::FileMenu;
use super::help::Help;
use super::notation::{self, NotationMenu};
use super::notices::BackToDraft;
use super::present;
use super::share::{OpenInPlayground, Share};
use super::theme::ThemeButton;
use crate::state::{use_page, use_setting};
use crate::widgets::{button, toggle};

#[component]
pub fn Header() -> Html {
    let embed = use_page(|page| page.document.embed);
    html! {
        <header class="bar">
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
                <ThemeButton />
                <Help />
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
