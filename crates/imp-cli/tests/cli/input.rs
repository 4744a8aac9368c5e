//! Files, and the options that say how to read and run them.

use serde_json::json;

use super::{FACTORIAL, file, imp, json, output};

#[test]
fn every_encoding_and_line_end_gives_the_same_result() {
    let text = "(* é *)\r\nGröße := 6 × 7;\rY := Größe\n";
    let utf16 = |unit: fn(u16) -> [u8; 2]| format!("\u{feff}{text}").encode_utf16().flat_map(unit).collect();
    let latin = text.chars().map(|c| u8::try_from(c).unwrap()).collect();
    let files: [Vec<u8>; 5] = [
        text.into(),
        format!("\u{feff}{text}").into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        latin,
    ];
    for bytes in files {
        let expected = json!({ "Größe": "42", "Y": "42" });
        assert_eq!(json(0, &["run", "-"], &bytes)["state"], expected);
        assert_eq!(json(0, &["run", &file("encoded.imp", &bytes)], "")["state"], expected);
    }
}

#[test]
fn a_first_line_gives_the_start_state_unless_the_option_does() {
    let headed = format!("(* Start state: X !-> 4 *)\r\n{FACTORIAL}");
    assert_eq!(json(0, &["run", "-"], &headed)["state"]["Y"], "24");
    assert_eq!(json(0, &["run", "-", "--state", "X = 3"], &headed)["state"]["Y"], "6");
    assert_eq!(json(0, &["run", "-", "--state", ""], &headed)["state"]["Y"], "1");
    assert!(imp(&["run", "-"], "(* Start state: X = *)\nskip").errors.contains("first line"));
}

#[test]
fn the_notation_decides_how_to_read_and_to_print() {
    assert_eq!(json(0, &["run", "-"], "~ true && false")["value"], "false");
    assert_eq!(json(0, &["run", "-", "--notation", "sf2019"], "~ true && false")["value"], "true");
    assert!(output(&["run", "-", "--to", "sf2018"], "X := 1").starts_with("{ X --> 1 }\n"));
}

#[test]
fn an_entry_is_picked_with_its_arguments() {
    let chapter = "Definition add (m n : nat) : com := <{ X := m + n }>.\nDefinition one := <{ X := 1 }>.";
    assert_eq!(json(0, &["run", "-"], chapter)["state"]["X"], "1");
    assert_eq!(json(0, &["run", "-", "--entry", "add 12 18"], chapter)["state"]["X"], "30");
    assert_eq!(json(1, &["run", "-", "--entry", "nothing"], chapter)["outcome"], "invalid");
}

#[test]
fn choices_short_circuit_and_fuel_reach_the_run() {
    let chosen = json(0, &["run", "-", "--choose", "3,7"], "X := ANY; Y := ANY; Z := ANY");
    assert_eq!(chosen["state"], json!({ "X": "3", "Y": "7", "Z": "0" }));
    assert_eq!(json(3, &["run", "-"], "false && 1 / 0 = 1")["outcome"], "stuck");
    assert_eq!(json(0, &["run", "-", "--short-circuit"], "false && 1 / 0 = 1")["value"], "false");
    assert_eq!(json(0, &["run", "-", "--fuel", "3"], "skip; skip")["outcome"], "terminated");
    assert_eq!(json(3, &["run", "-", "--fuel", "2"], "skip; skip")["outcome"], "out_of_fuel");
}

#[test]
fn a_text_past_the_limit_is_refused_by_name() {
    let ran = imp(&["run", &file("huge.imp", "skip;".repeat(500_000))], "");
    assert!(ran.status == 1 && ran.errors.contains("2 MB") && ran.errors.len() < 1000, "{}", ran.errors);
}
