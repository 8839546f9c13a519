//! The exact `nu_t^2` of the lattices in the lanes, for t = 2, 3, ... in turn.
//!
//! The radius of an enumeration starts below the shortest vector that is known: a row, or the shortest of the dimension
//! before. Squared lengths are integers, so a length in single precision is exact once its error is below 1/2. Where it
//! is not, the plain enumeration measures the vectors.

use pulp::{Simd, WithSimd};

use super::breadth_first::{self, BreadthFirst, Leaves};
use super::lll::Bases;
use super::plane::Plane;
use super::sift::sift;
use super::vector::{Isa, Vector};
use crate::Dimensions;
use crate::engine::basis_f64::{BasisF64, cholesky_margin};
use crate::engine::gram_schmidt::MAX_MARGIN;

/// A sum of squares of integers is exact in doubles if it is below this.
const EXACT_NORM_BELOW: f64 = (1u64 << 53) as f64;

/// A length is rounded to an integer only if its error is below this.
const MAX_ROUNDED_ERROR: f64 = 0.45;

/// Takes the lengths of the lattices, which it knows by their places in the batch.
pub(crate) trait Judge {
    /// Takes `nu_t^2` of the next dimension, and says whether the lattice may still pass.
    fn admits(&mut self, index: usize, length: u128) -> bool;
}

/// Finds the lengths of shortest vectors for batches of multipliers.
#[derive(Clone)]
pub(crate) struct LaneSvp {
    isa: Isa,
    tree: BreadthFirst,
    plain: BasisF64,
}

impl LaneSvp {
    pub(crate) fn new(isa: Isa) -> Self {
        Self { isa, tree: BreadthFirst::new(), plain: BasisF64::NEW }
    }

    /// Sifts the multipliers by `floors`, as [`sift`] does, and tells `judge` the lengths of the rest. Says of each
    /// whether it may pass. If it may, but `judge` lacks some of its lengths, it is left to the plain path.
    pub(crate) fn run(
        &mut self,
        modulus: u128,
        multipliers: &[u64],
        floors: &[f64],
        dimensions: Dimensions,
        judge: &mut dyn Judge,
    ) -> Vec<bool> {
        let mut may_pass = vec![true; multipliers.len()];
        let planes = sift(self.isa, modulus, multipliers, floors, &mut may_pass);
        self.isa.enable(Batch {
            svp: self,
            modulus,
            multipliers,
            planes: &planes,
            dimensions,
            judge,
            may_pass: &mut may_pass,
        });
        may_pass
    }

    /// `nu_t^2` of a lane, which has a vector of the squared length `known`. All squared lengths are multiples of `gap`.
    #[inline(always)]
    fn shortest<S: Simd>(
        &mut self,
        bases: &Bases<S, 1>,
        lane: usize,
        condition: f64,
        known: u128,
        gap: u32,
    ) -> Option<u128> {
        let rank = bases.rank;
        let margin = cholesky_margin(rank, condition) + breadth_first::margin(rank, condition);
        let radius = (known as f64 - f64::from(gap)) * (1.0 + margin);
        if margin <= MAX_MARGIN {
            // A vector is at least as long as the b*_k of its last nonzero coefficient.
            let Some(top) = (1..rank).rfind(|&k| bases.r[k].lanes()[lane] <= radius) else { return Some(known) };
            for k in 0..=top {
                self.tree.set_row(k, bases.r[k].lanes()[lane], bases.mu(k).iter().map(|mu| mu.lanes()[lane]));
            }
            match self.tree.run(self.isa, top + 1, (radius as f32).next_up()) {
                Leaves::None => return Some(known),
                Leaves::Least(length) if margin * radius < MAX_ROUNDED_ERROR => {
                    return Some(known.min(u128::from(length.round() as u32)));
                }
                Leaves::Least(_) | Leaves::TooMany => {}
            }
        }
        if !condition.is_finite() {
            return None;
        }
        self.plain.clear();
        for k in 0..rank {
            self.plain.push(bases.row(k).iter().map(|entry| (entry.lanes()[lane] as i64).into()).enumerate()).ok()?;
        }
        self.plain.reduce().ok()?;
        Some(self.plain.shortest())
    }
}

struct Batch<'a> {
    svp: &'a mut LaneSvp,
    modulus: u128,
    multipliers: &'a [u64],
    planes: &'a [Plane],
    dimensions: Dimensions,
    judge: &'a mut dyn Judge,
    may_pass: &'a mut [bool],
}

impl Batch<'_> {
    /// What all the squared lengths of a lattice are multiples of. If M is even and A is odd, the sum of the entries of
    /// a vector is even, and so is that of their squares.
    fn gap(&self, plane: &Plane) -> u32 {
        if self.modulus.is_multiple_of(2) && self.multipliers[plane.index] % 2 == 1 { 2 } else { 1 }
    }

    /// Finds `nu_t^2` of each wanted lane, where `known` has the squared length of one of its vectors, and abandons the
    /// lanes that fail or cannot be settled.
    #[inline(always)]
    fn measure<S: Simd>(&mut self, bases: &mut Bases<S, 1>, planes: &[Plane], known: &mut [u128]) {
        let condition = bases.condition();
        let least_norm = bases.least_norm();
        for (lane, (plane, known)) in planes.iter().zip(known).enumerate() {
            if !bases.is_wanted(lane) {
                continue;
            }
            // No row may be shorter than `known`. In two dimensions none is, and later the least norm is seldom inexact.
            let least_norm = least_norm.lanes()[lane];
            if least_norm < EXACT_NORM_BELOW {
                *known = (*known).min((least_norm as u64).into());
            }
            let is_usable = bases.is_exact(lane) && (least_norm < EXACT_NORM_BELOW || bases.rank == 2);
            let gap = self.gap(plane);
            let length =
                if is_usable { self.svp.shortest(bases, lane, condition.lanes()[lane], *known, gap) } else { None };
            if let Some(length) = length {
                *known = length;
                self.may_pass[plane.index] = self.judge.admits(plane.index, length);
            }
            if length.is_none() || !self.may_pass[plane.index] {
                bases.abandon(lane);
            }
        }
    }
}

impl WithSimd for Batch<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(mut self, simd: S) {
        let mut bases = Bases::<S, 1>::new(simd, self.modulus, self.dimensions.last());
        let mut known = vec![0; Vector::<S, 1>::LANES];
        // With three lanes of four empty, the plain path is as fast.
        for planes in self.planes.chunks(known.len()).filter(|planes| 4 * planes.len() > Vector::<S, 1>::LANES) {
            bases.load(planes);
            for (known, plane) in known.iter_mut().zip(planes) {
                *known = plane.least_norm();
            }
            for t in 2..=self.dimensions.last() {
                if t > 2 {
                    bases.extend();
                    bases.reduce();
                }
                bases.orthogonalise();
                if t >= self.dimensions.first() {
                    self.measure(&mut bases, planes, &mut known);
                }
                if !bases.is_any_wanted() {
                    break;
                }
            }
        }
    }
}
