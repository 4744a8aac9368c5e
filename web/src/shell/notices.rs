//! What the user must know before the views: a damaged link, a dead worker, a draft set aside.

use yew::prelude::*;

use crate::state::{self, Origin, use_page};
use crate::ui::button;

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
                    <span>{ notice }</span>
                    { button("small", "Dismiss", || state::update(|page| page.notice = None)) }
                </div>
            }
        </>
    }
}

/// The way back to the draft, while a link, an example or a file is shown instead.
#[component]
pub fn BackToDraft() -> Html {
    let visiting = use_page(|page| page.origin == Origin::Visit && !page.document.embed);
    let has_draft = use_memo(visiting, |visiting| *visiting && !state::drafts().is_empty());
    let back = || state::drafts().into_iter().take(1).for_each(state::resume);
    html! { if *has_draft { { button("link", "Back to my draft", back) } } }
}
