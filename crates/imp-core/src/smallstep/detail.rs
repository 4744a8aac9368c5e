//! The answer about one step: its derivation, its meaning, and its place in the run's loops.

use super::derive::Deriver;
use super::loops::Looping;
use super::machine::Stepper;
use super::rows::Row;
use super::{Trace, explain};
use crate::derivation::layout;
use crate::derivation::rules::Rules;
use crate::protocol::derivation::NodeRef;
use crate::protocol::steps::{LoopPlace, StepAt, StepDetail, Viewpoint};
use crate::protocol::{Session, View, Wait, grouped};
use crate::run::{Ending, Machine};
use crate::term::{Head, Line, Printer, Term, counted};

/// Rules that are drawn below the one that rewrites the redex.
const FRAMES: usize = 8;
/// Loops whose iterations can be gone to from one position. Each takes a search to count.
const LOOPS: usize = 4;

impl StepAt {
    pub(crate) fn answer(&self, session: &Session) -> Result<StepDetail, Wait> {
        let Viewpoint { position, columns, hide_expressions } = self.viewpoint;
        let trace = Trace::of(session)?;
        let position = session.index_in(View::Steps, position)?;
        let row = trace.rows(hide_expressions).from(position).next().ok_or(Wait::Invalid)?;
        let names = trace.names(columns);
        let printer = Printer { names: Some(&names), columns: 120, ..trace.printer() };
        let at = &row.last;

        let is_last = at.steps == trace.steps();
        let language = trace.program.tree.language;
        let expressions = self.open_eval.then(|| Rules::new(language, session.notation(), false));
        let deriver = Deriver { rules: &trace.rules, expressions: expressions.as_ref(), frames: FRAMES };
        let is_tried = !is_last || matches!(trace.run.ending, Ending::Undefined(_));
        let derivation = is_tried.then(|| deriver.derive(at)).flatten();
        let on_top = NodeRef { index: at.frames().take(FRAMES).count() as u64, inner: 0 };
        let selected = self.selected.unwrap_or(on_top);
        let nodes = derivation.iter().flat_map(|whole| whole.nodes());
        let node = nodes.filter(|(_, node)| node.rule().is_some()).nth(selected.index as usize);
        let rule = node.and_then(|(_, node)| layout::general_rule(node, printer, self.rule_columns as f32));

        let (title, mut sentences) = if is_last {
            let end = trace.end();
            (end.verdict, vec![end.reason])
        } else {
            (format!("From step {} to {}", grouped(at.steps), grouped(at.steps + 1)), describe(printer, &row))
        };
        let below = at.rule_list(&trace.rules, FRAMES as u32 + 1);
        if is_tried && !below.is_empty() {
            sentences.push(format!(
                "Only the top of the derivation is drawn. Below it, from the root up: `{below}`."
            ));
        }
        let lay_out = |whole| layout::finite(whole, "this step", printer, self.columns as f32, selected);
        Ok(StepDetail {
            title,
            sentences,
            sheet: derivation.map(lay_out),
            selected,
            rule,
            loops: loops(&trace, printer, at),
            step_n: (!at.is_imp()).then(|| step_n(printer, trace.run.timeline.start(), at)),
        })
    }
}

fn describe(printer: Printer, row: &Row) -> Vec<String> {
    let hidden = (row.hidden() > 0)
        .then(|| format!("The expression has taken {}.", counted(row.hidden(), "hidden step")));
    hidden.into_iter().chain(explain::step(printer, &row.last)).collect()
}

fn loops(trace: &Trace, printer: Printer, at: &Stepper) -> Vec<LoopPlace> {
    let place = |looping: Looping| {
        let (total, ends) = looping.total();
        LoopPlace {
            level: looping.level as u32,
            guard: Printer { columns: 20, ..printer }.line(&at.guard_of(looping.looped)),
            iteration: looping.completed(at).unwrap_or(0) + 1,
            total,
            ends,
        }
    };
    let mut places: Vec<_> = Looping::around(&trace.run.timeline, at).take(LOOPS).map(place).collect();
    places.reverse();
    places
}

/// `step_n h0 s0 n h s`, from the start to `at`.
fn step_n(printer: Printer, start: &Stepper, at: &Stepper) -> Line {
    let mut statement = at.frames().take(FRAMES).fold(at.redex(), |inner, frame| frame.around(inner));
    if at.frames().nth(FRAMES).is_some() {
        statement = super::rules::seq(statement, Term::Elided);
    }
    let (program, count) = (Term::Node(start.plan.root), Term::Num((at.clock() as i64).into()));
    let judgment = Term::app(Head::StepN, [start.state_term(), program, count, at.state_term(), statement]);
    Printer { columns: 400, ..printer }.line(&judgment)
}
