//! Lagrange-Gauss reduction of many two-dimensional lattices at once, for a modulus of up to 64 bits.
//!
//! The rows (x, p) start as (M, 0) and (-A, 1). As x may not fit in a double, it is held as `high + low`, where `high`
//! is a multiple of 2^14, and every row operation is applied to both parts. For the row `p (-A, 1) + s (M, 0)` with
//! |x| <= M, `|s| <= |p| + 1`. So while |p| < 2^37, `|low| < 2^53` and `|high| < 2^66`, and every step is exact.

use pulp::{Simd, WithSimd};

use super::vector::{Isa, Vector};

const LOW_MASK: u64 = (1 << 14) - 1;

/// The bound on p at every step, and on x in a basis that is passed on.
const MAX_ENTRY: f64 = (1u64 << 37) as f64;

/// A lane rests once a row's squared length is below this share of M, so that p stays small. Then f_2 < 0.06.
const SKEWED_BELOW: f64 = 1.0 / 256.0;

/// Each step gains at least 1.27 bits, so 13 pairs of them suffice. Rounding could make a tie go on for ever.
const MAX_PAIRS_OF_STEPS: usize = 16;

/// A step is a long chain with a division. So many registers keep the CPU busy meanwhile.
const REGISTERS: usize = 4;

/// A reduced basis in two dimensions.
#[derive(Clone, Copy)]
pub(crate) struct Plane {
    /// The place of the multiplier in its batch.
    pub(super) index: usize,
    /// The two rows, and a short v such that (v, 1) completes them to a basis in three dimensions.
    pub(super) rows: [[f64; 2]; 3],
}

impl Plane {
    /// The rows have the determinant M. Then v is (0, -A) less the lattice vector that Cramer's rule puts nearest.
    #[inline(always)]
    fn new(index: usize, multiplier: u64, modulus: f64, [first, second]: [[f64; 2]; 2]) -> Self {
        let ratio = multiplier as f64 / modulus;
        let factors = [(ratio * second[0]) as i64, (-ratio * first[0]) as i64];
        // v is small, so computing it modulo 2^64 is exact.
        let mut v = [0, multiplier.cast_signed().wrapping_neg()];
        for (factor, row) in factors.into_iter().zip([first, second]) {
            v[0] = v[0].wrapping_sub(factor.wrapping_mul(row[0] as i64));
            v[1] = v[1].wrapping_sub(factor.wrapping_mul(row[1] as i64));
        }
        // The shorter row comes first, as the enumeration does not visit it.
        let norm = |[x, p]: [f64; 2]| x * x + p * p;
        let [first, second] = if norm(first) <= norm(second) { [first, second] } else { [second, first] };
        Self { index, rows: [first, second, [v[0] as f64, v[1] as f64]] }
    }

    /// The exact squared length of the shorter row.
    pub(super) fn least_norm(&self) -> u128 {
        let norm = |row: [f64; 2]| row.map(|entry| u128::from(entry.abs() as u64).pow(2)).into_iter().sum::<u128>();
        norm(self.rows[0]).min(norm(self.rows[1]))
    }
}

/// The planes of the multipliers, each below `modulus`, which is from 2 to 2^64.
///
/// A lattice with a vector whose squared length is below `floor` gets no plane, and `may_pass` is cleared for it. Nor
/// does a skewed one get a plane.
pub(super) fn planes(isa: Isa, modulus: u128, multipliers: &[u64], floor: f64, may_pass: &mut [bool]) -> Vec<Plane> {
    isa.enable(Reduction { modulus, multipliers, floor, may_pass })
}

struct Reduction<'a> {
    modulus: u128,
    multipliers: &'a [u64],
    floor: f64,
    may_pass: &'a mut [bool],
}

#[derive(Clone, Copy)]
struct SplitRow<S: Simd> {
    high: Vector<S, REGISTERS>,
    low: Vector<S, REGISTERS>,
    p: Vector<S, REGISTERS>,
}

impl<S: Simd> SplitRow<S> {
    #[inline(always)]
    fn x(&self) -> Vector<S, REGISTERS> {
        self.high + self.low
    }

    #[inline(always)]
    fn dot(&self, other: &Self) -> Vector<S, REGISTERS> {
        (self.p * other.p).plus_product(self.x(), other.x())
    }

    /// Subtracts the nearest multiple of `other`, unless its squared length is below `skewed`. Returns the quotient.
    #[inline(always)]
    fn reduce_by(&mut self, simd: S, other: &Self, skewed: f64) -> Vector<S, REGISTERS> {
        let norm = other.dot(other);
        let rests = norm.is_below(Vector::splat(simd, skewed));
        let quotient = rests.select(Vector::splat(simd, 0.0), (self.dot(other) / norm).round());
        self.high = self.high.minus_product(quotient, other.high);
        self.low = self.low.minus_product(quotient, other.low);
        self.p = self.p.minus_product(quotient, other.p);
        quotient
    }
}

impl WithSimd for Reduction<'_> {
    type Output = Vec<Plane>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Vec<Plane> {
        let zero = Vector::splat(simd, 0.0);
        let modulus = self.modulus as f64;
        let skewed = modulus * SKEWED_BELOW;
        let modulus_low = self.modulus & u128::from(LOW_MASK);
        let modulus_row = SplitRow {
            high: Vector::splat(simd, (self.modulus - modulus_low) as f64),
            low: Vector::splat(simd, modulus_low as f64),
            p: zero,
        };
        let mut planes = Vec::with_capacity(self.multipliers.len());
        let lanes = Vector::<S, REGISTERS>::LANES;
        for (start, multipliers) in (0..).step_by(lanes).zip(self.multipliers.chunks(lanes)) {
            let mut first = modulus_row;
            let mut second = SplitRow { high: zero, low: zero, p: Vector::splat(simd, 1.0) };
            for (lane, &multiplier) in multipliers.iter().enumerate() {
                second.high.lanes_mut()[lane] = -((multiplier & !LOW_MASK) as f64);
                second.low.lanes_mut()[lane] = -((multiplier & LOW_MASK) as f64);
            }
            let mut max_p = zero;
            for _ in 0..MAX_PAIRS_OF_STEPS {
                let quotients = [first.reduce_by(simd, &second, skewed), second.reduce_by(simd, &first, skewed)];
                max_p = max_p.max(first.p.abs().max(second.p.abs()));
                if !zero.is_below(quotients[0].abs() + quotients[1].abs()).any() {
                    break;
                }
            }
            let least = first.dot(&first).min(second.dot(&second));
            let max_x = first.x().abs().max(second.x().abs());
            let entries = [first.x(), first.p, second.x(), second.p];
            for (lane, &multiplier) in multipliers.iter().enumerate() {
                let is_exact = max_p.lanes()[lane] < MAX_ENTRY;
                let least = least.lanes()[lane];
                if is_exact && least < self.floor {
                    self.may_pass[start + lane] = false;
                } else if is_exact && least >= skewed && max_x.lanes()[lane] < MAX_ENTRY {
                    let entry = |i: usize| entries[i].lanes()[lane];
                    let rows = [[entry(0), entry(1)], [entry(2), entry(3)]];
                    planes.push(Plane::new(start + lane, multiplier, modulus, rows));
                }
            }
        }
        planes
    }
}
