//! Splits cases until a set of inequalities makes everything asserted true and has an integer solution.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use dashu_int::IBig;

use super::clauses::{Clauses, Literal};
use super::int::definition;
use super::simplex::Simplex;
use super::term::{Kind, Map, Point, Sum, Term};
use super::{Attempt, Fuel, GaveUp, Prop, omega};

/// It bounds memory, whatever the fuel.
const MAX_CLAUSES: usize = 200_000;

/// One way for the assertions to be true, if products, calls and quantifiers could have any value.
pub(super) struct Case {
    pub inequalities: Vec<Sum>,
    /// A solution of the inequalities.
    pub point: Point,
    /// Each `exists` that the case takes to be true, and the negation of each that it takes to be false.
    pub quantifiers: Vec<Prop>,
}

#[derive(Default)]
pub(super) struct Search {
    /// All that the assertions mention outside quantifiers, parts first.
    pub atoms: Vec<Term>,
    clauses: Clauses,
    /// Every term met so far, with its literal if it is a proposition.
    literals: Map<Option<Literal>>,
    /// The proposition of each variable.
    meanings: Vec<Term>,
    /// The first literal means that one of the others is true.
    disjunctions: Vec<(Literal, Vec<Literal>)>,
    /// Inequalities that differ only in their constant.
    bounds: BTreeMap<Vec<(Term, IBig)>, BTreeMap<IBig, Literal>>,
    asserted: std::collections::BTreeSet<Prop>,
    simplex: Simplex,
    /// Where on the trail each constraint of the simplex is.
    positions: Vec<usize>,
    /// How much of the trail the simplex has seen.
    seen: usize,
}

impl Search {
    pub fn knows(&self, p: &Prop) -> bool {
        p.as_truth() == Some(true) || self.asserted.contains(p)
    }

    pub fn assert(&mut self, p: &Prop, fuel: &mut Fuel) -> Attempt<()> {
        self.clauses.backtrack(0);
        self.retract(self.clauses.trail.len());
        self.asserted.insert(p.clone());
        let mut facts = vec![p.clone()];
        let mut next = 0;
        while let Some(fact) = facts.get(next).cloned() {
            next += 1;
            let mut stack = vec![(&fact.term, false)];
            while let Some((term, has_parts)) = stack.pop() {
                fuel.spend(1)?;
                if has_parts {
                    facts.extend(self.encode(term, fuel)?);
                } else if !self.literals.contains_key(term) {
                    stack.push((term, true));
                    if !matches!(term.kind(), Kind::Exists(..)) {
                        term.kind().for_each_part(|part| stack.push((part, false)));
                    }
                }
            }
            self.clauses.add(vec![self.literal(&fact)]);
        }
        Ok(())
    }

    /// Meets a term after its parts. Returns its definition, if it has one.
    fn encode(&mut self, term: &Term, fuel: &mut Fuel) -> Attempt<Option<Prop>> {
        if !matches!(term.kind(), Kind::NonNegative(_) | Kind::All(_) | Kind::Exists(..)) {
            self.literals.insert(term.clone(), None);
            if let Kind::Sum(sum) = term.kind() {
                return fuel.spend(4 * sum.work()).map(|()| None);
            }
            self.atoms.push(term.clone());
            return Ok(definition(term));
        }
        fuel.spend(25)?;
        let it = self.clauses.fresh();
        self.literals.insert(term.clone(), Some(it));
        self.meanings.push(term.clone());
        if let Kind::All(ps) = term.kind() {
            let negations: Vec<_> = ps.iter().map(|p| !self.literal(p)).collect();
            negations.iter().for_each(|&negation| self.clauses.add(vec![!it, !negation]));
            self.clauses.add([&[it], &negations[..]].concat());
            self.disjunctions.push((!it, negations));
        } else if let Kind::NonNegative(a) = term.kind() {
            let Sum { terms, constant } = a.sum().clone();
            let bounds = self.bounds.entry(terms).or_default();
            if let Some((_, &stronger)) = bounds.range(..&constant).next_back() {
                self.clauses.add(vec![!stronger, it]);
            }
            if let Some((_, &weaker)) = bounds.range(&constant..).next() {
                self.clauses.add(vec![!it, weaker]);
            }
            bounds.insert(constant, it);
        }
        Ok(None)
    }

    fn literal(&self, p: &Prop) -> Literal {
        let literal = self.literals[&p.term].expect("a proposition is encoded before it is used");
        if p.positive { literal } else { !literal }
    }

    fn meaning(&self, literal: Literal) -> Prop {
        Prop { term: self.meanings[literal.variable()].clone(), positive: literal.is_positive() }
    }

    /// `None` if the assertions contradict each other.
    pub fn next_case(&mut self, fuel: &mut Fuel) -> Attempt<Option<Case>> {
        while !self.clauses.contradictory {
            if self.clauses.size() > MAX_CLAUSES {
                return Err(GaveUp);
            }
            let conflict = if let Some(conflict) = self.clauses.propagate(fuel)? {
                conflict
            } else if let Some(core) = self.check(fuel)? {
                self.clause_against(core)
            } else if let Some(literal) = self.choose(fuel)? {
                // The side on which the simplex already is needs no pivot, and brings no conflict yet.
                let is_false =
                    self.meaning(literal).as_inequality().is_some_and(|sum| !self.simplex.satisfies(&sum));
                self.clauses.decide(if is_false { !literal } else { literal });
                continue;
            } else {
                let inequality = |&at: &usize| self.meaning(self.clauses.trail[at]).as_inequality();
                let inequalities: Vec<_> = self.positions.iter().filter_map(inequality).collect();
                fuel.spend(inequalities.iter().map(Sum::work).sum())?;
                let outcome = match self.simplex.branch_and_bound(fuel)? {
                    Some(outcome) => outcome,
                    None => omega::solve(&inequalities, fuel)?,
                };
                match outcome {
                    Ok(point) => {
                        let facts = self.clauses.trail.iter().map(|&literal| self.meaning(literal));
                        let quantifiers =
                            facts.filter(|p| matches!(p.term.kind(), Kind::Exists(..))).collect();
                        return Ok(Some(Case { inequalities, point, quantifiers }));
                    }
                    Err(core) => self.clause_against(core),
                }
            };
            let kept = self.clauses.learn(conflict, fuel)?;
            self.retract(kept);
        }
        Ok(None)
    }

    /// Gives the simplex the new inequalities on the trail. Returns some that contradict each other.
    fn check(&mut self, fuel: &mut Fuel) -> Attempt<Option<Vec<usize>>> {
        while let Some(&literal) = self.clauses.trail.get(self.seen) {
            if !self.is_implied(literal)
                && let Some(sum) = self.meaning(literal).as_inequality()
            {
                self.simplex.push(&sum, fuel)?;
                self.positions.push(self.seen);
            }
            self.seen += 1;
        }
        self.simplex.check(fuel)
    }

    /// Whether the same inequality with a stricter constant is true as well.
    fn is_implied(&self, literal: Literal) -> bool {
        let Kind::NonNegative(a) = self.meanings[literal.variable()].kind() else { return false };
        let (bounds, constant) = (&self.bounds[&a.sum().terms], &a.sum().constant);
        let neighbour = if literal.is_positive() {
            bounds.range(..constant).next_back()
        } else {
            bounds.range(constant..).nth(1)
        };
        neighbour.is_some_and(|(_, &stricter)| self.clauses.value(stricter) == Some(literal.is_positive()))
    }

    fn retract(&mut self, kept: usize) {
        self.seen = self.seen.min(kept);
        while self.positions.pop_if(|at| *at >= kept).is_some() {
            self.simplex.pop();
        }
    }

    fn clause_against(&self, core: Vec<usize>) -> Vec<Literal> {
        core.into_iter().map(|i| !self.clauses.trail[self.positions[i]]).collect()
    }

    /// A part of a disjunction that is true but has no true part yet: the one most lately in a conflict.
    fn choose(&self, fuel: &mut Fuel) -> Attempt<Option<Literal>> {
        fuel.spend(1 + self.disjunctions.len() / 4)?;
        let holds = |literal: &Literal| self.clauses.value(*literal) == Some(true);
        let unmet =
            self.disjunctions.iter().filter(|(whole, parts)| holds(whole) && !parts.iter().any(holds));
        let open = unmet.flat_map(|(_, parts)| parts).filter(|&&part| self.clauses.value(part).is_none());
        Ok(open.copied().min_by_key(|&part| Reverse(self.clauses.activity(part))))
    }
}
