//! The variables over the whole run.

use super::Session;
use crate::app::protocol::summary::{Plot, PlotPosition, Plotted, Series};
use crate::app::protocol::{Position, View, Wait};
use crate::engine::{Cursor, Machine, Timeline};
use crate::lang::{Num, State, Subject, Var};
use crate::syntax::print::Printer;

const STRETCHES: u64 = 120;
const SERIES: usize = 4;
/// The most work that going through a whole run may take, since it is done at each keystroke.
const MOST_WORK: u64 = 100_000;
/// Past this many bits, a linear scale would show nothing but the last few values.
const LINEAR_BITS: usize = 52;

/// Some consecutive states of the run.
struct Stretch {
    start: u64,
    first: State,
    /// What is assigned to make the others, if they were looked at.
    assigned: Vec<(Var, Num)>,
}

impl Stretch {
    fn at(cursor: &Cursor) -> Self {
        Self { start: cursor.assignments, first: cursor.state.clone(), assigned: Vec::new() }
    }

    fn range(&self, x: Var) -> (&Num, &Num) {
        let later = self.assigned.iter().filter(|(own, _)| *own == x);
        later.fold((&self.first[x], &self.first[x]), |(least, most), (_, n)| (least.min(n), most.max(n)))
    }
}

/// Every state of the run, unless that is too much work.
fn exact(timeline: &Timeline<Cursor>) -> Option<Vec<Stretch>> {
    let (mut cursor, end) = (timeline.start().clone(), timeline.end());
    let length = (end.assignments + 1).div_ceil(STRETCHES);
    let (mut stretches, mut work) = (vec![Stretch::at(&cursor)], end.index);
    while work <= MOST_WORK && cursor.assignments < end.assignments {
        let assigned = cursor.setting.program.tree[cursor.command?].assigned();
        work += cursor.advance().ok()?;
        match assigned {
            Some(_) if cursor.assignments.is_multiple_of(length) => stretches.push(Stretch::at(&cursor)),
            Some(x) => stretches.last_mut()?.assigned.push((x, cursor.state[x].clone())),
            None => {}
        }
    }
    (work <= MOST_WORK).then_some(stretches)
}

fn sampled(timeline: &Timeline<Cursor>) -> Vec<Stretch> {
    let (marks, end) = (timeline.marks(), timeline.end());
    let mut last = timeline.start().clone();
    let mut stretches = vec![Stretch::at(&last)];
    for sample in 1..STRETCHES {
        // A long run has checkpoints enough, and they cost nothing to reach.
        last = if marks.len() as u64 > STRETCHES {
            marks[sample as usize * marks.len() / STRETCHES as usize].clone()
        } else {
            let wanted = end.assignments * sample / STRETCHES;
            timeline.seek_from(&last, &|later| later.assignments >= wanted).unwrap_or(last)
        };
        stretches.push(Stretch::at(&last));
    }
    stretches.push(Stretch::at(end));
    stretches.dedup_by_key(|stretch| stretch.start);
    stretches
}

fn series(name: String, ranges: Vec<(&Num, &Num)>) -> Series {
    let least = ranges.iter().map(|range| range.0).min().unwrap_or(&Num::ZERO);
    let most = ranges.iter().map(|range| range.1).max().unwrap_or(&Num::ZERO);
    let logarithmic = least.bits().max(most.bits()) > LINEAR_BITS;
    let scaled = |n: &Num| match n {
        Num::Small(n) if !logarithmic => *n as f64,
        _ => n.bits() as f64 * if n.is_negative() { -1.0 } else { 1.0 },
    };
    let height = |n| ((scaled(n) - scaled(least)) / (scaled(most) - scaled(least)).max(1.0)) as f32;
    Series {
        name,
        ranges: ranges.iter().map(|&(low, high)| (height(low), height(high))).collect(),
        least: least.approximate(),
        most: most.approximate(),
        logarithmic,
    }
}

impl Plot {
    pub(crate) fn answer(&self, session: &Session) -> Result<Plotted, Wait> {
        let program = session.program()?;
        if !matches!(program.subject, Subject::Command(_)) || !session.has_big_steps() {
            return Ok(Plotted::default());
        }
        let timeline = &session.run()?.timeline;
        let (states, stretches) = (timeline.end().assignments + 1, exact(timeline));
        let is_exact = stretches.is_some();
        let stretches = stretches.unwrap_or_else(|| sampled(timeline));

        let start = &timeline.start().state;
        let mut changes = vec![false; start.values().len()];
        for Stretch { first, assigned, .. } in &stretches {
            for (x, n) in (0..).map(Var).zip(first.values()).chain(assigned.iter().map(|(x, n)| (*x, n))) {
                changes[x.index()] |= *n != start[x];
            }
        }
        let mut changing = program.tree.variables();
        changing.retain(|x| changes[x.index()]);
        let printer = Printer::for_view(&program.tree, session.notation());
        let drawn = |&x: &Var| series(printer.variable(x), stretches.iter().map(|it| it.range(x)).collect());
        Ok(Plotted {
            states,
            starts: stretches.iter().map(|stretch| stretch.start).collect(),
            is_sampled: !is_exact && (stretches.len() as u64) < states,
            series: changing.iter().take(SERIES).map(drawn).collect(),
            omitted: changing.len().saturating_sub(SERIES) as u32,
        })
    }
}

impl PlotPosition {
    pub(crate) fn answer(&self, session: &Session) -> Result<Position, Wait> {
        Ok(Position { view: View::Derivation, at: session.find(View::Derivation, self.0)? })
    }
}
