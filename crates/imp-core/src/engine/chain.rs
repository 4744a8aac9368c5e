//! Chains: the iterations of a loop, or the links of a long sequence. Each link is a premise of the one
//! before, and any of them can be reached without passing through the others.

use std::ops::Range;

use super::Cursor;
use super::goal::{Goal, Stretch};
use crate::lang::{Com, ComId, Language};
use crate::syntax::print::grouped;

/// A sequence of more links than this is listed like a loop.
const SHORT_SEQUENCE: usize = 10;

pub(crate) struct Chain {
    first: Goal,
    /// Links that the run reached.
    pub len: u64,
    links: Links,
}

enum Links {
    /// The last is the test that ends the loop, if `ends_by_guard`.
    Iterations { ends_by_guard: bool },
    /// Imp's `c1; (c2; …)`, outermost first.
    ToTheRight(Vec<ComId>),
    /// CSE 505's `(…;; s2);; s1`, outermost first.
    ToTheLeft(Vec<ComId>),
}

impl Chain {
    /// Whether a goal starts a chain. It is cheaper than making it.
    pub fn starts_at(goal: &Goal) -> bool {
        let Some(stretch) = goal.stretch() else { return false };
        goal.size > 1
            && (stretch.start.own_loop().is_some() || spine(&stretch.start).nth(SHORT_SEQUENCE).is_some())
    }

    pub fn of(goal: &Goal) -> Option<Self> {
        let Stretch { deriver, start, end } = goal.stretch().filter(|_| Self::starts_at(goal))?;
        let last_index = start.index + goal.size - 1;
        let links = if start.own_loop().is_some() {
            let last = deriver.run.timeline.at(last_index);
            Links::Iterations { ends_by_guard: end.is_some() && last.command == start.command }
        } else if deriver.rules.language == Language::Imp {
            Links::ToTheRight(spine(start).collect())
        } else {
            Links::ToTheLeft(spine(start).collect())
        };
        let mut chain = Self { first: goal.clone(), len: 0, links };
        chain.len = match &chain.links {
            Links::ToTheLeft(spine) => goal.size.min(spine.len() as u64),
            _ => chain.holding(last_index)? + 1,
        };
        Some(chain)
    }

    pub fn is_loop(&self) -> bool {
        matches!(self.links, Links::Iterations { .. })
    }

    pub fn first_index(&self) -> u64 {
        self.first.id.index
    }

    /// Links that are iterations, and not the test that ends the loop.
    pub fn iterations(&self) -> u64 {
        self.len - u64::from(matches!(self.links, Links::Iterations { ends_by_guard: true }))
    }

    pub fn link(&self, number: u64) -> Option<Goal> {
        let Stretch { deriver, start, end } = self.first.stretch()?;
        let run = &deriver.run;
        let found = match &self.links {
            Links::Iterations { .. } => run.iteration(start, start.own_loop()?.iterations + number)?,
            Links::ToTheRight(spine) => {
                let (flow, wanted) = (&start.setting.flow, *spine.get(number as usize)?);
                let reached = |later: &Cursor| {
                    !start.encloses(later) || later.command.is_none_or(|c| !flow.precedes(c, wanted))
                };
                run.timeline.seek_from(start, &reached)?
            }
            Links::ToTheLeft(_) => return Some(deriver.goal_at(run.timeline.at(start.index + number))),
        };
        Some(deriver.goal(found, end.clone()))
    }

    /// The link whose own part of the derivation has the node with this index.
    pub fn holding(&self, index: u64) -> Option<u64> {
        let Stretch { deriver, start, .. } = self.first.stretch()?;
        index.checked_sub(start.index).filter(|&offset| offset < self.first.size)?;
        let (cursor, flow) = (deriver.run.timeline.at(index), &start.setting.flow);
        match &self.links {
            Links::Iterations { .. } => {
                Some(cursor.loops.get(start.loops.len() - 1)?.iterations - start.own_loop()?.iterations)
            }
            Links::ToTheRight(spine) | Links::ToTheLeft(spine) => {
                let command = cursor.command?;
                Some(spine.partition_point(|&link| flow.contains(link, command)) as u64 - 1)
            }
        }
    }

    /// The links that have a node in a window of indices.
    pub fn links_within(&self, window: &Range<u64>) -> Range<u64> {
        let start = self.first_index();
        let (from, to) = (window.start.max(start), window.end.min(start + self.first.size));
        let ends =
            Some(from).filter(|_| from < to).and_then(|from| self.holding(from).zip(self.holding(to - 1)));
        let Some((first, last)) = ends else { return 0..0 };
        // To the left, the run goes down through all the links and then comes back up.
        let turns = matches!(self.links, Links::ToTheLeft(_)) && window.contains(&(start + self.len - 1));
        first.min(last)..if turns { self.len } else { first.max(last) + 1 }
    }

    /// Whether a premise of link `number` is the link after it.
    pub fn is_next(&self, number: u64, premise: &Goal) -> bool {
        let next = match &self.links {
            Links::Iterations { .. } => self.first.source,
            Links::ToTheRight(spine) | Links::ToTheLeft(spine) => {
                spine.get(number as usize + 1).map(|c| c.node())
            }
        };
        premise.stretch().is_some() && premise.source == next
    }

    /// What links `first` to `last` are, in words.
    pub fn describe(&self, first: u64, last: u64) -> String {
        let span = |noun: &str, from: u64, to: u64| match from == to {
            true => format!("{noun} {}", grouped(from)),
            false => format!("{noun}s {} to {}", grouped(from), grouped(to)),
        };
        let of = |total: u64| if first == last { format!(" of {}", grouped(total)) } else { String::new() };
        match &self.links {
            Links::Iterations { .. } if first == self.iterations() => "the loop ends".into(),
            Links::Iterations { .. } => {
                let stretch = self.first.stretch();
                let before =
                    stretch.and_then(|stretch| stretch.start.own_loop()).map_or(0, |run| run.iterations);
                let has_ended = stretch.is_some_and(|stretch| stretch.end.is_some());
                let total = if has_ended { of(before + self.iterations()) } else { String::new() };
                span("iteration", before + first + 1, before + self.iterations().min(last + 1)) + &total
            }
            Links::ToTheRight(spine) => span("command", first + 1, last + 1) + &of(spine.len() as u64 + 1),
            Links::ToTheLeft(spine) => {
                let commands = spine.len() as u64 + 1;
                span("command", commands - last, commands - first) + &of(commands)
            }
        }
    }
}

/// The `Seq` nodes that make up the sequence at a cursor, outermost first.
fn spine(start: &Cursor) -> impl Iterator<Item = ComId> {
    let tree = &start.setting.program.tree;
    let is_seq = |id: &ComId| matches!(tree[*id], Com::Seq(..));
    std::iter::successors(start.command.filter(is_seq), move |&id| {
        let Com::Seq(first, second) = tree[id] else { return None };
        Some(if tree.language == Language::Imp { second } else { first }).filter(is_seq)
    })
}
