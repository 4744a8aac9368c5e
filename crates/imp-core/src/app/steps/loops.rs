//! Finding the iterations of the loops that a configuration is inside.

use crate::engine::Timeline;
use crate::engine::small_steps::Stepper;
use crate::lang::ComId;

/// One run of a loop.
pub(super) struct Looping<'a> {
    timeline: &'a Timeline<Stepper>,
    pub looped: ComId,
    /// How many loops are around it.
    pub level: usize,
    entered: u64,
}

impl<'a> Looping<'a> {
    /// The loops under way at `at`, innermost first.
    pub fn around(timeline: &'a Timeline<Stepper>, at: &Stepper) -> impl Iterator<Item = Self> {
        let (flow, source) = (&at.graph.flow, at.point().source);
        let own = at.tree().com(source).filter(|_| at.tree()[source].is_loop());
        let loops = std::iter::successors(own.or(flow[source].enclosing_loop), |&c| flow[c].enclosing_loop);
        let runs = at.thread.loops.iter().enumerate().rev();
        loops.zip(runs).map(move |(looped, (level, run))| Self {
            timeline,
            looped,
            level,
            entered: run.entered,
        })
    }

    /// The iterations that this run of the loop has completed at `at`, if it is under way there.
    pub fn completed(&self, at: &Stepper) -> Option<u64> {
        at.thread.loops.get(self.level).filter(|run| run.entered == self.entered).map(|run| run.iterations)
    }

    /// The iterations that it completes in all, and whether the run goes on past the loop.
    pub fn total(&self) -> (u64, bool) {
        let after = self.timeline.seek(|m| m.steps >= self.entered && self.completed(m).is_none());
        let last =
            after.as_ref().map_or_else(|| self.timeline.end().clone(), |m| self.timeline.at(m.steps - 1));
        let has_ended = after.is_some() || crate::engine::Machine::is_finished(&last);
        (self.completed(&last).unwrap_or(0), has_ended)
    }

    /// The position of its test after `iterations`, or of its last test if there are fewer.
    pub fn test_after(&self, iterations: u64) -> u64 {
        let wanted = iterations.min(self.total().0);
        let reached =
            |m: &Stepper| m.steps >= self.entered && self.completed(m).is_none_or(|done| done >= wanted);
        self.timeline.seek(reached).map_or(self.entered, |m| m.steps)
    }
}
