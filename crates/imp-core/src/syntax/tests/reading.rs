//! What each notation's text means.

use super::{input, read, refusal, term, term_of, testing};
use crate::lang::Notation;
use crate::syntax::decode;
use crate::{Input, Severity};

#[test]
fn operators_bind_as_in_the_book() {
    let pairs = [
        ("1 - 2 - 3 * 4 / 5", "(1 - 2) - ((3 * 4) / 5)"),
        ("~ X + 1 = 2 && true && false", "((~ ((X + 1) = 2)) && true) && false"),
        ("skip; break; skip", "skip; (break; skip)"),
        ("nop;; x <- 1;; nop", "(nop;; x <- 1);; nop"),
        (
            "1 [||] 2 [&&] 3 [<] 4 [<=] 5 [-] 6 [%] -7",
            "1 [||] (2 [&&] ((3 [<] 4) [<=] (5 [-] (6 [%] (-7)))))",
        ),
    ];
    for (bare, bracketed) in pairs {
        assert_eq!(term(bare), term(bracketed));
    }
    assert_eq!(term("1 - 2 - 3"), "AMinus (AMinus (ANum 1) (ANum 2)) (ANum 3)");
}

#[test]
fn every_edition_is_detected_and_gives_one_tree() {
    let editions = [
        (Notation::Sf, "<{ if ~ X = 0 then X := 2 else skip end }>"),
        (Notation::Sf2019, "(TEST ~ X = 0 THEN X ::= 2 ELSE SKIP FI)%imp"),
        (Notation::Sf2018, "IFB ! (X = 0) THEN X ::= 2 ELSE SKIP FI."),
        (Notation::Sf2016, "IFB BNot (BEq (AId (Id \"X\")) (ANum 0)) THEN X ::= ANum 2 ELSE SKIP FI"),
        (Notation::Constructors, "p = CIf (BNot (BEq X O)) (CAss \"X\" (S (S O))) CSkip : com"),
    ];
    for (notation, source) in editions {
        assert_eq!(testing::program(source).notation, notation, "{source}");
        assert_eq!(term(source), r#"CIf (BNot (BEq (AId "X") (ANum 0))) (CAsgn "X" (ANum 2)) CSkip"#);
    }
}

#[test]
fn negation_reaches_further_in_the_old_editions() {
    let source = "~ true && false";
    let old = Input { notation: Some(Notation::Sf2019), ..input(source) };
    assert_eq!(term(source), "BAnd (BNot BTrue) BFalse");
    assert_eq!(term_of(&testing::program_of(&old)), "BNot (BAnd BTrue BFalse)");
    assert_eq!(read(&old).diagnostics[0].severity, Severity::Warning);
    assert_eq!(term("WHILE ! true && false DO SKIP END"), "CWhile (BNot (BAnd BTrue BFalse)) CSkip");
}

#[test]
fn each_edition_has_its_own_winning_binding() {
    let states = [
        "X !-> 1 ; X !-> 2",
        "(X !-> 1 ; X !-> 2 ; _ !-> 0)",
        "{ X --> 2 ; X --> 1 }",
        "{ X --> 2 } & { X --> 1 }",
        "t_update (t_update empty_state X 2) X 1",
        "update (update empty \"X\" 2) \"X\" 1",
        "Y = 2, X = 1",
    ];
    for state in states {
        let program = testing::program_in("X", state);
        assert_eq!(
            program.start_state()[program.tree.find_variable("X").unwrap()].to_string(),
            "1",
            "{state}"
        );
    }
}

#[test]
fn pasted_glyphs_read_as_plain_text() {
    let pairs = [
        ("‹{ X ≔ 2 × Y − 1 ∗ Z – 3 }›", "X := 2 * Y - 1 * Z - 3"),
        ("¬ X ≤ 1 ∧ X ≠ 2", "~ X <= 1 && X <> 2"),
        ("Ｘ ：＝ （１ ＋ 2）； skip", "X := 1 + 2; skip"),
        ("“x” ← “y” [−] 1", "x <- y [-] 1"),
        ("\u{feff}X\u{a0}:\u{200b}=\u{2009}1;\u{2028}skip;\rskip\r\n", "X := 1; skip; skip"),
        ("(X ↦ 1) =[ skip ]⇒ (X ↦ 1)", "skip"),
        ("(* 注（*一） *) X := (∗ two ∗) 2", "X := 2"),
        ("X := 2 (* mixed ∗)", "X := 2"),
        ("Gro\u{308}ße := \"e\u{301}\" + Größe", "Größe := é + Größe"),
        ("(* a (* \"*)\" *) \" *) X := 1", "X := 1"),
    ];
    for (messy, clean) in pairs {
        assert_eq!(term(messy), term(clean));
    }
}

#[test]
fn positions_point_into_the_text_as_typed() {
    let source = "X ≔ 2 × Y;\r\nY\u{a0}≔ 1;\rGröße ≔ 1 − − 1";
    let found = &read(&input(source)).diagnostics[0];
    assert_eq!((found.line_and_column(source), &source[found.span.range()]), ((3, 13), "− 1"));
}

#[test]
fn a_file_in_an_unknown_encoding_is_told_so() {
    let unmarked: Vec<u8> = "X := 1".encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(refusal(&decode(&unmarked)), "This is not plain text: it has a zero byte.");
    assert_eq!(
        refusal("\u{1b}[32mX := 1\u{1b}[0m"),
        "A terminal's colour code was copied with the text here."
    );
    assert_eq!(term(&decode(b"Gr\xf6\xdfe := 2 \xd7 3 \x96 1")), term("Größe := 2 * 3 - 1"));
}

#[test]
fn what_coq_prints_is_read() {
    assert_eq!(term("test = <{(true && ~ (AId X <= ANum 4))}>"), term("true && ~ X <= 4"));
    assert_eq!(term("test = bool_to_bexp true && ~ (AId X <= ANum 4) : bexp"), term("true && ~ X <= 4"));
    assert_eq!(term("     = <{ Y := (AId X) * 2 }>\n     : com"), term("Y := X * 2"));
    assert_eq!(term("(X !-> 2; empty_st) =[ \"Y\"%string := 1 ]=> ?st'"), term("Y := 1"));
}

#[test]
fn only_a_bare_name_is_a_keyword() {
    assert_eq!(term(r#""while" := "a""b" + X'"#), r#"CAsgn "while" (APlus (AId "a""b") (AId "X'"))"#);
    assert_eq!(term("iffy := done + S"), r#"CAsgn "iffy" (APlus (AId "done") (AId "S"))"#);
}

#[test]
fn the_words_of_claims_and_of_later_chapters_may_be_variables() {
    for word in [
        "forall", "fun", "let", "in", "match", "with", "mod", "or", "repeat", "until", "havoc", "assert",
        "if1", "PAR",
    ] {
        let form =
            "@ := @ + 1; while @ <= @ do X := @ end; if 1 = @ then @ := @ else X := 2 * (@) end; X := @";
        assert_eq!(term(&form.replace('@', word)), term(&form.replace('@', &format!("\"{word}\""))));
    }
}

#[test]
fn the_later_commands_are_read_in_every_edition() {
    let pairs = [
        ("repeat havoc X; skip until X = 1 end", "REPEAT HAVOC X;; SKIP UNTIL X = 1 END"),
        ("if1 true then assert (X = 1); assume true end", "IF1 true THEN ASSERT (X = 1);; ASSUME BTrue FI"),
        ("X := 1 || skip", "PAR X ::= 1 WITH SKIP END"),
    ];
    for (today, old) in pairs {
        assert_eq!(term(today), term(old));
    }
    assert_eq!(testing::program("HAVOC X").notation, Notation::Sf2018);
}

#[test]
fn parallel_binds_as_the_text_declares_or_else_with_a_warning() {
    let commands = "A := 1; B := 1 || C := 1; D := 1";
    let declared = |level| {
        format!(
            "Notation \"x '||' y\" := (CPar x y) (in custom com at level {level}).\nDefinition p := <{{ {commands} }}>."
        )
    };
    let warns = |source: &str| {
        read(&input(source)).diagnostics.iter().any(|found| found.severity == Severity::Warning)
    };
    assert_eq!(term(commands), term("A := 1; (B := 1 || (C := 1; D := 1))"));
    assert_eq!(term(&declared(90)), term(commands));
    assert_eq!(term(&declared(100)), term("(A := 1; B := 1) || (C := 1; D := 1)"));
    assert!(
        warns(commands)
            && warns("A := 1; B := 1 || skip")
            && warns("{{ True }} skip || skip; skip {{ True }}")
    );
    assert!(read(&input("{{ True }} X := 1 || X := 2 {{ X > 0 }}")).claims[0].statement.is_ok());
    assert!(!warns(&declared(90)) && !warns("(skip; skip) || skip || (skip; skip)"));
}

#[test]
fn decorations_are_skipped_whatever_they_hold() {
    let numbered =
        "(1) {{ X = m }} ->>   (a - OK)\n(2) {{ #half X = #half m }}\n  X :=\n (1)\n(3) {{ True }}";
    assert_eq!(term(numbered), term("X := 1"));
    let old = "{{ fun st => ~ ev (st X) <-> odd m }} WHILE !(X = 0) DO {{ True }} SKIP END";
    assert_eq!(testing::program(old).notation, Notation::Sf2018);
}
