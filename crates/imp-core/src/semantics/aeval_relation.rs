//! Derivations of `a ==> n` and `b ==>b v`.

use super::ceval::Rules;
use super::{Derivation, Support, choose};
use crate::lang::recursion::{Next, recurse};
use crate::lang::{Expr, ExprId, Form, Head, Language, Num, Op, Program, Sort, State, Term, Undefined, Var};

/// Derives expressions in one state, taking `ANY`'s choices from left to right.
pub(crate) struct ExpressionDeriver<'a> {
    pub program: &'a Program,
    pub rules: &'a Rules,
    pub state: &'a State,
    /// The k of `st`ₖ.
    pub assignments: u64,
    pub short_circuit: bool,
    pub chosen: usize,
}

/// An expression's derivation, and its value unless it has none.
pub(crate) type Derived = (Derivation, Option<Num>);

impl ExpressionDeriver<'_> {
    pub fn derive(&mut self, e: ExprId) -> Derived {
        recurse(e, |&mut e, derived: &mut Vec<Derived>| {
            let step = match (&self.program.tree[e], &derived[..]) {
                (&(Expr::Binary(_, first, _) | Expr::Not(first)), []) => return Next::Call(first),
                (Expr::Binary(Op::And, ..), [(_, Some(v))]) if self.short_circuit && v.is_zero() => {
                    (vec![derived.remove(0).0], Some(Num::ZERO), None)
                }
                (&Expr::Binary(_, _, right), [(_, Some(_))]) => return Next::Call(right),
                (&Expr::Binary(op, _, right), _) => {
                    let left = derived.remove(0);
                    operation(op, left, derived.pop().unwrap_or_else(|| (self.unreached(right), None)))
                }
                (Expr::Not(_), _) => {
                    let (premise, v) = derived.remove(0);
                    (vec![premise], v.map(|v| v.is_zero().into()), None)
                }
                (Expr::Num(n), _) => (Vec::new(), Some(n.clone()), None),
                (&Expr::Bool(v), _) => (Vec::new(), Some(v.into()), None),
                (Expr::Any, _) => (Vec::new(), Some(choose(&self.program.choices, &mut self.chosen)), None),
                (&Expr::Id(x), _) => self.lookup(x),
            };
            Next::Return(self.conclude(e, step))
        })
    }

    fn conclude(&self, e: ExprId, (premises, value, remark): Step) -> Derived {
        let tree = &self.program.tree;
        let decided = matches!(tree[e], Expr::Binary(..)) && premises.len() == 1;
        let rule = self.rules.expression(&Term::node(e).open(tree), decided);
        let conclusion = self.judgment(e, value.as_ref(), Form::Relation);
        (Derivation { remark, ..Derivation::by(rule, premises, conclusion).about(e) }, value)
    }

    /// `aeval st a = n` or its like, with `?` for a value that there is not.
    pub fn judgment(&self, e: ExprId, value: Option<&Num>, form: Form) -> Term {
        let is_bexp = self.program.tree[e].sort() == Sort::Bexp;
        let value = value
            .map_or(Term::Unknown, |n| if is_bexp { Term::Bool(!n.is_zero()) } else { Term::Num(n.clone()) });
        Term::app(
            if is_bexp { Head::Beval(form) } else { Head::Aeval(form) },
            [self.state_term(), Term::node(e), value],
        )
    }

    fn state_term(&self) -> Term {
        Term::State(self.assignments, self.state.clone())
    }

    fn unreached(&self, e: ExprId) -> Derivation {
        Derivation::new(self.judgment(e, None, Form::Relation), Support::Open).about(e)
    }

    fn lookup(&self, x: Var) -> Step {
        let (lookup, value) = (Term::app(Head::Lookup, [self.state_term(), Term::Var(x)]), &self.state[x]);
        let premise = side_condition(Op::Eq, lookup, Term::Num(value.clone()), true);
        let premises = if self.rules.language == Language::Imp { vec![premise] } else { Vec::new() };
        (premises, Some(value.clone()), None)
    }
}

/// The premises, the value, and a remark.
type Step = (Vec<Derivation>, Option<Num>, Option<String>);

fn operation(op: Op, left: Derived, right: Derived) -> Step {
    let mut premises = vec![left.0, right.0];
    let (Some(n1), Some(n2)) = (left.1, right.1) else {
        return (premises, None, None);
    };
    let result = n1.apply(op, &n2);
    let term = |n: &Num| Term::Num(n.clone());
    let result_term = result.as_ref().map_or(Term::Unknown, term);
    if op == Op::Div {
        premises.push(side_condition(Op::Gt, term(&n2), term(&Num::ZERO), !n2.is_zero()));
        if !n2.is_zero() {
            let product = Term::app(Head::Compute(Op::Mult), [term(&n2), result_term]);
            premises.push(side_condition(Op::Eq, product, term(&n1), result.is_ok()));
        }
    } else if Op::CSE505.contains(&op) {
        let computed = Term::app(Head::Compute(op), [term(&n1), term(&n2)]);
        premises.push(side_condition(Op::Eq, computed, result_term, result.is_ok()));
    }
    let remark = match &result {
        Err(why) => Some(why.to_string()),
        Ok(_) => cut_off(op, &n1, &n2),
    };
    (premises, result.ok(), remark)
}

/// The remark on a subtraction whose true result would be negative.
pub(crate) fn cut_off(op: Op, n1: &Num, n2: &Num) -> Option<String> {
    (op == Op::Minus && n1 < n2).then(|| format!("{} - {} is cut off at 0", n1.abridged(12), n2.abridged(12)))
}

pub(crate) fn side_condition(op: Op, left: Term, right: Term, holds: bool) -> Derivation {
    Derivation::new(
        Term::app(Head::Holds(op), [left, right]),
        if holds { Support::Computation } else { Support::Failed },
    )
}

/// A short phrase, without a full stop.
impl std::fmt::Display for Undefined {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Division(_, divisor) if divisor.is_zero() => write!(f, "the divisor is 0"),
            Self::Division(n, divisor) => {
                write!(f, "{} does not divide {}", divisor.abridged(12), n.abridged(12))
            }
            Self::NoRule => write!(f, "the guard is false"),
            Self::TooLarge => write!(f, "the result passes the limit of 2^22 bits"),
        }
    }
}
