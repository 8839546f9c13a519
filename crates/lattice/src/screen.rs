//! A cheap early exit by the floors, for many multipliers with one modulus of up to 64 bits.

use std::f64::consts::PI;

use rug::Integer;

use crate::Criteria;
use crate::early_exit::squared_floors;
use crate::engine::{Isa, sift, sifting_ns};

/// So many multipliers are sifted together. Their bases stay in the L2 cache.
const BATCH: usize = 2048;

/// Hardly a lattice is first seen to fail in a higher dimension than this.
const LAST_USEFUL_DIMENSION: usize = 16;

/// Drops multipliers that have a vector too short for a floor, at a fraction of the cost of their scores.
///
/// It sees only the rows of reduced bases, so it keeps a few multipliers that fail in its dimensions. Which those are
/// may depend on the CPU, and on the other multipliers of a call.
#[derive(Clone, Debug)]
pub struct Screen {
    isa: Isa,
    modulus: u128,
    floors: Vec<f64>,
}

impl Screen {
    /// A screen in the dimensions from 2 to `last_dimension`. There is none if the modulus is not from 2 to 2^64, if
    /// there is no floor, or if the CPU has no vectors.
    pub fn new(criteria: &Criteria, modulus: &Integer, last_dimension: usize) -> Option<Self> {
        let modulus = word_modulus(modulus)?;
        let floors = squared_floors(criteria, modulus, last_dimension);
        (!floors.is_empty()).then_some(Self { isa: Isa::available().last()?, modulus, floors })
    }

    /// The screen that saves the most time, if any saves some, where each multiplier that it drops saves `saved_ns`.
    pub fn cheapest(criteria: &Criteria, modulus: &Integer, saved_ns: f64) -> Option<Self> {
        let mut screen = Self::new(criteria, modulus, LAST_USEFUL_DIMENSION)?;
        let shares = screen.passing_shares();
        let total_ns = |dimensions: usize| match &shares[..dimensions] {
            [] => saved_ns,
            shares @ [.., last] => sifting_ns(screen.isa, shares) + last * saved_ns,
        };
        let dimensions = (0..=shares.len()).min_by(|&a, &b| total_ns(a).total_cmp(&total_ns(b)))?;
        screen.floors.truncate(dimensions);
        (dimensions > 0).then_some(screen)
    }

    /// About the share of random multipliers that it keeps.
    pub fn passing_share(&self) -> f64 {
        self.passing_shares().last().copied().unwrap_or(1.0)
    }

    /// About the nanoseconds that it spends on a random multiplier.
    pub fn multiplier_ns(&self) -> f64 {
        sifting_ns(self.isa, &self.passing_shares())
    }

    /// About the share of random multipliers that are left after each dimension.
    ///
    /// By Siegel's mean value theorem, a ball of volume V holds V / (2 zeta(t) M) pairs of primitive vectors on
    /// average. While that is small, hardly a lattice has two. The dimensions are taken as independent.
    fn passing_shares(&self) -> Vec<f64> {
        let mut share = 1.0;
        let share_after = |(floor, t): (&f64, u32)| {
            let t = f64::from(t);
            let volume = libm::pow(PI * floor, t / 2.0) / libm::tgamma(t / 2.0 + 1.0);
            let zeta = 1.0 + libm::exp2(-t) * (t + 1.0) / (t - 1.0);
            let pairs = volume / (2.0 * zeta * self.modulus as f64);
            share *= (1.0 - pairs).max(libm::exp(-2.0 * pairs));
            share
        };
        self.floors.iter().zip(2..).map(share_after).collect()
    }

    /// For each multiplier, which must be below the modulus, `false` only if one of its scores is below its floor.
    pub fn may_pass(&self, multipliers: &[u64]) -> Vec<bool> {
        debug_assert!(multipliers.iter().all(|&multiplier| u128::from(multiplier) < self.modulus));
        let mut may_pass = vec![true; multipliers.len()];
        for (multipliers, may_pass) in multipliers.chunks(BATCH).zip(may_pass.chunks_mut(BATCH)) {
            sift(self.isa, self.modulus, multipliers, &self.floors, may_pass);
        }
        may_pass
    }
}

/// The modulus, if the lanes serve it.
pub(crate) fn word_modulus(modulus: &Integer) -> Option<u128> {
    modulus.to_u128().filter(|modulus| (2..=1 << 64).contains(modulus))
}
