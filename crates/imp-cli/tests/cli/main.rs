//! `imp` as a user runs it.

mod claims;
mod commands;
mod input;
mod later;
mod long;
mod status;

use std::io::Write;
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};

use serde_json::Value;

const FACTORIAL: &str = "Y := 1; while X <> 0 do Y := Y * X; X := X - 1 end";

#[derive(Debug)]
struct Ran {
    status: i32,
    output: String,
    errors: String,
}

fn start(arguments: &[&str], input: &[u8]) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_imp"));
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    // On bad usage it ends without reading.
    child.stdin.take().unwrap().write_all(input).ok();
    child
}

fn finish(child: Child) -> Ran {
    let ended = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Ran { status: ended.status.code().unwrap(), output: text(ended.stdout), errors: text(ended.stderr) }
}

fn imp(arguments: &[&str], input: impl AsRef<[u8]>) -> Ran {
    finish(start(arguments, input.as_ref()))
}

/// What a command prints that succeeds with nothing to remark.
#[track_caller]
fn output(arguments: &[&str], input: impl AsRef<[u8]>) -> String {
    let ran = imp(arguments, input);
    assert_eq!((ran.status, &*ran.errors), (0, ""), "imp {arguments:?}");
    ran.output
}

/// The one object that `--json` prints, with this exit status and nothing on standard error.
#[track_caller]
fn json(status: i32, arguments: &[&str], input: impl AsRef<[u8]>) -> Value {
    let ran = imp(&[arguments, &["--json"]].concat(), input);
    assert_eq!((ran.status, &*ran.errors), (status, ""), "imp {arguments:?}: {}", ran.output);
    serde_json::from_str(&ran.output).unwrap()
}

/// One field of each object in a list.
fn column(list: &Value, field: &str) -> Value {
    list.as_array().unwrap().iter().map(|item| item[field].clone()).collect()
}

/// Writes a file, and gives its path. Tests run at once, so each takes a name of its own.
fn file(name: &str, content: impl AsRef<[u8]>) -> String {
    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::write(&path, content).unwrap();
    path.to_str().unwrap().into()
}
