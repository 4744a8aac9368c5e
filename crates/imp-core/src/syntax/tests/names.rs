//! A name means what Coq would take it for, or what uses it is unread.

use super::{input, read, refusal, term, term_of, testing};
use crate::{Input, Severity};

/// The number that `k` is at the end of the text, or why that is not known.
fn value_of_k(text: &str) -> String {
    let source = format!("Definition k := 1.\n{text}\nDefinition main : aexp := ANum k.");
    let reading = read(&Input { entry: "main".into(), ..input(&source) });
    reading
        .program
        .map_or_else(|| reading.diagnostics[0].message.clone(), |program| term_of(&program)[5..].into())
}

fn messages(source: &str, severity: Severity) -> Vec<String> {
    read(&input(source))
        .diagnostics
        .into_iter()
        .filter(|found| found.severity == severity)
        .map(|found| found.message)
        .collect()
}

#[test]
fn names_have_coqs_scopes() {
    let texts = [
        ("Module M. Definition k := 2. End M.", "1"),
        ("Module Import M. Definition k := 2. End M.", "2"),
        ("Module M. Definition k := 2. End M. Import M.", "2"),
        ("Module M. #[local] Definition k := 2. End M. Import M.", "1"),
        ("Module M. Definition k := 2. End M. Module N. Export M. End N. Import N.", "2"),
        ("Module M. Definition k := 2. End M. Module N. Import M. End N. Import N.", "1"),
        ("Module M. Definition k := 2. End M. Module N. Include M. End N. Import N.", "2"),
        ("Module A. Module B. Definition j := 7. End B. End A. Module C. Definition k := A.B.j.", "7"),
        ("Module M. Section S. Let k := 2. End S.", "1"),
        ("Module M. Section S. Let j := 2. Definition k := j. End S.", "2"),
        ("Module M. Notation k := (2 + 3 * 1_000).", "3002"),
        ("Module M. Fail Definition k := 2.", "1"),
        ("Module M. Definition k := pred (k + 0x10) mod 9 - min 2 3.", "5"),
        ("Module M. Definition double (n : nat) := 2 * n. Definition k := double (double k).", "4"),
        ("Module M. Definition k := if 1 <=? k then 5 else 6.", "5"),
    ];
    for (text, expected) in texts {
        assert_eq!(value_of_k(text), expected, "{text}");
    }
}

#[test]
fn what_is_bound_and_not_known_is_never_guessed() {
    let texts = [
        "Section S. Variable k : nat.",
        "Module M. Parameter k : nat.",
        "Module M. Definition k := length [1].",
        "Module M. Definition k : positive := 3.",
        "Module M. Definition k : nat. Admitted.",
        "Module M. Inductive t := k.",
        "Module M. Record r := { k : nat }.",
        "Module Type T. Parameter k : nat. End T. Module M : T. Definition k := 2. End M. Import M.",
        "Module Type T. Parameter k : nat. End T. Module F (P : T). Import P.",
    ];
    for text in texts {
        assert!(value_of_k(text).starts_with("`k` cannot be used."), "{text}: {}", value_of_k(text));
    }
}

#[test]
fn a_definition_may_have_parameters_of_any_sort() {
    let source = "Definition twice c := <{ c; c }>.\nDefinition clear (x : string) (a : aexp) := <{ x := a }>.\n\
                  Definition each (f : com -> com) (b : bexp) := <{ while b do f (clear Y (X + 1)) end }>.\n\
                  Definition main := each twice <{ true }>.";
    assert_eq!(term(source), term("while true do Y := X + 1; Y := X + 1 end"));
    // Outside `<{ }>` a sum is Coq's, and gives one number.
    assert_eq!(
        term("Definition set (a : aexp) := <{ X := a }>.\nDefinition main := set (2 + 3)."),
        term("X := 5")
    );
    let picked = read(&Input { entry: "bump 5".into(), ..input("Definition bump x := <{ x := x + 1 }>.") });
    assert_eq!(
        picked.diagnostics[0].message,
        "`x` stands for a variable, and only numbers can be given to an entry."
    );
}

#[test]
fn variables_are_equal_when_their_strings_or_numbers_are() {
    assert_eq!(
        term("Definition T := \"X\".\nDefinition U := T.\nDefinition p := <{ U := X }>."),
        term("X := X")
    );
    let old = "Definition A : id := Id 7.\nDefinition B : id := Id 7.\nDefinition C := Id 1.\n\
               Definition p := B ::= APlus (AId (Id 7)) (APlus (AId C) (AId Y)).";
    assert_eq!(term(old), term("A := A + (Y + Y)"));
    let program = testing::program_in("Definition N := \"input\".\nDefinition p := <{ N }>.", "N = 5");
    assert_eq!(program.start_state()[program.tree.find_variable("input").unwrap()].to_string(), "5");
}

#[test]
fn an_unbound_name_is_an_error_in_a_claim_and_a_warning_in_a_program() {
    assert_eq!(
        refusal("Example e : aeval empty_st imported = 0."),
        "`imported` is not defined in this text."
    );
    assert!(
        messages("Definition p := <{ X := imported }>.", Severity::Warning)[0]
            .starts_with("`imported` is not defined")
    );
    assert_eq!(
        read(&input("Example e : (u !-> 1) =[ v := u + W + \"w\" ]=> (v !-> 1; u !-> 1).")).diagnostics,
        []
    );
}

#[test]
fn nothing_is_passed_over_in_silence() {
    let later = [
        "Axiom choose : nat -> com.\nDefinition later := choose 7.",
        "Definition later : com := <{ FILL_IN_HERE }>.",
        "Definition later : list com := [p].",
        "Example later : my_relation p 2.",
    ];
    for text in later {
        let told = messages(&format!("Definition p := <{{ skip }}>.\n{text}"), Severity::Warning);
        assert!(told[0].starts_with("`later` is skipped, and `p` runs."), "{told:?}");
    }
    let source =
        "Definition p := <{ skip }>.\nLemma a : cequiv p p.\nLemma b : 1 + 1 = 2.\n{{ True }} p {{ True }}";
    assert_eq!(messages(source, Severity::Note), ["`p` runs. The text has 2 claims after it."]);
}

#[test]
fn an_unknown_entry_is_told_the_nearest() {
    let source: String =
        "abcdefg".chars().map(|c| format!("Definition {c}_{c}{c} := <{{ skip }}>.\n")).collect();
    let hints =
        |entry: &str| read(&Input { entry: entry.into(), ..input(&source) }).diagnostics.remove(0).hints;
    assert!(
        hints("f_fg")[0].starts_with("The nearest are `f_ff`, `g_gg`") && hints("f_fg")[1].contains("'?'")
    );
    assert_eq!(hints("?")[0].matches('_').count(), 7);
}

#[test]
fn the_texts_own_meaning_is_not_taken_for_the_books() {
    let own = "Fixpoint aeval (st : state) (a : aexp) : nat := 0.\nNotation \"x - y\" := (APlus x y).\n\
               Example e : empty_st =[ X := 2 - 1 ]=> (X !-> 1).";
    let note =
        "The text has its own `aeval`, and a `Notation` for `-`. The answer is for the book's meaning.";
    assert_eq!(messages(own, Severity::Note), [note]);
    assert_eq!(
        term("Definition step (c : com) := <{ c; skip }>.\nDefinition run := step <{ skip }>."),
        term("skip; skip")
    );
    assert!(
        refusal("Definition empty_st := (_ !-> 1).\nExample e : aeval empty_st <{ X }> = 0.")
            .starts_with("`empty_st` cannot")
    );
    for integers in
        ["Definition state := total_map Z.", "Inductive aexp := ANum (n : Z).", "Open Scope Z_scope."]
    {
        assert!(
            refusal(&format!("{integers}\nDefinition p := <{{ X := 1 - 2 }}>.")).contains("integers"),
            "{integers}"
        );
    }
    assert_eq!(term("beval { X --> 2 } (! true && false) = true"), "BNot (BAnd BTrue BFalse)");
}

#[test]
fn a_notation_for_a_keyword_is_no_entry() {
    let source = "Notation \"'true'\" := BTrue.\nDefinition p := <{ X := 1 }>.\nNotation \"'q'\" := p.\n\
                  Module M.\nNotation \"'break'\" := CBreak.\nNotation \"'skip'\" := CSkip.\nEnd M.";
    let reading = read(&input(source));
    let names: Vec<_> = reading.entries.iter().map(|entry| &*entry.name).collect();
    assert_eq!((names, reading.chosen), (vec!["p", "q"], Some(1)));
}

#[test]
fn a_notation_for_a_keyword_or_a_bracket_is_named() {
    let (triple, run) = ("{{ True }} while 1 <= X do skip end {{ True }}", "empty_st =[ skip ]=> empty_st");
    for (notation, claim, symbol) in [
        ("\"x <= y\" := (BLe x y)", triple, "<="),
        ("\"{{ P }} c {{ Q }}\" := (total_triple P c Q)", triple, "{{"),
        ("\"'while' x 'do' y 'end'\" := (CIf x y CSkip)", triple, "while`, `do`, `end"),
        ("\"st '=[' c ']=>' st'\" := (other_eval c st st')", run, "=["),
        ("\"'skip'\" := (CAsgn X (ANum 1))", run, "skip"),
    ] {
        let note =
            format!("The text has its own `Notation` for `{symbol}`. The answer is for the book's meaning.");
        assert_eq!(messages(&format!("Notation {notation}.\nExample e : {claim}."), Severity::Note), [note]);
    }
}

#[test]
fn another_language_gets_one_message() {
    let texts = [
        "int a, b;\na = 3;\nwhile (!(a <= 0)) { b = b + a; a = a + -1; }",
        "module IMP\n  syntax AExp ::= Int | Id\nendmodule",
        "Example p := (\"a\" <- 3;; while \"a\" loop \"a\" <- \"a\" - 1 done).",
        "Require Import Frap.\nExample p := \"a\" <- 3.",
        "''x'' ::= N 3;; WHILE Less (N 0) (V ''x'') DO SKIP",
        "def p : Com := [imp| x := 1; y := 2]",
        "proc f(x) { y := x; return y }",
    ];
    for text in texts {
        let told = messages(text, Severity::Error);
        assert!(
            matches!(&told[..], [only] if only.starts_with("This is another language")),
            "{text}: {told:?}"
        );
    }
    assert_eq!(
        term("int := 1; def := int; loop := def"),
        term("\"int\" := 1; \"def\" := \"int\"; \"loop\" := \"def\"")
    );
}

#[test]
fn a_look_alike_is_a_warning() {
    assert_eq!(
        messages("X := 3; Y := Х + 1", Severity::Warning),
        ["`Х` only looks like `X`, and is another variable."]
    );
    assert_eq!(messages("Y := X²", Severity::Warning), ["`X²` is a variable of its own, and no power."]);
    assert!(messages("сумма := α + 1", Severity::Warning).is_empty());
}
