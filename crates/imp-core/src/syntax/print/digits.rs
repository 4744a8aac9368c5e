//! Long numbers in short, without the second that it takes to write out a million digits.

use std::ops::Range;

use dashu_int::UBig;
use dashu_int::ops::{BitTest, UnsignedAbs};

use super::grouped;
use crate::lang::Num;

const FIRST_DIGITS: usize = 6;
/// Bits kept while estimating a power of ten.
const PRECISION: usize = 256;

impl Num {
    /// The number whole if it has at most `digits` digits; else `265252…0000 (33 digits)`.
    pub fn abridged(&self, digits: usize) -> String {
        let Self::Big(n) = self else { return self.to_string() };
        let magnitude = (**n).clone().unsigned_abs();
        let (first, length) = first_digits(&magnitude);
        if length <= digits {
            return self.to_string();
        }
        let (sign, last) = (if self.is_negative() { "-" } else { "" }, magnitude % 10_000u32);
        format!("{sign}{}…{last:04} ({} digits)", &first[..FIRST_DIGITS], grouped(length as u64))
    }

    /// The number if it is short, and else only its size, to three digits rounded down: `1.25e13`.
    pub fn approximate(&self) -> String {
        let (first, length) = first_digits(&self.with_big(|n| n.clone().unsigned_abs()));
        if length <= FIRST_DIGITS + 1 {
            return self.to_string();
        }
        format!(
            "{}{}.{}e{}",
            if self.is_negative() { "-" } else { "" },
            &first[..1],
            &first[1..3],
            length - 1
        )
    }
}

/// A few more of the first digits than are shown, and how many there are in all.
fn first_digits(n: &UBig) -> (String, usize) {
    let dropped =
        ((n.bit_len() as f64 * std::f64::consts::LOG10_2) as usize).saturating_sub(FIRST_DIGITS + 2);
    let first = without_last_digits(n, dropped).to_string();
    let length = first.len() + dropped;
    (first, length)
}

/// Where the first number that [`Num::abridged`] has shortened stands in a text, without its sign.
pub fn find_abridged(text: &str) -> Option<Range<usize>> {
    text.match_indices('…').find_map(|(at, dots)| {
        let start = at.checked_sub(FIRST_DIGITS)?;
        let (last, rest) = text[at + dots.len()..].split_once(" (")?;
        let (count, rest) = rest.split_once(" digits)")?;
        let parts = [text.get(start..at)?, last, &count.replace(',', "")];
        let are_digits = parts.iter().all(|part| part.bytes().all(|byte| byte.is_ascii_digit()));
        are_digits.then_some(start..text.len() - rest.len())
    })
}

/// `n / 10^count`, from the top bits alone unless `n` is within a hair of a multiple of that power.
fn without_last_digits(n: &UBig, count: usize) -> UBig {
    let (mut low, mut high, mut shift) = (UBig::ONE, UBig::ONE, 0);
    for bit in (0..usize::BITS - count.leading_zeros()).rev() {
        let factor = if count >> bit & 1 == 1 { 10u8 } else { 1 };
        (low, high, shift) = (low.sqr() * factor, high.sqr() * factor, shift * 2);
        let excess = high.bit_len().saturating_sub(PRECISION);
        if excess > 0 {
            (low, high, shift) = (low >> excess, (high >> excess) + 1u8, shift + excess);
        }
    }
    let top = n >> shift;
    let (least, most) = (&top / high, (top + 1u8) / low);
    if least == most { least } else { (n >> count) / UBig::from(5u8).pow(count) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn abridged_numbers_agree_with_their_digits() {
        for length in [41, 77, 78, 300, 1_000, 20_001] {
            let patterns =
                ["9".repeat(length), format!("1{}", "0".repeat(length - 1)), "1234567".repeat(length)];
            for digits in patterns.iter().map(|pattern| &pattern[..length]) {
                let expected =
                    format!("{}…{} ({} digits)", &digits[..6], &digits[length - 4..], grouped(length as u64));
                assert_eq!(Num::parse(digits).unwrap().abridged(40), expected);
                assert_eq!(find_abridged(&format!("a… ({expected})")), Some(6..6 + expected.len()));
                assert_eq!(Num::parse(&format!("-{digits}")).unwrap().abridged(40), format!("-{expected}"));
            }
        }
        let approximate = |digits| Num::parse(digits).unwrap().approximate();
        assert_eq!(["0", "9999999", "-12599999"].map(approximate), ["0", "9999999", "-1.25e7"]);
        assert_eq!(Num::parse(&"9".repeat(40)).unwrap().abridged(40), "9".repeat(40));
    }
}
