//! How a run of the machine ends, in words.

use super::text::Speller;
use crate::Span;
use crate::app::protocol::Wait;
use crate::app::protocol::stack::RunEnd;
use crate::app::session::Session;
use crate::engine::stack_machine::StackMachine;
use crate::engine::{Ending, Machine};
use crate::lang::limits::{NUMBER_BITS, STACK_BYTES, STACK_DEPTH};
use crate::lang::{Subject, Undefined};
use crate::semantics::Fault;
use crate::syntax::print::{Printer, counted, grouped};

pub(crate) fn ending(session: &Session) -> Result<RunEnd, Wait> {
    let (run, speller) = (super::run(session)?, Speller::new(session)?);
    let last = run.timeline.end();
    let reason = match &run.ending {
        Ending::Terminated if last.has_failed => "An assertion has failed, so the result is `RError`.".into(),
        Ending::Terminated if last.numbers.depth() == 0 => "The stack is empty.".into(),
        Ending::Terminated => format!("The stack is `{}`.", speller.stack(&last.numbers)),
        Ending::Undefined(fault) => speller.fault(fault, last),
        partial => session.why_partial(partial).unwrap_or_default(),
    };
    Ok(RunEnd {
        outcome: run.ending.outcome(),
        verdict: session.verdict(&run.ending, last.clock(), "instruction"),
        reason: underflow(&speller, last).into_iter().fold(reason, |reason, more| format!("{reason} {more}")),
    })
}

/// Why the run's last instruction has no result.
pub(crate) fn explain(session: &Session, fault: &Fault) -> Result<String, Wait> {
    Ok(Speller::new(session)?.fault(fault, super::run(session)?.timeline.end()))
}

/// Whether the run ended at the limit of the stack.
pub(crate) fn overflows(session: &Session) -> bool {
    super::run(session).is_ok_and(|run| run.timeline.end().overflows())
}

/// What the result of a typed stack program has to say besides its stack. Nothing for other programs.
#[derive(Default)]
pub(crate) struct Remarks {
    pub notes: Vec<String>,
    /// The instruction that stopped the run, or else the first that was skipped.
    pub blame: Option<Span>,
}

pub(crate) fn remarks(session: &Session, printer: &Printer) -> Result<Remarks, Wait> {
    let Subject::Code(_) = session.program()?.subject else { return Ok(Remarks::default()) };
    let run = super::run(session)?;
    let last = run.timeline.end();
    let state = (last.assignments() > 0).then(|| format!("The state is `{}`.", printer.state(last.state())));
    let stopped_at = matches!(run.ending, Ending::Undefined(_)).then_some(last.next);
    Ok(Remarks {
        notes: state.into_iter().chain(underflow(&Speller::new(session)?, last)).collect(),
        blame: stopped_at.or(last.first_skipped).map(|place| last.code.spans[place as usize]),
    })
}

fn underflow(speller: &Speller, last: &StackMachine) -> Option<String> {
    let first = speller.quoted(&last.code.instructions[last.first_skipped? as usize]);
    let again = match last.skipped {
        1 => String::new(),
        all => format!(" In all, {} were skipped.", counted(all, "instruction")),
    };
    Some(format!("Stack underflow: {first} found too few numbers, and was skipped.{again}"))
}

impl Speller<'_> {
    /// Why the next instruction cannot run.
    pub fn fault(&self, fault: &Fault, machine: &StackMachine) -> String {
        let name = machine.instruction().map(|instruction| self.quoted(instruction)).unwrap_or_default();
        match &fault.why {
            why @ Undefined::Division(..) => format!("{name} has no result, since {why}."),
            Undefined::NoRule => format!("{name} finds 0, so the program has no run from here."),
            _ if machine.overflows() => format!(
                "{name} would pass the limit of the stack, which is {} numbers or {} MB.",
                grouped(STACK_DEPTH as u64),
                STACK_BYTES >> 20,
            ),
            _ => {
                format!("{name} would make a number past the limit of {} bits.", grouped(NUMBER_BITS as u64))
            }
        }
    }
}
