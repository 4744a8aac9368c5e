//! The outline of a subtree drawn as a classic tree, with siblings as close as their outlines allow.

/// Columns between neighbours.
pub(super) const GAP: u32 = 2;
/// The most levels that a classic tree has.
const LEVELS: usize = 12;

/// In columns from the subtree's left edge.
#[derive(Clone, Copy, Default)]
pub(super) struct Extent {
    /// Where each level starts and ends, from the root down.
    outline: [(u16, u16); LEVELS],
    levels: usize,
    /// `u16::MAX` if it can never be a classic tree.
    width: u16,
}

impl Extent {
    /// A root that is `own` columns wide over its children, and where the subtree of each starts.
    pub fn new(own: u32, children: &[Self]) -> (Self, Vec<u32>) {
        let (mut below, mut starts) = (Vec::<(i32, i32)>::new(), Vec::new());
        for child in children {
            let outline = child.outline[..child.levels].iter().map(|&(a, b)| (i32::from(a), i32::from(b)));
            let clear = below.iter().zip(outline.clone()).map(|(taken, own)| taken.1 + GAP as i32 - own.0);
            let start = clear.max().unwrap_or(0);
            for (level, (left, right)) in outline.enumerate() {
                match below.get_mut(level) {
                    Some(taken) => taken.1 = start + right,
                    None => below.push((start + left, start + right)),
                }
            }
            starts.push(start);
        }
        let centre = |at: usize| starts[at] + (children[at].offset() + children[at].own() / 2) as i32;
        let middle = children.len().checked_sub(1).map_or(0, |last| (centre(0) + centre(last)) / 2);
        let root = middle - own as i32 / 2;
        below.insert(0, (root, root + own as i32));

        let edge = below.iter().map(|level| level.0).min().unwrap_or(0);
        let column = |at: i32| u16::try_from(at - edge).unwrap_or(u16::MAX);
        let mut extent = Self { levels: below.len().min(LEVELS), ..Self::default() };
        for (level, &(left, right)) in extent.outline.iter_mut().zip(&below) {
            *level = (column(left), column(right));
            extent.width = extent.width.max(level.1);
        }
        if below.len() > LEVELS || children.iter().any(|child| child.width == u16::MAX) {
            // Only the root is drawn from this, so it keeps the sums above it small.
            let own = u16::try_from(own).unwrap_or(u16::MAX);
            extent = Self { outline: [(0, own); LEVELS], levels: 1, width: u16::MAX };
        }
        (extent, starts.into_iter().map(|start| column(start).into()).collect())
    }

    pub fn fits(&self, columns: u32) -> bool {
        self.width < u16::MAX && u32::from(self.width) <= columns
    }

    /// Where the root starts.
    pub fn offset(&self) -> u32 {
        self.outline[0].0.into()
    }

    /// The width of the root.
    pub fn own(&self) -> u32 {
        u32::from(self.outline[0].1) - self.offset()
    }
}
