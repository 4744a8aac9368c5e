//! `imp stack`.

use std::ops::Range;

use serde_json::{Value, json};

use super::{Body, Job, state_json};
use crate::app::protocol::Wait;
use crate::app::protocol::summary::ClaimVerdict;
use crate::app::session::Session;
use crate::app::stack;
use crate::engine::stack_machine::StackMachine;
use crate::engine::{Machine, Run};
use crate::lang::Claim;
use crate::lang::limits::STACK_BYTES;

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
        let table = job.wait(|session| stack::table(session, window.clone()))?;
        let claim = claim.map(|claim| claim.message).unwrap_or_default();
        body.text = format!("{}\n\n{}\n{ending}\n{claim}", listing.trim_end(), table.text());
        return Some(body);
    }
    body.set("trace", trace(job, &run, window));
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

/// Each entry holds a whole stack, so a trace of very large ones ends early, with a note.
fn trace(job: &mut Job, run: &Run<StackMachine>, window: Range<u64>) -> Vec<Value> {
    let (mut entries, mut bytes) = (Vec::new(), 0);
    for made in stack::moves(run, window) {
        let index = made.before.clock();
        if bytes > STACK_BYTES {
            job.stop_early(index);
            break;
        }
        bytes += made.after.numbers.depth() * size_of::<u64>() + made.after.numbers.long_bytes();
        entries.push(json!({
            "index": index,
            "place": made.before.next,
            "instruction": made.instruction().text(&made.before.program.tree),
            "stack": numbers(&made.after),
            "skipped": made.is_skipped(),
        }));
    }
    entries
}

fn numbers(machine: &StackMachine) -> Value {
    machine.numbers.iter().map(ToString::to_string).collect()
}
