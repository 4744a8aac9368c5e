//! The search for a start state that tells two programs apart: bounded, in slices, and always the same.
//!
//! Every candidate gets a quick run. Some of those that were cut off then get a long one. A state that
//! shows a difference is made smaller, a variable at a time.

use std::collections::VecDeque;

use super::candidates::{Start, candidates};
use super::trial::{End, Trials};
use crate::engine::Deriving;
use crate::lang::{NodeId, Num, Program};

/// Work is counted in moves of the exact machine.
const SLICE: u64 = 500_000;
const QUICK_RUNS_WORK: u64 = 30 * SLICE;
const LONG_RUNS_WORK: u64 = 16 * SLICE;
const SHRINKING_WORK: u64 = 10 * SLICE;
const LONG_TRIAL_SLICES: u32 = 8;
const MOST_LONG_RUNS: usize = 400;
/// Values that are tried one by one in a witness, before halving.
const SMALLEST_VALUES: i64 = 3;

#[derive(Clone, Debug)]
pub(crate) struct Witness {
    /// The variables that are not 0.
    pub start: Start,
    pub ends: [End; 2],
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Findings {
    pub witness: Option<Witness>,
    pub tried: u64,
    /// Those of the states tried where a run told nothing.
    pub undecided: u64,
}

enum Phase {
    Quick(Box<dyn Iterator<Item = Start>>),
    Long(Option<Box<LongTrial>>),
    /// The witness's variables `before` this place are still to be made smaller. For the last of them,
    /// sizes below `least` have been ruled out.
    Shrinking {
        before: usize,
        least: i64,
    },
    Done,
}

/// Both programs from one state, one after the other.
struct LongTrial {
    start: Start,
    /// How the first program ended, once it has.
    first: Option<End>,
    run: Option<Deriving>,
    slices: u32,
}

pub(crate) struct Search {
    sides: [Trials; 2],
    phase: Phase,
    work: u64,
    /// The work at which this phase gives up.
    until: u64,
    cut_off: VecDeque<Start>,
    pub findings: Findings,
}

impl Search {
    /// The programs' variables must have the same slots. A start state that is known to
    /// tell them apart is the only one tried.
    pub fn new(
        programs: [(Program, NodeId); 2],
        known: Option<Start>,
        short_circuit: bool,
        fuel: u64,
    ) -> Self {
        Self {
            phase: Phase::Quick(match known {
                Some(start) => {
                    Box::new(std::iter::once(start.into_iter().filter(|(_, n)| !n.is_zero()).collect()))
                }
                None => Box::new(candidates([&programs[0].0, &programs[1].0])),
            }),
            sides: programs.map(|(program, root)| Trials::new(program, root, short_circuit, fuel)),
            work: 0,
            until: QUICK_RUNS_WORK,
            cut_off: VecDeque::new(),
            findings: Findings::default(),
        }
    }

    /// Does a slice of work, and says whether the search is over.
    pub fn work(&mut self) -> bool {
        let pause = self.work + SLICE;
        while self.work < pause {
            let may_go_on = self.work < self.until;
            self.phase = match std::mem::replace(&mut self.phase, Phase::Done) {
                Phase::Quick(mut states) => match states.next().filter(|_| may_go_on) {
                    Some(start) => self.try_quickly(start).unwrap_or(Phase::Quick(states)),
                    None => self.begin(Phase::Long(None), LONG_RUNS_WORK),
                },
                Phase::Long(trial) if may_go_on => self.try_at_length(trial).unwrap_or(Phase::Done),
                Phase::Shrinking { before, least } if may_go_on => {
                    self.shrink(before, least).unwrap_or(Phase::Done)
                }
                _ => return true,
            };
        }
        false
    }

    fn begin(&mut self, phase: Phase, work: u64) -> Phase {
        self.until = self.work + work;
        phase
    }

    fn quick_ends(&mut self, start: &Start) -> [End; 2] {
        match self.sides[0].quick(start, &mut self.work) {
            End::Unknown => [End::Unknown, End::Unknown],
            first => [first, self.sides[1].quick(start, &mut self.work)],
        }
    }

    /// The next phase, if this state shows a difference.
    fn try_quickly(&mut self, start: Start) -> Option<Phase> {
        let ends = self.quick_ends(&start);
        self.findings.tried += 1;
        if ends.contains(&End::Unknown) {
            self.findings.undecided += 1;
            self.cut_off.extend((self.cut_off.len() < MOST_LONG_RUNS).then_some(start));
            return None;
        }
        self.judge(start, ends)
    }

    fn judge(&mut self, start: Start, ends: [End; 2]) -> Option<Phase> {
        ends[0].differs_from(&ends[1]).then(|| {
            let shrinking = Phase::Shrinking { before: start.len(), least: 0 };
            self.findings.witness = Some(Witness { start, ends });
            self.begin(shrinking, SHRINKING_WORK)
        })
    }

    /// One slice of a long run. `None` when there are no more to make.
    fn try_at_length(&mut self, trial: Option<Box<LongTrial>>) -> Option<Phase> {
        let mut trial = trial.or_else(|| {
            Some(Box::new(LongTrial { start: self.cut_off.pop_front()?, first: None, run: None, slices: 0 }))
        })?;
        let side = &mut self.sides[usize::from(trial.first.is_some())];
        let mut run = trial.run.take().or_else(|| side.long(&trial.start))?;
        trial.slices += 1;
        let Some(ending) = run.work() else {
            self.work += SLICE;
            trial.run = Some(run);
            return Some(Phase::Long((trial.slices < LONG_TRIAL_SLICES).then_some(trial)));
        };
        let run = run.finish(ending);
        // Counting rules would miss the cost of long numbers.
        let long_bytes: usize = run.timeline.end().state.values().iter().map(Num::heap_bytes).sum();
        self.work += SLICE / 32 + (run.rules() / 4).min(SLICE) + 32 * long_bytes as u64;
        Some(match (trial.first.take(), End::of(&run)) {
            (_, End::Unknown) => Phase::Long(None),
            (None, first) => Phase::Long(Some(Box::new(LongTrial { first: Some(first), ..*trial }))),
            (Some(first), second) => {
                self.findings.undecided -= 1;
                self.judge(trial.start, [first, second]).unwrap_or(Phase::Long(None))
            }
        })
    }

    /// Tries one smaller value for a variable of the witness: the smallest first, and then by halves.
    fn shrink(&mut self, before: usize, least: i64) -> Option<Phase> {
        let at = before.checked_sub(1)?;
        let mut start = self.findings.witness.as_ref()?.start.clone();
        let size = if let Num::Small(n) = start[at].1 { n.saturating_abs() } else { i64::MAX };
        if least >= size {
            return Some(Phase::Shrinking { before: at, least: 0 });
        }
        let smaller = if least < SMALLEST_VALUES { least } else { least.midpoint(size) };
        start[at].1 = Num::Small(if start[at].1.is_negative() { -smaller } else { smaller });
        start.retain(|(_, n)| !n.is_zero());
        let ends = self.quick_ends(&start);
        if !ends[0].differs_from(&ends[1]) {
            return Some(Phase::Shrinking { before, least: smaller + 1 });
        }
        self.findings.witness = Some(Witness { start, ends });
        Some(Phase::Shrinking { before: if smaller == 0 { at } else { before }, least })
    }
}
