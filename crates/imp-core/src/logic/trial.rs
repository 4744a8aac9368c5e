//! One program run from one start state after another, each within a bound on its work.

use std::rc::Rc;

use super::candidates::Start;
use crate::engine as run;
use crate::engine::{Cursor, Deriving, Ending, Flow, Machine, Run, Setting};
use crate::lang::{NodeId, Num, Program, Signals, State, Undefined};
use crate::semantics::{Evaluator, Fault};

/// The work of a quick run, beyond one pass over the program.
const QUICK_WORK: u64 = 2_000;
/// Looking for a proof of divergence takes about this many times the work of the run.
const PROOF_FACTOR: u64 = 8;

/// How a run came out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum End {
    State {
        state: State,
        breaks: bool,
    },
    /// `RError`, which keeps no state.
    Error,
    Value(Num),
    Stuck,
    Diverges,
    /// It was cut off, or a number grew too large: nothing is known.
    Unknown,
}

impl End {
    /// Two runs that both fail to end are alike: neither has a derivation.
    pub fn differs_from(&self, other: &Self) -> bool {
        let has_result = |end: &Self| matches!(end, Self::State { .. } | Self::Error | Self::Value(_));
        self != other && (has_result(self) || has_result(other)) && ![self, other].contains(&&Self::Unknown)
    }

    pub(crate) fn of(run: &Run<Cursor>) -> Self {
        match &run.ending {
            Ending::Terminated => Self::finished(run.timeline.start(), run.timeline.end()),
            Ending::Diverges(_) => Self::Diverges,
            Ending::Undefined(fault) => Self::faulted(fault),
            Ending::OutOfFuel => Self::Unknown,
        }
    }

    fn finished(start: &Cursor, end: &Cursor) -> Self {
        let breaks = start.is_abrupt(end);
        let has_failed = breaks && start.setting.flow.signals == Signals::Result;
        if has_failed { Self::Error } else { Self::State { state: end.state.clone(), breaks } }
    }

    fn faulted(fault: &Fault) -> Self {
        if fault.why == Undefined::TooLarge { Self::Unknown } else { Self::Stuck }
    }
}

pub(crate) struct Trials {
    program: Rc<Program>,
    flow: Rc<Flow>,
    root: NodeId,
    short_circuit: bool,
    fuel: u64,
}

impl Trials {
    pub fn new(program: Program, root: NodeId, short_circuit: bool, fuel: u64) -> Self {
        Self {
            flow: Rc::new(Flow::new(&program.tree, root)),
            program: Rc::new(program),
            root,
            short_circuit,
            fuel,
        }
    }

    /// A short run, which adds what it took to `work`.
    pub fn quick(&mut self, start: &Start, work: &mut u64) -> End {
        let setting = self.setting(start);
        let tree = &self.program.tree;
        *work += 20 + tree.variable_count() as u64;
        let Some(setting) = setting else {
            let state = self.program.start_state();
            let mut evaluator = Evaluator::new(&self.program, &state, self.short_circuit, 0);
            let value = tree.expr(self.root).map(|e| evaluator.eval(e));
            *work += evaluator.work;
            return value
                .map_or(End::Unknown, |value| value.map_or_else(|fault| End::faulted(&fault), End::Value));
        };
        let (first, allowed) = (Cursor::start(Rc::clone(&setting)), QUICK_WORK + 2 * tree.len() as u64);
        let (mut cursor, until) = (first.clone(), *work + allowed);
        while !cursor.is_finished() && *work < until && cursor.index < self.fuel {
            match cursor.advance() {
                Ok(spent) => *work += spent + 1,
                Err(fault) => return End::faulted(&fault),
            }
        }
        if cursor.is_finished() {
            return End::finished(&first, &cursor);
        }
        // That much fuel is known to be cheap, however fast the numbers grow.
        *work += PROOF_FACTOR * allowed;
        End::of(&run::ceval(setting, cursor.index))
    }

    /// A run with all the fuel, to be made in slices. `None` for an expression, which is never cut off.
    pub fn long(&mut self, start: &Start) -> Option<Deriving> {
        self.setting(start).map(|setting| Deriving::new(setting, self.fuel, 0))
    }

    fn setting(&mut self, start: &Start) -> Option<Rc<Setting>> {
        // No earlier run is alive, so this does not copy the program.
        Rc::make_mut(&mut self.program).start.clone_from(start);
        let (program, flow) = (Rc::clone(&self.program), Rc::clone(&self.flow));
        let root = program.tree.com(self.root)?;
        Some(Rc::new(Setting { program, flow, root, short_circuit: self.short_circuit, engine: None }))
    }
}
