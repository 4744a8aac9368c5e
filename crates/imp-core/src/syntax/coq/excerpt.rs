//! Some of a text's sentences, as a text of their own.

use std::collections::BTreeSet;

use super::sentence::{Action, Role};
use super::split::Sentences;
use crate::Span;

impl Sentences {
    /// The place and the span of the sentence that has this byte.
    pub fn at(&self, byte: u32) -> Option<(usize, Span)> {
        let place = self.list.partition_point(|sentence| sentence.span.start <= byte).checked_sub(1)?;
        Some((place, self.list[place].span))
    }

    /// The sentences at these places, inside their modules and sections, and with the imports of those.
    pub fn excerpt(&self, text: &str, mut kept: BTreeSet<usize>) -> String {
        let last = kept.last().copied().unwrap_or(0);
        let (mut open, mut modules) = (Vec::new(), BTreeSet::new());
        for (place, sentence) in self.list.iter().enumerate() {
            let is_kept = |name: &String| name.split(['.', '(']).any(|part| modules.contains(part));
            let is_needed = match &sentence.action {
                Action::Module(module) if module.body.is_some() => {
                    let is_needed = module.body.iter().flatten().any(is_kept);
                    modules.extend(is_needed.then_some(&*module.name));
                    is_needed
                }
                Action::Module(_) | Action::Section(_) => {
                    open.push(place);
                    false
                }
                Action::End(name) => {
                    if let Some(start) = open.pop().filter(|&start| kept.range(start..place).next().is_some())
                    {
                        kept.extend([start, place]);
                        modules.insert(&**name);
                    }
                    false
                }
                Action::Import { modules: names, .. } | Action::Include(names) => names.iter().any(is_kept),
                Action::NotationScope { .. } => {
                    open.is_empty() || kept.range(open[open.len() - 1]..place).next().is_some()
                }
                Action::Declare(_) | Action::Proof | Action::Nothing => false,
            };
            kept.extend((is_needed && place < last).then_some(place));
        }
        kept.extend(open.into_iter().filter(|&start| start < last));
        let written = kept.into_iter().map(|place| {
            let sentence = &self.list[place];
            let is_theorem = matches!(&sentence.action, Action::Declare(all) if all.iter().any(|one| one.role == Role::Theorem));
            format!("{}{}\n", &text[sentence.span.range()], if is_theorem { "\nProof. Admitted." } else { "" })
        });
        written.collect::<Vec<_>>().join("\n")
    }
}
