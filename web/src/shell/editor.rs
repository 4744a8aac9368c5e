//! The editor of the page's program, tied to the selection and the position.

use std::cell::Cell;

use imp_core::Field;
use imp_core::protocol::proof::{Claims, ListClaims};
use imp_core::protocol::summary::{Check, Locate, Value};
use imp_core::protocol::syntax::NodeAt;
use yew::prelude::*;

use crate::state::{
    self, VALUES, use_answer, use_answer_if, use_page, use_position, use_selection, use_setting,
};
use crate::views::proof;
use crate::widgets::CodeEditor;

#[component]
pub fn ProgramEditor() -> Html {
    let (revision, view, concealed) = use_page(|page| (page.revision, page.document.view, page.concealed));
    let text =
        use_memo(revision, |_| state::read(|page| AttrValue::from(page.document.input.source.clone())));
    let (position, selection) = (use_position(), use_selection());
    let (values, _) = use_setting::<bool>(VALUES);
    let checked = use_answer(Check);
    let placed = use_answer_if((!concealed).then_some(Locate { position, view }));

    let known = checked.value.as_ref().filter(|_| checked.current);
    let entry =
        known.map(|checked| checked.chosen.and_then(|chosen| Some(checked.entries.get(chosen)?.span)));
    let diagnostics = known.map(|checked| {
        checked.diagnostics.iter().filter(|found| found.field == Field::Source).cloned().collect::<Vec<_>>()
    });
    let placed = placed.value.filter(|_| placed.current);
    // At the start the whole program is at work, which is not worth lighting up.
    let at_work = placed.as_ref().filter(|placed| placed.at > 0 || values).and_then(|placed| placed.span);
    let note = placed.filter(|_| values).map_or(String::new(), |placed| note(&placed.values));
    let claims = use_answer_if((!concealed).then_some(ListClaims));
    let marks =
        |claims: &Claims| claims.marks.iter().map(|&(at, verdict)| (at, proof::name(verdict))).collect();
    let verdicts =
        (claims.current || concealed).then(|| claims.value.as_deref().map_or_else(Vec::new, marks));

    let onchange = use_callback((), |text, ()| state::edit_input(|input| input.source = text));
    let onpoint = use_callback((), |(byte, caret), ()| point(byte, caret));
    html! {
        <CodeEditor label="Program" text={(*text).clone()} {onchange} {diagnostics} {entry} {verdicts} {onpoint}
            mark={selection.span().or(at_work)} note={(at_work.map_or(0, |span| span.start), AttrValue::from(note))} />
    }
}

/// The variable just assigned comes first, since the line may have room for few.
fn note(values: &[Value]) -> String {
    let (changed, others): (Vec<_>, Vec<_>) = values.iter().partition(|value| value.changed);
    let pairs = changed.iter().chain(&others).map(|value| format!("{} = {}", value.name, value.number));
    pairs.collect::<Vec<_>>().join(", ")
}

/// Selects the node at the caret, or lights up the one under the pointer.
fn point(byte: Option<u32>, caret: bool) {
    thread_local! {
        /// Where the pointer and the caret last were, since either may have left before the answer comes.
        static LATEST: [Cell<Option<u32>>; 2] = Default::default();
    }
    LATEST.with(|latest| latest[usize::from(caret)].set(byte));
    let show = if caret { state::select } else { state::hover };
    let Some(offset) = byte else { return show(None) };
    state::ask(NodeAt { offset }, move |span| {
        if LATEST.with(|latest| latest[usize::from(caret)].get()) == byte {
            show(span);
        }
    });
}
