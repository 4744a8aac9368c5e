//! The derivation as on a blackboard: a goal, its rule and premises, and its result on the way back.

mod board_step;
mod mask;
#[cfg(test)]
mod tests;

use board_step::{BoardStep, Lecture};
use mask::Mask;

use crate::app::protocol::derivation::NodeRef;
use crate::app::protocol::present::{Board, Written};
use crate::app::protocol::summary::Value;
use crate::app::protocol::{View, Wait};
use crate::app::session::Session;
use crate::engine::Ending;
use crate::engine::goal::Goal;
use crate::lang::{Head, Signal, Term};
use crate::layout::derivation::{Extent, Typesetter};
use crate::syntax::print::{Printer, quoted};

/// The board holds three times this many rule applications, and is wiped a third at a time.
const PANEL: u64 = 24;
const VARIABLES: usize = 8;

impl Board {
    pub(crate) fn answer(&self, session: &Session) -> Result<Written, Wait> {
        let program = session.program()?;
        if let Some(refusal) = session.refusal(View::Derivation) {
            return Ok(Written { caption: refusal.reason + " Press 3 for those.", ..Written::default() });
        }
        if program.root().is_none() {
            let caption = "A stack program has no derivation. Press 4 for its run.".into();
            return Ok(Written { caption, ..Written::default() });
        }
        let lecture = Lecture { root: session.goal(NodeRef::default(), false)? };
        let step = lecture.step(session.index_in(View::Derivation, self.position)?, &self.step);
        let (current, forward) = (lecture.find(step.node()).0, lecture.forward(step));
        let (is_last, ending) = (forward == step, session.result()?.ending.clone());

        let columns = self.columns as f32;
        let names = session.names(columns)?;
        let printer = Printer { names: Some(&names), ..Printer::for_view(&program.tree, session.notation()) };
        let from = (step.node() / PANEL).saturating_sub(1) * PANEL;
        let window = from..step.applied().clamp(1, from + 3 * PANEL);
        let typesetter = Typesetter { extent: Extent::Window(window), ..Typesetter::whole(columns) };
        let mut sheet =
            typesetter.lay_out(lecture.root.clone(), session.root_title(), printer).into_sheet(&printer);
        let expression = lecture.root.stretch().is_none().then_some(&lecture.root);
        Mask { step, is_last, expression, printer }.apply(&mut sheet);

        let has_result = matches!(step, BoardStep::Result { .. });
        let state = &current.conclusion.arguments()[if has_result && expression.is_none() { 2 } else { 0 }];
        let diverges = matches!(ending, Ending::Diverges(_));
        let verdict = if diverges { "It never ends. " } else { "" };
        let partial = session.why_partial(&ending).filter(|_| is_last).map(|why| format!("{verdict}{why}"));
        Ok(Written {
            sheet,
            current: current.id,
            span: current.source.map(|id| program.tree.span(id)),
            caption: partial.unwrap_or_else(|| caption(step, &current, &printer)),
            state: printer.line(state),
            values: values(state, &current, has_result, &printer),
            back: lecture.back(step).list(),
            forward: forward.list(),
            skip: lecture.skip(step).list(),
            last: lecture.last().list(),
            follow: Some(lecture.root.size * 2 + 20)
                .filter(|&more| is_last && diverges && more > session.input().follow),
        })
    }
}

/// What a lecturer would say while writing it.
fn caption(step: BoardStep, current: &Goal, printer: &Printer) -> String {
    let printer = Printer { names: None, columns: 48, ..*printer };
    let code = |term: &Term| quoted(&printer.value(term).text());
    let (node, result) = (current.inference(), &current.conclusion.arguments()[2]);
    let is_command = current.stretch().is_some();
    let Some(rule) = node.rule().filter(|_| step != BoardStep::Goal) else {
        return format!("The goal: find the {}.", if is_command { "final state" } else { "value" });
    };
    let name = rule.label();
    // The value of a command's expression, which its first premise gives.
    let evaluated = node.premises.first().and_then(|premise| match &premise.conclusion {
        Term::App(Head::Aeval(_) | Head::Beval(_), arguments) if is_command => Some(&arguments[2]),
        _ => None,
    });
    let assigned = current.source.and_then(|id| printer.tree[id].as_com()?.assigned()).zip(evaluated);
    match (step, assigned, evaluated) {
        (BoardStep::Result { .. }, ..)
            if node.conclusion.arguments().last() == Some(&Term::Signal(Signal::RError)) =>
        {
            format!("By `{name}`, it ends in `RError`.")
        }
        (BoardStep::Result { node: 0, .. }, ..) => match result {
            Term::State(_, state) => {
                format!(
                    "Done: the program ends in {}, which is {}.",
                    code(result),
                    quoted(&printer.state(state))
                )
            }
            _ => format!("Done: the value is {}.", code(result)),
        },
        (BoardStep::Result { .. }, ..) if !is_command => {
            format!("By `{name}`, the value is {}.", code(result))
        }
        (BoardStep::Result { .. }, Some((x, n)), _) => {
            let update =
                Term::app(Head::Update, [node.conclusion.arguments()[0].clone(), Term::Var(x), n.clone()]);
            format!("It ends in {}. Call that {}.", code(&update), code(result))
        }
        (BoardStep::Result { .. }, ..) if current.size == 1 => {
            format!("`{name}` ends where it started, in {}.", code(result))
        }
        (BoardStep::Result { .. }, ..) => {
            format!("`{name}` ends where its last premise did, in {}.", code(result))
        }
        (_, Some((_, n)), _) => format!("Apply `{name}`: the expression is {}.", code(n)),
        (_, None, Some(guard)) => format!("The guard is {}, so apply `{name}`.", code(guard)),
        _ => format!("Apply `{name}`."),
    }
}

/// The first few variables of a state, and the one that `current` has just assigned.
fn values(state: &Term, current: &Goal, has_result: bool, printer: &Printer) -> Vec<Value> {
    let Term::State(_, state) = state else { return Vec::new() };
    let assigned = current.source.and_then(|id| printer.tree[id].as_com()?.assigned());
    let variables = printer.tree.variables().into_iter().enumerate();
    let value = |(_, x)| Value {
        name: printer.variable(x),
        number: printer.number(&state[x]),
        changed: has_result && assigned == Some(x),
    };
    variables.filter(|&(at, x)| at < VARIABLES || assigned == Some(x)).map(value).collect()
}
