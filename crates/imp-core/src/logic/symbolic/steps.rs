//! Small steps on unknown numbers, straight from the rules: every interleaving, and every way a test goes.

use std::collections::{HashSet, VecDeque};

use super::run::{Path, is_true, operation};
use super::value::{ILL_TYPED, int};
use super::{Evaluated, Evaluator, Stop, Store, Value};
use crate::engine::Flow;
use crate::engine::small_steps::Graph;
use crate::engine::small_steps::explore::{Exploration, MOST_CONFIGURATIONS};
use crate::lang::{ComId, Head, NodeId, Num, Program, Signals, State, Term};
use crate::logic::STEP_FUEL;
use crate::semantics::cstep::StepRules;
use crate::semantics::rewrite::trees;
use crate::solver::{Int, Prop};
use std::rc::Rc;

/// Final states that the solver is given to pick from.
const MOST_ENDS: usize = 1_000;
/// Up to this many final states, an example comes with the schedule that shows it.
const SCHEDULED_ENDS: usize = 24;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Configuration {
    term: Term,
    state: Store,
    /// When it is reached.
    condition: Prop,
}

impl Evaluator<'_> {
    fn step_rules(&self) -> StepRules {
        StepRules::new(self.tree.language, self.tree.language.notation())
    }

    /// How many configurations to visit.
    fn room(&self) -> usize {
        20 * (self.effort.unroll as usize + 1).pow(2)
    }

    /// The ways from one term to another, in this many steps or in any number.
    pub(super) fn steps_to(
        &mut self,
        first: &Term,
        start: &Store,
        last: &Term,
        count: Option<u64>,
    ) -> Evaluated<Path> {
        if count.is_none()
            && last.open(&self.tree) == Term::skip()
            && let Some(path) = self.ends(first, start)?
        {
            return Ok(path);
        }
        let rules = self.step_rules();
        let first = Configuration { term: first.clone(), state: start.clone(), condition: Prop::truth(true) };
        let (mut seen, mut pending, mut ends) = (HashSet::new(), VecDeque::from([(first, 0)]), Vec::new());
        let mut room = self.room();
        while let Some((at, steps)) = pending.pop_front() {
            if room == 0 {
                self.cut(at.condition);
                continue;
            }
            room -= 1;
            if count.is_none_or(|count| count == steps) {
                let is_there = Prop::all([self.same_syntax(&at.term, last), at.condition.clone()]);
                ends.extend(
                    (is_there.as_truth() != Some(false))
                        .then(|| Path::at(at.state.clone()).provided(&is_there)),
                );
            }
            if count != Some(steps) {
                let next = self.successors(&rules, &at)?.into_iter();
                pending.extend(
                    next.filter(|next| seen.insert((next.clone(), count.map(|_| steps))))
                        .map(|next| (next, steps + 1)),
                );
            }
        }
        Ok(self.one_of(ends, start))
    }

    /// The final states, by the quicker way that there is for most commands.
    fn ends(&mut self, first: &Term, start: &Store) -> Evaluated<Option<Path>> {
        let c = self.node(first).and_then(|id| self.tree.com(id).ok_or(ILL_TYPED))?;
        if !self.has_big_steps(c) {
            return self.interleavings(c, start);
        } else if self.rules.signals == Signals::Break {
            return Ok(None);
        }
        // Small steps always short-circuit, and stop at a failed `assert`.
        let short_circuit = std::mem::replace(&mut self.short_circuit, true);
        let path = self.run(c, start.clone());
        self.short_circuit = short_circuit;
        path.map(|path| {
            Some(Path { is_abrupt: Prop::truth(false), ..path.clone() }.provided(&path.is_abrupt.negated()))
        })
    }

    /// The final states of threads on known numbers, which the engine finds far sooner.
    fn interleavings(&mut self, c: ComId, state: &Store) -> Evaluated<Option<Path>> {
        let known = |x| Some((x, self.read(state, x).as_constant()?));
        let start: Option<Vec<_>> = self.variables_of(c, false).into_iter().map(known).collect();
        let takes_number = |id: NodeId| self.tree[id].chooses() && self.tree[id].children().next().is_none();
        let Some(start) = start.filter(|_| !self.tree.descendants(c).any(takes_number)) else {
            return Ok(None);
        };
        let (tree, root) = trees::copy(&self.tree, c.node(), &self.tree);
        let flow = Rc::new(Flow::new(&tree, root));
        let graph =
            Graph::new(Rc::new(Program { start, ..Program::of(tree, root) }), flow, self.step_rules(), root);
        let limit = if self.effort.runs_long { MOST_CONFIGURATIONS } else { 4 * self.room() };
        let mut exploration = Exploration::of_ends(Rc::new(graph), limit);
        while !exploration.work() {}
        if exploration.is_incomplete || exploration.ends.len() > MOST_ENDS {
            exploration.ends.truncate(MOST_ENDS);
            self.cut(Prop::truth(true));
        }
        let assigned = self.variables_of(c, true);
        let end = |(_, end): &(u32, State)| {
            let mut path = Path::at(state.clone());
            assigned.iter().for_each(|&x| path.state.set(x, Int::constant(end[x].clone())));
            path
        };
        let ends: Vec<Path> = exploration.ends.iter().map(end).collect();
        let path = self.one_of(ends.clone(), state);
        for (end, (number, _)) in
            ends.iter().zip(exploration.ends.clone()).filter(|_| ends.len() <= SCHEDULED_ENDS)
        {
            let is_taken = path.state.equals(&end.state);
            self.choices.extend(
                exploration.schedule(number).0.into_iter().map(|n| (Int::constant(n), is_taken.clone())),
            );
        }
        Ok(Some(path))
    }

    /// Any of these, by one more unknown.
    pub(super) fn one_of(&mut self, mut paths: Vec<Path>, start: &Store) -> Path {
        let pick = if paths.len() > 1 { self.fresh() } else { int(0) };
        // By halves, since a solver searches a balanced choice faster.
        let mut width = 1;
        while paths.len() > 1 {
            let pair = |(pair, at): (&[Path], i64)| match pair {
                [first, second] => Path::either(
                    &Prop::at_most(&pick, &int((2 * at + 1) * width - 1)),
                    first.clone(),
                    second.clone(),
                ),
                _ => pair[0].clone(),
            };
            paths = paths.chunks(2).zip(0..).map(pair).collect();
            width *= 2;
        }
        paths.pop().unwrap_or_else(|| Path::impossible(start.clone()))
    }

    /// The step of a statement of CSE 505, which has at most one.
    pub(super) fn only_step(&mut self, term: &Term, state: &Store) -> Evaluated<Option<(Term, Store)>> {
        let at = Configuration { term: term.clone(), state: state.clone(), condition: Prop::truth(true) };
        let mut next = self.successors(&self.step_rules(), &at)?;
        if next.len() > 1 {
            Err(Stop::NeedsNumbers)
        } else {
            Ok(next.pop().map(|next| (next.term, next.state)))
        }
    }

    fn successors(&mut self, rules: &StepRules, at: &Configuration) -> Evaluated<Vec<Configuration>> {
        self.spend(4 * STEP_FUEL)?;
        let opened = at.term.open(&self.tree);
        let is_open = |this: &Self, part: &Term| this.as_number(&part.open(&this.tree)).is_none();
        // Rules tell numbers from other expressions, whichever number it is.
        let mut form = opened.clone();
        for (place, _) in opened.arguments().iter().enumerate().filter(|(_, part)| !is_open(self, part)) {
            form = form.with(place, &Term::Num(Num::ZERO));
        }
        let mut found = Vec::new();
        for (hole, part) in opened.arguments().iter().enumerate() {
            let rule = opened.head().and_then(|head| rules.congruence(head, hole));
            if rule.is_some_and(|rule| rule.fits(&self.tree, &form)) {
                let inner = Configuration { term: part.clone(), ..at.clone() };
                let inner = self.deeper(|this| this.successors(rules, &inner))?;
                found.extend(
                    inner
                        .into_iter()
                        .map(|next| Configuration { term: opened.with(hole, &next.term), ..next }),
                );
            }
        }
        if is_open(self, &opened) {
            self.rewrite(rules, at, (&opened, &form), &mut found)?;
        }
        found.retain(|next| next.condition.as_truth() != Some(false));
        Ok(found)
    }

    /// Adds the steps that rewrite a term as a whole.
    #[inline(never)]
    fn rewrite(
        &mut self,
        rules: &StepRules,
        at: &Configuration,
        (opened, form): (&Term, &Term),
        found: &mut Vec<Configuration>,
    ) -> Evaluated<()> {
        let Some(rule) = rules.axiom(&self.tree, form, true) else { return Ok(()) };
        let step = |term, state: &Store, condition: Prop| Configuration {
            term,
            state: state.clone(),
            condition: Prop::all([at.condition.clone(), condition]),
        };
        let numbers: Vec<Int> =
            opened.arguments().iter().filter_map(|part| self.as_number(&part.open(&self.tree))).collect();
        let (value, is_defined) = match (opened, &numbers[..]) {
            (Term::Var(x), _) => (Value::Number(at.state[*x].clone()), Prop::truth(true)),
            (Term::App(Head::Any, _), _) => (Value::Number(self.fresh()), Prop::truth(true)),
            (Term::App(Head::Binary(op), _), [a, b]) => {
                operation(*op, &Value::Number(a.clone()), &Value::Number(b.clone()))?
            }
            _ => {
                let (mut value, mut is_defined) =
                    (numbers.first().cloned().map(Value::Number), Prop::truth(true));
                if let Some(place) = rule.evaluated_part() {
                    let e = self
                        .node(&opened.arguments()[place])
                        .and_then(|id| self.tree.expr(id).ok_or(ILL_TYPED))?;
                    value = Some(self.expression(e, &at.state, &mut is_defined)?);
                }
                let mut state = at.state.clone();
                if let (Some(Term::Var(x)), true) = (opened.arguments().first(), rule.assigns()) {
                    state.set(
                        *x,
                        value.as_ref().map_or_else(|| Ok(self.fresh()), |value| value.number().cloned())?,
                    );
                }
                let other = rules.axiom(&self.tree, form, false).filter(|other| !other.is_same(rule));
                let holds =
                    value.as_ref().filter(|_| other.is_some()).map_or(Ok(Prop::truth(true)), is_true)?;
                for (rule, holds) in
                    [(rule, holds.clone())].into_iter().chain(other.map(|other| (other, holds.negated())))
                {
                    found.push(step(
                        rule.step(&at.term, opened),
                        &state,
                        Prop::all([is_defined.clone(), holds]),
                    ));
                }
                return Ok(());
            }
        };
        match value {
            Value::Truth(holds) => {
                found.extend(
                    [(true, holds.clone()), (false, holds.negated())]
                        .map(|(v, holds)| step(Term::Bool(v), &at.state, holds)),
                );
            }
            number => found.push(step(self.as_syntax(&number)?, &at.state, is_defined)),
        }
        Ok(())
    }
}
