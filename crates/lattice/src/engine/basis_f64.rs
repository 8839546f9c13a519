//! LLL and SVP on a basis whose entries are integers held exactly in doubles: the fast path.
//!
//! After each reduction the GSO is recomputed from the rows by Cholesky factorisation, with a bound on its rounding
//! error. The enumeration widens its radius by that bound, and compares the lengths as integers.

use super::enumerate::{Enumerator, Radius};
use super::gram_schmidt::MAX_MARGIN;
use super::lll_f64::{LllF64, prefix, with_row_length};
use super::{Failure, Outcome, Row, ZERO_ROW};
use crate::MAX_DIMENSION;

/// Entries of up to this many bits are accepted. That leaves room for them to grow during a reduction.
pub(super) const ENTRY_BITS: u32 = 46;

/// How often LLL is run when the recomputed GSO shows that rounding errors ended it too early.
const ATTEMPTS: usize = 4;

/// A basis of integer rows, whose entries are zero from column `columns` on.
#[derive(Clone)]
pub(super) struct BasisF64 {
    basis: LllF64,
    columns: usize,
    /// The relative error of a squared length computed from the Gram-Schmidt data.
    margin: f64,
    /// A vector v such that (v, 1) is in the lattice of the next dimension, whose basis it completes.
    next_row: Row,
    shortest: [i64; MAX_DIMENSION],
    enumerator: Enumerator<MAX_DIMENSION>,
}

impl BasisF64 {
    pub(super) const NEW: Self = Self {
        basis: LllF64::NEW,
        columns: 0,
        margin: 0.0,
        next_row: ZERO_ROW,
        shortest: [0; MAX_DIMENSION],
        enumerator: Enumerator::NEW,
    };

    pub(super) fn clear(&mut self) {
        self.basis.clear();
        self.columns = 0;
    }

    /// Adds the row with these (column, entry) pairs. Call [`Self::reduce`] after the last.
    pub(super) fn push(&mut self, entries: impl IntoIterator<Item = (usize, i128)>) -> Outcome {
        let k = self.basis.open_row();
        for (column, entry) in entries {
            self.basis.rows[k][column] = to_exact_f64(entry)?;
            self.columns = self.columns.max(column + 1);
        }
        Ok(())
    }

    pub(super) fn entry(&self, row: usize, column: usize) -> i128 {
        (self.basis.rows[row][column] as i64).into()
    }

    pub(super) fn reduce(&mut self) -> Outcome {
        with_row_length!(self.columns, self.orthogonalise())?;
        with_row_length!(self.columns, self.reduce_and_check())
    }

    /// Sets `next_row` from entries of up to 65 bits, shortened by Babai's nearest-plane method (Babai 1986) so that
    /// they fit. The basis must be reduced.
    pub(super) fn set_next_row(&mut self, next_row: &mut [i128]) -> Outcome {
        let mut approximate = ZERO_ROW;
        approximate.iter_mut().zip(&*next_row).for_each(|(to, from)| *to = *from as f64);
        let mut mu = with_row_length!(self.columns, self.gso_coefficients(&approximate));
        for j in (0..self.basis.gso.rank).rev() {
            let quotient = mu[j] as i64;
            (0..j).for_each(|i| mu[i] -= quotient as f64 * self.basis.gso.mu[j][i]);
            for (column, entry) in next_row.iter_mut().enumerate() {
                *entry -= i128::from(quotient) * self.entry(j, column);
            }
        }
        self.next_row = ZERO_ROW;
        for (to, from) in self.next_row.iter_mut().zip(next_row) {
            *to = to_exact_f64(*from)?;
        }
        Ok(())
    }

    /// Goes from a reduced basis in dimension t to one in dimension t + 1, by adding the row `(next_row, 1)`.
    pub(super) fn extend(&mut self) -> Outcome {
        self.columns += 1;
        with_row_length!(self.columns, self.extend_with_row_length())
    }

    fn extend_with_row_length<const N: usize>(&mut self) -> Outcome {
        let mu = self.gso_coefficients::<N>(&self.next_row);
        let k = self.basis.open_row();
        self.basis.rows[k] = self.next_row;
        self.basis.gso.mu[k] = mu;
        // The new column is orthogonal to all the old rows.
        self.basis.rows[k][k] = 1.0;
        self.basis.gso.r[k] = 1.0;
        self.basis.size_reduce::<N>(k);
        // If h(A) = 0 mod M then A h(A) = 0 too, so the size-reduced row, shifted by one, serves the next dimension.
        self.next_row[0] = 0.0;
        self.next_row[1..N].copy_from_slice(&self.basis.rows[k][..N - 1]);
        self.reduce_and_check::<N>()
    }

    /// The squared length of a shortest vector, which [`Self::vector`] then gives.
    pub(super) fn shortest(&mut self) -> u128 {
        let Self { basis: LllF64 { rows, gso, .. }, columns, shortest, enumerator, .. } = self;
        let shortest = &mut shortest[..*columns];
        shortest.iter_mut().zip(&rows[0]).for_each(|(to, from)| *to = *from as i64);
        let mut best_length = squared_length(shortest);
        let visit = |coefficients: &[f64]| {
            // The sum is about as short as the first row, so computing it modulo 2^64 is exact.
            let mut sum = [0i64; MAX_DIMENSION];
            let sum = &mut sum[..*columns];
            for (&x, row) in coefficients.iter().zip(&*rows).filter(|(x, _)| **x != 0.0) {
                for (sum, &entry) in sum.iter_mut().zip(row) {
                    *sum = sum.wrapping_add((x as i64).wrapping_mul(entry as i64));
                }
            }
            let length = squared_length(sum);
            if length < best_length {
                best_length = length;
                shortest.copy_from_slice(sum);
            }
        };
        enumerator.run(gso, Radius { margin: self.margin, gap: 1.0 }, || false, visit);
        best_length
    }

    pub(super) fn vector(&self) -> &[i64] {
        &self.shortest[..self.columns]
    }

    fn reduce_and_check<const N: usize>(&mut self) -> Outcome {
        for _ in 0..ATTEMPTS {
            self.basis.reduce::<N>()?;
            self.orthogonalise::<N>()?;
            self.margin = cholesky_margin(self.columns, self.basis.gso.condition());
            if self.margin <= MAX_MARGIN && self.basis.gso.is_siegel_reduced() {
                return Ok(());
            }
        }
        Err(Failure::Overflow)
    }

    /// Computes the GSO from the rows, by the Cholesky factorisation of their Gram matrix.
    fn orthogonalise<const N: usize>(&mut self) -> Outcome {
        let gso = &mut self.basis.gso;
        let rank = gso.rank.min(N);
        // Column by column, so that the work on different rows is independent.
        let mut scaled = [[0.0; N]; N];
        for j in 0..rank {
            let row = prefix::<N>(&self.basis.rows[j]);
            let mu = prefix::<N>(&gso.mu[j]);
            gso.norm[j] = dot(&row, &row);
            gso.r[j] = gso.norm[j] - dot(&mu, &scaled[j]);
            if gso.r[j].is_nan() || gso.r[j] <= 0.0 {
                return Err(Failure::Overflow);
            }
            let inverse = 1.0 / gso.r[j];
            for (i, scaled) in scaled[..rank].iter_mut().enumerate().skip(j + 1) {
                scaled[j] = dot(&prefix::<N>(&self.basis.rows[i]), &row) - dot(&mu, scaled);
                gso.mu[i][j] = scaled[j] * inverse;
            }
        }
        Ok(())
    }

    /// The Gram-Schmidt coefficients `mu_j = <v, b*_j> / |b*_j|^2` of a vector v.
    fn gso_coefficients<const N: usize>(&self, vector: &Row) -> Row {
        let (vector, mut scaled, mut mu) = (prefix::<N>(vector), [0.0; N], ZERO_ROW);
        for j in 0..self.basis.gso.rank.min(N) {
            scaled[j] =
                dot(&vector, &prefix::<N>(&self.basis.rows[j])) - super::dot(&self.basis.gso.mu[j][..j], &scaled);
            mu[j] = scaled[j] / self.basis.gso.r[j];
        }
        mu
    }
}

/// A bound on the relative error of a squared length computed from a GSO with this condition number.
///
/// The Gram matrix and its Cholesky factor are those of a form that is off by at most (n + 1) EPSILON |b_i| |b_j| in
/// each entry (Higham, Accuracy and Stability of Numerical Algorithms, theorem 10.3). The rounding of an enumeration in
/// doubles adds less than as much again.
pub(super) fn cholesky_margin(columns: usize, condition: f64) -> f64 {
    4.0 * (columns + 2) as f64 * f64::EPSILON * condition.powi(2)
}

/// A dot product in two lanes, which the compiler keeps in one register.
#[inline(always)]
fn dot<const N: usize>(left: &[f64; N], right: &[f64; N]) -> f64 {
    let mut sum = [left[0] * right[0], left[1] * right[1]];
    (2..N).for_each(|i| sum[i % 2] += left[i] * right[i]);
    sum[0] + sum[1]
}

fn to_exact_f64(entry: i128) -> Outcome<f64> {
    if entry.unsigned_abs() < 1 << ENTRY_BITS { Ok(entry as i64 as f64) } else { Err(Failure::Overflow) }
}

fn squared_length(vector: &[i64]) -> u128 {
    vector.iter().map(|entry| u128::from(entry.unsigned_abs()).pow(2)).sum()
}
