use proptest::prelude::*;

use crate::Input;
use crate::app::protocol::ast::{AstShown, AstWindow, Reveal};
use crate::app::report::{Command, Request};
use crate::app::session::Session;
use crate::lang::Notation;
use crate::syntax::testing;
use crate::syntax::testing::Extensions;

fn input(source: &str) -> Input {
    Input { source: source.into(), ..Input::default() }
}

fn shown(source: &str, window: AstWindow) -> AstShown {
    window.answer(&Session::new(input(source))).unwrap().unwrap()
}

fn window(columns: u32) -> AstWindow {
    AstWindow { columns, rows: 200, ..AstWindow::default() }
}

#[test]
fn the_command_line_lists_the_tree() {
    let text = |source| {
        Request { command: Command::Ast, input: input(source), ..Request::default() }
            .execute(&mut drop)
            .output
    };
    insta::assert_snapshot!(text("Y := 1; for (skip; true; break) do X := ANY end; skip"), @r#"
    CSeq
    ├─ CAsgn "Y"
    │  └─ ANum 1
    └─ CSeq
       ├─ CFor†
       │  ├─ CSkip
       │  ├─ BTrue
       │  ├─ CBreak
       │  └─ CAsgn "X"
       │     └─ AAny
       └─ CSkip
    "#);
    assert_eq!(text("skip; skip; skip; skip; break"), "CSeq\n├─ CSkip\n".repeat(4) + "└─ CBreak\n");
    insta::assert_snapshot!(text("nop;; nop;; x <- y [/] -2"), @r#"
    Seq × 2, nested to the left
    ├─ Nop
    ├─ Nop
    └─ Assign "x"
       └─ BinOp Div
          ├─ Var "y"
          └─ Int (-2)
    "#);
}

#[test]
fn a_folded_node_shows_its_source_and_stands_for_its_parts() {
    let source = "X := 1 + 2; skip";
    let lit = Some(crate::Span::new(5, 6));
    let folded = shown(source, AstWindow { folded: vec![2], lit, ..window(80) });
    let nodes: Vec<_> =
        folded.nodes.iter().map(|node| (&*node.constructor, &*node.note, node.is_lit)).collect();
    assert_eq!(
        nodes,
        [("CSeq", "", false), ("CAsgn", "", false), ("APlus", "1 + 2", true), ("CSkip", "", false)]
    );
}

#[test]
fn a_tree_that_does_not_fit_grows_down() {
    let source = "Y := 1; while X <> 0 do Y := Y * X; X := X - 1 end";
    let [wide, narrow] = [72, 44].map(|columns| shown(source, window(columns)));
    assert!(wide.nodes.iter().all(|node| node.y == 4 * node.depth) && wide.columns <= 72);
    assert!(narrow.nodes.len() == wide.nodes.len() && narrow.columns <= 44);
}

#[test]
fn the_end_of_a_long_program_is_a_small_window() {
    for (command, last) in [("X := 1;", "X := 7"), ("x <- 1;;", "x <- 7")] {
        let window = AstWindow { rows: 50, cursor: u32::MAX, reveal: Reveal::Cursor, ..window(100) };
        let end = shown(&(command.repeat(49_999) + last), window);
        assert_eq!((end.nodes.last().unwrap().held.as_str(), end.top), ("7", end.last_top));
        assert!(end.nodes.len() < 100 && end.lines.len() < 4_000 && end.columns <= 100);
    }
}

#[test]
fn a_picture_keeps_names_as_text() {
    let picture = super::svg(&testing::program("\"<b>&\" := 1"), Notation::Sf, 100).unwrap();
    assert!(picture.contains("CAsgn <tspan fill=\"#1c2130\">\"&lt;b&gt;&amp;\"</tspan>"), "{picture}");
    let refusal = super::svg(&testing::program(&"skip;".repeat(1_500)), Notation::Sf, 100).unwrap_err();
    assert_eq!(refusal, "This tree has 2,999 nodes, and the limit for a picture is 2,000.");
}

proptest! {
    #![proptest_config(testing::seeded(64))]

    #[test]
    fn boxes_never_overlap(source in prop_oneof![testing::imp(Extensions::ALL), testing::cse505()], columns in 20..160u32) {
        let nodes = shown(&source, window(columns)).nodes;
        for (at, a) in nodes.iter().enumerate() {
            // Only an indent may push a box past the width.
            prop_assert!(a.x + a.width <= columns || a.x <= 4 * a.depth);
            for b in &nodes[..at] {
                prop_assert!(a.y.abs_diff(b.y) >= 2 || a.x > b.x + b.width || b.x > a.x + a.width);
            }
        }
    }
}
