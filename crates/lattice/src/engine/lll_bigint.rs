//! Floating-point LLL and SVP on a basis of big integers, after H-LLL (Morel, Stehlé and Villard 2009).
//!
//! Each row is approximated by doubles with an exponent of its own, and its part of the QR factorisation is recomputed
//! by modified Gram-Schmidt whenever it changes. Size reduction is relative to the row's own length, so rows may differ
//! in size by thousands of bits. Rows of similar size are reduced together on their leading bits, and the
//! transformation is applied at once, as in Lehmer's gcd (Lehmer 1938).

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use rug::{Assign, Integer};

use super::enumerate::{Enumerator, Radius};
use super::gram_schmidt::{Gso, MAX_MARGIN};
use super::lll_f64::{LllF64, with_row_length};
use super::{delta, dot};
use crate::{Error, MAX_DIMENSION, Result};

/// The bits of a quotient that one pass of size reduction takes.
const QUOTIENT_BITS: i64 = 48;

/// Size reduction accepts `|R[k][j]| <= 0.51 R[j][j] + THETA |b_k|`, much as H-LLL does. This is well above the
/// rounding error.
const THETA: f64 = 1.0 / (1 << 20) as f64;

/// How many bits a Lehmer step may cancel. What is left of a double's 53 bits absorbs the rounding errors.
const LEHMER_BITS: i64 = 42;

/// The rows of a Lehmer step differ in size by at most this many bits.
const LEHMER_SPREAD_BITS: i64 = 16;

/// A Lehmer step pays only if many swaps lie ahead, which is when `|b*_k| / |b_k|` is below about this.
const LEHMER_BELOW: f64 = 1.0 / 16.0;

/// A row this many bits longer than the first has no part in a shortest vector, and is scaled down to stay in range.
const FAR_BITS: i64 = 200;

/// A basis of `rank` rows of `columns` entries, both at most D.
#[derive(Clone)]
pub(super) struct LllBigint<const D: usize> {
    rows: Vec<Vec<Integer>>,
    rank: usize,
    columns: usize,
    /// The QR factorisation: row k is about `2^exponents[k]` times the sum of `r_factor[k][j] q_factor[j]` over j <= k.
    exponents: [i64; D],
    r_factor: [[f64; D]; D],
    /// Orthonormal vectors.
    q_factor: [[f64; D]; D],
    gso: Gso<D>,
    enumerator: Enumerator<D>,
    stop: Arc<AtomicBool>,
    lehmer: LllF64,
    /// Where a Lehmer step builds its new rows.
    spare: Vec<Vec<Integer>>,
    candidate: Vec<Integer>,
    shortest: Vec<Integer>,
    scratch: Integer,
    /// The work space of [`Self::orthogonalise`].
    entry_bits: [u32; D],
}

impl<const D: usize> LllBigint<D> {
    /// An empty basis. Once `stop` is raised, its reductions and enumerations end with [`Error::Stopped`].
    pub(super) fn new(stop: Arc<AtomicBool>) -> Self {
        let row = vec![Integer::new(); D];
        Self {
            rows: Vec::new(),
            rank: 0,
            columns: 0,
            exponents: [0; D],
            r_factor: [[0.0; D]; D],
            q_factor: [[0.0; D]; D],
            gso: Gso::EMPTY,
            enumerator: Enumerator::NEW,
            stop,
            lehmer: LllF64::NEW,
            spare: Vec::new(),
            candidate: row.clone(),
            shortest: row,
            scratch: Integer::new(),
            entry_bits: [0; D],
        }
    }

    /// Empties the basis, for rows of this length.
    pub(super) fn clear(&mut self, columns: usize) {
        self.rank = 0;
        self.columns = columns;
    }

    /// Gives every row one more entry, a zero.
    pub(super) fn add_column(&mut self) {
        for k in 0..self.rank {
            self.rows[k][self.columns].assign(0);
            self.q_factor[k][self.columns] = 0.0;
        }
        self.columns += 1;
    }

    /// Adds a row of zeros, to be filled so that it is independent of the others.
    pub(super) fn push(&mut self) -> &mut [Integer] {
        self.rank += 1;
        for rows in [&mut self.rows, &mut self.spare].into_iter().filter(|rows| rows.len() < self.rank) {
            rows.push(vec![Integer::new(); D]);
        }
        let row = &mut self.rows[self.rank - 1][..self.columns];
        row.iter_mut().for_each(|entry| entry.assign(0));
        row
    }

    pub(super) fn rank(&self) -> usize {
        self.rank
    }

    pub(super) fn row(&self, k: usize) -> &[Integer] {
        &self.rows[k][..self.columns]
    }

    /// Adds `factor` times row k - 1 to row k, and swaps the two. Call [`Self::reduce_from`] afterwards.
    pub(super) fn add_and_swap(&mut self, k: usize, factor: i64) {
        let [previous, row, ..] = &mut self.rows[k - 1..] else { return };
        row.iter_mut().zip(&previous[..self.columns]).for_each(|(entry, other)| *entry += other * factor);
        std::mem::swap(previous, row);
    }

    /// The size in bits of the largest entry of a reduced basis.
    pub(super) fn bits(&self) -> i64 {
        self.exponents[..self.rank].iter().copied().max().unwrap_or(0)
    }

    /// Reduces the basis, whose rows before `first` are reduced already.
    pub(super) fn reduce_from(&mut self, first: usize) -> Result<()> {
        // Each swap multiplies LLL's potential, the product of the leading Gram determinants, by delta or less.
        let bits: u64 = (0..self.rank).map(|k| u64::from(bits_of(self.row(k))) + 3).sum();
        let mut swaps_left = 200 * self.rank as u64 * bits;
        let mut k = first;
        while k < self.rank {
            self.size_reduce(k)?;
            if k == 0 || self.satisfies_lovasz(k) {
                k += 1;
                continue;
            }
            self.check_stop()?;
            swaps_left = swaps_left.checked_sub(1).ok_or(Error::Precision)?;
            k = self.lehmer_step(k).unwrap_or_else(|| {
                self.rows.swap(k - 1, k);
                k - 1
            });
        }
        Ok(())
    }

    fn check_stop(&self) -> Result<()> {
        if self.stop.load(Ordering::Relaxed) { Err(Error::Stopped) } else { Ok(()) }
    }

    /// A Lehmer step: runs LLL in doubles on the block of rows of similar size that ends with row k, and applies the
    /// transformation to the big integers at once. Returns the block's first index, or `None` if nothing changed.
    fn lehmer_step(&mut self, k: usize) -> Option<usize> {
        let (mut first, mut least, mut most) = (k, self.exponents[k], self.exponents[k]);
        while let Some(&exponent) = self.exponents[..first].last()
            && k + 1 - first < MAX_DIMENSION
            && most.max(exponent) - least.min(exponent) <= LEHMER_SPREAD_BITS
        {
            first -= 1;
            least = least.min(exponent);
            most = most.max(exponent);
        }
        if first == k || self.r_factor[k][k] >= LEHMER_BELOW {
            return None;
        }

        let (lehmer, size) = (&mut self.lehmer, k + 1 - first);
        let component = |i: usize, j: usize| self.r_factor[i][j] * power_of_two(self.exponents[i] - most);
        lehmer.clear();
        for row in first..=k {
            let i = lehmer.open_row();
            lehmer.rows[i][i] = 1.0;
            (first..row).for_each(|j| lehmer.gso.mu[i][j - first] = component(row, j) / component(j, j));
            // A |b*_i| below the rounding error is overstated, which can only end the step early.
            lehmer.gso.r[i] = component(row, row).max(power_of_two(most - least - LEHMER_BITS)).powi(2);
        }
        with_row_length!(size, lehmer.reduce()).ok().filter(|&swapped| swapped)?;

        for (new, factors) in self.spare[..size].iter_mut().zip(&lehmer.rows) {
            combine(&mut new[..self.columns], &factors[..size], &self.rows[first..]);
        }
        self.rows[first..=k].swap_with_slice(&mut self.spare[..size]);
        Some(first)
    }

    fn satisfies_lovasz(&self, k: usize) -> bool {
        let projected = self.r_factor[k][k - 1].powi(2) + self.r_factor[k][k].powi(2);
        let scale = power_of_two(2 * (self.exponents[k] - self.exponents[k - 1]));
        // A little weaker than in a Lehmer step, so that rounding does not undo that step's swaps.
        projected * scale >= 0.99 * delta(self.columns) * self.r_factor[k - 1][k - 1].powi(2)
    }

    /// Size-reduces row k by the rows before it, which must be reduced, and leaves it orthogonalised.
    pub(super) fn size_reduce(&mut self, k: usize) -> Result<()> {
        self.orthogonalise(k);
        // Every pass but the last few shortens the row by many bits.
        for _ in 0..self.exponents[k] + 64 {
            if !self.size_reduce_once(k) {
                return Ok(());
            }
            self.orthogonalise(k);
        }
        Err(Error::Precision)
    }

    /// One pass of size reduction, with quotients of at most `QUOTIENT_BITS` bits. Says whether the row changed.
    fn size_reduce_once(&mut self, k: usize) -> bool {
        let gap = |j: usize| self.exponents[k] - self.exponents[j];
        let allowed = |j: usize| 0.51 * self.r_factor[j][j] * power_of_two(-gap(j)) + THETA;
        if (0..k).all(|j| self.r_factor[k][j].abs() <= allowed(j)) {
            return false;
        }
        let (before, rest) = self.rows.split_at_mut(k);
        for j in (0..k).rev() {
            let shift = (gap(j) - QUOTIENT_BITS).max(0);
            let ratio = self.r_factor[k][j] / self.r_factor[j][j] * power_of_two(gap(j) - shift);
            let quotient = (ratio + 0.5f64.copysign(ratio)) as i64;
            if quotient == 0 {
                continue;
            }
            let scaled = quotient as f64 * power_of_two(shift - gap(j));
            let (r_before, r_rest) = self.r_factor.split_at_mut(k);
            r_rest[0].iter_mut().zip(&r_before[j][..j]).for_each(|(r, other)| *r -= scaled * other);
            for (entry, other) in rest[0].iter_mut().zip(&before[j][..self.columns]) {
                if shift == 0 {
                    *entry -= other * quotient;
                } else {
                    self.scratch.assign(other * quotient);
                    self.scratch <<= shift as usize;
                    *entry -= &self.scratch;
                }
            }
        }
        true
    }

    /// Modified Gram-Schmidt on row k.
    fn orthogonalise(&mut self, k: usize) {
        let (before, rest) = self.q_factor.split_at_mut(k);
        let (row, residual) = (&self.rows[k][..self.columns], &mut rest[0][..self.columns]);
        let sizes = &mut self.entry_bits[..row.len()];
        for ((mantissa, size), entry) in residual.iter_mut().zip(&mut *sizes).zip(row) {
            (*mantissa, *size) = entry.to_f64_exp();
        }
        let exponent = i64::from(sizes.iter().copied().max().unwrap_or(0));
        residual.iter_mut().zip(sizes).for_each(|(x, size)| *x *= power_of_two(i64::from(*size) - exponent));
        for (j, unit) in before.iter().enumerate() {
            let component = dot(residual, unit);
            residual.iter_mut().zip(unit).for_each(|(x, unit)| *x -= component * unit);
            self.r_factor[k][j] = component;
        }
        let length = dot(residual, residual).sqrt();
        let inverse = 1.0 / length.max(f64::MIN_POSITIVE);
        residual.iter_mut().for_each(|x| *x *= inverse);
        self.r_factor[k][k] = length;
        self.exponents[k] = exponent;
    }

    /// Sets `best_length` to the squared length of a shortest vector, which [`Self::vector`] then gives.
    pub(super) fn shortest(&mut self, best_length: &mut Integer) -> Result<()> {
        // The R factor is exact for rows that are each off by a relative O(n^2) EPSILON (Björck and Paige 1992).
        let margin = 32.0 * (self.columns + 2).pow(2) as f64 * f64::EPSILON * self.gso().condition();
        if margin.is_nan() || margin > MAX_MARGIN {
            return Err(Error::Precision);
        }
        let gap = if self.exponents[0] < FAR_BITS { power_of_two(-2 * self.exponents[0]) } else { 0.0 };
        let Self { rows, columns, gso, enumerator, stop, candidate, shortest, scratch, .. } = self;
        let (candidate, shortest) = (&mut candidate[..*columns], &mut shortest[..*columns]);
        shortest.clone_from_slice(&rows[0][..*columns]);
        best_length.assign(Integer::dot(shortest.iter().zip(&*shortest)));
        let visit = |coefficients: &[f64]| {
            combine(candidate, coefficients, rows);
            scratch.assign(Integer::dot(candidate.iter().zip(&*candidate)));
            if scratch < best_length {
                std::mem::swap(scratch, best_length);
                shortest.swap_with_slice(candidate);
            }
        };
        enumerator.run(gso, Radius { margin, gap }, || stop.load(Ordering::Relaxed), visit);
        self.check_stop()
    }

    pub(super) fn vector(&self) -> &[Integer] {
        &self.shortest[..self.columns]
    }

    /// The GSO of a reduced basis, from its QR factorisation, in units of `2^exponents[0]`.
    pub(super) fn gso(&mut self) -> &Gso<D> {
        let scale = |k: usize| power_of_two((self.exponents[k] - self.exponents[0]).min(FAR_BITS));
        self.gso.rank = self.rank;
        for k in 0..self.rank {
            let row = &self.r_factor[k][..=k];
            (0..k).for_each(|j| self.gso.mu[k][j] = row[j] * scale(k) / (self.r_factor[j][j] * scale(j)));
            self.gso.r[k] = (row[k] * scale(k)).powi(2);
            self.gso.norm[k] = dot(row, row) * scale(k).powi(2);
        }
        &self.gso
    }
}

/// Sets `sum` to the linear combination of the rows with these integer factors.
fn combine(sum: &mut [Integer], factors: &[f64], rows: &[Vec<Integer>]) {
    let mut terms = factors.iter().map(|&factor| factor as i64).zip(rows).filter(|(factor, _)| *factor != 0);
    let (factor, row) = terms.next().unwrap_or((0, &rows[0]));
    sum.iter_mut().zip(row).for_each(|(entry, other)| entry.assign(other * factor));
    for (factor, row) in terms {
        sum.iter_mut().zip(row).for_each(|(entry, other)| *entry += other * factor);
    }
}

fn bits_of(row: &[Integer]) -> u32 {
    row.iter().map(Integer::significant_bits).max().unwrap_or(0)
}

/// `2^exponent`, held within a range where squares neither overflow nor become subnormal.
fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((exponent.clamp(-450, 450) + 1023) as u64) << 52)
}
