//! Share: the link, its `?` form, a frame for course notes, and a QR code.

use std::rc::Rc;

use imp_core::link::{self, Document};
use imp_core::protocol::counted;
use imp_core::protocol::syntax::EntryAlone;
use web_sys::HtmlInputElement;
use yew::prelude::*;

use crate::bridge;
use crate::state::{self, use_answer, use_page};
use crate::widgets::{self, CopyButton, Dialog, button};

/// Many servers refuse a longer request line.
const LONG_QUERY: usize = 8_000;

/// The page's address, without parameters.
fn base() -> String {
    let address = widgets::window().location().href().unwrap_or_default();
    address.split(['?', '#']).next().unwrap_or_default().into()
}

#[component]
pub fn Share() -> Html {
    let shared = use_state(|| None);
    let (open, close) = (shared.setter(), shared.setter());
    let share = move || open.set(Some(state::read(|page| Rc::new(page.document.clone()))));
    html! {
        <>
            { button("primary", "Share", share) }
            if let Some(document) = (*shared).clone() {
                <Dialog title="Share" onclose={move |()| close.set(None)}><Links {document} /></Dialog>
            }
        </>
    }
}

#[derive(PartialEq, Properties)]
struct Props {
    document: Rc<Document>,
}

#[component]
fn Links(Props { document }: &Props) -> Html {
    let base = base();
    let whole = use_memo((), |()| link::pack(document));
    let alone = use_answer(EntryAlone).value.and_then(|input| {
        let mut document = (**document).clone();
        document.input = (*input).clone()?;
        Some((document.input.entry.clone(), link::pack(&document)))
            .filter(|(_, packed)| packed.len() < whole.len())
    });
    let is_alone = use_state(|| false);
    let choice = |label: String, packed: &str, own: bool| {
        let pick = is_alone.setter();
        html! {
            <label>
                <input type="radio" name="extent" checked={*is_alone == own} onchange={move |_| pick.set(own)} />
                <span>{ widgets::prose(&label) }</span>
                <span class="hint">{ counted((base.len() + 1 + packed.len()) as u64, "character") }</span>
            </label>
        }
    };
    let choices = alone.as_ref().map(|(entry, packed)| {
        html! {
            <div class="share-extent" role="radiogroup" aria-label="What to share">
                { choice(format!("Only `{entry}`, with what it needs"), packed, true) }
                { choice("The whole text".into(), &whole, false) }
            </div>
        }
    });
    let packed = alone.filter(|_| *is_alone).map_or_else(|| (*whole).clone(), |(_, packed)| packed);
    let link = format!("{base}#{packed}");
    use_effect_with(link.clone(), |link| widgets::copy(link));
    let frame = format!(
        r#"<iframe src="{}?embed=1#{packed}" title="Imp playground" width="100%" height="480" loading="lazy" allow="clipboard-write"></iframe>"#,
        base.replace('&', "&amp;")
    );
    let query_hint = match packed.len() > LONG_QUERY {
        true => "This one is so long that a server may refuse it.",
        false => "For platforms that drop what follows a `#`.",
    };
    let show_code = use_state(|| false);
    let code = show_code.then(|| qr_code(&link));
    html! {
        <>
            { choices.unwrap_or_default() }
            { row("Link", link, "It opens on this view and this place. The program is in the link itself: nothing is uploaded.") }
            { row("Without a fragment", format!("{base}?{packed}"), query_hint) }
            { row("Embed", frame, "A compact playground for course notes. Readers can edit it, and their own drafts are left alone.") }
            { code.unwrap_or_else(|| button("", "Show a QR code", move || show_code.set(true))) }
        </>
    }
}

fn row(label: &'static str, text: String, hint: &str) -> Html {
    let onfocus = |event: FocusEvent| event.target_unchecked_into::<HtmlInputElement>().select();
    html! {
        <div class="share-row" role="group">
            <span class="caption">{ label }</span>
            <input type="text" aria-label={label} readonly=true value={text.clone()} {onfocus} />
            <CopyButton {text} />
            <p class="hint">{ widgets::prose(hint) }</p>
        </div>
    }
}

fn qr_code(link: &str) -> Html {
    match bridge::qr_code(link).as_deref().and_then(|code| code.split_once('|')) {
        Some((frame, path)) => html! {
            <svg class="qr" role="img" aria-label="QR code of the link" viewBox={frame.to_owned()}>
                <path d={path.to_owned()} />
            </svg>
        },
        None => {
            html! { <p role="alert">{ "This link is too long for a QR code, which holds 2,953 characters." }</p> }
        }
    }
}

/// Leads from an embedded page to the whole one, with the reader's edits.
#[component]
pub fn OpenInPlayground() -> Html {
    let document = use_page(|page| page.document.clone());
    let href = format!("{}#{}", base(), link::pack(&document));
    html! { <a class="button small" {href} target="_blank" rel="noopener">{ "Open in the playground" }</a> }
}
