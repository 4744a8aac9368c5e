//! One input, read once, with the runs that have been asked of it.

mod answers;
mod beside;
mod claim;
mod computed;
mod ending;
mod plot;
mod position;
mod result;
mod runs;
#[cfg(test)]
pub(crate) mod tests;

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

pub(crate) use position::Located;
pub(crate) use result::{RunResult, Value, signal};
pub(crate) use runs::patiently;

use crate::app::protocol::Wait;
use crate::engine::Engine;
use crate::lang::{Language, Program, Reading};
use crate::{Input, Notation, syntax};

#[derive(Default)]
pub struct Session {
    input: Input,
    /// Its program has moved to `program`, where runs can share it.
    reading: Reading,
    program: Option<Rc<Program>>,
    pub(crate) engine: Option<Engine>,
    stopped: Cell<bool>,
    kept: RefCell<Vec<Rc<dyn Any>>>,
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
        match (self.input.show, program.notation, program.tree.language) {
            (Some(picked), _, language) if picked.can_spell(language) => picked,
            (_, Notation::Constructors, Language::Imp) => Notation::Sf,
            (_, Notation::Constructors, Language::Cse505) => Notation::Cse505,
            (_, read, _) => read,
        }
    }

    /// The one `T` kept for this input, such as a view's run. `make` is called the first time.
    pub(crate) fn keep<T: 'static>(&self, make: impl FnOnce() -> T) -> Rc<T> {
        let found = self.kept.borrow().iter().find_map(|kept| Rc::clone(kept).downcast().ok());
        found.unwrap_or_else(|| {
            let made = Rc::new(make());
            self.kept.borrow_mut().push(made.clone());
            made
        })
    }
}
