//! Four doubles in two NEON registers. The transforms then have the lengths and the layout of AVX2's.

use std::arch::aarch64::float64x2_t;

use pulp::aarch64::Neon;
use pulp::cast;

use super::{RECIPROCAL_BITS, Simd, Vector, arrays_of, operator};

#[derive(Clone, Copy)]
pub(in super::super) struct Pair(Neon, [float64x2_t; 2]);

/// Applies an intrinsic to the low registers of its arguments, and to the high ones.
macro_rules! on_both {
    ($intrinsic:ident($first:expr $(, $other:expr)*)) => {{
        let neon = $first.0.neon;
        Pair($first.0, [neon.$intrinsic($first.1[0] $(, $other.1[0])*), neon.$intrinsic($first.1[1] $(, $other.1[1])*)])
    }};
}

impl Simd for Neon {
    arrays_of!(4);
    type Vector = Pair;

    /// NEON is part of the baseline, so there is nothing to enable.
    #[inline(never)]
    fn enable<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }

    #[inline(always)]
    fn load(self, values: &[f64; 4]) -> Pair {
        Pair(self, cast(*values))
    }

    #[inline(always)]
    fn splat(self, value: f64) -> Pair {
        self.load(&[value; 4])
    }
}

operator!(Pair, Add, add, |x, y| on_both!(vaddq_f64(x, y)));
operator!(Pair, Sub, sub, |x, y| on_both!(vsubq_f64(x, y)));
operator!(Pair, Mul, mul, |x, y| on_both!(vmulq_f64(x, y)));

impl Vector for Pair {
    type Array = [f64; 4];

    #[inline(always)]
    fn store(self) -> [f64; 4] {
        cast(self.1)
    }

    #[inline(always)]
    fn plus_product(self, x: Self, y: Self) -> Self {
        on_both!(vfmaq_f64(self, x, y))
    }

    #[inline(always)]
    fn minus_product(self, x: Self, y: Self) -> Self {
        on_both!(vfmsq_f64(self, x, y))
    }

    #[inline(always)]
    fn twice_minus(self, x: Self) -> Self {
        self + self - x
    }

    #[inline(always)]
    fn max_magnitude(self, x: Self) -> Self {
        let magnitude = on_both!(vabsq_f64(x));
        on_both!(vmaxq_f64(self, magnitude))
    }

    #[inline(always)]
    fn exact_reciprocal(self) -> Self {
        let bits: [u64; 4] = cast(self.1);
        Self(self.0, cast(bits.map(|bits| RECIPROCAL_BITS.wrapping_sub(bits))))
    }

    #[inline(always)]
    fn after(self, before: Self) -> Self {
        let Self(simd, [low, high]) = self;
        Self(simd, [simd.neon.vextq_f64::<1>(before.1[1], low), simd.neon.vextq_f64::<1>(low, high)])
    }

    #[inline(always)]
    fn interleave(self, other: Self, run: usize) -> (Self, Self) {
        match run {
            1 => (on_both!(vzip1q_f64(self, other)), on_both!(vzip2q_f64(self, other))),
            _ => (Self(self.0, [self.1[0], other.1[0]]), Self(self.0, [self.1[1], other.1[1]])),
        }
    }
}
