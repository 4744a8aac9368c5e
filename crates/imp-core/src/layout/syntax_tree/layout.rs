//! Where each node goes. A subtree that fits the width is a classic tree, with children side by side.
//! One that does not has its children one below another, so a long program grows down, not sideways.

use std::collections::HashSet;
use std::fmt::Write;
use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::extent::{Extent, GAP};
use super::label;
use super::node::{AstNode, BOX, COLUMN, ROW, Tint};
use crate::lang::{Com, Expr, Node, NodeId, Sort, Term};
use crate::syntax::print::{Printer, grouped};

/// Columns of one indent.
const INDENT: u32 = 4;
/// Beyond this many indents a node says its depth instead.
const INDENTS: u32 = 64;
/// Rows from a node to its children in a classic tree; one fewer if that tree is an item of a list.
const LEVEL: u32 = 4;
/// The radius of a corner in a list's lines, in the drawing's units.
const CORNER: u32 = 4;
/// A listed sequence of more commands than this stays in line, instead of moving right with each.
const STAIRS: u32 = 4;
/// Columns of source that a folded node shows.
const FOLDED: usize = 24;

/// A node with its place, in columns and rows.
pub(crate) struct Placed {
    pub id: NodeId,
    /// Its parent's place in the drawing's list.
    pub parent: Option<u32>,
    pub depth: u32,
    /// Which child it is, from 0, and of how many.
    pub sibling: (u32, u32),
    x: u32,
    pub y: u32,
    width: u32,
    /// Its children stand one below another.
    is_listed: bool,
    /// The nodes that this one box stands for: a listed chain that nests to the left is drawn flat.
    chain: u32,
}

pub(crate) struct Drawing {
    /// In preorder.
    pub nodes: Vec<Placed>,
    pub columns: u32,
    pub rows: u32,
    folded: HashSet<NodeId>,
}

/// What is known of a node before it is placed.
struct Measured {
    extent: Extent,
    /// Where its subtree starts within its parent's, in a classic tree.
    start: u32,
    /// The commands that it is a sequence of, to the right.
    commands: u32,
}

impl Drawing {
    pub fn new(printer: &Printer, root: NodeId, columns: u32, folded: &[u32]) -> Self {
        let mut drawing = Self {
            nodes: Vec::new(),
            columns: 0,
            rows: 0,
            folded: folded.iter().copied().map(NodeId).collect(),
        };
        let measures = drawing.measures(printer);
        let fits = |id: NodeId, left: u32| measures[id.index()].extent.fits(columns.saturating_sub(left));
        let level = if fits(root, 0) { LEVEL } else { LEVEL - 1 };
        // With each node: its left edge, and its row if it is inside a classic tree.
        let mut pending = vec![(root, None, (0, 1), 0, None)];
        while let Some((id, parent, sibling, left, row)) = pending.pop() {
            let Measured { extent, commands, .. } = measures[id.index()];
            let mut children = drawing.children(printer, id);
            let is_listed = row.is_none() && !children.is_empty() && !fits(id, left);
            let chain = if is_listed { drawing.flatten(printer, id, &mut children) } else { 1 };
            let depth = parent.map_or(0, |parent: u32| drawing.nodes[parent as usize].depth + 1);
            let x = if is_listed { left } else { left + extent.offset() };
            let y = row.unwrap_or(drawing.rows);
            let mut placed =
                Placed { id, parent, depth, sibling, x, y, width: extent.own(), is_listed, chain };
            if chain > 1 || x >= INDENT * INDENTS {
                placed.width = width(&drawing.node(printer, &placed));
            }
            drawing.columns = drawing.columns.max(x + placed.width);
            drawing.rows = drawing.rows.max(y + if row.is_none() { 2 } else { level });
            let (own, count, first) =
                (Some(drawing.nodes.len() as u32), children.len() as u32, pending.len());
            let is_long =
                commands > STAIRS || parent.is_some_and(|parent| drawing.nodes[parent as usize].x == x);
            let (beside, indented) = (x + placed.width + GAP, (left + INDENT).min(INDENT * INDENTS));
            drawing.nodes.push(placed);
            for (child, at) in children.into_iter().zip(0..) {
                let (left, row) = match (at, count) {
                    _ if !is_listed => (left + measures[child.index()].start, Some(y + level)),
                    // A sequence is a spine, with a command beside each link.
                    (0, 2) if commands > 1 && fits(child, beside) => (beside, Some(y)),
                    (1, 2) if is_long && commands > 2 && !fits(child, indented) => (left, None),
                    _ => (indented, None),
                };
                pending.push((child, own, (at, count), left, row));
            }
            pending[first..].reverse();
        }
        drawing
    }

    fn children(&self, printer: &Printer, id: NodeId) -> Vec<NodeId> {
        if self.folded.contains(&id) { Vec::new() } else { printer.tree.written_children(id) }
    }

    /// Takes the links of a chain to the left into `children`, and counts them.
    fn flatten(&self, printer: &Printer, id: NodeId, children: &mut Vec<NodeId>) -> u32 {
        let tree = printer.tree;
        let continues = |left: NodeId| match (&tree[id], &tree[left]) {
            _ if self.folded.contains(&left) || tree.entry_name(left).is_some() => false,
            (Node::Expr(Expr::Binary(own, ..)), Node::Expr(Expr::Binary(other, ..))) => own == other,
            (own, other) => matches!((own, other), (Node::Com(Com::Seq(..)), Node::Com(Com::Seq(..)))),
        };
        let mut chain = 1;
        children.reverse();
        while let Some(left) = children.pop_if(|left| continues(*left)) {
            children.extend(tree[left].children().rev());
            chain += 1;
        }
        children.reverse();
        chain
    }

    fn measures(&self, printer: &Printer) -> Vec<Measured> {
        let mut measures: Vec<Measured> = Vec::with_capacity(printer.tree.len());
        for id in printer.tree.ids() {
            let children = self.children(printer, id);
            let extents: Vec<Extent> = children.iter().map(|child| measures[child.index()].extent).collect();
            let (extent, starts) = Extent::new(width(&self.plain_node(printer, id)), &extents);
            for (child, start) in children.into_iter().zip(starts) {
                measures[child.index()].start = start;
            }
            let commands = match printer.tree[id] {
                Node::Com(Com::Seq(_, rest)) => 1 + measures[rest.index()].commands,
                _ => 1,
            };
            measures.push(Measured { extent, start: 0, commands });
        }
        measures
    }

    /// What a node says wherever it stands.
    fn plain_node(&self, printer: &Printer, id: NodeId) -> AstNode {
        let tree = printer.tree;
        let (constructor, held) = label(printer, id);
        let open = tree[id].children().next().map(|_| !self.folded.contains(&id));
        let note = match (tree.entry_name(id), open) {
            (Some(name), _) => name.chars().take(FOLDED).collect(),
            (None, Some(false)) => Printer { columns: FOLDED, ..*printer }.line(&Term::Node(id)).text(),
            _ => String::new(),
        };
        let tint = match tree[id].sort() {
            Sort::Com => Tint::Command,
            Sort::Bexp => Tint::Condition,
            Sort::Aexp => Tint::Number,
        };
        AstNode { id: id.0, span: tree.span(id), constructor, held, note, tint, open, ..AstNode::default() }
    }

    pub fn node(&self, printer: &Printer, placed: &Placed) -> AstNode {
        let Placed { x, y, width, parent, depth, sibling, chain, .. } = *placed;
        let mut node = AstNode { x, y, width, parent, depth, sibling, ..self.plain_node(printer, placed.id) };
        let chained = (chain > 1).then(|| format!("× {}, nested to the left", grouped(chain.into())));
        let deep = (x >= INDENT * INDENTS).then(|| format!("depth {}", grouped(depth.into())));
        let notes: Vec<String> =
            [Some(node.note), chained, deep].into_iter().flatten().filter(|note| !note.is_empty()).collect();
        node.note = notes.join(" ");
        node
    }

    /// The lines that cross these rows, as an SVG path whose origin is at the first of them.
    pub fn lines(&self, rows: Range<u32>) -> String {
        let (mut path, mut crossing) = (String::new(), HashSet::new());
        let level = |row: u32, below: u32| {
            (i64::from(row.clamp(rows.start.saturating_sub(LEVEL), rows.end + LEVEL)) - i64::from(rows.start))
                * i64::from(ROW)
                + i64::from(below)
        };
        for child in self.nodes.iter().filter(|child| child.y + LEVEL > rows.start) {
            let Some(parent) =
                child.parent.map(|parent| &self.nodes[parent as usize]).filter(|parent| parent.y < rows.end)
            else {
                continue;
            };
            let (from, stem) = (level(parent.y, BOX), parent.x * COLUMN + 3 * COLUMN / 2);
            let centre = |node: &Placed| (node.x + node.width / 2) * COLUMN;
            let _ = match parent.is_listed {
                false => {
                    let (start, end, to) = (centre(parent), centre(child), level(child.y, 0));
                    let middle = (from + to) / 2;
                    write!(path, "M{start} {from}C{start} {middle} {end} {middle} {end} {to}")
                }
                true if child.y == parent.y => {
                    let start = (parent.x + parent.width) * COLUMN;
                    write!(path, "M{start} {}H{}", level(child.y, BOX / 2), child.x * COLUMN)
                }
                true if child.y >= rows.end && !crossing.insert(stem) => Ok(()),
                true if child.y >= rows.end || child.x == parent.x => {
                    write!(path, "M{stem} {from}V{}", level(child.y, 0))
                }
                true => {
                    let (turn, end) = (level(child.y, BOX / 2 - CORNER), child.x * COLUMN);
                    write!(path, "M{stem} {from}V{turn}q0 {CORNER} {CORNER} {CORNER}H{end}")
                }
            };
        }
        path
    }

    /// For each node, the lines and corners that stand before it in plain text. All nodes must be listed.
    pub fn guides(&self) -> impl Iterator<Item = String> {
        let mut goes_on: Vec<bool> = Vec::new();
        self.nodes.iter().map(move |node| {
            let indents = (node.x / INDENT) as usize;
            let is_in_line = node.parent.is_none_or(|parent| self.nodes[parent as usize].x == node.x);
            goes_on.resize(indents, false);
            let mut guides: Vec<&str> = goes_on.iter().map(|&on| if on { "│  " } else { "   " }).collect();
            if let (false, Some(guide), Some(on)) = (is_in_line, guides.last_mut(), goes_on.last_mut()) {
                *on = node.sibling.0 + 1 < node.sibling.1;
                *guide = if *on { "├─ " } else { "└─ " };
            }
            guides.concat()
        })
    }
}

/// With a column of padding on each side, and room for the sign that folds it.
fn width(node: &AstNode) -> u32 {
    let words = [&node.constructor, &node.held, &node.note]
        .map(|word| if word.is_empty() { 0 } else { word.width() + 1 });
    words.iter().sum::<usize>() as u32 + 1 + if node.open.is_some() { 2 } else { 0 }
}
