//! LLL reduction of several bases side by side, one in each lane: the twin of `lll_f64` and `basis_f64`.
//!
//! All lanes take the same steps, and a lane that needs no swap keeps its rows by a blend. Nothing fails here. A lane
//! whose arithmetic was not exact goes on, and [`Bases::is_exact`] says so.

use pulp::Simd;

use super::plane::Plane;
use super::vector::{Mask, Vector};
use crate::MAX_DIMENSION;
use crate::engine::lll_f64::{EXACT_BELOW, PASSES_BETWEEN_SIZE_REDUCTIONS};

/// Rows are padded with zeros to groups of so many entries, whose sums run side by side in registers.
const GROUP: usize = 4;

/// The delta of Lovász's condition. A swap costs the same in one lane as in all, so a weaker one saves little.
const DELTA: f64 = 0.99;

/// Most lanes are reduced after so many passes, and the rest catch up in the next dimension. A new dimension takes
/// `bits / (t (t - 1))` bits off the rows. Past 24 dimensions, the enumeration repays more passes.
fn max_passes(modulus_bits: usize, t: usize) -> usize {
    3 + modulus_bits / 12 + 2 * modulus_bits / (t * (t - 1)) + 4 * t.saturating_sub(24)
}

/// Bases of the dual lattices of LCGs, all in the dimension `rank`. The matrices have `stride` entries in a row.
pub(super) struct Bases<S: Simd, const R: usize> {
    simd: S,
    modulus_bits: usize,
    pub(super) rank: usize,
    stride: usize,
    rows: Vec<Vector<S, R>>,
    /// The Gram-Schmidt coefficients, below the diagonal.
    mu: Vec<Vector<S, R>>,
    /// `|b*_i|^2`.
    pub(super) r: Vec<Vector<S, R>>,
    /// `|b_i|^2`, as of the last [`Self::orthogonalise`].
    pub(super) norm: Vec<Vector<S, R>>,
    /// A vector v such that (v, 1) completes the basis of the next dimension.
    next_row: Vec<Vector<S, R>>,
    scratch: Vec<Vector<S, R>>,
    /// The largest absolute value of any entry so far.
    max_entry: Vector<S, R>,
    /// 1 in a lane that is wanted, and 0 in one that must cause no more swaps.
    is_wanted: Vector<S, R>,
}

impl<S: Simd, const R: usize> Bases<S, R> {
    /// Room for the dimensions up to `last`.
    #[inline(always)]
    pub(super) fn new(simd: S, modulus: u128, last: usize) -> Self {
        let zero = Vector::splat(simd, 0.0);
        let stride = last.next_multiple_of(GROUP);
        let row = vec![zero; last];
        let matrix = vec![zero; last * stride];
        Self {
            simd,
            modulus_bits: modulus.ilog2() as usize,
            rank: 0,
            stride,
            rows: matrix.clone(),
            mu: matrix,
            r: row.clone(),
            norm: row.clone(),
            next_row: row.clone(),
            scratch: row,
            max_entry: zero,
            is_wanted: zero,
        }
    }

    /// Starts in two dimensions. Spare lanes repeat the last plane, and are not wanted.
    #[inline(always)]
    pub(super) fn load(&mut self, planes: &[Plane]) {
        self.rank = 2;
        self.max_entry = self.splat(0.0);
        self.rows.fill(self.max_entry);
        for lane in 0..Vector::<S, R>::LANES {
            let [first, second, next] = planes[lane.min(planes.len() - 1)].rows;
            for column in 0..2 {
                self.rows[column].lanes_mut()[lane] = first[column];
                self.rows[self.stride + column].lanes_mut()[lane] = second[column];
                self.next_row[column].lanes_mut()[lane] = next[column];
            }
            self.is_wanted.lanes_mut()[lane] = f64::from(lane < planes.len());
        }
    }

    /// Stops reducing a lane.
    #[inline(always)]
    pub(super) fn abandon(&mut self, lane: usize) {
        self.is_wanted.lanes_mut()[lane] = 0.0;
    }

    #[inline(always)]
    pub(super) fn is_wanted(&self, lane: usize) -> bool {
        self.is_wanted.lanes()[lane] != 0.0
    }

    #[inline(always)]
    pub(super) fn is_any_wanted(&self) -> bool {
        self.splat(0.0).is_below(self.is_wanted).any()
    }

    /// Whether the rows of a lane that are not NaN are still those of a basis.
    #[inline(always)]
    pub(super) fn is_exact(&self, lane: usize) -> bool {
        self.max_entry.lanes()[lane] < EXACT_BELOW
    }

    #[inline(always)]
    pub(super) fn row(&self, k: usize) -> &[Vector<S, R>] {
        &self.rows[k * self.stride..][..self.rank]
    }

    #[inline(always)]
    pub(super) fn mu(&self, k: usize) -> &[Vector<S, R>] {
        &self.mu[k * self.stride..][..k]
    }

    #[inline(always)]
    pub(super) fn splat(&self, value: f64) -> Vector<S, R> {
        Vector::splat(self.simd, value)
    }

    /// The least squared length of a row, which is exact if it is below 2^53.
    #[inline(always)]
    pub(super) fn least_norm(&self) -> Vector<S, R> {
        let mut least = self.norm[0];
        for &norm in &self.norm[1..self.rank] {
            least = least.min(norm);
        }
        least
    }

    /// Goes up one dimension, by adding the row `(next_row, 1)`. The GSO must be up to date.
    #[inline(always)]
    pub(super) fn extend(&mut self) {
        let k = self.rank;
        for j in 0..k {
            let product = dot(self.splat(0.0), &self.next_row[..k], self.row(j));
            self.scratch[j] = product - dot(self.splat(0.0), self.mu(j), &self.scratch);
            self.mu[k * self.stride + j] = self.scratch[j] / self.r[j];
        }
        self.rank += 1;
        self.next_row[k] = self.splat(1.0);
        self.rows[k * self.stride..][..=k].copy_from_slice(&self.next_row[..=k]);
        // The new column is orthogonal to all the old rows.
        self.r[k] = self.splat(1.0);
        self.size_reduce(k);
        // If h(A) = 0 mod M then A h(A) = 0 too, so the size-reduced row, shifted by one, serves the next dimension.
        self.next_row[0] = self.splat(0.0);
        self.next_row[1..=k].copy_from_slice(&self.rows[k * self.stride..][..k]);
    }

    /// Makes passes from the last row to the first, until the wanted lanes are LLL-reduced or the passes run out.
    #[inline(always)]
    pub(super) fn reduce(&mut self) {
        let delta = self.splat(DELTA) * self.is_wanted;
        let max_passes = max_passes(self.modulus_bits, self.rank);
        for passes in 1..=max_passes {
            let mut swapped = false;
            for k in (1..self.rank).rev() {
                swapped |= self.swap_where_needed(k, delta);
            }
            if !swapped || passes == max_passes || passes % PASSES_BETWEEN_SIZE_REDUCTIONS == 0 {
                for k in 1..self.rank {
                    self.size_reduce(k);
                }
            }
            if !swapped {
                break;
            }
        }
    }

    /// If Lovász's condition fails at k in any lane, reduces row k by row k - 1, and swaps the two in those lanes
    /// (Cohen, algorithm 2.6.3, SWAP).
    #[inline(always)]
    fn swap_where_needed(&mut self, k: usize, delta: Vector<S, R>) -> bool {
        let stride = self.stride;
        let quotient = self.mu[k * stride + k - 1].round();
        let mu = self.mu[k * stride + k - 1] - quotient;
        let before = self.r[k - 1];
        let projected = self.r[k].plus_product(mu * mu, before);
        let swaps = projected.is_below(delta * before);
        if !swaps.any() {
            return false;
        }
        let ratio = before / projected;
        let new_mu = mu * ratio;
        self.r[k - 1] = swaps.select(projected, before);
        self.r[k] = swaps.select(self.r[k] * ratio, self.r[k]);
        self.mu[k * stride + k - 1] = swaps.select(new_mu, mu);

        let (upper, lower) = self.mu[(k - 1) * stride..].split_at_mut(stride);
        subtract_and_swap(&mut upper[..k - 1], lower, quotient, swaps, self.max_entry);
        for i in k + 1..self.rank {
            let [left, right] = &mut self.mu[i * stride + k - 1..][..2] else { unreachable!() };
            let second = left.minus_product(mu, *right);
            *left = swaps.select(right.plus_product(new_mu, second), *left);
            *right = swaps.select(second, *right);
        }
        let (upper, lower) = self.rows[(k - 1) * stride..].split_at_mut(stride);
        self.max_entry = subtract_and_swap(&mut upper[..self.rank], lower, quotient, swaps, self.max_entry);
        true
    }

    /// Size-reduces row k by the rows before it.
    #[inline(always)]
    fn size_reduce(&mut self, k: usize) {
        let zero = self.splat(0.0);
        let (rows_before, row) = self.rows.split_at_mut(k * self.stride);
        let (mu_before, mu) = self.mu.split_at_mut(k * self.stride);
        let quotients = &mut self.scratch[..k];
        for j in (0..k).rev() {
            let quotient = mu[j].round();
            quotients[j] = quotient;
            mu[j] = mu[j] - quotient;
            for (mu, &other) in mu.iter_mut().zip(&mu_before[j * self.stride..][..j]) {
                *mu = mu.minus_product(quotient, other);
            }
        }
        let groups_before = rows_before.as_chunks::<GROUP>().0;
        let mut max_entries = [zero; GROUP];
        for (group, entries) in
            row[..self.rank.next_multiple_of(GROUP)].as_chunks_mut::<GROUP>().0.iter_mut().enumerate()
        {
            let mut sums = *entries;
            for (j, &quotient) in quotients.iter().enumerate().rev() {
                let other = &groups_before[j * (self.stride / GROUP) + group];
                for i in 0..GROUP {
                    sums[i] = sums[i].minus_product(quotient, other[i]);
                    max_entries[i] = max_entries[i].max(sums[i].abs());
                }
            }
            *entries = sums;
        }
        for max_entry in max_entries {
            self.max_entry = self.max_entry.max(max_entry);
        }
    }

    /// Computes the GSO from the rows, by the Cholesky factorisation of their Gram matrix.
    #[inline(always)]
    pub(super) fn orthogonalise(&mut self) {
        let zero = self.splat(0.0);
        for j in 0..self.rank {
            for l in 0..j {
                self.scratch[l] = zero - self.mu[j * self.stride + l] * self.r[l];
            }
            self.norm[j] = self.row_product(j, j);
            self.r[j] = dot(self.norm[j], self.mu(j), &self.scratch);
            let inverse = self.splat(1.0) / self.r[j];
            for i in j + 1..self.rank {
                let product = self.row_product(i, j) + dot(zero, &self.mu(i)[..j], &self.scratch);
                self.mu[i * self.stride + j] = product * inverse;
            }
        }
    }

    /// `<b_i, b_j>`.
    #[inline(always)]
    fn row_product(&self, i: usize, j: usize) -> Vector<S, R> {
        let padded =
            |k: usize| self.rows[k * self.stride..][..self.rank.next_multiple_of(GROUP)].as_chunks::<GROUP>().0;
        let mut sums = [self.splat(0.0); GROUP];
        for (left, right) in padded(i).iter().zip(padded(j)) {
            for l in 0..GROUP {
                sums[l] = sums[l].plus_product(left[l], right[l]);
            }
        }
        (sums[0] + sums[1]) + (sums[2] + sums[3])
    }

    /// A condition number: K with `sum of |x_i| |b_i| <= K |sum of x_i b_i|` for every x. It is NaN or infinite if a
    /// row is NaN, or if a `|b*_i|^2` is not positive.
    ///
    /// K is the sum of `|b_i| |d_i|` over the dual basis, as `x_i = <v, d_i>`. The bound that the plain path takes is
    /// cheaper, but grows exponentially with the rank, which single precision cannot afford.
    #[inline(always)]
    pub(super) fn condition(&mut self) -> Vector<S, R> {
        let zero = self.splat(0.0);
        let mut inverse_lengths = [zero; MAX_DIMENSION];
        for (inverse, r) in inverse_lengths.iter_mut().zip(&self.r[..self.rank]) {
            *inverse = self.splat(1.0) / r.sqrt();
        }
        let mut condition = zero;
        for i in 0..self.rank {
            // Column i of the inverse of mu, by forward substitution.
            self.scratch[i] = self.splat(1.0);
            let mut dual_norm = inverse_lengths[i] * inverse_lengths[i];
            for (j, &inverse_length) in (i + 1..self.rank).zip(&inverse_lengths[i + 1..]) {
                self.scratch[j] = zero - dot(zero, &self.mu(j)[i..], &self.scratch[i..]);
                let coordinate = self.scratch[j] * inverse_length;
                dual_norm = dual_norm.plus_product(coordinate, coordinate);
            }
            condition = condition + (dual_norm * self.norm[i]).sqrt();
        }
        condition
    }
}

/// `sum + <left, right>`.
#[inline(always)]
fn dot<S: Simd, const R: usize>(mut sum: Vector<S, R>, left: &[Vector<S, R>], right: &[Vector<S, R>]) -> Vector<S, R> {
    for (&x, &y) in left.iter().zip(right) {
        sum = sum.plus_product(x, y);
    }
    sum
}

/// Subtracts `quotient upper` from `lower`, and swaps the two where `swaps` says. Returns the new `max_entry`.
#[inline(always)]
fn subtract_and_swap<S: Simd, const R: usize>(
    upper: &mut [Vector<S, R>],
    lower: &mut [Vector<S, R>],
    quotient: Vector<S, R>,
    swaps: Mask<S, R>,
    mut max_entry: Vector<S, R>,
) -> Vector<S, R> {
    for (upper, lower) in upper.iter_mut().zip(lower) {
        let reduced = lower.minus_product(quotient, *upper);
        max_entry = max_entry.max(reduced.abs());
        *lower = swaps.select(*upper, reduced);
        *upper = swaps.select(reduced, *upper);
    }
    max_entry
}
