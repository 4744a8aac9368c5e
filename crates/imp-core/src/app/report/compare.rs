//! `imp optimize` and `imp equiv`.

use std::rc::Rc;

use serde_json::{Value, json};

use super::Pass;
use super::job::{Body, Job, state_json};
use crate::app::compare::{Compared, Evidence, compare};
use crate::app::protocol::compare::{Rewrites, Second, Verdict};
use crate::lang::State;
use crate::logic::Decision;
use crate::syntax::print::grouped;

/// Rewrites listed for each program.
const MOST_REWRITES: usize = 1_000;
const SIDES: [&str; 2] = ["first", "second"];

fn compared(job: &mut Job, second: &Second) -> Option<Rc<Compared>> {
    let compared = job.wait(|session| compare(session, second))?;
    job.diagnostics.extend(compared.diagnostics.iter().cloned());
    Some(compared)
}

pub(super) fn optimize(job: &mut Job, pass: Pass) -> Option<Body> {
    let second = match pass {
        Pass::ZeroPlus => Second::ZeroPlus,
        Pass::Simplify => Second::Simplify,
        Pass::FoldConstants => Second::FoldConstants,
    };
    let compared = compared(job, &second)?;
    let comparison = compared.comparison.as_ref()?;
    let mut body = Body { text: comparison.with_comments(job.session), ..Body::default() };
    if job.request.json {
        let rewrites = comparison.pass.as_ref()?.listed(job.session.notation(), MOST_REWRITES);
        body.set("program", body.text.clone());
        body.set("rewrites", rewrites_json(&rewrites, SIDES[0]).collect::<Value>());
        body.set("rewrite_count", rewrites.count);
    }
    Some(body)
}

pub(super) fn equiv(job: &mut Job, other: &str) -> Option<Body> {
    let compared = compared(job, &Second::Typed(other.into()))?;
    let comparison = compared.comparison.as_ref()?;
    let evidence = job.wait(|session| comparison.evidence(session))?;
    let judged = comparison.judge(job.session, &evidence, MOST_REWRITES);

    let mut text = format!("{}.\n{}\n", judged.headline, judged.reasons.join("\n"));
    for (rewrites, side) in judged.rewrites.iter().zip(SIDES).filter(|(rewrites, _)| rewrites.count > 0) {
        text += &format!("\nIn the {side} program:\n");
        for rewrite in &rewrites.shown {
            text += &format!(
                "  {}: {}  becomes  {}\n",
                rewrite.name,
                rewrite.before.text(),
                rewrite.after.text()
            );
        }
        if let more @ 1.. = rewrites.count - rewrites.shown.len() as u64 {
            text += &format!("  and {} more\n", grouped(more));
        }
    }

    let mut body = Body { text, negative: judged.verdict == Verdict::Different, ..Body::default() };
    body.set("verdict", json!(judged.verdict));
    body.set("message", format!("{}. {}", judged.headline, judged.reasons.join(" ")));
    match evidence {
        Evidence::Decided(Decision { example: Some(example), .. }) => {
            let tree = &comparison.programs[0].0.tree;
            body.set("state", state_json(tree, &State::from_updates(tree.variable_count(), &example.start)));
        }
        Evidence::Proof(_) | Evidence::Decided(_) => {
            let all =
                judged.rewrites.iter().zip(SIDES).flat_map(|(rewrites, side)| rewrites_json(rewrites, side));
            body.set("rewrites", all.collect::<Value>());
            body.set("rewrite_count", judged.rewrites[0].count + judged.rewrites[1].count);
        }
        Evidence::Search(findings) => {
            body.set("tried", findings.tried);
            body.set("undecided", findings.undecided);
            if let Some(witness) = findings.witness {
                let tree = &comparison.programs[0].0.tree;
                body.set(
                    "state",
                    state_json(tree, &State::from_updates(tree.variable_count(), &witness.start)),
                );
            }
        }
    }
    Some(body)
}

fn rewrites_json(rewrites: &Rewrites, side: &str) -> impl Iterator<Item = Value> {
    rewrites.shown.iter().map(move |rewrite| {
        json!({ "program": side, "name": rewrite.name, "before": rewrite.before.text(), "after": rewrite.after.text() })
    })
}
