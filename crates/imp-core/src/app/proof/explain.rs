//! One claim's verdict in plain words, with its outline and its counterexamples.

use super::evidence::{evidence, shortened, start_state};
use super::rows::{Kind, ProgramPoint, Row, command_of, rest, rows};
use crate::Span;
use crate::app::protocol::proof::{Evidence, ExplainClaim, Explained, Judged, OutlineRow, Replay, Verdict};
use crate::app::protocol::{View, Wait};
use crate::app::session::Session;
use crate::lang::claim::{Formula, Statement};
use crate::lang::{Com, Command, Term};
use crate::logic::hoare::Outline;
use crate::logic::{Condition, Decision, Example, Role};
use crate::syntax::print::Printer;

/// Conditions that are shown with their counterexample.
const MOST_FAILURES: usize = 8;
const LONGEST_TEXT: usize = 2_000;

impl ExplainClaim {
    pub(crate) fn answer(&self, session: &Session) -> Result<Option<Explained>, Wait> {
        let verdicts = session.verdicts()?;
        let Some(index) = session.find_claim(&self.0) else { return Ok(None) };
        let (claim, decision, outline) =
            (&session.reading().claims[index], &verdicts[index], session.outline(index));
        let source = session.input().source.get(claim.span.range()).unwrap_or_default();
        let mut explained = Explained {
            key: session.claim_key(index),
            verdict: decision.verdict,
            headline: headline(decision, outline.is_some()).into(),
            reason: decision.outer.as_deref().map_or_else(|| decision.reason.clone(), about_outer),
            text: shortened(source.into(), LONGEST_TEXT),
            ..Explained::default()
        };
        let Ok(statement) = &claim.statement else { return Ok(Some(explained)) };
        let explainer = Explainer { session, index, statement };
        let whole = decision.outer.as_deref().unwrap_or(decision);
        explained.evidence = whole.example.as_ref().map(|example| Evidence {
            replay: explainer.replay(example),
            ..evidence(statement, &statement.formula, example)
        });
        if let Some(outline) = outline.filter(Outline::is_short) {
            explained.outline = explainer.outline(&outline, &decision.conditions);
            (explained.is_triple, explained.lacks_invariant) = (outline.is_triple, outline.lacks_invariant());
            let has_holes = explained.outline.iter().any(|row| row.is_hole);
            explained.advice = (has_holes && explained.lacks_invariant).then(|| advice(&outline).into());
            let is_run = session.claim_being_run() == Some(index);
            explained.entry =
                explainer.replay(&Example::default()).map(|replay| replay.entry).filter(|_| !is_run);
        }
        Ok(Some(explained))
    }
}

fn headline(decision: &Decision, is_triple: bool) -> &'static str {
    let first = |verdict| decision.conditions.iter().find(|condition| condition.decision.verdict == verdict);
    match (decision.verdict, first(decision.verdict)) {
        (Verdict::Proved, Some(_)) => "Every step follows.",
        (Verdict::Refuted, Some(condition)) => condition.role.failure(),
        (Verdict::Open, Some(condition)) if condition.has_hole => "It has holes to fill in.",
        (Verdict::Proved, None) if is_triple => "The triple is true.",
        (Verdict::Refuted, None) if is_triple => "The triple is false.",
        (Verdict::Proved, None) => "The claim is proved.",
        (Verdict::Refuted, None) => "The claim is refuted.",
        (Verdict::Open, _) => "It is neither proved nor refuted.",
        (Verdict::Unread, _) => "It could not be read.",
    }
}

fn about_outer(outer: &Decision) -> String {
    match outer.verdict {
        Verdict::Proved => "The triple itself is true, so only the assertions inside need work.".into(),
        Verdict::Refuted => {
            format!("The triple itself is false, so no assertions can prove it. {}", outer.reason)
        }
        Verdict::Open | Verdict::Unread => "The triple itself may still be true.".into(),
    }
}

fn advice(outline: &Outline) -> &'static str {
    match outline.commands().any(|c| matches!(outline.statement.tree[c], Com::Repeat(..))) {
        true => "A `repeat` has no place for an invariant of your own, but one can be searched for.",
        false => "A loop's invariant goes in the last hole of its body. Then Decorate fills in the others.",
    }
}

struct Explainer<'a> {
    session: &'a Session,
    index: usize,
    statement: &'a Statement,
}

impl Explainer<'_> {
    fn outline(&self, outline: &Outline, conditions: &[Condition]) -> Vec<OutlineRow> {
        let (block, root) = (&outline.decorated.block, outline.decorated.command);
        let rows = rows(self.statement, block, root, false);
        let shown = |row: &Row| OutlineRow {
            indent: row.indent,
            text: shortened(row.text.clone(), LONGEST_TEXT),
            is_assertion: row.assertion().is_some(),
            is_hole: row.assertion() == Some(&Formula::Hole),
            span: Some(row.span).filter(|span| *span != Span::default()),
            conditions: Vec::new(),
        };
        let (mut shown, mut failures): (Vec<_>, _) = (rows.iter().map(shown).collect(), 0);
        for condition in conditions {
            let Some((at, place)) = row_of(&rows, condition) else { continue };
            let is_start = block.steps.iter().find_map(command_of).map(ProgramPoint::Before) == Some(place);
            let place = if is_start { ProgramPoint::Before(root) } else { place };
            let decision = &condition.decision;
            failures += usize::from(decision.example.is_some());
            let evidence =
                decision.example.as_ref().filter(|_| failures <= MOST_FAILURES).map(|example| Evidence {
                    replay: self.replay_from(example, outline, place),
                    ..evidence(self.statement, &condition.formula, example)
                });
            shown[at].conditions.push(Judged {
                verdict: decision.verdict,
                has_hole: condition.has_hole,
                text: shortened(
                    self.statement.text(&condition.formula.expanded(self.statement)),
                    LONGEST_TEXT,
                ),
                why: why(condition, evidence.as_ref()),
                evidence,
            });
        }
        shown
    }

    /// The claim's own program, from the example's state.
    fn replay(&self, example: &Example) -> Option<Replay> {
        // An example that picks a program is about one that the text does not have.
        let is_about_states = example.others.iter().all(|(name, _)| name.contains(' '));
        self.statement.focus(Span::default()).filter(|_| is_about_states)?;
        let entries = &self.session.reading().entries;
        let entry = self.session.entry_of(self.index).map(|at| entries[at].name.clone());
        Some(Replay { entry: entry.unwrap_or_default(), ..self.values(example) })
    }

    /// What is left of the program at a place, from the example's state.
    fn replay_from(&self, example: &Example, outline: &Outline, place: ProgramPoint) -> Option<Replay> {
        if place == ProgramPoint::Before(outline.decorated.command) {
            return self.replay(example);
        }
        let commands = rest(self.statement, outline.decorated.command, place).into_iter().map(Term::node);
        let rest = commands.rev().reduce(|second, first| Term::command(Command::Seq, [first, second]))?;
        let source = self.printer().line(&rest).text();
        Some(Replay { source: Some(source), ..self.values(example) })
    }

    fn values(&self, example: &Example) -> Replay {
        let choices: Vec<_> = example.choices.iter().map(ToString::to_string).collect();
        let tree = &self.statement.tree;
        let has_threads = tree.ids().any(|id| tree[id].command() == Some(Command::Par));
        Replay {
            state: start_state(self.statement, example),
            choices: choices.join(", "),
            view: if has_threads { View::Steps } else { View::Derivation },
            ..Replay::default()
        }
    }

    fn printer(&self) -> Printer<'_> {
        Printer::for_source(&self.statement.tree, self.statement.shown_notation())
    }
}

/// A condition stands at the assertion that has to follow; that an invariant holds at entry, at the loop.
fn row_of(rows: &[Row], condition: &Condition) -> Option<(usize, ProgramPoint)> {
    let at = rows.iter().position(|row| row.span == condition.span)?;
    let entered = match (rows[at].kind, rows.get(at + 1).map(|next| next.kind)) {
        (Kind::Assertion(..), Some(Kind::End(c))) if condition.role == Role::Entry => c,
        (Kind::Assertion(_, place), _) => return Some((at, place)),
        (Kind::Start(c) | Kind::Else(c) | Kind::End(c), _) => c,
    };
    Some((
        rows.iter().position(|row| matches!(row.kind, Kind::Start(c) if c == entered))?,
        ProgramPoint::Before(entered),
    ))
}

fn why(condition: &Condition, evidence: Option<&Evidence>) -> String {
    let failure =
        if condition.role == Role::Step { "This step does not follow." } else { condition.role.failure() };
    match condition.decision.verdict {
        Verdict::Proved => String::new(),
        Verdict::Refuted if evidence.is_some_and(|it| !it.sides.is_empty()) => failure.into(),
        Verdict::Refuted => format!("{failure} {}", condition.decision.reason),
        Verdict::Open | Verdict::Unread => condition.decision.reason.clone(),
    }
}
