//! The page around the views.

mod header;
mod inputs;
mod notices;
mod panes;
mod problems;
mod result;
mod transport;

use imp_core::link::Document;
use yew::prelude::*;

pub use self::problems::problem;
pub use self::transport::{Transport, follow_beyond};
use crate::editor::ProgramEditor;
use crate::present::Present;
use crate::state::use_page;
use crate::ui::{Toast, use_host};

pub fn first_example() -> Document {
    let mut document = Document::default();
    document.input.source = "Y := 1;\nwhile X <> 0 do\n  Y := Y * X;\n  X := X - 1\nend".into();
    document.input.state = "X !-> 5".into();
    document
}

#[component]
pub fn App() -> Html {
    let present = use_page(|page| page.document.present);
    html! {
        <>
            if present { <Present /> } else { <Playground /> }
            <Toast />
        </>
    }
}

#[component]
fn Playground() -> Html {
    let embed = use_page(|page| page.document.embed);
    let side = use_host("view-panels");
    html! {
        <div class={classes!("playground", embed.then_some("embed"))}>
            <header::Header />
            <main>
                <section class="side" aria-label="Program and result">
                    <ProgramEditor />
                    <inputs::Inputs />
                    <result::ResultPanel />
                </section>
                <section class="details" aria-label="Details" tabindex="0">
                    { Html::VRef(side.clone().into()) }
                </section>
                <section class="stage" aria-label="Views">
                    <notices::Notices />
                    <panes::Panes {side} />
                    <Transport />
                </section>
            </main>
        </div>
    }
}
