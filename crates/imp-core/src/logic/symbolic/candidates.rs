//! Guesses at a loop's invariant, from its guard, its variables and the rest of the claim.

use super::Evaluator;
use crate::lang::claim::Function::{Eq, Fact, Fixpoint, Ge, Gt, Le, Lt, Mod, Mult, Neq, Parity, Plus, Pow2};
use crate::lang::claim::{BinderId, Formula, Function, Type};
use crate::lang::{ComId, Num, Var};

const MOST: usize = 120;
/// Numbers of the loop that are tried as steps and as moduli.
const LITERALS: usize = 4;

impl Evaluator<'_> {
    pub(super) fn at_entry(&self, x: Var) -> Formula {
        Formula::apply(Function::Lookup, [Formula::Bound(self.entry()), Formula::Variable(x)])
    }

    /// The likeliest to be needed come first.
    pub(super) fn guesses(&self, c: ComId) -> Vec<Formula> {
        let guard = self.tree[c].expression().map(|guard| Formula::of_expression(&self.tree, guard));
        let (claimed, assigned) = (self.claimed(), self.variables_of(c, true));
        let mut guesses = self.suggested(&claimed, guard.as_ref(), &assigned);
        if self.effort.degree > 0 {
            guesses.extend(claimed.iter().chain(&guard).flat_map(with_parts));
            guesses.extend(self.bounds(c, &claimed, guard.as_ref(), &assigned));
        }

        let mut distinct: Vec<Formula> = Vec::new();
        // A Hoare proof cannot speak of any state but the current one.
        let is_state = |part: &Formula| matches!(part, Formula::Bound(id) if *id == self.entry());
        for guess in guesses.iter().map(|guess| self.statement.with_binders(guess)) {
            let is_useful = guess.descendants().any(|part| *part == Formula::Current)
                && !(self.invariants.is_some() && guess.descendants().any(is_state));
            if is_useful && distinct.len() < MOST && !distinct.contains(&guess) {
                distinct.push(guess);
            }
        }
        distinct
    }

    /// What the claim says, as it stands or of a run that is part way.
    fn suggested(&self, claimed: &[Formula], guard: Option<&Formula>, assigned: &[Var]) -> Vec<Formula> {
        let conjuncts = || claimed.iter().flat_map(Formula::conjuncts);
        let mut guesses: Vec<Formula> = conjuncts().cloned().collect();
        for (a, b) in guard.into_iter().flat_map(comparisons).flat_map(|(a, b)| [(a, b), (b, a)]) {
            // What is claimed of the bound may hold of the counter all along.
            if matches!(b, Formula::Bound(_)) || b.arguments_of(Function::Lookup).is_some() {
                let bound = self.statement.with_binders(b);
                guesses
                    .extend(conjuncts().map(|it| it.replaced(&|part| (*part == bound).then(|| a.clone()))));
            }
        }
        for call in claimed.iter().flat_map(Formula::descendants) {
            // What a function makes of a number in the claim, it may make of a variable all along.
            let Formula::Apply(function @ (Fixpoint(_) | Parity | Fact | Pow2), arguments) = call else {
                continue;
            };
            for &x in assigned.iter().filter(|_| arguments.len() == 1) {
                let of_x = Formula::apply(*function, [Formula::value_of(x)]);
                guesses.push(both(Eq, &of_x, call));
                // Or with what another variable has gathered so far.
                for &y in assigned.iter().filter(|&&y| y != x).take(3) {
                    let gathered = [Plus, Mult].map(|by| both(by, &Formula::value_of(y), &of_x));
                    guesses.extend(gathered.iter().map(|whole| both(Eq, whole, call)));
                }
            }
        }
        guesses
    }

    /// Inequalities and remainders.
    fn bounds(
        &self,
        c: ComId,
        claimed: &[Formula],
        guard: Option<&Formula>,
        assigned: &[Var],
    ) -> Vec<Formula> {
        let steps = self.literals(c).into_iter().filter(|n| *n > Num::Small(1)).take(LITERALS);
        let steps: Vec<Formula> = steps.map(Formula::Num).collect();
        let mut guesses = Vec::new();
        for (a, b) in guard.into_iter().flat_map(comparisons).flat_map(|(a, b)| [(a, b), (b, a)]) {
            guesses.extend([both(Le, a, b), both(Lt, a, b)]);
            let one = Formula::Num(1.into());
            for step in steps.iter().chain([&one]) {
                guesses.extend([Lt, Le].map(|function| both(function, a, &both(Plus, b, step))));
            }
        }
        for (a, b) in claimed.iter().flat_map(comparisons) {
            guesses.extend([both(Le, a, b), both(Le, b, a)]);
        }
        for &x in assigned {
            let (now, then) = (Formula::value_of(x), self.at_entry(x));
            guesses.extend([
                both(Le, &then, &now),
                both(Le, &now, &then),
                both(Lt, &Formula::Num(Num::ZERO), &now),
            ]);
            guesses
                .extend(steps.iter().map(|step| both(Eq, &both(Mod, &now, step), &both(Mod, &then, step))));
            guesses.extend(
                assigned.iter().filter(|&&y| y != x).take(3).map(|&y| both(Le, &now, &Formula::value_of(y))),
            );
        }
        guesses
    }

    /// What the claim says of any state, as assertions.
    fn claimed(&self) -> Vec<Formula> {
        let is_state = |id: &BinderId| self.statement.binder(*id).ranges_over == Type::State;
        let (mut found, mut pending) = (Vec::new(), vec![&self.statement.formula]);
        while let Some(formula) = pending.pop() {
            if !is_arithmetic(formula) {
                pending.extend(formula.children());
                continue;
            }
            let states = formula
                .descendants()
                .filter_map(|part| if let Formula::Bound(id) = part { Some(*id) } else { None });
            // The state that is bound last is the likeliest to be an end.
            let last = states.filter(is_state).max();
            let current = |part: &Formula| {
                matches!(part, Formula::Bound(id) if Some(*id) == last).then_some(Formula::Current)
            };
            found.push(formula.replaced(&current).expanded(self.statement));
        }
        found
    }
}

fn both(function: Function, a: &Formula, b: &Formula) -> Formula {
    Formula::apply(function, [a.clone(), b.clone()])
}

/// Whether it is a proposition about numbers, and not about runs.
fn is_arithmetic(formula: &Formula) -> bool {
    let is_plain = |part: &Formula| match part {
        Formula::Apply(function, _) => {
            let row = function.row();
            let takes_program = row.parameters.iter().any(|it| matches!(it, Type::Com | Type::Decorated));
            let relates_assertions = row.result == Type::Prop && row.parameters.contains(&Type::Assertion);
            !takes_program && !relates_assertions
        }
        _ => !matches!(part, Formula::Quantified(..) | Formula::Hole | Formula::Decorated(_)),
    };
    let is_proposition = matches!(formula, Formula::Apply(function, _)
        if matches!(function.row().result, Type::Prop | Type::Assertion) || matches!(function, Function::Fixpoint(_)));
    is_proposition && formula.descendants().all(is_plain)
}

/// A proposition's conjuncts, and each of its comparisons both ways.
fn with_parts(formula: &Formula) -> Vec<Formula> {
    let tests = formula.descendants().filter(|part| sides(part).is_some());
    let both_ways = tests.flat_map(|test| [test.clone(), Formula::apply(Function::Not, [test.clone()])]);
    formula.conjuncts().into_iter().cloned().chain(both_ways).collect()
}

fn comparisons(formula: &Formula) -> Vec<(&Formula, &Formula)> {
    formula.descendants().filter_map(sides).collect()
}

fn sides(formula: &Formula) -> Option<(&Formula, &Formula)> {
    let Formula::Apply(Eq | Neq | Le | Lt | Ge | Gt, sides) = formula else { return None };
    Some((sides.first()?, sides.get(1)?))
}
