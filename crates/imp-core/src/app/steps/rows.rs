//! Which configurations of a run make the rows of a trace.

use crate::engine::small_steps::{Focus, Stepper};
use crate::engine::{Machine, Timeline};

#[derive(Clone, Copy)]
pub(super) struct Rows<'a> {
    pub timeline: &'a Timeline<Stepper>,
    /// An expression's steps share one row with the step of its command.
    pub merged: bool,
}

/// The configuration that a row shows, and the one whose step it names: the same unless steps are merged.
pub(super) struct Row {
    pub first: Stepper,
    pub last: Stepper,
}

impl Row {
    /// The steps inside an expression that the row passes over.
    pub fn hidden(&self) -> u64 {
        self.last.steps - self.first.steps
    }
}

impl<'a> Rows<'a> {
    pub fn end(self) -> u64 {
        self.timeline.end().steps
    }

    /// The rows from the one that holds position `at`. The run's last configuration has one to itself.
    pub fn from(self, at: u64) -> impl Iterator<Item = Row> + 'a {
        let mut start = self.timeline.at(at);
        if self.merged
            && start.steps < self.end()
            && (start.is_in_expression() || start.thread.focus == Focus::Evaluated)
        {
            start = self.timeline.at(start.began);
        }
        // A row's own step is made only when the next row is wanted: with long numbers it may be slow.
        let mut pending = Some((start, false));
        std::iter::from_fn(move || {
            let (mut first, is_spent) = pending.take()?;
            if is_spent {
                first.advance().ok()?;
            }
            let mut last = first.clone();
            while self.merged && last.is_in_expression() && last.steps + 1 < self.end() {
                last.advance().ok()?;
            }
            pending = (last.steps < self.end()).then(|| (last.clone(), true));
            Some(Row { first, last })
        })
    }

    /// Where the row starts that is `count` rows above position `at`, or the first row if there are fewer.
    pub fn above(self, at: u64, count: u64) -> u64 {
        let at = at.min(self.end());
        if !self.merged {
            return at.saturating_sub(count);
        }
        let mut reach = 4 * count + 1;
        loop {
            let starts = self.from(at.saturating_sub(reach)).map(|row| row.first.steps);
            let starts: Vec<u64> = starts.take_while(|&start| start <= at).collect();
            match starts.iter().rev().nth(count as usize) {
                Some(&start) => return start,
                None if reach >= at => return 0,
                None => reach *= 4,
            }
        }
    }

    /// Where the row starts that is `count` rows below position `at`, or the end.
    pub fn below(self, at: u64, count: usize) -> u64 {
        self.from(at).nth(count).map_or(self.end(), |row| row.first.steps)
    }
}
