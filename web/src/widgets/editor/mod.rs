//! CodeMirror as a component.

mod offsets;

use std::cell::RefCell;
use std::rc::Rc;

use imp_core::protocol::{TokenKind, highlight};
use imp_core::{Diagnostic, Severity, Span};
use serde::Serialize;
use wasm_bindgen::prelude::*;
use yew::prelude::*;

use self::offsets::{Units, byte_at};
use crate::bridge;

#[derive(Clone, PartialEq, Properties)]
pub struct Props {
    /// The name of its `textbox`.
    pub label: AttrValue,
    pub text: AttrValue,
    pub onchange: Callback<String>,
    /// Underlined in place. `None` while those of this text are not known yet.
    #[prop_or_default]
    pub diagnostics: Option<Vec<Diagnostic>>,
    /// The part of a Coq file that is run, marked in the margin. `None` while that is not known yet.
    #[prop_or_default]
    pub entry: Option<Option<Span>>,
    /// The verdict on what starts at each of these bytes, for the margin. `None` while they are not known yet.
    #[prop_or_default]
    pub verdicts: Option<Vec<(u32, &'static str)>>,
    /// Lit up, and scrolled to unless the user is at work in the editor.
    #[prop_or_default]
    pub mark: Option<Span>,
    /// Shown after the line of this byte.
    #[prop_or_default]
    pub note: (u32, AttrValue),
    /// The byte under the pointer (`None` when it leaves the text), and whether the caret went there.
    #[prop_or_default]
    pub onpoint: Callback<(Option<u32>, bool)>,
}

#[component]
pub fn CodeEditor(props: &Props) -> Html {
    let node = use_node_ref();
    let latest = use_mut_ref(|| props.clone());
    latest.replace(props.clone());
    let mounted: Rc<RefCell<Option<Mounted>>> = use_mut_ref(|| None);
    let parent = node.clone();
    use_effect(move || {
        let Some(parent) = parent.cast() else { return };
        let props = latest.borrow().clone();
        mounted.borrow_mut().get_or_insert_with(|| Mounted::new(&parent, &latest)).show(props);
    });
    html! { <div class="editor" ref={node} /> }
}

struct Mounted {
    editor: bridge::Editor,
    shown: Option<Props>,
    _tokens: Closure<dyn Fn(String) -> Vec<u32>>,
    _changed: Closure<dyn Fn(String)>,
    _pointed: Closure<dyn Fn(Option<u32>, bool)>,
}

impl Mounted {
    fn new(parent: &web_sys::Element, props: &Rc<RefCell<Props>>) -> Self {
        let tokens = Closure::<dyn Fn(String) -> Vec<u32>>::new(|text: String| tokens(&text));
        let latest = props.clone();
        let changed = Closure::<dyn Fn(String)>::new(move |text| {
            let onchange = latest.borrow().onchange.clone();
            onchange.emit(text);
        });
        let latest = props.clone();
        let pointed = Closure::<dyn Fn(Option<u32>, bool)>::new(move |unit: Option<u32>, caret| {
            let Props { text, onpoint, .. } = latest.borrow().clone();
            onpoint.emit((unit.map(|unit| byte_at(&text, unit)), caret));
        });
        let Props { label, text, .. } = &*props.borrow();
        let [a, b, c] = [tokens.as_ref(), changed.as_ref(), pointed.as_ref()].map(JsCast::unchecked_ref);
        let editor = bridge::Editor::new(parent, label, text, a, b, c);
        Self { editor, shown: None, _tokens: tokens, _changed: changed, _pointed: pointed }
    }

    fn show(&mut self, props: Props) {
        let old = self.shown.as_ref();
        if old.is_some_and(|old| old.text != props.text) {
            self.editor.set_text(&props.text);
        }
        let mut units = Units::new(&props.text);
        if let Some(diagnostics) = &props.diagnostics
            && old.is_none_or(|old| old.diagnostics != props.diagnostics)
        {
            let problems: Vec<_> = diagnostics.iter().map(|found| Problem::new(found, &mut units)).collect();
            self.editor.set_problems(&serde_json::to_string(&problems).unwrap_or_default());
        }
        if let Some(verdicts) = &props.verdicts
            && old.is_none_or(|old| old.verdicts != props.verdicts)
        {
            let verdicts: Vec<_> = verdicts.iter().map(|&(at, verdict)| (units.at(at), verdict)).collect();
            self.editor.set_verdicts(&serde_json::to_string(&verdicts).unwrap_or_default());
        }
        if let Some(entry) = props.entry
            && old.is_none_or(|old| old.entry != props.entry)
        {
            let entry = entry.unwrap_or_default();
            self.editor.set_entry(units.at(entry.start), units.at(entry.end));
        }
        if old.is_none_or(|old| (old.mark, &old.note) != (props.mark, &props.note)) {
            let mark = props.mark.unwrap_or_default();
            self.editor.set_mark(
                units.at(mark.start),
                units.at(mark.end),
                units.at(props.note.0),
                &props.note.1,
            );
        }
        self.shown = Some(props);
    }
}

impl Drop for Mounted {
    fn drop(&mut self) {
        self.editor.destroy();
    }
}

/// Puts the caret at a byte of the program, whose text this is.
pub fn go_to(text: &str, byte: u32) {
    bridge::go_to(Units::new(text).at(byte));
}

/// Start, end and kind of each token.
fn tokens(text: &str) -> Vec<u32> {
    let mut units = Units::new(text);
    let numbered = |(span, kind): (Span, TokenKind)| {
        let kind = match kind {
            TokenKind::Keyword => 0,
            TokenKind::Number => 1,
            TokenKind::Comment => 2,
            TokenKind::String => 3,
            TokenKind::Constructor => 4,
            TokenKind::Operator => return None,
        };
        Some([units.at(span.start), units.at(span.end), kind])
    };
    highlight(text).into_iter().filter_map(numbered).flatten().collect()
}

/// A diagnostic as `web/ts/problems.ts` takes it.
#[derive(Serialize)]
struct Problem<'a> {
    from: u32,
    to: u32,
    severity: Severity,
    message: &'a str,
    hints: &'a [String],
    fix: Option<(&'a str, Vec<Edit<'a>>)>,
}

#[derive(Serialize)]
struct Edit<'a> {
    from: u32,
    to: u32,
    insert: &'a str,
}

impl<'a> Problem<'a> {
    fn new(diagnostic: &'a Diagnostic, units: &mut Units) -> Self {
        let Diagnostic { span, severity, message, hints, fix, .. } = diagnostic;
        let (from, to) = (units.at(span.start), units.at(span.end));
        let mut edit = |(span, insert): &'a (Span, String)| Edit {
            from: units.at(span.start),
            to: units.at(span.end),
            insert,
        };
        let fix = fix.as_ref().map(|fix| (&*fix.label, fix.edits.iter().map(&mut edit).collect()));
        Self { from, to, severity: *severity, message, hints, fix }
    }
}
