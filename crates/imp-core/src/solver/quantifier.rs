//! Lemmas about `exists`. Where a case takes one to be true, its body must hold. Where a case takes one to
//! be false but it has a witness, the lemma is that the body at that witness implies it.
//!
//! A witness is given as terms in the free unknowns, chosen as in Cooper's method. A linear body has only
//! finitely many of those, so the lemmas come to an end.

use std::collections::{BTreeMap, BTreeSet};

use dashu_int::IBig;
use dashu_int::ops::{Abs, DivEuclid, Gcd, RemEuclid};

use super::int::definition;
use super::model::{Values, truth};
use super::prop::Rebuilt;
use super::term::{Kind, Map, Point, Sum, Term, Unknown};
use super::{Attempt, Fuel, GaveUp, Int, Model, Prop, satisfy};

/// How often a witness may be mere numbers, of which there is no end.
const MAX_GUESSES: usize = 24;

#[derive(Default)]
pub(super) struct Quantifiers {
    /// The body of each `exists` that was taken to be true. Its unknowns are now free.
    opened: Map<Prop>,
    freed: BTreeSet<Unknown>,
    last_name: Option<u32>,
    /// Each `exists` that was taken to be false, with no quantifier left in its body.
    flattened: Map<(Vec<Unknown>, Prop)>,
    guesses: usize,
    /// In the last case, whether some `exists` has a witness depended on what the called functions are.
    pub left_to_calls: bool,
}

impl Quantifiers {
    /// Notes in `model` which of a case's `claims` hold, and gives lemmas about the others.
    pub fn lemmas(
        &mut self,
        root: &Prop,
        claims: &[Prop],
        model: &mut Model,
        fuel: &mut Fuel,
    ) -> Attempt<Vec<Prop>> {
        self.left_to_calls = false;
        let mut lemmas = Vec::new();
        let (mut affirmed, denied): (Vec<_>, Vec<_>) = claims.iter().partition(|claim| claim.positive);
        for claim in &affirmed {
            if !self.opened.contains_key(&claim.term) {
                lemmas.push(claim.implies(&self.open(root, &claim.term, fuel)?));
            }
        }
        if !lemmas.is_empty() {
            return Ok(lemmas);
        }
        for claim in denied {
            lemmas.extend(self.instance(&claim.term, model, fuel)?.map(|p| p.implies(&claim.negated())));
        }
        // One may rest on another, and the inner ones tend to come last.
        loop {
            let before = affirmed.len();
            for i in (0..before).rev() {
                if model.satisfies(&self.opened[&affirmed[i].term], fuel)? {
                    model.quantifiers.insert(affirmed.remove(i).term.clone(), true);
                }
            }
            if affirmed.len() == before {
                return Ok(lemmas);
            }
        }
    }

    /// The body. An unknown that another `exists` has freed gets a new name.
    fn open(&mut self, root: &Prop, exists: &Term, fuel: &mut Fuel) -> Attempt<Prop> {
        let (xs, body) = parts(exists).ok_or(GaveUp)?;
        let mut renamed = Map::default();
        for &x in xs {
            if !self.freed.insert(x) {
                let last = self.last_name.map_or_else(|| last_name(root, fuel), Ok)?;
                let name = *self.last_name.insert(last.checked_add(1).ok_or(GaveUp)?);
                renamed.insert(atom(x), Rebuilt::Int(Int::unknown(Unknown(name))));
            }
        }
        let body = if renamed.is_empty() { body.clone() } else { body.substitute(renamed, fuel)? };
        self.opened.insert(exists.clone(), body.clone());
        Ok(body)
    }

    /// An instance of the body that is true in `model`. If there is none, notes that in the model.
    fn instance(&mut self, exists: &Term, model: &mut Model, fuel: &mut Fuel) -> Attempt<Option<Prop>> {
        if !self.flattened.contains_key(exists) {
            let (mut xs, mut body) = (Vec::new(), Prop { term: exists.clone(), positive: true });
            while let Some((more, inner)) = parts(&body.term).filter(|_| body.positive) {
                xs.extend(more);
                body = inner.clone();
            }
            self.flattened.insert(exists.clone(), (xs, body.rebuild(Map::default(), fuel, eliminate)?));
        }
        let (xs, body) = &self.flattened[exists];
        let (mut values, mut bound) = (Values::default(), Bound::new(xs));
        model.truth(body, &mut values, fuel)?;
        bound.mark(body, fuel)?;
        let (mut fixed, mut has_calls) = (Map::default(), false);
        for term in body.term.subterms(fuel)? {
            if bound.is_in(&term) {
                has_calls |= matches!(term.kind(), Kind::Call(..));
            } else if !matches!(term.kind(), Kind::NonNegative(_) | Kind::All(_)) {
                fixed.insert(term.clone(), Rebuilt::Int(Int::number(values[&term].clone().ok_or(GaveUp)?)));
            }
        }
        let Some(inner) = satisfy(&body.substitute(fixed, fuel)?, fuel)? else {
            model.quantifiers.insert(exists.clone(), false);
            return Ok(None);
        };
        self.left_to_calls |= has_calls;
        let mut both = model.clone();
        both.unknowns.extend(xs.iter().map(|x| (*x, inner.unknowns.get(x).cloned().unwrap_or_default())));
        generalize(xs, body, &both, &mut self.guesses, fuel).map(Some)
    }
}

fn parts(term: &Term) -> Option<(&[Unknown], &Prop)> {
    if let Kind::Exists(xs, body) = term.kind() { Some((xs, body)) } else { None }
}

fn atom(x: Unknown) -> Term {
    Term::new(Kind::Unknown(x))
}

fn last_name(root: &Prop, fuel: &mut Fuel) -> Attempt<u32> {
    let names = |term: &Term| {
        if let Kind::Unknown(x) = term.kind() { Some(*x) } else { parts(term)?.0.iter().copied().max() }
    };
    Ok(root.term.subterms(fuel)?.iter().filter_map(names).max().map_or(0, |x| x.0))
}

/// `exists xs, body` without the quantifier: instances, until they cover every model of the body.
fn eliminate(xs: &[Unknown], body: Prop, fuel: &mut Fuel) -> Attempt<Prop> {
    let (mut instances, mut guesses) = (Vec::new(), 0);
    loop {
        let covered = Prop::any(instances.iter().cloned());
        let Some(model) = satisfy(&Prop::all([body.clone(), covered.negated()]), fuel)? else {
            return Ok(covered);
        };
        instances.push(generalize(xs, &body, &model, &mut guesses, fuel)?);
    }
}

/// Which terms mention a bound unknown.
struct Bound(Map<bool>);

impl Bound {
    fn new(xs: &[Unknown]) -> Self {
        Self(xs.iter().map(|&x| (atom(x), true)).collect())
    }

    fn mark(&mut self, p: &Prop, fuel: &mut Fuel) -> Attempt<()> {
        p.term.fold(&mut self.0, fuel, |term, marks, _| {
            let mut any = false;
            term.kind().for_each_part(|part| any |= marks[part]);
            Ok(any)
        })
    }

    fn is_in(&self, term: &Term) -> bool {
        self.0[term]
    }
}

/// The body, with terms for `xs` that make it true in `model` and in models like it.
fn generalize(
    xs: &[Unknown],
    body: &Prop,
    model: &Model,
    guesses: &mut usize,
    fuel: &mut Fuel,
) -> Attempt<Prop> {
    let instance = |witness: &dyn Fn(Unknown) -> Int, fuel: &mut Fuel| {
        body.substitute(xs.iter().map(|&x| (atom(x), Rebuilt::Int(witness(x)))).collect(), fuel)
    };
    let witnesses = Projection::new(xs, body, model, fuel)?.witnesses(fuel)?;
    let general = instance(&|x| witnesses.get(&atom(x)).cloned().unwrap_or_else(|| Int::number(0)), fuel)?;
    if model.satisfies(&general, fuel)? {
        return Ok(general);
    }
    *guesses += 1;
    if *guesses > MAX_GUESSES {
        return Err(GaveUp);
    }
    instance(&|x| Int::constant(model.value(x)), fuel)
}

/// Linear facts that hold at `point`, and make a body true.
#[derive(Default)]
struct Projection {
    inequalities: BTreeSet<Sum>,
    /// The number divides the sum.
    multiples: Vec<(IBig, Sum)>,
    /// The atoms that mention a bound unknown.
    variables: BTreeSet<Term>,
    point: Point,
}

impl Projection {
    fn new(xs: &[Unknown], body: &Prop, model: &Model, fuel: &mut Fuel) -> Attempt<Self> {
        let (mut this, mut values, mut bound) = (Self::default(), Values::default(), Bound::new(xs));
        let (mut facts, mut seen) = (vec![body.clone()], BTreeSet::new());
        while let Some(fact) = facts.pop() {
            bound.mark(&fact, fuel)?;
            model.truth(&fact, &mut values, fuel)?;
            if !bound.is_in(&fact.term) || truth(&fact, &values) != Some(true) || !seen.insert(fact.clone()) {
                continue;
            }
            if let Some(sum) = fact.as_inequality() {
                for atom in sum.variables() {
                    this.point.insert(atom.clone(), values[atom].clone().ok_or(GaveUp)?);
                    if bound.is_in(atom) && this.variables.insert(atom.clone()) {
                        facts.extend(definition(atom));
                    }
                }
                this.inequalities.insert(sum);
            } else if let Kind::All(ps) = fact.term.kind() {
                if fact.positive {
                    facts.extend_from_slice(ps);
                } else {
                    let false_ones = ps.iter().filter(|p| truth(p, &values) == Some(false));
                    facts.extend(false_ones.min_by_key(|p| bound.is_in(&p.term)).map(Prop::negated));
                }
            }
        }
        Ok(this)
    }

    /// Eliminates the variables one by one, and gives each a term without any of them.
    fn witnesses(mut self, fuel: &mut Fuel) -> Attempt<BTreeMap<Term, Int>> {
        let mut steps = Vec::new();
        while let Some((x, bound)) = self.next_bound() {
            let sums = self.inequalities.iter().chain(self.multiples.iter().map(|(_, sum)| sum));
            fuel.spend(10 * sums.map(Sum::work).sum::<usize>())?;
            let a = bound.coefficient(&x).ok_or(GaveUp)?.clone();
            // `x` moves towards its bound in steps that keep every multiple a multiple.
            let mut period = IBig::ONE;
            for (n, sum) in &self.multiples {
                if let Some(b) = sum.coefficient(&x) {
                    let step = n / n.gcd(b);
                    period *= &step / (&step).gcd(&period);
                }
            }
            let gap = IBig::from(bound.at(&self.point).rem_euclid(period * (&a).abs()));
            let equation = bound.clone().plus(-&gap);
            let without = self.inequalities.iter().map(|sum| sum.eliminate(&x, &equation).tightened());
            self.inequalities = without.filter(|sum| !sum.terms.is_empty()).collect();
            for (n, sum) in self.multiples.iter_mut().filter(|(_, sum)| sum.coefficient(&x).is_some()) {
                (*n, *sum) = (&*n * (&a).abs(), sum.eliminate(&x, &equation));
            }
            self.multiples.push(((&a).abs(), equation.without(&x)));
            self.variables.remove(&x);
            steps.push((bound.without(&x), x, a, gap));
        }
        let mut witnesses = BTreeMap::<Term, Int>::new();
        for (rest, x, a, gap) in steps.into_iter().rev() {
            let rest =
                Int::from_sum(&rest, |atom| witnesses.get(atom).cloned().unwrap_or_else(|| Int::atom(atom)));
            let distance = Int::number(gap / (&a).abs()).minus(&rest.div(&Int::number((&a).abs())));
            witnesses.insert(x, distance.times(&Int::number(a.signum())));
        }
        Ok(witnesses)
    }

    /// A variable and the bound to move it to: an equation if there is one, or else its nearest on one side.
    fn next_bound(&self) -> Option<(Term, Sum)> {
        let equations = self.inequalities.iter().filter(|sum| self.inequalities.contains(&sum.negated()));
        let terms = equations.flat_map(|sum| sum.terms.iter().map(move |(x, a)| (x, a, sum)));
        if let Some((x, _, sum)) =
            terms.filter(|(x, ..)| self.variables.contains(x)).min_by_key(|(_, a, _)| a.abs())
        {
            return Some((x.clone(), sum.clone()));
        }
        let bounds = |x: &Term| -> Vec<_> {
            self.inequalities.iter().filter_map(|sum| Some((sum.coefficient(x)?.clone(), sum))).collect()
        };
        let x = self.variables.iter().min_by_key(|x| bounds(x).into_iter().map(|(a, _)| a.abs()).max())?;
        let distance = |(a, sum): &(IBig, &Sum)| (*a < IBig::ZERO, sum.at(&self.point).div_euclid(a.abs()));
        let nearest = bounds(x).into_iter().min_by_key(distance);
        Some((x.clone(), nearest.map_or_else(|| Sum::variable(x.clone()), |(_, sum)| sum.clone())))
    }
}
