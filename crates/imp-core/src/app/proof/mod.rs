//! The Proof view: the text's claims, and why each has its verdict.

mod evidence;
mod explain;
mod hoare;
mod rows;
mod stepping;
#[cfg(test)]
mod tests;

use self::evidence::shortened;
use crate::Span;
use crate::app::protocol::Wait;
use crate::app::protocol::proof::{Claims, ListClaims, Listed, Verdict};
use crate::app::session::Session;
use crate::logic::hoare::Outline;
use crate::syntax::print::{counted, grouped};

const LISTED_CHARACTERS: usize = 120;

impl Session {
    /// Its name, which outlasts an edit. Without one of its own, its number too.
    pub(crate) fn claim_key(&self, index: usize) -> String {
        let claims = &self.reading().claims;
        match &claims[index].name {
            Some(name) if claims[..index].iter().all(|earlier| earlier.name.as_ref() != Some(name)) => {
                name.clone()
            }
            _ => (index + 1).to_string(),
        }
    }

    /// The claim with this key, or else the one picked to run, the first that is not proved, or the last triple.
    pub(crate) fn find_claim(&self, key: &str) -> Option<usize> {
        let claims = &self.reading().claims;
        let numbered = || key.parse::<usize>().ok()?.checked_sub(1).filter(|&index| index < claims.len());
        let named = claims.iter().position(|claim| claim.name.as_deref() == Some(key));
        let picked = || self.claim_being_run().filter(|_| !self.input().entry.is_empty());
        let first =
            |verdict| self.cache.verdicts.get()?.iter().position(|decision| decision.verdict == verdict);
        let failing = || first(Verdict::Refuted).or_else(|| first(Verdict::Open));
        let triple = || (0..claims.len()).rfind(|&index| self.outline(index).is_some());
        named
            .or_else(numbered)
            .or_else(picked)
            .or_else(failing)
            .or_else(triple)
            .or(claims.len().checked_sub(1))
    }

    fn claim_being_run(&self) -> Option<usize> {
        let reading = self.reading();
        match reading.chosen {
            Some(chosen) => {
                reading.claims.iter().position(|claim| overlap(claim.span, reading.entries[chosen].span))
            }
            None => (reading.claims.len() == 1 && reading.entries.is_empty()).then_some(0),
        }
    }

    fn entry_of(&self, index: usize) -> Option<usize> {
        self.reading().entries.iter().position(|entry| overlap(entry.span, self.reading().claims[index].span))
    }

    fn outline(&self, index: usize) -> Option<Outline<'_>> {
        Outline::of(self.reading().claims[index].statement.as_ref().ok()?)
    }
}

fn overlap(a: Span, b: Span) -> bool {
    a.start < b.end && b.start < a.end
}

impl ListClaims {
    pub(crate) fn answer(&self, session: &Session) -> Result<Claims, Wait> {
        let (verdicts, source) = (session.verdicts()?, &session.input().source);
        let (mut listing, mut line, mut counted_to) = (Claims::default(), 1, 0);
        for (index, (claim, decision)) in session.reading().claims.iter().zip(verdicts.iter()).enumerate() {
            let (span, verdict) = (claim.span, decision.verdict);
            line += source
                .get(counted_to..span.start as usize)
                .map_or(0, |between| between.matches('\n').count());
            counted_to = span.start as usize;
            let said = source.get(span.range()).unwrap_or_default();
            let after_name = claim.name.as_ref().and_then(|name| Some(said.split_once(name.as_str())?.1));
            let words = after_name
                .unwrap_or(said)
                .split_whitespace()
                .skip_while(|word| matches!(*word, ":" | ":=" | "decorated"));
            let text =
                shortened(words.take(LISTED_CHARACTERS).collect::<Vec<_>>().join(" "), LISTED_CHARACTERS);
            listing.claims.push(Listed {
                key: session.claim_key(index),
                name: claim.name.clone(),
                text,
                line,
                span,
                verdict,
            });
            let failing = decision.conditions.iter().filter(|it| it.decision.verdict != Verdict::Proved);
            let failing: Vec<_> = failing.map(|it| (it.span.start, it.decision.verdict)).collect();
            // A bare outline starts with its precondition, which is not what fails.
            listing
                .marks
                .extend((claim.name.is_some() || failing.is_empty()).then_some((span.start, verdict)));
            listing.marks.extend(failing);
        }
        let share = |verdict: Verdict| {
            let count = verdicts.iter().filter(|decision| decision.verdict == verdict).count() as u64;
            (count > 0).then(|| format!("{} {}", grouped(count), verdict.name()))
        };
        let shares =
            [Verdict::Proved, Verdict::Refuted, Verdict::Open, Verdict::Unread].into_iter().filter_map(share);
        listing.tally =
            format!("{}: {}", counted(verdicts.len() as u64, "claim"), shares.collect::<Vec<_>>().join(", "));
        Ok(listing)
    }
}
