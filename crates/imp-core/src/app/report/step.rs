//! `imp step`.

use serde_json::json;

use super::job::{Body, Job, state_json};
use crate::app::protocol::View;
use crate::app::steps as smallstep;
use crate::app::steps::Trace;
use crate::app::steps::interleavings::{End, ends};
use crate::engine::Machine;
use crate::syntax::print::Printer;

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
    add_ends(job, &mut body)?;
    Some(body)
}

/// Adds the final states of all schedules, if the program has threads.
pub(super) fn add_ends(job: &mut Job, body: &mut Body) -> Option<()> {
    const MOST: usize = 200;
    if job.session.has_big_steps() {
        return Some(());
    }
    let (ends, tree) = (job.wait(|session| ends(session, MOST))?, &job.session.program().ok()?.tree);
    let printer = Printer::for_source(tree, job.session.notation());
    body.text += &format!("\n\n{}\n", ends.summary);
    for end in &ends.listed {
        let choices =
            if end.choices.is_empty() { String::new() } else { format!("  --choose {}", end.choices) };
        body.text += &format!("  {}{choices}\n", printer.state(&end.state));
    }
    let entry = |end: &End| json!({ "state": state_json(tree, &end.state), "choices": end.choices, "steps": end.steps });
    body.set("ends", ends.listed.iter().map(entry).collect::<Vec<_>>());
    body.set("all_ends", ends.is_complete);
    Some(())
}
