//! Seeds that share their digits.
//!
//! SplitMix64 adds a constant to its seed for each word. So a seed that is k such increments from another draws the same
//! digits, k places on.

use super::Caution;
use crate::prng::{Prng, Seeding};
use crate::stream::{LibrarySeeding, SplitMix};

/// Seeds below this are those that people count through or take from a clock.
const SMALL_SEEDS: u64 = 1 << 32;

impl Prng {
    /// A caution if the seed shares digits with a small seed, as the multiples of the golden ratio do.
    pub fn seed_caution(&self, seed: u64) -> Option<Caution> {
        let Self::Carry { generator, seeding: Seeding::SplitMix | Seeding::Library(LibrarySeeding::Cpp), .. } = self
        else {
            return None;
        };
        let increment = SplitMix::INCREMENT.wrapping_mul(generator.output_width().div_ceil(64).into());
        let offsets = (1..generator.lag() as u64).map(|places| places.wrapping_mul(increment));
        let mut others = offsets.flat_map(|offset| [seed.wrapping_sub(offset), seed.wrapping_add(offset)]);
        others.find(|&other| other < SMALL_SEEDS).map(|other| Caution::SharedDigits { seed, other })
    }
}
