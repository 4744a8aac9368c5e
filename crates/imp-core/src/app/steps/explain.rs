//! A step, and the end of a run, in words. Code stands between backquotes.

use super::machine::Stepper;
use super::rules::StepRule;
use crate::engine::{Ending, Reason, Run};
use crate::lang::{Kind, Op, Term, Undefined};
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
    let result = code(&super::derive::reduct(at, axiom, &redex, next));
    let skip = code(&super::rules::skip());
    Some(match (axiom, &at.tree()[at.command]) {
        (StepRule::Id, _) => format!("{} is looked up in the state: it is {result}.", code(&redex)),
        (StepRule::Any, _) if at.chosen == next.chosen => {
            format!("No choice is left, so `ANY` becomes {result}.")
        }
        (StepRule::Any, _) => format!("`ANY` takes the next choice, {result}."),
        (StepRule::AndFalse, _) => "The left side is false, so the right side is never looked at.".into(),
        (StepRule::Compute(Op::Minus), _)
            if cut_off(Op::Minus, &at.operands()[0], &at.operands()[1]).is_some() =>
        {
            format!("{} is cut off at {result}: Imp has no negative numbers.", code(&redex))
        }
        _ if at.is_in_expression() => format!("{} becomes {result}.", code(&redex)),
        (StepRule::Asgn, &Kind::Asgn(x, _)) => {
            let value = |term| format!("`{}`", printer.value(&term).text().replace('`', "ˋ"));
            let (name, number) = (value(Term::Var(x)), value(Term::Num(next.state[x].clone())));
            format!("{name} is set to {number}, and the assignment leaves {skip} behind.")
        }
        (StepRule::SeqFinish, _) => format!("The leading {skip} has nothing left to do, and is dropped."),
        (StepRule::If(true), Kind::While(..)) | (StepRule::Loop(true), _) => {
            "The loop's test holds: its body runs, with the whole loop waiting behind it.".into()
        }
        (StepRule::If(false), Kind::While(..)) | (StepRule::Loop(false), _) => {
            format!("The loop's test fails, so the loop ends and leaves {skip}.")
        }
        (StepRule::If(true), _) => "The test is true, so the first branch is taken.".into(),
        (StepRule::If(false), _) => "The test is false, so the second branch is taken.".into(),
        (StepRule::Cond(true), _) => "The test is not 0, so the body runs.".into(),
        (StepRule::Cond(false), _) => "The test is 0, so the body is passed over.".into(),
        (StepRule::While, _) => {
            "The loop unfolds once: a test, then the body and the same loop again.".into()
        }
        _ => "The `for` loop unfolds into its first command and a `while` loop.".into(),
    })
}

/// Why no step follows the last.
pub(super) fn end(printer: Printer, run: &Run<Stepper>) -> String {
    let last = run.timeline.end();
    let redex = quoted(printer, &last.redex());
    match &run.ending {
        Ending::Terminated if last.is_bare_expression() => format!("{redex} is a value, so no rule applies."),
        Ending::Terminated => format!("Only {redex} is left, and it cannot step."),
        Ending::Undefined(Fault { why: why @ Undefined::TooLarge, .. }) => format!("In {redex}, {why}."),
        Ending::Undefined(Fault { why, .. }) => format!("No rule applies to {redex}: {why}."),
        Ending::Diverges(proof) => {
            let why = match proof.reason {
                Reason::Repeats => {
                    "comes back to a state that it was in, so the same steps come round for ever"
                }
                Reason::Frozen => "cannot stop: the test is true, and nothing in the body can change it",
            };
            let (guard, steps) = (quoted(printer, &last.guard_of(proof.looped)), counted(last.steps, "step"));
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
