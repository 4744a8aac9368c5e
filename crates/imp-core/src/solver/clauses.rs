//! Clauses over truth values: unit propagation with two watched literals, and learning from conflicts.

use std::ops::Not;

use super::{Attempt, Fuel};

/// A variable or its negation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Literal(usize);

impl Literal {
    pub fn variable(self) -> usize {
        self.0 / 2
    }

    pub fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }
}

impl Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

#[derive(Default)]
struct Variable {
    value: Option<bool>,
    /// How many decisions had been made when it got its value.
    level: usize,
    /// The clause that forced its value, as that clause's first literal.
    reason: usize,
    /// When it last took part in a conflict.
    activity: usize,
}

#[derive(Default)]
pub(super) struct Clauses {
    clauses: Vec<Vec<Literal>>,
    /// For each literal, the clauses that have it first or second.
    watchers: Vec<Vec<usize>>,
    variables: Vec<Variable>,
    /// The true literals, oldest first.
    pub trail: Vec<Literal>,
    /// Where on the trail each decision is.
    decisions: Vec<usize>,
    propagated: usize,
    pub contradictory: bool,
}

impl Clauses {
    pub fn fresh(&mut self) -> Literal {
        self.variables.push(Variable::default());
        self.watchers.extend([Vec::new(), Vec::new()]);
        Literal(self.watchers.len() - 2)
    }

    pub fn value(&self, literal: Literal) -> Option<bool> {
        Some(self.variables[literal.variable()].value? == literal.is_positive())
    }

    pub fn activity(&self, literal: Literal) -> usize {
        self.variables[literal.variable()].activity
    }

    pub fn size(&self) -> usize {
        self.clauses.len()
    }

    /// Takes back every decision, and adds a clause in which no variable comes twice.
    pub fn add(&mut self, mut clause: Vec<Literal>) {
        self.backtrack(0);
        clause.retain(|&literal| self.value(literal) != Some(false));
        match clause[..] {
            [] => self.contradictory = true,
            _ if clause.iter().any(|&literal| self.value(literal).is_some()) => {}
            [only] => self.assign(only, 0),
            _ => self.watch(clause),
        }
    }

    pub fn decide(&mut self, literal: Literal) {
        self.decisions.push(self.trail.len());
        self.assign(literal, 0);
    }

    /// Assigns what the clauses force. Returns a clause that has become false, if one has.
    pub fn propagate(&mut self, fuel: &mut Fuel) -> Attempt<Option<Vec<Literal>>> {
        while let Some(&literal) = self.trail.get(self.propagated) {
            self.propagated += 1;
            let falsified = !literal;
            fuel.spend(1 + self.watchers[falsified.0].len())?;
            let mut i = 0;
            while let Some(&index) = self.watchers[falsified.0].get(i) {
                if self.clauses[index][0] == falsified {
                    self.clauses[index].swap(0, 1);
                }
                let clause = &self.clauses[index];
                let other = clause[0];
                if self.value(other) == Some(true) {
                    i += 1;
                } else if let Some(next) = (2..clause.len()).find(|&k| self.value(clause[k]) != Some(false)) {
                    self.watchers[clause[next].0].push(index);
                    self.watchers[falsified.0].swap_remove(i);
                    self.clauses[index].swap(1, next);
                } else if self.value(other).is_none() {
                    self.assign(other, index);
                } else {
                    return Ok(Some(clause.clone()));
                }
            }
        }
        Ok(None)
    }

    /// Traces a false clause back until one literal of its last decision is left, and goes back to where
    /// the result forces that literal. Returns how much of the trail is as it was.
    pub fn learn(&mut self, conflict: Vec<Literal>, fuel: &mut Fuel) -> Attempt<usize> {
        let last = conflict.iter().map(|&literal| self.level(literal)).max().unwrap_or(0);
        if last == 0 {
            self.contradictory = true;
            return Ok(0);
        }
        let mut seen = vec![false; self.variables.len()];
        let (mut learnt, mut pending, mut position) = (Vec::new(), 0, self.trail.len());
        let mut causes = &conflict[..];
        let forced = loop {
            fuel.spend(2 + causes.len())?;
            for &cause in causes {
                let variable = &mut self.variables[cause.variable()];
                if variable.level > 0 && !std::mem::replace(&mut seen[cause.variable()], true) {
                    variable.activity = self.clauses.len();
                    if variable.level == last { pending += 1 } else { learnt.push(cause) }
                }
            }
            position -= 1;
            while !seen[self.trail[position].variable()] {
                position -= 1;
            }
            pending -= 1;
            if pending == 0 {
                break !self.trail[position];
            }
            causes = &self.clauses[self.variables[self.trail[position].variable()].reason][1..];
        };
        learnt.sort_by_key(|&literal| std::cmp::Reverse(self.level(literal)));
        self.backtrack(learnt.first().map_or(0, |&literal| self.level(literal)));
        let kept = self.trail.len();
        self.assign(forced, self.clauses.len());
        if !learnt.is_empty() {
            learnt.insert(0, forced);
            self.watch(learnt);
        }
        Ok(kept)
    }

    pub fn backtrack(&mut self, level: usize) {
        if let Some(&kept) = self.decisions.get(level) {
            self.trail.drain(kept..).for_each(|literal| self.variables[literal.variable()].value = None);
            self.decisions.truncate(level);
            self.propagated = kept;
        }
    }

    fn level(&self, literal: Literal) -> usize {
        self.variables[literal.variable()].level
    }

    fn assign(&mut self, literal: Literal, reason: usize) {
        let variable = &mut self.variables[literal.variable()];
        (variable.value, variable.level) = (Some(literal.is_positive()), self.decisions.len());
        variable.reason = reason;
        self.trail.push(literal);
    }

    fn watch(&mut self, clause: Vec<Literal>) {
        clause[..2].iter().for_each(|literal| self.watchers[literal.0].push(self.clauses.len()));
        self.clauses.push(clause);
    }
}
