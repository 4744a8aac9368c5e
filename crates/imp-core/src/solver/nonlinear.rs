//! Lemmas about products, which linear arithmetic takes for variables of their own.

use std::collections::BTreeSet;

use dashu_int::ops::Abs;
use dashu_int::{IBig, UBig};

use super::int::{degree, monomial, product};
use super::omega::{self, Constraint, System};
use super::simplex::Simplex;
use super::term::{Point, Sum, Term};
use super::{Attempt, Fuel, GaveUp, Int, Prop, model};

/// How many products of hypotheses are tried at once.
const MAX_PRODUCTS: usize = 400;

/// The products that at `point` are not the product of their factors.
pub(super) fn wrong_products(atoms: &[Term], point: &Point) -> Attempt<Vec<Term>> {
    let zero = IBig::ZERO;
    let value = |atom: &Term| point.get(atom).unwrap_or(&zero);
    let mut wrong = Vec::new();
    for atom in atoms.iter().filter(|atom| atom.factors().len() > 1) {
        if model::product(atom.factors().iter().map(|factor| Some(value(factor)))).ok_or(GaveUp)?
            != *value(atom)
        {
            wrong.push(atom.clone());
        }
    }
    Ok(wrong)
}

/// Lemmas that rule out the value that `product` has at `point`. Each gives the sign of some `u * v`.
pub(super) fn signs(product: &Term, atoms: &[Term], point: &Point, fuel: &mut Fuel) -> Attempt<Vec<Prop>> {
    let of = |factors: &[Term]| Int::atom(&monomial(factors.to_vec()));
    let factors = product.factors();
    let (x, y) = (of(&factors[..1]), of(&factors[1..]));
    let mut pairs = vec![(x.clone(), y.clone())];
    // Two products with a common factor are in the order of their other factors.
    for other in atoms.iter().filter(|other| other.factors().len() > 1 && *other != product) {
        let others = other.factors();
        let common = |(i, x)| Some((i, others.iter().position(|y| y == x)?));
        if let Some((i, j)) = factors.iter().enumerate().find_map(common) {
            let rest = |factors: &[Term], i: usize| of(&[&factors[..i], &factors[i + 1..]].concat());
            pairs.push((of(&factors[i..=i]), rest(factors, i).minus(&rest(others, j))));
        }
    }
    fuel.spend(100 * pairs.len())?;
    let sign = |a: &Int| a.sum().at(point).signum();
    if let Some((u, v)) = pairs.iter().find(|(u, v)| sign(u) * sign(v) != sign(&u.times(v))) {
        return Ok(quadrants(u, v));
    }
    // Failing those, tangent planes: at `point`, and where `y` would be right. They close in as Newton's do.
    let value = |a: &Int| Int::number(a.sum().at(point));
    let ys = [value(&y), value(&Int::atom(product)).div(&value(&x))];
    Ok(ys.iter().flat_map(|b| quadrants(&x.minus(&value(&x)), &y.minus(b))).collect())
}

/// The rule of signs for `u * v`.
fn quadrants(u: &Int, v: &Int) -> Vec<Prop> {
    let zero = Int::number(0);
    let halves = |a: &Int| [Prop::at_most(&zero, a), Prop::at_most(a, &zero)];
    let (both, u, v) = (halves(&u.times(v)), halves(u), halves(v));
    let quadrant = |(i, j): (usize, usize)| {
        let weak = Prop::any([both[i ^ j].clone(), u[i].negated(), v[j].negated()]);
        [weak, Prop::any([both[i ^ j].negated(), u[i].clone(), v[1 - j].clone()])]
    };
    [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter().flat_map(quadrant).collect()
}

/// Substitutes the equations among `inequalities`, and multiplies the rest in pairs, as Coq's `nia` does.
/// If that gives a contradiction, returns the lemma that its causes do not all hold.
pub(super) fn refute(inequalities: &[Sum], fuel: &mut Fuel) -> Attempt<Option<Prop>> {
    let core = match substitute_equations(omega::given(inequalities), fuel)? {
        Ok(system) => multiply(&system, fuel)?,
        Err(core) => Some(core),
    };
    let denial = |i: usize| Prop::non_negative(inequalities[i].clone()).negated();
    Ok(core.map(|core| Prop::any(omega::indices(&core).into_iter().map(denial))))
}

fn substitute_equations(mut constraints: Vec<Constraint>, fuel: &mut Fuel) -> Attempt<Result<System, UBig>> {
    loop {
        let system = match omega::normalize(constraints, fuel)? {
            Ok(system) => system,
            Err(core) => return Ok(Err(core)),
        };
        let mut equations: Vec<_> = system.ranges.iter().filter(|(_, width)| width.is_zero()).collect();
        equations.sort_by_key(|(equation, _)| degree(&equation.sum));
        let solved =
            equations.iter().find_map(|(equation, _)| Some((solution(&equation.sum)?, &equation.from)));
        let Some(((x, value), from)) = solved else { return Ok(Ok(system)) };
        constraints = Vec::new();
        for constraint in &system.constraints {
            if constraint.sum.variables().any(|atom| atom.factors().contains(&x)) {
                // One that grows too large is left out, which only loses a hypothesis.
                let sum = substitute(&constraint.sum, &x, &value, fuel)?;
                constraints.extend(sum.map(|sum| Constraint { sum, from: &constraint.from | from }));
            } else {
                constraints.push(constraint.clone());
            }
        }
    }
}

/// An atom that `equation` gives as a polynomial in the others.
fn solution(equation: &Sum) -> Option<(Term, Sum)> {
    let uses = |x: &Term| equation.variables().filter(|atom| atom.factors().contains(x)).count();
    let (x, a) = equation.terms.iter().find(|(x, a)| a.abs().is_one() && uses(x) == 1)?;
    Some((x.clone(), Sum::variable(x.clone()).combine(&IBig::ONE, equation, &-a)))
}

fn substitute(sum: &Sum, x: &Term, value: &Sum, fuel: &mut Fuel) -> Attempt<Option<Sum>> {
    let mut result = Sum::constant(sum.constant.clone());
    for (atom, a) in &sum.terms {
        let mut term = Sum::constant(IBig::ONE);
        for factor in atom.factors() {
            let factor = if factor == x { value } else { &Sum::variable(factor.clone()) };
            fuel.spend(term.work() * factor.work())?;
            let Some(more) = product(&term, factor) else { return Ok(None) };
            term = more;
        }
        result = result.combine(&IBig::ONE, &term, a);
        fuel.spend(result.work())?;
    }
    Ok(Some(result))
}

/// Looks for a contradiction among the constraints, their products, and squares.
fn multiply(system: &System, fuel: &mut Fuel) -> Attempt<Option<UBig>> {
    let mut facts = system.constraints.clone();
    if let Some(core) = contradiction(&facts, fuel)? {
        return Ok(Some(core));
    }
    let atoms = system.constraints.iter().flat_map(|constraint| constraint.sum.variables());
    let products: BTreeSet<_> = atoms.filter(|atom| atom.factors().len() > 1).collect();
    let factors: BTreeSet<_> = products.iter().flat_map(|product| product.factors()).collect();
    let highest = products.iter().map(|product| product.factors().len()).max().unwrap_or(0);
    let mut add = |a: &Sum, b: &Sum, from: UBig, fuel: &mut Fuel| {
        fuel.spend(1)?;
        if degree(a) + degree(b) <= highest && facts.len() < system.constraints.len() + MAX_PRODUCTS {
            fuel.spend(2 * a.work() * b.work())?;
            let useful = product(a, b).filter(|sum| sum.variables().any(|atom| products.contains(atom)));
            facts.extend(useful.map(|sum| Constraint { sum, from }));
        }
        Ok(())
    };
    let variable = |x: &Term| Sum::variable(x.clone());
    let is_squared = |x: &Term| products.contains(&monomial(vec![x.clone(), x.clone()]));
    let mut bases: Vec<_> = factors.iter().map(|x| variable(x)).collect();
    for product in &products {
        if let [x, y] = product.factors()
            && x != y
            && is_squared(x)
            && is_squared(y)
        {
            bases.extend(
                [IBig::ONE, IBig::NEG_ONE].map(|sign| variable(x).combine(&IBig::ONE, &variable(y), &sign)),
            );
        }
    }
    for base in &bases {
        // No integer lies between two neighbours, so this says more than that a square is not negative.
        add(base, &base.clone().plus(1), UBig::ZERO, fuel)?;
        add(base, &base.clone().plus(-1), UBig::ZERO, fuel)?;
    }
    for (equation, _) in system.ranges.iter().filter(|(_, width)| width.is_zero()) {
        for x in &factors {
            add(&equation.sum, &variable(x), equation.from.clone(), fuel)?;
            add(&equation.sum, &variable(x).negated(), equation.from.clone(), fuel)?;
        }
    }
    let has_factor = |c: &&Constraint| c.sum.variables().any(|atom| factors.contains(&atom.factors()[0]));
    let mut hypotheses: Vec<_> = system.constraints.iter().filter(has_factor).cloned().collect();
    if highest > 2 {
        // Products of bounds on single factors, to be multiplied once more.
        let is_bound = |c: &&Constraint| c.sum.terms.len() == 1 && degree(&c.sum) == 1;
        let bounds: Vec<_> = hypotheses.iter().filter(is_bound).take(8).cloned().collect();
        for (i, a) in bounds.iter().enumerate() {
            let times =
                |b: &Constraint| Some(Constraint { sum: product(&a.sum, &b.sum)?, from: &a.from | &b.from });
            hypotheses.extend(bounds[..=i].iter().filter_map(times));
        }
    }
    hypotheses.sort_by_key(|hypothesis| hypothesis.sum.terms.len());
    for (i, a) in hypotheses.iter().enumerate() {
        for b in &hypotheses[..=i] {
            add(&a.sum, &b.sum, &a.from | &b.from, fuel)?;
        }
    }
    if facts.len() == system.constraints.len() { Ok(None) } else { contradiction(&facts, fuel) }
}

fn contradiction(facts: &[Constraint], fuel: &mut Fuel) -> Attempt<Option<UBig>> {
    let mut simplex = Simplex::default();
    for fact in facts {
        simplex.push(&fact.sum.clone().tightened(), fuel)?;
    }
    Ok(simplex.check(fuel)?.map(|core| core.into_iter().fold(UBig::ZERO, |from, i| from | &facts[i].from)))
}
