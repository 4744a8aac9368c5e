//! The page around the views.

mod editor;
mod entries;
mod examples;
mod export;
mod files;
mod guide;
mod header;
mod help;
mod inputs;
mod notation;
mod notices;
mod panes;
mod plot;
mod present;
mod result;
mod share;
mod theme;
mod transport;

use yew::prelude::*;

use self::editor::ProgramEditor;
use self::notices::Notices;
use self::present::Present;
use self::transport::Transport;
use crate::state::use_page;
use crate::views::numbers::WholeNumberDialog;
use crate::views::proof::AssertionsHere;
use crate::widgets::{Toast, use_host};

#[component]
pub fn App() -> Html {
    let present = use_page(|page| page.document.present);
    html! {
        <>
            if present { <Present /> } else { <Playground /> }
            <WholeNumberDialog />
            <Toast />
        </>
    }
}

#[component]
fn Playground() -> Html {
    let (embed, is_written) = use_page(|page| (page.document.embed, page.is_written));
    let side = use_host("view-panels");
    use_memo((), |()| files::accept_drops());
    html! {
        <div class={classes!("playground", embed.then_some("embed"), (!is_written).then_some("reading"))}>
            <header::Header />
            <guide::GuideStrip />
            <main>
                <section class="side" aria-label="Program and result">
                    <header::EditorBar />
                    <ProgramEditor />
                    <inputs::Inputs />
                    <result::ResultPanel />
                </section>
                <section class="details" aria-label="Details" tabindex="0">
                    <AssertionsHere />
                    if !embed { <plot::PlotPanel /> }
                    { Html::VRef(side.clone().into()) }
                </section>
                <section class="stage" aria-label="Views">
                    <Notices />
                    <guide::ExampleHint />
                    <panes::Panes {side} />
                    <Transport />
                </section>
            </main>
        </div>
    }
}
