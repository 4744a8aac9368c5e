//! Whatever the width, a sheet has every node once, and nothing in it overlaps.

use std::collections::HashMap;

use proptest::prelude::*;

use super::*;
use crate::app::protocol::derivation::{Above, Derive, Derived, GoToIteration, Judgment, Part};
use crate::app::protocol::{Position, View};
use crate::app::session::Session;
use crate::app::session::tests::{any_command, session, settled};
use crate::syntax::print::Role;
use crate::syntax::testing::seeded;

fn parts(rows: &[Row]) -> impl Iterator<Item = &Part> {
    rows.iter().filter_map(|row| if let Row::Part(part) = row { Some(part) } else { None })
}

fn applied(rows: &[Row]) -> impl Iterator<Item = &Judgment> {
    parts(rows)
        .flat_map(|part| &part.figure.judgments)
        .filter(|judgment| matches!(judgment.above, Above::Bar { .. }))
}

fn view(session: &Session, at: u64, columns: u32, folding: Folding) -> Derived {
    settled(|| {
        Derive {
            position: Position { view: View::Derivation, at },
            inner: 0,
            columns,
            folding: folding.clone(),
        }
        .answer(session)
    })
}

fn titles(derived: &Derived) -> Vec<String> {
    let title = |row: &Row| match row {
        Row::Part(part) => format!("D{} {}", part.name, part.title),
        Row::Gap(gap) => format!("[{}] {}", gap.name.as_deref().unwrap_or_default(), gap.title),
    };
    derived.sheet.rows.iter().map(title).collect()
}

fn assert_sound(rows: &[Row], columns: f32) {
    let roots: HashMap<&str, &Judgment> =
        parts(rows).map(|part| (&*part.name, &part.figure.judgments[0])).collect();
    assert_eq!(roots.len(), parts(rows).count(), "two parts share a name");
    for Part { figure, indent, name, .. } in parts(rows) {
        assert_eq!(*name, sheet::part_name(figure.judgments[0].node), "a name depends on the cuts");
        let is_one_inference = figure.judgments.iter().all(|judgment| judgment.depth <= 1);
        assert!(is_one_inference || figure.width + *indent as f32 * INDENT <= columns + 0.01);
        for (at, judgment) in figure.judgments.iter().enumerate() {
            assert!(
                judgment.x >= -0.01
                    && judgment.x + judgment.width <= figure.width + 0.01
                    && judgment.row < figure.rows
            );
            for other in figure.judgments[..at].iter().filter(|other| other.row == judgment.row) {
                assert!(other.x + other.width < judgment.x, "premises overlap or are out of order");
            }
            if let Above::Part { name, .. } = &judgment.above
                && let Some(root) = roots.get(&**name)
            {
                assert_eq!((root.node, &root.line), (judgment.node, &judgment.line));
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn the_whole_sheet_has_each_node_once(input in any_command(100), columns in 30f32..160.0, expressions: bool) {
        let session = Session::new(input);
        let (root, names) = (settled(|| session.goal(NodeRef::default(), expressions)), session.names(columns).unwrap());
        let printer = Printer { names: Some(&names), ..Printer::for_view(&session.program().unwrap().tree, session.notation()) };
        let rows = Typesetter::whole(columns).lay_out(root.clone(), "", printer).rows;
        assert_sound(&rows, columns);
        prop_assert_eq!(parts(&rows).count(), rows.len());
        let mut indices: Vec<u64> = applied(&rows).filter(|node| node.node.inner == 0).map(|node| node.node.index).collect();
        indices.sort_unstable();
        prop_assert_eq!(indices, (0..root.size).collect::<Vec<_>>());
        let defined: Vec<u32> = parts(&rows).flat_map(|part| &part.definitions).map(|definition| definition.node).collect();
        for judgment in parts(&rows).flat_map(|part| &part.figure.judgments) {
            if let Above::Part { name, .. } = &judgment.above {
                prop_assert!(parts(&rows).any(|part| part.name == *name));
            }
            for piece in &judgment.line.pieces {
                prop_assert!(!matches!(piece.role, Role::Name(node) if !defined.contains(&node)));
            }
        }
    }

    #[test]
    fn the_folded_sheet_shows_the_selection(input in any_command(400), columns in 30u32..160, at in 0u64..400, expressions: bool) {
        let session = Session::new(input);
        let folding = Folding { expressions, folded: vec![NodeRef { index: at / 2, inner: 0 }], ..Folding::default() };
        let Derived { sheet, selected, .. } = view(&session, at, columns, folding);
        assert_sound(&sheet.rows, columns as f32);
        let is_selected = |judgment: &&Judgment| judgment.node == selected && judgment.size > 0 && !matches!(judgment.above, Above::Part { .. });
        prop_assert_eq!(parts(&sheet.rows).flat_map(|part| &part.figure.judgments).filter(is_selected).count(), 1);
    }
}

#[test]
fn a_narrow_sheet_indents_only_once() {
    let session =
        session("while I <= 9 do J := 0; while J <= 9 do S := S + I * J; J := J + 1 end; I := I + 1 end");
    let deepest = |columns| {
        parts(&view(&session, 9, columns, Folding::default()).sheet.rows).map(|part| part.indent).max()
    };
    assert_eq!(deepest(42), Some(1));
    assert!(deepest(70) > Some(1));
}

#[test]
fn a_loop_is_a_list_folded_in_the_middle() {
    let session = session("X := 5; while X <> 0 do Y := Y * X; X := X - 1 end");
    let expected = [
        "D1 whole program",
        "D3 iteration 1 of 5",
        "D4 its body",
        "[7] iterations 2 to 5 · 16 rule applications",
        "D23 the loop ends",
    ];
    assert_eq!(titles(&view(&session, 4, 116, Folding::default())), expected);
}

#[test]
fn an_iteration_of_an_inner_loop_can_be_reached() {
    let session = session("while I <= 299 do J := 0; while J <= 999 do J := J + 1 end; I := I + 1 end");
    let go = |test, number| settled(|| GoToIteration { test, number }.answer(&session)).at;
    let outer = go(0, 200);
    let shown = titles(&view(&session, go(outer + 4, 700), 116, Folding::default()));
    for title in ["D399195 iteration 200 of 300", "D400597 iteration 700 of 1,000, in outer iteration 200"] {
        assert!(shown.contains(&title.into()), "{title} is not in {shown:#?}");
    }
}

#[test]
fn long_and_deep_programs_give_short_sheets() {
    let sources = [
        vec!["X := X + 1"; 5_000].join("; "),
        vec!["\"x\" <- \"x\" [+] 1"; 5_000].join(";; "),
        format!("{} X := 1 {}", "while X = 0 do Y := Y + 1; ".repeat(190), "end ".repeat(190)),
        vec!["X"; 990].join(" + "),
    ];
    for source in sources {
        let session = session(&source);
        let size = settled(|| session.goal(NodeRef::default(), false)).size;
        for at in [0, size / 3, size / 2, size - 1] {
            let rows = view(&session, at, 100, Folding::default()).sheet.rows;
            assert_sound(&rows, 100.0);
            assert!(rows.len() <= 50 && applied(&rows).any(|judgment| judgment.node.index == at));
        }
    }
}
