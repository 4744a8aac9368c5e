//! The entries of a Coq file, and which of them runs.

use std::collections::HashMap;

use super::document::{Document, Item};
use super::file::is_runnable;
use super::{foreign, program};
use crate::lang::claim::{Claim, Type};
use crate::lang::{Entry, Num, Program, Reading};
use crate::syntax::elaborate::{Goal, slips};
use crate::syntax::log::{Failed, Log, quoted};
use crate::syntax::print::counted;
use crate::{Diagnostic, Field, Input, Severity, Span};

/// Lists the entries and the claims in `reading`, and reads the entry that the input picks.
pub(super) fn pick(document: &Document, reading: &mut Reading, log: &mut Log) -> Result<Program, Failed> {
    let input = document.input;
    let items: Vec<&Item> = document.items.iter().filter(|item| kind(item).is_some()).collect();
    reading.entries = entries(&items);
    reading.claims =
        items.iter().zip(&reading.entries).filter_map(|(item, entry)| claim(item, entry)).collect();

    let mut words =
        input.entry.split(|c: char| c.is_whitespace() || "(),".contains(c)).filter(|word| !word.is_empty());
    let name = words.next();
    let chosen = match name {
        Some(name) => named(name, &reading.entries, &items)
            .ok_or_else(|| log.add(unknown(input, name, &reading.entries)))?,
        None => by_default(&items).ok_or_else(|| log.add(nothing_to_run(document)))?,
    };
    reading.chosen = Some(chosen);
    let (item, entry) = (items[chosen], &reading.entries[chosen]);
    if name.is_none() {
        log.extend(passed_over(document, item, &entry.name));
    }
    if let Some(problem) = item
        .problem
        .as_ref()
        .filter(|problem| !item.parameters.is_empty() || problem.message.contains("another language"))
    {
        return Err(log.add(problem.clone()));
    }
    let arguments = arguments(input, words.collect(), &entry.name, item, log)?;
    program::read(document, item, &arguments, log).0
}

fn kind(item: &Item) -> Option<&'static str> {
    Some(match (item.goal, item.ty) {
        (Goal::Claim(Type::Any | Type::Prop), _) => "claim",
        (_, Type::Aexp) => "expression",
        (_, Type::Bexp) => "condition",
        (_, Type::Code) => "stack program",
        (_, Type::Any) if item.is_typed => return None,
        (_, ty) if ty == Type::Any || is_runnable(ty) => "program",
        _ => return None,
    })
}

fn claim(item: &Item, entry: &Entry) -> Option<Claim> {
    let statement = item.claim.clone()?.map_err(|error| error.message);
    Some(Claim { name: (!item.name.is_empty()).then(|| entry.name.clone()), span: item.span, statement })
}

/// A name that several sentences have gets its module's name before it, and then a number after it.
fn entries(items: &[&Item]) -> Vec<Entry> {
    let mut uses: HashMap<&str, usize> = HashMap::new();
    for item in items {
        *uses.entry(&item.name).or_default() += 1;
    }
    let mut given: HashMap<String, usize> = HashMap::new();
    let entry = |item: &&Item| {
        let stem = match (&*item.name, item.path.rsplit('.').next()) {
            ("", _) => if item.claim.is_some() { "Goal" } else { "Compute" }.to_owned(),
            (name, Some(module)) if uses[name] > 1 && !module.is_empty() => format!("{module}.{name}"),
            (name, _) => name.to_owned(),
        };
        let count = given.entry(stem.clone()).or_default();
        *count += 1;
        let is_theorem = item.goal == Goal::Claim(Type::Prop) && item.claim.is_some();
        Entry {
            name: if *count == 1 { stem } else { format!("{stem}#{count}") },
            kind: kind(item).unwrap_or_default().into(),
            parameters: item.parameters.iter().filter(|_| !is_theorem).map(|it| it.name.clone()).collect(),
            span: item.span,
            problem: item.problem.as_ref().map(|error| error.message.clone()),
        }
    };
    items.iter().map(entry).collect()
}

fn named(name: &str, entries: &[Entry], items: &[&Item]) -> Option<usize> {
    let (path, last) = name.rsplit_once('.').unwrap_or(("", name));
    let is_inside =
        |item: &Item| path.is_empty() || item.path == path || item.path.ends_with(&format!(".{path}"));
    entries
        .iter()
        .position(|entry| entry.name == name)
        .or_else(|| items.iter().rposition(|item| item.name == last && is_inside(item)))
}

/// How many letters must be put in, left out or changed.
fn distance(a: &str, b: &str) -> usize {
    let [a, b] = [a, b].map(|name| name.chars().take(64).flat_map(char::to_lowercase).collect::<Vec<char>>());
    let mut row: Vec<usize> = (0..=b.len()).collect();
    for (i, x) in a.iter().enumerate() {
        let mut diagonal = std::mem::replace(&mut row[0], i + 1);
        for (j, y) in b.iter().enumerate() {
            let best = (diagonal + usize::from(x != y)).min(row[j] + 1).min(row[j + 1] + 1);
            diagonal = std::mem::replace(&mut row[j + 1], best);
        }
    }
    row[b.len()]
}

fn unknown(input: &Input, name: &str, entries: &[Entry]) -> Diagnostic {
    const NEAREST: usize = 5;
    /// As an entry, it asks for the list.
    const ALL: &str = "?";
    let error = |message: String| Diagnostic::error(Span::of(&input.entry), message).within(Field::Entry);
    let list = |entries: &[&Entry]| {
        entries.iter().map(|entry| format!("`{}`", quoted(&entry.name))).collect::<Vec<_>>().join(", ")
    };
    let mut nearest: Vec<&Entry> = entries.iter().collect();
    if name == ALL && !entries.is_empty() {
        return error("Pick one of the text's entries.".into()).hint(format!("It has {}.", list(&nearest)));
    }
    let error = error(format!("The text has no entry `{}`.", quoted(&input.entry)));
    match entries.len() {
        0 => error,
        1..=NEAREST => error.hint(format!("It has {}.", list(&nearest))),
        count => {
            nearest.sort_by_cached_key(|entry| (!entry.name.contains(name), distance(&entry.name, name)));
            error
                .hint(format!("The nearest are {}.", list(&nearest[..NEAREST])))
                .hint(format!("To see all {count}, open the list of entries, or give `--entry '{ALL}'`."))
        }
    }
}

fn nothing_to_run(document: &Document) -> Diagnostic {
    let hint = "A `Definition` of a program or an expression can run, and so can a claim about one.";
    let none = Diagnostic::error(Span::default(), "None of these Coq sentences can be run.").hint(hint);
    let problem = document.items.last().and_then(|item| item.problem.clone());
    problem.or_else(|| foreign::language(document.text(), Span::of(document.text()))).unwrap_or(none)
}

/// The last program or claim about given states; else the last other claim, or the last that needs
/// arguments; else the last, to show its error.
fn by_default(items: &[&Item]) -> Option<usize> {
    let last = |wanted: &dyn Fn(&Item) -> bool| {
        items.iter().rposition(|item| item.problem.is_none() && wanted(item))
    };
    last(&|item| item.parameters.is_empty() && !item.is_general)
        .or_else(|| last(&|item| item.claim.is_some()))
        .or_else(|| last(&|_| true))
        .or(items.len().checked_sub(1))
}

/// Whoever is typing the last sentence should hear why an earlier one runs.
fn passed_over(document: &Document, chosen: &Item, name: &str) -> Vec<Diagnostic> {
    const LISTED: usize = 4;
    let later = || document.items.iter().filter(|item| item.span.start > chosen.span.start);
    let shown = |item: &Item| {
        if item.name.is_empty() { "The last statement".into() } else { format!("`{}`", quoted(&item.name)) }
    };
    let (name, mut told) = (quoted(name), Vec::new());
    let flaw = |item: &'_ Item| item.problem.clone().or_else(|| item.claim.clone()?.err());
    let mut skipped: Vec<(&Item, Diagnostic)> =
        later().filter_map(|item| Some((item, flaw(item)?))).collect();
    if let Some((item, error)) = skipped.pop() {
        let message = format!("{} is skipped, and `{name}` runs. {}", shown(item), error.message);
        let mut others: Vec<String> = skipped.iter().take(LISTED).map(|(item, _)| shown(item)).collect();
        others.extend((skipped.len() > LISTED).then(|| format!("and {} more", skipped.len() - LISTED)));
        let warning = Diagnostic { severity: Severity::Warning, message, ..error };
        told.push(if others.is_empty() {
            warning
        } else {
            warning.hint(format!("Also skipped: {}.", others.join(", ")))
        });
    }
    let claims: Vec<&Item> = later().filter(|item| matches!(item.claim, Some(Ok(_)))).collect();
    if let Some(first) = claims.first() {
        let message =
            format!("`{name}` runs. The text has {} after it.", counted(claims.len() as u64, "claim"));
        told.push(
            Diagnostic::new(Severity::Note, first.span, message)
                .hint("For verdicts, use `imp check` or the Proof view."),
        );
    }
    let needs_numbers = |item: &&Item| {
        kind(item).is_some() && item.claim.is_none() && item.problem.is_none() && !item.parameters.is_empty()
    };
    told.extend(later().rfind(needs_numbers).map(|item| {
        Diagnostic::new(
            Severity::Note,
            item.span,
            format!("{} needs arguments, so `{name}` runs.", shown(item)),
        )
        .hint("Pick it as the entry, with its numbers.")
    }));
    told
}

/// A claim may go without, and is then about all numbers.
fn arguments(
    input: &Input,
    words: Vec<&str>,
    name: &str,
    item: &Item,
    log: &mut Log,
) -> Result<Vec<Num>, Failed> {
    let (span, name) = (Span::of(&input.entry), quoted(name));
    let parameters = quoted(&item.parameters.iter().map(|it| &*it.name).collect::<Vec<_>>().join(" "));
    let example =
        format!("Give them after its name, as in `{name}{}`.", " 5".repeat(item.parameters.len().min(8)));
    if words.is_empty() && matches!(item.claim, Some(Ok(_))) {
        if !item.parameters.is_empty() && item.ty == Type::Decorated {
            let message = format!(
                "`{name}` is checked for all numbers, and runs with 0 for `{parameters}`, unless the start state has others."
            );
            log.add(Diagnostic::new(Severity::Note, item.span, message).hint(example));
        }
        return Ok(Vec::new());
    }
    let numbers: Option<Vec<Num>> = words.iter().map(|word| Num::parse(&word.replace('−', "-"))).collect();
    let error = match numbers.filter(|numbers| numbers.len() == item.parameters.len()) {
        Some(numbers) if item.dialect.is_imp() && numbers.iter().any(Num::is_negative) => {
            slips::negative(span)
        }
        Some(numbers) => return Ok(numbers),
        None if item.parameters.is_empty() => {
            Diagnostic::error(span, format!("`{name}` takes no arguments."))
        }
        None => Diagnostic::error(
            span,
            format!("`{name}` needs a number for each of its parameters: `{parameters}`."),
        )
        .hint(example),
    };
    Err(log.add(error.within(Field::Entry)))
}
