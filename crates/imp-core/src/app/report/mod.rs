//! The command line's commands, without the files and the terminal.

mod check;
mod compare;
mod derive;
mod export;
mod job;
mod link;
mod run;
mod stack;
mod step;
mod syntax;

use std::io;

use serde_json::{Value, json};

use self::job::{Body, DEFAULT_COUNT, ENDLESS_COUNT, Job, refusal};
use crate::app::protocol::View;
use crate::app::protocol::summary::Outcome;
use crate::app::session::Session;
use crate::syntax::print::grouped;
use crate::{Diagnostic, Field, Input};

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
