//! What Hoare logic makes of a claim: its derivation, that as a file, and its decorations as text.

use std::rc::Rc;

use super::rows::rows;
use crate::Span;
use crate::app::protocol::Wait;
use crate::app::protocol::derivation::NodeRef;
use crate::app::protocol::proof::{Decorate, DeriveTriple, HoareTree, Redecorated, Verdict};
use crate::app::session::Session;
use crate::engine::goal::Goal;
use crate::lang::claim::Type;
use crate::layout::derivation::{self as layout, Metrics, Typesetter};
use crate::layout::export::{Paper, Written, coq};
use crate::logic::hoare::{Outline, Sameness};
use crate::semantics::Derivation;
use crate::syntax::print::{Names, Printer};

const TITLE: &str = "the triple";
const NO_TRIPLE: &str = "Only a triple or a decorated program has a proof in the Hoare rules.";

impl Session {
    fn proved_outline(&self, key: &str) -> Result<Result<(usize, Outline<'_>), String>, Wait> {
        let verdicts = self.verdicts()?;
        let Some((index, outline)) =
            self.find_claim(key).and_then(|index| Some((index, self.outline(index)?)))
        else {
            return Ok(Err(NO_TRIPLE.into()));
        };
        Ok(match verdicts[index].verdict {
            Verdict::Proved => Ok((index, outline)),
            verdict => Err(format!("This claim is {}, so it has no proof.", verdict.name())),
        })
    }

    /// Gives `then` a proved claim's derivation, and a printer for this width.
    fn with_derivation<T>(
        &self,
        key: &str,
        columns: f32,
        then: impl FnOnce(&Rc<Derivation>, Printer) -> T,
    ) -> Result<Result<T, String>, Wait> {
        Ok(self.proved_outline(key)?.and_then(|(index, outline)| {
            let derived = self.cache.hoare.get(index, || outline.derive(Sameness::Text).map(Rc::new));
            let (tree, notation) = (&outline.statement.tree, outline.statement.shown_notation());
            let longest = (columns * 0.31).clamp(20.0, 60.0) as usize;
            let names = Names::new(tree, outline.decorated.command.node(), notation, longest);
            Ok(then(
                &Result::clone(&derived)?,
                Printer { names: Some(&names), ..Printer::for_view(tree, notation) },
            ))
        }))
    }

    pub(crate) fn hoare_paper(
        &self,
        key: &str,
        columns: usize,
        metrics: Metrics,
    ) -> Result<Result<Paper, String>, Wait> {
        self.with_derivation(key, columns as f32, |derivation, printer| {
            let typesetter = Typesetter { metrics, ..Typesetter::whole(columns as f32) };
            let mut paper = Paper::new(columns);
            paper.add_derivation(
                typesetter.lay_out(Goal::finite(Rc::clone(derivation)), TITLE, printer),
                printer,
            );
            paper.add_dagger_note();
            paper
        })
    }

    pub(crate) fn hoare_coq(&self, key: &str, prelude: coq::Prelude) -> Result<Written, Wait> {
        Ok(self.proved_outline(key)?.and_then(|(_, outline)| {
            let derivation = outline.derive(Sameness::Term)?;
            coq::hoare::write(prelude, outline.statement, &outline.binders, &derivation)
        }))
    }
}

impl DeriveTriple {
    pub(crate) fn answer(&self, session: &Session) -> Result<Result<HoareTree, String>, Wait> {
        let columns = self.columns as f32;
        session.with_derivation(&self.key, columns, |derivation, printer| {
            let root = Goal::finite(Rc::clone(derivation));
            let node = root.descend_to(NodeRef { index: self.selected.index.min(root.size - 1), inner: 0 });
            HoareTree {
                sheet: layout::finite(Derivation::clone(derivation), TITLE, printer, columns, node.id),
                rule: layout::general_rule(&node.inference(), printer, columns),
                selected: node.id,
            }
        })
    }
}

impl Decorate {
    pub(crate) fn answer(&self, session: &Session) -> Result<Result<Redecorated, String>, Wait> {
        Ok(session
            .find_claim(&self.key)
            .ok_or(NO_TRIPLE.into())
            .and_then(|index| self.decorate(session, index)))
    }

    /// A decorated program or a bare triple is replaced. A theorem stays, and gets a definition at the end.
    fn decorate(&self, session: &Session, index: usize) -> Result<Redecorated, String> {
        let (claim, outline) = (&session.reading().claims[index], session.outline(index).ok_or(NO_TRIPLE)?);
        let (block, statement) = outline.decorate(self.searches)?;
        let rows = rows(&statement, &block, outline.decorated.command, true);
        let text = |margin: usize| {
            let lines = rows
                .iter()
                .map(|row| format!("{}{}", " ".repeat(margin + 2 * row.indent as usize), row.text));
            lines.collect::<Vec<_>>().join("\n")
        };
        let mut source = session.input().source.clone();
        let written = outline.decorated.decorations();
        let own = written
            .first()
            .zip(written.last())
            .map(|(first, last)| Span { end: last.span.end, ..first.span });
        let own = own
            .filter(|own| !outline.is_triple && claim.span.start <= own.start && own.end <= claim.span.end);
        let key = match (&claim.name, own) {
            (None, _) => {
                source.replace_range(claim.span.range(), &text(0));
                self.key.clone()
            }
            (Some(_), Some(own)) => {
                source.replace_range(own.range(), text(2).trim_start());
                self.key.clone()
            }
            (Some(name), None) => {
                let mut name = format!("{name}_decorated");
                while source.contains(&name) {
                    name.push('\'');
                }
                let binders = outline.binders.iter().map(|&id| statement.binder(id));
                let numbers = binders
                    .filter(|it| it.ranges_over == Type::Number)
                    .map(|it| format!(" ({} : nat)", it.name));
                let (kept, numbers) = (source.trim_end(), numbers.collect::<String>());
                source = format!("{kept}\n\nExample {name}{numbers} : decorated := <{{\n{}\n}}>.\n", text(2));
                name
            }
        };
        Ok(Redecorated { source, key })
    }
}
