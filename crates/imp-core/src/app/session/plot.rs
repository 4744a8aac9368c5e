//! The variables over the whole run.

use super::Session;
use crate::app::protocol::summary::{Plot, PlotPosition, Plotted, Series};
use crate::app::protocol::{Position, View, Wait};
use crate::engine::Cursor;
use crate::lang::{Num, Subject};
use crate::syntax::print::Printer;

const SAMPLES: usize = 120;
const SERIES: usize = 4;
/// Past this many bits, a linear scale would show nothing but the last few values.
const LINEAR_BITS: usize = 52;

impl Plot {
    pub(crate) fn answer(&self, session: &Session) -> Result<Plotted, Wait> {
        let program = session.program()?;
        if !matches!(program.subject, Subject::Command(_)) {
            return Ok(Plotted::default());
        }
        let timeline = &session.run()?.timeline;
        let (marks, total) = (timeline.marks(), timeline.end().assignments);
        let mut samples: Vec<Cursor> = vec![timeline.start().clone()];
        for sample in 1..SAMPLES {
            // A long run has checkpoints enough, and they cost nothing to reach.
            samples.push(if marks.len() > SAMPLES {
                marks[sample * marks.len() / SAMPLES].clone()
            } else {
                let wanted = total * sample as u64 / SAMPLES as u64;
                let last = &samples[sample - 1];
                timeline.seek_from(last, &|m| m.assignments >= wanted).unwrap_or_else(|| last.clone())
            });
        }
        samples.push(timeline.end().clone());
        samples.dedup_by_key(|sample| sample.assignments);

        let printer = Printer::for_view(&program.tree, session.notation());
        let mut changing = program.tree.variables();
        changing.retain(|&x| samples.iter().any(|sample| sample.state[x] != samples[0].state[x]));
        let series = changing.iter().take(SERIES).map(|&x| {
            let values = || samples.iter().map(|sample| &sample.state[x]);
            let (least, most) = (values().min().unwrap_or(&Num::ZERO), values().max().unwrap_or(&Num::ZERO));
            let logarithmic = least.bits().max(most.bits()) > LINEAR_BITS;
            let scaled = |n: &Num| match n {
                Num::Small(n) if !logarithmic => *n as f64,
                _ => n.bits() as f64 * if n.is_negative() { -1.0 } else { 1.0 },
            };
            let height = |n| ((scaled(n) - scaled(least)) / (scaled(most) - scaled(least)).max(1.0)) as f32;
            let heights = values().map(height).collect();
            Series {
                name: printer.variable(x),
                heights,
                least: least.abridged(12),
                most: most.abridged(12),
                logarithmic,
            }
        });
        Ok(Plotted {
            series: series.collect(),
            omitted: changing.len().saturating_sub(SERIES) as u32,
            samples: samples.iter().map(|sample| sample.assignments).collect(),
        })
    }
}

impl PlotPosition {
    pub(crate) fn answer(&self, session: &Session) -> Result<Position, Wait> {
        Ok(Position { view: View::Derivation, at: session.find(View::Derivation, self.0)? })
    }
}
