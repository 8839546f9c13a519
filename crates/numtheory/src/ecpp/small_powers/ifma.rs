//! Eight powers side by side on AVX-512 IFMA: Montgomery squaring by product scanning, on limbs of 52 bits.
//!
//! The product by the base is a short one after each squaring. With `R > 2^(2 BASE_BITS + 2) n`, a value below
//! `2^(BASE_BITS + 1) n` has a Montgomery square below `2n`, so nothing needs a conditional subtraction.

use std::arch::x86_64::__m512i;

use pulp::cast;
use rug::Integer;
use rug::integer::Order::Lsf;

use super::{BASE_BITS, SmallPower};
use crate::word;

pub(super) const LANES: usize = 8;
const LIMB_BITS: u32 = 52;
const LIMB_MASK: u64 = (1 << LIMB_BITS) - 1;

/// Below these sizes the conversions cost more than the lanes save. Above them a column's sum could overflow.
const SIZES: std::ops::RangeInclusive<u32> = 192..=16384;

pulp::simd_type!({
    pub(super) struct Ifma {
        avx512f: f!("avx512f"),
        avx512ifma: f!("avx512ifma"),
    }
});

/// The sums of the low halves and of the high halves of some products.
type Halves = (__m512i, __m512i);

/// Each vector holds one limb of all lanes, the lowest limb first.
struct Batch<'a> {
    simd: Ifma,
    powers: &'a [SmallPower<'a>],
    moduli: Vec<__m512i>,
    /// `-1/n` modulo 2^52.
    inverses: __m512i,
    x: Vec<__m512i>,
}

impl Ifma {
    pub(super) fn for_size(bits: u32) -> Option<Self> {
        Self::try_new().filter(|_| SIZES.contains(&bits))
    }

    /// `bits` is the size of the largest modulus.
    pub(super) fn powers(self, powers: &[SmallPower], bits: u32) -> Vec<Integer> {
        let limbs = (bits + 2 * BASE_BITS + 2).div_ceil(LIMB_BITS) as usize;
        // Spare lanes repeat the last power.
        let modulus = |lane: usize| powers[lane.min(powers.len() - 1)].modulus;
        let r = Integer::from(1) << (limbs as u32 * LIMB_BITS);
        let inverses: [u64; LANES] =
            std::array::from_fn(|lane| word::inverse(modulus(lane).to_u64_wrapping()).wrapping_neg());
        let x = self.vectorize(Batch {
            simd: self,
            powers,
            moduli: to_limbs(limbs, |lane| modulus(lane).clone()),
            inverses: cast(inverses),
            x: to_limbs(limbs, |lane| Integer::from(&r % modulus(lane))),
        });
        let from_limbs = |lane: usize| {
            x.iter().rev().fold(Integer::new(), |high, &limb| (high << LIMB_BITS) + cast::<_, [u64; LANES]>(limb)[lane])
        };
        (0..powers.len()).map(|lane| from_limbs(lane) % modulus(lane)).collect()
    }

    #[inline(always)]
    fn add(self, x: __m512i, y: __m512i) -> __m512i {
        self.avx512f._mm512_add_epi64(x, y)
    }

    /// The low 52 bits, and the rest.
    #[inline(always)]
    fn split(self, x: __m512i) -> Halves {
        (self.avx512f._mm512_and_si512(x, cast([LIMB_MASK; LANES])), self.avx512f._mm512_srli_epi64::<LIMB_BITS>(x))
    }

    #[inline(always)]
    fn multiply_add(self, (low, high): Halves, x: __m512i, y: __m512i) -> Halves {
        (self.avx512ifma._mm512_madd52lo_epu64(low, x, y), self.avx512ifma._mm512_madd52hi_epu64(high, x, y))
    }

    /// The sum of `x[i] y[last - i]`, for slices of one length.
    #[inline(always)]
    fn column(self, x: &[__m512i], y: &[__m512i]) -> Halves {
        let zero = cast([0u64; LANES]);
        // Two chains of sums hide the latency of the products.
        let (mut even, mut odd) = ((zero, zero), (zero, zero));
        let ((x_pairs, x_rest), (y_rest, y_pairs)) = (x.as_chunks::<2>(), y.as_rchunks::<2>());
        for (x, y) in x_pairs.iter().zip(y_pairs.iter().rev()) {
            even = self.multiply_add(even, x[0], y[1]);
            odd = self.multiply_add(odd, x[1], y[0]);
        }
        if let ([x], [y]) = (x_rest, y_rest) {
            even = self.multiply_add(even, *x, *y);
        }
        (self.add(even.0, odd.0), self.add(even.1, odd.1))
    }
}

fn to_limbs(limbs: usize, number: impl Fn(usize) -> Integer) -> Vec<__m512i> {
    let words: [Vec<u64>; LANES] = std::array::from_fn(|lane| number(lane).to_digits(Lsf));
    let limb = |words: &Vec<u64>, bit: usize| {
        let word = |index: usize| u128::from(words.get(index).copied().unwrap_or(0));
        ((word(bit / 64 + 1) << 64 | word(bit / 64)) >> (bit % 64)) as u64 & LIMB_MASK
    };
    (0..limbs).map(|index| cast(words.each_ref().map(|words| limb(words, index * LIMB_BITS as usize)))).collect()
}

impl pulp::NullaryFnOnce for Batch<'_> {
    type Output = Vec<__m512i>;

    #[inline(always)]
    fn call(mut self) -> Vec<__m512i> {
        let zero = cast([0u64; LANES]);
        let (mut square, mut quotient) = (self.x.clone(), self.x.clone());
        let length = self.powers.iter().map(|power| power.exponent.significant_bits()).max().unwrap_or(0);
        let exponents: Vec<Vec<u64>> = self.powers.iter().map(|power| power.exponent.to_digits(Lsf)).collect();
        for bit in (0..length as usize).rev() {
            self.reduce::<true>(&mut quotient, &mut square);
            let mut factors = [1u64; LANES];
            for ((factor, power), words) in factors.iter_mut().zip(self.powers).zip(&exponents) {
                *factor += (words.get(bit / 64).unwrap_or(&0) >> (bit % 64) & 1) * (u64::from(power.base) - 1);
            }
            let mut carry = zero;
            for (limb, &value) in self.x.iter_mut().zip(&square) {
                let (low, high) = self.simd.multiply_add((carry, zero), value, cast(factors));
                let (kept, excess) = self.simd.split(low);
                *limb = kept;
                carry = self.simd.add(excess, high);
            }
        }
        self.reduce::<false>(&mut quotient, &mut square);
        square
    }
}

impl Batch<'_> {
    /// Sets `result` to `x^2 / R` if `SQUARE`, and else to `x / R`, modulo `n`.
    #[inline(always)]
    fn reduce<const SQUARE: bool>(&self, quotient: &mut [__m512i], result: &mut [__m512i]) {
        let (simd, x, n, limbs) = (self.simd, &self.x[..], &self.moduli[..], self.x.len());
        let zero = cast([0u64; LANES]);
        let mut carry = zero;
        for k in 0..2 * limbs {
            // Column k has the products of the limbs i and k - i, for i from `first` on.
            let first = (k + 1).saturating_sub(limbs);
            let mut sum = (if k < limbs { x[k] } else { zero }, zero);
            if SQUARE {
                let (low, high) = simd.column(&x[first..k.div_ceil(2)], &x[k / 2 + 1..k + 1 - first]);
                sum = (simd.add(low, low), simd.add(high, high));
                if k % 2 == 0 {
                    sum = simd.multiply_add(sum, x[k / 2], x[k / 2]);
                }
            }
            let end = k.min(limbs);
            let (low, high) = simd.column(&quotient[first..end], &n[k + 1 - end..k + 1 - first]);
            sum = (simd.add(simd.add(sum.0, low), carry), simd.add(sum.1, high));
            if k < limbs {
                quotient[k] = simd.avx512ifma._mm512_madd52lo_epu64(zero, sum.0, self.inverses);
                sum = simd.multiply_add(sum, quotient[k], n[0]);
            }
            let (limb, rest) = simd.split(sum.0);
            if k >= limbs {
                result[k - limbs] = limb;
            }
            carry = simd.add(rest, sum.1);
        }
    }
}
