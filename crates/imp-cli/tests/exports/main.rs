//! Exports, given to the real tools: `coqc`, `pdflatex` and Typst. `scripts/test` installs them.

mod coq;
mod hoare;
mod names;
mod programs;
mod typeset;

use std::fs;
use std::path::{Path, PathBuf};

use imp_core::report::{Command, Format, Request};

fn derivation(source: &str, state: &str, format: Format) -> Request {
    let mut request = Request::default();
    request.command = Command::Derive(format);
    (request.input.source, request.input.state) = (source.into(), state.into());
    request.input.fuel = Some(3_000);
    request
}

/// The file, or the message that refuses it.
fn export(request: &Request) -> Result<String, String> {
    let report = request.execute(&mut |_| ());
    match report.diagnostics.last() {
        Some(refusal) if report.output.is_empty() => Err(refusal.message.clone()),
        _ => Ok(report.output),
    }
}

/// An empty folder. What the tools make stays there, to be looked at.
fn folder(name: &str) -> PathBuf {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("exports").join(name);
    fs::remove_dir_all(&path).ok();
    fs::create_dir_all(&path).unwrap();
    path
}

/// All that a tool prints, as an error if it fails.
fn run(folder: &Path, tool: &str, arguments: &[&str]) -> Result<String, String> {
    let ran = std::process::Command::new(tool).args(arguments).current_dir(folder).output();
    let ran = ran.unwrap_or_else(|error| panic!("{tool} is needed, and scripts/test installs it: {error}"));
    let printed = String::from_utf8_lossy(&[ran.stdout, ran.stderr].concat()).into_owned();
    if ran.status.success() { Ok(printed) } else { Err(printed) }
}

#[track_caller]
fn succeed(folder: &Path, tool: &str, arguments: &[&str]) -> String {
    run(folder, tool, arguments).unwrap_or_else(|printed| {
        let end = printed.lines().skip(printed.lines().count().saturating_sub(30));
        panic!("{tool} failed in {}:\n{}", folder.display(), end.collect::<Vec<_>>().join("\n"))
    })
}
