//! `imp step`.

use std::ops::Range;

use serde_json::{Value, json};

use super::{Body, Job, state_json};
use crate::app::protocol::View;
use crate::app::steps as smallstep;
use crate::app::steps::Trace;
use crate::engine::Machine;

/// The memory that a JSON trace may take, by default and when a count is given. Each step holds its whole
/// command and state, so a long program's thousand steps could fill any machine.
const DEFAULT_BYTES: usize = 32 << 20;
const MOST_BYTES: usize = 512 << 20;
/// What a rule's name or a variable takes beside its text.
const ENTRY_BYTES: usize = 96;

pub(super) fn step(job: &mut Job) -> Option<Body> {
    let session = job.session;
    if let Some(refusal) = smallstep::refusal(session).ok()? {
        let command = |view| if view == View::Stack { "`imp stack`" } else { "`imp derive`" };
        let commands: Vec<_> = refusal.views.into_iter().map(command).collect();
        return job.refuse(format!("{} Use {}.", refusal.reason, commands.join(" or ")));
    }
    let trace = job.wait(|_| Trace::of(session))?;
    let window = job.window(trace.steps(), "steps");
    let mut body = Body { outcome: Some(trace.run.ending.outcome()), ..Body::default() };
    if job.request.json {
        body.set("state", state_json(&session.program().ok()?.tree, trace.run.timeline.end().state()));
        body.set("steps", trace.steps());
        body.set("trace", entries(job, &trace, window)?);
    } else {
        let end = trace.end();
        let table = smallstep::table(session, window, None).ok()?;
        body.text = format!("{}\n{}. {}", table.text(), end.verdict, end.reason);
    }
    Some(body)
}

fn entries(job: &mut Job, trace: &Trace, window: Range<u64>) -> Option<Vec<Value>> {
    let tree = &job.session.program().ok()?.tree;
    let budget = if job.request.count.is_some() { MOST_BYTES } else { DEFAULT_BYTES };
    let mut configurations = trace.configurations(window.start);
    let mut before = configurations.next()?;
    let (mut entries, mut bytes) = (Vec::new(), 0);
    for (index, after) in window.zip(configurations) {
        if bytes > budget {
            job.stop_early(index);
            break;
        }
        let (rules, command) = (trace.rule_names(&before), trace.command_text(&after));
        let digits: usize = after.state().values().iter().map(|n| n.bits() / 3).sum();
        bytes += ENTRY_BYTES * (rules.len() + tree.variable_count()) + command.len() + digits;
        let state = state_json(tree, after.state());
        entries.push(json!({ "index": index, "rules": rules, "command": command, "state": state }));
        before = after;
    }
    Some(entries)
}
