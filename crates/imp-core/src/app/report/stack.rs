//! `imp stack`.

use serde_json::{Value, json};

use super::job::{Body, Job, state_json};
use crate::app::protocol::Wait;
use crate::app::protocol::summary::ClaimVerdict;
use crate::app::session::Session;
use crate::app::stack;
use crate::engine::Machine;
use crate::engine::stack_machine::StackMachine;
use crate::lang::Claim;

pub(super) fn stack(job: &mut Job) -> Option<Body> {
    let run = job.wait(stack::run)?;
    let last = run.timeline.end();
    let (tree, window) = (&last.program.tree, job.window(last.clock(), "instructions"));
    let ending = job.wait(stack::ending).map(|end| format!("{}. {}", end.verdict, end.reason))?;
    let claim = job.wait(claim)?;
    let holds = claim.as_ref().and_then(|claim| claim.holds);
    let mut body =
        Body { outcome: Some(run.ending.outcome()), negative: holds == Some(false), ..Body::default() };
    if !job.request.json {
        let listing = stack::listing_text(tree, &last.code);
        if job.request.format.is_none() {
            job.write(&format!("{}\n\n", listing.trim_end()));
        }
        job.write_pages(window, |job, page| Some(stack::table(job.session, page).ok()?.text() + "\n"))?;
        body.text = format!("{ending}\n{}", claim.map(|claim| claim.message).unwrap_or_default());
        return Some(body);
    }
    job.write_list("trace", window.start, stack::moves(&run, window).map(entry));
    body.set(
        "code",
        last.code.instructions.iter().map(|instruction| instruction.text(tree)).collect::<Value>(),
    );
    body.set("stack", numbers(last));
    body.set("state", state_json(tree, last.state()));
    body.set("steps", last.clock());
    body.set("message", ending);
    holds.into_iter().for_each(|holds| body.set("claim", holds));
    Some(body)
}

/// The verdict on an equation about `s_compile` or `s_execute`.
fn claim(session: &Session) -> Result<Option<ClaimVerdict>, Wait> {
    Ok(match session.program()?.claim {
        Some(Claim::Compiled(_) | Claim::Executed(_)) => session.claim(&session.result()?),
        _ => None,
    })
}

fn entry(made: stack::Move) -> Value {
    json!({
        "index": made.before.clock(),
        "place": made.before.next,
        "instruction": made.instruction().text(&made.before.program.tree),
        "stack": numbers(&made.after),
        "skipped": made.is_skipped(),
    })
}

fn numbers(machine: &StackMachine) -> Value {
    machine.numbers.iter().map(ToString::to_string).collect()
}
