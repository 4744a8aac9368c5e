//! Answers about the rows of the trace.

use std::rc::Rc;

use super::loops::Looping;
use super::rows::{Row, Rows};
use super::{Trace, explain, refusal, show};
use crate::app::protocol::derivation::Definition;
use crate::app::protocol::steps::*;
use crate::app::protocol::{Refusal, View, Wait};
use crate::app::session::Session;
use crate::engine::Machine;
use crate::lang::{Language, NodeId};
use crate::syntax::print::{Line, Names, Printer, Role};

const MOST_ROWS: u32 = 100;
/// Names that are explained under the trace.
const DEFINITIONS: usize = 5;
/// Columns that a row's number and rule take, with the space around them.
const FIXED_COLUMNS: usize = 26;

impl Trace<'_> {
    pub(super) fn subject(&self) -> &'static str {
        if self.program.command().is_some() { self.printer().edition().command } else { "expression" }
    }

    /// Names for the parts of the program that are too long for a trace of this width.
    pub(super) fn names(&self, columns: u32) -> Rc<Names> {
        let columns = (columns as usize / 8 * 4).clamp(36, 60);
        let root = self.run.timeline.start().graph.root;
        self.session
            .cache
            .step_names
            .get(columns, || Names::new(&self.program.tree, root, self.session.notation(), columns))
    }

    fn last_top(&self, rows: Rows, height: u64) -> u64 {
        *self.session.cache.last_top.get((height, rows.merged), || rows.above(rows.end(), height - 1))
    }
}

impl StepWindow {
    pub(crate) fn answer(&self, session: &Session) -> Result<Result<StepRows, Refusal>, Wait> {
        if let Some(refusal) = refusal(session)? {
            return Ok(Err(refusal));
        }
        let Viewpoint { position, columns, hide_expressions } = self.viewpoint;
        let trace = Trace::of(session)?;
        let at = session.index_in(View::Steps, position)?.min(trace.steps());
        let rows = trace.rows(hide_expressions);
        let height = u64::from(self.rows.clamp(1, MOST_ROWS));
        let last_top = trace.last_top(rows, height);
        let mut top = self.top;
        if self.follow {
            // The rows before and after the position stay in sight: they show what the steps did.
            let (before, after) = (u64::from(height > 2), (height / 2).min(2));
            top = top.min(rows.above(at, before)).max(rows.above(at, height - 1 - after));
        }
        let shown: Vec<Row> = rows.from(top.min(last_top)).take(height as usize).collect();

        let (names, columns) = (trace.names(columns), columns as usize);
        let printer = Printer { names: Some(&names), columns: columns.clamp(80, 300), ..trace.printer() };
        let (above, from_current) = shown.split_at(shown.partition_point(|row| row.last.steps < at));
        let current_first = from_current.iter().chain(above).map(|row| &row.first);
        let (variables, omitted) = show::variables(printer, current_first, (columns * 7 / 20).max(12));
        // What stands before a thread's redex is the other threads, which are worth more room.
        let least = if session.has_big_steps() { 12 } else { 24 };
        let sight = (columns * 3 / 4).saturating_sub(FIXED_COLUMNS).max(least);
        let draw = |row: &Row| {
            let Row { first, last } = row;
            let rule = last.axiom().filter(|_| last.steps < trace.steps());
            let source = if row.hidden() > 0 { first.point().source } else { first.source() };
            StepRow {
                at: first.steps,
                command: show::line(first, printer, sight, row.hidden() > 0),
                values: variables.iter().map(|&x| printer.number(&first.state[x])).collect(),
                changed: variables.iter().position(|&x| Some(x) == first.just_assigned),
                rule: rule.map(|rule| rule.label()),
                hidden: row.hidden(),
                span: (!first.is_finished()).then(|| first.tree().span(source)),
                current: (first.steps..=last.steps).contains(&at),
            }
        };
        let drawn: Vec<StepRow> = shown.iter().map(draw).collect();
        Ok(Ok(StepRows {
            definitions: definitions(printer, &drawn),
            rows: drawn,
            last_top,
            subject: trace.subject().into(),
            variables: variables.iter().map(|&x| printer.variable(x)).collect(),
            omitted: omitted as u32,
            steps: trace.steps(),
            end: trace.end(),
            can_hide_expressions: trace.can_merge(),
            is_cse505: trace.program.tree.language == Language::Cse505,
        }))
    }
}

/// What the first few names stand for: those of the current row, of the others, and of these definitions.
fn definitions(printer: Printer, rows: &[StepRow]) -> Vec<Definition> {
    let names_in = |line: &Line| -> Vec<u32> {
        line.pieces
            .iter()
            .filter_map(|piece| if let Role::Name(node) = piece.role { Some(node) } else { None })
            .collect()
    };
    let in_order = rows.iter().filter(|row| row.current).chain(rows);
    let mut wanted: std::collections::VecDeque<u32> =
        in_order.flat_map(|row| names_in(&row.command)).collect();
    let mut found: Vec<Definition> = Vec::new();
    while let Some(node) = wanted.pop_front().filter(|_| found.len() < DEFINITIONS) {
        if found.iter().all(|known| known.node != node) {
            let line = printer.definition(NodeId(node));
            wanted.extend(names_in(&line));
            found.push(Definition { node, line, span: printer.tree.span(NodeId(node)) });
        }
    }
    // Outermost first, so that they keep their places as the rows move.
    found.sort_by_key(|definition| (definition.span.start, std::cmp::Reverse(definition.node)));
    found
}

impl NeighbourStep {
    pub(crate) fn answer(&self, session: &Session) -> Result<u64, Wait> {
        let trace = Trace::of(session)?;
        let at = session.index_in(View::Steps, self.viewpoint.position)?;
        let (rows, count) =
            (trace.rows(self.viewpoint.hide_expressions), self.rows.unsigned_abs().min(MOST_ROWS));
        Ok(if self.rows < 0 { rows.above(at, count.into()) } else { rows.below(at, count as usize) })
    }
}

impl StepOfIteration {
    pub(crate) fn answer(&self, session: &Session) -> Result<u64, Wait> {
        let trace = Trace::of(session)?;
        let at = trace.run.timeline.at(session.index_in(View::Steps, self.position)?);
        let looping =
            Looping::around(&trace.run.timeline, &at).find(|looping| looping.level == self.level as usize);
        Ok(looping.map_or(at.steps, |looping| looping.test_after(self.iteration.saturating_sub(1))))
    }
}

impl RunWithFuel {
    pub(crate) fn answer(&self, session: &Session) -> Result<String, Wait> {
        Ok(explain::run_with_fuel(&Trace::of(session)?.run, self.0))
    }
}
