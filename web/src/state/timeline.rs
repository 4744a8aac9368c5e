//! Moving through the open view's run.

use std::rc::Rc;

use imp_core::protocol::View;
use imp_core::protocol::summary::{Locate, Outcome, Placed, Summary};
use yew::prelude::*;

use crate::state::{self, use_answer, use_page, use_position};

/// What is known of the open view's run.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Timeline {
    view: View,
    at: u64,
    pub last: u64,
    pub diverges: bool,
}

impl Timeline {
    /// The position itself if it is in this view's units, since keys may come faster than answers.
    pub fn at(self) -> u64 {
        let position = state::read(|page| page.document.position);
        if position.view == self.view { position.at.min(self.last) } else { self.at }
    }

    pub fn go(self, at: u64) {
        state::set_position(self.view, at.min(self.last));
    }

    pub fn step(self, by: i8) {
        let at = self.at().saturating_add_signed(by.into());
        if at > self.last && self.diverges {
            follow_beyond(at);
            state::set_position(self.view, at);
        } else if let Some(stepper) = state::read(|page| page.stepper.clone()) {
            stepper.emit(by);
        } else {
            self.go(at);
        }
    }

    /// Whether `key` is one of ours.
    pub fn press(self, key: &str) -> bool {
        match key {
            "ArrowRight" => self.step(1),
            "ArrowLeft" => self.step(-1),
            "Home" => self.go(0),
            "End" => self.go(self.last),
            _ => return false,
        }
        true
    }
}

/// Shows twice as much of a diverging run as `shown`.
pub fn follow_beyond(shown: u64) {
    state::edit_input(|input| input.follow = shown.max(input.follow).max(10).saturating_mul(2));
}

/// The open view's run, and the place in it.
#[hook]
pub fn use_timeline() -> (Timeline, Rc<Placed>) {
    let view = use_page(|page| page.document.view);
    let position = use_position();
    let placed = use_answer(Locate { position, view }).value.unwrap_or_else(|| Rc::new(Placed::default()));
    let summary = use_answer(Summary { no_while: false }).value;
    let diverges = summary.is_some_and(|summary| summary.outcome == Outcome::Diverges);
    (Timeline { view, at: placed.at, last: placed.length.saturating_sub(1), diverges }, placed)
}
