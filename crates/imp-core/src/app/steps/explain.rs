//! A step, and the end of a run, in words. Code stands between backquotes.

use std::rc::Rc;

use crate::engine::small_steps::{Focus, Stepper};
use crate::engine::{Ending, Reason, Run};
use crate::lang::{ComId, Term, Tree, Undefined};
use crate::semantics::Fault;
use crate::semantics::aeval_relation::cut_off;
use crate::syntax::print::{Printer, counted, grouped};

/// Columns of a piece of code in a sentence.
const QUOTED: usize = 48;

fn quoted(printer: Printer, term: &Term) -> String {
    // A backquote in a variable's name would end the code early.
    format!("`{}`", Printer { columns: QUOTED, ..printer }.line(term).text().replace('`', "ˋ"))
}

/// What the step from `at` does. `None` at the end.
pub(super) fn step(printer: Printer, at: &Stepper, next: &Stepper) -> Option<String> {
    let axiom = at.axiom()?;
    let code = |term: &Term| quoted(printer, term);
    let redex = at.redex();
    let reduct = at.reduct()?;
    let (result, skip) = (code(&reduct), code(&Term::skip()));
    let node = &at.tree()[at.source()];
    if let Focus::Expression(_) = at.thread.focus {
        return Some(match at.operation() {
            _ if node.variable().is_some() => {
                format!("{} is looked up in the state: it is {result}.", code(&redex))
            }
            _ if node.chooses() && at.chosen == at.graph.program.choices.len() => {
                format!("No choice is left, so `ANY` becomes {result}.")
            }
            _ if node.chooses() => format!("`ANY` takes the next choice, {result}."),
            Some((op, n1, n2)) if cut_off(op, n1, n2).is_some() => {
                format!("{} is cut off at {result}: Imp has no negative numbers.", code(&redex))
            }
            _ => format!("{} becomes {result}.", code(&redex)),
        });
    }
    if let Some(x) = next.just_assigned {
        let value = |term| crate::syntax::print::quoted(&printer.value(&term).text());
        let (name, number) = (value(Term::Var(x)), value(Term::Num(next.state[x].clone())));
        return Some(format!("{name} is set to {number}, and the assignment leaves {skip} behind."));
    }
    let point = at.point();
    let outcome = || {
        if point.steps[1].as_ref().is_some_and(|step| Rc::ptr_eq(&step.rule, axiom)) {
            "holds"
        } else {
            "fails"
        }
    };
    Some(match node.is_loop() && point.expression.is_some() {
        _ if point.is_skip && point.around.waiting.is_some() => {
            format!("The leading {skip} has nothing left to do, and is dropped.")
        }
        true if reduct == Term::skip() => {
            format!("The loop's test {}, so the loop ends and leaves {skip}.", outcome())
        }
        true => {
            format!("The loop's test {}: its body runs, with the whole loop waiting behind it.", outcome())
        }
        false => axiom.why.into(),
    })
}

pub(super) fn guard(tree: &Tree, looped: ComId) -> Term {
    tree[looped].expression().map_or(Term::Unknown, Term::node)
}

/// Why no step follows the last.
pub(super) fn end(printer: Printer, run: &Run<Stepper>) -> String {
    let last = run.timeline.end();
    let redex = quoted(printer, &last.redex());
    match &run.ending {
        Ending::Terminated if last.is_bare_expression() => format!("{redex} is a value, so no rule applies."),
        Ending::Terminated => format!("Only {redex} is left, and it cannot step."),
        Ending::Undefined(Fault { why: why @ Undefined::TooLarge, .. }) => format!("In {redex}, {why}."),
        Ending::Undefined(Fault { why: Undefined::NoRule, .. }) => {
            format!(
                "No rule applies to {redex}. Small steps have no errors: the derivation tells a failure from having no run."
            )
        }
        Ending::Undefined(Fault { why, .. }) => format!("No rule applies to {redex}: {why}."),
        Ending::Diverges(proof) => {
            let why = match &proof.reason {
                Reason::Repeats => {
                    "comes back to a state that it was in, so the same steps come round for ever".into()
                }
                Reason::Frozen => {
                    "cannot stop: the test is true, and nothing in the body can change it".into()
                }
                Reason::Keeps(condition) => {
                    format!("cannot stop: `{condition}` keeps it going, and the body keeps that true")
                }
            };
            let (guard, steps) =
                (quoted(printer, &guard(printer.tree, proof.looped)), counted(last.steps, "step"));
            format!("The loop that tests {guard} {why}. This partial trace has {steps}.")
        }
        Ending::OutOfFuel => "The trace is partial: more steps follow, and they may or may not end.".into(),
    }
}

/// What the lecture's `run` returns: a run of n steps needs fuel n + 1, to see that `nop` cannot step.
pub(super) fn run_with_fuel(run: &Run<Stepper>, fuel: u64) -> String {
    let steps = run.timeline.end().steps;
    let (call, taken) = (format!("`run {fuel}`"), counted(steps, "step"));
    match run.ending {
        Ending::Terminated if fuel > steps => format!("{call} returns `Some`: the run takes {taken}."),
        Ending::Terminated => {
            format!("{call} returns `None`: a run of {taken} needs fuel {} or more.", grouped(steps + 1))
        }
        Ending::Diverges(_) => format!("{call} returns `None`, as it does for any fuel: the run never ends."),
        _ if fuel <= steps + 1 => format!("{call} returns `None`: the run takes more than {taken}."),
        _ => format!("What {call} returns is not known: the run was followed for only {taken}."),
    }
}
