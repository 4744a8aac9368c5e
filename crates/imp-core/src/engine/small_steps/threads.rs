//! Several threads in one configuration, and which of them moves next.

use super::graph::{PointId, Step};
use super::machine::{Stepper, Thread};
use crate::lang::Num;

impl Stepper {
    /// From left to right.
    pub(super) fn threads(&self) -> impl Iterator<Item = &Thread> {
        let (left, right) = self.others.split_at(self.place);
        left.iter().chain([&self.thread]).chain(right)
    }

    pub fn turn_to(&mut self, place: usize) {
        if place != self.place {
            let picked = self.others.remove(place - usize::from(place > self.place));
            self.others.insert(
                self.place - usize::from(place < self.place),
                std::mem::replace(&mut self.thread, picked),
            );
            self.place = place;
        }
    }

    /// The place of the thread that moves next, from 0.
    pub fn place(&self) -> usize {
        self.place
    }

    /// Splits the thread at hand in two.
    pub(super) fn fork(&mut self, fork: u32) {
        let (place, [left, right]) = (self.place, self.graph.forks[fork as usize].starts);
        self.others.insert(place, self.thread.clone());
        // The right one first, since either may split again.
        self.turn_to(place + 1);
        self.go_to(right, true);
        self.turn_to(place);
        self.go_to(left, true);
    }

    /// The fork that a thread has ended a side of.
    fn ended(&self, thread: &Thread) -> Option<(u32, usize)> {
        let point = &self.graph[thread.point];
        point.around.branch.filter(|_| point.is_skip && point.around.waiting.is_none())
    }

    /// The step that joins the thread at hand with the next, if both have ended.
    pub(super) fn join_step(&self) -> Option<&Step> {
        let (fork, 0) = self.ended(&self.thread)? else { return None };
        (self.ended(self.others.get(self.place)?) == Some((fork, 1)))
            .then(|| &*self.graph.forks[fork as usize].join)
    }

    pub(super) fn join(&mut self, to: PointId) {
        self.others.remove(self.place);
        (self.steps, self.just_assigned) = (self.steps + 1, None);
        self.go_to(to, false);
    }

    /// The places of the threads that have a step.
    pub fn movable(&self) -> Vec<usize> {
        let threads: Vec<&Thread> = self.threads().collect();
        let can_move = |&place: &usize| match self.ended(threads[place]) {
            Some((fork, side)) => {
                side == 0 && threads.get(place + 1).and_then(|next| self.ended(next)) == Some((fork, 1))
            }
            None if self.tree()[self.source_of(threads[place])].can_stick() => {
                let mut trial = self.clone();
                trial.turn_to(place);
                trial.move_thread().is_ok()
            }
            None => true,
        };
        (0..threads.len()).filter(can_move).collect()
    }

    /// Picks the next thread. Where several can move, a choice is its number among them, from 0.
    /// After the last choice they take turns, so that none waits for ever.
    pub(super) fn schedule(&mut self) {
        if self.others.is_empty() {
            return;
        }
        let movable = self.movable();
        let choice = self.graph.program.choices.get(self.chosen).filter(|_| movable.len() > 1);
        self.chosen += usize::from(choice.is_some());
        let picked = match choice {
            Some(Num::Small(n)) => movable.get(*n as usize).or(movable.last()),
            Some(Num::Big(_)) => movable.last(),
            None => movable.iter().find(|&&place| place > self.place && self.steps > 0).or(movable.first()),
        };
        // If none can move, one of them is stuck.
        let stuck = || self.threads().position(|thread| self.ended(thread).is_none());
        self.turn_to(picked.copied().or_else(stuck).unwrap_or(0));
    }

    /// The choice that picks the thread at a place, if there is any need for one.
    pub fn choice_of(&self, place: usize) -> Option<Num> {
        let movable = Some(self.movable()).filter(|movable| movable.len() > 1)?;
        movable.iter().position(|&other| other == place).map(|number| Num::from(number as i64))
    }

    /// The number that the next step takes as a choice, if it takes one.
    pub fn number_chosen(&self) -> Option<Num> {
        let takes = self.tree()[self.source()].chooses() && !self.point().is_skip;
        takes.then(|| self.graph.program.choices.get(self.chosen).cloned().unwrap_or(Num::ZERO))
    }
}
