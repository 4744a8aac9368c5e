//! Tables that fit the paper: the states that a derivation names, and traces.

use std::collections::BTreeMap;

use super::paper::{Block, Paper};
use super::wrap::wrap;
use crate::lang::{State, Term, Var};
use crate::layout::table::Table;
use crate::syntax::print::{Line, Printer, Role};

/// Lines of one table, which cannot break and so must fit a slide. A longer list goes on in another.
const TABLE_ROWS: usize = 15;
/// A trace's column is not narrowed beyond this.
const NARROWEST: usize = 14;
/// Columns between two cells.
pub(super) const GUTTER: usize = 2;

impl Paper {
    /// A table with a column for each variable or, where that is too wide, what changes in each state.
    pub fn add_states(&mut self, states: &BTreeMap<u64, State>, printer: Printer) {
        let variables = printer.tree.variables();
        if variables.is_empty() || states.is_empty() {
            return;
        }
        self.add_caption("States");
        match Some(&variables).filter(|all| all.len() < self.columns).map(|all| grid(states, all, printer)) {
            Some(table) if total(&widths(&table)) <= self.columns => self.add_side_by_side(&table),
            _ => self.add_changes(states, &variables, printer),
        }
    }

    /// The widest columns give way, and their cells go on below. With `in_pages` it comes in pieces.
    pub fn add_trace(&mut self, mut table: Table, in_pages: bool) {
        let mut widths = widths(&table);
        while total(&widths) > self.columns {
            let can_narrow = |at: &usize| widths[*at] > NARROWEST.max(table.headings[*at].len());
            let Some(widest) = (0..widths.len()).filter(can_narrow).max_by_key(|&at| widths[at]) else {
                break;
            };
            widths[widest] -= 1;
        }
        for row in std::mem::take(&mut table.rows) {
            let cells: Vec<_> = row.iter().zip(&widths).map(|(cell, &width)| wrap(cell, width)).collect();
            let height = cells.iter().map(Vec::len).max().unwrap_or(0);
            if in_pages && !table.rows.is_empty() && table.rows.len() + height > TABLE_ROWS {
                self.blocks.push(Block::Table { table: table.clone(), widths: widths.clone() });
                table.rows.clear();
            }
            for at in 0..height {
                table
                    .rows
                    .push(cells.iter().map(|lines| lines.get(at).cloned().unwrap_or_default()).collect());
            }
        }
        self.blocks.push(Block::Table { table, widths });
    }

    fn add_side_by_side(&mut self, table: &Table) {
        let beside = ((self.columns + 2 * GUTTER) / (total(&widths(table)) + 2 * GUTTER)).max(1);
        for rows in table.rows.chunks(beside * TABLE_ROWS) {
            let height = rows.len().div_ceil(rows.len().div_ceil(TABLE_ROWS));
            let mut joined = Table { headings: Vec::new(), rows: vec![Vec::new(); height] };
            for (at, strip) in rows.chunks(height).enumerate() {
                joined.headings.extend((at > 0).then(String::new).into_iter().chain(table.headings.clone()));
                for (row, cells) in joined.rows.iter_mut().zip(strip) {
                    row.extend((at > 0).then(Line::default).into_iter().chain(cells.iter().cloned()));
                }
            }
            for row in &mut joined.rows {
                row.resize(joined.headings.len(), Line::default());
            }
            self.blocks.push(Block::Table { widths: widths(&joined), table: joined });
        }
    }

    fn add_changes(&mut self, states: &BTreeMap<u64, State>, variables: &[Var], printer: Printer) {
        let mut before: Option<(Line, &State)> = None;
        for (&k, state) in states {
            let name = printer.line(&Term::State(k, state.clone()));
            let mut line = name.clone();
            match &before {
                Some((earlier, _)) => {
                    line.push(" is as ", "", Role::Frame, false);
                    line.pieces.extend(earlier.pieces.iter().cloned());
                }
                None => line.push(" is 0 everywhere", "", Role::Frame, false),
            }
            let differs =
                |x: &&Var| before.as_ref().map_or(!state[**x].is_zero(), |old| old.1[**x] != state[**x]);
            for (at, &x) in variables.iter().filter(differs).enumerate() {
                line.push(if at == 0 { ", but " } else { ", " }, "", Role::Frame, false);
                let binding = format!("{} = {}", printer.variable(x), printer.result(&state[x]));
                line.push(&binding, "", Role::Code, false);
            }
            self.add_line(0, &line);
            before = Some((name, state));
        }
    }
}

fn grid(states: &BTreeMap<u64, State>, variables: &[Var], printer: Printer) -> Table {
    let row = |(&k, state): (&u64, &State)| {
        let values = variables.iter().map(|&x| Line::of(&printer.result(&state[x]), "", Role::Code));
        std::iter::once(printer.line(&Term::State(k, state.clone()))).chain(values).collect()
    };
    let names = variables.iter().map(|&x| printer.variable(x));
    Table {
        headings: std::iter::once(String::new()).chain(names).collect(),
        rows: states.iter().map(row).collect(),
    }
}

/// The width of each column.
fn widths(table: &Table) -> Vec<usize> {
    let widest = |(at, heading): (usize, &String)| {
        let cells = table.rows.iter().map(|row| row[at].width(1.0));
        cells.fold(Line::of(heading, "", Role::Code).width(1.0), f32::max) as usize
    };
    table.headings.iter().enumerate().map(widest).collect()
}

/// The width of a table with these columns.
pub(super) fn total(widths: &[usize]) -> usize {
    widths.iter().map(|width| width + GUTTER).sum::<usize>() - GUTTER
}
