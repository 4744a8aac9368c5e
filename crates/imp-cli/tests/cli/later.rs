//! The commands of the later chapters.

use serde_json::json as value;

use super::{column, imp, json, output};

#[test]
fn each_is_converted_between_editions_and_reads_back() {
    for (today, old) in [
        ("repeat X := X + 1 until X = 3 end", "REPEAT X ::= X + 1 UNTIL X = 3 END"),
        ("if1 X = 0 then Y := 1 end", "IF1 X = 0 THEN Y ::= 1 FI"),
        ("havoc X; assume (X = 0); assert (true)", "HAVOC X;; ASSUME (X = 0);; ASSERT (true)"),
        ("(X := 1; Y := 2) || Z := 3", "PAR X ::= 1;; Y ::= 2 WITH Z ::= 3 END"),
        ("W := 1; (X := 1 || Y := 2); Z := 3", "W ::= 1;; (PAR X ::= 1 WITH Y ::= 2 END);; Z ::= 3"),
    ] {
        let converted =
            |source, to| output(&["fmt", "-", "--to", to], source).split_whitespace().collect::<String>();
        let tree = |source| json(0, &["ast", "-"], source)["term"].as_str().unwrap().to_owned();
        assert_eq!(converted(today, "sf2018"), old.replace(' ', ""));
        assert_eq!(converted(old, "sf"), today.replace(' ', ""));
        assert_eq!(json(0, &["ast", "-"], tree(today))["term"], tree(old));
    }
}

#[test]
fn their_words_are_still_variables() {
    let source = "repeat := 1; assert := 4; until := repeat + assert; havoc := until; if1 := havoc; assume := if1; PAR := assume";
    assert_eq!(json(0, &["run", "-"], source)["state"]["PAR"], "5");
    assert_eq!(
        json(0, &["run", "-"], "(X ::= ANum 1) / empty_state || update empty_state X 1")["claim"],
        true
    );
}

#[test]
fn a_guard_after_the_body_is_a_premise_after_it() {
    let nodes = &json(0, &["derive", "-"], "repeat X := X + 1 until X = 2 end")["nodes"];
    assert_eq!(column(nodes, "rule"), value!(["E_RepeatLoop", "E_Asgn", "E_RepeatEnd", "E_Asgn"]));
    let stuck = json(3, &["derive", "-"], "repeat X := 3 until X / 2 = 1 end");
    assert_eq!(
        (column(&stuck["nodes"], "rule"), &stuck["outcome"]),
        (value!([null, "E_Asgn"]), &value!("stuck"))
    );
}

#[test]
fn an_error_has_a_derivation_and_a_false_assumption_has_none() {
    let failed = json(0, &["derive", "-"], "X := 1; assert (X = 2); X := 3");
    assert_eq!(
        column(&failed["nodes"], "rule"),
        value!(["E_SeqNormal", "E_Asgn", "E_SeqError", "E_AssertFalse"])
    );
    assert_eq!((&failed["signal"], &failed["state"]["X"]), (&value!("RError"), &value!("1")));
    assert_eq!(json(3, &["run", "-"], "assume (X = 2)")["outcome"], "stuck");
    assert!(
        imp(&["run", "-"], "while true do break end; assert (true)")
            .errors
            .contains("cannot stand in one program")
    );
}

#[test]
fn threads_list_their_ends_and_take_a_schedule() {
    let source = "X := X + 1 || X := X + 2";
    let found = json(0, &["step", "-"], source);
    assert_eq!(
        (column(&column(&found["ends"], "state"), "X"), &found["all_ends"]),
        (value!(["1", "2", "3"]), &value!(true))
    );
    for end in found["ends"].as_array().unwrap() {
        assert_eq!(
            json(0, &["run", "-", "--choose", end["choices"].as_str().unwrap()], source)["state"],
            end["state"]
        );
    }
    for command in ["derive", "stack"] {
        assert!(imp(&[command, "-"], source).errors.contains("imp step"));
    }
}
