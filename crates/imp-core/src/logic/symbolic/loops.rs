//! Loops: run on known numbers, unrolled, or taken as functions that the solver knows some facts about.
//!
//! Loops that run in lockstep are the same functions, which is what proves two programs equivalent.

use std::rc::Rc;

use super::arithmetic::FIRST_LOOP_FUNCTION;
use super::run::{Path, Progress};
use super::value::{either, int, less};
use super::{Evaluated, Evaluator, Input, Position, Stop, Store};
use crate::engine::{Cursor, Deriving, Ending, Machine, Outcome, Setting};
use crate::lang::claim::{Formula, Quantifier};
use crate::lang::limits::DEFAULT_FUEL;
use crate::lang::{ComId, NodeId, Num, Program, Signals, Undefined, Var};
use crate::semantics::ceval::Plan;
use crate::solver::{Int, Prop};

/// Iterations to follow where the guard is known, although other numbers are not.
const CERTAIN_ITERATIONS: u64 = 1_000;
/// The work of a run on known numbers before looking for a reason why it never ends, and its slices after.
const QUICK_WORK: u64 = 20_000;
const LONG_SLICES: u32 = 4;
/// A small instance of a program that ends at all does so soon, so it gets this many times fewer iterations and less work.
const SHORTER_FOR_INSTANCES: u64 = 40;

impl Evaluator<'_> {
    /// The variables in a command: all of them, or only those that it assigns.
    pub(super) fn variables_of(&self, c: ComId, only_assigned: bool) -> Vec<Var> {
        let nodes = self.tree.descendants(c).filter(|&id| !only_assigned || self.tree.com(id).is_some());
        let mut found: Vec<Var> = nodes.filter_map(|id| self.tree[id].variable()).collect();
        found.sort_unstable();
        found.dedup();
        found
    }

    fn allowance(&self, usual: u64) -> u64 {
        if self.inputs.iter().any(Input::is_instance) { usual / SHORTER_FOR_INSTANCES } else { usual }
    }

    fn chooses(&self, c: ComId) -> bool {
        self.tree.descendants(c).any(|id| self.tree[id].chooses())
    }

    /// A command's run on the engine, if its numbers are all known and it ends soon enough.
    pub(super) fn run_on_numbers(&mut self, c: ComId, state: &Store) -> Evaluated<Option<Path>> {
        let known = |x| Some((x, self.read(state, x).as_constant()?));
        let start: Option<Vec<_>> = self.variables_of(c, false).into_iter().map(known).collect();
        let Some(start) = start.filter(|_| self.invariants.is_none() && !self.chooses(c)) else {
            return Ok(None);
        };
        let (tree, root) = crate::semantics::rewrite::trees::copy(&self.tree, c.node(), &self.tree);
        let nodes = tree.len() as u64;
        self.spend(nodes)?;
        let Some(setting) = Setting::of(Program { start, ..Program::of(tree, root) }, self.short_circuit)
        else {
            return Ok(None);
        };
        let (first, assigned) = (Cursor::start(Rc::clone(&setting)), self.variables_of(c, true));
        let ended = |end: &Cursor| {
            let mut path = Path { is_abrupt: Prop::truth(first.is_abrupt(end)), ..Path::at(state.clone()) };
            assigned.iter().for_each(|&x| path.state.set(x, Int::constant(end.state[x].clone())));
            Ok(Some(path))
        };
        let (mut cursor, mut work) = (first.clone(), 0);
        let most = self.allowance(QUICK_WORK) + 2 * nodes;
        while !cursor.is_finished() && work < most {
            match cursor.advance() {
                Ok(spent) => work += 1 + spent,
                Err(fault) if fault.why == Undefined::TooLarge => return Err(Stop::TooLarge),
                Err(_) => return Ok(Some(Path::impossible(state.clone()))),
            }
        }
        self.spend(work)?;
        if cursor.is_finished() {
            return ended(&cursor);
        }
        if self.effort.summarizes || !self.tree[c].is_loop() {
            return Ok(None);
        }
        if self.effort.runs_long {
            if self.never_ends(c, state)?.is_some() {
                return Ok(Some(Path::impossible(state.clone())));
            }
            let mut deriving = Deriving::new(setting, DEFAULT_FUEL, 0);
            match (0..LONG_SLICES).find_map(|_| deriving.work()) {
                Some(Ending::Terminated) => return ended(deriving.finish(Ending::Terminated).timeline.end()),
                Some(ending) if matches!(ending.outcome(), Outcome::Diverges | Outcome::Stuck) => {
                    return Ok(Some(Path::impossible(state.clone())));
                }
                _ => {}
            }
        }
        self.cut(Prop::truth(true));
        Ok(Some(Path::impossible(state.clone())))
    }

    /// From a loop's test to its next one, or to its end.
    pub(super) fn iterate(&mut self, c: ComId, state: &Store) -> Evaluated<Path> {
        let rules = self.rules.clone();
        let mut plan = rules.plan(self.tree[c].command());
        while let Plan::Run(_, rests) = plan {
            plan = &rests[0];
        }
        self.test(
            plan,
            Progress { c, state: state.clone(), value: None, was_abrupt: false, stops_at_test: true },
        )
    }

    /// From a loop's test to its end.
    #[inline(never)]
    pub(super) fn looped(&mut self, c: ComId, start: Store) -> Evaluated<Path> {
        if self.effort.summarizes {
            return self.summarize(c, &start);
        }
        let outer = self.context.len();
        let iterations = self.unroll(c, start.clone());
        self.context.truncate(outer);
        let join = |later: Path, iteration: Path| {
            let (goes_on, is_possible) = (iteration.goes_on.clone(), iteration.is_possible.clone());
            let ended = Path { is_possible: Prop::truth(true), goes_on: Prop::truth(false), ..iteration };
            Path::either(&goes_on, later, ended).provided(&is_possible)
        };
        Ok(iterations?.into_iter().rev().fold(Path::impossible(start), join))
    }

    fn unroll(&mut self, c: ComId, mut state: Store) -> Evaluated<Vec<Path>> {
        let (mut iterations, mut uncertain) = (Vec::new(), 0);
        while !self.is_unreachable() {
            if uncertain > self.effort.unroll || iterations.len() as u64 > self.allowance(CERTAIN_ITERATIONS)
            {
                self.cut(Prop::truth(true));
                break;
            }
            let iteration = self.iterate(c, &state)?;
            // A loop inside another gets fewer, since their iterations multiply.
            let is_inner = self.tree.descendants(c).skip(1).any(|id| self.tree[id].is_loop());
            uncertain += u32::from(iteration.goes_on.as_truth().is_none())
                * if is_inner { 1 + self.effort.unroll / 4 } else { 1 };
            self.context.push(Prop::all([iteration.is_possible.clone(), iteration.goes_on.clone()]));
            state = iteration.state.clone();
            iterations.push(iteration);
        }
        Ok(iterations)
    }

    /// The state with an unknown for each variable that the loop assigns.
    pub(super) fn later(&mut self, c: ComId, state: &Store) -> Store {
        let mut later = state.clone();
        self.variables_of(c, true).into_iter().for_each(|x| later.set(x, self.fresh()));
        later
    }

    fn summarize(&mut self, c: ComId, start: &Store) -> Evaluated<Path> {
        // A list of choices is one more number.
        let choices = self.chooses(c).then(|| self.choice());
        let class = self.class_of(c)?;
        let whole = self.as_functions(class, start, &choices);
        let ends_as = |other: &Path| {
            let same = Prop::all([whole.state.equals(&other.state), whole.is_abrupt.iff(&other.is_abrupt)]);
            Prop::all([other.is_possible.clone(), same])
        };
        let (mut theorems, context) = (Vec::new(), Prop::all(self.context.iter().cloned()));
        let known = if choices.is_none() { Some(self.enter(c, start)?) } else { None };
        if let Some((first, assumed, invariant)) = &known {
            let rest = self.as_functions(class, &first.state, &None);
            let ended = Path { is_possible: Prop::truth(true), ..first.clone() };
            let unfolded = Path::either(&first.goes_on, rest, ended).provided(&first.is_possible);
            theorems.push(either(&whole.is_possible, &ends_as(&unfolded), &unfolded.is_possible.negated()));
            if self.effort.degree > 0
                && self.assuming(assumed, |this| this.always_ends(c, start, invariant))?
            {
                theorems.push(assumed.implies(&whole.is_possible));
            }
        }
        let hypothesis = Position { sign: Some(false), is_outer: false };
        let some_run = self.quantified(Quantifier::Exists, hypothesis, |this, _| {
            let (first, assumed, invariant) = known.map_or_else(|| this.enter(c, start), Ok)?;
            // If it was entered, some iteration from the invariant was the last to come back to the test.
            let before = this.later(c, start);
            let holds = Prop::all([assumed, this.all_hold(&invariant, start, &before)?]);
            let last = this.assuming(&holds, |this| this.iterate(c, &before))?;
            let holds = Prop::all([
                holds,
                last.is_possible,
                last.goes_on,
                this.all_hold(&invariant, start, &last.state)?,
            ]);
            let exit = this.assuming(&holds, |this| this.iterate(c, &last.state))?;
            let after_some = Prop::all([holds, exit.goes_on.negated(), ends_as(&exit)]);
            Ok(either(&first.goes_on, &after_some, &ends_as(&first)))
        })?;
        theorems.push(whole.is_possible.implies(&some_run));
        self.facts.push(context.implies(&Prop::all(theorems)));
        Ok(whole)
    }

    /// The first iteration, and an invariant that holds provided something of it does.
    fn enter(&mut self, c: ComId, start: &Store) -> Evaluated<(Path, Prop, Vec<Formula>)> {
        let first = self.iterate(c, start)?;
        let is_entered = Prop::all([first.is_possible.clone(), first.goes_on.clone()]);
        let assumed = if self.invariants.is_some() { Prop::truth(true) } else { is_entered };
        let invariant = self.assuming(&assumed, |this| this.invariant(c, start))?;
        if let Some(invariants) = &mut self.invariants {
            // The last time that a loop is met, it is under the invariants of all the loops around it.
            invariants.insert(c, Formula::conjunction(invariant.clone()));
        }
        Ok((first, assumed, invariant))
    }

    /// Whether the loop ends, how, and each variable then, as functions of the state at its test.
    fn as_functions(&mut self, class: usize, state: &Store, choices: &Option<Int>) -> Path {
        let c = self.loops[class].0;
        let arguments = self.variables_of(c, false).into_iter().map(|x| self.read(state, x));
        let arguments: Vec<Int> = arguments.chain(choices.clone()).collect();
        let first = FIRST_LOOP_FUNCTION + (class * (self.variables + 2)) as u32;
        let mut path = Path::at(state.clone());
        path.is_possible = less(&int(0), &self.call(first, &arguments));
        if self.rules.signals != Signals::None && self.rules.signals != Signals::Break {
            path.is_abrupt = less(&int(0), &self.call(first + 1, &arguments));
        }
        self.variables_of(c, true)
            .into_iter()
            .for_each(|x| path.state.set(x, self.call(first + 2 + x.0, &arguments)));
        path
    }

    /// The place of the first loop met that runs in lockstep with this one.
    fn class_of(&mut self, c: ComId) -> Evaluated<usize> {
        if !self.loops.iter().any(|(known, _)| *known == c) {
            let classes: Vec<ComId> =
                self.loops.iter().filter(|(own, first)| own == first).map(|(own, _)| *own).collect();
            // At once, since comparing bodies meets loops again.
            self.loops.push((c, c));
            let own = self.loops.len() - 1;
            for other in classes {
                if self.are_in_lockstep(c, other)? {
                    self.loops[own].1 = other;
                    break;
                }
            }
        }
        let place = |wanted: ComId| self.loops.iter().position(|(known, _)| *known == wanted).unwrap_or(0);
        Ok(place(self.loops[place(c)].1))
    }

    fn are_in_lockstep(&mut self, c: ComId, other: ComId) -> Evaluated<bool> {
        if self.chooses(c) || self.chooses(other) {
            return Ok(self.chooses(c)
                && self
                    .same_syntax(&crate::lang::Term::node(c), &crate::lang::Term::node(other))
                    .as_truth()
                    == Some(true)
                && self.slots.is_empty());
        }
        let is_nested =
            |outer: ComId, inner: ComId| self.tree.descendants(outer).any(|id| id == inner.node());
        if is_nested(c, other) || is_nested(other, c) {
            return Ok(false);
        }
        let (context, slots, invariants) =
            (std::mem::take(&mut self.context), self.slots.clone(), self.invariants.take());
        let agree = self.tentatively(|this| {
            let mut names: Vec<Var> = slots.keys().copied().collect();
            names.sort_unstable();
            this.slots = names.into_iter().map(|x| (x, this.fresh())).collect();
            let state = this.any_state(None, Position::INNER);
            let (a, b) = (this.iterate(c, &state)?, this.iterate(other, &state)?);
            let same = [
                a.state.equals(&b.state),
                a.is_abrupt.iff(&b.is_abrupt),
                a.goes_on.iff(&b.goes_on),
                b.is_possible.clone(),
            ];
            Ok(this.is_valid(&either(&a.is_possible, &Prop::all(same), &b.is_possible.negated())))
        });
        (self.context, self.slots, self.invariants) = (context, slots, invariants);
        agree
    }

    /// The numbers written in a command, smallest first.
    pub(super) fn literals(&self, c: ComId) -> Vec<Num> {
        let literal = |id: NodeId| {
            if let Some(crate::lang::Expr::Num(n)) = self.tree[id].as_expr() { Some(n.clone()) } else { None }
        };
        let mut found: Vec<Num> = self.tree.descendants(c).filter_map(literal).collect();
        found.sort();
        found.dedup();
        found
    }
}
