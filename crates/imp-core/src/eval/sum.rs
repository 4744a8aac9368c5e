//! Long sums in wasm, where `dashu` adds 32 bits at a time and takes several times as long.

use dashu_int::IBig;

pub(super) fn sum(a: &IBig, b: &IBig) -> IBig {
    #[cfg(target_arch = "wasm32")]
    if let ((sign, x), (other_sign, y)) = (a.as_sign_words(), b.as_sign_words())
        && sign == other_sign
        && let Some(words) = sum_of_words(x, y)
    {
        return IBig::from_parts(sign, dashu_int::UBig::from_words(&words));
    }
    a + b
}

/// Adds four words at a time. No carry waits for the one before it, which is right unless a carry comes into
/// a sum that is all ones. Then, and for short numbers, the answer is `None`.
#[cfg(target_arch = "wasm32")]
#[target_feature(enable = "simd128")]
fn sum_of_words(a: &[u32], b: &[u32]) -> Option<Vec<u32>> {
    use std::arch::wasm32::*;
    const BLOCK: usize = 16;

    #[expect(unsafe_code, reason = "a vector built from its lanes takes four loads")]
    #[inline(always)]
    fn load(words: &[u32]) -> v128 {
        // SAFETY: the slice holds 16 bytes, and this load needs no alignment.
        unsafe { words[..4].as_ptr().cast::<v128>().read_unaligned() }
    }

    let blocks = Some(a.len().min(b.len()) / BLOCK).filter(|&blocks| blocks > 1)?;
    let mut words = vec![0; a.len().max(b.len()) + 1];
    // A lane is all ones where it carries, or where a carry was lost.
    let (mut carries, mut lost) = (u32x4_splat(0), u32x4_splat(0));
    let operands = a.as_chunks::<BLOCK>().0.iter().zip(b.as_chunks::<BLOCK>().0);
    for (out, (a, b)) in words.as_chunks_mut::<BLOCK>().0.iter_mut().zip(operands) {
        // Written out, since the site is built for size and would keep a loop.
        macro_rules! add {
            ($($at:literal)*) => {$(
                let left = load(&a[$at..]);
                let sum = u32x4_add(left, load(&b[$at..]));
                let outgoing = u32x4_lt(sum, left);
                let incoming = u32x4_shuffle::<3, 4, 5, 6>(carries, outgoing);
                let sum = u32x4_sub(sum, incoming);
                (carries, lost) = (outgoing, v128_or(lost, v128_and(incoming, u32x4_eq(sum, u32x4_splat(0)))));
                (out[$at], out[$at + 1]) = (u32x4_extract_lane::<0>(sum), u32x4_extract_lane::<1>(sum));
                (out[$at + 2], out[$at + 3]) = (u32x4_extract_lane::<2>(sum), u32x4_extract_lane::<3>(sum));
            )*};
        }
        add!(0 4 8 12);
    }
    let mut carry = u64::from(u32x4_extract_lane::<3>(carries) & 1);
    for (at, out) in words.iter_mut().enumerate().skip(blocks * BLOCK) {
        let word = |words: &[u32]| words.get(at).map_or(0, |&word| u64::from(word));
        let sum = word(a) + word(b) + carry;
        (*out, carry) = (sum as u32, sum >> 32);
    }
    (!v128_any_true(lost)).then_some(words)
}
