//! Exercises: the student builds the derivation, or predicts each stack.
//!
//! Nothing is kept between questions. An attempt is played again from its first move, and a wrong move
//! leaves the work as it was, so no attempt can lead to work that cannot be finished.

mod attempt;
mod derivation;
mod reading;
mod stacks;
#[cfg(test)]
mod tests;

use attempt::Attempt;
pub(crate) use attempt::essence;

use crate::app::protocol::Wait;
use crate::app::protocol::practice::{Practise, Practised, Work};
use crate::app::session::Session;
use crate::engine::Ending;

/// A row of questions. Only [`Exercise::work`] and `is_finished` are called once it is finished.
trait Exercise {
    fn is_finished(&self) -> bool;
    /// Moves on if the answer is right, and says what it has shown.
    fn answer(&mut self, text: &str) -> Result<String, Refusal>;
    /// Passes over the question, if it can wait.
    fn leave_open(&mut self) -> Option<String> {
        None
    }
    fn fill(&mut self) -> String;
    /// A nudge, the facts that decide it, and the answer.
    fn hints(&self) -> [String; 3];
    fn work(&self, columns: f32) -> Result<Work, Wait>;
}

enum Refusal {
    Wrong(String),
    Unreadable(String),
}

/// An exercise, or why there is none.
type Posed<'a> = Result<Box<dyn Exercise + 'a>, Practised>;

impl Practise {
    pub(crate) fn answer(&self, session: &Session) -> Result<Practised, Wait> {
        let attempt = Attempt::read(&self.attempt);
        if let Some(input) = attempt.other_input(session)? {
            return Ok(Practised::Stale(Box::new(input)));
        }
        let posed = if self.stacks {
            stacks::pose(session)?
        } else {
            derivation::pose(session, attempt.skips_routine())?
        };
        let mut exercise = match posed {
            Ok(exercise) => exercise,
            Err(unfit) => return Ok(unfit),
        };
        let marks = attempt.play(&mut *exercise, session.input());
        Ok(Practised::Ready(Box::new(exercise.work(self.columns as f32)?), marks))
    }
}

/// Why a run of `length` moves makes no exercise, where `most` is the limit for the `noun`.
fn unfit(session: &Session, ending: &Ending, length: u64, most: u64, noun: &str) -> Option<Practised> {
    let why = session.why_partial(ending).unwrap_or_default();
    let (reason, advice) = match ending {
        Ending::Diverges(_) => (
            format!("This run never ends, so the exercise would not either. {why}"),
            "Change the loop or the start state so that the guard becomes false.",
        ),
        Ending::Undefined(_) => (
            format!("This run has no result to work towards. {why}"),
            "Change the program or the start state so that every expression has a value.",
        ),
        _ if length > most => (
            format!("This run takes more than {most} {noun}s, which is too many to do by hand."),
            "Start from smaller numbers, so that each loop goes round two or three times, or keep only a part of the program.",
        ),
        Ending::OutOfFuel => ("This run was stopped before its end.".into(), "Give it more fuel."),
        Ending::Terminated => return None,
    };
    Some(Practised::Unfit(reason, advice.into()))
}

/// What the student must be told to work out an `ANY`, as a sentence after another.
fn choices_left(choices: &[crate::lang::Num]) -> String {
    let next: Vec<String> = choices.iter().take(6).map(|n| format!("{}, then ", n.abridged(12))).collect();
    format!(" From here `ANY` takes {}{}.", next.concat(), if choices.len() > 6 { "others" } else { "0" })
}
