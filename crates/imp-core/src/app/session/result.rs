//! What a command, an expression or a stack program comes to.

use super::Session;
use crate::app::protocol::Wait;
use crate::app::stack;
use crate::app::steps::Trace;
use crate::engine::{Ending, Machine};
use crate::lang::{Num, Signal, Signals, Sort, Span, State, Subject, Term, Var};
use crate::semantics::Evaluator;
use crate::syntax::print::{Printer, quoted};

/// The longest run whose whole chain of updates is offered.
const CHAIN_ASSIGNMENTS: u64 = 10_000;
const CHAIN_RULES: u64 = 1_000_000;

const RULES: &str = "rule application";

pub(crate) struct RunResult {
    pub ending: Ending,
    /// The last state reached.
    pub state: State,
    pub count: u64,
    /// What that counts.
    pub noun: &'static str,
    pub value: Value,
}

pub(crate) enum Value {
    /// A command's, with its signal if the program has any.
    State(Option<Signal>),
    /// An expression's, with truth values as 1 and 0. `None` if it has none.
    Number {
        n: Option<Num>,
        is_truth: bool,
    },
    Stack(Vec<Num>),
}

impl RunResult {
    pub fn text(&self, printer: &Printer) -> String {
        match &self.value {
            Value::State(None) => printer.state(&self.state),
            Value::State(Some(Signal::RError)) => Signal::RError.name().into(),
            Value::State(Some(signal @ Signal::RNormal)) => {
                format!("{} {}", signal.name(), printer.state(&self.state))
            }
            Value::State(Some(signal)) => format!("{} / {}", printer.state(&self.state), signal.name()),
            Value::Number { n: Some(n), is_truth } => value_text(printer, n, *is_truth),
            Value::Number { n: None, .. } => "no value".into(),
            Value::Stack(stack) => printer.stack(stack),
        }
    }
}

pub(super) fn value_text(printer: &Printer, n: &Num, is_truth: bool) -> String {
    if is_truth { (!n.is_zero()).to_string() } else { printer.result(n) }
}

impl Session {
    pub(crate) fn result(&self) -> Result<RunResult, Wait> {
        let program = self.program()?;
        Ok(match program.subject {
            Subject::Command(_) if !self.has_big_steps() => {
                let run = Trace::of(self)?.run;
                let (ending, end) = (run.ending.clone(), run.timeline.end());
                RunResult {
                    ending,
                    state: end.state.clone(),
                    count: end.steps,
                    noun: "step",
                    value: Value::State(None),
                }
            }
            Subject::Command(_) => {
                let run = self.run()?;
                let (start, end) = (run.timeline.start(), run.timeline.end());
                let has_signal =
                    start.setting.flow.signals != Signals::None && run.ending == Ending::Terminated;
                let value =
                    Value::State(has_signal.then(|| start.setting.flow.signals.signal(start.is_abrupt(end))));
                RunResult {
                    ending: run.ending.clone(),
                    state: end.state.clone(),
                    count: run.rules(),
                    noun: RULES,
                    value,
                }
            }
            Subject::Expression(e) => {
                let state = program.start_state();
                let n = Evaluator::new(program, &state, self.input().short_circuit, 0).eval(e);
                RunResult {
                    ending: n.clone().map_or_else(Ending::Undefined, |_| Ending::Terminated),
                    count: self.goal(Default::default(), false)?.size,
                    noun: RULES,
                    value: Value::Number { n: n.ok(), is_truth: program.tree[e].sort() == Sort::Bexp },
                    state,
                }
            }
            Subject::Code(_) => {
                let run = stack::run(self)?;
                let end = run.timeline.end();
                let (state, value) = (end.state().clone(), Value::Stack(end.stack()));
                RunResult {
                    ending: run.ending.clone(),
                    state,
                    count: end.clock(),
                    noun: "instruction",
                    value,
                }
            }
        })
    }

    /// The assertion that has ended the run in `RError`, and a sentence on it.
    pub(crate) fn failure(&self) -> Option<(Span, String)> {
        let run = self.run().ok().filter(|run| run.ending == Ending::Terminated)?;
        let (end, tree) = (run.timeline.end(), &self.program().ok()?.tree);
        let failed = end.last_move.abrupt.filter(|_| end.setting.flow.signals == Signals::Result)?;
        let printer = Printer { columns: 60, ..Printer::for_view(tree, self.notation()) };
        let [command, state] =
            [printer.line(&Term::node(failed)).text(), printer.state(&end.state)].map(|code| quoted(&code));
        Some((tree.span(failed), format!("{command} fails in the state {state}.")))
    }

    pub(super) fn has_chain(&self) -> bool {
        self.run().is_ok_and(|run| {
            let end = run.timeline.end();
            run.ending == Ending::Terminated
                && end.assignments <= CHAIN_ASSIGNMENTS
                && end.index <= CHAIN_RULES
        })
    }

    /// The final state as Coq builds it: the start state's updates and then the run's, oldest first.
    pub(crate) fn chain(&self) -> Option<Vec<(Var, Num)>> {
        let (program, run) = (self.program().ok()?, self.run().ok().filter(|_| self.has_chain())?);
        let (mut updates, mut cursor) = (program.start.clone(), run.timeline.start().clone());
        while let Some(c) = cursor.command {
            cursor.advance().ok()?;
            if let Some(x) = program.tree[c].assigned() {
                updates.push((x, cursor.state[x].clone()));
            }
        }
        Some(updates)
    }
}
