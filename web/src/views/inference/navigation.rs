//! Finding one's way in a sheet.

use imp_core::Span;
use imp_core::protocol::Role;
use imp_core::protocol::derivation::{Above, Definition, Judgment, NodeRef, Part, Row, Sheet};

fn parts(sheet: &Sheet) -> impl Iterator<Item = &Part> {
    sheet.rows.iter().filter_map(|row| if let Row::Part(part) = row { Some(part) } else { None })
}

pub fn judgments(sheet: &Sheet) -> impl Iterator<Item = &Judgment> {
    parts(sheet).flat_map(|part| &part.figure.judgments)
}

/// The part that derives `node`, and the node's judgment there.
pub fn find(sheet: &Sheet, node: NodeRef) -> Option<(&Part, &Judgment)> {
    parts(sheet).find_map(|part| Some((part, part.figure.judgments.iter().find(|own| derives(own, node))?)))
}

/// Whether this is the node itself, and not a side condition of it or a reference to its part.
pub fn derives(judgment: &Judgment, node: NodeRef) -> bool {
    judgment.node == node && judgment.size > 0 && !matches!(judgment.above, Above::Part { .. })
}

/// The definitions of the names that a part uses, and of the names in those.
pub fn definitions<'a>(sheet: &'a Sheet, part: &'a Part) -> Vec<&'a Definition> {
    let mut lines: Vec<_> = part.figure.judgments.iter().map(|judgment| &judgment.line).collect();
    let all = || parts(sheet).flat_map(|part| &part.definitions);
    let mut used = Vec::new();
    while let Some(line) = lines.pop() {
        for piece in &line.pieces {
            if let Role::Name(node) = piece.role
                && !used.contains(&node)
            {
                used.push(node);
                lines.extend(
                    all().find(|definition| definition.node == node).map(|definition| &definition.line),
                );
            }
        }
    }
    all().filter(|definition| used.contains(&definition.node)).collect()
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
