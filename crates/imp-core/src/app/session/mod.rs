//! One input, read once, with the runs that have been asked of it.

mod answers;
mod cache;
mod claim;
mod computed;
mod derivation;
mod ending;
mod numbers;
mod plot;
mod position;
mod result;
mod runs;
#[cfg(test)]
pub(crate) mod tests;
mod verdicts;

use std::cell::Cell;
use std::rc::Rc;

use cache::Cache;
pub(crate) use position::{Located, Visits, visits};
pub(crate) use result::{RunResult, Value};
pub(crate) use runs::patiently;

use crate::app::protocol::{self, Wait};
use crate::engine::Engine;
use crate::lang::{Program, Reading};
use crate::{Input, Notation, syntax};

#[derive(Default)]
pub struct Session {
    input: Input,
    /// Its program has moved to `program`, where runs can share it.
    reading: Reading,
    program: Option<Rc<Program>>,
    pub(crate) engine: Option<Engine>,
    stopped: Cell<bool>,
    pub(crate) cache: Cache,
}

impl Session {
    pub(crate) fn new(input: Input) -> Self {
        let mut reading = syntax::read(&input);
        let program = reading.program.take().map(Rc::new);
        Self { input, reading, program, ..Self::default() }
    }

    /// Turns to another input, and forgets all about the last. `engine` speeds up long runs.
    pub fn load(&mut self, input: Input, engine: Engine) {
        // The old runs go first, so that two sets of checkpoints are never held at once.
        *self = Self::default();
        *self = Self { engine: Some(engine), ..Self::new(input) };
    }

    /// Ends every run where it has got to, as out of fuel, until the next [`Session::load`].
    pub fn stop(&self) {
        self.stopped.set(true);
    }

    pub(crate) fn is_stopped(&self) -> bool {
        self.stopped.get()
    }

    pub(crate) fn input(&self) -> &Input {
        &self.input
    }

    pub(crate) fn reading(&self) -> &Reading {
        &self.reading
    }

    pub(crate) fn program(&self) -> Result<&Rc<Program>, Wait> {
        self.program.as_ref().ok_or(Wait::Invalid)
    }

    /// The notation that views use: the one picked, if it can spell the program; else the one read.
    /// A program typed as constructors is shown in its language's usual notation.
    pub(crate) fn notation(&self) -> Notation {
        let Some(program) = &self.program else { return Notation::Sf };
        let language = program.tree.language;
        let read = Some(program.notation).filter(|&read| read != Notation::Constructors);
        self.input.show.filter(|picked| picked.can_spell(language)).or(read).unwrap_or(language.notation())
    }

    /// Runs a program that was made, and not read, under this session's options.
    pub(crate) fn beside(&self, program: Program) -> Self {
        let Input { show, short_circuit, fuel, .. } = self.input;
        let input = Input { show, short_circuit, fuel, ..Input::default() };
        Self { input, program: Some(Rc::new(program)), ..Self::default() }
    }

    /// Answers an encoded [`protocol::Question`] with its encoded answer, after at most one slice of a run.
    pub fn ask(&self, kind: &str, question: &[u8]) -> Result<Vec<u8>, Wait> {
        protocol::reply(self, kind, question).unwrap_or(Err(Wait::Invalid))
    }
}
