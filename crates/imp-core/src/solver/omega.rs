//! Pugh's Omega test, which decides whether linear inequalities have an integer solution.

use std::collections::BTreeMap;

use dashu_int::ops::{Abs, BitTest, DivEuclid};
use dashu_int::{IBig, UBig};

use super::term::{Point, Sum, Term};
use super::{Attempt, Fuel, GaveUp};

/// They bound memory and the stack, whatever the fuel.
const MAX_CONSTRAINTS: usize = 10_000;
const MAX_DEPTH: usize = 40;

/// A solution, or the indices of inequalities that have none.
pub(super) type Outcome = Result<Point, Vec<usize>>;

/// An inequality, and as a set of bits the given ones from which it follows.
#[derive(Clone)]
pub(super) struct Constraint {
    pub sum: Sum,
    pub from: UBig,
}

pub(super) fn given(inequalities: &[Sum]) -> Vec<Constraint> {
    inequalities
        .iter()
        .enumerate()
        .map(|(i, sum)| Constraint { sum: sum.clone(), from: UBig::ONE << i })
        .collect()
}

pub(super) fn indices(set: &UBig) -> Vec<usize> {
    (0..set.bit_len()).filter(|&i| set.bit(i)).collect()
}

pub(super) fn solve(inequalities: &[Sum], fuel: &mut Fuel) -> Attempt<Outcome> {
    Ok(decide(given(inequalities), 0, fuel)?.map_err(|core| indices(&core)))
}

/// Constraints in lowest terms, none implied by a single other.
pub(super) struct System {
    pub constraints: Vec<Constraint>,
    /// Those that are bounded above too, with the bound. Where that is 0, they are equations.
    pub ranges: Vec<(Constraint, IBig)>,
}

/// Fails if one constraint, or two opposite ones, cannot hold.
pub(super) fn normalize(constraints: Vec<Constraint>, fuel: &mut Fuel) -> Attempt<Result<System, UBig>> {
    let mut strictest = BTreeMap::<_, (IBig, UBig)>::new();
    for Constraint { sum, from } in constraints {
        fuel.spend(8 + 4 * sum.work())?;
        let Sum { terms, constant } = sum.tightened();
        if terms.is_empty() && constant < IBig::ZERO {
            return Ok(Err(from));
        }
        if !terms.is_empty() && strictest.get(&terms).is_none_or(|(known, _)| constant < *known) {
            strictest.insert(terms, (constant, from));
        }
    }
    let mut system = System { constraints: Vec::new(), ranges: Vec::new() };
    for (terms, (constant, from)) in &strictest {
        let sum = Sum { terms: terms.clone(), constant: constant.clone() };
        if !sum.leads_negative()
            && let Some((opposite, also)) = strictest.get(&sum.negated().terms)
        {
            let width = constant + opposite;
            if width < IBig::ZERO {
                return Ok(Err(from | also));
            }
            system.ranges.push((Constraint { sum: sum.clone(), from: from | also }, width));
        }
        system.constraints.push(Constraint { sum, from: from.clone() });
    }
    Ok(Ok(system))
}

/// How to give a value to a variable that was eliminated, once the later ones have theirs.
enum Step {
    Assign(Term, Sum),
    Within(Term, Vec<Constraint>),
}

fn decide(mut constraints: Vec<Constraint>, depth: usize, fuel: &mut Fuel) -> Attempt<Result<Point, UBig>> {
    let mut steps = Vec::new();
    let outcome = loop {
        let system = match normalize(constraints, fuel)? {
            Ok(system) => system,
            Err(core) => break Err(core),
        };
        let equations = system.ranges.iter().filter(|(_, width)| width.is_zero());
        let terms =
            equations.flat_map(|(equation, _)| equation.sum.terms.iter().map(move |term| (equation, term)));
        if let Some((equation, (x, a))) = terms.min_by_key(|(_, (_, a))| a.abs()) {
            constraints = system.constraints;
            steps.push(reduce(&mut constraints, equation, x, a));
            continue;
        }
        let Some((x, splinters)) = easiest_variable(&system.constraints) else { break Ok(Point::new()) };
        if !splinters.is_zero() {
            break split(&system, &x, &splinters, depth + 1, fuel)?;
        }
        constraints = shadow(&system.constraints, &x, false, fuel)?;
        steps.push(Step::Within(x.clone(), bounds(&system.constraints, &x).cloned().collect()));
    };
    Ok(outcome.map(|mut point| {
        for step in steps.into_iter().rev() {
            match step {
                Step::Assign(x, sum) => drop(point.insert(x, sum.at(&point))),
                Step::Within(x, bounds) => drop(extend(&mut point, &x, &bounds)),
            }
        }
        point
    }))
}

/// Solves an equation for `x` if its coefficient `a` is 1 or -1. Otherwise it changes what `x` stands for,
/// so that the equation's other coefficients become remainders by `a`, as in Euclid's algorithm.
fn reduce(constraints: &mut [Constraint], equation: &Constraint, x: &Term, a: &IBig) -> Step {
    let solved = a.abs().is_one();
    let positive = if *a > IBig::ZERO { equation.sum.clone() } else { equation.sum.negated() };
    let change = if solved { positive } else { positive.divided(&a.abs()).without(x) };
    for constraint in constraints {
        if let Some(b) = constraint.sum.coefficient(x) {
            constraint.sum = constraint.sum.combine(&IBig::ONE, &change, &-b);
            if solved {
                constraint.from |= &equation.from;
            }
        }
    }
    Step::Assign(x.clone(), Sum::variable(x.clone()).combine(&IBig::ONE, &change, &IBig::NEG_ONE))
}

fn bounds<'a>(constraints: &'a [Constraint], x: &Term) -> impl Iterator<Item = &'a Constraint> {
    constraints.iter().filter(move |constraint| constraint.sum.coefficient(x).is_some())
}

/// The lower and the upper bounds of a variable, each with the size of its coefficient.
type Sides<'a> = [Vec<(&'a Constraint, IBig)>; 2];

fn sides(constraints: &[Constraint]) -> BTreeMap<&Term, Sides<'_>> {
    let mut sides = BTreeMap::<_, Sides>::new();
    for constraint in constraints {
        for (x, a) in &constraint.sum.terms {
            sides.entry(x).or_default()[usize::from(*a < IBig::ZERO)].push((constraint, a.abs()));
        }
    }
    sides
}

/// A solution outside the dark shadow is close to a bound of each side. These are the bounds of the side
/// with fewer such cases, each with how many values from 0 up its sum may then have.
fn splinters<'a>([lower, upper]: &Sides<'a>) -> Vec<(&'a Constraint, IBig)> {
    let near = |these: &[(&'a Constraint, IBig)], those: &[(&Constraint, IBig)]| -> Vec<_> {
        let Some(m) = those.iter().map(|(_, b)| b).max() else { return Vec::new() };
        these.iter().map(|(bound, a)| (*bound, (a * m - a).div_euclid(m))).collect()
    };
    std::cmp::min_by_key(near(lower, upper), near(upper, lower), |cases| count(cases))
}

fn count(cases: &[(&Constraint, IBig)]) -> IBig {
    cases.iter().map(|(_, n)| n).sum()
}

/// The one with the fewest splinters, and their number. With none, its shadow is exact.
fn easiest_variable(constraints: &[Constraint]) -> Option<(Term, IBig)> {
    let cost =
        |(x, sides): (&Term, Sides)| (count(&splinters(&sides)), sides[0].len() * sides[1].len(), x.clone());
    sides(constraints).into_iter().map(cost).min().map(|(splinters, _, x)| (x, splinters))
}

/// The constraints without `x`. The real shadow leaves room for a rational `x`; the dark one for an integer.
fn shadow(constraints: &[Constraint], x: &Term, dark: bool, fuel: &mut Fuel) -> Attempt<Vec<Constraint>> {
    let [lower, upper] = &sides(constraints)[x];
    if constraints.len() + lower.len() * upper.len() > MAX_CONSTRAINTS {
        return Err(GaveUp);
    }
    let mut shadow: Vec<_> = constraints.iter().filter(|c| c.sum.coefficient(x).is_none()).cloned().collect();
    for (low, a) in lower {
        for (high, b) in upper {
            fuel.spend(low.sum.work() + high.sum.work())?;
            let room = if dark { (a - IBig::ONE) * (b - IBig::ONE) } else { IBig::ZERO };
            shadow.push(Constraint {
                sum: low.sum.eliminate(x, &high.sum).plus(-room),
                from: &low.from | &high.from,
            });
        }
    }
    Ok(shadow)
}

/// Gives `x` the value nearest to 0 that its bounds allow, and says whether there is one.
fn extend(point: &mut Point, x: &Term, constraints: &[Constraint]) -> bool {
    point.remove(x);
    let mut value = IBig::ZERO;
    for bound in constraints {
        if let Some(a) = bound.sum.coefficient(x) {
            let limit = bound.sum.at(point).div_euclid(a.abs());
            value = if *a > IBig::ZERO { value.max(-limit) } else { value.min(limit) };
        }
    }
    point.insert(x.clone(), value);
    bounds(constraints, x).all(|bound| bound.sum.at(point) >= IBig::ZERO)
}

/// No variable can be eliminated exactly, so there are cases. `x` has the fewest, `cases`.
fn split(
    system: &System,
    x: &Term,
    cases: &IBig,
    depth: usize,
    fuel: &mut Fuel,
) -> Attempt<Result<Point, UBig>> {
    if depth > MAX_DEPTH {
        return Err(GaveUp);
    }
    let constraints = &system.constraints;
    let narrowest = system.ranges.iter().min_by_key(|(_, width)| width);
    let (mut core, cases) = if let Some((range, width)) = narrowest.filter(|(_, width)| width <= cases) {
        (range.from.clone(), vec![(range, width + IBig::ONE)])
    } else {
        let mut core = bounds(constraints, x).fold(UBig::ZERO, |core, bound| core | &bound.from);
        for dark in [false, true] {
            match decide(shadow(constraints, x, dark, fuel)?, depth, fuel)? {
                Ok(mut point) => {
                    if extend(&mut point, x, constraints) {
                        return Ok(Ok(point));
                    }
                }
                Err(causes) if dark => core |= causes,
                Err(causes) => return Ok(Err(causes)),
            }
        }
        (core, splinters(&sides(constraints)[x]))
    };
    for (bound, values) in cases {
        let mut value = IBig::ZERO;
        while value < values {
            let sum = bound.sum.clone().plus(-&value);
            let equation = [sum.negated(), sum].map(|sum| Constraint { sum, from: UBig::ZERO });
            match decide([&constraints[..], &equation].concat(), depth, fuel)? {
                Ok(point) => return Ok(Ok(point)),
                Err(causes) => core |= causes,
            }
            value += IBig::ONE;
        }
    }
    Ok(Err(core))
}
