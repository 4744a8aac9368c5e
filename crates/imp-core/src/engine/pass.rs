//! One pass over a run, a slice at a time: the interpreter while it can, then the exact machine.

use super::interpreter::{Interpreter, Report};
use super::{Ending, Machine, Pause, Run, Timeline};

/// The work of one slice, in the interpreter's operations: some tens of milliseconds.
pub(crate) const SLICE: u64 = 6_000_000;
/// An exact machine's move takes about as long as this many of them.
const MOVE: u64 = 6;

/// How a pass ended.
pub(crate) enum Stop {
    Ended(Ending),
    /// The head is in the state that it was in this many ticks before, at the same loop's test.
    Repeats(u64),
    /// A frozen loop starts within a gap of the head.
    Frozen,
}

/// Looks out for a repeated state now and then, at a small share of the cost of always looking.
struct Lookout {
    /// The work done when the next watch starts, and when the present one ends.
    starts: u64,
    ends: u64,
    since_clock: u64,
}

pub(crate) struct Pass<M> {
    pub timeline: Timeline<M>,
    pub fuel: u64,
    interpreter: Option<Interpreter>,
    /// The interpreter's, where the head stands.
    last_pause: Option<Pause>,
    lookout: Option<Lookout>,
    work: u64,
    unmarked_work: u64,
}

impl<M: Machine> Pass<M> {
    pub fn new(start: M, interpreter: Option<Interpreter>, fuel: u64, seeks_repeats: bool) -> Self {
        let lookout = seeks_repeats.then_some(Lookout { starts: 0, ends: 0, since_clock: 0 });
        let timeline = Timeline::new(start, interpreter.as_ref().map(Interpreter::pause));
        Self { timeline, fuel, interpreter, last_pause: None, lookout, work: 0, unmarked_work: 0 }
    }

    pub fn finish(mut self, ending: Ending) -> Run<M> {
        self.retire_interpreter();
        Run { timeline: self.timeline, ending }
    }

    fn retire_interpreter(&mut self) {
        if let Some(interpreter) = self.interpreter.take() {
            self.timeline.interpreter = Some(interpreter.into());
        }
    }

    /// Does a slice of work. `None` if more is needed.
    pub fn work(&mut self) -> Option<Stop> {
        let until = self.work + SLICE;
        while self.work < until {
            let stop =
                if self.interpreter.is_some() { self.interpret() } else { self.step().map(Stop::Ended) };
            if stop.is_some() {
                return stop;
            }
        }
        None
    }

    fn interpret(&mut self) -> Option<Stop> {
        let interpreter = self.interpreter.as_mut()?;
        let report = interpreter.run(self.timeline.gap);
        self.work += self.timeline.gap;
        if interpreter.clock > self.fuel || matches!(report, Report::Stopped | Report::Frozen) {
            let is_frozen = report == Report::Frozen;
            // The exact machine is much slower, so it is left only the last few moves.
            let is_before = |pause: &Pause| pause.clock <= self.fuel;
            let strides = (self.timeline.least_stride(), self.timeline.gap);
            let near =
                self.last_pause.as_ref().and_then(|from| interpreter.approach(from, strides, &is_before));
            if near.is_some() {
                self.timeline.mark(near);
            }
            self.retire_interpreter();
            return is_frozen.then_some(Stop::Frozen);
        }
        let pause = interpreter.pause();
        let mut repeats = None;
        if let Some(lookout) = &mut self.lookout {
            if report == Report::Seen {
                repeats = Some(Stop::Repeats(pause.clock - lookout.since_clock));
            } else if self.work >= lookout.starts {
                interpreter.watch(pause.looped, pause.state.clone(), pause.chosen);
                *lookout = Lookout {
                    starts: 2 * self.work,
                    ends: self.work + self.work / 32,
                    since_clock: pause.clock,
                };
            } else if self.work >= lookout.ends {
                interpreter.stop_watching();
            }
        }
        self.last_pause = Some(pause.clone());
        self.timeline.mark(Some(pause));
        if repeats.is_some() {
            self.retire_interpreter();
        }
        repeats
    }

    /// One move of the exact machine, unless the run has ended.
    pub fn step(&mut self) -> Option<Ending> {
        let head = &mut self.timeline.head;
        if head.is_finished() {
            return Some(Ending::Terminated);
        }
        if head.clock() >= self.fuel {
            return Some(Ending::OutOfFuel);
        }
        let work = match head.advance() {
            Ok(work) => work + 1,
            Err(fault) => return Some(Ending::Undefined(fault)),
        };
        self.work += work + MOVE;
        self.unmarked_work += work;
        if self.unmarked_work >= self.timeline.gap {
            self.unmarked_work = 0;
            self.timeline.mark(None);
        }
        None
    }
}
