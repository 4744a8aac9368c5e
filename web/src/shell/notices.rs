//! What the user must know before the views: a damaged link, a dead worker, a draft set aside.

use yew::prelude::*;

use crate::state::{self, use_page};
use crate::widgets::{button, prose};

#[component]
pub fn Notices() -> Html {
    let (notice, failure) = use_page(|page| (page.notice.clone(), page.worker.failure.clone()));
    html! {
        <>
            if let Some(failure) = failure {
                <div class="notice bad" role="alert">
                    <span>{ "The part of the page that runs programs has stopped. Your text is safe. " }
                        <small>{ failure }</small></span>
                    { button("small", "Try again", state::run_again) }
                </div>
            }
            if let Some(notice) = notice {
                <div class="notice" role="alert">
                    <span>{ prose(&notice) }</span>
                    { button("small", "Dismiss", || state::update(|page| page.notice = None)) }
                </div>
            }
        </>
    }
}

/// The way back to the draft that a link, an example or a file has taken the place of.
#[component]
pub fn BackToDraft() -> Html {
    let set_aside = use_page(|page| page.set_aside.is_some() && !page.document.embed);
    let back = || state::read(|page| page.set_aside.clone()).into_iter().for_each(state::resume);
    html! { if set_aside { { button("link", "Back to my draft", back) } } }
}
