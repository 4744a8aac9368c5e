//! One entry of a Coq file, with the sentences that it needs.

use std::collections::BTreeSet;

use super::document::Document;
use crate::syntax::coq::{self, Binding, Role};
use crate::syntax::lexer::Tokens;
use crate::syntax::log::Log;
use crate::{Input, Span};

/// Texts that end with the entry at `entry`, shortest first: without the types, notations and functions that
/// Imp is made of, and with them. The names in the sentences decide, so the caller must check how each reads.
pub(crate) fn excerpts(input: &Input, entry: Span) -> Option<[String; 2]> {
    let (text, sentences) = (&*input.source, coq::split(&input.source)?);
    let context = Document::of(input, &mut Log::default()).ok()?.context;
    let first = sentences.at(entry.start)?;
    // A name where it is declared refers to nothing, though it may hide an earlier one.
    let declaring: BTreeSet<u32> = context
        .scope
        .ids()
        .map(|id| &context.scope[id])
        .filter(|it| !it.name.is_empty())
        .map(|it| it.name_span.start)
        .collect();
    Some([false, true].map(|with_language| {
        let (mut kept, mut unread) = (BTreeSet::from([first.0]), vec![first.1]);
        while let Some(sentence) = unread.pop() {
            for token in
                Tokens::of(text, sentence).code.iter().filter(|it| !declaring.contains(&it.span.start))
            {
                let (name, at) = (token.text(text), token.span.start);
                let id = match context.scope.resolve(&name, at) {
                    Some(Binding::Declared(id)) => Some(id),
                    _ => context.scope.notation(&name, at),
                };
                let is_language = |id| {
                    context.is_the_books(id)
                        || matches!(
                            context.scope[id].role,
                            Role::Inductive | Role::Constructor | Role::Notation
                        )
                };
                let needed = id.filter(|&id| with_language || !is_language(id));
                let found = needed.and_then(|id| sentences.at(context.scope[id].span.start));
                unread.extend(found.filter(|&(place, _)| kept.insert(place)).map(|(_, span)| span));
            }
        }
        sentences.excerpt(text, kept)
    }))
}
