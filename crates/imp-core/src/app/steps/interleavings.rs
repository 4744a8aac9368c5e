//! Threads: who can move, where all schedules end, and the graph of their configurations.

use std::rc::Rc;

use super::{Trace, show};
use crate::app::protocol::steps::{
    Configuration, Configurations, ConfigurationsAt, FinalStates, Reached, Schedule, Thread, ThreadsAt,
};
use crate::app::protocol::{Progress, View, Wait};
use crate::app::session::Session;
use crate::engine::Machine;
use crate::engine::small_steps::explore::{Exploration, MOST_CONFIGURATIONS};
use crate::lang::{Num, State};
use crate::syntax::print::{Printer, counted, grouped};

const LISTED_STATES: usize = 60;
const DRAWN_CONFIGURATIONS: usize = 80;
/// A schedule is written out, so it cannot be changed later than this.
const LAST_PICK: u64 = 20_000;
const LISTED_THREADS: usize = 12;

pub(crate) struct Ends {
    pub summary: String,
    pub is_complete: bool,
    /// The first few, in the order of their values.
    pub listed: Vec<End>,
}

pub(crate) struct End {
    pub state: State,
    pub choices: String,
    pub steps: u64,
}

fn written(choices: &[Num]) -> String {
    choices.iter().map(ToString::to_string).collect::<Vec<_>>().join(",")
}

pub(crate) fn ends(session: &Session, most: usize) -> Result<Ends, Wait> {
    let graph = Rc::clone(&Trace::of(session)?.run.timeline.start().graph);
    let (variables, mut kept) = (graph.program.tree.variables(), session.cache.exploration.borrow_mut());
    let exploration = kept.get_or_insert_with(|| Exploration::of_ends(graph, MOST_CONFIGURATIONS));
    let is_done = exploration.work();
    if !is_done && !session.is_stopped() {
        return Err(Wait::Working(Progress {
            done: exploration.len() as u64,
            fuel: Some(MOST_CONFIGURATIONS as u64),
        }));
    }
    let (is_complete, count) = (is_done && !exploration.is_incomplete, exploration.ends.len() as u64);
    let mut found = exploration.ends.clone();
    found.sort_by_cached_key(|(_, state)| variables.iter().map(|&x| state[x].clone()).collect::<Vec<_>>());
    let mut summary = match (is_complete, count) {
        (true, 0) => "No schedule ends.".into(),
        (true, 1) => "Every schedule that ends, ends in one state.".into(),
        (true, _) => format!("The schedules end in {}.", counted(count, "state")),
        (false, _) => format!(
            "{} found, and there may be more: the search stops at {} configurations, and takes 0 for a number to choose.",
            counted(count, "final state"),
            grouped(MOST_CONFIGURATIONS as u64)
        ),
    };
    summary.extend((found.len() > most).then(|| format!(" These are the first {most}.")));
    let end = |(number, state)| {
        let (choices, steps) = exploration.schedule(number);
        End { state, choices: written(&choices), steps }
    };
    Ok(Ends { summary, is_complete, listed: found.into_iter().take(most).map(end).collect() })
}

impl FinalStates {
    pub(crate) fn answer(&self, session: &Session) -> Result<Option<Reached>, Wait> {
        if session.has_big_steps() {
            return Ok(None);
        }
        let (trace, Ends { summary, listed, .. }) = (Trace::of(session)?, ends(session, LISTED_STATES)?);
        let last = trace.run.timeline.end();
        let row = |End { state, choices, steps }| {
            (
                trace.printer().state(&state),
                last.is_finished() && last.state == state,
                Schedule { choices, at: steps },
            )
        };
        Ok(Some(Reached { summary, states: listed.into_iter().map(row).collect() }))
    }
}

impl ThreadsAt {
    pub(crate) fn answer(&self, session: &Session) -> Result<Vec<Thread>, Wait> {
        let (position, mut choices) = (session.index_in(View::Steps, self.0)?, Vec::new());
        if session.has_big_steps() || position > LAST_PICK {
            return Ok(Vec::new());
        }
        let trace = Trace::of(session)?;
        let mut at = trace.run.timeline.start().clone();
        // The choices so far, with those written out that were left to the default.
        while at.steps < position.min(trace.steps()) {
            choices.extend(at.choice_of(at.place()).into_iter().chain(at.number_chosen()));
            at.advance().map_err(|_| Wait::Invalid)?;
        }
        let thread = |place: usize| {
            let (mut turned, pick) = (at.clone(), at.choice_of(place)?);
            turned.turn_to(place);
            let command = show::command(&turned, Printer { columns: 24, ..trace.printer() });
            let later =
                if place == at.place() { session.program().ok()?.choices.get(at.chosen..)? } else { &[] };
            let schedule =
                Schedule { choices: written(&[&choices, &[pick][..], later].concat()), at: at.steps + 1 };
            Some(Thread { number: place + 1, command, is_next: place == at.place(), schedule })
        };
        Ok(at.movable().into_iter().take(LISTED_THREADS).filter_map(thread).collect())
    }
}

impl ConfigurationsAt {
    pub(crate) fn answer(&self, session: &Session) -> Result<Option<Configurations>, Wait> {
        if session.has_big_steps() {
            return Ok(None);
        }
        let (trace, position) = (Trace::of(session)?, session.index_in(View::Steps, self.0)?);
        let mut all =
            Exploration::of_steps(Rc::clone(&trace.run.timeline.start().graph), DRAWN_CONFIGURATIONS);
        let variables = trace.program.tree.variables();
        if !all.work() || all.is_incomplete || variables.len() > 4 {
            return Ok(None);
        }
        let recent = trace.configurations(position.saturating_sub(4 * DRAWN_CONFIGURATIONS as u64));
        let way: Vec<u32> =
            recent.take_while(|at| at.steps <= position).filter_map(|at| all.find(&at)).collect();

        // A step of a thread further right leads further down.
        let mut rows = vec![0.0; all.len()];
        for to in 1..all.len() as u32 {
            let before = all.steps.iter().filter(|step| step.1 == to && step.0 < to);
            let pulls: Vec<f32> =
                before.map(|&(from, _, place)| rows[from as usize] + place as f32).collect();
            rows[to as usize] = pulls.iter().sum::<f32>() / pulls.len() as f32;
        }
        let (printer, configurations) =
            (Printer { columns: 80, ..trace.printer() }, all.configurations.clone());
        let node = |(number, at): (usize, &crate::engine::small_steps::Stepper)| {
            let beside =
                || (0..configurations.len()).filter(|&other| configurations[other].steps == at.steps);
            let above = beside().filter(|&other| (rows[other], other) < (rows[number], number)).count();
            let (choices, steps) = all.schedule(number as u32);
            Configuration {
                column: steps as u32,
                row: above as f32 - (beside().count() - 1) as f32 / 2.0,
                label: variables.iter().map(|&x| at.state[x].abridged(6)).collect::<Vec<_>>().join(","),
                text: format!(
                    "{} / {}",
                    at.with_command(|command| printer.line(command).text()),
                    printer.state(&at.state)
                ),
                is_final: at.is_finished(),
                is_current: way.last() == Some(&(number as u32)),
                schedule: Schedule { choices: written(&choices), at: steps },
            }
        };
        let nodes = configurations.iter().enumerate().map(node).collect();
        let is_taken = |from, to| way.windows(2).any(|pair| pair == [from, to]);
        Ok(Some(Configurations {
            variables: variables.iter().map(|&x| printer.variable(x)).collect::<Vec<_>>().join(","),
            nodes,
            steps: all
                .steps
                .iter()
                .map(|&(from, to, place)| (from, to, place + 1, is_taken(from, to)))
                .collect(),
        }))
    }
}
