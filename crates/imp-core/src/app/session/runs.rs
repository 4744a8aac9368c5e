//! The runs of a session: made when first asked for, a slice at a time, and then shared.

use std::cell::RefCell;
use std::rc::Rc;

use super::Session;
use crate::app::protocol::{Progress, Refusal, View, Wait};
use crate::engine::divergence::Deriving;
use crate::engine::interpreter::Interpreter;
use crate::engine::pass::{Pass, Stop};
use crate::engine::{Cursor, Divergence, Ending, Flow, Machine, Meter, Outcome, Run, Setting};
use crate::lang::limits::{DEFAULT_FUEL, THREAD_FUEL};

/// A diverging run is shown this many steps or instructions far for each rule application of its proof.
const MOVES_PER_RULE: u64 = 10;

/// A run, or the work towards it.
pub(crate) struct LazyRun<W, M> {
    working: RefCell<Option<W>>,
    done: RefCell<Option<Rc<Run<M>>>>,
}

pub(crate) type CevalRun = LazyRun<Deriving, Cursor>;
/// A pass, with the proof that it will never end if `ceval` has found one.
pub(crate) type MachineRun<M> = LazyRun<(Pass<M>, Option<Divergence>), M>;

impl<W, M> Default for LazyRun<W, M> {
    fn default() -> Self {
        Self { working: RefCell::new(None), done: RefCell::new(None) }
    }
}

impl<W, M> LazyRun<W, M> {
    /// `slice` gives the finished run, or the work back with its progress.
    fn poll(
        &self,
        start: impl FnOnce() -> Result<W, Wait>,
        slice: impl FnOnce(W) -> Result<Run<M>, (Box<W>, Progress)>,
    ) -> Result<Rc<Run<M>>, Wait> {
        if let Some(run) = &*self.done.borrow() {
            return Ok(Rc::clone(run));
        }
        match slice(self.working.take().map_or_else(start, Ok)?) {
            Ok(run) => Ok(Rc::clone(self.done.borrow_mut().insert(Rc::new(run)))),
            Err((work, progress)) => {
                self.working.replace(Some(*work));
                Err(Wait::Working(progress))
            }
        }
    }
}

impl Session {
    pub(crate) fn flow(&self) -> Result<&Rc<Flow>, Wait> {
        let program = self.program()?;
        let root = program.root().ok_or(Wait::Invalid)?;
        Ok(self.cache.flow.get_or_init(|| Rc::new(Flow::new(&program.tree, root))))
    }

    pub(crate) fn has_big_steps(&self) -> bool {
        !self.flow().is_ok_and(|flow| flow.without_rule.is_some())
    }

    /// Why a view has nothing to show of a program that only takes small steps.
    pub(crate) fn refusal(&self, view: View) -> Option<Refusal> {
        let word = self.flow().ok()?.without_rule?.keyword();
        let reason = match view {
            View::Derivation | View::Practice => format!(
                "`{word}` has no big steps, so there is no derivation: the book gives it small steps only."
            ),
            View::Stack => format!("`{word}` cannot be compiled, since the stack machine runs one thread."),
            _ => return None,
        };
        Some(Refusal { reason, views: vec![View::Steps] })
    }

    /// The setting of a command's big steps. [`Wait::Invalid`] for any other subject.
    pub(crate) fn setting(&self, short_circuit: bool) -> Result<Rc<Setting>, Wait> {
        let program = Rc::clone(self.program()?);
        let root = program.command().filter(|_| self.has_big_steps()).ok_or(Wait::Invalid)?;
        let flow = Rc::clone(self.flow()?);
        Ok(Rc::new(Setting { program, flow, root, short_circuit, engine: self.engine }))
    }

    pub(crate) fn fuel(&self) -> u64 {
        // Clocks are signed in the interpreter, and JSON's numbers are exact only so far.
        self.input()
            .fuel
            .unwrap_or(if self.has_big_steps() { DEFAULT_FUEL } else { THREAD_FUEL })
            .min(1 << 53)
    }

    /// The `ceval` run of a command, under the user's options.
    pub(crate) fn run(&self) -> Result<Rc<Run<Cursor>>, Wait> {
        self.run_with(self.input().short_circuit)
    }

    fn run_with(&self, short_circuit: bool) -> Result<Rc<Run<Cursor>>, Wait> {
        self.cache.ceval[usize::from(short_circuit)].poll(
            || {
                Ok(Deriving::new(self.setting(short_circuit)?, self.fuel(), self.input().follow)
                    .with_prover(never_ends))
            },
            |mut deriving| match deriving
                .work()
                .or_else(|| self.is_stopped().then(|| deriving.ending_so_far()))
            {
                Some(ending) => Ok(deriving.finish(ending)),
                None => {
                    let progress = deriving.progress();
                    Err((Box::new(deriving), progress))
                }
            },
        )
    }

    /// The run of another machine, which `start` makes the first time.
    ///
    /// For a command, `meter` must count as the machine does, and `ceval` under `short_circuit` says
    /// whether the run diverges and whether it gets all the fuel that it needs.
    pub(crate) fn run_of<M: Machine>(
        &self,
        run: &MachineRun<M>,
        short_circuit: bool,
        meter: Meter,
        start: impl FnOnce() -> M,
    ) -> Result<Rc<Run<M>>, Wait> {
        let begin = || {
            let Ok(setting) = self.setting(short_circuit) else {
                self.program()?;
                return Ok((Pass::new(start(), None, self.fuel(), false), None));
            };
            let mut big_steps = self.run()?;
            let may_differ = setting.flow.has_effects || big_steps.ending.outcome() == Outcome::TooLarge;
            if may_differ {
                big_steps = self.run_with(short_circuit)?;
            }
            let (fuel, proof) = match &big_steps.ending {
                Ending::Diverges(proof) => {
                    let shown = proof.again.saturating_mul(MOVES_PER_RULE).min(self.fuel());
                    (shown.max(self.input().follow), Some(proof.clone()))
                }
                Ending::Terminated | Ending::Undefined(_) if self.fuel() >= DEFAULT_FUEL => (u64::MAX, None),
                _ => (self.fuel(), None),
            };
            let interpreter = setting.flow.has_loop.then(|| Interpreter::new(&setting, meter, false));
            Ok((Pass::new(start(), interpreter, fuel, false), proof))
        };
        run.poll(begin, |(mut pass, proof)| {
            let ending = match pass.work() {
                Some(Stop::Ended(ending)) => ending,
                _ if self.is_stopped() => Ending::OutOfFuel,
                _ => {
                    let progress = Progress {
                        done: pass.timeline.end().clock(),
                        fuel: Some(pass.fuel).filter(|&f| f < u64::MAX),
                    };
                    return Err((Box::new((pass, proof)), progress));
                }
            };
            Ok(pass.finish(proof.map_or(ending, Ending::Diverges)))
        })
    }
}

fn never_ends(test: &Cursor) -> Option<String> {
    crate::logic::never_ends(&test.setting.program, test.command?, &test.state, test.setting.short_circuit)
}

/// Asks until the answer is there, telling `on_progress` after each slice. `None` if the text has an error.
pub(crate) fn patiently<T>(
    mut ask: impl FnMut() -> Result<T, Wait>,
    on_progress: &mut dyn FnMut(Progress),
) -> Option<T> {
    loop {
        match ask() {
            Ok(answer) => return Some(answer),
            Err(Wait::Working(progress)) => on_progress(progress),
            Err(Wait::Invalid) => return None,
        }
    }
}
