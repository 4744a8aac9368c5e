//! Exit statuses and diagnostics.

use super::{finish, imp, json, output, start};

const ONE_FILE: [&str; 8] = ["run", "ast", "fmt", "derive", "step", "stack", "optimize", "link"];

#[test]
fn an_error_has_its_line_and_a_caret() {
    let ran = imp(&["run", "-"], "X := 1;\nif X == 1 then skip else skip end");
    assert_eq!((ran.status, &*ran.output), (1, ""));
    for part in ["standard input:2:6", "2 | if X == 1 then skip else skip end\n  |      ^^\n"] {
        assert!(ran.errors.contains(part), "{}", ran.errors);
    }
    assert!(!ran.errors.contains('\x1b'), "a pipe gets no colours");
    assert!(imp(&["run", "-", "--state", "X = 1, X = 2"], "skip").errors.contains("--state:1:"));
}

#[test]
fn every_command_reports_bad_input_in_json() {
    for command in ONE_FILE {
        let found = json(1, &[command, "-"], "skip;\nGröße := 1 +");
        let error = &found["diagnostics"][0];
        assert_eq!(
            (&found["outcome"], &error["severity"]),
            (&"invalid".into(), &"error".into()),
            "{command}"
        );
        assert!(error["line"] == 2 && error["message"].is_string() && error["hints"].is_array(), "{found}");

        let missing = json(1, &[command, "no such file.imp"], "");
        assert!(missing["diagnostics"][0]["message"].as_str().unwrap().contains("no such file.imp"));
    }
    assert_eq!(json(1, &["run", "-"], "Größe := -1")["diagnostics"][0]["column"], 10);
}

#[test]
fn a_warning_leaves_the_result_alone() {
    let ran = imp(&["run", "-"], "X := 1;");
    assert!(
        ran.status == 0 && ran.output.contains("X !-> 1") && ran.errors.starts_with("warning"),
        "{ran:?}"
    );
}

#[test]
fn bad_usage_is_status_2() {
    let usages: [&[&str]; 8] = [
        &[],
        &["run"],
        &["link"],
        &["walk", "-"],
        &["run", "-", "--fuel", "lots"],
        &["run", "-", "--to", "sf2030"],
        &["derive", "-", "--format", "pdf"],
        &["derive", "-", "--subtree", "1", "--count", "1"],
    ];
    for usage in usages {
        let ran = imp(usage, "skip");
        assert!(ran.status == 2 && ran.output.is_empty() && !ran.errors.is_empty(), "{usage:?}: {ran:?}");
    }
    assert_eq!(output(&["--version"], ""), concat!("imp ", env!("CARGO_PKG_VERSION"), "\n"));
    assert!(output(&["--help"], "").contains("Exit status"));
}

#[test]
fn bad_usage_is_reported_in_json_too() {
    let found = json(2, &["run", "-", "--fuel", "lots"], "skip");
    assert_eq!(found["outcome"], "invalid");
    assert!(found["diagnostics"][0]["message"].as_str().unwrap().contains("--fuel"), "{found}");
}

#[test]
fn a_run_that_does_not_end_and_a_false_claim_are_status_3() {
    for command in ["run", "derive", "step", "stack"] {
        assert_eq!(json(3, &[command, "-"], "while true do skip end")["outcome"], "diverges", "{command}");
        assert_eq!(json(3, &[command, "-"], "X := 1 / 2")["outcome"], "stuck", "{command}");
    }
    assert_eq!(json(0, &["run", "-"], "empty_st =[ X := 2 ]=> (X !-> 2)")["claim"], true);
    assert_eq!(json(3, &["run", "-"], "empty_st =[ X := 2 ]=> (X !-> 3)")["claim"], false);
}

#[test]
fn a_reader_may_leave_early() {
    // Far more than a pipe holds, so the write meets the closed end whenever that closes.
    let mut child = start(&["step", "-", "--count", "5000"], b"while X <= 999 do X := X + 1 end");
    drop(child.stdout.take());
    let ran = finish(child);
    assert_eq!((ran.status, &*ran.errors), (0, ""));
}
