//! A term by its template in the table of notations.

use super::Item::{self, Phrase, Text, Value};
use super::{Printer, Role};
use crate::lang::spelling::{Level, Segment};
use crate::lang::{Command, Head, PartSort, Term};

impl Printer<'_> {
    /// The parts of a command, and how tightly they hold together.
    pub(super) fn command(&self, command: Command, parts: &[Term]) -> (Vec<Item>, Level) {
        let (mut items, mut parts) = (Vec::new(), parts.iter().cloned().zip(command.row().parts));
        for segment in self.edition().spelling(command).segments() {
            match segment {
                Segment::Text(text) => items.extend(words(text, Role::Keyword)),
                Segment::Hole(_, level) => items.extend(parts.next().map(|(part, sort)| match sort {
                    PartSort::Variable => Value(part, level),
                    PartSort::Aexp | PartSort::Bexp | PartSort::Com => Phrase(part, level),
                })),
            }
        }
        (items, command.level())
    }

    /// The same for a judgment or a computed value.
    pub(super) fn statement(&self, head: Head, arguments: &[Term]) -> (Vec<Item>, Level) {
        let Some(template) = self.edition().template(head, arguments) else {
            return (vec![Phrase(Term::App(head, arguments.into()), Level::Atom)], Level::Atom);
        };
        let mut items = Vec::new();
        for segment in template.segments() {
            match segment {
                Segment::Text(text) if head.is_computed() || items.is_empty() || text == " " => {
                    items.extend(words(text, Role::Frame));
                }
                Segment::Text(text) => items.push(Text(text, Role::Frame)),
                Segment::Hole(name, level) => {
                    let at = head.parameters().iter().position(|parameter| *parameter == name);
                    let argument = at.and_then(|at| arguments.get(at)).unwrap_or(&Term::Unknown);
                    items.push(match Head::is_syntax(name) {
                        true => Phrase(self.subject(argument), level),
                        false => Value(argument.clone(), level),
                    });
                }
            }
        }
        (items, if template.0.starts_with('(') { Level::Atom } else { Level::Application })
    }
}

/// A template's text, with `role` for its words. The braces of CSE 505's blocks count as words.
fn words(text: &'static str, role: Role) -> impl Iterator<Item = Item> {
    text.split_inclusive(' ').flat_map(move |piece| {
        let (word, space) = piece.split_at(piece.trim_end().len());
        let is_word = word.starts_with(char::is_alphabetic) || ["{{", "}}"].contains(&word);
        let pieces = [(word, if is_word { role } else { Role::Code }), (space, Role::Code)];
        pieces.into_iter().filter(|(text, _)| !text.is_empty()).map(|(text, role)| Text(text, role))
    })
}
