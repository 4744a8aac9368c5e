//! Values for the unknowns, and evaluation: the check on everything else.

use std::collections::BTreeMap;

use dashu_int::IBig;
use dashu_int::ops::{Abs, BitTest, DivEuclid};

use super::int::MAX_BITS;
use super::linear::work;
use super::term::{Kind, Map, Point, Term, Unknown};
use super::{Attempt, Fuel, Prop};
use crate::lang::Num;

/// How many small models are tried blindly.
const SMALL_MODELS: usize = 250;

#[derive(Clone, Debug, Default)]
pub(crate) struct Model {
    pub(super) unknowns: BTreeMap<Unknown, IBig>,
    calls: BTreeMap<(u32, Vec<IBig>), IBig>,
    /// Whether each `exists` holds at these values, where that was established.
    pub(super) quantifiers: BTreeMap<Term, bool>,
}

/// Truth values are 1 and 0. `None` is a number too large, or an `exists` that was not established.
pub(super) type Values = Map<Option<IBig>>;

impl Model {
    /// Of a free unknown, or one that an outermost `exists` binds. It is 0 if nothing constrains it.
    pub fn value(&self, x: Unknown) -> Num {
        self.unknowns.get(&x).cloned().unwrap_or_default().into()
    }

    /// Whether `p` is surely false here. The work is taken from `fuel`.
    pub fn falsifies(&self, p: &Prop, fuel: &mut u64) -> bool {
        let mut left = Fuel(*fuel);
        let is_false = matches!(self.satisfies(&p.negated(), &mut left), Ok(true));
        *fuel = left.0;
        is_false
    }

    pub(super) fn at(point: &Point, atoms: &[Term]) -> Self {
        let mut model = Self::default();
        for atom in atoms {
            let value = point.get(atom).cloned().unwrap_or_default();
            if let Kind::Unknown(x) = atom.kind() {
                model.unknowns.insert(*x, value);
            } else if let Kind::Call(function, arguments) = atom.kind() {
                model.calls.insert((*function, arguments.iter().map(|a| a.sum().at(point)).collect()), value);
            }
        }
        model
    }

    pub(super) fn satisfies(&self, p: &Prop, fuel: &mut Fuel) -> Attempt<bool> {
        Ok(self.truth(p, &mut Values::default(), fuel)? == Some(true))
    }

    /// Leaves the value of every term of `p` in `values`.
    pub(super) fn truth(&self, p: &Prop, values: &mut Values, fuel: &mut Fuel) -> Attempt<Option<bool>> {
        p.term.fold(values, fuel, |term, values, fuel| {
            let value = self.evaluate(term, values).filter(|n| n.bit_len() <= 2 * MAX_BITS);
            fuel.spend(value.as_ref().map_or(1, work))?;
            Ok(value)
        })?;
        Ok(truth(p, values))
    }

    fn evaluate(&self, term: &Term, values: &Values) -> Option<IBig> {
        let of = |part: &Term| values[part].as_ref();
        Some(match term.kind() {
            Kind::Sum(sum) => {
                sum.terms.iter().try_fold(sum.constant.clone(), |n, (x, a)| Some(n + a * of(x)?))?
            }
            Kind::Unknown(x) => self.unknowns.get(x).cloned().unwrap_or_default(),
            Kind::Product(factors) => product(factors.iter().map(of))?,
            Kind::Ite(c, a, b) => of(if truth(c, values)? { &a.0 } else { &b.0 })?.clone(),
            Kind::Div(n, d) => match (of(&n.0)?, of(&d.0)?) {
                (_, d) if d.is_zero() => IBig::ZERO,
                (n, d) => (n * d.signum()).div_euclid(d.abs()),
            },
            Kind::Call(function, arguments) => {
                let arguments = arguments.iter().map(|a| of(&a.0).cloned()).collect::<Option<_>>()?;
                self.calls.get(&(*function, arguments)).cloned().unwrap_or_default()
            }
            Kind::Bracket(a) => of(&a.0)?.clone(),
            Kind::NonNegative(a) => (*of(&a.0)? >= IBig::ZERO).into(),
            Kind::All(ps) if ps.iter().any(|p| truth(p, values) == Some(false)) => IBig::ZERO,
            Kind::All(ps) => ps.iter().all(|p| truth(p, values).is_some()).then_some(IBig::ONE)?,
            Kind::Exists(..) => (*self.quantifiers.get(term)?).into(),
        })
    }

    /// Tries small natural numbers for this model's unknowns, by increasing total.
    pub(super) fn small_one(&self, p: &Prop, fuel: &mut Fuel) -> Attempt<Option<Self>> {
        let mut model = Self { quantifiers: BTreeMap::new(), ..self.clone() };
        let mut values = vec![0_usize; model.unknowns.len()];
        let Some(last) = values.len().checked_sub(1) else { return Ok(None) };
        // At most a quarter of the fuel goes on guessing.
        let floor = fuel.0 - fuel.0 / 4;
        for _ in 0..SMALL_MODELS {
            model.unknowns.values_mut().zip(&values).for_each(|(value, &n)| *value = n.into());
            if model.satisfies(p, fuel)? {
                return Ok(Some(model));
            }
            if fuel.0 < floor {
                break;
            }
            // The next way to share out the total, or the first way to share out one more.
            let first = values.iter().position(|&n| n > 0).unwrap_or(last);
            let taken = std::mem::take(&mut values[first]);
            if first == last {
                values[0] = taken + 1;
            } else {
                values[0] = taken - 1;
                values[first + 1] += 1;
            }
        }
        Ok(None)
    }

    /// Moves each unknown in turn to a smaller natural number, if `p` stays true.
    pub(super) fn shrunk(mut self, p: &Prop, fuel: &mut Fuel) -> Self {
        // Whether an `exists` holds at other values is not known.
        if !self.quantifiers.is_empty() {
            return self;
        }
        let allowance = (fuel.0 / 4).min(20_000);
        let mut spare = Fuel(allowance);
        for (x, value) in self.unknowns.clone() {
            let smaller = (0..4).map(IBig::from).filter(|n| *n < value || value < IBig::ZERO);
            let kept = smaller.into_iter().any(|n| {
                self.unknowns.insert(x, n);
                matches!(self.satisfies(p, &mut spare), Ok(true))
            });
            if !kept {
                self.unknowns.insert(x, value);
            }
        }
        fuel.0 -= allowance - spare.0;
        self
    }
}

pub(super) fn truth(p: &Prop, values: &Values) -> Option<bool> {
    Some(values[&p.term].as_ref()?.is_one() == p.positive)
}

/// `None` if it is too large.
pub(super) fn product<'a>(mut factors: impl Iterator<Item = Option<&'a IBig>>) -> Option<IBig> {
    factors.try_fold(IBig::ONE, |n, factor| Some(n * factor?).filter(|n| n.bit_len() <= 2 * MAX_BITS))
}
