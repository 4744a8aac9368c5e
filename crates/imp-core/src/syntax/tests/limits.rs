//! Each limit at its edge and past it, on a stack no larger than the browser's.

use super::{convert, input, read, refusal, testing};
use crate::lang::limits::{EXPRESSION_DEPTH, FORMULA_DEPTH, NESTING, NODES, TEXT_BYTES};
use crate::lang::{Language, Notation};

fn on_a_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(1 << 20).spawn(test).unwrap().join().unwrap();
}

fn nested(open: &str, inner: &str, close: &str, depth: usize) -> String {
    open.repeat(depth) + inner + &close.repeat(depth)
}

fn reads_back_in_every_notation(source: &str) {
    let program = testing::program(source);
    for &to in Notation::ALL.iter().filter(|to| to.can_spell(program.tree.language)) {
        let tree = testing::program(&convert(source, Some(to))).tree;
        assert_eq!(tree.len(), program.tree.len(), "{to:?}: {source:.60}");
    }
}

#[test]
fn nesting() {
    on_a_small_stack(|| {
        let forms = [
            ("(", "1", ")"),
            ("1 + (", "1 + 1", ")"),
            ("true && (", "true && true", ")"),
            ("while true do ", "skip", " end"),
            ("if true then skip else ", "skip", " end"),
            ("for (skip; true; skip) do ", "skip", " end"),
            ("while 1 {{ ", "nop", " }}"),
            ("CWhile BTrue (", "CSkip", ")"),
        ];
        for (open, inner, close) in forms {
            reads_back_in_every_notation(&nested(open, inner, close, NESTING));
            for depth in [NESTING + 1, 20_000] {
                let message = refusal(&nested(open, inner, close, depth));
                assert!(message.contains("nested more than 200 deep"), "{open}: {message}");
            }
        }
    });
}

#[test]
fn depth_of_an_expression() {
    on_a_small_stack(|| {
        for (link, last) in [("1 + ", "1"), ("~ ", "true"), ("true && ", "true"), ("1 [*] ", "1")] {
            reads_back_in_every_notation(&(link.repeat(EXPRESSION_DEPTH - 1) + last));
            for links in [EXPRESSION_DEPTH, 50_000] {
                assert!(refusal(&(link.repeat(links) + last)).contains("1,000"));
            }
        }
    });
}

#[test]
fn a_chain_is_not_nesting() {
    on_a_small_stack(|| {
        for source in ["skip;".repeat(49_999) + "skip", "nop;;".repeat(49_999) + "nop"] {
            let term = convert(&source, Some(Notation::Constructors));
            assert_eq!(testing::program(&term).tree.len(), 99_999);
        }
        reads_back_in_every_notation(&nested("CSeq (", "CSkip", ") CSkip", 2_000));
        let state = nested("t_update (", "empty_state", ") X 1", 5_000);
        assert_eq!(testing::program_in("X", &state).start.len(), 5_000);
    });
}

#[test]
fn length_of_the_text() {
    let text = |bytes: usize| "skip".to_owned() + &" ".repeat(bytes - 4);
    assert_eq!(testing::program(&text(TEXT_BYTES)).tree.language, Language::Imp);
    assert_eq!(refusal(&text(TEXT_BYTES + 1)), "This text is longer than the limit of 2 MB.");
}

#[test]
fn nodes_once_entries_are_expanded() {
    let uses = |name: &str, times| vec![name; times].join(";");
    // 499 nodes each, and 999 that join them.
    let file = |last: &str| {
        let all = uses("part", 1_000);
        format!("Definition part := <{{ {} }}>.\nDefinition all := <{{ {all}; {last} }}>.", uses("skip", 250))
    };
    let pick = |source: &str| read(&crate::Input { entry: "all".into(), ..input(source) });
    let at_the_limit = file("skip")
        .replacen("part;", "", 1)
        .replace("; skip }>", &format!("; X := 1; {} }}>", uses("skip", 249)));
    assert_eq!(pick(&at_the_limit).program.unwrap().tree.len(), NODES);
    assert!(pick(&file("skip")).diagnostics[0].message.contains("more than 500,000 nodes"));

    let doubling: String =
        (1..200).map(|n| format!("Definition p{n} := <{{ p{0}; p{0} }}>.\n", n - 1)).collect();
    let source = format!("Definition p0 := <{{ skip }}>.\n{doubling}Definition all := <{{ p199 }}>.");
    assert!(pick(&source).diagnostics[0].message.contains("more than 500,000 nodes"));
}

#[test]
fn length_of_a_number() {
    // 2^(2^22) is about 2.07 times 10^1,262,611.
    let number = |first: &str| first.to_owned() + &"0".repeat(1_262_610);
    assert_eq!(testing::program(&number("20")).tree.len(), 1);
    assert!(refusal(&number("21")).contains("2^22 bits"));
}

/// Whatever the grammar recurses on, the check of the nesting must have counted.
#[test]
fn no_repeated_phrase_overflows_the_stack() {
    const PIECES: &[&str] = &[
        "PAR",
        "WITH",
        "match Do with b =>",
        "while a do",
        "While a Do",
        "while a:",
        "if a then",
        "if a {",
        "while a {{",
        "for (a) do",
        "else",
        "end",
        "end :=",
        "done",
        "(",
        ")",
        "[",
        "]",
        "{",
        "}",
        "{{",
        "}}",
        "<{",
        "=[",
        "match a with b =>",
        "if",
        "forall a,",
        "let a :=",
        "~",
        "a ::",
        "a ->",
        "repeat",
        "$(",
    ];
    on_a_small_stack(|| {
        for (at, first) in PIECES.iter().enumerate() {
            for second in &PIECES[at..] {
                let source = format!("{first} {second} ").repeat(700);
                assert!(!read(&input(&source)).diagnostics.is_empty(), "{first} {second}");
            }
        }
    });
}

#[test]
fn depth_of_a_claim() {
    on_a_small_stack(|| {
        let aliases = |depth: usize| {
            let chain: String =
                (1..=depth).map(|n| format!("Definition P{n} : Assertion := P{}.\n", n - 1)).collect();
            format!(
                "Definition P0 : Assertion := True.\n{chain}Lemma l : {{{{ P{depth} }}}} skip {{{{ True }}}}."
            )
        };
        let forms: [&dyn Fn(usize) -> String; 6] = [
            &|depth| "~ ".repeat(depth) + "cequiv SKIP SKIP",
            &|depth| "forall n, ".repeat(depth) + "cequiv SKIP SKIP",
            &|depth| format!("{{{{ X = {}1 }}}} skip {{{{ True }}}}", "X + ".repeat(depth)),
            &|depth| nested("optimize_0plus (ANum (aeval (", "ANum 1", ")))", depth / 7),
            &|depth| {
                format!(
                    "{{{{ True }}}} {} {{{{ True }}}}",
                    nested("while true do {{ True }} ", "skip", " end", depth)
                )
            },
            &aliases,
        ];
        for form in forms {
            let told = |depth| {
                let reading = read(&input(&form(depth)));
                reading.diagnostics.iter().any(|found| found.message.contains("100 levels"))
            };
            assert!(!told(FORMULA_DEPTH - 10) && told(FORMULA_DEPTH + 50), "{}", form(2));
        }
        let long = format!("{{{{ {}True }}}} skip {{{{ True }}}}", r"X = 1 /\ ".repeat(5_000));
        assert!(read(&input(&long)).claims[0].statement.is_ok());
    });
}

#[test]
fn definitions_that_double_are_cut_off() {
    let doubling = |first: &str, next: &str, last: &str| {
        let chain: String = (1..100)
            .map(|n| next.replace("NEW", &format!("d{n}")).replace("OLD", &format!("d{}", n - 1)))
            .collect();
        read(&input(&format!("Definition d0 {first}.\n{chain}Example e : {last}.")))
            .claims
            .remove(0)
            .statement
    };
    assert!(doubling(":= 1", "Definition NEW := OLD + OLD.\n", "aeval empty_st (ANum d99) = 0").is_ok());
    assert!(doubling(":= 2", "Definition NEW := OLD * OLD.\n", "aeval empty_st (ANum d99) = 0").is_err());
    assert!(
        doubling(
            "(n : nat) := n",
            "Definition NEW (n : nat) := OLD (OLD n).\n",
            "aeval empty_st (ANum (d99 1)) = 0"
        )
        .is_err()
    );
}
