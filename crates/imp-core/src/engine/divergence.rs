//! The `ceval` run, with the proofs that a run never ends.

use std::rc::Rc;

use super::cursor::rule_applications;
use super::interpreter::{Interpreter, Report};
use super::pass::{Pass, SLICE, Stop};
use super::{Cursor, Ending, Machine, Progress, Run, Setting, Timeline};
use crate::lang::ComId;

/// How far a frozen loop is followed to show its first iteration.
const FIRST_ITERATION_RULES: u64 = 10_000;

/// Most runs end sooner, and should not wait for a proof that they do not.
const SLICES_BEFORE_PROVER: u32 = 32;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Divergence {
    pub looped: ComId,
    pub reason: Reason,
    /// The index of the loop's test where the reason starts to hold.
    pub first: u64,
    /// The index of the later test where the partial derivation leaves off.
    pub again: u64,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Reason {
    /// The two tests are in the same state, so the first judgment needs itself as a premise.
    Repeats,
    /// The guard is true and can never change.
    Frozen,
    /// This condition holds, implies that the loop goes on, and is kept by its body.
    Keeps(Rc<str>),
}

/// Finds such a condition for the loop that a cursor is about to run.
pub(crate) type Prover = fn(&Cursor) -> Option<String>;

/// Looks for an earlier visit to the place where the fuel ran out. If any state came back, that one did.
struct Recheck {
    interpreter: Interpreter,
    until: u64,
    first_seen: Option<u64>,
}

enum Phase {
    Running,
    Rechecking(Box<Recheck>),
    /// Runs again, as far as the proof or the user's wish to follow it.
    Showing(Divergence),
}

pub(crate) struct Deriving {
    setting: Rc<Setting>,
    pass: Pass<Cursor>,
    phase: Phase,
    fuel: u64,
    follow: u64,
    prover: Option<Prover>,
    slices: u32,
}

fn pass(setting: &Rc<Setting>, fuel: u64, seeks_proofs: bool) -> Pass<Cursor> {
    let interpreter =
        setting.flow.has_loop.then(|| Interpreter::new(setting, &rule_applications, seeks_proofs));
    Pass::new(Cursor::start(Rc::clone(setting)), interpreter, fuel, seeks_proofs)
}

impl Deriving {
    pub fn new(setting: Rc<Setting>, fuel: u64, follow: u64) -> Self {
        Self {
            pass: pass(&setting, fuel, true),
            setting,
            phase: Phase::Running,
            fuel,
            follow,
            prover: None,
            slices: 0,
        }
    }

    pub fn with_prover(self, prover: Prover) -> Self {
        Self { prover: Some(prover), ..self }
    }

    pub fn progress(&self) -> Progress {
        Progress { done: self.pass.timeline.end().index, fuel: Some(self.pass.fuel) }
    }

    /// How the run ends if it is stopped now.
    pub fn ending_so_far(&self) -> Ending {
        match &self.phase {
            Phase::Showing(proof) => Ending::Diverges(proof.clone()),
            _ => Ending::OutOfFuel,
        }
    }

    pub fn finish(self, ending: Ending) -> Run<Cursor> {
        self.pass.finish(ending)
    }

    /// Does a slice of work in each phase that it reaches. `None` if more is needed.
    pub fn work(&mut self) -> Option<Ending> {
        loop {
            let proof = match &mut self.phase {
                Phase::Showing(proof) => return self.pass.work().map(|_| Ending::Diverges(proof.clone())),
                Phase::Rechecking(recheck) => match recheck.work()? {
                    Some(period) => first_repeat(&self.pass.timeline, period),
                    None => None,
                },
                Phase::Running => match self.pass.work() {
                    None => {
                        self.slices += 1;
                        let is_due = self.slices >= SLICES_BEFORE_PROVER && self.slices.is_power_of_two();
                        Some(is_due.then(|| self.kept_condition())??)
                    }
                    Some(Stop::Repeats(period)) => first_repeat(&self.pass.timeline, period),
                    Some(Stop::Frozen) => match self.reach_frozen_loop() {
                        Ok(proof) => Some(proof),
                        Err(ending) => return Some(ending),
                    },
                    Some(Stop::Ended(Ending::OutOfFuel)) => match self.recheck() {
                        Some(recheck) => {
                            self.phase = Phase::Rechecking(Box::new(recheck));
                            continue;
                        }
                        None => None,
                    },
                    Some(Stop::Ended(ending)) => return Some(ending),
                },
            };
            let Some(proof) = proof.or_else(|| self.kept_condition()) else { return Some(Ending::OutOfFuel) };
            self.pass = pass(&self.setting, proof.again.min(self.fuel).max(self.follow), false);
            self.phase = Phase::Showing(proof);
        }
    }

    fn reach_frozen_loop(&mut self) -> Result<Divergence, Ending> {
        let (tree, flow) = (&self.setting.program.tree, &self.setting.flow);
        loop {
            let test = self.pass.timeline.end();
            if let Some(looped) = test.command.filter(|&c| flow[c].frozen && test.index < self.fuel)
                && let Some(guard) = tree[looped].expression()
                && test.evaluator().beval(guard) == Ok(true)
            {
                let again = one_iteration(test);
                let repeats =
                    again.has_same_future(test) && test.chosen == self.setting.program.choices.len();
                let reason = if repeats { Reason::Repeats } else { Reason::Frozen };
                return Ok(Divergence { looped, reason, first: test.index, again: again.index });
            }
            if let Some(ending) = self.pass.step() {
                return Err(ending);
            }
        }
    }

    /// Asks the prover about each loop under way: where it was entered, and at its latest test.
    fn kept_condition(&self) -> Option<Divergence> {
        const MOST_LOOPS: usize = 4;
        let (prover, timeline) = (self.prover?, &self.pass.timeline);
        timeline.end().loops.iter().enumerate().take(MOST_LOOPS).find_map(|(level, run)| {
            let first = timeline.at(run.entered);
            let latest = || timeline.seek_from(&first, &|later| later.loops.get(level) == Some(run));
            let found = |test: Cursor| Some((prover(&test)?, test));
            let (condition, test) = found(first.clone()).or_else(|| found(latest()?))?;
            let (first, again) = (test.index, one_iteration(&test).index);
            Some(Divergence { looped: test.command?, reason: Reason::Keeps(condition.into()), first, again })
        })
    }

    fn recheck(&self) -> Option<Recheck> {
        // The interpreter looks only where a loop goes round, so walk on to the next such place.
        let mut next = self.pass.timeline.end().clone();
        loop {
            next.advance().ok()?;
            if next.own_loop().is_some_and(|run| run.iterations > 0) || next.is_finished() {
                break;
            }
        }
        let mut interpreter = Interpreter::new(&self.setting, &rule_applications, false);
        interpreter.watch(next.command?, next.state, next.chosen);
        Some(Recheck { interpreter, until: next.index, first_seen: None })
    }
}

impl Recheck {
    /// `None` if more work is needed; else the period, if there is one.
    fn work(&mut self) -> Option<Option<u64>> {
        // In short stretches, since it must not run far past `until`.
        for _ in 0..SLICE / 4_096 {
            let report = self.interpreter.run(4_096);
            match (report, self.first_seen) {
                (Report::Seen, Some(first)) => return Some(Some(self.interpreter.clock - first)),
                (Report::Seen | Report::Paused, _) if self.interpreter.clock < self.until => {}
                _ => return Some(None),
            }
            self.first_seen = self.first_seen.or((report == Report::Seen).then_some(self.interpreter.clock));
        }
        None
    }
}

/// The loop's next test, or as far towards it as is worth showing.
fn one_iteration(test: &Cursor) -> Cursor {
    let (mut again, mut work) = (test.clone(), 0);
    while let Ok(spent) = again.advance() {
        work += spent;
        if again.command == test.command || again.index - test.index > FIRST_ITERATION_RULES || work > SLICE {
            break;
        }
    }
    again
}

/// The first time that a run of a loop comes back to a state, given that the run has this period.
fn first_repeat(timeline: &Timeline<Cursor>, period: u64) -> Option<Divergence> {
    let last = timeline.end().index.checked_sub(period)?;
    let pair = |index| (timeline.at(index), timeline.at(index + period));
    let (mut low, mut high) = (0, last);
    while low < high {
        let middle = low + (high - low) / 2;
        let (early, late) = pair(middle);
        if early.has_same_future(&late) { high = middle } else { low = middle + 1 }
    }
    let (early, late) = pair(low);
    if !early.has_same_future(&late) {
        return None;
    }
    // The loop that goes round is the innermost whose run holds both places.
    let shared = early.loops.iter().zip(&late.loops).take_while(|(a, b)| a.entered == b.entered).count();
    let level = shared.checked_sub(1)?;
    let at_test = early.loops.len() == shared && early.own_loop().is_some();
    let test = if at_test {
        early
    } else {
        timeline.seek_from(&early, &|m| m.loops.get(level) != early.loops.get(level))?
    };
    Some(Divergence {
        looped: test.command?,
        reason: Reason::Repeats,
        first: test.index,
        again: test.index + period,
    })
}

/// A whole `ceval` run at once, for fuel small enough to need no slices.
pub(crate) fn ceval(setting: Rc<Setting>, fuel: u64) -> Run<Cursor> {
    let mut deriving = Deriving::new(setting, fuel, 0);
    loop {
        if let Some(ending) = deriving.work() {
            return deriving.finish(ending);
        }
    }
}
