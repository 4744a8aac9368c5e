//! Each command, with its own options.

use serde_json::json;

use super::{FACTORIAL, column, file, imp, json, output};

#[test]
fn run_prints_the_final_state_or_the_value() {
    let text = output(&["run", "-", "--state", "X = 5"], FACTORIAL);
    assert_eq!(text, "(X !-> 0 ; Y !-> 120)\nTerminates after 23 rule applications.\n");
    let expected = json!({
        "outcome": "terminated", "diagnostics": [], "state": { "X": "0", "Y": "120" }, "rules": 23, "no_whiles": false
    });
    assert_eq!(json(0, &["run", "-", "--state", "X = 5"], FACTORIAL), expected);
    assert_eq!(json(0, &["run", "-"], "3 + 2 * 5")["value"], "13");
    assert_eq!(json(0, &["run", "-"], "break")["signal"], "SBreak");
    assert_eq!(json(0, &["run", "-", "--no-while", "--state", "X = 5"], FACTORIAL)["state"]["Y"], "1");
}

#[test]
fn ast_prints_the_constructors() {
    let text = output(&["ast", "-"], "X := 1 + Y");
    assert!(["CAsgn", "APlus", "ANum 1", "AId \"Y\""].iter().all(|part| text.contains(part)), "{text}");
    let found = json(0, &["ast", "-"], "X := 1 + Y");
    assert_eq!(found["term"].as_str().unwrap().trim(), r#"CAsgn "X" (APlus (ANum 1) (AId "Y"))"#);
    assert_eq!(column(&found["nodes"], "depth"), json!([0, 1, 2, 2]));
}

#[test]
fn fmt_lays_out_and_converts() {
    assert_eq!(output(&["fmt", "-"], "(* c *)\nX:=1;Y:=X+1"), "(* c *)\nX := 1;\nY := X + 1\n");
    assert_eq!(output(&["fmt", "-", "--to", "sf2016"], "X := 1"), "X ::= ANum 1\n");
    assert_eq!(imp(&["fmt", "-", "--to", "cse505"], "X := 1").status, 1);
}

#[test]
fn derive_lists_nodes_in_preorder() {
    let nodes = &json(0, &["derive", "-"], "X := 1; skip")["nodes"];
    assert_eq!(column(nodes, "rule"), json!(["E_Seq", "E_Asgn", "E_Skip"]));
    assert_eq!(column(nodes, "depth"), json!([0, 1, 1]));
    assert_eq!((&nodes[1]["before"], &nodes[1]["after"]), (&json!({ "X": "0" }), &json!({ "X": "1" })));
    assert!(json(3, &["derive", "-"], "X := 1 / 0")["nodes"][0]["after"].is_null());
}

#[test]
fn derive_takes_a_part_and_a_width() {
    let derive =
        |options: &[&str]| output(&[&["derive", "-", "--state", "X = 5"], options].concat(), FACTORIAL);
    let iterations = |options| derive(options).matches("E_WhileTrue").count();
    assert_eq!((iterations(&[]), iterations(&["--subtree", "3"])), (5, 0));
    assert!((1..=2).contains(&iterations(&["--folded"])));
    assert!(derive(&["--expressions"]).contains("E_AMult") && !derive(&[]).contains("E_AMult"));
    let widest = |text: String| text.lines().map(|line| line.chars().count()).max().unwrap();
    assert!(widest(derive(&["--width", "60"])) <= 60 && widest(derive(&[])) > 60);
    assert_eq!(imp(&["derive", "-", "--subtree", "1"], "skip").status, 1);
}

#[test]
fn derive_writes_each_format() {
    let export = |options: &[&str]| output(&[&["derive", "-", "--format"], options].concat(), "X := 1");
    for (options, expected) in [
        (&["text"][..], "E_Asgn"),
        (&["latex"], r"\begin{prooftree}"),
        (&["latex", "--standalone"], r"\documentclass"),
        (&["typst", "--standalone"], "#set page"),
        (&["svg"], "<svg"),
        (&["coq"], "From LF Require Import"),
        (&["coq", "--plf"], "From PLF Require Import"),
        (&["coq", "--standalone"], "Inductive ceval"),
    ] {
        assert!(export(options).contains(expected), "{options:?}");
    }
    assert!(!export(&["latex"]).contains(r"\documentclass"));
}

#[test]
fn trees_and_traces_have_formats_too() {
    let export =
        |command, options: &[&str]| output(&[&[command, "-", "--format"], options].concat(), "X := 1");
    assert!(export("ast", &["svg"]).contains("<svg"));
    for command in ["step", "stack"] {
        assert!(export(command, &["latex", "--standalone"]).contains(r"\documentclass"), "{command}");
        assert!(!export(command, &["latex"]).contains(r"\documentclass"), "{command}");
        assert_eq!(imp(&[command, "-", "--format", "coq"], "skip").status, 2, "{command}");
    }
}

#[test]
fn step_gives_each_step_with_its_rules() {
    let found = json(0, &["step", "-"], "X := 1 + 2");
    assert_eq!(column(&found["trace"], "rules"), json!([["CS_AsgnStep", "AS_Plus"], ["CS_Asgn"]]));
    assert_eq!(column(&found["trace"], "command"), json!(["X := 3", "skip"]));
    assert_eq!((&found["steps"], &found["state"]), (&json!(2), &json!({ "X": "3" })));
    assert!(output(&["step", "-"], "X := 1 + 2").contains("AS_Plus"));
}

#[test]
fn stack_compiles_and_traces() {
    let found = json(0, &["stack", "-", "--state", "X = 9", "--stack", "[4]"], "X - 2");
    assert_eq!(found["code"], json!(["SLoad X", "SPush 2", "SMinus"]));
    assert_eq!(column(&found["trace"], "stack"), json!([["9", "4"], ["2", "9", "4"], ["7", "4"]]));
    assert_eq!(
        column(&json(0, &["stack", "-"], "[SPush 1; SPlus]")["trace"], "skipped"),
        json!([false, true])
    );
    assert!(output(&["stack", "-", "--stack", "[3;4]"], "[SPlus]").contains("[7]"));
}

#[test]
fn a_window_takes_part_of_a_long_run() {
    let counting = "while X <= 999 do X := X + 1 end";
    for (command, list) in [("derive", "nodes"), ("step", "trace"), ("stack", "trace")] {
        let window = json(0, &[command, "-", "--from", "1500", "--count", "2"], counting);
        assert_eq!(column(&window[list], "index"), json!([1500, 1501]), "{command}");
        assert_eq!(json(0, &[command, "-"], counting)[list].as_array().unwrap().len(), 1000, "{command}");
        assert!(imp(&[command, "-"], counting).errors.contains("--from 1000"), "{command}");
    }
}

#[test]
fn optimize_makes_the_pass_asked_for() {
    let optimized = |pass| imp(&["optimize", "-", "--pass", pass], "X := (0 + 0) + Y * 1").output;
    assert_eq!((&*optimized("0plus"), &*optimized("simplify")), ("X := 0 + Y * 1\n", "X := Y\n"));
}

#[test]
fn optimize_drops_an_if1_that_never_runs() {
    assert_eq!(imp(&["optimize", "-"], "if1 false then X := 1 end").output, "skip\n");
}

#[test]
fn equiv_gives_each_verdict() {
    let doubled = file("doubled.imp", "Y := X + X");
    let compare = |status, other| json(status, &["equiv", "-", &doubled], other);
    assert_eq!(compare(0, "skip; Y := X + X + 0")["verdict"], "equivalent");
    assert_eq!(compare(0, "Y := X; Y := Y + X")["verdict"], "equivalent");
    let unknown = "Y := X + X; if (W + 1) * (W + 1) * (W + 1) + (X + 1) * (X + 1) * (X + 1) = Z * Z * Z then Y := 0 else skip end";
    assert_eq!(compare(0, unknown)["verdict"], "no_difference_found");
    let different = compare(3, "Y := X * X");
    assert_eq!(different["verdict"], "different");
    assert!(!["0", "2"].contains(&different["state"]["X"].as_str().unwrap()));

    let broken = file("broken.imp", "Y :=");
    let ran = imp(&["equiv", "-", &broken], "skip");
    assert!(ran.status == 1 && ran.errors.contains("broken.imp:1:"), "{ran:?}");
    assert_eq!(imp(&["equiv", "-", "-"], "skip").status, 1);
}

#[test]
fn a_link_comes_back_whole() {
    let link =
        output(&["link", "-", "--base", "https://example.org/imp/#old", "--state", "X = 5"], FACTORIAL);
    assert!(link.starts_with("https://example.org/imp/#v1="), "{link}");
    assert_eq!(output(&["link", "--open", &link], ""), format!("{FACTORIAL}\n"));
    assert_eq!(json(0, &["link", "--open", &link], "")["start_state"], "X = 5");
    assert_eq!(output(&["link", "--open", "?src=X%20:=%201+2"], ""), "X := 1+2\n");
    let cut = imp(&["link", "--open", &link[..link.len() - 9]], "");
    assert!(cut.status == 1 && cut.errors.contains("cut short"), "{cut:?}");
}
