//! What the page tells a newcomer: a welcome, the tour, and what to look for in an example.

use imp_core::protocol::View;
use yew::prelude::*;

use crate::state::{self, Guide, use_page};
use crate::views;
use crate::widgets::{CROSS, button, icon_button, prose};

/// The part of the page that `guide.css` outlines, and what is said of it.
const TOUR: [(&str, &str); 5] = [
    ("program", "Type or paste a program, a claim or a whole chapter. The result follows each keystroke."),
    (
        "view",
        "The derivation shows why. Each bar is a rule, with its premises above. Click a rule to see why it applies.",
    ),
    ("transport", "Move through the run. The editor lights up the command at work."),
    (
        "tabs",
        "The other tabs show the program in other ways. Proof checks claims, and in Practice you build the tree.",
    ),
    ("bar", "The examples follow the chapter. Share makes a link to just what you see."),
];

pub fn start_tour() {
    state::open_view(View::Derivation);
    Guide::Tour(0).show();
}

/// Under the top bar.
#[component]
pub fn GuideStrip() -> Html {
    let guide = use_page(|page| if page.document.embed { Guide::None } else { page.guide });
    let (stop, text, action) = match guide {
        Guide::None | Guide::Example { .. } => return Html::default(),
        Guide::Welcome => (
            None,
            html! { <>{ "Write an Imp program from " }<cite>{ "Software Foundations" }</cite>{ ", and see what it does and why." }</> },
            Some(button("small primary", "Take the tour", start_tour)),
        ),
        Guide::Tour(at) => (
            Some(TOUR[at].0),
            html! { <><b>{ format!("{} of {}", at + 1, TOUR.len()) }</b>{ " " }{ TOUR[at].1 }</> },
            Some(match at + 1 < TOUR.len() {
                true => button("small primary", "Next", move || Guide::Tour(at + 1).show()),
                false => button("small primary", "Done", Guide::close),
            }),
        ),
    };
    html! {
        <aside class="guide" aria-label="Guide" data-stop={stop}>
            <p aria-live="polite">{ text }</p>
            { action }
            { icon_button("Close the guide", CROSS, Callback::from(|_| Guide::close())) }
        </aside>
    }
}

/// Above the views, so that the editor does not move when an edit takes it away.
#[component]
pub fn ExampleHint() -> Html {
    let (guide, open) = use_page(|page| (page.guide, page.document.view));
    // In Practice it could give an answer away.
    let (Guide::Example { look, view }, false) = (guide, open == View::Practice) else {
        return Html::default();
    };
    html! {
        <div class="guide" role="note" aria-label="What to look for">
            <p>{ prose(look) }</p>
            if view != open { { views::open_button("link", view) } }
            { icon_button("Close the hint", CROSS, Callback::from(|_| Guide::None.show())) }
        </div>
    }
}
