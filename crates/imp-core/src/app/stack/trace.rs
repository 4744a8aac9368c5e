//! The trace: the stack and the remaining code after each instruction.

use std::iter::successors;
use std::ops::Range;

use super::text::Speller;
use crate::app::protocol::Wait;
use crate::app::protocol::stack::{StackTrace, TraceRow};
use crate::app::session::Session;
use crate::engine::stack_machine::StackMachine;
use crate::engine::{Machine, Run};
use crate::lang::Instruction;
use crate::layout::table::Table;
use crate::syntax::print::{Line, Role, grouped};

const MOST_ROWS: u32 = 500;

/// One instruction of a run.
pub(crate) struct Move {
    pub before: StackMachine,
    pub after: StackMachine,
}

impl Move {
    /// `None` at the end, and where the instruction has no result.
    pub(super) fn next_from(before: StackMachine) -> Option<Self> {
        let mut after = before.clone();
        (!before.is_finished() && after.advance().is_ok()).then_some(Self { before, after })
    }

    pub fn instruction(&self) -> &Instruction {
        &self.before.code.instructions[self.before.next as usize]
    }

    pub fn is_skipped(&self) -> bool {
        self.after.skipped > self.before.skipped
    }

    pub(super) fn row(&self, speller: &Speller) -> TraceRow {
        let stored = match *self.instruction() {
            Instruction::Store(x) if !self.is_skipped() => Some(speller.value(&self.after, x, true)),
            _ => None,
        };
        TraceRow {
            instruction: speller.instruction(self.instruction()),
            span: Some(self.before.code.spans[self.before.next as usize]),
            stored: stored.map(|value| format!("{} = {}", value.name, value.number)),
            skipped: self.is_skipped(),
            ..bare_row(speller, &self.after)
        }
    }
}

/// The row of a machine, with nothing of how it got there.
pub(super) fn bare_row(speller: &Speller, machine: &StackMachine) -> TraceRow {
    TraceRow {
        at: machine.clock(),
        instruction: String::new(),
        span: None,
        stack: speller.stack(&machine.numbers),
        remaining: speller.remaining(machine),
        stored: None,
        skipped: false,
    }
}

/// The instructions of a run with these indices, from 0, as far as it has them.
pub(crate) fn moves(run: &Run<StackMachine>, indices: Range<u64>) -> impl Iterator<Item = Move> + use<> {
    let count = indices.end.min(run.timeline.end().clock()).saturating_sub(indices.start);
    let first = (count > 0).then(|| run.timeline.at(indices.start)).and_then(Move::next_from);
    let more = successors(first, |last| Move::next_from(last.after.clone()));
    (0..count).zip(more).map(|(_, made)| made)
}

/// The rows after these instructions, led by the start if they are the first and it is wanted.
fn rows(session: &Session, indices: Range<u64>, with_start: bool) -> Result<Vec<TraceRow>, Wait> {
    let (run, speller) = (super::run(session)?, Speller::new(session)?);
    let start = with_start.then(|| bare_row(&speller, run.timeline.start()));
    Ok(start.into_iter().chain(moves(&run, indices).map(|made| made.row(&speller))).collect())
}

impl StackTrace {
    pub(crate) fn answer(&self, session: &Session) -> Result<Vec<TraceRow>, Wait> {
        let end = self.from.saturating_add(self.count.min(MOST_ROWS).into());
        rows(session, self.from.saturating_sub(1)..end.saturating_sub(1), self.from == 0)
    }
}

/// The trace of the instructions with these indices, from 0.
pub(crate) fn table(session: &Session, indices: Range<u64>) -> Result<Table, Wait> {
    let rows = rows(session, indices.clone(), indices.start == 0)?;
    let stores = rows.iter().any(|row| row.stored.is_some());
    let cells = |row: TraceRow| {
        let instruction =
            if row.skipped { format!("{} (skipped)", row.instruction) } else { row.instruction };
        let stored = stores.then(|| row.stored.unwrap_or_default());
        let texts =
            [grouped(row.at), instruction, row.stack].into_iter().chain(stored).chain([row.remaining]);
        texts.map(|text| Line::of(&text, "", Role::Code)).collect()
    };
    let headings = ["step", "instruction", "stack"].into_iter().chain(stores.then_some("stored"));
    Ok(Table {
        headings: headings.chain(["remaining code"]).map(Into::into).collect(),
        rows: rows.into_iter().map(cells).collect(),
    })
}
