//! Every configuration that some schedule reaches, breadth first.

use std::collections::{HashMap, VecDeque};
use std::rc::Rc;

use super::{Focus, Graph, Stepper};
use crate::engine::Machine;
use crate::lang::{Num, State, Undefined};

/// Configurations that are kept apart.
pub(crate) const MOST_CONFIGURATIONS: usize = 300_000;
/// Words of memory for all of them, and for the numbers in them.
const MOST_WORDS: usize = 8 << 20;
const SLICE: u64 = 400_000;
/// Steps that no other thread can tell of are taken at once, this many at most.
const UNSEEN_STEPS: usize = 32;

pub(crate) struct Exploration {
    /// Passes over the orders of steps that read and set no variable. They do not change the final states.
    reduces: bool,
    limit: usize,
    known: HashMap<Box<[u32]>, u32>,
    numbers: HashMap<Num, u32>,
    words: usize,
    pending: VecDeque<(u32, Stepper)>,
    /// For each configuration: the one that it was first reached from, and the place of the thread that moved.
    origins: Vec<(u32, u32)>,
    start: Stepper,
    /// Each configuration that has ended, with its state.
    pub ends: Vec<(u32, State)>,
    /// Unless it reduces: each configuration, and each step with the place of its thread.
    pub configurations: Vec<Stepper>,
    pub steps: Vec<(u32, u32, usize)>,
    /// A limit was reached, or a choice of a number was not followed.
    pub is_incomplete: bool,
}

impl Exploration {
    /// For the final states alone.
    pub fn of_ends(graph: Rc<Graph>, limit: usize) -> Self {
        Self::new(graph, limit, true)
    }

    /// With every step.
    pub fn of_steps(graph: Rc<Graph>, limit: usize) -> Self {
        Self::new(graph, limit, false)
    }

    fn new(graph: Rc<Graph>, limit: usize, reduces: bool) -> Self {
        let start = Stepper::unscheduled(graph);
        let mut exploration = Self {
            reduces,
            limit,
            known: HashMap::new(),
            numbers: HashMap::new(),
            words: 0,
            pending: VecDeque::new(),
            origins: Vec::new(),
            start: start.clone(),
            ends: Vec::new(),
            configurations: Vec::new(),
            steps: Vec::new(),
            is_incomplete: false,
        };
        exploration.reach(start, (0, 0));
        exploration
    }

    pub fn len(&self) -> usize {
        self.origins.len()
    }

    /// Does a slice of work, and says whether all is done.
    pub fn work(&mut self) -> bool {
        let mut work = 0;
        while work < SLICE {
            let Some((from, at)) = self.pending.pop_front() else { return true };
            if at.is_finished() {
                self.ends.push((from, at.state));
                continue;
            }
            for place in at.movable() {
                let mut next = at.clone();
                let moved = self.go_on(&mut next, place, &mut |_| ());
                work += 4 + moved.unwrap_or(0) + (at.others.len() + at.state.values().len()) as u64 / 4;
                let to = moved.and_then(|_| self.reach(next, (from, place as u32)));
                self.steps.extend(to.filter(|_| !self.reduces).map(|to| (from, to, place)));
            }
        }
        false
    }

    /// Moves a thread, and gives the work that it took. `before` sees the configuration before each step.
    fn go_on(&mut self, at: &mut Stepper, place: usize, before: &mut dyn FnMut(&Stepper)) -> Option<u64> {
        let mut work = 0;
        at.turn_to(place);
        for _ in 0..=UNSEEN_STEPS {
            before(at);
            self.is_incomplete |= at.number_chosen().is_some();
            // Every number that is chosen is 0.
            at.chosen = usize::MAX;
            match at.move_thread() {
                Ok(spent) => work += 1 + spent,
                Err(fault) => {
                    self.is_incomplete |= fault.why == Undefined::TooLarge;
                    return None;
                }
            }
            let (node, is_skip) = (&at.tree()[at.source_of(&at.thread)], at.point().is_skip);
            let is_unseen = if is_skip {
                at.point().around.waiting.is_some()
            } else {
                node.variable().is_none() && !node.can_stick()
            };
            if !self.reduces || !is_unseen {
                break;
            }
        }
        Some(work)
    }

    fn key(&mut self, at: &Stepper) -> Box<[u32]> {
        let mut key = Vec::new();
        let mut number = |n: &Num| {
            let next = self.numbers.len() as u32;
            *self.numbers.entry(n.clone()).or_insert_with(|| {
                self.words += 8 + n.heap_bytes() / 4;
                next
            })
        };
        key.extend(at.state.values().iter().map(&mut number));
        for thread in at.threads() {
            // The focus fixes how many values there are.
            let focus = match thread.focus {
                Focus::Command => 0,
                Focus::Evaluated => 1,
                Focus::Expression(e) => 2 + 2 * e.node().0,
                Focus::AndFalse(e) => 3 + 2 * e.node().0,
            };
            key.extend([thread.point.0, focus].into_iter().chain(thread.values.iter().map(&mut number)));
        }
        key.into()
    }

    /// The number of a configuration that has been reached.
    pub fn find(&mut self, at: &Stepper) -> Option<u32> {
        let key = self.key(at);
        self.known.get(&key).copied()
    }

    fn reach(&mut self, at: Stepper, origin: (u32, u32)) -> Option<u32> {
        let (key, number) = (self.key(&at), self.origins.len() as u32);
        if let Some(&known) = self.known.get(&key) {
            return Some(known);
        }
        if self.origins.len() >= self.limit || self.words > MOST_WORDS {
            self.is_incomplete = true;
            return None;
        }
        self.words += key.len();
        self.known.insert(key, number);
        self.origins.push(origin);
        self.configurations.extend((!self.reduces).then(|| at.clone()));
        self.pending.push_back((number, at));
        Some(number)
    }

    /// The choices of a shortest schedule that reaches a configuration, and its number of steps.
    pub fn schedule(&mut self, to: u32) -> (Vec<Num>, u64) {
        let way = std::iter::successors(Some(to), |&at| Some(self.origins[at as usize].0))
            .take_while(|&at| at != 0);
        let places: Vec<u32> = way.map(|at| self.origins[at as usize].1).collect();
        let (mut at, mut choices) = (self.start.clone(), Vec::new());
        for place in places.into_iter().rev() {
            self.go_on(&mut at, place as usize, &mut |before| {
                choices.extend(before.choice_of(before.place));
                choices.extend(before.number_chosen().map(|_| Num::ZERO));
            });
        }
        (choices, at.steps)
    }
}
