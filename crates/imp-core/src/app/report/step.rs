//! `imp step`.

use serde_json::json;

use super::{Body, Job, state_json};
use crate::app::protocol::View;
use crate::app::steps as smallstep;
use crate::app::steps::Trace;
use crate::engine::Machine;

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
        let configurations =
            trace.configurations(window.start).zip(trace.configurations(window.start).skip(1));
        let entries = window.clone().zip(configurations).map(|(index, (before, after))| {
            let (rules, command) = (trace.rule_names(&before), trace.command_text(&after));
            json!({ "index": index, "rules": rules, "command": command, "state": state_json(after.tree(), after.state()) })
        });
        job.write_list("trace", window.start, entries);
    } else {
        let end = trace.end();
        job.write_pages(window, |_, page| Some(smallstep::table(session, page, None).ok()?.text() + "\n"))?;
        body.text = format!("{}. {}", end.verdict, end.reason);
    }
    Some(body)
}
