//! An attempt as links carry it: the input that it was begun on, and the moves.

use super::{Exercise, Refusal};
use crate::app::protocol::Wait;
use crate::app::protocol::practice::{FILL, HINT, Mark, Marks, OPEN, TRY};
use crate::app::session::Session;
use crate::lang::{Program, Subject, Term};
use crate::syntax::print::{Printer, counted};
use crate::{Input, Notation};

/// Entries that are played, and bytes of one answer. A link may hold anything.
const ENTRIES: usize = 5_000;
const ANSWER_BYTES: usize = 2_000;
const MISTAKES_LISTED: usize = 30;

pub(super) struct Attempt<'a> {
    entries: &'a [String],
}

/// The texts of an input that decide an exercise, by their words in an attempt.
fn texts(input: &mut Input) -> [(&'static str, &mut String); 5] {
    let Input { source, state, stack, choices, entry, .. } = input;
    [("src ", source), ("state ", state), ("stack ", stack), ("choices ", choices), ("entry ", entry)]
}

const NOTATION: &str = "notation ";
const SHORT_CIRCUIT: &str = "short_circuit";
/// An attempt without it is of the first version, which asks for every rule, value and state.
const VERSION_2: &str = "version 2";

impl<'a> Attempt<'a> {
    pub fn read(entries: &'a [String]) -> Self {
        Self { entries: &entries[..entries.len().min(ENTRIES)] }
    }

    fn text(&self, word: &str) -> Option<&'a str> {
        self.entries.iter().find_map(|entry| entry.strip_prefix(word))
    }

    /// Whether routine questions are left out. Moves mean nothing without the questions that they answered.
    pub fn skips_routine(&self) -> bool {
        self.entries.is_empty() || self.entries.iter().any(|entry| entry == VERSION_2)
    }

    /// The input that the attempt was begun on, if that makes another exercise than the session's does.
    pub fn other_input(&self, session: &Session) -> Result<Option<Input>, Wait> {
        let (program, now) = (session.program()?, session.input());
        if self.text("src ").is_none() {
            return Ok(None);
        }
        let mut then = now.clone();
        for (word, text) in texts(&mut then) {
            *text = self.text(word).unwrap_or_default().into();
        }
        then.notation = self.text(NOTATION).and_then(Notation::from_name);
        then.short_circuit = self.text(SHORT_CIRCUIT).is_some();
        let is_same = then == *now
            || (then.short_circuit == now.short_circuit
                && crate::syntax::read(&then).program.is_some_and(|old| essence(&old) == essence(program)));
        Ok((!is_same).then_some(then))
    }

    /// Makes the moves. An entry that means nothing where it stands is passed over.
    pub fn play(&self, exercise: &mut dyn Exercise, input: &Input) -> Marks {
        let mut marks = Marks::default();
        let (mut mistakes, mut hints, mut fills, mut hints_here) = (0, 0, 0, 0);
        for (at, entry) in self.entries.iter().enumerate() {
            let (mark, words) = match (entry.as_str(), entry.strip_prefix(TRY)) {
                _ if exercise.is_finished() => break,
                (HINT, _) if hints_here < 3 => {
                    (hints, hints_here) = (hints + 1, hints_here + 1);
                    continue;
                }
                (FILL, _) => {
                    fills += 1;
                    (Mark::Noted, exercise.fill())
                }
                (OPEN, _) => match exercise.leave_open() {
                    Some(words) => (Mark::Noted, words),
                    None => continue,
                },
                (_, Some(text)) if text.len() > ANSWER_BYTES => {
                    (Mark::Unreadable, "That is too long for an answer. Have this part filled in.".into())
                }
                (_, Some(text)) => match exercise.answer(text.trim()) {
                    Ok(words) => (Mark::Right, words),
                    Err(Refusal::Unreadable(words)) => (Mark::Unreadable, words),
                    Err(Refusal::Wrong(words)) => {
                        mistakes += 1;
                        marks.mistakes.push((text.into(), words.clone()));
                        (Mark::Wrong, words)
                    }
                },
                _ => continue,
            };
            if matches!(mark, Mark::Right | Mark::Noted) {
                // Before the first move there is no attempt, and so nothing that an edit could outdate.
                let keep = if marks.feedback.is_none() && hints == 0 { 0 } else { at as u32 };
                (marks.advances, marks.undo, hints_here) = (marks.advances + 1, Some(keep), 0);
            }
            marks.feedback = Some((mark, words));
        }
        if !exercise.is_finished() {
            marks.hints = exercise.hints().into_iter().take(hints_here).collect();
            marks.has_hint = hints_here < 3;
        }
        marks.mistakes.drain(..marks.mistakes.len().saturating_sub(MISTAKES_LISTED));
        marks.tally = format!("{}, {}", counted(mistakes, "mistake"), counted(hints, "hint"));
        if fills > 0 {
            marks.tally += &format!(", {} filled in", counted(fills, "part"));
        }
        if self.text("src ").is_none() {
            marks.opening = opening(input.clone());
            marks.opening.extend(self.entries.is_empty().then(|| VERSION_2.into()));
        }
        marks
    }
}

fn opening(mut input: Input) -> Vec<String> {
    let given = texts(&mut input).into_iter().filter(|(_, text)| !text.is_empty());
    let mut entries: Vec<String> = given.map(|(word, text)| format!("{word}{text}")).collect();
    entries.extend(input.notation.map(|notation| format!("{NOTATION}{}", notation.name())));
    entries.extend(input.short_circuit.then(|| SHORT_CIRCUIT.into()));
    entries
}

/// A program and what it starts from, without its layout, its comments and its edition's spelling.
pub(crate) fn essence(program: &Program) -> impl PartialEq + std::fmt::Debug {
    let printer = Printer::for_source(&program.tree, Notation::Constructors);
    let subject = match &program.subject {
        Subject::Command(c) => printer.line(&Term::node(*c)).text(),
        Subject::Expression(e) => printer.line(&Term::node(*e)).text(),
        Subject::Code(code) => code.iter().map(|(instruction, _)| instruction.text(&program.tree)).collect(),
    };
    (subject, printer.state(&program.start_state()), program.stack.clone(), program.choices.clone())
}
