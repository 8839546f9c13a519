//! A cheap early exit by the floors, for many multipliers with one modulus of up to 64 bits.

use rug::Integer;

use crate::Criteria;
use crate::early_exit::squared_floors;
use crate::engine::{Isa, sift};

/// So many multipliers are sifted together. Their bases stay in the L2 cache.
const BATCH: usize = 2048;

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
