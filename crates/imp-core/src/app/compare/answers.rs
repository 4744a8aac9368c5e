//! Answers to the Compare view's questions.

use super::difference::difference;
use super::{Comparison, compare};
use crate::app::protocol::Wait;
use crate::app::protocol::compare::*;
use crate::app::protocol::summary::Outcome;
use crate::app::session::Session;
use crate::app::stack;
use crate::engine::Machine;
use crate::syntax;
use crate::syntax::print::grouped;

const SHOWN_REWRITES: usize = 60;

impl Comparison {
    /// The rewritten program, laid out with the comments of the original.
    pub fn with_comments(&self, session: &Session) -> String {
        let (reading, source) = (session.reading(), &session.input().source);
        let part = reading.chosen.map_or(crate::Span::of(source), |chosen| reading.entries[chosen].span);
        let [original, rewritten] = self.programs.each_ref().map(|(program, root)| (&program.tree, *root));
        syntax::format_rewritten(rewritten, original, session.notation(), source, part)
    }

    /// One of the programs, laid out in the notation shown.
    pub fn laid_out(&self, session: &Session, side: usize) -> String {
        let (program, root) = &self.programs[side];
        syntax::format(&program.tree, *root, session.notation())
    }
}

impl CompareChanges {
    pub(crate) fn answer(&self, session: &Session) -> Result<Changes, Wait> {
        let compared = compare(session, &self.0)?;
        let mut changes = Changes { diagnostics: compared.diagnostics.clone(), ..Changes::default() };
        if let Some(comparison) = &compared.comparison {
            changes.lines = difference(&comparison.laid_out(session, 0), &comparison.laid_out(session, 1));
            if let Some(pass) = &comparison.pass {
                changes.rewrites = pass.listed(session.notation(), SHOWN_REWRITES);
            }
        }
        Ok(changes)
    }
}

impl CompareVerdict {
    pub(crate) fn answer(&self, session: &Session) -> Result<Judged, Wait> {
        let compared = compare(session, &self.0)?;
        let comparison = compared.comparison()?;
        Ok(comparison.judge(session, &comparison.evidence(session)?, SHOWN_REWRITES))
    }
}

impl CompareTexts {
    pub(crate) fn answer(&self, session: &Session) -> Result<[String; 2], Wait> {
        let compared = compare(session, &self.0)?;
        let comparison = compared.comparison()?;
        Ok([0, 1].map(|side| match &self.0 {
            Second::Typed(text) if side == 1 && !comparison.is_wrapped[1] => text.clone(),
            _ if side == 0 && !comparison.is_wrapped[0] => session.input().source.clone(),
            _ => comparison.laid_out(session, side),
        }))
    }
}

impl CompareCosts {
    pub(crate) fn answer(&self, session: &Session) -> Result<[Cost; 2], Wait> {
        let compared = compare(session, &self.0)?;
        let beside = &compared.comparison()?.beside;
        if session.is_stopped() {
            beside.stop();
        }
        Ok([cost(session)?, cost(beside)?])
    }
}

fn cost(session: &Session) -> Result<Cost, Wait> {
    let count = |outcome, count| match outcome {
        Outcome::Terminated => grouped(count),
        Outcome::Diverges => "never ends".into(),
        Outcome::Stuck => format!("stuck at {}", grouped(count)),
        Outcome::OutOfFuel => format!("over {}", grouped(count)),
        Outcome::TooLarge => format!("too large at {}", grouped(count)),
    };
    let (run, code) = (stack::run(session)?, stack::code(session)?);
    let result = session.result()?;
    Ok(Cost {
        rules: count(result.ending.outcome(), result.count),
        code: grouped(code.len().into()),
        instructions: count(run.ending.outcome(), run.timeline.end().clock()),
    })
}
