//! Finding one's way in a sheet.

use imp_core::Span;
use imp_core::protocol::derivation::{Above, Judgment, NodeRef, Row, Sheet};

pub fn judgments(sheet: &Sheet) -> impl Iterator<Item = &Judgment> {
    sheet.rows.iter().flat_map(|row| if let Row::Part(part) = row { &part.figure.judgments[..] } else { &[] })
}

/// The source of the smallest judgment that is about `span` or something around it.
pub fn covering(sheet: &Sheet, span: Span) -> Option<Span> {
    let spans = judgments(sheet).filter_map(|judgment| judgment.span);
    spans.filter(|own| own.start <= span.start && span.end <= own.end).min_by_key(|own| own.end - own.start)
}

/// Where a key leads from `from`. Parts that are not shown are entered, and folded nodes are passed over.
pub fn destination(sheet: &Sheet, from: NodeRef, key: &str, shift: bool) -> Option<NodeRef> {
    let nodes = || judgments(sheet).filter(|judgment| judgment.size > 0);
    let gaps =
        sheet.rows.iter().filter_map(|row| if let Row::Gap(gap) = row { Some(gap.first) } else { None });
    let command = |index| NodeRef { index, inner: 0 };
    let root =
        nodes().map(|judgment| (judgment.node, judgment.size)).min().filter(|(root, _)| root.index == 0);
    match (key, shift) {
        ("ArrowRight" | "ArrowDown", false) => {
            nodes().map(|judgment| judgment.node).chain(gaps).filter(|node| *node > from).min()
        }
        ("ArrowLeft" | "ArrowUp", false) => {
            let before = nodes().filter(|judgment| judgment.node < from).max_by_key(|judgment| judgment.node);
            let is_next_to = |before: &&Judgment| match before.above {
                Above::Folded(_) => before.node.index + before.size >= from.index,
                _ => before.node.index + 1 >= from.index,
            };
            before.filter(is_next_to).map(|before| before.node).or(from.index.checked_sub(1).map(command))
        }
        ("ArrowRight" | "ArrowDown", true) => {
            let own = nodes().find(|judgment| judgment.node == from)?;
            Some(command(from.index + if from.inner == 0 { own.size } else { 1 }))
        }
        ("ArrowLeft" | "ArrowUp", true) => sheet.rows.iter().find_map(|row| {
            let Row::Part(part) = row else { return None };
            let all = &part.figure.judgments;
            let at = all
                .iter()
                .position(|judgment| judgment.node == from && judgment.size > 0 && judgment.depth > 0)?;
            all[..at].iter().rfind(|judgment| judgment.depth < all[at].depth).map(|judgment| judgment.node)
        }),
        ("Home", _) => Some(command(0)),
        ("End", _) => Some(command(root.map_or(u64::MAX, |(_, size)| size - 1))),
        _ => None,
    }
}
