//! The operators' symbols, and how tightly each binds.

use super::operators::{Item, Prefix};
use super::{Bracket, Infix, Parser, Shape};
use crate::lang::Op;
use crate::lang::claim::Function;
use crate::lang::spelling::Level;

/// How tightly an operator holds an operand, from the loosest up.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Power {
    Binder,
    Implies,
    Iff,
    Entails,
    Disjunction,
    Conjunction,
    /// The `~` before a triple. A judgment binds just more tightly.
    Claim,
    LooseParallel,
    Sequence,
    Parallel,
    Assign,
    Binding,
    LectureOr,
    /// Before 2020.
    OldNot,
    And,
    Not,
    Comparison,
    Cons,
    Sum,
    Product,
    Exponent,
    Tightest,
}

pub(super) fn infix(symbol: &str) -> Option<Infix> {
    let coq = match symbol {
        "!->" | "|->" => return Some(Infix::MapsTo),
        "&" => return Some(Infix::Ampersand),
        "and" => return Some(Infix::Op(Op::And)),
        "<" => Function::Lt,
        ">=" => Function::Ge,
        "mod" => Function::Mod,
        "^" => Function::Pow,
        "=?" => Function::Eqb,
        "<=?" => Function::Leb,
        "<?" => Function::Ltb,
        "||" | "or" => Function::Orb,
        "::" => Function::Cons,
        "++" => Function::Append,
        "/\\" => Function::And,
        "\\/" => Function::Or,
        "->" => Function::Implies,
        "<->" => Function::Iff,
        "->>" => Function::Entails,
        "<<->>" => Function::Equivalent,
        _ => {
            return Op::IMP.into_iter().chain(Op::CSE505).find(|op| op.row().symbol == symbol).map(Infix::Op);
        }
    };
    Some(Infix::Coq(coq))
}

impl Parser<'_> {
    /// How tightly it holds its left operand and its right one, and whether it groups to the right.
    pub(super) fn powers(&self, infix: Infix, next: Option<&Item>) -> (Power, Power, bool) {
        let left = |power| (power, power, false);
        let right = |power| (power, power, true);
        let is_next = |wanted: &dyn Fn(&Shape) -> bool| matches!(next, Some(&Item::Operand(id)) if wanted(&self.phrases[id].shape));
        match infix {
            Infix::Op(Op::Eq) if is_next(&|shape| matches!(shape, Shape::Assertion(_))) => left(Power::Claim),
            Infix::Op(op) => left(match op.row().level {
                Level::Or => Power::LectureOr,
                Level::And => Power::And,
                Level::Sum => Power::Sum,
                Level::Product => Power::Product,
                _ => Power::Comparison,
            }),
            Infix::Ampersand if is_next(&|shape| matches!(shape, Shape::Bracket(Bracket::Braces, _))) => {
                left(Power::Tightest)
            }
            Infix::Ampersand => left(Power::And),
            Infix::MapsTo | Infix::LongArrow => left(Power::Binding),
            Infix::Coq(Function::Implies) => right(Power::Implies),
            Infix::Coq(Function::Iff) => left(Power::Iff),
            // Coq has `->>` at the level of `/\`. Prose means it to be looser.
            Infix::Coq(Function::Entails | Function::Equivalent) if self.dialect.is_coq => {
                (Power::Claim, Power::Disjunction, false)
            }
            Infix::Coq(Function::Entails | Function::Equivalent) => right(Power::Entails),
            Infix::Coq(Function::Or) => left(Power::Disjunction),
            Infix::Coq(Function::And) => left(Power::Conjunction),
            Infix::Coq(Function::Orb) if self.dialect.parallel_is_loosest == Some(true) => {
                right(Power::LooseParallel)
            }
            Infix::Coq(Function::Orb) => (Power::Parallel, Power::LooseParallel, false),
            Infix::Coq(Function::Cons | Function::Append) => right(Power::Cons),
            Infix::Coq(Function::Mod) => left(Power::Product),
            Infix::Coq(Function::Pow) => right(Power::Exponent),
            Infix::Coq(_) | Infix::Unknown => left(Power::Comparison),
        }
    }

    pub(super) fn prefix_power(&self, prefix: &Prefix, next: Option<&Item>) -> Power {
        match prefix {
            Prefix::Not if matches!(next, Some(&Item::Operand(id)) if self.phrases.is_assertion(id)) => {
                Power::Claim
            }
            Prefix::Not if self.dialect.is_old() => Power::OldNot,
            Prefix::Not => Power::Not,
            Prefix::Negative => Power::Tightest,
            Prefix::Assign(_) => Power::Assign,
            Prefix::Quantifier(..) | Prefix::Fun(_) | Prefix::Let(..) => Power::Binder,
        }
    }
}
