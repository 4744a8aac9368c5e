//! Answers about the text and its result.

use super::claim::differences;
use super::computed::Computed;
use super::{RunResult, Session};
use crate::Notation;
use crate::app::protocol::summary::{
    Check, Checked, Outcome, SubjectKind, Summarized, Summary, Traits, WholeText,
};
use crate::app::protocol::{View, Wait};
use crate::engine::Ending;
use crate::lang::{Claim, Expr, Node, Op, Subject};
use crate::semantics::{ceval_fun_no_while, no_whiles};
use crate::syntax::print::{Printer, quoted};

impl Check {
    pub(crate) fn answer(&self, session: &Session) -> Result<Checked, Wait> {
        let reading = session.reading();
        let traits = session.program().ok().map(|program| Traits {
            subject: match program.subject {
                Subject::Command(_) => SubjectKind::Command,
                Subject::Expression(_) => SubjectKind::Expression,
                Subject::Code(_) => SubjectKind::Code,
            },
            notation: program.notation,
            notations: Notation::ALL
                .iter()
                .copied()
                .filter(|notation| notation.can_spell(program.tree.language))
                .collect(),
            uses_any: session.uses(Node::chooses),
            uses_and: session.uses(|kind| matches!(kind, Node::Expr(Expr::Binary(Op::And, ..)))),
            has_threads: !session.has_big_steps(),
            no_whiles: program.root().is_none_or(|root| no_whiles(&program.tree, root)),
            is_claim: program.claim.is_some(),
            refusals: [View::Derivation, View::Stack, View::Practice]
                .into_iter()
                .filter_map(|view| Some((view, session.refusal(view)?)))
                .collect(),
            view: match (&program.claim, &program.subject) {
                _ if !session.has_big_steps() => View::Steps,
                (Some(Claim::Compiled(_)), _) | (_, Subject::Code(_)) => View::Stack,
                (Some(Claim::Optimized(_)), _) => View::Compare,
                (None, _) if reading.entries.is_empty() && !reading.claims.is_empty() => View::Proof,
                _ => View::Derivation,
            },
        });
        Ok(Checked {
            diagnostics: reading.diagnostics.clone(),
            entries: reading.entries.clone(),
            chosen: reading.chosen,
            program: traits,
        })
    }
}

impl Summary {
    pub(crate) fn answer(&self, session: &Session) -> Result<Summarized, Wait> {
        let (program, result) = (session.program()?, session.result()?);
        let printer = Printer::for_view(&program.tree, session.notation());
        let remarks = crate::app::stack::remarks(session, &printer)?;
        let summary = Summarized {
            outcome: result.ending.outcome(),
            result: result.text(&printer),
            verdict: session.verdict(&result.ending, result.count, result.noun),
            notes: session
                .why_partial(&result.ending)
                .into_iter()
                .chain(session.failure().map(|(_, sentence)| sentence))
                .chain(remarks.notes)
                .chain(extensions(session))
                .collect(),
            blame: result
                .ending
                .blame()
                .map(|id| program.tree.span(id))
                .or(remarks.blame)
                .or(session.failure().map(|(span, _)| span)),
            count: result.count,
            fuel: session.fuel(),
            claim: session.claim(&result),
            no_while: self.no_while.then(|| no_while(session, &printer, &result)).flatten(),
            has_chain: session.has_chain(),
        };
        let Some(Computed { text, verdict }) = session.computed(&printer) else { return Ok(summary) };
        Ok(Summarized {
            outcome: Outcome::Terminated,
            result: text,
            verdict,
            notes: vec![],
            blame: None,
            ..summary
        })
    }
}

/// Says that a program goes beyond the language that the book's theorems are about.
fn extensions(session: &Session) -> Option<String> {
    let tree = &session.program().ok()?.tree;
    let mut used: Vec<String> = tree.ids().filter_map(|id| tree[id].extension()).map(quoted).collect();
    used.sort_unstable();
    used.dedup();
    (!used.is_empty())
        .then(|| format!("Uses an extension that the book's own Imp lacks: {}.", used.join(", ")))
}

/// What `ceval_fun_no_while` gives, and how that compares with the true result.
fn no_while(session: &Session, printer: &Printer, truth: &RunResult) -> Option<(String, String)> {
    let setting = session.setting(session.input().short_circuit).ok()?;
    let (state, fault) = ceval_fun_no_while(&setting.program, setting.root, setting.short_circuit);
    let comparison = match (fault, &truth.ending, differences(printer, &state, &truth.state)) {
        (Some(fault), ..) => session.why_partial(&Ending::Undefined(fault))?,
        (None, Ending::Terminated, Some(wrong)) => {
            format!("Wrong, since it treats a loop as `skip`: {wrong}.")
        }
        (None, Ending::Terminated, None) if setting.flow.has_loop => {
            "Right by luck: skipping the loops changes nothing here.".into()
        }
        (None, Ending::Terminated, None) => "Right, as for every program without a loop.".into(),
        (None, Ending::Diverges(_) | Ending::Undefined(_), _) if setting.flow.has_loop => {
            "It gives a final state where the true run gives none, since it treats a loop as `skip`.".into()
        }
        (None, ..) => "It treats a loop as `skip`, so it always ends.".into(),
    };
    Some((printer.state(&state), comparison))
}

impl WholeText {
    pub(crate) fn answer(&self, session: &Session) -> Result<String, Wait> {
        let (printer, result) =
            (Printer::for_source(&session.program()?.tree, session.notation()), session.result()?);
        Ok(match self {
            Self::Result => session.computed(&printer).map_or_else(|| result.text(&printer), |it| it.text),
            Self::Chain => printer.updates(&session.chain().ok_or(Wait::Invalid)?),
        })
    }
}
