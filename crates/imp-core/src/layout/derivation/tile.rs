//! One classic tree: how wide it is, and where each judgment goes.

use super::Metrics;
use crate::engine::goal::Goal;
use crate::lang::Tree;
use crate::layout::derivation::sheet::{Above, Figure, Judgment};
use crate::syntax::print::Line;

/// Columns between two premises, and between a bar and its rule's name.
pub(super) const BETWEEN: f32 = 3.0;
const BEFORE_NAME: f32 = 1.0;
/// The label of a bar where no rule applies.
pub const NO_RULE: &str = "no rule";

pub(super) struct Tile {
    pub goal: Goal,
    pub line: Line,
    pub above: Above,
    pub remark: Option<String>,
    pub premises: Vec<Tile>,
    pub extent: Extent,
}

/// A tile's box, with its conclusion and its premises placed from the left edge.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Extent {
    pub width: f32,
    pub rows: u32,
    line_x: f32,
    line_width: f32,
    premises_x: f32,
}

impl Tile {
    pub fn new(
        goal: Goal,
        line: Line,
        above: Above,
        remark: Option<String>,
        premises: Vec<Tile>,
        metrics: Metrics,
    ) -> Self {
        let mut tile = Self { goal, line, above, remark, premises, extent: Extent::default() };
        tile.measure(metrics);
        tile
    }

    /// Works out the extent from the premises' own.
    pub fn measure(&mut self, metrics: Metrics) {
        let line_width = self.line.width(metrics.subscript);
        let Above::Bar { x: bar_x, width: bar_width, rule, stacked } = &mut self.above else {
            let label = match &self.above {
                Above::Part { name, .. } => Some(1.0 + name.len() as f32 * metrics.subscript),
                Above::Folded(label) => Some(label.chars().count() as f32 * metrics.rule_name),
                Above::Open => Some(1.0),
                _ => None,
            };
            let width = line_width.max(label.unwrap_or(0.0));
            let rows = 1 + u32::from(label.is_some());
            self.extent =
                Extent { width, rows, line_x: (width - line_width) / 2.0, line_width, premises_x: 0.0 };
            return;
        };

        // The premises' box, and the stretch from the first one's conclusion to the last one's.
        let (width, rows, from, to) = match (self.premises.first(), self.premises.last()) {
            _ if *stacked => {
                let width =
                    self.premises.iter().map(|premise| premise.stacked_width(metrics)).fold(0.0, f32::max);
                (width, self.premises.len() as u32, 0.0, width)
            }
            (Some(first), Some(last)) => {
                let width =
                    self.premises.iter().map(|premise| premise.extent.width + BETWEEN).sum::<f32>() - BETWEEN;
                let rows = self.premises.iter().map(|premise| premise.extent.rows).max().unwrap_or(0);
                let last = last.extent;
                (width, rows, first.extent.line_x, width - last.width + last.line_x + last.line_width)
            }
            // An axiom keeps a row for its name, which stands half above the bar.
            _ => (0.0, 1, 0.0, 0.0),
        };
        *bar_width = line_width.max(to - from);
        let bar_from = (from + to - *bar_width) / 2.0;
        let premises_x = (-bar_from).max(0.0);
        *bar_x = premises_x + bar_from;
        let name = rule.as_deref().unwrap_or(NO_RULE).chars().count() as f32 * metrics.rule_name;
        self.extent = Extent {
            width: (premises_x + width).max(*bar_x + *bar_width + BEFORE_NAME + name),
            rows: rows + 1,
            line_x: *bar_x + (*bar_width - line_width) / 2.0,
            line_width,
            premises_x,
        };
    }

    /// Columns for the name that stands to the left of a stacked premise.
    fn name_beside(&self, metrics: Metrics) -> f32 {
        match &self.above {
            Above::Part { name, .. } => 3.0 + name.len() as f32 * metrics.subscript,
            _ => 0.0,
        }
    }

    fn stacked_width(&self, metrics: Metrics) -> f32 {
        self.name_beside(metrics) + self.extent.line_width
    }

    /// This tile and all above it, in preorder.
    pub fn all(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || pending.pop().inspect(|tile| pending.extend(tile.premises.iter().rev())))
    }

    pub fn into_figure(self, tree: &Tree, metrics: Metrics) -> Figure {
        let mut figure = Figure { width: self.extent.width, rows: self.extent.rows, judgments: Vec::new() };
        let mut pending = vec![(self, 0.0, figure.rows - 1, 0)];
        while let Some((tile, left, row, depth)) = pending.pop() {
            let Self { goal, line, mut above, remark, premises, extent } = tile;
            let (mut x, count, first) = (left + extent.premises_x, premises.len() as u32, pending.len());
            for (number, mut premise) in (0..).zip(premises) {
                if let Above::Bar { x: bar_x, width, stacked: true, .. } = above {
                    let start = left + bar_x + (width - premise.stacked_width(metrics)) / 2.0;
                    let own_left = start + premise.name_beside(metrics) - premise.extent.line_x;
                    match &mut premise.above {
                        Above::Part { beside, .. } => *beside = Some(start),
                        // There is no row for a label.
                        Above::Open => premise.above = Above::Nothing,
                        _ => {}
                    }
                    pending.push((premise, own_left, row - count + number, depth + 1));
                } else {
                    let width = premise.extent.width;
                    pending.push((premise, x, row - 1, depth + 1));
                    x += width + BETWEEN;
                }
            }
            pending[first..].reverse();
            if let Above::Bar { x, .. } = &mut above {
                *x += left;
            }
            let (span, size) = (goal.source.map(|id| tree.span(id)), goal.size);
            let (x, width) = (left + extent.line_x, extent.line_width);
            figure.judgments.push(Judgment {
                line,
                x,
                width,
                row,
                depth,
                above,
                node: goal.id,
                size,
                span,
                remark,
            });
        }
        figure
    }
}
