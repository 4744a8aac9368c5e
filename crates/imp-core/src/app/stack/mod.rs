//! The book's stack machine, with further instructions for conditions and commands.
//!
//! Position 0 of a run is before its first instruction, and position k is after k of them.

mod configuration;
mod ending;
mod expression;
mod listing;
mod meanings;
#[cfg(test)]
mod tests;
mod text;
mod trace;

use std::rc::Rc;

pub(crate) use configuration::drawn;
pub(crate) use ending::{ending, explain, overflows, remarks};
pub(crate) use listing::{Lanes, listing_text};
pub(crate) use meanings::meaning;
pub(crate) use text::{Speller, code_text};
pub(crate) use trace::{Move, moves, table};

use crate::app::protocol::Wait;
use crate::app::session::{self, Located, Session, Visits};
use crate::engine::stack_machine::StackMachine;
use crate::engine::{Machine, Run};
use crate::lang::Instruction;
use crate::semantics::s_compile::{Code, instructions_spent};
use crate::syntax::print::grouped;

/// The program's code: as typed, or compiled under the user's options.
pub(crate) fn code(session: &Session) -> Result<Rc<Code>, Wait> {
    let program = Some(session.program()?).filter(|_| session.has_big_steps()).ok_or(Wait::Invalid)?;
    Ok(Rc::clone(
        session.cache.code.get_or_init(|| Rc::new(Code::of_program(program, session.input().short_circuit))),
    ))
}

/// The run of that code from the start state and the start stack.
pub(crate) fn run(session: &Session) -> Result<Rc<Run<StackMachine>>, Wait> {
    let (program, code, short_circuit) = (session.program()?, code(session)?, session.input().short_circuit);
    session.run_of(
        &session.cache.stack,
        short_circuit,
        &|tree, id, event| instructions_spent(tree, id, event, short_circuit),
        || StackMachine::start(Rc::clone(program), code),
    )
}

pub(crate) fn locate(session: &Session, at: u64) -> Result<Located, Wait> {
    let run = run(session)?;
    let total = run.timeline.end().clock();
    let at = at.min(total);
    let last = moves(&run, at.saturating_sub(1)..at).next();
    let machine = last.as_ref().map_or(run.timeline.start(), |last| &last.after);
    Ok(Located {
        at,
        length: total + 1,
        label: format!("{} of {} run", grouped(at), crate::syntax::print::counted(total, "instruction")),
        span: last.as_ref().map(|last| machine.code.spans[last.before.next as usize]),
        node: last.as_ref().and_then(|last| machine.code.nodes.get(last.before.next as usize).copied()),
        is_final: machine.is_finished(),
        assignments: machine.assignments(),
        state: machine.state().clone(),
        changed: last.as_ref().and_then(|last| match *last.instruction() {
            Instruction::Store(x) if !last.is_skipped() => Some(x),
            _ => None,
        }),
    })
}

/// The position where this many stores have just been made.
pub(crate) fn find(session: &Session, assignments: u64) -> Result<u64, Wait> {
    Ok(run(session)?.timeline.after_assignments(assignments).clock())
}

/// An instruction is in sight once it has run. A store is left out, since it ends the stretch.
pub(crate) fn visits(session: &Session, assignments: u64) -> Result<Visits, Wait> {
    Ok(session::visits(&run(session)?.timeline, assignments, |at| match at.instruction()? {
        Instruction::Store(_) => None,
        _ => Some((at.clock() + 1, *at.code.nodes.get(at.next as usize)?)),
    }))
}
