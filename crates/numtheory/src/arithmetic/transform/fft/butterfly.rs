//! The butterflies of radix 2 to 5.
//!
//! The forward butterfly of radix `R` takes the coefficients of a polynomial to its values at `w z^k`, for
//! `z = exp(2 pi i / R)` and `k < R`. The inverse butterfly gives `R` times the coefficients back.

use super::complex::Complex;
use crate::arithmetic::transform::simd::{Simd, Vector};

pub(super) const MAX_RADIX: usize = 5;

/// Of which a butterfly uses the first `R`.
pub(super) type Points<V> = [Complex<V>; MAX_RADIX];

const SIN_THIRD: f64 = 0.866_025_403_784_438_6;
/// The cosines and the sines of one and of two fifths of a turn.
const COS_FIFTHS: [f64; 2] = [0.309_016_994_374_947_45, -0.809_016_994_374_947_5];
const SIN_FIFTHS: [f64; 2] = [0.951_056_516_295_153_5, 0.587_785_252_292_473_1];

/// `a + w b` and `a - w b`, in six fused operations.
#[inline(always)]
pub(super) fn forward2<V: Vector>(a: Complex<V>, b: Complex<V>, w: Complex<V>) -> (Complex<V>, Complex<V>) {
    let sum = a.plus_product(w, b);
    (sum, a.twice_minus(sum))
}

#[inline(always)]
pub(super) fn inverse2<V: Vector>(a: Complex<V>, b: Complex<V>, w: Complex<V>) -> (Complex<V>, Complex<V>) {
    (a + b, (a - b).over(w))
}

/// `w[k]` is `w^k` for `0 < k < R`.
#[inline(always)]
pub(super) fn forward<S: Simd, const R: usize>(simd: S, x: &mut Points<S::Vector>, w: &Points<S::Vector>) {
    match R {
        2 => (x[0], x[1]) = forward2(x[0], x[1], w[1]),
        4 => {
            let ((a, c), (b, d)) = (forward2(x[0], x[2], w[2]), forward2(x[1], x[3], w[2]));
            (x[0], x[2]) = forward2(a, b, w[1]);
            x[1] = c.plus_i_product(w[1], d);
            x[3] = c.twice_minus(x[1]);
        }
        3 => {
            let (sum, difference) = forward2(x[1] * w[1], x[2], w[2]);
            (x[0], x[1], x[2]) = dft3(simd, x[0], sum, difference);
        }
        _ => *x = dft5(simd, x[0], forward2(x[1] * w[1], x[4], w[4]), forward2(x[2] * w[2], x[3], w[3])),
    }
}

/// The inverse DFT is the DFT of the points in the order `0, R - 1, ..., 1`.
#[inline(always)]
pub(super) fn inverse<S: Simd, const R: usize>(simd: S, x: &mut Points<S::Vector>, w: &Points<S::Vector>) {
    match R {
        2 => (x[0], x[1]) = (x[0] + x[1], x[0] - x[1]),
        4 => {
            let (even, odd) = (x[0] + x[2], x[1] + x[3]);
            (x[1], x[3]) = (x[0] - x[2]).plus_minus_i(simd.splat(1.0), x[3] - x[1]);
            x[0] = even + odd;
            x[2] = even - odd;
        }
        3 => (x[0], x[1], x[2]) = dft3(simd, x[0], x[2] + x[1], x[2] - x[1]),
        _ => *x = dft5(simd, x[0], (x[4] + x[1], x[4] - x[1]), (x[3] + x[2], x[3] - x[2])),
    }
    for k in 1..R {
        x[k] = x[k].over(w[k]);
    }
}

/// From `x0`, `x1 + x2` and `x1 - x2`.
#[inline(always)]
fn dft3<S: Simd<Vector = V>, V: Vector>(
    simd: S,
    first: Complex<V>,
    sum: Complex<V>,
    difference: Complex<V>,
) -> (Complex<V>, Complex<V>, Complex<V>) {
    let (second, third) = first.plus_multiple(simd.splat(-0.5), sum).plus_minus_i(simd.splat(SIN_THIRD), difference);
    (first + sum, second, third)
}

/// From `x0`, `x1 ± x4` and `x2 ± x3`.
#[inline(always)]
fn dft5<S: Simd<Vector = V>, V: Vector>(
    simd: S,
    first: Complex<V>,
    (outer_sum, outer_difference): (Complex<V>, Complex<V>),
    (inner_sum, inner_difference): (Complex<V>, Complex<V>),
) -> Points<V> {
    let (cos1, cos2, sin1) = (simd.splat(COS_FIFTHS[0]), simd.splat(COS_FIFTHS[1]), simd.splat(SIN_FIFTHS[0]));
    let ratio = SIN_FIFTHS[1] / SIN_FIFTHS[0];
    let (y1, y4) = (first.plus_multiple(cos1, outer_sum).plus_multiple(cos2, inner_sum))
        .plus_minus_i(sin1, outer_difference.plus_multiple(simd.splat(ratio), inner_difference));
    let (y3, y2) = (first.plus_multiple(cos2, outer_sum).plus_multiple(cos1, inner_sum))
        .plus_minus_i(sin1, inner_difference.plus_multiple(simd.splat(-ratio), outer_difference));
    [first + outer_sum + inner_sum, y1, y2, y3, y4]
}
