//! Long sums, and products with one word. In wasm `dashu` takes 32 bits at a time, and these take 128.

use dashu_int::IBig;

pub(super) fn sum(a: &IBig, b: &IBig) -> IBig {
    #[cfg(target_arch = "wasm32")]
    if let ((sign, x), (other_sign, y)) = (a.as_sign_words(), b.as_sign_words())
        && sign == other_sign
        && let Some(words) = simd::combine(x, simd::With::Addend(y))
    {
        return IBig::from_parts(sign, dashu_int::UBig::from_words(&words));
    }
    a + b
}

pub(super) fn product(a: &IBig, b: &IBig) -> IBig {
    #[cfg(target_arch = "wasm32")]
    if let ((_, x), (_, &[factor])) | ((_, &[factor]), (_, x)) = (a.as_sign_words(), b.as_sign_words())
        && let Some(words) = simd::combine(x, simd::With::Factor(factor))
    {
        return IBig::from_parts(a.sign() * b.sign(), dashu_int::UBig::from_words(&words));
    }
    a * b
}

/// Written with macros, since the site is built for size and would keep a loop or a call.
#[cfg(target_arch = "wasm32")]
#[expect(unsafe_code, reason = "a vector built from its lanes takes four loads")]
mod simd {
    use std::arch::wasm32::*;
    use std::mem::transmute;

    const BLOCK: usize = 16;

    pub enum With<'a> {
        Addend(&'a [u32]),
        Factor(u32),
    }

    /// No carry waits for the one before it, which is right unless a carry comes into a sum that is all ones.
    /// Then, and for short numbers, the answer is `None`.
    #[target_feature(enable = "simd128")]
    pub fn combine(a: &[u32], with: With) -> Option<Vec<u32>> {
        let (factor, b, shared) = match with {
            With::Addend(b) => (1, b, a.len().min(b.len())),
            With::Factor(factor) => (factor, &[][..], a.len()),
        };
        let blocks = Some(shared / BLOCK).filter(|&blocks| blocks > 1)?;
        let mut words = vec![0; a.len().max(b.len()) + 1];
        let zero = u32x4_splat(0);
        // A lane is all ones where it carries, or where a carry was lost. `highs` are products' upper halves.
        let (mut carries, mut lost, mut highs) = (zero, zero, zero);

        macro_rules! add {
            ($x:expr, $y:expr) => {{
                let sum = u32x4_add($x, $y);
                let outgoing = u32x4_lt(sum, $x);
                let incoming = u32x4_shuffle::<3, 4, 5, 6>(carries, outgoing);
                let sum = u32x4_sub(sum, incoming);
                (carries, lost) = (outgoing, v128_or(lost, v128_and(incoming, u32x4_eq(sum, zero))));
                sum
            }};
        }
        macro_rules! multiply {
            ($x:expr, $factors:expr) => {{
                let (first, last) =
                    (u64x2_extmul_low_u32x4($x, $factors), u64x2_extmul_high_u32x4($x, $factors));
                let lows = u32x4_shuffle::<0, 2, 4, 6>(first, last);
                let earlier = highs;
                highs = u32x4_shuffle::<1, 3, 5, 7>(first, last);
                add!(lows, u32x4_shuffle::<3, 4, 5, 6>(earlier, highs))
            }};
        }
        let (outs, xs, ys) = (words.as_chunks_mut().0, a.as_chunks().0, b.as_chunks().0);
        for at in 0..blocks {
            // SAFETY, here and below: both types are 64 bytes, of which every pattern is valid.
            let x = unsafe { transmute::<[u32; BLOCK], [v128; 4]>(xs[at]) };
            let out = if at < ys.len() {
                let y = unsafe { transmute::<[u32; BLOCK], [v128; 4]>(ys[at]) };
                [add!(x[0], y[0]), add!(x[1], y[1]), add!(x[2], y[2]), add!(x[3], y[3])]
            } else {
                // If it were widened outside the loop, each product would be a slow one of 64 bits.
                let by = std::hint::black_box(u32x4_splat(factor));
                [multiply!(x[0], by), multiply!(x[1], by), multiply!(x[2], by), multiply!(x[3], by)]
            };
            outs[at] = unsafe { transmute::<[v128; 4], [u32; BLOCK]>(out) };
        }

        let mut carry =
            u64::from(u32x4_extract_lane::<3>(carries) & 1) + u64::from(u32x4_extract_lane::<3>(highs));
        for (at, out) in words.iter_mut().enumerate().skip(blocks * BLOCK) {
            let word = |words: &[u32]| words.get(at).map_or(0, |&word| u64::from(word));
            let sum = word(a) * u64::from(factor) + word(b) + carry;
            (*out, carry) = (sum as u32, sum >> 32);
        }
        (!v128_any_true(lost)).then_some(words)
    }
}
