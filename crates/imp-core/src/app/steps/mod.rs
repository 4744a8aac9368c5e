//! Small steps: `c / st --> c' / st'` in Imp, and `step` in CSE 505.
//!
//! Position 0 is the start configuration, and position k the one after k steps. Step k, counted from 0,
//! leads from position k to the next.

mod detail;
mod explain;
pub(crate) mod interleavings;
mod loops;
mod rows;
mod show;
#[cfg(test)]
mod tests;
mod trace;

use std::ops::Range;
use std::rc::Rc;

use self::rows::Rows;
use crate::app::protocol::steps::End;
use crate::app::protocol::{Refusal, View, Wait};
use crate::app::session::{self, Located, Session, Visits};
use crate::engine::small_steps::{Graph, Stepper};
use crate::engine::{Machine, Run};
use crate::lang::{Language, Program, Signals, Subject};
use crate::layout::table::Table;
use crate::semantics::cstep::StepRules;
use crate::syntax::print::{Line, Names, Printer, Role, grouped};

/// Why a program has no small steps, if it has none.
pub(crate) fn refusal(session: &Session) -> Result<Option<Refusal>, Wait> {
    let program = session.program()?;
    let (reason, views) = match program.subject {
        Subject::Code(_) => ("A stack program has instructions, not small steps.", vec![View::Stack]),
        Subject::Expression(_) if program.tree.language == Language::Cse505 => (
            "In CSE 505 only statements take small steps: an expression evaluates in one go, by `eval`.",
            vec![View::Derivation, View::Stack],
        ),
        Subject::Command(_) if session.flow()?.signals == Signals::Break => (
            "`break` has no small-step rules: the book gives it a meaning only with big steps.",
            vec![View::Derivation, View::Stack],
        ),
        _ => return Ok(None),
    };
    Ok(Some(Refusal { reason: reason.into(), views }))
}

/// A program's run in small steps, with what it takes to show it.
pub(crate) struct Trace<'a> {
    session: &'a Session,
    program: &'a Program,
    pub run: Rc<Run<Stepper>>,
}

impl<'a> Trace<'a> {
    /// [`Wait::Invalid`] also where there is a [`refusal`].
    pub fn of(session: &'a Session) -> Result<Self, Wait> {
        let program = session.program()?;
        let (Some(root), None) = (program.root(), refusal(session)?) else { return Err(Wait::Invalid) };
        let flow = session.flow()?;
        let graph = session.cache.graph.get_or_init(|| {
            let rules = StepRules::new(program.tree.language, session.notation());
            Rc::new(Graph::new(Rc::clone(program), Rc::clone(flow), rules, root))
        });
        let start = || Stepper::start(Rc::clone(graph));
        // Small steps always short-circuit.
        let run =
            session.run_of(&session.cache.steps, true, &|_, id, event| graph.meter(id, event), start)?;
        Ok(Self { session, program, run })
    }

    pub fn steps(&self) -> u64 {
        self.run.timeline.end().steps
    }

    /// The configurations from position `at` to the end.
    pub fn configurations(&self, at: u64) -> impl Iterator<Item = Stepper> {
        self.rows(false).from(at).map(|row| row.first)
    }

    /// The name of each rule of the step from `at`, from the root up.
    pub fn rule_names(&self, at: &Stepper) -> Vec<&'static str> {
        at.rule_runs()
            .into_iter()
            .flat_map(|(rule, times)| std::iter::repeat_n(rule.name, times as usize))
            .collect()
    }

    /// The whole command, with nothing abridged.
    pub fn command_text(&self, at: &Stepper) -> String {
        let printer = Printer::for_source(&self.program.tree, self.session.notation());
        at.with_command(|command| printer.line(command).text())
    }

    pub fn end(&self) -> End {
        let ending = &self.run.ending;
        let verdict = self.session.verdict(ending, self.steps(), "step");
        End { outcome: ending.outcome(), verdict, reason: explain::end(self.printer(), &self.run) }
    }

    fn printer(&self) -> Printer<'a> {
        Printer::for_view(&self.program.tree, self.session.notation())
    }

    /// Only a command of Imp has expressions whose steps can be hidden.
    fn can_merge(&self) -> bool {
        self.program.tree.language == Language::Imp
            && self.program.command().is_some()
            && self.session.has_big_steps()
    }

    fn rows(&self, hide_expressions: bool) -> Rows<'_> {
        Rows { timeline: &self.run.timeline, merged: hide_expressions && self.can_merge() }
    }
}

pub(crate) fn locate(session: &Session, at: u64) -> Result<Located, Wait> {
    let trace = Trace::of(session)?;
    let found = trace.run.timeline.at(at);
    let node = (!found.is_finished()).then(|| found.source());
    Ok(Located {
        at: found.steps,
        length: trace.steps() + 1,
        label: format!("step {} of {}", grouped(found.steps), grouped(trace.steps())),
        span: node.map(|id| found.tree().span(id)),
        node,
        is_final: found.is_finished(),
        assignments: found.assignments,
        changed: found.just_assigned,
        state: found.state,
    })
}

/// The position where this many assignments have just been made.
pub(crate) fn find(session: &Session, assignments: u64) -> Result<u64, Wait> {
    Ok(Trace::of(session)?.run.timeline.after_assignments(assignments).steps)
}

pub(crate) fn visits(session: &Session, assignments: u64) -> Result<Visits, Wait> {
    // A command that has become `skip` is no longer at work.
    let visit =
        |at: &Stepper| (at.just_assigned.is_none() && !at.is_finished()).then(|| (at.steps, at.source()));
    Ok(session::visits(&Trace::of(session)?.run.timeline, assignments, visit))
}

/// The configurations before and after each of these steps, each with the rules that it steps by.
pub(crate) fn table(session: &Session, steps: Range<u64>, names: Option<&Names>) -> Result<Table, Wait> {
    const COMMAND_COLUMNS: usize = 100;
    const VALUE_COLUMNS: usize = 60;
    let trace = Trace::of(session)?;
    let printer = Printer { columns: COMMAND_COLUMNS, names, ..trace.printer() };
    let shown: Vec<_> = trace.configurations(steps.start).take_while(|at| at.steps <= steps.end).collect();
    let (variables, omitted) = show::variables(printer, shown.iter(), VALUE_COLUMNS);
    let plain = |text: &str| Line::of(text, "", Role::Code);
    let row = |at: &Stepper| {
        let rules =
            if at.steps < steps.end.min(trace.steps()) { show::rule_list(at, 0) } else { String::new() };
        let values = variables.iter().map(|&x| plain(&printer.number(&at.state[x])));
        let cells =
            [plain(&at.steps.to_string()), show::line(at, printer, COMMAND_COLUMNS / 2, false)].into_iter();
        cells.chain(values).chain((omitted > 0).then(|| plain("…"))).chain([plain(&rules)]).collect()
    };
    let mut headings = vec!["steps".to_owned(), trace.subject().to_owned()];
    headings.extend(variables.iter().map(|&x| printer.variable(x)));
    headings.extend((omitted > 0).then(|| format!("{} more", grouped(omitted as u64))));
    headings.push("next step by".into());
    Ok(Table { headings, rows: shown.iter().map(row).collect() })
}
