//! `imp check`.

use serde_json::{Map, Value, json};

use super::job::{Body, Job};
use crate::app::session::Session;
use crate::lang::claim::{Claim, Statement};
use crate::logic::{Decision, Verdict};
use crate::{Diagnostic, Field, Severity, Span};

pub(super) fn check(job: &mut Job) -> Option<Body> {
    let (session, wanted) = (job.session, job.request.input.entry.split_whitespace().next());
    let claims = &session.reading().claims;
    let checked: Vec<(&Claim, Decision)> = match wanted {
        _ if claims.is_empty() => {
            session.program().ok()?;
            return job.refuse(
                "This text has no claim to check. Try a triple such as `{{ X = 1 }} X := X + 1 {{ X = 2 }}`.",
            );
        }
        Some(name) => {
            let Some(claim) = claims.iter().rfind(|claim| claim.name.as_deref() == Some(name)) else {
                session.program().ok()?;
                return job
                    .refuse(format!("`{name}` is no claim. Without `--entry`, every claim is listed."));
            };
            vec![(claim, session.decide(claim))]
        }
        None => claims.iter().zip(job.wait(Session::verdicts)?.iter().cloned()).collect(),
    };
    // They are about the entry that would run, and each claim says for itself why it is unread.
    job.diagnostics.retain(|found| {
        found.severity == Severity::Warning
            || (found.severity == Severity::Note && found.field != Field::Whole)
    });
    let has = |verdict| checked.iter().any(|(_, decision)| decision.verdict == verdict);
    let mut body = Body {
        negative: has(Verdict::Refuted),
        undecided: has(Verdict::Open) || has(Verdict::Unread),
        ..Body::default()
    };
    let lines = Lines::new(&session.input().source);
    if job.request.json {
        body.set(
            "claims",
            checked.iter().map(|(claim, decision)| as_json(claim, decision, &lines)).collect::<Value>(),
        );
    } else {
        body.text = checked.iter().map(|(claim, decision)| as_text(claim, decision, &lines)).collect();
    }
    Some(body)
}

/// Where each line starts, so that a chapter is counted through once.
struct Lines(Vec<u32>);

impl Lines {
    fn new(text: &str) -> Self {
        Self(Diagnostic::line_starts(text).collect())
    }

    fn of(&self, span: Span) -> usize {
        self.0.partition_point(|&start| start <= span.start)
    }
}

fn as_text(claim: &Claim, decision: &Decision, lines: &Lines) -> String {
    let name = claim.name.as_ref().map_or(String::new(), |name| format!("{name}, "));
    let mut text =
        format!("{name}line {}: {}. {}\n", lines.of(claim.span), decision.verdict.name(), decision.reason);
    for condition in
        decision.conditions.iter().filter(|condition| condition.decision.verdict != Verdict::Proved)
    {
        let Ok(statement) = &claim.statement else { continue };
        let (line, Decision { verdict, reason, .. }) = (lines.of(condition.span), &condition.decision);
        text += &format!(
            "  line {line}: {}\n    {}. {reason}\n",
            statement.text(&condition.formula),
            verdict.name()
        );
    }
    text
}

fn as_json(claim: &Claim, decision: &Decision, lines: &Lines) -> Value {
    let statement = claim.statement.as_deref().ok();
    let conditions = decision.conditions.iter().map(|condition| {
        json!({
            "line": lines.of(condition.span),
            "text": statement.map(|statement| statement.text(&condition.formula)),
            "verdict": condition.decision.verdict,
            "counterexample": values(statement, &condition.decision, Verdict::Refuted),
            "reason": condition.decision.reason,
        })
    });
    let choices = decision.example.iter().flat_map(|example| &example.choices).map(ToString::to_string);
    json!({
        "name": claim.name,
        "line": lines.of(claim.span),
        "verdict": decision.verdict,
        "counterexample": values(statement, decision, Verdict::Refuted),
        "witness": values(statement, decision, Verdict::Proved),
        "choices": choices.collect::<Value>(),
        "conditions": conditions.collect::<Value>(),
        "reason": decision.reason,
    })
}

/// The example of a decision that has this verdict.
fn values(
    statement: Option<&Statement>,
    decision: &Decision,
    verdict: Verdict,
) -> Option<Map<String, Value>> {
    let example = decision.example.as_ref().filter(|_| decision.verdict == verdict)?;
    Some(example.values(statement?).into_iter().map(|(name, value)| (name, value.into())).collect())
}
