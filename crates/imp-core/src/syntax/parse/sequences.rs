//! Sequences, and the assertions among their commands.

use super::{Infix, Parser, PhraseId, Sequence, Shape, slips};
use crate::lang::claim::Function;
use crate::syntax::log::{Failed, excerpt};
use crate::{Diagnostic, Span};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Separator {
    Semicolon,
    Comma,
    /// The `->>` before an assertion.
    Entails,
}

#[derive(Clone, Copy)]
pub(super) enum Element {
    Phrase(PhraseId),
    Separator(Separator, Span),
}

impl Parser<'_> {
    /// Prose puts a `;` on either side of an assertion, so only the commands need one between them.
    pub(super) fn sequence(&mut self, elements: &[Element]) -> Result<PhraseId, Failed> {
        use Element::Phrase;
        if let [Phrase(left), Element::Separator(Separator::Entails, span), Phrase(right)] = *elements
            && !self.phrases.is_command(left)
        {
            let whole = self.phrases[left].span.to(self.phrases[right].span);
            return self.add(Shape::Infix(Infix::Coq(Function::Entails), span, left, right), whole);
        }
        let (mut sequence, mut last, mut is_decorated) = (Sequence::default(), None, false);
        // Since the last command.
        let mut separators: Vec<Span> = Vec::new();
        for &element in elements {
            match element {
                Element::Separator(Separator::Entails, _) => {}
                Element::Separator(separator, span) => {
                    sequence.comma = sequence.comma.or((separator == Separator::Comma).then_some(span));
                    separators.push(span);
                }
                Phrase(id) if self.phrases.is_assertion(id) => {
                    is_decorated = true;
                    sequence.items.push(id);
                }
                Phrase(id) => {
                    self.check_separators(last.replace(id), &std::mem::take(&mut separators), id)?;
                    sequence.items.push(id);
                }
            }
        }
        sequence.trailing = separators.first().zip(separators.last()).map(|(first, last)| first.to(*last));
        let ends = sequence.items.first().zip(sequence.items.last());
        let span = ends.map(|(&first, &last)| self.phrases[first].span.to(self.phrases[last].span));
        let Some(span) = span else {
            let first = separators.first().copied().ok_or(Failed)?;
            return self.broken(nothing_before(self.text, first));
        };
        if !is_decorated {
            return self.add(Shape::Sequence(Box::new(sequence)), span);
        }
        self.log.extend(slips::of_separators(self.text, &sequence, self.dialect));
        self.add(Shape::Decorated(sequence.items.into()), span)
    }

    fn check_separators(
        &mut self,
        last: Option<PhraseId>,
        separators: &[Span],
        next: PhraseId,
    ) -> Result<(), Failed> {
        let ends_badly = |id: PhraseId| match &self.phrases[id].shape {
            Shape::Command(_, parts) => parts.last().is_some_and(|&part| self.phrases.is_broken(part)),
            _ => self.phrases.is_broken(id),
        };
        match (last, separators) {
            (Some(last), []) if !ends_badly(last) && !self.phrases.is_broken(next) => {
                self.slip(slips::missing_semicolon(self.text, self.phrases[last].span, self.dialect))
            }
            (Some(_), [_, extra, ..]) | (None, [extra, ..]) => self.slip(nothing_before(self.text, *extra)),
            _ => Ok(()),
        }
    }
}

fn nothing_before(text: &str, separator: Span) -> Diagnostic {
    Diagnostic::error(separator, format!("There is nothing before this `{}`.", excerpt(text, separator)))
        .remove()
}
