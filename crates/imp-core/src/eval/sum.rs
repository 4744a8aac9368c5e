//! Long sums in wasm, where `dashu` adds 32 bits at a time and takes over three times as long.

use dashu_int::IBig;

#[cfg(not(target_arch = "wasm32"))]
pub(super) fn sum(a: &IBig, b: &IBig) -> IBig {
    a + b
}

#[cfg(target_arch = "wasm32")]
pub(super) fn sum(a: &IBig, b: &IBig) -> IBig {
    let ((sign, x), (other_sign, y)) = (a.as_sign_words(), b.as_sign_words());
    let is_worth_it = sign == other_sign && x.len().min(y.len()) >= 2 * BLOCK;
    match is_worth_it.then(|| sum_of_words(x, y)).flatten() {
        Some(words) => IBig::from_parts(sign, dashu_int::UBig::from_words(&words)),
        None => a + b,
    }
}

#[cfg(any(test, target_arch = "wasm32"))]
const BLOCK: usize = 16;

/// Adds two words at a time. No carry waits for the one before it, which is right unless a pair of sums is
/// all ones: then the answer is `None`.
#[cfg(any(test, target_arch = "wasm32"))]
#[inline(never)]
fn sum_of_words(a: &[u32], b: &[u32]) -> Option<Vec<u32>> {
    let mut words = vec![0; a.len().max(b.len()) + 1];
    let mut carry = 0;
    for ((out, a), b) in words
        .as_chunks_mut::<BLOCK>()
        .0
        .iter_mut()
        .zip(a.as_chunks::<BLOCK>().0)
        .zip(b.as_chunks::<BLOCK>().0)
    {
        // Written out, since the site is built for size and would keep a loop.
        macro_rules! add_pairs {
            ($($at:literal)*) => {$(
                let pair = |words: &[u32; BLOCK]| u64::from(words[$at]) | u64::from(words[$at + 1]) << 32;
                let (sum, overflows) = pair(a).overflowing_add(pair(b));
                if sum == u64::MAX {
                    return None;
                }
                (out[$at], out[$at + 1]) = ((sum + carry) as u32, ((sum + carry) >> 32) as u32);
                carry = u64::from(overflows);
            )*};
        }
        add_pairs!(0 2 4 6 8 10 12 14);
    }
    for (at, out) in words.iter_mut().enumerate().skip(a.len().min(b.len()) / BLOCK * BLOCK) {
        let word = |words: &[u32]| words.get(at).map_or(0, |&word| u64::from(word));
        let sum = word(a) + word(b) + carry;
        (*out, carry) = (sum as u32, sum >> 32);
    }
    Some(words)
}

#[cfg(test)]
mod tests {
    use dashu_int::UBig;
    use proptest::prelude::*;

    use super::*;

    fn number(words: &[u32]) -> UBig {
        UBig::from_le_bytes(&words.iter().flat_map(|word| word.to_le_bytes()).collect::<Vec<_>>())
    }

    fn words() -> impl Strategy<Value = Vec<u32>> {
        prop::collection::vec(prop_oneof![6 => any::<u32>(), 1 => Just(0), 2 => Just(u32::MAX)], 0..70)
    }

    proptest! {
        #![proptest_config(crate::syntax::testing::seeded(2_000))]

        #[test]
        fn sums_agree_with_the_library(a in words(), b in words()) {
            if let Some(sum) = sum_of_words(&a, &b) {
                prop_assert_eq!(number(&sum), number(&a) + number(&b));
            }
        }
    }

    #[test]
    fn only_a_carry_that_could_pass_through_a_pair_is_declined() {
        let ones = [u32::MAX; 40];
        assert_eq!(sum_of_words(&ones, &ones).map(|sum| number(&sum)), Some(number(&ones) * 2u8));
        let mut one = [0; 40];
        one[0] = 1;
        assert_eq!(sum_of_words(&ones, &one), None);
    }
}
