//! `imp`: the playground's core, for graders, handouts and scripts.

mod arguments;
mod terminal;

use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use arguments::{Action, Arguments, Format, Options, Pass, Source, Table, Window};
use clap::{CommandFactory, Parser};
use imp_core::report::{self, Command, Report, Request, Status};
use imp_core::{Field, Input};

/// More bytes than any text within the limit takes in any encoding. The core names the limit.
const MOST_BYTES: u64 = 16 << 20;

/// A request, and the files that its texts are still to be read from.
struct Task {
    request: Request,
    file: Option<PathBuf>,
    other: Option<PathBuf>,
    /// `--state` was given, and so wins over the file's first line.
    has_state: bool,
}

fn main() -> ExitCode {
    let mut task = match Arguments::try_parse() {
        Ok(Arguments { action: Action::Completions { shell } }) => return completions(shell),
        Ok(arguments) => Task::from(arguments.action),
        Err(error) => return bad_usage(&error),
    };
    let mut out = BufWriter::new(io::stdout().lock());
    let (report, written) = match task.read_files() {
        Ok(()) => {
            let mut progress = terminal::Progress::new();
            task.request.execute_into(&mut out, &mut |done| progress.update(done))
        }
        Err(problem) => {
            let report = task.request.refuse(&problem);
            let written = out.write_all(report.output.as_bytes());
            (report, written)
        }
    };
    task.finish(&report, written.and_then(|()| out.flush()))
}

fn completions(shell: clap_complete::Shell) -> ExitCode {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "imp", &mut script);
    if io::stdout().write_all(&script).is_ok() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

/// A script that asked for JSON gets it here too. Help and the version also come this way.
fn bad_usage(error: &clap::Error) -> ExitCode {
    if !error.use_stderr() || !std::env::args_os().any(|argument| argument == "--json") {
        error.exit();
    }
    let text = error.to_string();
    let message = text.trim_start_matches("error: ").split("\n\n").next().unwrap_or_default();
    let mut request = Request::default();
    request.json = true;
    io::stdout().write_all(request.refuse(message).output.as_bytes()).ok();
    ExitCode::from(2)
}

impl From<Action> for Task {
    fn from(action: Action) -> Self {
        let mut request = Request::default();
        let (mut other, mut window, mut table) = (None, Window::default(), Table::default());
        let (command, Source { file, options }) = match action {
            Action::Run { source, no_while } => {
                (if no_while { Command::RunNoWhile } else { Command::Run }, source)
            }
            Action::Ast { source, format } => {
                table.format = format;
                (Command::Ast, source)
            }
            Action::Fmt(source) => (Command::Fmt, source),
            Action::Derive {
                source,
                window: wanted,
                expressions,
                format,
                standalone,
                plf,
                subtree,
                folded,
                width,
            } => {
                (request.subtree, request.folded, request.width) = (subtree, folded, width);
                (window, request.expressions, table.standalone, request.plf) =
                    (wanted, expressions, standalone, plf);
                (Command::Derive(format.into()), source)
            }
            Action::Step { source, window: wanted, table: written } => {
                (window, table) = (wanted, written);
                (Command::Step, source)
            }
            Action::Stack { source, window: wanted, table: written } => {
                (window, table) = (wanted, written);
                (Command::Stack, source)
            }
            Action::Optimize { source, pass } => (Command::Optimize(pass.into()), source),
            Action::Check { source, format, standalone } => {
                (table.format, table.standalone) = (format, standalone);
                (Command::Check, source)
            }
            Action::Completions { .. } => unreachable!("it reads no file, and is answered before"),
            Action::Equiv { source, other: file } => {
                other = Some(file);
                (Command::Equiv(String::new()), source)
            }
            Action::Link { file, options, base, open } => (
                open.map_or(Command::Link(base), Command::OpenLink),
                Source { file: file.unwrap_or_default(), options },
            ),
        };
        let file = Some(file).filter(|_| !matches!(command, Command::OpenLink(_)));
        (request.command, request.from, request.count) = (command, window.from, window.count);
        let has_state = options.state.is_some();
        (request.format, request.standalone) = (table.format.map(Into::into), table.standalone);
        options.apply_to(&mut request);
        Self { request, file, other, has_state }
    }
}

impl From<Format> for report::Format {
    fn from(format: Format) -> Self {
        match format {
            Format::Text => Self::Text,
            Format::Latex => Self::Latex,
            Format::Typst => Self::Typst,
            Format::Svg => Self::Svg,
            Format::Coq => Self::Coq,
        }
    }
}

impl From<Pass> for report::Pass {
    fn from(pass: Pass) -> Self {
        match pass {
            Pass::ZeroPlus => Self::ZeroPlus,
            Pass::FoldConstants => Self::FoldConstants,
            Pass::Simplify => Self::Simplify,
        }
    }
}

impl Options {
    fn apply_to(self, request: &mut Request) {
        let input = &mut request.input;
        input.notation = self.notation;
        input.show = self.to;
        input.state = self.state.unwrap_or_default();
        input.stack = self.stack.unwrap_or_default();
        input.entry = self.entry.unwrap_or_default();
        input.choices = self.choose.unwrap_or_default();
        input.fuel = self.fuel;
        input.short_circuit = self.short_circuit;
        request.json = self.json;
    }
}

impl Task {
    fn read_files(&mut self) -> Result<(), String> {
        if self.file == self.other && self.other.as_deref() == Some(Path::new("-")) {
            return Err("Only one of the two programs can come from standard input.".into());
        }
        if let Some(file) = &self.file {
            let input = &mut self.request.input;
            input.source = read(file)?;
            if !self.has_state {
                input.state = Input::start_state_of(&input.source).unwrap_or_default().into();
            }
        }
        if let Some(file) = &self.other {
            self.request.command = Command::Equiv(read(file)?);
        }
        Ok(())
    }

    fn finish(&self, report: &Report, written: io::Result<()>) -> ExitCode {
        for diagnostic in report.diagnostics.iter().filter(|_| !self.request.json) {
            let name = match diagnostic.field {
                Field::State if self.has_state => "--state".into(),
                Field::State => "the start state in the first line".into(),
                Field::Stack => "--stack".into(),
                Field::Choices => "--choose".into(),
                Field::Entry => "--entry".into(),
                Field::Other => self.other.as_deref().map(name_of).unwrap_or_default(),
                _ => self.file.as_deref().map(name_of).unwrap_or_default(),
            };
            terminal::show(diagnostic, &name, self.request.text(diagnostic.field));
        }
        // A reader such as `head` may leave early.
        if let Some(error) = written.err().filter(|error| error.kind() != io::ErrorKind::BrokenPipe) {
            terminal::say(&format!("error: The output could not be written: {error}."));
            return ExitCode::FAILURE;
        }
        ExitCode::from(match report.status {
            Status::Done => 0,
            Status::Negative => 3,
            Status::Undecided => 4,
            _ => 1,
        })
    }
}

fn name_of(file: &Path) -> String {
    if file == Path::new("-") { "standard input".into() } else { file.display().to_string() }
}

fn read(file: &Path) -> Result<String, String> {
    let mut bytes = Vec::new();
    let reader: io::Result<Box<dyn Read>> = if file == Path::new("-") {
        Ok(Box::new(io::stdin()))
    } else {
        std::fs::File::open(file).map(|file| Box::new(file) as _)
    };
    reader
        .and_then(|reader| reader.take(MOST_BYTES).read_to_end(&mut bytes))
        .map_err(|error| format!("{} cannot be read: {error}.", name_of(file)))?;
    Ok(imp_core::decode(&bytes))
}
