//! A session for a program that was made, and not read.

use std::rc::Rc;

use super::Session;
use crate::Input;
use crate::lang::Program;

impl Session {
    /// Runs another program under this session's options.
    pub(crate) fn beside(&self, program: Program) -> Self {
        let Input { show, short_circuit, fuel, .. } = self.input;
        let input = Input { show, short_circuit, fuel, ..Input::default() };
        Self { input, program: Some(Rc::new(program)), ..Self::default() }
    }
}
