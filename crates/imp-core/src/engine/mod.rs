//! Runs of any length, in bounded memory, for any of the three semantics.
//!
//! Each semantics is a [`Machine`]: exact, simple and slow. A fast bytecode interpreter runs ahead and leaves pauses to
//! resume from, and a [`Timeline`] replays from the nearest one to reach any place.

mod bytecode;
pub(crate) mod chain;
mod cursor;
pub(crate) mod divergence;
mod flow;
pub(crate) mod goal;
pub(crate) mod interpreter;
mod jit;
pub(crate) mod pass;
mod registers;
pub(crate) mod small_steps;
pub(crate) mod stack;
pub(crate) mod stack_machine;
#[cfg(test)]
mod tests;
mod timeline;

pub(crate) use bytecode::Meter;
pub(crate) use cursor::{Cursor, Setting};
pub(crate) use divergence::{Deriving, Divergence, Reason, ceval};
pub(crate) use flow::Flow;
pub use jit::{Compiled, Engine};
pub(crate) use timeline::Timeline;

use serde::{Deserialize, Serialize};

use crate::lang::{ComId, State, Undefined};
use crate::semantics::Fault;

/// One semantics, at one place in a run. Copies must be cheap: they are the checkpoints.
pub(crate) trait Machine: Clone + 'static {
    /// Moves made so far.
    fn clock(&self) -> u64;
    /// Assignments made so far, which is what the semantics have in common.
    fn assignments(&self) -> u64;
    fn state(&self) -> &State;
    fn is_finished(&self) -> bool;
    /// Makes one move, and gives the work that it took beyond the least (see `Num::work`). After an
    /// error the machine is as it was.
    fn advance(&mut self) -> Result<u64, Fault>;
    /// The same machine, at a pause of the same run.
    fn resumed(&self, pause: Pause) -> Self;
    /// Memory held besides the state and the machine itself.
    fn extra_bytes(&self) -> usize;
}

/// The moment when a loop's body has ended and its test is about to start again.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Pause {
    pub looped: ComId,
    pub clock: u64,
    pub state: State,
    pub assignments: u64,
    pub chosen: usize,
    /// The loops under way, outermost first, ending with `looped`.
    pub loops: Vec<LoopRun>,
    /// Where the interpreter goes on from.
    next: usize,
}

/// One run of a loop, from its first test to its last.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct LoopRun {
    /// The clock at its first test.
    pub entered: u64,
    /// Iterations completed.
    pub iterations: u64,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    Terminated,
    Diverges(Divergence),
    /// The machine at the end cannot move: it is stuck, or a number would be too large.
    Undefined(Fault),
    OutOfFuel,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Outcome {
    Terminated,
    Diverges,
    Stuck,
    OutOfFuel,
    TooLarge,
}

impl Ending {
    pub fn outcome(&self) -> Outcome {
        match self {
            Self::Terminated => Outcome::Terminated,
            Self::Diverges(_) => Outcome::Diverges,
            Self::Undefined(Fault { why: Undefined::TooLarge, .. }) => Outcome::TooLarge,
            Self::Undefined(_) => Outcome::Stuck,
            Self::OutOfFuel => Outcome::OutOfFuel,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Progress {
    /// Rule applications, steps or instructions so far.
    pub done: u64,
    /// The most that there can be, if that is known.
    pub fuel: Option<u64>,
}

pub(crate) struct Run<M> {
    pub timeline: Timeline<M>,
    pub ending: Ending,
}

impl Run<Cursor> {
    /// Rule applications in the derivation, or in as much of it as there is. One that is stuck counts.
    pub fn rules(&self) -> u64 {
        let end = self.timeline.end();
        end.index + u64::from(matches!(self.ending, Ending::Undefined(_)) && end.last_move.fault.is_none())
    }

    /// The cursor just after a node's subtree. `None` if the run never got there.
    pub fn end_of(&self, node: &Cursor) -> Option<Cursor> {
        self.timeline.seek_from(node, &|later| !node.encloses(later))
    }

    /// The test of the same run of a loop after `iterations` in all, which is not before `test`.
    pub fn iteration(&self, test: &Cursor, iterations: u64) -> Option<Cursor> {
        let level = test.loops.len().checked_sub(1)?;
        let reached = |later: &Cursor| !test.encloses(later) || later.loops[level].iterations >= iterations;
        self.timeline.seek_from(test, &reached).filter(|found| test.encloses(found))
    }
}
