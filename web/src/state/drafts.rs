//! The browser's storage. It may be blocked or full, and then the page goes on without it.

use imp_core::link::Document;
use web_sys::Storage;

use crate::widgets::window;

/// One document's JSON a line, the latest first. `web/ts/rescue.ts` reads it too.
const DRAFTS: &str = "imp-playground.drafts.v1";
const MOST_DRAFTS: usize = 30;

fn local() -> Option<Storage> {
    window().local_storage().ok()?
}

/// What is kept under `key` for every tab and visit.
pub(super) fn stored(key: &str) -> Option<String> {
    local()?.get_item(key).ok()?
}

/// Whether `text` could be kept.
pub fn store(key: &str, text: &str) -> bool {
    local().is_some_and(|storage| storage.set_item(key, text).is_ok())
}

/// The user's drafts, the latest first.
pub fn all() -> Vec<Document> {
    stored(DRAFTS).unwrap_or_default().lines().filter_map(Document::from_json).collect()
}

/// Puts `document` first, in place of the draft whose source is `replaces`. If another tab has changed
/// that draft meanwhile, both are kept. No draft is dropped to make room in a full storage.
pub(super) fn save(document: &Document, replaces: Option<&str>) -> bool {
    let old = stored(DRAFTS).unwrap_or_default();
    let is_kept = |line: &&str| {
        Document::from_json(line).is_none_or(|draft| {
            let source = draft.input.source;
            !source.trim().is_empty() && Some(&*source) != replaces && source != document.input.source
        })
    };
    let mut text = document.to_json();
    for line in old.lines().filter(is_kept).take(MOST_DRAFTS - 1) {
        text.push('\n');
        text.push_str(line);
    }
    store(DRAFTS, &text)
}
