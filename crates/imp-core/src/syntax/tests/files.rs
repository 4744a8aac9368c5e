//! Coq files, written in the manner of each edition's chapters.

use super::{convert, input, read, term, term_of, testing};
use crate::Input;
use crate::app::report;
use crate::lang::{Notation, Program};

const TODAY: &str = include_str!("chapters/Counting.v");
const DECORATED: &str = include_str!("chapters/Decorated.v");
const OF_2018: &str = include_str!("chapters/Counting2018.v");
const OF_2016: &str = include_str!("chapters/Counting2016.v");
const LECTURE: &str = include_str!("chapters/Lecture.v");
const WEB_PAGE: &str = include_str!("chapters/web-page.txt");

fn picked(source: &str, entry: &str) -> Input {
    Input { entry: entry.into(), ..input(source) }
}

/// Each entry with its notation and what running it prints, or why it cannot run.
fn entries(source: &str, with_notation: bool) -> String {
    let reading = read(&input(source));
    let mut told = String::new();
    for (at, entry) in reading.entries.iter().enumerate() {
        let call = entry.name.clone() + &" 3".repeat(entry.parameters.len());
        let input = picked(source, &call);
        let notation = read(&input).program.filter(|_| with_notation).map(|program| program.notation.name());
        let run = report::Request { input, ..Default::default() }.execute(&mut drop).output;
        let result = entry.problem.as_deref().unwrap_or(&run).trim().replace('\n', " · ");
        let default = if reading.chosen == Some(at) { ", runs by default" } else { "" };
        let notation = notation.map(|name| format!(" in {name}")).unwrap_or_default();
        told += &format!("{call} ({}{notation}{default})\n    {result}\n", entry.kind);
    }
    told
}

#[test]
fn chapters_give_their_entries() {
    let chapters = [TODAY, DECORATED, OF_2018, OF_2016, LECTURE, WEB_PAGE];
    insta::assert_snapshot!(chapters.map(|chapter| entries(chapter, true)).join("\n"));
}

#[test]
fn line_ends_and_spaces_change_nothing() {
    for (clean, messy) in [("\n", "\r\n"), ("\n", "\r"), (" ", "\u{a0}"), ("  ", "\t")] {
        assert_eq!(entries(&OF_2018.replace(clean, messy), true), entries(OF_2018, true), "{messy:?}");
    }
}

#[test]
fn a_converted_chapter_has_the_same_programs_and_states() {
    let states = |program: &Program| {
        let name = |x| program.tree.variable_name(x).to_owned();
        program.start.iter().map(|(x, n)| (name(*x), n.clone())).collect::<Vec<_>>()
    };
    for (source, to) in [(OF_2018, Notation::Sf), (OF_2018, Notation::Sf2016), (OF_2016, Notation::Sf2019)] {
        let converted = convert(source, Some(to));
        for entry in read(&input(source)).entries.iter().filter(|entry| entry.problem.is_none()) {
            let call = entry.name.clone() + &" 3".repeat(entry.parameters.len());
            let [old, new] = [source, &converted].map(|text| testing::program_of(&picked(text, &call)));
            assert_eq!((term_of(&new), states(&new)), (term_of(&old), states(&old)), "{call} in {to:?}");
        }
    }
}

#[test]
fn a_name_means_the_definition_that_was_in_sight() {
    let meaning = |entry| term_of(&testing::program_of(&picked(TODAY, entry)));
    assert_eq!(meaning("Faster.twice"), term("X := X + 2; X := X + 2"));
    assert_eq!(meaning("both_ticks"), term("X := X + 1; X := X + 2"));
}

#[test]
fn a_definition_of_2019_shows_its_sort_by_a_cast_or_a_scope() {
    for source in ["Definition e := (1 + X)%imp : aexp.", "Definition e := (1 + X)%imp."] {
        assert_eq!(term(source), term("1 + X"));
    }
}

#[test]
fn a_wrong_pick_is_explained() {
    let told = |entry| read(&picked(LECTURE, entry)).diagnostics.remove(0).message;
    assert_eq!(told("nothing"), "The text has no entry `nothing`.");
    assert_eq!(told("power 2"), "`power` needs a number for each of its parameters: `base n`.");
}
