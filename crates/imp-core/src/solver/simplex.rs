//! The dual simplex method: has a stack of inequalities a rational solution?
//!
//! Each inequality gets a slack variable that equals its sum. The tableau gives each basic variable in
//! terms of the others, which are all 0. Rows are kept as integer equations, so there are no fractions.

use std::collections::BTreeMap;

use dashu_int::IBig;
use dashu_int::ops::DivEuclid;

use super::linear::Linear;
use super::omega::Outcome;
use super::term::{Sum, Term};
use super::{Attempt, Fuel, GaveUp};

/// Branching need not end, so after this many the Omega test takes over.
const BRANCHES: usize = 24;
/// It bounds memory, whatever the fuel.
const MAX_PIVOT_WORK: usize = 1 << 20;

#[derive(Default)]
pub(super) struct Simplex {
    /// For each basic variable, a sum that is 0 and in which its coefficient is negative.
    rows: BTreeMap<usize, Linear<usize>>,
    /// The variable of each atom. These are even, and slack variables are odd.
    atoms: BTreeMap<Term, usize>,
    /// The slack variables that must be at least 0, in increasing order. Older ones are free.
    stack: Vec<usize>,
    pushed: usize,
}

impl Simplex {
    pub fn push(&mut self, inequality: &Sum, fuel: &mut Fuel) -> Attempt<()> {
        let slack = 2 * self.pushed + 1;
        self.pushed += 1;
        let mut terms = vec![(slack, IBig::NEG_ONE)];
        for (atom, a) in &inequality.terms {
            let next = 2 * self.atoms.len();
            terms.push((*self.atoms.entry(atom.clone()).or_insert(next), a.clone()));
        }
        let original = Linear::new(terms, inequality.constant.clone());
        fuel.spend(10 + original.work())?;
        let mut row = original.clone();
        for (x, definition) in original.variables().filter_map(|x| self.rows.get_key_value(x)) {
            row = eliminate(&row, *x, definition);
            fuel.spend(row.work())?;
        }
        self.rows.insert(slack, row);
        self.stack.push(slack);
        Ok(())
    }

    pub fn pop(&mut self) {
        if let Some(slack) = self.stack.pop() {
            self.rows.remove(&slack);
        }
    }

    /// Whether the present solution satisfies `inequality` too.
    pub fn satisfies(&self, inequality: &Sum) -> bool {
        let (mut numerator, mut denominator) = (inequality.constant.clone(), IBig::ONE);
        for (atom, a) in &inequality.terms {
            if let Some((n, d)) = self.value(atom) {
                numerator = numerator * &d + a * n * &denominator;
                denominator *= d;
            }
        }
        numerator >= IBig::ZERO
    }

    /// As a fraction. `None` is 0.
    fn value(&self, atom: &Term) -> Option<(&IBig, IBig)> {
        let x = self.atoms.get(atom)?;
        let row = self.rows.get(x)?;
        Some((&row.constant, -row.coefficient(x)?.clone()))
    }

    /// Pivots to a solution, or returns the places on the stack of inequalities that have none.
    /// It always takes the first variable that will do (Bland's rule), and so cannot cycle.
    pub fn check(&mut self, fuel: &mut Fuel) -> Attempt<Option<Vec<usize>>> {
        loop {
            fuel.spend(1 + self.rows.len())?;
            let violated = self.rows.iter().find(|(x, row)| **x % 2 == 1 && row.constant < IBig::ZERO);
            let Some((&leaving, row)) = violated else { return Ok(None) };
            let place = |x: &usize| self.stack.binary_search(x).ok();
            let free = row.terms.iter().find(|(x, _)| place(x).is_none());
            let Some((entering, a)) = free.or_else(|| row.terms.iter().find(|(_, a)| *a > IBig::ZERO)) else {
                return Ok(Some(row.variables().filter_map(place).collect()));
            };
            let (entering, row) = (*entering, if *a > IBig::ZERO { row.negated() } else { row.clone() });
            self.rows.remove(&leaving);
            let mut work = 0;
            for other in self.rows.values_mut().filter(|other| other.coefficient(&entering).is_some()) {
                *other = eliminate(other, entering, &row);
                work += 2 * other.work();
                if work > MAX_PIVOT_WORK {
                    return Err(GaveUp);
                }
            }
            fuel.spend(work)?;
            if entering % 2 == 0 || self.stack.binary_search(&entering).is_ok() {
                self.rows.insert(entering, row);
            }
        }
    }

    /// Looks for an integer solution by splitting at fractions. `None` if that takes too long.
    pub fn branch_and_bound(&mut self, fuel: &mut Fuel) -> Attempt<Option<Outcome>> {
        self.branch(&mut { BRANCHES }, fuel)
    }

    fn branch(&mut self, branches: &mut usize, fuel: &mut Fuel) -> Attempt<Option<Outcome>> {
        if let Some(core) = self.check(fuel)? {
            return Ok(Some(Err(core)));
        }
        fuel.spend(3 * self.atoms.len())?;
        let values = self.atoms.keys().filter_map(|atom| self.value(atom).map(|(n, d)| (atom.clone(), n, d)));
        let Some((atom, n, d)) = values.clone().find(|(_, n, d)| !(*n % d).is_zero()) else {
            return Ok(Some(Ok(values.map(|(atom, n, d)| (atom, n / d)).collect())));
        };
        if *branches == 0 {
            return Ok(None);
        }
        *branches -= 1;
        let excess = Sum::variable(atom).plus(-n.div_euclid(d));
        let mut causes = Vec::new();
        for side in [excess.negated(), excess.plus(-1)] {
            self.push(&side, fuel)?;
            let outcome = self.branch(branches, fuel)?;
            self.pop();
            let Some(Err(core)) = outcome else { return Ok(outcome) };
            causes.extend(core.into_iter().filter(|&place| place < self.stack.len()));
        }
        causes.sort_unstable();
        causes.dedup();
        Ok(Some(Err(causes)))
    }
}

fn eliminate(row: &Linear<usize>, x: usize, definition: &Linear<usize>) -> Linear<usize> {
    let row = row.eliminate(&x, definition);
    let common = row.common_divisor(&row.constant);
    row.divided(&common)
}
