//! Where the document came from, and where it is saved.
//!
//! A link, an example or a file is only visited: it becomes a draft of its own at the first edit, so it
//! never overwrites one. What this tab shows is also kept apart, for a reload.

use std::cell::RefCell;

use gloo_events::EventListener;
use gloo_timers::callback::Timeout;
use imp_core::Input;
use imp_core::link::{self, Document};
use imp_core::protocol::View;
use wasm_bindgen::JsValue;
use web_sys::Storage;

use super::{BESIDE, Guide, PLOT_HIDDEN, VALUES, drafts, examples, notify, read, run_again, update};
use crate::bridge;
use crate::widgets::window;

/// A line each: the address, `draft` or `visit`, the document's JSON, and that of the draft set aside.
const TAB: &str = "imp-playground.tab.v1";
const SAVE_AFTER_MS: u32 = 400;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Origin {
    /// The user's own text, saved as it changes.
    Draft,
    #[default]
    Visit,
}

#[derive(Default)]
struct Saved {
    /// What was last saved or opened.
    document: Document,
    /// The source under which the list of drafts knows the document.
    draft: Option<String>,
    due: bool,
    warned: bool,
}

thread_local! {
    static SAVED: RefCell<Saved> = RefCell::default();
}

/// Opens what the tab showed before a reload, or else the link, the latest draft or the first example.
pub fn start() {
    match before_reload() {
        Some((document, origin, set_aside)) => {
            show(document, origin);
            update(|page| page.set_aside = set_aside);
        }
        None => {
            match drafts::all().into_iter().next() {
                Some(draft) => show(draft, Origin::Draft),
                None => show(examples::first(), Origin::Visit),
            }
            follow_link();
        }
    }
    // Whoever follows a link has come for what it shows.
    if matches!(link::open(&address()), Ok(None)) {
        update(|page| page.guide = Guide::at_start());
    }
    EventListener::new(&window(), "hashchange", |_| follow_link()).forget();
    for leaving in ["pagehide", "visibilitychange", "blur"] {
        EventListener::new(&window(), leaving, |_| save()).forget();
    }
}

/// A file's text as a document, with the page laid out as it is. A first line `(* Start state: … *)` gives
/// the start state.
pub fn document_of(text: &str) -> Document {
    let start = Input::start_state_of(text);
    let source = text.split_once("*)").filter(|_| start.is_some()).map_or(text, |(_, rest)| rest.trim());
    let mut document = Document::default();
    (document.input.state, document.input.source) = (start.unwrap_or_default().into(), source.into());
    read(|page| {
        // Compare is about one pair of programs.
        document.view = Some(page.document.view).filter(|view| *view != View::Compare).unwrap_or_default();
        for name in [BESIDE, PLOT_HIDDEN, VALUES] {
            if let Some(value) = page.document.settings.get(name) {
                document.settings.insert(name.into(), value.clone());
            }
        }
    });
    document
}

/// Shows another program or state, and keeps the draft.
pub fn visit(document: Document) {
    switch(document, Origin::Visit);
}

/// Goes back to one of the user's drafts.
pub fn resume(draft: Document) {
    switch(draft, Origin::Draft);
}

fn switch(mut document: Document, origin: Origin) {
    document.embed = read(|page| page.document.embed);
    save();
    show(document, origin);
    forget_link();
}

fn show(mut document: Document, origin: Origin) {
    // The editor would make the same change, and spans must point into its text.
    document.input.source = document.input.source.replace("\r\n", "\n").replace('\r', "\n");
    SAVED.with_borrow_mut(|saved| {
        saved.draft = (origin == Origin::Draft).then(|| document.input.source.clone());
        saved.document = document.clone();
    });
    update(|page| {
        let old = std::mem::replace(&mut page.document, document);
        match (page.origin, origin) {
            (_, Origin::Draft) => page.set_aside = None,
            (Origin::Draft, _) if !old.input.source.trim().is_empty() => page.set_aside = Some(old),
            _ => {}
        }
        (page.origin, page.notice, page.guide) = (origin, None, Guide::None);
        (page.edited_at, page.whole_number, page.is_written) = (None, None, origin == Origin::Draft);
    });
    run_again();
}

fn address() -> String {
    window().location().href().unwrap_or_default()
}

fn follow_link() {
    match link::open(&address()) {
        Ok(Some(mut document)) => {
            // `?present=1` alone asks for a way to show the program, not for an empty one.
            let brings_program = ["src=", "v1="].iter().any(|name| address().contains(name));
            if !brings_program {
                let state = std::mem::take(&mut document.input.state);
                document.input = read(|page| page.document.input.clone());
                if !state.is_empty() {
                    document.input.state = state;
                }
            }
            save();
            show(document, Origin::Visit);
        }
        Ok(None) => {}
        Err(error) => {
            // A frame must not fall back on the reader's draft, which typing there would change.
            if address().contains("embed=1") {
                let mut blank = Document::default();
                blank.embed = true;
                show(blank, Origin::Visit);
            }
            notify(error.to_string());
        }
    }
}

/// Takes the link out of the address bar, where it would no longer say what the page shows.
fn forget_link() {
    if let (false, Ok(history), Ok(path)) =
        (read(|page| page.document.embed), window().history(), window().location().pathname())
    {
        // A sandboxed frame refuses, and keeps its address.
        history.replace_state_with_url(&JsValue::NULL, "", Some(&path)).ok();
    }
}

/// Makes a visited document the user's own, if `input` changes one of its texts.
pub(super) fn note_edit(input: &Input) {
    let adopted = read(|page| {
        let old = &page.document.input;
        let typed = (&old.source, &old.state, &old.stack) != (&input.source, &input.state, &input.stack);
        typed && page.origin == Origin::Visit && !page.document.embed
    });
    if adopted {
        update(|page| page.origin = Origin::Draft);
        forget_link();
    }
}

fn tab() -> Option<Storage> {
    window().session_storage().ok()?
}

fn before_reload() -> Option<(Document, Origin, Option<Document>)> {
    let text = tab().filter(|_| bridge::is_return())?.get_item(TAB).ok()??;
    let mut lines = text.lines();
    lines.next().filter(|saved| *saved == address())?;
    let origin = if lines.next()? == "draft" { Origin::Draft } else { Origin::Visit };
    Some((Document::from_json(lines.next()?)?, origin, lines.next().and_then(Document::from_json)))
}

pub(super) fn save_soon() {
    if !SAVED.with_borrow_mut(|saved| std::mem::replace(&mut saved.due, true)) {
        let save_now = || {
            SAVED.with_borrow_mut(|saved| saved.due = false);
            save_changes();
        };
        Timeout::new(SAVE_AFTER_MS, save_now).forget();
    }
}

/// Saves the draft, and what the tab shows.
fn save() {
    save_changes();
    let (document, origin) = read(|page| (page.document.clone(), page.origin));
    if let Some(tab) = tab().filter(|_| !document.embed && link::open(&address()).is_ok()) {
        let origin = if origin == Origin::Draft { "draft" } else { "visit" };
        let set_aside = read(|page| page.set_aside.as_ref().map(Document::to_json)).unwrap_or_default();
        if tab.set_item(TAB, &[address(), origin.into(), document.to_json(), set_aside].join("\n")).is_err() {
            // Better the draft or the link than something older.
            tab.remove_item(TAB).ok();
        }
    }
}

fn save_changes() {
    let mut saved = SAVED.take();
    let changed = read(|page| {
        (page.origin == Origin::Draft && page.document != saved.document).then(|| page.document.clone())
    });
    let mut warn = false;
    if let Some(document) = changed {
        let mut draft = document.clone();
        draft.present = false;
        if drafts::save(&draft, saved.draft.as_deref()) {
            saved.draft = Some(draft.input.source);
        } else {
            warn = !std::mem::replace(&mut saved.warned, true);
        }
        saved.document = document;
    }
    SAVED.set(saved);
    if warn {
        notify(
            "This browser's storage is blocked or full, so your draft is not kept. Save it as a file, or Share it.",
        );
    }
}
