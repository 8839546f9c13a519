//! From a seed to the first place of a stream.

use rug::Integer;

use super::{Position, Prng};
use crate::stream::{AllStuck, LibrarySeeding, SplitMix};

/// How a generator with a carry fills its state from a seed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Seeding {
    /// As [`Generator::seeded`](crate::Generator::seeded).
    SplitMix,
    /// As that library does. C++'s seeding only gives the start without a seed.
    Library(LibrarySeeding),
    /// Seed n starts 2^96 n blocks after the LCG state 1, and 0 stands for 2^64 (Sibidanov 2017).
    Ranluxpp,
}

impl Prng {
    /// The place of a seed. With none it is the published start, or that of seed 0.
    pub fn seeded(&self, seed: Option<u64>) -> Result<Position, AllStuck> {
        let number = seed.unwrap_or(0);
        let (generator, seeding, block) = match self {
            Self::Carry { generator, seeding, block, .. } => (generator, *seeding, *block),
            Self::Combined { start: Some(start), .. } if seed.is_none() => return Ok(start.clone().into()),
            Self::Combined { parts, .. } => {
                let mut words = SplitMix(number);
                let states: Result<Vec<_>, _> = parts.parts().iter().map(|part| part.drawn(&mut words)).collect();
                return Ok(states?.into());
            }
        };
        let state = match (seeding, block) {
            (Seeding::Ranluxpp, Some(block)) => {
                let blocks = Integer::from(if number == 0 { 1 << 64 } else { u128::from(number) }) << 96_u32;
                // That LCG's state is the residue r steps on, and names the digits that are about to be returned.
                generator.state_from_residue(&generator.jump_multiplier(&(blocks * block.length - 2 * generator.lag())))
            }
            (Seeding::Library(library), _) if library != LibrarySeeding::Cpp || seed.is_none() => {
                let state = library.state(generator, number).expect("a preset fits its library");
                // These two discard before their first output, where the others discard after their last.
                let discards_first = matches!(library, LibrarySeeding::GslRanlxs | LibrarySeeding::GslRanlxd);
                let discarded = block.filter(|_| discards_first).map_or(0, |block| block.length - block.kept);
                generator.skipped(state, &discarded.into())
            }
            _ => generator.seeded(number)?,
        };
        Ok(vec![state].into())
    }
}
