//! The command line's commands, without the files and the terminal.

mod check;
mod compare;
mod derive;
mod export;
mod link;
mod run;
mod stack;
mod step;
mod syntax;

use std::io;
use std::ops::Range;

use serde_json::{Map, Value, json};

use crate::app::protocol::summary::Outcome;
use crate::app::protocol::{Progress, View, Wait};
use crate::app::session::Session;
use crate::lang::{State, Tree};
use crate::syntax::print::grouped;
use crate::{Diagnostic, Field, Input, Severity};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Command {
    #[default]
    Run,
    /// Runs with `ceval_fun_no_while`.
    RunNoWhile,
    Ast,
    Fmt,
    Derive(Format),
    Step,
    Stack,
    Optimize(Pass),
    /// Compares the source with this second program.
    Equiv(String),
    /// Makes a packed link on this base.
    Link(String),
    /// Gives the source that this link holds.
    OpenLink(String),
    /// Gives a verdict on every claim of the text, or on the one that [`Input::entry`] names.
    Check,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub enum Format {
    #[default]
    Text,
    Latex,
    Typst,
    Svg,
    Coq,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pass {
    ZeroPlus,
    Simplify,
    FoldConstants,
}

/// Start from [`Request::default`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Request {
    pub command: Command,
    pub input: Input,
    pub json: bool,
    /// The first node, step or instruction to give, from 0.
    pub from: u64,
    /// How many to give; 1,000 by default.
    pub count: Option<u64>,
    /// Opens a derivation's `aeval` and `beval` premises.
    pub expressions: bool,
    /// Writes the syntax tree, the small steps or the stack trace in this format.
    pub format: Option<Format>,
    /// Makes an export a whole file that compiles alone.
    pub standalone: bool,
    /// Writes a Coq export for the book's second volume.
    pub plf: bool,
    /// Exports only the derivation of the node with this index.
    pub subtree: Option<u64>,
    /// Exports only the first and last iteration of each loop, as the page first shows them.
    pub folded: bool,
    /// The columns to lay an export out for, instead of its format's own.
    pub width: Option<u32>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    #[default]
    Done,
    BadInput,
    /// A run that did not terminate, a false claim, or programs that differ.
    Negative,
    /// A claim that is neither proved nor refuted.
    Undecided,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    pub status: Status,
    /// Text, or one JSON object, with its last line end.
    pub output: String,
    pub diagnostics: Vec<Diagnostic>,
}

impl Request {
    /// Carries the command out. A long run calls `on_progress` now and then with its count so far.
    pub fn execute(&self, on_progress: &mut dyn FnMut(u64)) -> Report {
        let mut written = Vec::new();
        let (report, _) = self.execute_into(&mut written, on_progress);
        Report { output: String::from_utf8_lossy(&written).into_owned(), ..report }
    }

    /// The same, but the output goes to `out` as it is made, so that a long trace takes no more memory than
    /// a short one. The first error in writing ends it, and comes back with the report.
    pub fn execute_into(
        &self,
        out: &mut dyn io::Write,
        on_progress: &mut dyn FnMut(u64),
    ) -> (Report, io::Result<()>) {
        let mut input = self.input.clone();
        let count = self.count.unwrap_or(DEFAULT_COUNT);
        if (self.count.is_some() || self.from > 0) && count <= ENDLESS_COUNT {
            input.follow =
                input.follow.max(self.from.saturating_add(count).min(input.fuel.unwrap_or(u64::MAX)));
        }
        let session = Session::new(input);
        let mut job = Job {
            request: self,
            session: &session,
            on_progress,
            out,
            written: Ok(()),
            has_list: false,
            diagnostics: session.reading().diagnostics.clone(),
        };
        let body = match &self.command {
            _ if count > ENDLESS_COUNT
                && job.wait(Session::result).is_some_and(|run| run.ending.outcome() == Outcome::Diverges) =>
            {
                job.refuse(format!(
                    "This run never ends, so a window into it has at most {} rows.",
                    grouped(ENDLESS_COUNT)
                ))
            }
            Command::Derive(_) if !session.has_big_steps() => job.refuse_view(View::Derivation),
            Command::Stack if !session.has_big_steps() => job.refuse_view(View::Stack),
            Command::Check => check::check(&mut job),
            Command::Run => run::run(&mut job),
            Command::RunNoWhile => run::run_no_while(&mut job),
            Command::Ast => syntax::ast(&mut job),
            Command::Fmt => syntax::fmt(&mut job),
            Command::Derive(format) => derive::derive(&mut job, *format),
            Command::Step => step::step(&mut job),
            Command::Stack => stack::stack(&mut job),
            Command::Optimize(pass) => compare::optimize(&mut job, *pass),
            Command::Equiv(other) => compare::equiv(&mut job, other),
            Command::Link(base) => link::link(&mut job, base),
            Command::OpenLink(link) => link::open(&mut job, link),
        };
        let body = body.and_then(|body| export::reformat(&mut job, body));
        let mut report = self.report(body, std::mem::take(&mut job.diagnostics));
        let rest = std::mem::take(&mut report.output);
        // A list has opened the object already.
        job.write(&rest[usize::from(job.has_list)..]);
        (report, job.written)
    }

    /// The report on input that could not be had at all, such as a missing file.
    pub fn refuse(&self, message: &str) -> Report {
        self.report(None, vec![refusal(message)])
    }

    fn report(&self, body: Option<Body>, diagnostics: Vec<Diagnostic>) -> Report {
        let status = body.as_ref().map_or(Status::BadInput, Body::status);
        let mut output =
            if self.json { self.to_json(body, &diagnostics) } else { body.unwrap_or_default().text };
        if !output.is_empty() && !output.ends_with('\n') {
            output.push('\n');
        }
        Report { status, output, diagnostics }
    }

    /// The text that a diagnostic of this request points into.
    pub fn text(&self, field: Field) -> &str {
        match (&self.command, field) {
            (Command::Equiv(other), Field::Other) => other,
            _ => self.input.text(field),
        }
    }

    fn to_json(&self, body: Option<Body>, diagnostics: &[Diagnostic]) -> String {
        let outcome =
            body.as_ref().map_or(json!("invalid"), |body| json!(body.outcome.unwrap_or(Outcome::Terminated)));
        let diagnostics = diagnostics.iter().map(|diagnostic| {
            let (line, column) = diagnostic.line_and_column(self.text(diagnostic.field));
            let Diagnostic { severity, field, message, hints, .. } = diagnostic;
            json!({ "severity": severity, "field": field, "line": line, "column": column, "message": message, "hints": hints })
        });
        let mut fields = body.unwrap_or_default().fields;
        fields.insert("outcome".into(), outcome);
        fields.insert("diagnostics".into(), diagnostics.collect());
        Value::Object(fields).to_string()
    }
}

const DEFAULT_COUNT: u64 = 1_000;
/// The longest window into a run that never ends.
const ENDLESS_COUNT: u64 = 10_000_000;
/// Rows of text that are laid out together.
const PAGE_ROWS: u64 = 5_000;

/// A command under way. Each gives `None` for bad input, with an error among the diagnostics.
struct Job<'a> {
    request: &'a Request,
    session: &'a Session,
    on_progress: &'a mut dyn FnMut(u64),
    out: &'a mut dyn io::Write,
    written: io::Result<()>,
    /// A JSON list has been written ahead of the other fields.
    has_list: bool,
    diagnostics: Vec<Diagnostic>,
}

/// What a command found. It need fill in only the text or the fields, as the request says.
#[derive(Default)]
struct Body {
    /// `None` for a command that runs nothing.
    outcome: Option<Outcome>,
    /// A false claim, or programs that differ.
    negative: bool,
    undecided: bool,
    text: String,
    fields: Map<String, Value>,
}

impl Job<'_> {
    /// The answer, however many slices it takes.
    fn wait<T>(&mut self, mut ask: impl FnMut(&Session) -> Result<T, Wait>) -> Option<T> {
        crate::app::session::patiently(|| ask(self.session), &mut |progress: Progress| {
            (self.on_progress)(progress.done)
        })
    }

    /// Writes ahead of the body, and says whether anyone is still reading.
    fn write(&mut self, text: &str) -> bool {
        if self.written.is_ok() {
            self.written = self.out.write_all(text.as_bytes());
        }
        self.written.is_ok()
    }

    /// Writes a window as text, a page at a time. A format of the request's takes the place of that.
    fn write_pages(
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
    fn write_list(&mut self, field: &str, from: u64, entries: impl Iterator<Item = Value>) {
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

    fn refuse_view<T>(&mut self, view: View) -> Option<T> {
        self.refuse(format!("{} Use `imp step`.", self.session.refusal(view)?.reason))
    }

    /// Refuses the input as a whole.
    fn refuse<T>(&mut self, message: impl Into<String>) -> Option<T> {
        self.diagnostics.push(refusal(message));
        None
    }

    /// The part of `total` nodes or steps that was asked for, with a note if the default left some out.
    fn window(&mut self, total: u64, things: &str) -> Range<u64> {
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
    fn stop_early(&mut self, index: u64) {
        let message = "These steps are very large, so the trace stops early.";
        let note = Diagnostic::new(Severity::Note, crate::Span::default(), message).within(Field::Whole);
        self.diagnostics.retain(|earlier| earlier.field != Field::Whole);
        self.diagnostics.push(note.hint(format!("Go on with `--from {index}`.")));
    }
}

impl Body {
    fn set(&mut self, field: &str, value: impl Into<Value>) {
        self.fields.insert(field.into(), value.into());
    }

    fn status(&self) -> Status {
        let ended = self.outcome.is_none_or(|outcome| outcome == Outcome::Terminated);
        match (ended && !self.negative, self.undecided) {
            (false, _) => Status::Negative,
            (true, true) => Status::Undecided,
            (true, false) => Status::Done,
        }
    }
}

fn refusal(message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(crate::Span::default(), message).within(Field::Whole)
}

/// Every variable, zeros too, with its value as a decimal string.
fn state_json(tree: &Tree, state: &State) -> Value {
    Value::Object(
        tree.variables()
            .into_iter()
            .map(|x| (tree.variable_name(x).into(), state[x].to_string().into()))
            .collect(),
    )
}
