//! The entries of a Coq file, and which of them runs.

use std::collections::HashMap;

use super::file::{File, Intent, Item};
use super::log::{Failed, Log, excerpt};
use super::slips;
use super::sort::Sorter;
use crate::lang::{Entry, Language, Num, Program, Reading, Sort};
use crate::{Diagnostic, Field, Input, Severity, Span};

/// Lists the entries in `reading`, and reads the one that the input picks.
pub(super) fn pick(
    input: &Input,
    file: &File,
    reading: &mut Reading,
    log: &mut Log,
) -> Result<Program, Failed> {
    let items: Vec<&Item> = file.items.iter().filter(|item| kind(item).is_some()).collect();
    reading.entries = entries(&items);
    let mut words =
        input.entry.split(|c: char| c.is_whitespace() || "(),".contains(c)).filter(|word| !word.is_empty());
    let chosen = match words.next() {
        Some(name) => {
            named(name, &reading.entries, &items).ok_or_else(|| log.add(unknown(input, &reading.entries)))?
        }
        None => last_usable(&reading.entries, &items, log)?,
    };
    reading.chosen = Some(chosen);
    let (item, name) = (items[chosen], &reading.entries[chosen].name);
    log.extend(item.log.list.iter().cloned());
    let statement = item.statement.as_ref().ok_or(Failed)?;
    let arguments =
        arguments(input, words.collect(), name, item).map_err(|error| log.add(error.within(Field::Entry)))?;
    let mut sorter = Sorter::new(&input.source, &file.phrases, &file.scope, item.dialect, log);
    sorter.arguments.push(arguments);
    super::program(input, sorter, statement, item.wanted())
}

fn kind(item: &Item) -> Option<&'static str> {
    Some(match item.intent {
        Intent::Syntax(Some(Sort::Aexp)) => "expression",
        Intent::Syntax(Some(Sort::Bexp)) => "condition",
        Intent::Syntax(_) => "program",
        Intent::Code => "stack program",
        Intent::Claim => "claim",
        Intent::State | Intent::Number | Intent::Variable => return None,
    })
}

/// A name that several sentences have gets its module's name before it, and then a number after it.
fn entries(items: &[&Item]) -> Vec<Entry> {
    let mut uses: HashMap<Option<&str>, usize> = HashMap::new();
    for item in items {
        *uses.entry(item.name.as_deref()).or_default() += 1;
    }
    let mut given: HashMap<String, usize> = HashMap::new();
    let entry = |item: &&Item| {
        let stem = match (item.name.as_deref(), &item.module) {
            (Some(name), Some(module)) if uses[&Some(name)] > 1 => format!("{module}.{name}"),
            (name, _) => name.unwrap_or("Compute").to_owned(),
        };
        let count = given.entry(stem.clone()).or_default();
        *count += 1;
        Entry {
            name: if *count == 1 { stem } else { format!("{stem}#{count}") },
            kind: kind(item).unwrap_or_default().into(),
            parameters: item.parameters.clone(),
            span: item.span,
            problem: item.log.first_error().map(|error| error.message.clone()),
        }
    };
    items.iter().map(entry).collect()
}

fn named(name: &str, entries: &[Entry], items: &[&Item]) -> Option<usize> {
    let (module, last) = name.rsplit_once('.').map_or((None, name), |(module, last)| (Some(module), last));
    let fits = |item: &&Item| {
        item.name.as_deref() == Some(last) && (module.is_none() || item.module.as_deref() == module)
    };
    entries.iter().position(|entry| entry.name == name).or_else(|| items.iter().rposition(fits))
}

fn whole(text: &str) -> Span {
    Span::new(0, text.len())
}

fn unknown(input: &Input, entries: &[Entry]) -> Diagnostic {
    const LISTED: usize = 12;
    let shown = excerpt(&input.entry, whole(&input.entry));
    let error = Diagnostic::error(whole(&input.entry), format!("The text has no entry `{shown}`."))
        .within(Field::Entry);
    let names: Vec<String> = entries
        .iter()
        .take(LISTED)
        .map(|entry| format!("`{}`", excerpt(&entry.name, whole(&entry.name))))
        .collect();
    let more = if entries.len() > LISTED { " and more" } else { "" };
    if names.is_empty() { error } else { error.hint(format!("It has {}{more}.", names.join(", "))) }
}

/// The last that runs as it is; else the last that needs arguments; else the last, to show its error.
fn last_usable(entries: &[Entry], items: &[&Item], log: &mut Log) -> Result<usize, Failed> {
    let usable = |entry: &Entry| entry.problem.is_none();
    let Some(chosen) = entries.iter().rposition(|entry| usable(entry) && entry.parameters.is_empty()) else {
        return entries.iter().rposition(usable).or(entries.len().checked_sub(1)).ok_or_else(|| {
            let hint = "A `Definition` of a program or an expression can run, and so can a claim about given states.";
            log.add(Diagnostic::error(Span::default(), "None of these Coq sentences can be run.").hint(hint))
        });
    };
    // Whoever is typing the last definition should hear why an earlier one runs.
    let later = entries.iter().zip(items).skip(chosen + 1).rev();
    if let Some((entry, error)) =
        later.filter_map(|(entry, item)| Some((entry, item.log.first_error()?))).next()
    {
        let [skipped, runs] = [entry, &entries[chosen]].map(|entry| excerpt(&entry.name, whole(&entry.name)));
        let message = format!("`{skipped}` is skipped, and `{runs}` runs. {}", error.message);
        log.add(Diagnostic { severity: Severity::Warning, message, ..error.clone() });
    }
    Ok(chosen)
}

fn arguments(input: &Input, words: Vec<&str>, name: &str, item: &Item) -> Result<Vec<Num>, Diagnostic> {
    let (span, name) = (whole(&input.entry), excerpt(name, whole(name)));
    let numbers: Option<Vec<Num>> = words.iter().map(|word| Num::parse(&word.replace('−', "-"))).collect();
    let Some(numbers) = numbers.filter(|numbers| numbers.len() == item.parameters.len()) else {
        if item.parameters.is_empty() {
            return Err(Diagnostic::error(span, format!("`{name}` takes no arguments.")));
        }
        let parameters = item.parameters.join(" ");
        let message = format!(
            "`{name}` needs a number for each of its parameters: `{}`.",
            excerpt(&parameters, whole(&parameters))
        );
        let example = " 5".repeat(item.parameters.len().min(8));
        return Err(Diagnostic::error(span, message)
            .hint(format!("Give them after its name, as in `{name}{example}`.")));
    };
    if item.dialect.language() == Language::Imp && numbers.iter().any(Num::is_negative) {
        return Err(slips::negative(span));
    }
    Ok(numbers)
}
