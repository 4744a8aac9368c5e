//! `imp run`.

use super::job::{Body, Job, state_json};
use crate::app::session::{RunResult, Session, Value};
use crate::engine::Ending;
use crate::lang::Subject;
use crate::semantics::{ceval_fun_no_while, no_whiles};
use crate::syntax::print::Printer;

pub(super) fn run(job: &mut Job) -> Option<Body> {
    let result = job.wait(Session::result)?;
    if let Some(body) = computed(job, &result) {
        return Some(body);
    }
    let verdict = job.session.verdict(&result.ending, result.count, result.noun);
    let mut body = describe(job, &result, verdict)?;
    body.set(
        if job.session.has_big_steps() && !matches!(result.value, Value::Stack(_)) {
            "rules"
        } else {
            "steps"
        },
        result.count,
    );
    super::step::add_ends(job, &mut body)?;
    Some(body)
}

pub(super) fn run_no_while(job: &mut Job) -> Option<Body> {
    let program = job.session.program().ok()?;
    let Subject::Command(c) = program.subject else {
        return job.refuse("`ceval_fun_no_while` evaluates commands, and this is not one.");
    };
    let (state, fault) = ceval_fun_no_while(program, c, job.session.input().short_circuit);
    let ending = fault.map_or(Ending::Terminated, Ending::Undefined);
    let result = RunResult { ending, state, count: 0, noun: "", value: Value::State(None) };
    describe(
        job,
        &result,
        format!("By `ceval_fun_no_while`, which treats a loop as `skip`{}", job.session.proviso()),
    )
}

/// An equation about `optimize_0plus` or `s_compile`, to which the expression's value does not matter.
fn computed(job: &Job, result: &RunResult) -> Option<Body> {
    let (session, program) = (job.session, job.session.program().ok()?);
    let computed = session.computed(&Printer::for_source(&program.tree, session.notation()))?;
    let (holds, message) =
        session.claim(result).map(|claim| (claim.holds, claim.message)).unwrap_or_default();
    let text = format!("{}\n{}.\n{message}", computed.text, computed.verdict);
    let mut body = Body { text, negative: holds == Some(false), ..Body::default() };
    body.set("computed", computed.text);
    holds.into_iter().for_each(|holds| body.set("claim", holds));
    Some(body)
}

fn describe(job: &Job, result: &RunResult, verdict: String) -> Option<Body> {
    let (session, program) = (job.session, job.session.program().ok()?);
    let printer = Printer::for_source(&program.tree, session.notation());
    let (claim, reason) = (
        session.claim(result),
        session.why_partial(&result.ending).or(session.failure().map(|(_, sentence)| sentence)),
    );
    let holds = claim.as_ref().and_then(|claim| claim.holds);
    let mut body = Body { outcome: Some(result.ending.outcome()), ..Body::default() };
    if claim.is_some() && !session.is_annotated() {
        (body.negative, body.undecided) = (holds == Some(false), holds.is_none());
    }
    if !job.request.json {
        let lines = [result.text(&printer), verdict + "."]
            .into_iter()
            .chain(reason)
            .chain(crate::app::stack::remarks(session, &printer).ok()?.notes)
            .chain(claim.map(|claim| claim.message));
        body.text = lines.collect::<Vec<_>>().join("\n");
        return Some(body);
    }
    body.set("state", state_json(&program.tree, &result.state));
    body.set("no_whiles", program.root().is_none_or(|root| no_whiles(&program.tree, root)));
    match &result.value {
        Value::State(Some(signal)) => body.set("signal", signal.name()),
        Value::Number { n: Some(_), .. } => body.set("value", result.text(&printer)),
        Value::Stack(stack) => body.set("stack", stack.iter().map(ToString::to_string).collect::<Vec<_>>()),
        _ => {}
    }
    let optional = [("reason", reason.map(Into::into)), ("claim", holds.map(Into::into))];
    body.fields.extend(optional.into_iter().filter_map(|(field, value)| Some((field.to_owned(), value?))));
    Some(body)
}
