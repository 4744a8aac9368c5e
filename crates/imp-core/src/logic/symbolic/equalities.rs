//! The linear equations that hold at each test of a loop, as Karr finds them: start from all equations,
//! ask the solver for a state that breaks one, and keep those that this state satisfies too.

use super::value::int;
use super::{Evaluated, Evaluator, Store};
use crate::lang::claim::{BinderId, Formula, Function, Type};
use crate::lang::{ComId, Num};
use crate::solver::{Answer, Int, Prop};

const MOST_TERMS: usize = 28;

/// A coefficient for each term. Their sum is 0.
type Equation = Vec<i64>;

impl Evaluator<'_> {
    pub(super) fn equalities(
        &mut self,
        c: ComId,
        entry: &Store,
        known: &[Formula],
    ) -> Evaluated<Vec<Formula>> {
        let terms = self.terms(c);
        if terms.len() > MOST_TERMS {
            return Ok(Vec::new());
        }
        let unit = |at| (0..terms.len()).map(|place| i64::from(place == at)).collect();
        let mut equations: Vec<Equation> = (0..terms.len()).map(unit).collect();
        let values = |this: &mut Self, state: &Store| {
            terms
                .iter()
                .map(|term| this.in_loop(term, entry, state)?.number().cloned())
                .collect::<Evaluated<Vec<_>>>()
        };
        let at_entry = values(self, entry)?;
        while self.narrow(&mut equations, &at_entry, Prop::truth(true)) {}
        self.in_any_iteration(c, entry, known, |this, before, next| {
            let (before, after) = (values(this, before)?, values(this, &next.state)?);
            loop {
                let assumed =
                    Prop::all([hold(&equations, &before), next.is_possible.clone(), next.goes_on.clone()]);
                if !this.narrow(&mut equations, &after, assumed) {
                    return Ok(equations.iter().map(|equation| as_formula(equation, &terms)).collect());
                }
            }
        })
    }

    /// What the equations are between: what the loop changes, and what it does not.
    fn terms(&self, c: ComId) -> Vec<Formula> {
        let assigned = self.variables_of(c, true);
        let mut changing: Vec<Formula> = assigned.iter().copied().map(Formula::value_of).collect();
        if self.effort.degree > 1 {
            let factors = self.variables_of(c, false);
            let pairs = assigned.iter().flat_map(|&x| factors.iter().map(move |&y| (x, y)));
            let products = pairs.filter(|(x, y)| x <= y || !assigned.contains(y));
            changing
                .extend(products.map(|(x, y)| Formula::apply(Function::Mult, [x, y].map(Formula::value_of))));
        }
        let fixed: Vec<Formula> = if self.invariants.is_some() {
            let binders = (0..self.statement.binders.len() as u32).map(BinderId);
            let numbers = binders.filter(|&id| {
                self.statement.binder(id).ranges_over == Type::Number && self.bound[id.0 as usize].is_some()
            });
            let others = self.program_variables().into_iter().filter(|x| !assigned.contains(x));
            numbers.map(Formula::Bound).chain(others.map(Formula::value_of)).collect()
        } else {
            let entry = |part: &Formula| (*part == Formula::Current).then(|| Formula::Bound(self.entry()));
            changing.iter().map(|term| term.replaced(&entry)).collect()
        };
        changing
            .iter()
            .chain(&fixed)
            .map(|term| self.statement.with_binders(term))
            .chain([Formula::Num(1.into())])
            .collect()
    }

    /// Drops one equation, if the solver finds values of the terms that break any.
    fn narrow(&mut self, equations: &mut Vec<Equation>, terms: &[Int], assumed: Prop) -> bool {
        let names: Vec<_> = terms.iter().map(|_| self.free_unknown()).collect();
        let named = names.iter().zip(terms).map(|(&name, term)| Prop::equal(&Int::unknown(name), term));
        let Answer::Sat(model) =
            self.search(Prop::all(named.chain([assumed, hold(equations, terms).negated()])))
        else {
            return false;
        };
        let point =
            names.iter().map(|&name| if let Num::Small(n) = model.value(name) { Some(n) } else { None });
        *equations = point
            .collect::<Option<Vec<_>>>()
            .and_then(|point| through(equations, &point))
            .unwrap_or_default();
        !equations.is_empty()
    }
}

fn hold(equations: &[Equation], terms: &[Int]) -> Prop {
    let sum = |equation: &Equation| {
        equation.iter().zip(terms).fold(int(0), |sum, (&c, term)| sum.plus(&term.times(&int(c))))
    };
    Prop::all(equations.iter().map(|equation| Prop::equal(&sum(equation), &int(0))))
}

/// The combinations of these equations that a point satisfies. `None` on overflow.
fn through(equations: &[Equation], point: &[i64]) -> Option<Vec<Equation>> {
    let excess = |equation: &Equation| {
        equation.iter().zip(point).try_fold(0i64, |sum, (c, n)| sum.checked_add(c.checked_mul(*n)?))
    };
    let excesses = equations.iter().map(excess).collect::<Option<Vec<_>>>()?;
    let pivot = excesses.iter().rposition(|&excess| excess != 0)?;
    let combined = |(at, equation): (usize, &Equation)| {
        let coefficient = |(own, other): (&i64, &i64)| {
            own.checked_mul(excesses[pivot])?.checked_sub(other.checked_mul(excesses[at])?)
        };
        let combined = equation.iter().zip(&equations[pivot]).map(coefficient).collect::<Option<Vec<_>>>()?;
        let divisor = combined.iter().fold(0, |divisor, c| gcd(divisor, c.unsigned_abs()));
        let sign = combined.iter().find(|&&c| c != 0)?.signum();
        combined.iter().map(|c| c.checked_div(sign * i64::try_from(divisor).ok()?)).collect()
    };
    equations.iter().enumerate().filter(|(at, _)| *at != pivot).map(combined).collect()
}

fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}

/// With the negative terms on the right, since Imp's minus is cut off.
fn as_formula(equation: &Equation, terms: &[Formula]) -> Formula {
    let side = |sign: i64| {
        let own = equation.iter().zip(terms).filter(|(c, _)| c.signum() == sign);
        let multiples = own.map(|(c, term)| match (c.saturating_abs(), term) {
            (c, Formula::Num(_)) => Formula::Num(c.into()),
            (1, _) => term.clone(),
            (c, _) => Formula::apply(Function::Mult, [Formula::Num(c.into()), term.clone()]),
        });
        multiples
            .reduce(|sum, next| Formula::apply(Function::Plus, [sum, next]))
            .unwrap_or(Formula::Num(Num::ZERO))
    };
    Formula::apply(Function::Eq, [side(1), side(-1)])
}
