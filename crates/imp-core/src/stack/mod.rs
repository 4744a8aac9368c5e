//! The book's stack machine, with further instructions for conditions and commands.
//!
//! Position 0 of a run is before its first instruction, and position k is after k of them.

mod compile;
mod machine;
mod numbers;

use std::rc::Rc;

pub(crate) use compile::{Code, s_compile};
pub(crate) use machine::StackMachine;
use numbers::Stack;

use crate::protocol::{Session, Wait};
use crate::run::Run;

/// The program's code: as typed, or compiled under the user's options.
pub(crate) fn code(session: &Session) -> Result<Rc<Code>, Wait> {
    let program = session.program()?;
    Ok(session.keep(|| Code::of_program(program, session.input().short_circuit)))
}

/// The run of that code from the start state and the start stack.
pub(crate) fn run(session: &Session) -> Result<Rc<Run<StackMachine>>, Wait> {
    let (program, code, short_circuit) = (session.program()?, code(session)?, session.input().short_circuit);
    session.run_of(
        short_circuit,
        &|tree, id, event| compile::instructions_spent(tree, id, event, short_circuit),
        || StackMachine::start(Rc::clone(program), code),
    )
}
