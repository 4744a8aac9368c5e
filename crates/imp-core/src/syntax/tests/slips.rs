//! What a student reads after each slip.

use super::{fixed, input, read};
use crate::{Field, Input, Severity};

/// Each diagnostic under its line, with its hints and what its fix makes of the text.
fn told(input: &Input) -> String {
    let mut told = String::new();
    for found in read(input).diagnostics {
        let text = input.text(found.field);
        let (line, column) = found.line_and_column(text);
        let width = text[found.span.range()].lines().next().map_or(1, |first| first.chars().count().max(1));
        let source = text.lines().nth(line - 1).unwrap_or_default();
        told += &format!("{line} | {source}\n  | {}{}\n", " ".repeat(column - 1), "^".repeat(width));
        told += &format!("{:?}: {}\n", found.severity, found.message);
        told.extend(found.hints.iter().map(|hint| format!("hint: {hint}\n")));
        if let Some((fix, new)) = found.fix.as_ref().zip(fixed(text, &found)) {
            told += &format!("[{}] {}\n", fix.label, new.replace('\n', "⏎"));
        }
    }
    assert!(!told.is_empty(), "nothing is said of {}", input.source);
    told
}

fn all_told(sources: &[&str]) -> String {
    sources.iter().map(|source| told(&input(source))).collect::<Vec<_>>().join("\n")
}

/// Clicking each fix in turn ends in a program that reads, with nothing more to say.
const MENDED: &[&str] = &[
    "X = 1; Y := 2",
    "X = 1",
    "while X <= 3 do X = X + 1 end",
    "X++",
    "while X > 0 do X-- end",
    "X : = 1",
    "if X == 1 then skip else skip end",
    "while X != 0 do skip end",
    "while X := 0 do skip end",
    "while X < Y + 1 do skip end",
    "while X >= 1 do skip end",
    "X = 0 || Y = 0",
    "X = 0 or Y = 0",
    "WHILE X = 0 || Y = 0 DO SKIP END",
    "WHILE X < 3 DO SKIP END",
    "X = 0 & Y = 0",
    "X = 0 /\\ Y = 0",
    "1 <= X <= 3",
    "while X do X := X - 1 end",
    "~ X && true",
    "while True do skip end",
    "if X = 0 then Y := 1 end",
    "while X <> 0 do\n  X := X - 1;\nY := 2",
    "while X <> 0 do\n  if X = 1 then\n    skip\n  else\n    Y := 1\nend",
    "if X = 0 then skip else if X = 1 then skip else skip end",
    "skip end",
    "X := 1\nY := 2",
    "while X > 0 do X := X - 1 end\nY := 2",
    "X := 1, Y := 2",
    "; X := 1",
    "while (X <> 0) { X := X - 1 }",
    "if (X = 0) { Y := 1 } else { Y := 2 }",
    "if (X = 0) { Y := 1 }",
    "While X <> 0 do skip end",
    "if X = 0 then skip else skip fi",
    "while X <> 0\n  X := X - 1\nend",
    "while X <> 0 then skip end",
    "while true do end",
    "X := (1 + 2]",
    "X := 1 + 2)",
    "while (X > 0)) do skip end",
    "X := 2Y",
    "X := 1 // one",
    "# count\nX := 1",
    "/* one */ X := 1",
    "while X <> 0 do X := X - 1; end",
    "if true then skip; else skip end",
    "X := 1;",
    "X := any",
    "WHILE ~ X = 0 && Y = 0 DO SKIP END",
    "x <- x + 1",
    "while x {{ nop }",
    "=[ X := 1 ]=> (X !-> 1)",
    "[Push 1; SPush 2]",
    "X += 2",
    "while X # 3 do X := X + 1 done",
    "while X > 0:\n  X := X - 1",
    "if X = 0:\n  skip\nelse:\n  X := 1\nend",
    "if X = 0 then skip elif X = 1 then skip else skip end",
    "int X = 1; var Y := X",
    "while X =< 3 do skip end while",
    "```coq\nX := 1\n```",
    "{ X = 1 } X := X + 1 { X = 2 }",
    "{{ X = 1 }} skip {X = 1}",
    "forall m : nat, { X = m } skip {{ X = m }}",
    "{ True } while X > 0 do { X > 0 } X := X - 1 { True } end { X = 0 }",
    "assert X = 0",
    "ASSERT X = 0;; SKIP",
    "assume X + 1 <= 3 && Y = 0; skip",
    "assert ~ X = 0",
];

const EXPLAINED: &[&str] = &[
    "",
    "X *= Y + 2",
    "X :== 1",
    "for I := 0 to 3 do skip end",
    "X := -1",
    "X := 1.5",
    "X := Y <= 2",
    "X := true",
    "X + 1; skip",
    "X := 1 (* one\nY := 2",
    "X := 1 *)",
    "X := (1 + (2 * 3)",
    "<{ X := 1",
    "\"x := 1",
    "while Z 0 do skip end",
    "X := Y Z",
    "X := 1 +",
    "X := 1 +\nY := 2",
    "X := * 2",
    "X :=",
    "1 := X",
    "end := 1",
    "X := Y % 2",
    "X := Y%Z",
    "X := 1 $ 2",
    "X := 1; fact_body",
    "print(X)",
    "else skip",
    "for (I := 0; I <= 3) do skip end",
    "if x {{ nop }} else {{ nop }}",
    "x <- 1;; while (x = 1) {{ nop }}",
    "APlus (ANum 1) ANum 2",
    "X !-> 5",
    "empty_st =[ X := 1",
    "aeval (X !-> 1) X + 1 2 = 3",
    "aeval empty_st (X) (Y) = 3",
    "[SPush; SPlus]",
    "skip {{ X = 1 }}",
];

#[test]
fn slips_with_a_fix() {
    insta::assert_snapshot!(all_told(MENDED));
}

#[test]
fn slips_without_a_fix() {
    insta::assert_snapshot!(all_told(EXPLAINED));
}

const SEVERAL: &str = "Y = 1\nWhile X != 0 do\n  Y := Y * X // grow\n  if Y >= 9 then X-- end\nend;";

#[test]
fn several_slips_are_told_at_once() {
    insta::assert_snapshot!(told(&input(SEVERAL)));
}

#[test]
fn slips_in_the_other_fields() {
    let with = |(state, stack, choices): (&str, &str, &str)| {
        told(&Input { state: state.into(), stack: stack.into(), choices: choices.into(), ..input("skip") })
    };
    let states = ["X = 1, X = 2", "X := 1", "X !-> -1", "X !-> Y", "X 5", "_ !-> 1", "X !->"];
    let others = [("", "[1; x]", ""), ("", "", "1, -2")];
    let told: Vec<_> = states.map(|state| (state, "", "")).into_iter().chain(others).map(with).collect();
    insta::assert_snapshot!(told.join("\n"));
}

#[test]
fn a_name_in_the_wrong_case_is_a_warning() {
    let with = |source, state: &str| Input { state: state.into(), ..input(source) };
    let expected = "1 | X := 5; Y := x + x\n  |              ^\n\
        Warning: `x` is never assigned, so it is 0.\nhint: Case matters: `X` is another variable.\n";
    assert_eq!(told(&with("X := 5; Y := x + x", "")), expected);
    assert!(told(&with("Sum + 1", "sum = 2")).contains("`sum` is another variable"));
    for (source, state) in [("X := x; x := 1", ""), ("X := x", "x = 1"), ("Y := x + X", "")] {
        assert_eq!(read(&with(source, state)).diagnostics, [], "{source}");
    }
}

#[test]
fn braces_and_operators_that_are_no_slip() {
    for source in [
        "{ X --> 1 } X = 1",
        "{{ True }} for (X := 0; X <= 1; X := X + 1) { havoc Y } {{ True }}",
        "assert (X = 0) / empty_st -->* skip / empty_st",
    ] {
        let fixes: Vec<_> = read(&input(source)).diagnostics.into_iter().filter_map(|it| it.fix).collect();
        assert_eq!(fixes, [], "{source}");
    }
}

#[test]
fn the_fixes_lead_to_a_program() {
    for &source in MENDED.iter().chain([&SEVERAL]) {
        let step = |text: &String| read(&input(text)).diagnostics.iter().find_map(|found| fixed(text, found));
        let texts: Vec<String> = std::iter::successors(Some(source.to_owned()), step).take(12).collect();
        let reading = read(&input(texts.last().unwrap()));
        assert!(texts.len() > 1 && reading.diagnostics.is_empty(), "{texts:#?}\n{:#?}", reading.diagnostics);
    }
}

#[test]
fn a_fix_keeps_what_was_meant() {
    let pairs = [
        ("X + 1 < Y && true", "Y > X + 1 && true"),
        ("~ X >= 1", "~ (1 <= X)"),
        ("X = 0 && Y = 0 || Z = 0", "~ (~ (X = 0 && Y = 0) && ~ (Z = 0))"),
        ("~ 1 <= X <= 3", "~ (1 <= X && X <= 3)"),
        ("if X - 1 then skip else skip end", "if X - 1 <> 0 then skip else skip end"),
    ];
    for (slip, meant) in pairs {
        let new = fixed(slip, &read(&input(slip)).diagnostics[0]).unwrap();
        assert_eq!(super::term(&new), super::term(meant), "{new}");
    }
}

#[test]
fn no_message_speaks_of_the_grammar() {
    let rules = [
        "EOI",
        "SOI",
        "atom",
        "token",
        "phrase",
        "separator",
        "repetition",
        "binder",
        "expected",
        "aexp",
        "bexp",
    ];
    for source in MENDED.iter().chain(EXPLAINED) {
        for found in read(&input(source)).diagnostics {
            let words = format!("{} {}", found.message, found.hints.join(" "));
            assert!(!rules.iter().any(|rule| words.contains(rule)), "{words}");
            assert!(found.field == Field::Source && found.message.ends_with('.'), "{words}");
        }
    }
}

#[test]
fn errors_stop_at_a_dozen() {
    let diagnostics = read(&input(&"X == 1;".repeat(100))).diagnostics;
    assert_eq!(diagnostics.iter().filter(|found| found.severity == Severity::Error).count(), 12);
}
