//! Sums of multiples of variables. As a constraint, a sum says that it is at least 0.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::hash::{Hash, Hasher};

use dashu_int::ops::{Abs, BitTest, DivEuclid, Gcd};
use dashu_int::{IBig, Sign};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Linear<V> {
    /// Sorted by variable. No coefficient is 0.
    pub terms: Vec<(V, IBig)>,
    pub constant: IBig,
}

impl<V: Ord + Clone> Linear<V> {
    pub fn constant(constant: IBig) -> Self {
        Self { terms: Vec::new(), constant }
    }

    pub fn variable(x: V) -> Self {
        Self { terms: vec![(x, IBig::ONE)], constant: IBig::ZERO }
    }

    /// From terms in any order, with repeats.
    pub fn new(mut terms: Vec<(V, IBig)>, constant: IBig) -> Self {
        terms.sort_by(|a, b| a.0.cmp(&b.0));
        terms.dedup_by(|later, kept| {
            let same = later.0 == kept.0;
            if same {
                kept.1 += &later.1;
            }
            same
        });
        terms.retain(|(_, a)| !a.is_zero());
        Self { terms, constant }
    }

    pub fn variables(&self) -> impl Iterator<Item = &V> {
        self.terms.iter().map(|(x, _)| x)
    }

    pub fn coefficient(&self, x: &V) -> Option<&IBig> {
        self.terms.binary_search_by(|(y, _)| y.cmp(x)).ok().map(|i| &self.terms[i].1)
    }

    /// `a * self + b * other`, where neither factor is 0.
    pub fn combine(&self, a: &IBig, other: &Self, b: &IBig) -> Self {
        let mut terms = Vec::with_capacity(self.terms.len() + other.terms.len());
        let (mut left, mut right) = (self.terms.iter().peekable(), other.terms.iter().peekable());
        while let (Some((x, c)), Some((y, d))) = (left.peek(), right.peek()) {
            let order = x.cmp(y);
            let term = match order {
                Ordering::Less => (x.clone(), a * c),
                Ordering::Equal => (x.clone(), a * c + b * d),
                Ordering::Greater => (y.clone(), b * d),
            };
            terms.extend((!term.1.is_zero()).then_some(term));
            left.next_if(|_| order.is_le());
            right.next_if(|_| order.is_ge());
        }
        terms.extend(left.map(|(x, c)| (x.clone(), a * c)));
        terms.extend(right.map(|(y, d)| (y.clone(), b * d)));
        Self { terms, constant: a * &self.constant + b * &other.constant }
    }

    /// A positive multiple of `self` plus the multiple of `other` that cancels `x`.
    pub fn eliminate(&self, x: &V, other: &Self) -> Self {
        match (self.coefficient(x), other.coefficient(x)) {
            (Some(b), Some(a)) => self.combine(&a.abs(), other, &-(b * a.signum())),
            _ => self.clone(),
        }
    }

    pub fn negated(&self) -> Self {
        Self { terms: self.terms.iter().map(|(x, a)| (x.clone(), -a)).collect(), constant: -&self.constant }
    }

    pub fn plus(mut self, n: impl Into<IBig>) -> Self {
        self.constant += n.into();
        self
    }

    pub fn without(mut self, x: &V) -> Self {
        self.terms.retain(|(y, _)| y != x);
        self
    }

    pub fn leads_negative(&self) -> bool {
        self.terms.first().is_some_and(|(_, a)| a.sign() == Sign::Negative)
    }

    /// The greatest common divisor of `n` and the coefficients.
    pub fn common_divisor(&self, n: &IBig) -> IBig {
        self.terms.iter().fold(n.abs(), |d, (_, a)| if d.is_one() { d } else { d.gcd(a).into() })
    }

    /// Each number divided by a positive `d`, rounding down.
    pub fn divided(mut self, d: &IBig) -> Self {
        if *d > IBig::ONE {
            let numbers = self.terms.iter_mut().map(|(_, a)| a).chain([&mut self.constant]);
            numbers.for_each(|a| *a = (&*a).div_euclid(d));
            self.terms.retain(|(_, a)| !a.is_zero());
        }
        self
    }

    /// The same constraint on integers, in lowest terms: `2x - 1 >= 0` is `x - 1 >= 0`.
    pub fn tightened(self) -> Self {
        let d = self.common_divisor(&IBig::ZERO);
        self.divided(&d)
    }

    /// A variable that `point` lacks is 0.
    pub fn at(&self, point: &BTreeMap<V, IBig>) -> IBig {
        self.terms.iter().filter_map(|(x, a)| Some(a * point.get(x)?)).sum::<IBig>() + &self.constant
    }

    fn numbers(&self) -> impl Iterator<Item = &IBig> {
        self.terms.iter().map(|(_, a)| a).chain([&self.constant])
    }

    /// The length of its longest number.
    pub fn bits(&self) -> usize {
        self.numbers().map(BitTest::bit_len).max().unwrap_or(0)
    }

    /// The fuel that one operation on it costs.
    pub fn work(&self) -> usize {
        2 + self.numbers().map(work).sum::<usize>()
    }
}

/// The fuel that one operation on `n` costs.
pub(super) fn work(n: &IBig) -> usize {
    let words = (n.bit_len() / 64).min(1 << 12);
    1 + 4 * words + words * words / 8
}

/// By residues, because `IBig`'s own hash depends on the machine.
impl<V: Hash + Ord + Clone> Hash for Linear<V> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.variables().for_each(|x| x.hash(state));
        self.numbers().for_each(|a| i64::try_from(a).unwrap_or_else(|_| a % (i64::MAX - 24)).hash(state));
    }
}
