//! Early exit without enumeration: a lattice fails if a row of its reduced basis is too short.

use pulp::{Simd, WithSimd};

use super::lll::Bases;
use super::plane::{Plane, planes};
use super::vector::{Isa, Vector};

/// In low dimensions a swap is a long chain with a division. So many registers keep the CPU busy meanwhile.
const REGISTERS: usize = 4;

/// The survivors of this dimension start again in full lanes.
const REGROUP_AFTER: usize = 4;

/// The time of one lattice with AVX-512: in the plane, and in each further dimension t, a constant and a multiple of
/// t^3. Fitted to a Zen 5.
const PLANE_NS: f64 = 24.0;
const DIMENSION_NS: f64 = 45.0;
const CUBIC_NS: f64 = 0.45;

/// Clears `may_pass` for the multipliers whose lattice shows, in some dimension t, a nonzero vector with a squared
/// length below `floors[t - 2]`. The floors must leave room for its rounding. Returns the planes of the others, but for
/// any that are skewed.
pub(crate) fn sift(isa: Isa, modulus: u128, multipliers: &[u64], floors: &[f64], may_pass: &mut [bool]) -> Vec<Plane> {
    let last = floors.len() + 1;
    let mut planes = planes(isa, modulus, multipliers, floors.first().copied().unwrap_or(0.0), may_pass);
    for t in (3..=last).filter(|t| [REGROUP_AFTER, last].contains(t)) {
        isa.enable(Sifting { modulus, planes: &planes, floors: &floors[1..t - 1], may_pass });
        planes.retain(|plane| may_pass[plane.index]);
    }
    planes
}

/// About the nanoseconds of [`sift`] for one 64-bit multiplier, where `shares[t - 2]` of them pass dimension t.
pub(crate) fn sifting_ns(isa: Isa, shares: &[f64]) -> f64 {
    let last = shares.len() + 1;
    let up_to = |last: usize| (3..=last).map(|t| DIMENSION_NS + t.pow(3) as f64 * CUBIC_NS).sum::<f64>();
    let regrouped = if last > REGROUP_AFTER { shares[REGROUP_AFTER - 2] * up_to(last) } else { 0.0 };
    (PLANE_NS + shares[0] * up_to(last.min(REGROUP_AFTER)) + regrouped) * isa.slowness()
}

struct Sifting<'a> {
    modulus: u128,
    planes: &'a [Plane],
    /// From three dimensions on.
    floors: &'a [f64],
    may_pass: &'a mut [bool],
}

impl WithSimd for Sifting<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let mut bases = Bases::<S, REGISTERS>::new(simd, self.modulus, self.floors.len() + 2);
        for planes in self.planes.chunks(Vector::<S, REGISTERS>::LANES) {
            bases.load(planes);
            bases.orthogonalise();
            for &floor in self.floors {
                bases.extend();
                bases.reduce();
                bases.orthogonalise();
                let least = bases.least_norm();
                for (lane, plane) in planes.iter().enumerate() {
                    self.may_pass[plane.index] &= !((least.lanes()[lane] < floor) & bases.is_exact(lane));
                }
            }
        }
    }
}
