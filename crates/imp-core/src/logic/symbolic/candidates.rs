//! Guesses at a loop's invariant, from its guard, its variables and the rest of the claim.

use super::Evaluator;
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
        use Function::{Eq, Le, Lt, Mod, Plus};
        let both = |function, a: &Formula, b: &Formula| Formula::apply(function, [a.clone(), b.clone()]);
        let guard = self.tree[c].expression().map(|guard| Formula::of_expression(&self.tree, guard));
        let mut steps = self.literals(c);
        steps.retain(|n| *n > Num::Small(1));
        steps.truncate(LITERALS);
        let steps: Vec<Formula> = steps.into_iter().map(Formula::Num).collect();

        let claimed = self.claimed();
        let mut guesses: Vec<Formula> = claimed.iter().chain(&guard).flat_map(with_parts).collect();
        for (a, b) in guard.iter().flat_map(comparisons).flat_map(|(a, b)| [(a, b), (b, a)]) {
            // What is claimed of the bound may hold of the counter all along.
            if matches!(b, Formula::Bound(_)) || b.arguments_of(Function::Lookup).is_some() {
                let bound = self.statement.with_binders(b);
                let counted = |claim: &Formula| claim.replaced(&|part| (*part == bound).then(|| a.clone()));
                guesses.extend(claimed.iter().flat_map(Formula::conjuncts).map(counted));
            }
            guesses.extend([both(Le, a, b), both(Lt, a, b)]);
            let one = Formula::Num(1.into());
            for step in steps.iter().chain([&one]) {
                guesses.extend([Lt, Le].map(|function| both(function, a, &both(Plus, b, step))));
            }
        }
        for (a, b) in claimed.iter().flat_map(comparisons) {
            guesses.extend([both(Le, a, b), both(Le, b, a)]);
        }
        let assigned = self.variables_of(c, true);
        for call in claimed.iter().flat_map(Formula::descendants) {
            // What a function makes of a number in the claim, it may make of a variable all along.
            if let Formula::Apply(function @ (Function::Fixpoint(_) | Function::Parity), arguments) = call
                && arguments.len() == 1
            {
                guesses.extend(
                    assigned
                        .iter()
                        .map(|&x| both(Eq, &Formula::apply(*function, [Formula::value_of(x)]), call)),
                );
            }
        }
        for &x in &assigned {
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
    use Function::{Eq, Ge, Gt, Le, Lt, Neq};
    let Formula::Apply(Eq | Neq | Le | Lt | Ge | Gt, sides) = formula else { return None };
    Some((sides.first()?, sides.get(1)?))
}
