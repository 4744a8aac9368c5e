//! Invariants, by Houdini's method: guess many, and drop those that fail until the rest keep one another.

use super::value::{int, less};
use super::{Effort, Evaluated, Evaluator, Store, Value};
use crate::lang::claim::{BinderId, Formula, Function};
use crate::lang::{ComId, Expr, NodeId, Op};
use crate::solver::{Answer, Prop};

impl Evaluator<'_> {
    /// What an invariant calls the state where its loop was entered.
    pub(super) fn entry(&self) -> BinderId {
        BinderId(self.statement.binders.len() as u32)
    }

    pub(super) fn in_loop(&mut self, formula: &Formula, entry: &Store, state: &Store) -> Evaluated<Value> {
        let observation = self.observation.take();
        let value = self.with_bound(self.entry(), Value::State(entry.clone()), |this| {
            this.in_state(formula, state, None)
        });
        self.observation = observation;
        value
    }

    fn each_holds(&mut self, assertions: &[Formula], entry: &Store, state: &Store) -> Evaluated<Vec<Prop>> {
        assertions.iter().map(|assertion| self.in_loop(assertion, entry, state)?.truth().cloned()).collect()
    }

    pub(super) fn all_hold(
        &mut self,
        assertions: &[Formula],
        entry: &Store,
        state: &Store,
    ) -> Evaluated<Prop> {
        self.each_holds(assertions, entry, state).map(Prop::all)
    }

    /// Assertions that hold at each test of a loop that is first tested in `entry`.
    pub(super) fn invariant(&mut self, c: ComId, entry: &Store) -> Evaluated<Vec<Formula>> {
        let mut guesses = self.true_at_entry(self.guesses(c), entry);
        let kept = self.kept(c, entry, guesses.clone())?;
        if self.effort.degree == 0 {
            return Ok(kept);
        }
        let equalities = self.tentatively(|this| this.equalities(c, entry, &kept))?;
        if equalities.is_empty() {
            return Ok(kept);
        }
        guesses.splice(..0, self.true_at_entry(equalities, entry));
        self.kept(c, entry, guesses)
    }

    fn true_at_entry(&mut self, guesses: Vec<Formula>, entry: &Store) -> Vec<Formula> {
        self.tentatively(|this| {
            // A guess may name what is not bound here, and then it does not hold.
            let holds = |guess| {
                this.all_hold(std::slice::from_ref(guess), entry, entry).unwrap_or(Prop::truth(false))
            };
            let claims: Vec<Prop> = guesses.iter().map(holds).collect();
            this.which_are_valid(&claims).into_iter().map(|at| guesses[at].clone()).collect()
        })
    }

    fn kept(&mut self, c: ComId, entry: &Store, mut guesses: Vec<Formula>) -> Evaluated<Vec<Formula>> {
        while !guesses.is_empty() {
            let stays = self.in_any_iteration(c, entry, &guesses, |this, _, next| {
                let after = this.each_holds(&guesses, entry, &next.state)?;
                let goes_on = Prop::all([next.is_possible.clone(), next.goes_on.clone()]);
                Ok(this.assuming(&goes_on, |this| this.which_are_valid(&after)))
            })?;
            if stays.len() == guesses.len() {
                break;
            }
            guesses = stays.into_iter().map(|at| guesses[at].clone()).collect();
        }
        Ok(guesses)
    }

    /// Their places. One counterexample usually disposes of several; without one, each is asked about alone.
    fn which_are_valid(&mut self, claims: &[Prop]) -> Vec<usize> {
        let mut left: Vec<usize> =
            (0..claims.len()).filter(|&at| claims[at].as_truth() != Some(false)).collect();
        loop {
            let count = left.len();
            match self.search(Prop::all(left.iter().map(|&at| claims[at].clone())).negated()) {
                Answer::Unsat => return left,
                Answer::Sat(model) => left.retain(|&at| !model.falsifies(&claims[at], &mut self.fuel)),
                Answer::Unknown => {}
            }
            if left.len() == count {
                left.retain(|&at| self.is_valid(&claims[at]));
                return left;
            }
        }
    }

    /// Looks at an iteration from any state where the assertions hold.
    pub(super) fn in_any_iteration<T>(
        &mut self,
        c: ComId,
        entry: &Store,
        assertions: &[Formula],
        look: impl FnOnce(&mut Self, &Store, &super::run::Path) -> Evaluated<T>,
    ) -> Evaluated<T> {
        self.tentatively(|this| {
            let before = this.later(c, entry);
            let holds = this.all_hold(assertions, entry, &before)?;
            this.assuming(&holds, |this| this.iterate(c, &before).and_then(|next| look(this, &before, &next)))
        })
    }

    /// Whether no iteration gets stuck, and each brings the sides of some comparison in the guard closer.
    pub(super) fn always_ends(&mut self, c: ComId, entry: &Store, invariant: &[Formula]) -> Evaluated<bool> {
        let guard = self.tree[c].expression().into_iter().flat_map(|guard| self.tree.descendants(guard));
        let sides = |id: NodeId| match self.tree[id].as_expr() {
            Some(&Expr::Binary(Op::Eq | Op::Neq | Op::Le | Op::Gt | Op::Lt | Op::Lte, a, b)) => {
                vec![(a, b), (b, a)]
            }
            _ => Vec::new(),
        };
        let sides: Vec<_> = guard.flat_map(sides).collect();
        self.in_any_iteration(c, entry, invariant, |this, before, next| {
            for (a, b) in sides {
                let mut distance = |state| {
                    let [a, b] = [a, b].map(|side| this.expression(side, state, &mut Prop::truth(true)));
                    Ok(a?.number()?.plus(&int(1)).monus(b?.number()?))
                };
                let shrinks = less(&distance(&next.state)?, &distance(before)?);
                if this.is_valid(&Prop::all([next.is_possible.clone(), next.goes_on.implies(&shrinks)])) {
                    return Ok(true);
                }
            }
            Ok(false)
        })
    }

    /// A condition that holds in this state, keeps the loop going and is kept by it, if one is found.
    /// With it comes whether no iteration can get stuck either.
    pub fn never_ends(&mut self, c: ComId, state: &Store) -> Evaluated<Option<(Vec<Formula>, bool)>> {
        let (effort, position) =
            (std::mem::replace(&mut self.effort, Effort::summarizing(1)), self.run_position);
        let found = self.tentatively(|this| {
            // A loop that tests last gets to its test by running its body.
            let entry = match this.rules.plan(this.tree[c].command()) {
                crate::semantics::ceval::Plan::Run(held, _) => {
                    this.run(held.of(c, this.tree[c]), state.clone())?
                }
                _ => super::run::Path::at(state.clone()),
            };
            if entry.is_abrupt.as_truth() != Some(false) {
                return Ok(None);
            }
            let is_sure = entry.is_possible.as_truth() == Some(true);
            let entry = &entry.state;
            let guesses = this.true_at_entry(this.guesses(c), entry);
            let mut invariant = this.kept(c, entry, guesses)?;
            let goes_on = |this: &mut Self, assertions: &[Formula], surely: bool| {
                this.in_any_iteration(c, entry, assertions, |this, _, next| {
                    let kept =
                        Prop::all([next.goes_on.clone(), this.all_hold(assertions, entry, &next.state)?]);
                    Ok(this.is_valid(&if surely {
                        Prop::all([next.is_possible.clone(), kept])
                    } else {
                        next.is_possible.implies(&kept)
                    }))
                })
            };
            if !goes_on(this, &invariant, false)? {
                return Ok(None);
            }
            let surely = is_sure && goes_on(this, &invariant, true)?;
            for at in (0..invariant.len()).rev() {
                let fewer = [&invariant[..at], &invariant[at + 1..]].concat();
                if goes_on(this, &fewer, surely)? {
                    invariant = fewer;
                }
            }
            let plain = |part: &Formula| this.without_entry(part, entry);
            Ok(Some((invariant.iter().map(plain).collect(), surely)))
        });
        (self.effort, self.run_position) = (effort, position);
        found
    }

    /// An assertion with numbers for what it says of the entry state, where they are known.
    fn without_entry(&self, assertion: &Formula, entry: &Store) -> Formula {
        let known = assertion.replaced(&|part| match part.arguments_of(Function::Lookup)? {
            [Formula::Bound(id), Formula::Variable(x)] if *id == self.entry() => {
                entry[*x].as_constant().map(Formula::Num)
            }
            _ => None,
        });
        known.replaced(&|part| match part.arguments_of(Function::Mod)? {
            [Formula::Num(n), Formula::Num(divisor)] => n.apply(Op::Mod, divisor).ok().map(Formula::Num),
            _ => None,
        })
    }
}
