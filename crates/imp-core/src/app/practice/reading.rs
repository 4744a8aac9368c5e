//! What the student types: numbers, truth values, states and stacks.

use super::Refusal;
use super::Refusal::{Unreadable, Wrong};
use crate::lang::{Language, Num, Program, State, Tree};
use crate::syntax::print::quoted;
use crate::{Input, Severity, syntax};

pub(super) fn number(text: &str, language: Language) -> Result<Num, Refusal> {
    let digits = text.trim_matches(['(', ')', ' ']).replace(['−', '–'], "-");
    match Num::parse(&digits) {
        Some(n) if n.is_negative() && language == Language::Imp => Err(negative()),
        Some(n) => Ok(n),
        None => Err(Unreadable("A number belongs here, in digits.".into())),
    }
}

fn negative() -> Refusal {
    Wrong("Imp has natural numbers only: a subtraction that would go below 0 gives 0.".into())
}

pub(super) fn truth(text: &str) -> Result<bool, Refusal> {
    match text.to_ascii_lowercase().as_str() {
        "true" | "t" => Ok(true),
        "false" | "f" => Ok(false),
        _ => Err(Unreadable("A condition's value is `true` or `false`.".into())),
    }
}

/// A stack, top first. The brackets may be left out, and spaces may part the numbers.
pub(super) fn stack(text: &str, language: Language) -> Result<Vec<Num>, Refusal> {
    let items = text.split(['[', ']', ';', ',', ':', ' ']).filter(|item| !matches!(*item, "" | "nil"));
    let unreadable = |refusal| match refusal {
        Unreadable(_) => Unreadable("A stack is a list of numbers, top first, such as `[3; 4]`.".into()),
        wrong => wrong,
    };
    items.map(|item| number(item, language).map_err(unreadable)).collect()
}

/// A state in any notation, where one of the `named` states may stand in place of the empty one.
pub(super) fn state(text: &str, tree: &Tree, named: &[State]) -> Result<State, Refusal> {
    let is_imp = tree.language == Language::Imp;
    let text: String = text.chars().map(on_the_line).collect();
    let (mut state, mut updates) = (State::from_updates(tree.variable_count(), &[]), text.clone());
    if let Some((start, name, number)) = state_name(&text, tree) {
        let unknown = || Unreadable(format!("No state is called `{name}` yet."));
        state = number.parse().ok().and_then(|k: usize| named.get(k)).ok_or_else(unknown)?.clone();
        if text.trim_matches(['(', ')', ' ']) == name {
            return Ok(state);
        }
        updates.replace_range(start..start + name.len(), if is_imp { "empty_st" } else { "empty" });
    }
    let source = if is_imp { "skip" } else { "nop" }.into();
    let reading = syntax::read(&Input { source, state: updates, ..Input::default() });
    let Some(Program { tree: own, start, .. }) = reading.program else {
        let error = reading.diagnostics.into_iter().find(|found| found.severity == Severity::Error);
        return Err(Unreadable(error.map(|error| error.message).unwrap_or_default()));
    };
    for (x, n) in start {
        let name = own.variable_name(x);
        match tree.find_variable(name) {
            Some(x) => state.set(x, n),
            None if n.is_zero() => {}
            None => return Err(Unreadable(format!("The program has no variable {}.", quoted(name)))),
        }
    }
    Ok(state)
}

fn on_the_line(character: char) -> char {
    let digit = (character as u32).checked_sub('₀' as u32).and_then(|digit| char::from_digit(digit, 10));
    digit.unwrap_or(character)
}

/// The first word such as `st3` or `h3` that is no variable: where it starts, itself, and its digits.
fn state_name<'a>(text: &'a str, tree: &Tree) -> Option<(usize, &'a str, &'a str)> {
    let mut start = 0;
    let is_break = |character: char| !character.is_alphanumeric() && !"_'\"".contains(character);
    text.split_inclusive(is_break).find_map(|piece| {
        let (here, word) = (start, piece.trim_end_matches(is_break));
        start += piece.len();
        let digits = word.strip_prefix("st").or_else(|| word.strip_prefix('h'))?.trim_start_matches('_');
        let is_name = digits.bytes().all(|byte| byte.is_ascii_digit() || byte == b'\'');
        (is_name && tree.find_variable(word).is_none()).then_some((here, word, digits))
    })
}
