//! Exact numbers, and what each operator does to them.

use std::cmp::Ordering;
use std::fmt;
use std::rc::Rc;

use dashu_int::IBig;
use dashu_int::ops::DivRem;

use super::Op;
use super::limits::NUMBER_BITS;

/// An integer that is cheap to copy at any size. It is `Big` only when it does not fit `Small`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Num {
    Small(i64),
    Big(Rc<IBig>),
}

/// Why an operator or a command has no result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Undefined {
    /// Imp's `/`, with a divisor that is 0 or leaves a remainder.
    Division(Num, Num),
    TooLarge,
    /// A command's guard has a value that none of its rules allows.
    NoRule,
}

impl Num {
    pub const ZERO: Self = Self::Small(0);

    /// Reads decimal digits with an optional `-`. `None` if they are not that, or pass the limit.
    pub fn parse(digits: &str) -> Option<Self> {
        // A digit carries more than three bits, so longer texts need not be converted to be refused.
        if digits.trim_start_matches(['-', '0']).len() > NUMBER_BITS / 3 {
            return None;
        }
        Self::checked(digits.parse().ok()?).ok()
    }

    pub fn is_zero(&self) -> bool {
        matches!(self, Self::Small(0))
    }

    pub fn is_negative(&self) -> bool {
        *self < Self::ZERO
    }

    /// Bytes held outside the value itself.
    pub fn heap_bytes(&self) -> usize {
        match self {
            Self::Small(_) => 0,
            Self::Big(n) => size_of_val(n.as_sign_words().1),
        }
    }

    /// Roughly what `self op right` costs beyond a machine operation, in machine operations.
    #[inline]
    pub fn work(&self, op: Op, right: &Self) -> u64 {
        if let (Self::Small(_), Self::Small(_)) = (self, right) {
            return 0;
        }
        let (a, b) = (self.heap_bytes() as u64 / 8 + 1, right.heap_bytes() as u64 / 8 + 1);
        match op {
            // Long products are split, which keeps them well below the square.
            Op::Mult | Op::Mul | Op::Div | Op::Quot | Op::Mod => 20 + a.max(b) * a.min(b).min(256),
            Op::Plus | Op::Minus | Op::Add | Op::Sub => 20 + a.max(b) / 2,
            _ => 10,
        }
    }

    /// The result of `self op right`. Truth values are 1 and 0.
    pub fn apply(&self, op: Op, right: &Self) -> Result<Self, Undefined> {
        let left = self;
        Ok(match op {
            Op::Plus | Op::Add => left.exact(right, i64::checked_add, super::long::sum)?,
            Op::Minus if left <= right => Self::ZERO,
            Op::Minus | Op::Sub => left.exact(right, i64::checked_sub, |a, b| a - b)?,
            // Refused before it is computed: the product has at least this many bits.
            Op::Mult | Op::Mul
                if left.bits() + right.bits() > NUMBER_BITS + 1 && !left.is_zero() && !right.is_zero() =>
            {
                return Err(Undefined::TooLarge);
            }
            Op::Mult | Op::Mul => left.exact(right, i64::checked_mul, super::long::product)?,
            Op::Div => match left.floor_div(right) {
                (quotient, remainder) if !right.is_zero() && remainder.is_zero() => quotient,
                _ => return Err(Undefined::Division(left.clone(), right.clone())),
            },
            Op::Quot => left.floor_div(right).0,
            Op::Mod => left.floor_div(right).1,
            Op::Eq => (left == right).into(),
            Op::Neq => (left != right).into(),
            Op::Le | Op::Lte => (left <= right).into(),
            Op::Gt => (left > right).into(),
            Op::Lt => (left < right).into(),
            Op::And | Op::Conj => (!left.is_zero() && !right.is_zero()).into(),
            Op::Disj => (!left.is_zero() || !right.is_zero()).into(),
        })
    }

    #[inline]
    fn exact(
        &self,
        right: &Self,
        small: impl Fn(i64, i64) -> Option<i64>,
        big: impl Fn(&IBig, &IBig) -> IBig,
    ) -> Result<Self, Undefined> {
        if let (Self::Small(a), Self::Small(b)) = (self, right)
            && let Some(n) = small(*a, *b)
        {
            return Ok(Self::Small(n));
        }
        Self::checked(self.with_big(|a| right.with_big(|b| big(a, b))))
    }

    /// Quotient and remainder as Coq's `Z` has them.
    fn floor_div(&self, divisor: &Self) -> (Self, Self) {
        if divisor.is_zero() {
            return (Self::ZERO, self.clone());
        }
        if let (&Self::Small(a), &Self::Small(b @ 1..)) = (self, divisor) {
            return (Self::Small(a.div_euclid(b)), Self::Small(a.rem_euclid(b)));
        }
        divisor.with_big(|b| {
            let (quotient, remainder) = self.with_big(|a| a.div_rem(b));
            if !remainder.is_zero() && remainder.sign() != b.sign() {
                ((quotient - IBig::ONE).into(), (remainder + b).into())
            } else {
                (quotient.into(), remainder.into())
            }
        })
    }

    fn checked(n: IBig) -> Result<Self, Undefined> {
        let n = Self::from(n);
        if n.bits() > NUMBER_BITS { Err(Undefined::TooLarge) } else { Ok(n) }
    }

    /// Bits of the magnitude.
    pub fn bits(&self) -> usize {
        match self {
            Self::Small(n) => (i64::BITS - n.unsigned_abs().leading_zeros()) as usize,
            Self::Big(n) => {
                let words = n.as_sign_words().1;
                8 * size_of_val(words) - words.last().map_or(0, |top| top.leading_zeros() as usize)
            }
        }
    }

    pub fn with_big<T>(&self, f: impl FnOnce(&IBig) -> T) -> T {
        match self {
            Self::Small(n) => f(&IBig::from(*n)),
            Self::Big(n) => f(n),
        }
    }
}

impl From<IBig> for Num {
    fn from(n: IBig) -> Self {
        i64::try_from(&n).map_or_else(|_| Self::Big(Rc::new(n)), Self::Small)
    }
}

impl From<i64> for Num {
    fn from(n: i64) -> Self {
        Self::Small(n)
    }
}

impl From<bool> for Num {
    fn from(truth: bool) -> Self {
        Self::Small(truth.into())
    }
}

impl Ord for Num {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Small(a), Self::Small(b)) => a.cmp(b),
            _ => self.with_big(|a| other.with_big(|b| a.cmp(b))),
        }
    }
}

impl PartialOrd for Num {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Every digit. Views use [`Num::abridged`].
impl fmt::Display for Num {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Small(n) => n.fmt(f),
            Self::Big(n) => n.fmt(f),
        }
    }
}
