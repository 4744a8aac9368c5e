//! How much of a subtree goes into one figure. What does not fit is cut out, to be a part of its own.

use super::Metrics;
use super::tile::{BETWEEN, Tile};
use crate::engine::chain::Chain;
use crate::engine::goal::Goal;
use crate::engine::goal::NodeRef;
use crate::lang::recursion::{Next, recurse};
use crate::layout::derivation::sheet::{Above, part_name};
use crate::semantics::Support;
use crate::syntax::print::{Printer, counted};

/// Rows of one figure, and rule applications that are worth trying to fit in one.
const ROWS: u32 = 12;
const RULES: u64 = 60;

pub(super) struct Fitter<'a> {
    pub printer: Printer<'a>,
    pub metrics: Metrics,
    pub folded: &'a [NodeRef],
    /// A fold that hides this node is not applied.
    pub selected: Option<NodeRef>,
}

impl Tile {
    pub(super) fn is_cut(&self) -> bool {
        matches!(self.above, Above::Part { .. })
    }

    fn has_tiny_cut(&self) -> bool {
        self.all().any(|tile| tile.is_cut() && tile.goal.size == 1)
    }
}

impl Fitter<'_> {
    /// As much of a subtree as fits. The premises that `stays_cut` picks are never taken in.
    pub fn part(&self, goal: Goal, width: f32, stays_cut: &dyn Fn(&Goal) -> bool) -> Tile {
        let mut tile = self.inference(goal);
        if tile.extent.width <= width {
            self.take_in(&mut tile, width, ROWS, stays_cut);
        } else if tile.premises.len() > 1 {
            for premise in &mut tile.premises {
                if let Above::Folded(_) = premise.above {
                    *premise = self.cut(premise.goal.clone());
                }
            }
            if let Above::Bar { stacked, .. } = &mut tile.above {
                *stacked = true;
            }
            tile.measure(self.metrics);
        }
        tile
    }

    /// The whole subtree, if it fits.
    pub fn whole(&self, goal: Goal, width: f32) -> Option<Tile> {
        self.whole_within(goal, width, ROWS)
    }

    fn whole_within(&self, goal: Goal, width: f32, rows: u32) -> Option<Tile> {
        let mut tile = self.inference(Some(goal).filter(|goal| goal.size <= RULES && rows > 1)?);
        for at in 0..tile.premises.len() {
            if tile.extent.width <= width && tile.premises[at].is_cut() {
                tile.premises[at] = self.whole_within(tile.premises[at].goal.clone(), width, rows - 1)?;
                tile.measure(self.metrics);
            }
        }
        (tile.extent.width <= width).then_some(tile)
    }

    /// The subtree as one tree of any width, with the nodes from index `until` on folded away.
    pub fn uncut(&self, root: Goal, until: u64, mut room: u64) -> Tile {
        let mut open = |goal: Goal| {
            if goal.size > 0 && (goal.id.index >= until || room == 0) {
                return Some(self.fold(goal));
            }
            room = room.saturating_sub(1);
            Some(self.inference(goal))
        };
        recurse(open(root), |waiting, grown: &mut Vec<Tile>| {
            let mut tile = waiting.take().expect("it is put back before each call");
            let mut cuts = tile.premises.iter_mut().filter(|premise| premise.is_cut());
            if let Some((whole, cut)) = grown.pop().and_then(|whole| Some((whole, cuts.next()?))) {
                *cut = whole;
            }
            let Some(next) = cuts.next().map(|cut| cut.goal.clone()) else {
                tile.measure(self.metrics);
                return Next::Return(tile);
            };
            *waiting = Some(tile);
            Next::Call(open(next))
        })
    }

    /// Takes in the premises that fit, smallest first.
    fn take_in(&self, tile: &mut Tile, width: f32, rows: u32, stays_cut: &dyn Fn(&Goal) -> bool) {
        let mut cuts: Vec<usize> = (0..tile.premises.len()).collect();
        cuts.retain(|&at| rows > 3 && tile.premises[at].is_cut() && !stays_cut(&tile.premises[at].goal));
        cuts.sort_by_key(|&at| tile.premises[at].goal.size);
        for at in cuts {
            let goal = tile.premises[at].goal.clone();
            let others: f32 = tile.premises.iter().map(|premise| premise.extent.width + BETWEEN).sum();
            let room = width - (others - BETWEEN - tile.premises[at].extent.width);
            if self
                .whole_within(goal.clone(), room, rows - 1)
                .is_some_and(|whole| self.swap_in(tile, at, whole, width))
            {
                continue;
            }
            if !Chain::starts_at(&goal) {
                let mut partly = self.inference(goal);
                if partly.extent.width <= room {
                    // The bar of the rule below may need a few columns more than its premises do.
                    self.take_in(&mut partly, room - 4.0, rows - 1, &|_| false);
                    // A card for a lone assignment costs more than this saves.
                    if !partly.has_tiny_cut() {
                        self.swap_in(tile, at, partly, width);
                    }
                }
            }
        }
    }

    fn swap_in(&self, tile: &mut Tile, at: usize, premise: Tile, width: f32) -> bool {
        let old = std::mem::replace(&mut tile.premises[at], premise);
        tile.measure(self.metrics);
        let fits = tile.extent.width <= width;
        if !fits {
            tile.premises[at] = old;
            tile.measure(self.metrics);
        }
        fits
    }

    /// One inference, with every premise that has premises of its own cut out.
    fn inference(&self, goal: Goal) -> Tile {
        if self.is_folded(&goal) {
            return self.fold(goal);
        }
        let inference = goal.infer();
        let bar = |rule| Above::Bar { x: 0.0, width: 0.0, rule, stacked: false };
        let above = match inference.support {
            Support::Rule(rule) => bar(Some(rule.label())),
            Support::NoRule => bar(None),
            Support::Computation => Above::Nothing,
            Support::Failed => Above::Failure,
            Support::Open => Above::Open,
        };
        let premise = |goal: Goal| {
            if goal.size == 0 || self.is_folded(&goal) { self.inference(goal) } else { self.cut(goal) }
        };
        self.tile(goal, above, inference.remark, inference.premises.into_iter().map(premise).collect())
    }

    pub fn is_folded(&self, goal: &Goal) -> bool {
        let hides_selection =
            self.selected.is_some_and(|selected| selected != goal.id && goal.contains(selected));
        goal.size > 0 && self.folded.contains(&goal.id) && !hides_selection
    }

    fn cut(&self, goal: Goal) -> Tile {
        let name = part_name(goal.id);
        self.tile(goal, Above::Part { name, beside: None }, None, Vec::new())
    }

    fn fold(&self, goal: Goal) -> Tile {
        let label = format!("⋮ {}", counted(goal.size, "rule"));
        self.tile(goal, Above::Folded(label), None, Vec::new())
    }

    fn tile(&self, goal: Goal, above: Above, remark: Option<String>, premises: Vec<Tile>) -> Tile {
        let line = self.printer.line(&goal.conclusion);
        Tile::new(goal, line, above, remark, premises, self.metrics)
    }
}
