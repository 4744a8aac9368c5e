//! What every command shares: waiting for answers, writing windows of them, and refusing input.

use std::io;
use std::ops::Range;

use serde_json::{Map, Value};

use super::{Request, Status};
use crate::app::protocol::summary::Outcome;
use crate::app::protocol::{Progress, View, Wait};
use crate::app::session::Session;
use crate::lang::{State, Tree};
use crate::syntax::print::grouped;
use crate::{Diagnostic, Field, Severity};

pub(super) const DEFAULT_COUNT: u64 = 1_000;
/// The longest window into a run that never ends.
pub(super) const ENDLESS_COUNT: u64 = 10_000_000;
/// Rows of text that are laid out together.
pub(super) const PAGE_ROWS: u64 = 5_000;

/// A command under way. Each gives `None` for bad input, with an error among the diagnostics.
pub(super) struct Job<'a> {
    pub request: &'a Request,
    pub session: &'a Session,
    pub on_progress: &'a mut dyn FnMut(u64),
    pub out: &'a mut dyn io::Write,
    pub written: io::Result<()>,
    /// A JSON list has been written ahead of the other fields.
    pub has_list: bool,
    pub diagnostics: Vec<Diagnostic>,
}

/// What a command found. It need fill in only the text or the fields, as the request says.
#[derive(Default)]
pub(super) struct Body {
    /// `None` for a command that runs nothing.
    pub outcome: Option<Outcome>,
    /// A false claim, or programs that differ.
    pub negative: bool,
    pub undecided: bool,
    pub text: String,
    pub fields: Map<String, Value>,
}

impl Job<'_> {
    /// The answer, however many slices it takes.
    pub fn wait<T>(&mut self, mut ask: impl FnMut(&Session) -> Result<T, Wait>) -> Option<T> {
        crate::app::session::patiently(|| ask(self.session), &mut |progress: Progress| {
            (self.on_progress)(progress.done)
        })
    }

    /// Writes ahead of the body, and says whether anyone is still reading.
    pub fn write(&mut self, text: &str) -> bool {
        if self.written.is_ok() {
            self.written = self.out.write_all(text.as_bytes());
        }
        self.written.is_ok()
    }

    /// Writes a window as text, a page at a time. A format of the request's takes the place of that.
    pub fn write_pages(
        &mut self,
        window: Range<u64>,
        mut page: impl FnMut(&mut Self, Range<u64>) -> Option<String>,
    ) -> Option<()> {
        for start in (window.start..window.end.max(window.start + 1)).step_by(PAGE_ROWS as usize) {
            if self.request.format.is_some() {
                break;
            }
            let text = page(self, start..window.end.min(start + PAGE_ROWS))?;
            if !self.write(&text) {
                break;
            }
        }
        Some(())
    }

    /// Writes a JSON field that lists entries from this index. Each holds a whole state, and a long program's
    /// thousand could fill a disk, so without a count the list ends early once it is large.
    pub fn write_list(&mut self, field: &str, from: u64, entries: impl Iterator<Item = Value>) {
        const DEFAULT_BYTES: usize = 16 << 20;
        self.has_list = true;
        self.write(&format!("{{\"{field}\":["));
        let mut bytes = 0;
        for (index, entry) in (from..).zip(entries) {
            if bytes > DEFAULT_BYTES && self.request.count.is_none() {
                self.stop_early(index);
                break;
            }
            let text = format!("{}{entry}", if index == from { "" } else { "," });
            bytes += text.len();
            if !self.write(&text) {
                break;
            }
        }
        self.write("],");
    }

    pub fn refuse_view<T>(&mut self, view: View) -> Option<T> {
        self.refuse(format!("{} Use `imp step`.", self.session.refusal(view)?.reason))
    }

    /// Refuses the input as a whole.
    pub fn refuse<T>(&mut self, message: impl Into<String>) -> Option<T> {
        self.diagnostics.push(refusal(message));
        None
    }

    /// The part of `total` nodes or steps that was asked for, with a note if the default left some out.
    pub fn window(&mut self, total: u64, things: &str) -> Range<u64> {
        let from = self.request.from.min(total);
        let to = from.saturating_add(self.request.count.unwrap_or(DEFAULT_COUNT)).min(total);
        if to < total && self.request.count.is_none() {
            let note = Diagnostic::new(
                Severity::Note,
                crate::Span::default(),
                format!("{} more {things} follow.", grouped(total - to)),
            );
            self.diagnostics.push(
                note.within(Field::Whole)
                    .hint(format!("Go on with `--from {to}`, or ask for more with `--count`.")),
            );
        }
        from..to
    }

    /// Notes that a JSON trace ends before the entry with this index.
    pub fn stop_early(&mut self, index: u64) {
        let message = "These steps are very large, so the trace stops early.";
        let note = Diagnostic::new(Severity::Note, crate::Span::default(), message).within(Field::Whole);
        self.diagnostics.retain(|earlier| earlier.field != Field::Whole);
        self.diagnostics.push(note.hint(format!("Go on with `--from {index}`.")));
    }
}

impl Body {
    pub fn set(&mut self, field: &str, value: impl Into<Value>) {
        self.fields.insert(field.into(), value.into());
    }

    pub fn status(&self) -> Status {
        let ended = self.outcome.is_none_or(|outcome| outcome == Outcome::Terminated);
        match (ended && !self.negative, self.undecided) {
            (false, _) => Status::Negative,
            (true, true) => Status::Undecided,
            (true, false) => Status::Done,
        }
    }
}

pub(super) fn refusal(message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(crate::Span::default(), message).within(Field::Whole)
}

/// Every variable, zeros too, with its value as a decimal string.
pub(super) fn state_json(tree: &Tree, state: &State) -> Value {
    Value::Object(
        tree.variables()
            .into_iter()
            .map(|x| (tree.variable_name(x).into(), state[x].to_string().into()))
            .collect(),
    )
}
