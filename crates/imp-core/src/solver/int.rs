//! Integer terms, kept as polynomials in normal form.

use dashu_int::IBig;
use dashu_int::ops::DivRemEuclid;

use super::Prop;
use super::term::{Kind, Sum, Term, Unknown};
use crate::lang::Num;

/// Past these, a sum stays in brackets and a number is not computed.
pub(super) const MAX_BITS: usize = 1 << 14;
const MAX_TERMS: usize = 256;
const MAX_DEGREE: usize = 16;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Int(pub(super) Term);

impl Int {
    pub fn constant(n: Num) -> Self {
        Self::number(n.with_big(IBig::clone))
    }

    pub fn unknown(x: Unknown) -> Self {
        Self::of(Kind::Unknown(x))
    }

    pub fn plus(&self, other: &Self) -> Self {
        Self::bounded(self.sum().combine(&IBig::ONE, other.sum(), &IBig::ONE))
    }

    pub fn minus(&self, other: &Self) -> Self {
        Self::bounded(self.sum().combine(&IBig::ONE, other.sum(), &IBig::NEG_ONE))
    }

    /// Subtraction cut off at 0.
    pub fn monus(&self, other: &Self) -> Self {
        // `(a - 1) - 1` is `a - 2`: an unrolled countdown has one case, not one a round.
        if other.as_number().is_some_and(|n| *n >= IBig::ZERO)
            && let Some(uncut) = self.before_cut()
        {
            return Self::ite(&Prop::at_most(other, uncut), &uncut.minus(other), &Self::number(0));
        }
        Self::ite(&Prop::at_most(other, self), &self.minus(other), &Self::number(0))
    }

    /// The `a` of which this is `max a 0`.
    fn before_cut(&self) -> Option<&Self> {
        let Kind::Ite(c, a, b) = self.sum().variables().next().filter(|x| Self::atom(x) == *self)?.kind()
        else {
            return None;
        };
        let zero = Self::number(0);
        let (c, uncut) = if *b == zero { (c.clone(), a) } else { (c.negated(), b) };
        ((*a == zero || *b == zero) && c == Prop::at_most(&zero, uncut)).then_some(uncut)
    }

    pub fn times(&self, other: &Self) -> Self {
        match product(self.sum(), other.sum()) {
            Some(sum) => Self::bounded(sum),
            None => {
                let mut factors = [self, other].map(|a| Term::new(Kind::Bracket(a.clone())));
                factors.sort();
                Self::of(Kind::Product(factors.into()))
            }
        }
    }

    /// Rounds down. `n / 0` is 0.
    pub fn div(&self, divisor: &Self) -> Self {
        let zero = Self::number(0);
        match divisor.as_number() {
            Some(d) if d.is_zero() => zero,
            Some(d) if *d < IBig::ZERO => zero.minus(self).div(&Self::number(-d)),
            Some(d) => {
                // Multiples of `d` come out, so that `(x + 2) / 2` is `x / 2 + 1`.
                let (whole, rest) = self.sum().terms.iter().cloned().partition(|(_, a)| (a % d).is_zero());
                let (quotient, remainder) = (&self.sum().constant).div_rem_euclid(d);
                let whole = Self::from(Sum { terms: whole, constant: quotient * d }.divided(d));
                let rest = Sum { terms: rest, constant: remainder.into() };
                if rest.terms.is_empty() {
                    return whole;
                }
                let common = rest.common_divisor(d);
                whole.plus(&Self::of(Kind::Div(rest.divided(&common).into(), Self::number(d / common))))
            }
            None => Self::of(Kind::Div(self.clone(), divisor.clone())),
        }
    }

    /// It has the sign of the divisor. `n mod 0` is n.
    pub fn modulo(&self, divisor: &Self) -> Self {
        self.minus(&divisor.times(&self.div(divisor)))
    }

    pub fn ite(c: &Prop, a: &Self, b: &Self) -> Self {
        match c.as_truth() {
            Some(true) => return a.clone(),
            Some(false) => return b.clone(),
            None if !c.positive => return Self::ite(&c.negated(), b, a),
            None => {}
        }
        let (a, b) = (a.given(c), b.given(&c.negated()));
        if a.sum().terms != b.sum().terms {
            return Self::of(Kind::Ite(c.clone(), a, b));
        }
        // Counters that move under the same condition share one atom, which keeps them in step.
        let indicator = Self::of(Kind::Ite(c.clone(), Self::number(1), Self::number(0)));
        b.plus(&indicator.times(&a.minus(&b)))
    }

    /// With the cases on `c` at its top resolved, as in `if X > 0 then X := X - 1`.
    fn given(&self, c: &Prop) -> Self {
        let case = |atom: &Term| {
            let Kind::Ite(condition, a, b) = atom.kind() else { return None };
            (condition.term == c.term).then(|| if c.positive { a.clone() } else { b.clone() })
        };
        if self.sum().variables().all(|atom| case(atom).is_none()) {
            return self.clone();
        }
        Self::from_sum(self.sum(), |atom| case(atom).unwrap_or_else(|| Self::atom(atom)))
    }

    /// A function of which nothing is known, but that equal arguments give equal results.
    pub fn call(function: u32, arguments: Vec<Int>) -> Self {
        Self::of(Kind::Call(function, arguments))
    }

    pub fn as_constant(&self) -> Option<Num> {
        self.as_number().cloned().map(Num::from)
    }

    pub(super) fn number(n: impl Into<IBig>) -> Self {
        Sum::constant(n.into()).into()
    }

    pub(super) fn as_number(&self) -> Option<&IBig> {
        self.sum().terms.is_empty().then_some(&self.sum().constant)
    }

    pub(super) fn atom(atom: &Term) -> Self {
        Sum::variable(atom.clone()).into()
    }

    pub(super) fn sum(&self) -> &Sum {
        let Kind::Sum(sum) = self.0.kind() else { unreachable!("an Int is only made from a sum") };
        sum
    }

    /// `sum`, with `value` of each atom in its place.
    pub(super) fn from_sum(sum: &Sum, value: impl Fn(&Term) -> Self) -> Self {
        let (mut terms, mut constant) = (Vec::new(), sum.constant.clone());
        for (atom, a) in &sum.terms {
            let value = if a.is_one() { value(atom) } else { value(atom).times(&Self::number(a.clone())) };
            terms.extend_from_slice(&value.sum().terms);
            constant += &value.sum().constant;
        }
        Self::bounded(Sum::new(terms, constant))
    }

    fn of(atom: Kind) -> Self {
        Self::atom(&Term::new(atom))
    }

    fn bounded(sum: Sum) -> Self {
        if sum.terms.len() > MAX_TERMS { Self::of(Kind::Bracket(sum.into())) } else { sum.into() }
    }
}

impl From<Sum> for Int {
    fn from(sum: Sum) -> Self {
        Self(Term::new(Kind::Sum(sum)))
    }
}

pub(super) fn degree(sum: &Sum) -> usize {
    sum.variables().map(|atom| atom.factors().len()).max().unwrap_or(0)
}

/// Multiplies out, unless the result would be too large.
pub(super) fn product(a: &Sum, b: &Sum) -> Option<Sum> {
    let (a_bits, b_bits) = (a.bits(), b.bits());
    if a.terms.len() * b.terms.len() > MAX_TERMS
        || degree(a) + degree(b) > MAX_DEGREE
        || (a_bits + b_bits > MAX_BITS && a_bits.min(b_bits) > 1)
    {
        return None;
    }
    let mut terms = Vec::new();
    for (x, c) in &a.terms {
        terms.extend(b.terms.iter().map(|(y, d)| (monomial([x.factors(), y.factors()].concat()), c * d)));
        terms.push((x.clone(), c * &b.constant));
    }
    terms.extend(b.terms.iter().map(|(y, d)| (y.clone(), d * &a.constant)));
    Some(Sum::new(terms, &a.constant * &b.constant))
}

/// The product of one or more atoms.
pub(super) fn monomial(mut factors: Vec<Term>) -> Term {
    factors.sort();
    if let [only] = &factors[..] { only.clone() } else { Term::new(Kind::Product(factors)) }
}

/// What an atom means, as far as a proposition without quantifiers can say.
pub(super) fn definition(atom: &Term) -> Option<Prop> {
    let between = |low: &Int, x: &Int, high: &Int| Prop::all([Prop::at_most(low, x), Prop::at_most(x, high)]);
    match atom.kind() {
        Kind::Ite(c, a, b) => {
            let it = Int::atom(atom);
            // Bounds that hold in both cases often spare the split, and so a chain of n spares 2^n.
            let (a_larger, b_larger) = (Prop::at_most(b, a), Prop::at_most(a, b));
            let bounds = if a_larger == *c || b_larger == c.negated() {
                Prop::all([Prop::at_most(a, &it), Prop::at_most(b, &it)])
            } else if b_larger == *c || a_larger == c.negated() {
                Prop::all([Prop::at_most(&it, a), Prop::at_most(&it, b)])
            } else {
                match a_larger.as_truth() {
                    Some(true) => between(b, &it, a),
                    Some(false) => between(a, &it, b),
                    None => Prop::truth(true),
                }
            };
            Some(Prop::all([
                c.implies(&Prop::equal(&it, a)),
                c.negated().implies(&Prop::equal(&it, b)),
                bounds,
            ]))
        }
        Kind::Div(n, d) => {
            let (it, zero, one) = (Int::atom(atom), Int::number(0), Int::number(1));
            let remainder = n.minus(&d.times(&it));
            Some(Prop::all([
                Prop::at_most(&one, d).implies(&between(&zero, &remainder, &d.minus(&one))),
                Prop::at_most(&d.plus(&one), &zero).implies(&between(&d.plus(&one), &remainder, &zero)),
                Prop::equal(d, &zero).implies(&Prop::equal(&it, &zero)),
            ]))
        }
        Kind::Bracket(a) => Some(Prop::equal(&Int::atom(atom), a)),
        Kind::Unknown(_) | Kind::Product(_) | Kind::Call(..) => None,
        Kind::Sum(_) | Kind::NonNegative(_) | Kind::All(_) | Kind::Exists(..) => None,
    }
}
