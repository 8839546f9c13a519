//! Cyclic and negacyclic convolution of real sequences, as pairs `(U, V)` modulo `X^2n ± 1` with `Y^2 = X`.
//!
//! The negacyclic one is a single right-angle transform. The cyclic one follows the factors
//! `X^2n - 1 = (X^n + 1)(X^(n/2) + 1) ... (X^l - 1)`, and only the last and shortest is done with imaginary parts of
//! zero.

use super::fft::{Fft, Task, length};
use super::simd::{Isa, Simd, Vector, dispatch};

pub(super) struct Convolution {
    isa: Isa,
    /// `n`, by which a product comes out multiplied.
    length: usize,
    negacyclic: Vec<Fft>,
    cyclic: Option<Fft>,
}

/// The lengths of the right-angle transforms, and that of the cyclic transform after them.
fn factors(length: usize, width: usize, is_cyclic: bool) -> (Vec<usize>, Option<usize>) {
    if !is_cyclic {
        return (vec![length], None);
    }
    let halvings = (length / (2 * width)).trailing_zeros();
    ((1..=halvings).map(|k| length >> k).collect(), Some(2 * (length >> halvings)))
}

impl Convolution {
    pub(super) fn new(isa: Isa, length: usize, is_cyclic: bool) -> Self {
        let (negacyclic, cyclic) = factors(length, isa.width(), is_cyclic);
        let negacyclic = negacyclic.into_iter().map(|length| Fft::right_angle(isa, length, 0.0)).collect();
        Self { isa, length, negacyclic, cyclic: cyclic.map(|length| Fft::cyclic(isa, length)) }
    }

    /// As [`length::cost`].
    pub(super) fn cost(length: usize, width: usize, is_cyclic: bool) -> Option<f64> {
        let imaginary = factors(length, width, is_cyclic).1.unwrap_or(0) / 2;
        Some(length::cost(length, width)? * (1.0 + imaginary as f64 / length as f64))
    }

    /// The doubles that [`Self::run`] needs: an operand, and after it room for the imaginary parts.
    pub(super) fn work_size(&self) -> usize {
        4 * self.length + self.cyclic.as_ref().map_or(0, |fft| 2 * fft.length())
    }

    pub(super) fn run(&self, work: &mut [f64], task: Task) {
        match &self.cyclic {
            None => self.negacyclic[0].run(work, task),
            Some(last) => self.run_cyclic(&self.negacyclic, last, work, task),
        }
    }

    fn run_cyclic(&self, negacyclic: &[Fft], last: &Fft, work: &mut [f64], task: Task) {
        let Some((fft, rest)) = negacyclic.split_first() else {
            let size = 2 * last.length();
            if task.starts_with_forward() {
                work[size..].fill(0.0);
            }
            last.run(work, task);
            // This transform is twice as long as a right-angle one of the same input.
            if task.ends_with_inverse() {
                work[..size].iter_mut().for_each(|x| *x *= 0.5);
            }
            return;
        };
        let half = 4 * fft.length();
        let (low, high) = work.split_at_mut(half);
        if task.starts_with_forward() {
            dispatch!(self.isa, |simd| difference_and_sum(simd, low, high));
        }
        fft.run(low, task);
        self.run_cyclic(rest, last, high, task.skip(half));
        if task.ends_with_inverse() {
            dispatch!(self.isa, |simd| difference_and_sum(simd, &mut high[..half], low));
        }
    }
}

/// `(x, y)` becomes `(x - y, x + y)`.
fn difference_and_sum<S: Simd>(simd: S, x: &mut [f64], y: &mut [f64]) {
    simd.enable(
        #[inline(always)]
        || {
            for (x, y) in S::arrays_mut(x).iter_mut().zip(S::arrays_mut(y)) {
                let (a, b) = (simd.load(x), simd.load(y));
                *x = (a - b).store();
                *y = (a + b).store();
            }
        },
    );
}
