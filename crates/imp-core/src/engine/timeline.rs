//! A run that is never held whole: checkpoints within a memory budget, and replay between them.

use std::cell::RefCell;
use std::collections::VecDeque;

use super::interpreter::Interpreter;
use super::{Machine, Pause};

pub(super) const MOST_MARKS: usize = 512;
const MOST_BYTES: usize = 16 << 20;
/// Places lately sought. Most seeks are close to one of them.
const RECENT: usize = 16;
/// A seek asks the interpreter for help after this many moves, unless they each took this much work: long
/// numbers take the interpreter just as long.
const NEAR_MOVES: u64 = 128;
const HEAVY_MOVE: u64 = 16;

/// A checkpoint, with the interpreter's pause if it was made from one.
struct Mark<M> {
    machine: M,
    pause: Option<Pause>,
}

pub(crate) struct Timeline<M> {
    /// In the order of the run, from its start.
    marks: Vec<Mark<M>>,
    bytes: usize,
    /// The work to do between two marks. It doubles whenever they are thinned.
    pub(super) gap: u64,
    /// As far as the run has got.
    pub(super) head: M,
    recent: RefCell<VecDeque<M>>,
    /// Once its pass is over, it covers most of the way from a mark to a place.
    pub(super) interpreter: Option<RefCell<Interpreter>>,
}

impl<M: Machine> Timeline<M> {
    pub(super) fn new(start: M, pause: Option<Pause>) -> Self {
        let (gap, marks) = (16 * least_stride(&start), vec![Mark { machine: start.clone(), pause }]);
        Self { marks, bytes: 0, gap, head: start, recent: RefCell::default(), interpreter: None }
    }

    /// Keeps the head as a checkpoint, after moving it to `pause`.
    pub(super) fn mark(&mut self, pause: Option<Pause>) {
        if let Some(pause) = pause.clone() {
            self.head = self.head.resumed(pause);
        }
        let mark = Mark { machine: self.head.clone(), pause };
        self.bytes += cost(&self.marks[self.marks.len() - 1], &mark);
        self.marks.push(mark);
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
        &self.marks[0].machine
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
        let mark = self.marks[..self.marks.partition_point(|mark| is_before(&mark.machine))].last();
        let candidates = recent.iter().filter(|m| is_before(m)).chain(mark.map(|mark| &mark.machine));
        let nearest = candidates.chain([from]).max_by_key(|m| m.clock()).unwrap_or(from);
        let (mut machine, mut moves, mut work, mut noted) = (nearest.clone(), 0, 0, 0);
        // A place a little before the goal serves the seeks around it too.
        let mut approach = None;
        while !reached(&machine) && machine.clock() < self.head.clock() {
            if moves == NEAR_MOVES && work < NEAR_MOVES * HEAVY_MOVE {
                let skipped_to = mark.and_then(|mark| self.interpret_from(mark, &is_before));
                machine =
                    skipped_to.filter(|skipped_to| skipped_to.clock() > machine.clock()).unwrap_or(machine);
                approach = Some(machine.clone());
            } else if work - noted > self.gap / 8 {
                (approach, noted) = (Some(machine.clone()), work);
            }
            (moves, work) = (moves + 1, work + 1 + machine.advance().ok()?);
        }
        if let Some(approach) = approach {
            recent.extend([approach, machine.clone()]);
            let excess = recent.len().saturating_sub(RECENT);
            recent.drain(..excess);
        }
        Some(machine)
    }

    /// A place shortly before the first after `mark` that is not `is_before`.
    fn interpret_from(&self, mark: &Mark<M>, is_before: &dyn Fn(&M) -> bool) -> Option<M> {
        let machine = |pause: &Pause| self.head.resumed(pause.clone());
        let is_before = |pause: &Pause| pause.clock < self.head.clock() && is_before(&machine(pause));
        let mut interpreter = self.interpreter.as_ref()?.borrow_mut();
        let strides = (self.least_stride(), self.gap);
        interpreter.approach(mark.pause.as_ref()?, strides, &is_before).as_ref().map(machine)
    }

    pub(super) fn least_stride(&self) -> u64 {
        least_stride(&self.head)
    }

    /// The checkpoints, in order.
    pub fn marks(&self) -> Vec<&M> {
        self.marks.iter().map(|mark| &mark.machine).collect()
    }
}

/// The least work that is worth a pause, which copies the state.
fn least_stride(machine: &impl Machine) -> u64 {
    128 + machine.state().values().len() as u64 / 2
}

fn cost<M: Machine>(earlier: &Mark<M>, mark: &Mark<M>) -> usize {
    let (earlier, machine) = (&earlier.machine, &mark.machine);
    size_of_val(mark) + 2 * machine.extra_bytes() + machine.state().bytes_beside(earlier.state())
}
