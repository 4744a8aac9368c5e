//! The checker: is a node an instance of its rule?
//!
//! It knows nothing of how derivations are made. It matches the rule's patterns against the node's
//! judgments, and works out side conditions with an evaluator of its own.

use super::{Derivation, Rule, Support};
use crate::lang::recursion::{Next, recurse};
use crate::lang::{Head, Meta, Num, Op, Term, Tree};

/// A judgment of an inference.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Place {
    Conclusion,
    /// From 0.
    Premise(usize),
}

/// An argument of a judgment: for `ceval`, 0 is the state before and 2 the state after.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Site {
    pub place: Place,
    pub argument: usize,
}

#[derive(Clone, Debug)]
pub(crate) enum Flaw {
    /// The rule has another number of premises.
    PremiseCount,
    /// The judgment does not have the form that the rule gives it.
    Shape,
    /// A metavariable stands for one thing at `first` and for another at `second`.
    Disagrees { meta: Meta, first: Site, second: Site },
    /// The rule computes a number or a state, and the judgment has another.
    Miscomputed,
    /// A side condition is false. For `aeval` and `beval`, `actual` is the true value.
    Untrue { premise: usize, actual: Option<Term> },
}

/// What each metavariable stands for, and where that was first seen, in the order met.
pub(crate) type Bindings = Vec<(Meta, Term, Site)>;

pub(crate) struct Checker<'a> {
    pub tree: &'a Tree,
    pub short_circuit: bool,
    /// The choices that `ANY` has yet to take at this node, for side conditions. `E_Any` allows any number.
    pub choices: &'a [Num],
}

impl Checker<'_> {
    /// Checks one inference, taking on trust the premises that are not side conditions.
    pub fn check(&self, rule: &Rule, node: &Derivation) -> Result<(), Flaw> {
        if rule.premises.len() != node.premises.len() {
            return Err(Flaw::PremiseCount);
        }
        let mut matcher = Matcher { checker: self, bindings: Vec::new(), computed: Vec::new() };
        for (place, pattern, judgment) in judgments(rule, node) {
            matcher.judgment(place, pattern, judgment)?;
        }
        for (pattern, given) in &matcher.computed {
            // A number that nothing else in the rule fixes may be any.
            if let (Some(Head::Update), [_, x, Term::Meta(n)]) = (pattern.head(), pattern.arguments())
                && matcher.bindings.iter().all(|bound| bound.0 != *n)
                && let Some(chosen) =
                    self.value(&Term::app(Head::Lookup, [given.clone(), x.clone()]), &matcher.bindings)
            {
                matcher.bindings.push((*n, chosen, Site { place: Place::Conclusion, argument: 2 }));
            }
            match self.value(pattern, &matcher.bindings) {
                Some(expected) if self.same(&expected, given) => {}
                Some(_) => return Err(Flaw::Miscomputed),
                None => return Err(Flaw::Shape),
            }
        }
        let mut choices = self.choices.iter();
        for (premise, node) in node.premises.iter().enumerate() {
            if matches!(node.support, Support::Computation | Support::Failed) {
                self.side_condition(&node.conclusion, &mut choices)
                    .map_err(|actual| Flaw::Untrue { premise, actual })?;
            }
        }
        Ok(())
    }

    /// As much of the bindings as can be told, also for a node that is unfinished or wrong.
    pub fn bindings(&self, rule: &Rule, node: &Derivation) -> Bindings {
        let mut matcher = Matcher { checker: self, bindings: Vec::new(), computed: Vec::new() };
        for (place, pattern, judgment) in judgments(rule, node) {
            for (argument, (pattern, term)) in
                pattern.arguments().iter().zip(judgment.arguments()).enumerate()
            {
                // A part that does not match binds less, and that is all that it means here.
                let _ = matcher.term(Site { place, argument }, pattern, term);
            }
        }
        matcher.bindings
    }

    fn side_condition(
        &self,
        condition: &Term,
        choices: &mut std::slice::Iter<Num>,
    ) -> Result<(), Option<Term>> {
        let Term::App(head, arguments) = condition else { return Err(None) };
        let actual = match (head, &arguments[..]) {
            (Head::Aeval(_) | Head::Beval(_), [st, e, _]) => self.evaluate(st, e, choices),
            (Head::Holds(op), [left, right]) => {
                let test = Term::app(Head::Compute(*op), [left.clone(), right.clone()]);
                return matches!(self.value(&test, &Vec::new()), Some(Term::Bool(true)))
                    .then_some(())
                    .ok_or(None);
            }
            _ => None,
        };
        if actual.as_ref().is_some_and(|actual| self.same(actual, &arguments[2])) {
            Ok(())
        } else {
            Err(actual)
        }
    }

    /// The value of an expression in a state.
    fn evaluate(&self, st: &Term, e: &Term, choices: &mut std::slice::Iter<Num>) -> Option<Term> {
        recurse(e.open(self.tree), |e, values: &mut Vec<Option<Term>>| {
            Next::Return(match (&*e, &values[..]) {
                (_, [.., None]) => None,
                (Term::Num(_) | Term::Bool(_), _) => Some(e.clone()),
                (Term::Var(_), _) => compute(Head::Lookup, &[st.clone(), e.clone()]),
                (Term::App(Head::Any, _), _) => Some(Term::Num(choices.next().cloned().unwrap_or(Num::ZERO))),
                (Term::App(Head::Binary(_), _), [Some(Term::Bool(false))]) if self.short_circuit => {
                    Some(Term::Bool(false))
                }
                (Term::App(Head::Not | Head::Binary(_), operands), _) if values.len() < operands.len() => {
                    return Next::Call(operands[values.len()].open(self.tree));
                }
                (Term::App(Head::Not, _), [Some(v)]) => compute(Head::Negb, std::slice::from_ref(v)),
                (Term::App(Head::Binary(op), _), [Some(n1), Some(n2)]) => {
                    compute(Head::Compute(*op), &[n1.clone(), n2.clone()])
                }
                _ => None,
            })
        })
    }

    /// The value of a pattern such as `(x !-> n ; st)` or `n1 + n2`.
    fn value(&self, pattern: &Term, bindings: &Bindings) -> Option<Term> {
        match pattern {
            Term::Meta(meta) => Some(bindings.iter().find(|bound| bound.0 == *meta)?.1.open(self.tree)),
            Term::App(head, arguments) => {
                let values: Option<Vec<Term>> =
                    arguments.iter().map(|part| self.value(part, bindings)).collect();
                compute(*head, &values?)
            }
            other => Some(other.open(self.tree)),
        }
    }

    /// Whether two terms are the same. States are compared as functions, and `?` is the same as nothing.
    pub fn same(&self, a: &Term, b: &Term) -> bool {
        let mut pending = vec![(a.clone(), b.clone())];
        while let Some((a, b)) = pending.pop() {
            if matches!((&a, &b), (Term::Node(a), Term::Node(b)) if a == b) {
                continue;
            }
            if let (Term::Assertion(a), Term::Assertion(b)) = (&a, &b) {
                if a != b {
                    return false;
                }
                continue;
            }
            let alike = match (a.open(self.tree), b.open(self.tree)) {
                (Term::Num(a), Term::Num(b)) => a == b,
                (Term::Bool(a), Term::Bool(b)) => a == b,
                (Term::Signal(a), Term::Signal(b)) => a == b,
                (Term::Var(a), Term::Var(b)) => a == b,
                (Term::State(_, a), Term::State(_, b)) => a == b,
                (Term::Elided, Term::Elided) => true,
                (Term::App(f, a), Term::App(g, b)) => {
                    pending.extend(a.iter().cloned().zip(b.iter().cloned()));
                    f == g && a.len() == b.len()
                }
                _ => false,
            };
            if !alike {
                return false;
            }
        }
        true
    }
}

/// The conclusion and then the premises, each with its pattern.
fn judgments<'a>(rule: &'a Rule, node: &'a Derivation) -> impl Iterator<Item = (Place, &'a Term, &'a Term)> {
    let premises = rule.premises.iter().zip(node.premises.iter()).enumerate();
    let premises =
        premises.map(|(at, (pattern, premise))| (Place::Premise(at), pattern, &premise.conclusion));
    std::iter::once((Place::Conclusion, &rule.conclusion, &node.conclusion)).chain(premises)
}

fn compute(head: Head, values: &[Term]) -> Option<Term> {
    Some(match (head, values) {
        (Head::Lookup, [Term::State(_, st), Term::Var(x)]) => Term::Num(st[*x].clone()),
        (Head::Update, [Term::State(k, st), Term::Var(x), Term::Num(n)]) => {
            let mut updated = st.clone();
            updated.set(*x, n.clone());
            Term::State(k + 1, updated)
        }
        (Head::Negb, [Term::Bool(v)]) => Term::Bool(!v),
        (Head::Compute(Op::And), [Term::Bool(v1), Term::Bool(v2)]) => Term::Bool(*v1 && *v2),
        (Head::Compute(op), [Term::Num(n1), Term::Num(n2)]) => {
            let n = n1.apply(op, n2).ok()?;
            if op.gives_bexp() { Term::Bool(!n.is_zero()) } else { Term::Num(n) }
        }
        _ => return None,
    })
}

struct Matcher<'a> {
    checker: &'a Checker<'a>,
    bindings: Bindings,
    /// Patterns that can be compared only once their metavariables are all bound.
    computed: Vec<(Term, Term)>,
}

impl Matcher<'_> {
    fn judgment(&mut self, place: Place, pattern: &Term, judgment: &Term) -> Result<(), Flaw> {
        let fits = match (pattern, judgment) {
            // `aeval st a = n` and `a ==> n` say the same.
            (Term::App(Head::Aeval(_), _), Term::App(Head::Aeval(_), _))
            | (Term::App(Head::Beval(_), _), Term::App(Head::Beval(_), _)) => true,
            (Term::App(f, a), Term::App(g, b)) => f == g && a.len() == b.len(),
            _ => false,
        };
        if !fits {
            return Err(Flaw::Shape);
        }
        let arguments = pattern.arguments().iter().zip(judgment.arguments());
        arguments
            .enumerate()
            .try_for_each(|(argument, (pattern, term))| self.term(Site { place, argument }, pattern, term))
    }

    fn term(&mut self, site: Site, pattern: &Term, term: &Term) -> Result<(), Flaw> {
        match (pattern, term.open(self.checker.tree)) {
            (_, Term::Unknown) => Err(Flaw::Shape),
            (Term::Meta(meta), opened) => {
                let in_range = pattern.has_form_of(&opened);
                match self.bindings.iter().find(|bound| bound.0 == *meta) {
                    _ if !in_range => return Err(Flaw::Shape),
                    None => self.bindings.push((*meta, term.clone(), site)),
                    Some((_, bound, _)) if self.checker.same(bound, term) => {}
                    Some((_, _, first)) => {
                        return Err(Flaw::Disagrees { meta: *meta, first: *first, second: site });
                    }
                }
                Ok(())
            }
            (Term::App(f, patterns), Term::App(g, parts)) if *f == g && patterns.len() == parts.len() => {
                patterns
                    .iter()
                    .zip(parts.iter())
                    .try_for_each(|(pattern, part)| self.term(site, pattern, part))
            }
            (Term::App(head, _), _) if head.is_computed() => {
                self.computed.push((pattern.clone(), term.clone()));
                Ok(())
            }
            _ if self.checker.same(pattern, term) => Ok(()),
            _ => Err(Flaw::Shape),
        }
    }
}
