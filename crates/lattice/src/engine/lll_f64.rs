//! LLL reduction in doubles (Lenstra, Lenstra and Lovász 1982), in passes from the last row to the first.
//!
//! The rows hold integers, and the result is refused unless every operation on them was exact. The GSO is updated at
//! each swap and never recomputed, so its rounding errors accumulate: a caller must recompute it before relying on it.

use super::gram_schmidt::Gso;
use super::{Failure, Matrix, Outcome, Row, ZERO_MATRIX, ZERO_ROW, delta, round};
use crate::MAX_DIMENSION;

/// `x - q y` is exact if both it and x are below this: an inexact product would be 2^53 or more, and a quotient too
/// large for `round` 2^51 or more.
pub(super) const EXACT_BELOW: f64 = (1u64 << 50) as f64;

/// A pass reduces row k by row k - 1 alone, which lets entries grow. A full size reduction follows this many passes.
pub(super) const PASSES_BETWEEN_SIZE_REDUCTIONS: usize = 16;

/// Calls `method::<N>` with N the number of columns, rounded up, so that its loops have a constant length.
macro_rules! with_row_length {
    ($columns:expr, $owner:ident.$method:ident($($argument:expr),*)) => {
        match $columns {
            0..=4 => $owner.$method::<4>($($argument),*),
            5..=6 => $owner.$method::<6>($($argument),*),
            7..=8 => $owner.$method::<8>($($argument),*),
            9..=12 => $owner.$method::<12>($($argument),*),
            13..=16 => $owner.$method::<16>($($argument),*),
            17..=24 => $owner.$method::<24>($($argument),*),
            _ => $owner.$method::<{ crate::MAX_DIMENSION }>($($argument),*),
        }
    };
}
pub(super) use with_row_length;

/// The state of an LLL reduction, which is steered by `gso` alone and applies each row operation to `rows`. These start
/// as the basis itself, or as the identity matrix, which then becomes the unimodular transformation.
#[derive(Clone)]
pub(super) struct LllF64 {
    pub(super) rows: Matrix,
    /// Its `mu` is zero on and above the diagonal, so that whole rows can be subtracted.
    pub(super) gso: Gso<MAX_DIMENSION>,
    /// The largest absolute value of any entry so far, over the even and the odd columns (two SIMD lanes).
    max_entry: [f64; 2],
}

impl LllF64 {
    pub(super) const NEW: Self = Self { rows: ZERO_MATRIX, gso: Gso::EMPTY, max_entry: [0.0; 2] };

    pub(super) fn clear(&mut self) {
        self.gso.rank = 0;
        self.max_entry = [0.0; 2];
    }

    /// Adds a row of zeros and returns its index.
    pub(super) fn open_row(&mut self) -> usize {
        let k = self.gso.rank;
        self.gso.rank += 1;
        self.rows[k] = ZERO_ROW;
        self.gso.mu[k] = ZERO_ROW;
        k
    }

    /// LLL-reduces the basis, and says whether any rows were swapped.
    pub(super) fn reduce<const N: usize>(&mut self) -> Outcome<bool> {
        let rank = self.gso.rank.min(N);
        let mut passes = 0;
        while self.lovasz_pass::<N>(rank) {
            passes += 1;
            if passes % PASSES_BETWEEN_SIZE_REDUCTIONS == 0 {
                // From the first k with |b*_k| > 4 |b*_(k-1)| on, quotients may be huge, so those rows wait until the
                // end.
                let end = (1..rank).find(|&k| self.gso.r[k] > 16.0 * self.gso.r[k - 1]).unwrap_or(rank);
                (1..end).for_each(|k| self.size_reduce::<N>(k));
            }
        }
        (1..rank).for_each(|k| self.size_reduce::<N>(k));
        // A NaN quotient makes every entry of its row NaN, so one column is enough to check.
        let is_finite = self.rows[..rank].iter().all(|row| row[0].is_finite());
        if is_finite && self.max_entry[0].max(self.max_entry[1]) < EXACT_BELOW {
            Ok(passes > 0)
        } else {
            Err(Failure::Overflow)
        }
    }

    /// Tests Lovász's condition for k = rank - 1 down to 1, and swaps where it fails. A short row is usually swapped
    /// many times in a row, which the branch predictor follows better than the textbook order.
    #[inline(always)]
    fn lovasz_pass<const N: usize>(&mut self, rank: usize) -> bool {
        let mut swapped = false;
        for k in (1..rank).rev() {
            let quotient = round(self.gso.mu[k][k - 1]);
            let mu = self.gso.mu[k][k - 1] - quotient;
            let projected = self.gso.r[k] + mu * mu * self.gso.r[k - 1];
            if projected < delta(N) * self.gso.r[k - 1] {
                self.swap::<N>(k, quotient, mu, projected);
                swapped = true;
            }
        }
        swapped
    }

    /// Sets `(b_(k-1), b_k)` to `(b_k - quotient b_(k-1), b_(k-1))` and updates the GSO (Cohen, algorithm 2.6.3, SWAP).
    /// `mu` is `mu[k][k-1] - quotient`, and `projected = r[k] + mu^2 r[k-1]` is the new `r[k-1]`.
    #[inline(always)]
    fn swap<const N: usize>(&mut self, k: usize, quotient: f64, mu: f64, projected: f64) {
        let reduced = subtract_and_swap::<N>(&mut self.rows, k, quotient);
        self.track_max_entry(&reduced);
        let gso = &mut self.gso;
        subtract_and_swap::<N>(&mut gso.mu, k, quotient);
        let ratio = gso.r[k - 1] / projected;
        let new_mu = mu * ratio;
        gso.r[k - 1] = projected;
        gso.r[k] *= ratio;
        gso.mu[k - 1][k - 1] = 0.0;
        gso.mu[k][k - 1] = new_mu;
        for row in &mut gso.mu[k + 1..gso.rank] {
            let second = row[k - 1] - mu * row[k];
            row[k - 1] = row[k] + new_mu * second;
            row[k] = second;
        }
    }

    /// Size-reduces row k by the rows before it.
    #[inline(always)]
    pub(super) fn size_reduce<const N: usize>(&mut self, k: usize) {
        let mut row = prefix::<N>(&self.rows[k]);
        for j in (0..k).rev() {
            let quotient = round(self.gso.mu[k][j]);
            // A short subtraction costs less than a mispredicted branch.
            if N <= 8 || quotient != 0.0 {
                row = sub_mul(&row, quotient, &prefix(&self.rows[j]));
                self.track_max_entry(&row);
                let mu = sub_mul::<N>(&prefix(&self.gso.mu[k]), quotient, &prefix(&self.gso.mu[j]));
                self.gso.mu[k][..N].copy_from_slice(&mu);
                self.gso.mu[k][j] -= quotient;
            }
        }
        self.rows[k][..N].copy_from_slice(&row);
    }

    #[inline(always)]
    fn track_max_entry<const N: usize>(&mut self, row: &[f64; N]) {
        // Unlike `f64::max`, this is one instruction.
        let larger = |x: f64, y: f64| if x > y { x } else { y };
        let mut max_entry = [row[0].abs(), row[1].abs()];
        (2..N).for_each(|i| max_entry[i % 2] = larger(max_entry[i % 2], row[i].abs()));
        self.max_entry = [0, 1].map(|lane| larger(max_entry[lane], self.max_entry[lane]));
    }
}

/// Sets rows (k - 1, k) to (row k - `quotient` row (k - 1), row (k - 1)), and returns the new row k - 1.
#[inline(always)]
fn subtract_and_swap<const N: usize>(matrix: &mut Matrix, k: usize, quotient: f64) -> [f64; N] {
    let previous = prefix::<N>(&matrix[k - 1]);
    let reduced = sub_mul(&prefix(&matrix[k]), quotient, &previous);
    matrix[k - 1][..N].copy_from_slice(&reduced);
    matrix[k][..N].copy_from_slice(&previous);
    reduced
}

/// `row - quotient other`.
#[inline(always)]
fn sub_mul<const N: usize>(row: &[f64; N], quotient: f64, other: &[f64; N]) -> [f64; N] {
    std::array::from_fn(|i| row[i] - quotient * other[i])
}

/// The first N entries.
#[inline(always)]
pub(super) fn prefix<const N: usize>(row: &Row) -> [f64; N] {
    std::array::from_fn(|i| row[i])
}
