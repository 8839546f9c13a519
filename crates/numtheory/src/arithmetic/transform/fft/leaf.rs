//! The last levels of the transform and the pointwise product, in registers.
//!
//! A leaf is a remainder modulo `X^(2 WIDTH) - w^2`: two vectors of `U` and two of `V`. Each radix-2 step after the
//! first interleaves the two vectors, so that it pairs coefficients of half the distance, with a twiddle for each lane.

use super::Task;
use super::butterfly::{forward2, inverse2};
use super::complex::Complex;
use crate::arithmetic::transform::buffer::Buffer;
use crate::arithmetic::transform::simd::{Simd, Vector};

/// `U` and `V` of the first row, then those of the second.
type Leaf<V> = [Complex<V>; 4];

pub(super) struct Leaves {
    /// `Y^2 - X`.
    excess: f64,
    /// `w` for each leaf.
    first_twiddles: Vec<Complex<f64>>,
    /// For each leaf and each later step, a vector of real parts and one of imaginary parts.
    lane_twiddles: Buffer,
}

impl Leaves {
    /// `angles` holds the argument of `w^2` for each leaf, in units of `1 / turn`.
    pub(super) fn new(angles: &[usize], turn: usize, width: usize, excess: f64) -> Self {
        let steps = width.ilog2() as usize;
        let mut lane_twiddles = Buffer::zeros(angles.len() * steps * 2 * width);
        let mut lanes = vec![0; width];
        for (angle, twiddles) in angles.iter().zip(lane_twiddles.chunks_exact_mut(steps * 2 * width)) {
            lanes.fill(angle / 2);
            for (step, twiddles) in twiddles.chunks_exact_mut(2 * width).enumerate() {
                let (run, (re, im)) = (width >> (step + 1), twiddles.split_at_mut(width));
                // The even runs come from the block modulo X^l - w, and the odd ones from that modulo X^l + w.
                for even in (0..width).step_by(2 * run) {
                    let (odd, angle) = (even + run, lanes[even] / 2);
                    let root = Complex::root_of_unity(angle, turn);
                    for lane in 0..run {
                        lanes[even + lane] = angle;
                        re[even + lane] = root.re;
                        im[even + lane] = root.im;
                        lanes[odd + lane] = angle + turn / 4;
                        re[odd + lane] = -root.im;
                        im[odd + lane] = root.re;
                    }
                }
            }
        }
        let first_twiddles = angles.iter().map(|angle| Complex::root_of_unity(angle / 2, turn)).collect();
        Self { excess, first_twiddles, lane_twiddles }
    }

    /// Does `task` on whole leaves, which begin at `offset` in the transform.
    pub(super) fn run<S: Simd>(&self, simd: S, offset: usize, re: &mut [f64], im: &mut [f64], task: Task) {
        let (first, steps) = (offset / (4 * S::WIDTH), S::WIDTH.ilog2() as usize);
        let (re, im) = (S::arrays_mut(re).as_chunks_mut::<4>().0, S::arrays_mut(im).as_chunks_mut::<4>().0);
        let lanes = &S::rows(&self.lane_twiddles)[first * steps..];
        let firsts = &self.first_twiddles[first..];
        simd.enable(
            #[inline(always)]
            move || {
                let steps = S::WIDTH.ilog2() as usize;
                // Three short loops overlap their iterations better than one long one would.
                if task.starts_with_forward() {
                    for ((re, im), (w, lanes)) in
                        re.iter_mut().zip(&mut *im).zip(firsts.iter().zip(lanes.chunks_exact(steps)))
                    {
                        store(forward(simd, load(simd, re, im), w, lanes), re, im);
                    }
                }
                let excess = simd.splat(self.excess);
                let leaves = re.iter_mut().zip(&mut *im).zip(lanes.chunks_exact(steps));
                match task {
                    Task::Forward => return,
                    Task::Square | Task::SquareSpectrum => {
                        for ((re, im), lanes) in leaves {
                            let ([a, b, c, d], [p, q]) = (load(simd, re, im), y_squared(simd, excess, lanes));
                            let (ab, cd) = ((a + a) * b, (c + c) * d);
                            store([(a * a).plus_product(b * b, p), ab, (c * c).plus_product(d * d, q), cd], re, im);
                        }
                    }
                    Task::Multiply(spectrum) => {
                        let (real, imaginary) = spectrum.split_at(spectrum.len() / 2);
                        let real = S::arrays(&real[offset..]).as_chunks::<4>().0;
                        let imaginary = S::arrays(&imaginary[offset..]).as_chunks::<4>().0;
                        for (((re, im), lanes), (real, imaginary)) in leaves.zip(real.iter().zip(imaginary)) {
                            let ([a, b, c, d], [e, f, g, h]) = (load(simd, re, im), load(simd, real, imaginary));
                            let [p, q] = y_squared(simd, excess, lanes);
                            let (u, v) = ((a * e).plus_product(b * f, p), (a * f).plus_product(b, e));
                            store([u, v, (c * g).plus_product(d * h, q), (c * h).plus_product(d, g)], re, im);
                        }
                    }
                }
                for ((re, im), (w, lanes)) in re.iter_mut().zip(im).zip(firsts.iter().zip(lanes.chunks_exact(steps))) {
                    store(inverse(simd, load(simd, re, im), w, lanes), re, im);
                }
            },
        );
    }
}

#[inline(always)]
fn load<S: Simd>(simd: S, re: &[S::Array; 4], im: &[S::Array; 4]) -> Leaf<S::Vector> {
    let (a, b) = (Complex::load(simd, &re[0], &im[0]), Complex::load(simd, &re[1], &im[1]));
    [a, b, Complex::load(simd, &re[2], &im[2]), Complex::load(simd, &re[3], &im[3])]
}

#[inline(always)]
fn store<V: Vector>(leaf: Leaf<V>, re: &mut [V::Array; 4], im: &mut [V::Array; 4]) {
    for k in 0..4 {
        leaf[k].store(&mut re[k], &mut im[k]);
    }
}

/// `X + excess` at the points of the two rows, which are the last twiddle and its negative.
#[inline(always)]
fn y_squared<S: Simd>(simd: S, excess: S::Vector, lanes: &[[S::Array; 2]]) -> [Complex<S::Vector>; 2] {
    let [re, im] = &lanes[lanes.len() - 1];
    let x = Complex::load(simd, re, im);
    [Complex { re: excess + x.re, im: x.im }, Complex { re: excess - x.re, im: x.im * simd.splat(-1.0) }]
}

#[inline(always)]
fn forward<S: Simd>(simd: S, mut x: Leaf<S::Vector>, w: &Complex<f64>, lanes: &[[S::Array; 2]]) -> Leaf<S::Vector> {
    for k in 0..2 {
        (x[k], x[k + 2]) = forward2(x[k], x[k + 2], w.splat(simd));
    }
    for (step, [re, im]) in lanes.iter().enumerate() {
        for k in 0..2 {
            let (low, high) = x[k].interleave(x[k + 2], S::WIDTH >> (step + 1));
            (x[k], x[k + 2]) = forward2(low, high, Complex::load(simd, re, im));
        }
    }
    x
}

#[inline(always)]
fn inverse<S: Simd>(simd: S, mut x: Leaf<S::Vector>, w: &Complex<f64>, lanes: &[[S::Array; 2]]) -> Leaf<S::Vector> {
    for (step, [re, im]) in lanes.iter().enumerate().rev() {
        for k in 0..2 {
            let (low, high) = inverse2(x[k], x[k + 2], Complex::load(simd, re, im));
            (x[k], x[k + 2]) = low.interleave(high, S::WIDTH >> (step + 1));
        }
    }
    for k in 0..2 {
        (x[k], x[k + 2]) = inverse2(x[k], x[k + 2], w.splat(simd));
    }
    x
}
