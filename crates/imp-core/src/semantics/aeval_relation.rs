//! Derivations of `a ==> n` and `b ==>b v`.

use super::ceval::{ExpressionRule, Rules};
use super::{Derivation, Support, choose};
use crate::lang::{Form, Head, Kind, Language, NodeId, Num, Op, Program, Sort, State, Term, Undefined};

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
    pub fn derive(&mut self, e: NodeId) -> Derived {
        let (rule, premises, value, remark) = match self.program.tree[e] {
            Kind::Binary(op, left, right) => {
                let left = self.derive(left);
                let decided =
                    op == Op::And && self.short_circuit && left.1.as_ref().is_some_and(Num::is_zero);
                if decided {
                    (ExpressionRule::AndFalse, vec![left.0], left.1, None)
                } else {
                    let right =
                        if left.1.is_some() { self.derive(right) } else { (self.unreached(right), None) };
                    operation(op, left, right)
                }
            }
            Kind::Not(b) => {
                let (premise, v) = self.derive(b);
                (ExpressionRule::Not, vec![premise], v.map(|v| v.is_zero().into()), None)
            }
            _ => self.leaf(e),
        };
        let conclusion = self.judgment(e, value.as_ref(), Form::Relation);
        (
            Derivation {
                remark,
                ..Derivation::by(self.rules.expression(rule), premises, conclusion).about(e)
            },
            value,
        )
    }

    /// `aeval st a = n` or its like, with `?` for a value that there is not.
    pub fn judgment(&self, e: NodeId, value: Option<&Num>, form: Form) -> Term {
        let is_bexp = self.program.tree[e].sort() == Sort::Bexp;
        let value = value
            .map_or(Term::Unknown, |n| if is_bexp { Term::Bool(!n.is_zero()) } else { Term::Num(n.clone()) });
        Term::app(
            if is_bexp { Head::Beval(form) } else { Head::Aeval(form) },
            [self.state_term(), Term::Node(e), value],
        )
    }

    fn state_term(&self) -> Term {
        Term::State(self.assignments, self.state.clone())
    }

    fn unreached(&self, e: NodeId) -> Derivation {
        Derivation::new(self.judgment(e, None, Form::Relation), Support::Open).about(e)
    }

    #[inline(never)]
    fn leaf(&mut self, e: NodeId) -> Step {
        let (rule, value) = match &self.program.tree[e] {
            Kind::Num(n) => (ExpressionRule::Num, n.clone()),
            Kind::Id(x) => (ExpressionRule::Id, self.state[*x].clone()),
            Kind::Bool(v) => (ExpressionRule::Bool(*v), Num::from(*v)),
            _ => (ExpressionRule::Any, choose(&self.program.choices, &mut self.chosen)),
        };
        let mut premises = Vec::new();
        if let (Kind::Id(x), Language::Imp) = (&self.program.tree[e], self.rules.language) {
            let lookup = Term::app(Head::Lookup, [self.state_term(), Term::Var(*x)]);
            premises.push(side_condition(Op::Eq, lookup, Term::Num(value.clone()), true));
        }
        (rule, premises, Some(value), None)
    }
}

/// A rule, its premises, the value, and a remark.
type Step = (ExpressionRule, Vec<Derivation>, Option<Num>, Option<String>);

/// Apart from [`ExpressionDeriver::derive`], whose frame is on the stack a thousand times over.
#[inline(never)]
fn operation(op: Op, left: Derived, right: Derived) -> Step {
    let mut premises = vec![left.0, right.0];
    let (Some(n1), Some(n2)) = (left.1, right.1) else {
        return (ExpressionRule::Binary(op), premises, None, None);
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
    (ExpressionRule::Binary(op), premises, result.ok(), remark)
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
            Self::TooLarge => write!(f, "the result passes the limit of 2^22 bits"),
        }
    }
}
