//! The answer about one step: its derivation, its meaning, and its place in the run's loops.

use super::loops::Looping;
use super::rows::Row;
use super::{Trace, explain, show};
use crate::app::protocol::derivation::NodeRef;
use crate::app::protocol::steps::{LoopPlace, StepAt, StepDetail, Viewpoint};
use crate::app::protocol::{View, Wait};
use crate::app::session::Session;
use crate::engine::small_steps::{Deriver, Stepper};
use crate::engine::{Ending, Machine};
use crate::lang::{Head, Signals, Term};
use crate::layout::derivation as layout;
use crate::layout::derivation::Metrics;
use crate::semantics::Derivation;
use crate::semantics::ceval::Rules;
use crate::syntax::print::{Line, Printer, counted, grouped};

/// Rules that are drawn below the one that rewrites the redex.
const FRAMES: usize = 6;
/// How much wider than its place a derivation may be. The page then sets it smaller.
const MOST_SHRINKING: f32 = 1.3;
/// Columns beside the root's judgment and name: the space between them, and a longer name above.
const SLACK: f32 = 3.0;
/// Loops whose iterations can be gone to from one position. Each takes a search to count.
const LOOPS: usize = 4;

impl StepAt {
    pub(crate) fn answer(&self, session: &Session) -> Result<StepDetail, Wait> {
        let Viewpoint { position, columns, hide_expressions } = self.viewpoint;
        let trace = Trace::of(session)?;
        let position = session.index_in(View::Steps, position)?;
        let row = trace.rows(hide_expressions).from(position).next().ok_or(Wait::Invalid)?;
        let names = trace.names(columns);
        let printer =
            Printer { names: Some(&names), columns: self.columns.max(120) as usize, ..trace.printer() };
        let at = &row.last;

        let is_last = at.steps == trace.steps();
        let next = (!is_last).then(|| at.stepped()).flatten();
        let (title, mut sentences) = describe(&trace, printer, &row, next.as_ref());
        let mut detail = StepDetail {
            title,
            loops: loops(&trace, printer, at),
            step_n: (!at.is_imp()).then(|| step_n(printer, trace.run.timeline.start(), at)),
            diverges: matches!(trace.run.ending, Ending::Diverges(_)),
            ..StepDetail::default()
        };
        let is_tried = !is_last || matches!(trace.run.ending, Ending::Undefined(_));
        let fitted = is_tried.then(|| self.fit(&trace, printer, at, next.as_ref())).flatten();
        if let Some(Fitted { derivation, frames, columns }) = fitted {
            let below = show::rule_list(at, frames as u32 + 1);
            sentences.extend((!below.is_empty()).then(|| format!("Not drawn, from the root up: `{below}`.")));
            detail.selected = self.selected.unwrap_or(NodeRef { index: frames as u64, inner: 0 });
            let inferences = derivation.nodes().filter(|(_, node)| node.rule().is_some());
            let node = inferences.map(|(_, node)| node).nth(detail.selected.index as usize);
            detail.rule = node.and_then(|node| layout::general_rule(node, printer, self.rule_columns as f32));
            detail.sheet = Some(layout::finite(derivation, "this step", printer, columns, detail.selected));
        }
        Ok(StepDetail { sentences, ..detail })
    }

    /// The most of a step's derivation that fits the width. Cutting a chain into parts would gain nothing,
    /// since its root is its widest judgment. So what only waits gives way first, then the size of the
    /// type, and last the rules nearest the root.
    fn fit(&self, trace: &Trace, printer: Printer, at: &Stepper, next: Option<&Stepper>) -> Option<Fitted> {
        let (all, room) = (at.frames().take(FRAMES).count(), self.columns as f32);
        let eliding = (0..=all).rev().map(|spelled| (all, spelled, room));
        let dropping = (0..=all).rev().map(|frames| (frames, 0, room * MOST_SHRINKING));
        let width = |deriver: Deriver| {
            let derivation = deriver.derive(at, next)?;
            let name = derivation.rule()?.label().chars().count() as f32 * Metrics::TYPESET.rule_name;
            Some(printer.line(&derivation.conclusion).width(Metrics::TYPESET.subscript) + name + SLACK)
        };
        let (deriver, needed) = eliding.chain(dropping).find_map(|(frames, spelled, room)| {
            let deriver = Deriver { expressions: None, frames, spelled };
            width(deriver)
                .filter(|&width| width <= room || (frames == 0 && room > self.columns as f32))
                .map(|width| (deriver, width))
        })?;
        let language = trace.program.tree.language;
        let expressions = self.open_eval.then(|| Rules::of(language, printer.notation, Signals::None));
        let derivation = Deriver { expressions: expressions.as_deref(), ..deriver }.derive(at, next)?;
        Some(Fitted { derivation, frames: deriver.frames, columns: needed.max(room) })
    }
}

/// A step's derivation through this many frames, and the width to lay it out for.
struct Fitted {
    derivation: Derivation,
    frames: usize,
    columns: f32,
}

/// A title and sentences for a row's step, which leads to `next` unless the trace ends there.
fn describe(trace: &Trace, printer: Printer, row: &Row, next: Option<&Stepper>) -> (String, Vec<String>) {
    let Some(next) = next else {
        let (title, sentence) = match trace.run.ending {
            Ending::Terminated => ("Finished", trace.end().reason),
            Ending::Undefined(_) => ("No next step", "Only these rules fit, and they give no result.".into()),
            _ => ("The trace stops here", "The run goes on.".into()),
        };
        return (title.into(), vec![sentence]);
    };
    let hidden = (row.hidden() > 0)
        .then(|| format!("The expression has taken {}.", counted(row.hidden(), "hidden step")));
    let title = format!("From step {} to {}", grouped(row.last.steps), grouped(next.steps));
    (title, hidden.into_iter().chain(explain::step(printer, &row.last, next)).collect())
}

fn loops(trace: &Trace, printer: Printer, at: &Stepper) -> Vec<LoopPlace> {
    let place = |looping: Looping| {
        let (total, ends) = looping.total();
        LoopPlace {
            level: looping.level as u32,
            header: crate::app::stack::Speller::with(printer).header(looping.looped.node()),
            iteration: looping.completed(at).unwrap_or(0) + 1,
            // A loop that tests last ends with an iteration, and not with a test alone.
            total: total + u64::from(ends && at.graph.flow[looping.looped].first.is_some()),
            ends,
        }
    };
    let mut places: Vec<_> = Looping::around(&trace.run.timeline, at)
        .take(if at.graph.has_threads() { 0 } else { LOOPS })
        .map(place)
        .collect();
    places.reverse();
    places
}

/// `step_n h0 s0 n h s`, from the start to `at`.
fn step_n(printer: Printer, start: &Stepper, at: &Stepper) -> Line {
    let mut statement = at.frames().take(FRAMES).fold(at.redex(), |inner, frame| frame.around(inner));
    if at.frames().nth(FRAMES).is_some() {
        statement = Term::seq(statement, Term::Elided);
    }
    let (program, count) = (Term::Node(start.graph.root), Term::Num((at.clock() as i64).into()));
    let judgment = Term::app(Head::StepN, [start.state_term(), program, count, at.state_term(), statement]);
    Printer { columns: 400, ..printer }.line(&judgment)
}
