//! The chosen entry of a Coq file alone, for a short link.

use crate::app::protocol::Wait;
use crate::app::protocol::syntax::EntryAlone;
use crate::app::session::Session;
use crate::{Input, syntax};

impl EntryAlone {
    /// Only a text that is found to read as the whole one does is offered.
    pub(crate) fn answer(&self, session: &Session) -> Result<Option<Input>, Wait> {
        let (input, reading) = (session.input(), session.reading());
        let Some(entry) = reading.chosen.map(|chosen| &reading.entries[chosen]) else { return Ok(None) };
        let arguments = input.entry.trim().split_once(' ').map_or("", |(_, arguments)| arguments);
        let (wanted, notation) = (meaning(session), session.program().ok().map(|program| program.notation));
        let texts = syntax::excerpts(input, entry.span).into_iter().flatten();
        // The rest of the file may be what tells its edition.
        let mut tries =
            texts.flat_map(|source| [input.notation, notation].map(|notation| (source.clone(), notation)));
        Ok(tries.find_map(|(source, notation)| {
            let mut alone = Input { source, notation, entry: String::new(), ..input.clone() };
            let name = syntax::read(&alone).entries.pop()?.name;
            alone.entry = format!("{name} {arguments}").trim_end().into();
            (wanted != (None, None) && meaning(&Session::new(alone.clone())) == wanted).then_some(alone)
        }))
    }
}

/// What the chosen entry runs, and what it claims.
fn meaning(session: &Session) -> (Option<String>, Option<String>) {
    let reading = session.reading();
    let runs = session
        .program()
        .ok()
        .map(|program| format!("{:?}", (super::practice::essence(program), program.notation)));
    let span = reading.chosen.map(|chosen| reading.entries[chosen].span);
    let statement = reading
        .claims
        .iter()
        .find(|claim| Some(claim.span) == span)
        .and_then(|claim| claim.statement.as_ref().ok());
    let claims = statement.map(|statement| {
        let functions = statement.fixpoints.iter().map(|function| &function.body);
        functions.chain([&statement.formula]).map(|formula| statement.text(formula) + "\n").collect()
    });
    (runs, claims)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn alone(source: &str, entry: &str) -> Option<Input> {
        let session = Session::new(Input { source: source.into(), entry: entry.into(), ..Input::default() });
        EntryAlone.answer(&session).unwrap()
    }

    #[test]
    fn an_entry_takes_what_it_needs_and_nothing_else() {
        let source = "Inductive com : Type := CSkip. Definition step : com := <{ X := 0 }>.
            Module Unused. Definition step : com := <{ X := 1 }>. End Unused.
            Module M. Definition limit := 7. Definition step (n : nat) : com := <{ X := n + limit }>. End M.
            Import M. (* Prose. *) Lemma other : True. Proof. auto. Qed.
            Definition twice (n : nat) : com := <{ step n; step n }>. Definition later : com := <{ skip }>.";
        let Input { source, entry, .. } = alone(source, "twice 4").unwrap();
        let expected = "Module M. Definition limit := 7. Definition step (n : nat) : com := <{ X := n + limit }>. \
            End M. Import M. Definition twice (n : nat) : com := <{ step n; step n }>.";
        assert_eq!(
            (&*source.split_whitespace().collect::<Vec<_>>().join(" "), &*entry),
            (expected, "twice 4")
        );
        assert_eq!(alone("X := 1", ""), None);
    }

    #[test]
    fn every_entry_of_a_chapter_that_runs_can_go_alone() {
        for source in [
            include_str!("../syntax/tests/chapters/Counting.v"),
            include_str!("../syntax/tests/chapters/Counting2018.v"),
        ] {
            let entries = syntax::read(&Input { source: source.into(), ..Input::default() }).entries;
            for entry in entries.iter().filter(|entry| entry.problem.is_none()) {
                let picked = entry.name.clone() + &" 2".repeat(entry.parameters.len());
                assert!(
                    alone(source, &picked).is_some_and(|it| it.source.len() < source.len() / 2),
                    "{picked}"
                );
            }
        }
    }
}
