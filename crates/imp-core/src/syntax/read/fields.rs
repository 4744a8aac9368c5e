//! The user's short texts: the start state, the start stack and the choices.

use crate::lang::claim::{Formula, Function, Type};
use crate::lang::{Language, Notation, Num};
use crate::syntax::elaborate::{Context, Elaborator, Given, Goal, Setting};
use crate::syntax::lexer::{Lexeme, Tokens};
use crate::syntax::log::Log;
use crate::syntax::parse::{Bracket, Dialect, Infix, PhraseId, Phrases, Sequence, Shape, Start, parse};
use crate::{Diagnostic, Field, Input, Span};

/// The chain of updates, oldest first. It is empty where the text has an error.
pub(super) fn start_state(input: &Input, language: Language, context: &Context) -> (Vec<Given>, Log) {
    let context = Context { ids: context.ids.clone(), ..Context::default() };
    read(input, Field::State, language, &context, |state, elaborator| {
        // `st` is any state, so the empty one will do.
        let updates = state
            .replaced(&|part| matches!(part, Formula::Bound(_)).then(|| Formula::apply(Function::Empty, [])))
            .updates()?;
        let given = |(x, value)| Given {
            name: elaborator.tree.variable_name(x).into(),
            is_bare: elaborator.unbound.contains_key(&x),
            value,
        };
        Some(updates.into_iter().map(given).collect())
    })
}

/// `[3; 4]`, `3, 4` or `3 :: 4 :: nil`.
pub(super) fn numbers(input: &Input, field: Field, language: Language) -> (Vec<Num>, Log) {
    read(input, field, language, &Context::default(), |list, _| list.numbers())
}

fn read<T: Default>(
    input: &Input,
    field: Field,
    language: Language,
    context: &Context,
    value: impl FnOnce(Formula, &Elaborator) -> Option<T>,
) -> (T, Log) {
    let text = input.text(field);
    let mut tokens = Tokens::of(text, Span::of(text));
    tokens.code.pop_if(|last| last.lexeme == Lexeme::Period);
    if tokens.code.is_empty() && tokens.comments.is_empty() {
        return Default::default();
    }
    let dialect =
        Dialect { named: (language == Language::Cse505).then_some(Notation::Cse505), ..Dialect::default() };
    let (mut phrases, mut log) = (Phrases::default(), Log::default());
    let parsed = parse(text, &tokens, Start::Phrase, dialect, &mut phrases, &mut log);
    let (parsed, ty) = match field {
        Field::State => (parsed, Type::State),
        _ => (parsed.map(|id| as_list(&mut phrases, id)), Type::Stack),
    };
    let mut elaborator = Elaborator::new(
        Setting { text, phrases: &phrases, context, dialect, given: &[], keeps_names: false },
        log,
    );
    let read = parsed
        .and_then(|id| elaborator.read(&[], &[], id, Goal::Term(ty)))
        .map(|(formula, _)| value(formula, &elaborator));
    if matches!(read, Ok(None)) {
        elaborator
            .log
            .add(Diagnostic::error(Span::of(text), "Only numbers that are written out can stand here."));
    }
    let mut log = Log::default();
    log.extend(elaborator.log.list.into_iter().map(|found| found.within(field)));
    (read.ok().flatten().unwrap_or_default(), log)
}

/// The brackets may be left out, and spaces may part the numbers.
fn as_list(phrases: &mut Phrases, id: PhraseId) -> PhraseId {
    let (inner, span) = (phrases.unwrapped(id), phrases[id].span);
    let items = match &phrases[inner].shape {
        Shape::Bracket(Bracket::List, _)
        | Shape::Infix(Infix::Coq(Function::Cons | Function::Append), ..) => return id,
        Shape::Name(name) if &**name == "nil" => return id,
        Shape::Apply(parts) if phrases.name(parts[0]).is_none() => parts.to_vec(),
        _ => phrases.items(inner),
    };
    let items = phrases.add(Shape::Sequence(Box::new(Sequence { items, ..Sequence::default() })), span);
    phrases.add(Shape::Bracket(Bracket::List, items), span)
}
