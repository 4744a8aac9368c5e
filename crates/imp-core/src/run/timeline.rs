//! A run that is never held whole: checkpoints within a memory budget, and replay between them.

use std::cell::RefCell;
use std::collections::VecDeque;

use super::Machine;

const MOST_MARKS: usize = 4_096;
const MOST_BYTES: usize = 16 << 20;
/// Places lately sought. Most seeks are close to one of them.
const RECENT: usize = 16;

pub(crate) struct Timeline<M> {
    /// In the order of the run, from its start.
    marks: Vec<M>,
    bytes: usize,
    /// The work to do between two marks. It doubles whenever they are thinned.
    pub(super) gap: u64,
    /// As far as the run has got.
    pub(super) head: M,
    recent: RefCell<VecDeque<M>>,
}

impl<M: Machine> Timeline<M> {
    pub(super) fn new(start: M) -> Self {
        // A mark copies the state, which must stay a small part of the work.
        let gap = 2_048 + 8 * start.state().values().len() as u64;
        Self { marks: vec![start.clone()], bytes: 0, gap, head: start, recent: RefCell::default() }
    }

    /// Keeps the head as a checkpoint.
    pub(super) fn mark(&mut self) {
        self.bytes += cost(&self.marks[self.marks.len() - 1], &self.head);
        self.marks.push(self.head.clone());
        if self.marks.len() > MOST_MARKS || (self.bytes > MOST_BYTES && self.marks.len() > 2) {
            let mut keep = false;
            self.marks.retain(|_| {
                keep = !keep;
                keep
            });
            self.bytes = self.marks.windows(2).map(|pair| cost(&pair[0], &pair[1])).sum();
            self.gap *= 2;
        }
    }

    pub fn start(&self) -> &M {
        &self.marks[0]
    }

    /// The last place that the run reached.
    pub fn end(&self) -> &M {
        &self.head
    }

    /// The machine after `clock` moves, or at the end if there are fewer.
    pub fn at(&self, clock: u64) -> M {
        self.seek(|m| m.clock() >= clock).unwrap_or_else(|| self.head.clone())
    }

    /// The machine just after assignment number `count`, or at the end if there are fewer.
    pub fn after_assignments(&self, count: u64) -> M {
        self.seek(|m| m.assignments() >= count).unwrap_or_else(|| self.head.clone())
    }

    /// The first place where `reached` holds. Once true it must stay true for the rest of the run.
    pub fn seek(&self, reached: impl Fn(&M) -> bool) -> Option<M> {
        self.seek_from(self.start(), &reached)
    }

    /// The same, for a place known to be no earlier than `from`.
    pub fn seek_from(&self, from: &M, reached: &dyn Fn(&M) -> bool) -> Option<M> {
        let is_before = |m: &M| m.clock() < from.clock() || !reached(m);
        if is_before(&self.head) {
            return None;
        }
        let mut recent = self.recent.borrow_mut();
        let mark = self.marks[..self.marks.partition_point(is_before)].last();
        let candidates = recent.iter().filter(|m| is_before(m)).chain(mark).chain([from]);
        let nearest = candidates.max_by_key(|m| m.clock()).unwrap_or(from);
        let (mut machine, mut work) = (nearest.clone(), 0);
        let mut approach = None;
        while !reached(&machine) && machine.clock() < self.head.clock() {
            work += 1 + machine.advance().ok()?;
            // A place a little before the goal serves the seeks around it too.
            if work > self.gap / 8 && !reached(&machine) {
                (approach, work) = (Some(machine.clone()), 0);
            }
        }
        if let Some(approach) = approach {
            recent.extend([approach, machine.clone()]);
            let excess = recent.len().saturating_sub(RECENT);
            recent.drain(..excess);
        }
        Some(machine)
    }

    /// The checkpoints, in order.
    pub fn marks(&self) -> &[M] {
        &self.marks
    }
}

fn cost<M: Machine>(earlier: &M, mark: &M) -> usize {
    size_of::<M>() + mark.extra_bytes() + mark.state().bytes_beside(earlier.state())
}
