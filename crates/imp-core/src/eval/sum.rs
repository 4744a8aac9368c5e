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
#[expect(unsafe_code, reason = "a vector built from its lanes takes four loads")]
fn sum_of_words(a: &[u32], b: &[u32]) -> Option<Vec<u32>> {
    use std::arch::wasm32::*;
    use std::mem::transmute;
    const BLOCK: usize = 16;

    let blocks = Some(a.len().min(b.len()) / BLOCK).filter(|&blocks| blocks > 1)?;
    let mut words = vec![0; a.len().max(b.len()) + 1];
    // A lane is all ones where it carries, or where a carry was lost.
    let (mut carries, mut lost) = (u32x4_splat(0), u32x4_splat(0));
    let operands = a.as_chunks::<BLOCK>().0.iter().zip(b.as_chunks::<BLOCK>().0);
    for (out, (a, b)) in words.as_chunks_mut::<BLOCK>().0.iter_mut().zip(operands) {
        // SAFETY: both types are 64 bytes, of which every pattern is valid.
        let (a, b) =
            unsafe { (transmute::<[u32; BLOCK], [v128; 4]>(*a), transmute::<[u32; BLOCK], [v128; 4]>(*b)) };
        // Written out, since the site is built for size and would keep a loop or a call.
        macro_rules! add {
            ($at:literal) => {{
                let sum = u32x4_add(a[$at], b[$at]);
                let outgoing = u32x4_lt(sum, a[$at]);
                let incoming = u32x4_shuffle::<3, 4, 5, 6>(carries, outgoing);
                let sum = u32x4_sub(sum, incoming);
                (carries, lost) =
                    (outgoing, v128_or(lost, v128_and(incoming, u32x4_eq(sum, u32x4_splat(0)))));
                sum
            }};
        }
        // SAFETY: as above.
        *out = unsafe { transmute::<[v128; 4], [u32; BLOCK]>([add!(0), add!(1), add!(2), add!(3)]) };
    }
    let mut carry = u64::from(u32x4_extract_lane::<3>(carries) & 1);
    for (at, out) in words.iter_mut().enumerate().skip(blocks * BLOCK) {
        let word = |words: &[u32]| words.get(at).map_or(0, |&word| u64::from(word));
        let sum = word(a) + word(b) + carry;
        (*out, carry) = (sum as u32, sum >> 32);
    }
    (!v128_any_true(lost)).then_some(words)
}
