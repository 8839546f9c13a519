//! SVP in dimensions far too high to enumerate, for a modulus that is sparse in the base b = A, as that of a single
//! multiplier is: `M = high b^r + low`.
//!
//! Read a vector as a polynomial h, so that it is in the dual lattice when `h(b) = k M` for an integer k.
//!
//! **While `b^t < M`**, x - b is a shortest vector. A shorter h has `|h(b)| <= b^t`, hence h(b) = 0; then its lowest
//! term is a multiple of b, and it has a second one.
//!
//! **In dimension t = r + n**, write `h = L + x^r H` with deg L < r and deg H < n. Let no coefficient of h exceed B in
//! size, and put `S(d) = 1 + b + ... + b^(d-1)`. Then `|k| <= K = floor(B S(t) / M)`. Suppose that some w <= r has
//!
//! ```text
//! b^w - B S(w) > K |low|.                                                  (*)
//! ```
//!
//! Then B < b, so the left side does not fall as w grows, and (*) holds for every exponent from w to r.
//! 1. `L(b) - k low = b^r (k high - H(b))`, and by (*) at r the left side is below `b^r` in size. So both sides
//!    vanish: `L(b) = k low` and `H(b) = k high`.
//! 2. If L had a degree d >= w, then `|L(b)| >= b^d - B S(d) > K |low|`. So deg L < w.
//!
//! So h lies in the sublattice that is spanned by `low + high x^r` and the shifts of x - b within the first w and the
//! last n coordinates. Its rank is w + n - 1, whatever r is. We find its shortest vector, take for B the largest
//! coefficient that a shorter vector could have, and check (*) in integers. If it holds, there is no shorter vector.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use rug::ops::Pow;
use rug::{Assign, Integer};

use super::bkz;
use super::lll_bigint::LllBigint;
use crate::scores::ln;
use crate::{Error, Lattice, Result};

/// The largest n. The sublattices are nearly orthogonal, so their enumeration is short even at twice this rank.
pub(crate) const MAX_DIMENSIONS_PAST_LAG: usize = 48;

/// `low` may have this many digits.
const MAX_LOW_DIGITS: u32 = 4;

/// The largest w + n. For (*), w must exceed n by the digits of `low` and a few more.
const MAX_COLUMNS: usize = 2 * MAX_DIMENSIONS_PAST_LAG + MAX_LOW_DIGITS as usize + 4;

/// Finds shortest vectors of one lattice, in any order of dimensions.
pub(crate) struct SparseModulus<'a> {
    lattice: &'a Lattice,
    /// The largest t with `b^t < M`, or 0 if b < 2.
    degree: usize,
    form: Option<Form>,
    basis: Box<LllBigint<MAX_COLUMNS>>,
}

/// `M = high b^lag + low`.
struct Form {
    low: Integer,
    high: Integer,
    lag: usize,
}

impl<'a> SparseModulus<'a> {
    pub(crate) fn new(lattice: &'a Lattice, stop: Arc<AtomicBool>) -> Self {
        let (modulus, base) = (lattice.modulus(), lattice.multiplier());
        let (degree, form) = if *base < 2 { (0, None) } else { (degree(modulus, base), Form::of(modulus, base)) };
        Self { lattice, degree, form, basis: Box::new(LllBigint::new(stop)) }
    }

    /// The terms (index, coefficient) of a shortest vector in dimension t, or [`Error::OutOfReach`].
    pub(crate) fn shortest(&mut self, t: usize) -> Result<Vec<(usize, Integer)>> {
        let base = self.lattice.multiplier();
        if t <= self.degree {
            return Ok(vec![(0, base.clone()), (1, Integer::from(-1))]);
        }
        // K is at least about b^(t - degree - 2), and (*) needs K < b^r.
        let last = |form: &Form| form.lag + MAX_DIMENSIONS_PAST_LAG.min(self.degree + 1);
        let is_in_reach = |form: &&Form| form.lag < t && t <= last(form);
        let form = self.form.as_ref().filter(is_in_reach).ok_or(Error::OutOfReach(t))?;
        let n = t - form.lag;
        // The first width is enough for `low` = 1 or -1, in all but the smallest bases.
        for w in [n + 1, MAX_COLUMNS - n].map(|w| w.min(form.lag)) {
            self.basis.clear(w + n);
            for column in (0..w - 1).chain(w..w + n - 1) {
                let row = self.basis.push();
                row[column].assign(base);
                row[column + 1].assign(-1);
            }
            let row = self.basis.push();
            row[0].assign(&form.low);
            row[w].assign(&form.high);
            self.basis.reduce_from(0)?;
            let mut length = Integer::new();
            bkz::shortest(&mut self.basis, &mut length)?;
            if form.confines_shorter_vectors(self.lattice, t, w, length) {
                return Ok((0..w).chain(form.lag..t).zip(self.basis.vector().iter().cloned()).collect());
            }
        }
        Err(Error::OutOfReach(t))
    }
}

impl Form {
    /// The form with the longest lag, among those whose `low` has few digits.
    fn of(modulus: &Integer, base: &Integer) -> Option<Self> {
        let with_low_digits = |digits: u32| {
            let (_, low) = modulus.clone().div_rem_round(base.clone().pow(digits));
            let (high, lag) = Integer::from(modulus - &low).remove_factor(base);
            (high > 0).then_some(Self { low, high, lag: lag as usize })
        };
        (1..=MAX_LOW_DIGITS).filter_map(with_low_digits).max_by_key(|form| form.lag)
    }

    /// Whether (*) holds for every vector whose squared length is below `length`.
    fn confines_shorter_vectors(&self, lattice: &Lattice, t: usize, w: usize, length: Integer) -> bool {
        let (modulus, base) = (lattice.modulus(), lattice.multiplier());
        // If b is a unit modulo M, a vector shorter than M has a second nonzero coefficient, which adds 1 or more.
        let second = u32::from(Integer::from(self.low.gcd_ref(base)) == 1);
        let bound = (length - 1u32 - second).max(Integer::new()).sqrt();
        let power = |exponent: usize| base.clone().pow(exponent as u32);
        let geometric_sum = |power: Integer| (power - 1u32) / Integer::from(base - 1);
        let power_of_t = Integer::from(modulus - &self.low).div_exact(&self.high) * power(t - self.lag);
        let largest_k = geometric_sum(power_of_t) * &bound / modulus;
        power(w) - geometric_sum(power(w)) * bound > largest_k * &*self.low.as_abs()
    }
}

/// The largest t with `base^t < modulus`.
fn degree(modulus: &Integer, base: &Integer) -> usize {
    let mut degree = (ln(modulus) / ln(base)) as u32 + 1;
    let mut power = base.clone().pow(degree);
    while power >= *modulus {
        power.div_exact_mut(base);
        degree -= 1;
    }
    degree as usize
}
