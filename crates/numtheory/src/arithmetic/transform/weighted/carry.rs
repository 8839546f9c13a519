//! From a weighted convolution back to balanced words: unweighting, rounding, carries, and the carry that wraps around.
//!
//! All words carry at once, in rounds. After the rounding all values are integers below 2^53, so the doubles are exact.

use super::Plan;
use crate::arithmetic::ring::Adjustment;
use crate::arithmetic::transform::adjust;
use crate::arithmetic::transform::buffer::Buffer;
use crate::arithmetic::transform::rounding::{Guard, MAX_TERM, nearest};
use crate::arithmetic::transform::simd::{Simd, Vector};
use crate::arithmetic::transform::words::{balanced_shift, position};

/// The rows that go through all steps together, within the first-level cache.
const CHUNK_ROWS: usize = 16;

/// Two rounds leave the even words with a carry of up to `2^50 / base^3`. With shorter words that is carried again.
const SHORT_WORD_BITS: u8 = 14;

/// The words over which the wrapped carry, of at most 41 bits, is spread.
const BOTTOM_WORDS: usize = 4;

pub(super) struct Carrier {
    /// `h / (n weight)`.
    factors: Buffer,
    /// 2 to the bits of each word.
    bases: Buffer,
    has_short_words: bool,
    sign: i64,
    /// The positions and bits of the lowest words, and of those from the one that holds bit `k`.
    bottom: Vec<(usize, u32)>,
    top: Vec<(usize, u32)>,
    /// `h 2^k`, in units of the first word of `top`.
    divisor: i64,
}

impl Carrier {
    pub(super) fn new(plan: &Plan, word_bits: &[u8], weights: &[f64], width: usize) -> Self {
        let (mut factors, mut bases) = (Buffer::zeros(weights.len()), Buffer::zeros(weights.len()));
        for (j, bits) in word_bits.iter().enumerate() {
            let at = position(j, width);
            factors[at] = f64::from(plan.h) / (plan.length as f64 * weights[at]);
            bases[at] = f64::from(1 << bits);
        }
        let word = |j: usize| (position(j, width), u32::from(word_bits[j]));
        let first_top = (0..=weights.len()).rfind(|&j| plan.place(j).0 <= u64::from(plan.k)).unwrap_or(0);
        Self {
            factors,
            bases,
            has_short_words: word_bits.iter().any(|&bits| bits < SHORT_WORD_BITS),
            sign: plan.sign.into(),
            bottom: (0..BOTTOM_WORDS).map(word).collect(),
            top: (first_top..weights.len()).map(word).collect(),
            divisor: i64::from(plan.h) << (u64::from(plan.k) - plan.place(first_top).0),
        }
    }

    /// Writes the words of the adjusted product to `result`. False if a guard refused it.
    pub(super) fn run<S: Simd>(
        &self,
        simd: S,
        work: &[f64],
        adjustment: Adjustment<&[f64]>,
        result: &mut [f64],
    ) -> bool {
        let (work, factors, bases) = (S::rows(work), S::rows(&self.factors), S::rows(&self.bases));
        let (passed, carries) = simd.enable(
            #[inline(always)]
            || {
                let (mut guard, mut carries) = (Guard::new(simd), [simd.splat(0.0); 2]);
                for (index, chunk) in S::rows_mut(result).chunks_mut(CHUNK_ROWS).enumerate() {
                    let start = index * CHUNK_ROWS;
                    for (out, (row, [f, g])) in chunk.iter_mut().zip(work[start..].iter().zip(&factors[start..])) {
                        let [u, v] = guard.round(row, [simd.load(f), simd.load(g)]);
                        *out = [u.store(), v.store()];
                    }
                    adjust(simd, chunk, adjustment, start);
                    self.carry(simd, chunk, &bases[start..], &mut carries);
                }
                (guard.passes(MAX_TERM), (carries[0] + carries[1]).store())
            },
        );
        if passed {
            self.wrap(carries.as_ref()[S::WIDTH - 1] as i64, result);
        }
        passed
    }

    /// `before` holds the carries out of the row before, for each round.
    #[inline(always)]
    fn carry<S: Simd>(
        &self,
        simd: S,
        rows: &mut [[S::Array; 2]],
        bases: &[[S::Array; 2]],
        before: &mut [S::Vector; 2],
    ) {
        let has_short_words = self.has_short_words;
        for (row, bases) in rows.iter_mut().zip(bases) {
            let (mut u, mut v) = (simd.load(&row[0]), simd.load(&row[1]));
            let (u_base, v_base) = (simd.load(&bases[0]), simd.load(&bases[1]));
            let (u_inverse, v_inverse) = (u_base.exact_reciprocal(), v_base.exact_reciprocal());
            for before in &mut *before {
                let up = nearest(simd, u, u_inverse);
                let out = nearest(simd, v + up, v_inverse);
                u = u.minus_product(up, u_base) + out.after(*before);
                v = (v + up).minus_product(out, v_base);
                *before = out;
            }
            if has_short_words {
                let up = nearest(simd, u, u_inverse);
                u = u.minus_product(up, u_base);
                v = v + up;
            }
            *row = [u.store(), v.store()];
        }
    }

    /// Divides the top words and the `carry` out of them by `h 2^k = -sign`, and adds the quotient at the bottom.
    fn wrap(&self, carry: i64, words: &mut [f64]) {
        // The dividend may overflow, but the remainder is small, and any quotient near the true one will do.
        let (mut estimate, mut low_bits) = (carry as f64, carry);
        for &(at, bits) in self.top.iter().rev() {
            estimate = estimate * f64::from(1 << bits) + words[at];
            low_bits = (low_bits << bits).wrapping_add(words[at] as i64);
        }
        let quotient = (estimate / self.divisor as f64 + 0.5f64.copysign(estimate)) as i64;
        self.top.iter().for_each(|&(at, _)| words[at] = 0.0);
        add(low_bits.wrapping_sub(quotient.wrapping_mul(self.divisor)), &self.top, words);
        add(quotient.wrapping_mul(-self.sign), &self.bottom, words);
    }
}

/// Adds `carry` to the first of the words at `places`, and balances all but the last.
fn add(mut carry: i64, places: &[(usize, u32)], words: &mut [f64]) {
    let Some((&(last, _), places)) = places.split_last() else { return };
    for &(at, bits) in places {
        let (word, above) = balanced_shift(carry.wrapping_add(words[at] as i64), bits);
        carry = above;
        words[at] = word as f64;
    }
    words[last] += carry as f64;
}
