//! What we print reads back, and loses nothing.

use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::testing::Extensions;
use super::{convert, input, reformat, term, testing};
use crate::Span;
use crate::lang::{Com, Expr, Node, NodeId, Notation, Op, Tree};
use crate::syntax::lexer::{Lexeme, Lexer};
use crate::syntax::quote;

const EDITIONS: [Notation; 5] =
    [Notation::Sf, Notation::Sf2019, Notation::Sf2018, Notation::Sf2016, Notation::Constructors];

/// The tree as an old edition must write it, without `<>` and `>`.
fn without_new_comparisons(tree: &Tree, id: NodeId) -> String {
    let parts: Vec<_> = tree[id].children().map(|part| without_new_comparisons(tree, part)).collect();
    let parts = parts.join(", ");
    match &tree[id] {
        Node::Expr(Expr::Binary(Op::Neq, ..)) => format!("Not(Eq({parts}))"),
        Node::Expr(Expr::Binary(Op::Gt, ..)) => format!("Not(Le({parts}))"),
        Node::Expr(Expr::Binary(op, ..)) => format!("{op:?}({parts})"),
        Node::Expr(Expr::Not(_)) => format!("Not({parts})"),
        Node::Expr(Expr::Id(x)) | Node::Com(Com::Asgn(x, _)) => {
            format!("{:?}({parts})", tree.variable_name(*x))
        }
        kind => format!("{:?}({parts})", kind.map(|_| NodeId(0))),
    }
}

fn meaning(source: &str) -> String {
    let program = testing::program(source);
    without_new_comparisons(&program.tree, program.root().unwrap())
}

fn imp() -> impl Strategy<Value = String> {
    let all = Extensions::ALL;
    prop_oneof![3 => testing::imp(all), 1 => testing::aexp(all), 2 => testing::bexp(all)]
}

/// The text with a numbered comment before some of its tokens.
fn commented(source: &str, places: &[(Index, &str)]) -> String {
    let starts: Vec<usize> =
        Lexer::new(source, Span::of(source)).map(|token| token.span.range().start).collect();
    let starts: Vec<usize> = starts.into_iter().filter(|&at| !source[..at].ends_with(['{', '}'])).collect();
    let mut places: Vec<_> = places.iter().map(|(index, gap)| (*index.get(&starts), gap)).collect();
    places.sort_unstable();
    let mut text = source.to_owned();
    for (number, (at, gap)) in places.into_iter().enumerate().rev() {
        text.insert_str(at, &format!("{gap}(* {number} *){gap}"));
    }
    text
}

fn comments(text: &str) -> Vec<&str> {
    Lexer::new(text, Span::of(text))
        .filter(|token| token.lexeme == Lexeme::Comment)
        .map(|token| &text[token.span.range()])
        .collect()
}

proptest! {
    #![proptest_config(testing::seeded(256))]

    #[test]
    fn imp_reads_back_in_every_edition(source in imp()) {
        for to in EDITIONS {
            let printed = convert(&source, Some(to));
            let read_back = if to.is_old() { meaning } else { term };
            prop_assert_eq!(read_back(&printed), read_back(&source), "{}", printed);
            prop_assert_eq!(super::read(&input(&printed)).diagnostics, [], "{}", printed);
        }
    }

    #[test]
    fn cse505_reads_back(source in testing::cse505()) {
        for to in [Notation::Cse505, Notation::Constructors] {
            prop_assert_eq!(term(&convert(&source, Some(to))), term(&source));
        }
    }

    #[test]
    fn any_variable_reads_back(
        name in prop_oneof![".{0,6}", "[ -~\n“”]{0,6}", select(&["S", "O", "end", "any", "While", "SPlus", "Int", "st", "havoc", "or", "Compute", "_", "Id", "eval"][..]).prop_map(String::from)],
        form in select(&["@", "@ := @ + 1; skip", "while @ <= @ do @ := @ end; @ := 1"][..]),
    ) {
        let source = form.replace('@', &quote(&name));
        for to in EDITIONS {
            prop_assert_eq!(term(&convert(&source, Some(to))), term(&source));
        }
    }

    #[test]
    fn formatting_keeps_comments_and_settles(
        source in prop_oneof![3 => imp(), 1 => testing::cse505()],
        places in proptest::collection::vec((any::<Index>(), select(&[" ", "\n", "\n\n"][..])), 0..6),
        to in select(&[None, Some(Notation::Constructors)][..]),
    ) {
        let source = commented(&source, &places);
        let once = convert(&source, to);
        prop_assert_eq!(comments(&once), comments(&source));
        prop_assert_eq!(term(&once), term(&source));
        prop_assert_eq!(convert(&once, to), once);
    }
}

#[test]
fn each_edition_is_laid_out_as_it_writes() {
    let source = "(* halve *)\nY:=0;while X>1&&~(Y=9&&true) do (* step *) X:=X-2;\n\nif X<>0 then Y:=Y+1 else skip end end";
    let texts = EDITIONS.map(|to| convert(source, Some(to)));
    insta::assert_snapshot!(texts.join("\n"));
}

#[test]
fn a_claim_is_converted_with_its_states() {
    let claim = "(X !-> 1 ; X !-> 2) =[ Y := X ]=> (Y !-> 1 ; X !-> 1)";
    let old = convert(claim, Some(Notation::Sf2018));
    assert_eq!(old, "(Y ::= X) / { X --> 2 ; X --> 1 } \\\\ { X --> 1 ; Y --> 1 }\n");
    assert_eq!(convert(&old, Some(Notation::Sf)).trim_end(), claim);
}

#[test]
fn a_comment_between_the_parts_of_a_claim_is_kept() {
    let converted = convert("optimize_0plus <{ 0 + X }> (* is *) = AId X", Some(Notation::Sf));
    assert_eq!(converted, "optimize_0plus <{ 0 + X }> (* is *) = <{ X }>\n");
    let converted = convert("SKIP / (* from *) { --> 0 } \\\\ st", Some(Notation::Sf));
    assert_eq!(converted, "(* from *)\nempty_st =[ skip ]=> st\n");
    assert!(reformat(&input("optimize_0plus <{ 0 + X }> ->> = AId X"), Some(Notation::Sf)).is_err());
}

#[test]
fn a_numeral_of_successors_is_printed_as_a_number() {
    assert_eq!(convert("CAsgn X (ANum (S (S O)))", Some(Notation::Sf)), "X := 2\n");
    assert!(reformat(&input("CAsgn X (ANum (S %Z O))"), Some(Notation::Sf)).is_err());
}

#[test]
fn a_theorem_is_converted_in_place() {
    let source = "Definition p (k : nat) := <{ X := k }>.\nLemma l : forall st, st =[ p 1 ]=> st -> cequiv <{ X := 1 }> (p 2).";
    let old = "Definition p (k : nat) := X ::= k.\nLemma l : forall st, (p 1) / st \\\\ st -> cequiv (X ::= 1) (p 2).";
    assert_eq!(convert(source, Some(Notation::Sf2018)), old);
}

#[test]
fn a_rewritten_program_keeps_its_comments() {
    let source = "(* a *)\nskip; (* b *)\nX := 0 + X;\n(* c *)\nwhile X > 0 do X := X - 1; skip (* d *) end";
    let (before, after) =
        (testing::program(source), testing::program("X := X; while X > 0 do X := X - 1 end"));
    let [before, after] = [&before, &after].map(|program| (&program.tree, program.root().unwrap()));
    let text = crate::syntax::format_rewritten(after, before, Notation::Sf, source, Span::of(source));
    assert_eq!(text, "(* a *) (* b *)\nX := X;\n(* c *)\nwhile X > 0 do\n  X := X - 1 (* d *)\nend");
}

#[test]
fn a_program_stays_in_its_language() {
    let errors = reformat(&input("X := 2 - 5"), Some(Notation::Cse505)).unwrap_err();
    assert_eq!(errors[0].message, "A program of Imp cannot be written in CSE 505, since the numbers differ.");
}
