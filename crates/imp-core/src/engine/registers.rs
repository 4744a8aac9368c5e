//! The interpreter's numbers: machine integers, with a slow way round for the rest.

use super::bytecode::Register;
use crate::lang::{Num, Op};

/// Stands in a word whose number is in `long`. Being negative, it fails the same one test that sends
/// negative operands and overflows the slow way.
pub(super) const LONG: i64 = i64::MIN;

pub(super) fn word_of(n: &Num) -> i64 {
    if let Num::Small(word) = n { *word } else { LONG }
}

/// The numbers of the registers whose word is `LONG`.
pub(super) struct LongNumbers(pub Vec<Num>);

impl LongNumbers {
    pub fn read(&self, words: &[i64], from: Register) -> Num {
        match words[from as usize] {
            LONG => self.0[from as usize].clone(),
            word => Num::Small(word),
        }
    }

    pub fn write(&mut self, words: &mut [i64], to: Register, n: Num) {
        words[to as usize] = word_of(&n);
        self.0[to as usize] = n;
    }

    #[inline(never)]
    pub fn copy(&mut self, words: &mut [i64], to: Register, from: Register) {
        let n = self.read(words, from);
        self.write(words, to, n);
    }

    /// Gives the work that it took, or `None` if the operator has no result.
    #[inline(never)]
    pub fn apply(
        &mut self,
        words: &mut [i64],
        op: Op,
        to: Register,
        a: Register,
        b: Register,
    ) -> Option<i64> {
        let (a, b) = (self.read(words, a), self.read(words, b));
        self.write(words, to, a.apply(op, &b).ok()?);
        Some(4 + a.work(op, &b) as i64)
    }

    #[inline(never)]
    pub fn compare(&self, words: &[i64], a: Register, b: Register) -> std::cmp::Ordering {
        self.read(words, a).cmp(&self.read(words, b))
    }
}
