//! Long output, and runs that never end.

use std::io::{BufRead, BufReader};

use super::{finish, imp, json, output, start};

const FOREVER: &str = "while true do skip end";

#[test]
fn a_reader_that_leaves_early_ends_the_command() {
    for arguments in [&["step"][..], &["stack"], &["derive"], &["step", "--json"], &["derive", "--json"]] {
        let mut child = start(&[arguments, &["-", "--count", "9000000"]].concat(), FOREVER.as_bytes());
        let mut first = Vec::new();
        BufReader::new(child.stdout.take().unwrap()).read_until(b'e', &mut first).unwrap();
        assert!(!first.is_empty());
        assert_eq!(finish(child).status, 3, "{arguments:?}");
    }
}

#[test]
fn a_list_that_is_written_ahead_is_still_one_object() {
    let found = json(3, &["step", "-", "--count", "6000"], FOREVER);
    assert_eq!((found["trace"].as_array().unwrap().len(), &found["outcome"]), (6000, &"diverges".into()));
    let text = imp(&["step", "-", "--count", "6000"], FOREVER).output;
    assert!(text.lines().any(|line| line.starts_with("6000 ")), "the last page is there");
}

#[test]
fn fuel_and_a_limit_bound_what_is_shown_of_an_endless_run() {
    let found = json(3, &["step", "-", "--fuel", "50", "--count", "200"], FOREVER);
    assert_eq!((&found["steps"], &found["outcome"]), (&50.into(), &"diverges".into()));
    let refused = imp(&["step", "-", "--count", "10000001"], FOREVER);
    assert!(refused.status == 1 && refused.errors.contains("10,000,000"), "{refused:?}");
    assert!(output(&["step", "-", "--count", "10000001"], "X := 1").contains("CS_Asgn"));
}

#[test]
fn shells_get_completions() {
    assert!(output(&["completions", "bash"], "").contains("--short-circuit"));
}
