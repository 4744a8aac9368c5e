//! `imp check`, and claims in the other commands.

use serde_json::json as value;

use super::{column, file, imp, json, output};

const HOMEWORK: &str = "Definition grow : com := <{ Y := X + 2 }>.
Theorem larger : {{ True }} grow {{ Y > X }}.
Theorem doubled : forall m : nat, {{ X = m }} grow {{ Y = 2 * m }}.
Theorem general : forall c, cequiv <{ c; skip; skip }> c.
";

#[test]
fn each_claim_gets_a_verdict_and_the_worst_decides_the_status() {
    let claims = &json(3, &["check", "-"], HOMEWORK)["claims"];
    assert_eq!(column(claims, "name"), value!(["larger", "doubled", "general"]));
    assert_eq!(column(claims, "line"), value!([2, 3, 4]));
    assert_eq!(column(claims, "verdict"), value!(["proved", "refuted", "open"]));
    assert_eq!(claims[1]["counterexample"], value!({ "X": "0", "Y": "0", "m": "0" }));
    assert_eq!(
        output(&["check", "-", "--entry", "larger"], HOMEWORK),
        "larger, line 2: proved. It is true in every state.\n"
    );
    assert_eq!(imp(&["check", "-", "--entry", "general"], HOMEWORK).status, 4);
    assert_eq!(imp(&["check", "-"], "X := 1").status, 1);
}

#[test]
fn a_decorated_program_lists_its_conditions_with_their_lines() {
    let outline = "{{ X > 1 }} ->>\n{{ X - 1 > 0 }}\nX := X - 1\n{{ X > 0 }} ->>\n{{ X > 1 }}";
    let conditions = &json(3, &["check", "-"], outline)["claims"][0]["conditions"];
    assert_eq!(column(conditions, "line"), value!([2, 4, 5]));
    assert_eq!(column(conditions, "verdict"), value!(["proved", "proved", "refuted"]));
    assert_eq!(conditions[1]["text"], "X - 1 > 0 ->> (X > 0) [X |-> X - 1]");
    assert_eq!(conditions[2]["counterexample"], value!({ "X": "1" }));
}

#[test]
fn run_judges_a_free_state_in_all_states_unless_one_is_given() {
    let claim = "st =[ Y := X ]=> (Y !-> 0 ; st)";
    assert_eq!(json(3, &["run", "-"], claim)["claim"], false);
    assert_eq!(json(0, &["run", "-", "--state", "Y = 4"], claim)["claim"], true);
    assert_eq!(json(0, &["run", "-"], "{{ True }} X := 1 {{ X = 2 }}")["claim"], false);
    assert_eq!(json(0, &["run", "-"], "empty_st =[ X := ANY ]=> (X !-> 41)")["claim"], true);
}

#[test]
fn equiv_proves_what_rewriting_cannot() {
    let other = file("twice.imp", "X := 2 * X");
    assert_eq!(json(0, &["equiv", "-", &other], "X := X + X")["verdict"], "equivalent");
    assert_eq!(
        json(3, &["equiv", "-", &other], "if X = 88001 + Y then X := 1 else X := X + X end")["verdict"],
        "different"
    );
    assert_eq!(
        output(&["optimize", "-", "--pass", "fold_constants"], "X := X + (1 + 2) + 4"),
        "X := X + 3 + 4\n"
    );
}
