//! Propositions, and substitution in them.

use std::collections::BTreeSet;

use dashu_int::IBig;

use super::term::{Kind, Map, Sum, Term, Unknown};
use super::{Attempt, Fuel, Int};

#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Prop {
    pub(super) term: Term,
    pub(super) positive: bool,
}

impl Prop {
    pub fn truth(value: bool) -> Self {
        Self::of(Kind::All(Vec::new())).signed(value)
    }

    pub fn equal(a: &Int, b: &Int) -> Self {
        let difference = a.sum().combine(&IBig::ONE, b.sum(), &IBig::NEG_ONE);
        let mut sides = [Self::non_negative(difference.negated()), Self::non_negative(difference)];
        sides.sort();
        Self::all(sides)
    }

    pub fn at_most(a: &Int, b: &Int) -> Self {
        Self::non_negative(b.sum().combine(&IBig::ONE, a.sum(), &IBig::NEG_ONE))
    }

    pub fn negated(&self) -> Self {
        self.clone().signed(false)
    }

    pub fn all(ps: impl IntoIterator<Item = Prop>) -> Self {
        let (mut parts, mut seen) = (Vec::new(), BTreeSet::new());
        for p in ps {
            if p.as_truth() == Some(false) || seen.contains(&p.negated()) {
                return Self::truth(false);
            }
            if p.as_truth().is_none() && seen.insert(p.clone()) {
                parts.push(p);
            }
        }
        if parts.len() == 1 { parts.remove(0) } else { Self::of(Kind::All(parts)) }
    }

    /// The search tries them in this order.
    pub fn any(ps: impl IntoIterator<Item = Prop>) -> Self {
        Self::all(ps.into_iter().map(|p| p.negated())).negated()
    }

    pub fn implies(&self, other: &Self) -> Self {
        Self::any([self.negated(), other.clone()])
    }

    pub fn iff(&self, other: &Self) -> Self {
        Self::all([self.implies(other), other.implies(self)])
    }

    /// Nothing in `xs` may also be used free, or be bound again inside `p`.
    pub fn exists(xs: Vec<Unknown>, p: Prop) -> Self {
        if xs.is_empty() || p.as_truth().is_some() { p } else { Self::of(Kind::Exists(xs, p)) }
    }

    pub fn forall(xs: Vec<Unknown>, p: Prop) -> Self {
        Self::exists(xs, p.negated()).negated()
    }

    pub fn as_truth(&self) -> Option<bool> {
        matches!(self.term.kind(), Kind::All(ps) if ps.is_empty()).then_some(self.positive)
    }

    pub(super) fn non_negative(sum: Sum) -> Self {
        let sum = sum.tightened();
        if sum.terms.is_empty() {
            Self::truth(sum.constant >= IBig::ZERO)
        } else if sum.leads_negative() {
            // So that an inequality and its opposite are one term.
            Self::of(Kind::NonNegative(sum.negated().plus(-1).into())).negated()
        } else {
            Self::of(Kind::NonNegative(sum.into()))
        }
    }

    /// The sum that it says is at least 0.
    pub(super) fn as_inequality(&self) -> Option<Sum> {
        let Kind::NonNegative(a) = self.term.kind() else { return None };
        Some(if self.positive { a.sum().clone() } else { a.sum().negated().plus(-1) })
    }

    pub(super) fn signed(self, positive: bool) -> Self {
        Self { term: self.term, positive: self.positive == positive }
    }

    fn of(kind: Kind) -> Self {
        Self { term: Term::new(kind), positive: true }
    }

    /// Puts each of `values` in the place of its term.
    pub(super) fn substitute(&self, values: Map<Rebuilt>, fuel: &mut Fuel) -> Attempt<Self> {
        self.rebuild(values, fuel, |xs, body, _| Ok(Self::exists(xs.to_vec(), body)))
    }

    /// Builds it again from the leaves up, with `exists` for that constructor. Terms in `done` are given.
    pub(super) fn rebuild(
        &self,
        mut done: Map<Rebuilt>,
        fuel: &mut Fuel,
        mut exists: impl FnMut(&[Unknown], Self, &mut Fuel) -> Attempt<Self>,
    ) -> Attempt<Self> {
        self.term.fold(&mut done, fuel, |term, done, fuel| {
            let int = |term: &Term| done[term].int();
            let prop = |p: &Self| done[&p.term].prop().signed(p.positive);
            let mut work = 10;
            term.kind().for_each_part(|part| {
                work += if let Rebuilt::Int(a) = &done[part] { 4 * a.sum().work() } else { 4 }
            });
            fuel.spend(work)?;
            Ok(match term.kind() {
                Kind::Sum(sum) => Rebuilt::Int(Int::from_sum(sum, int)),
                Kind::Unknown(x) => Rebuilt::Int(Int::unknown(*x)),
                Kind::Product(factors) => {
                    Rebuilt::Int(factors.iter().fold(Int::number(1), |a, b| a.times(&int(b))))
                }
                Kind::Ite(c, a, b) => Rebuilt::Int(Int::ite(&prop(c), &int(&a.0), &int(&b.0))),
                Kind::Div(a, b) => Rebuilt::Int(int(&a.0).div(&int(&b.0))),
                Kind::Call(f, arguments) => {
                    Rebuilt::Int(Int::call(*f, arguments.iter().map(|a| int(&a.0)).collect()))
                }
                Kind::Bracket(a) => Rebuilt::Int(int(&a.0)),
                Kind::NonNegative(a) => Rebuilt::Prop(Self::non_negative(int(&a.0).sum().clone())),
                Kind::All(ps) => Rebuilt::Prop(Self::all(ps.iter().map(prop))),
                Kind::Exists(xs, p) => Rebuilt::Prop(exists(xs, prop(p), fuel)?),
            })
        })?;
        Ok(done[&self.term].prop().signed(self.positive))
    }
}

/// What takes a term's place. It is of the term's own sort.
pub(super) enum Rebuilt {
    Int(Int),
    Prop(Prop),
}

impl Rebuilt {
    fn int(&self) -> Int {
        let Self::Int(a) = self else { unreachable!("a proposition took the place of a number") };
        a.clone()
    }

    fn prop(&self) -> Prop {
        let Self::Prop(p) = self else { unreachable!("a number took the place of a proposition") };
        p.clone()
    }
}
