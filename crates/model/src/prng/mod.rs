//! Whatever makes outputs: a carry generator, an LCG, a xorshift, or a combination. Each seeds, skips and streams in the
//! same way, so that no job has to tell them apart.

mod discard;
mod mixer;
mod seeding;

use mwckit_lattice::Lattice;
use mwckit_numtheory::Effort;
use rug::Integer;

use crate::combined::{Combined, Part};
use crate::spectral::{LatticeKind, SpectralError};
use crate::stream::{JumpConstants, Returns, Source, Stream};
use crate::{Generator, State, StateError};
use discard::Discarding;
pub use discard::{Block, BlockError};
pub use mixer::Mixer;
pub use seeding::Seeding;

/// 2^128 over the golden ratio.
const GOLDEN_FRACTION: u128 = 0x9e37_79b9_7f4a_7c15_f39c_c060_5ced_c834;

/// A recurrence with its output function.
#[derive(Clone, Debug)]
pub enum Prng {
    /// One generator with a carry. If it discards digits, it has a `block`.
    Carry { generator: Generator, returns: Returns, seeding: Seeding, block: Option<Block> },
    /// Parts side by side, or an LCG or a xorshift alone. With no seed it is at its published `start`, if it has one.
    Combined { parts: Combined, mixer: Mixer, start: Option<Vec<State>> },
}

/// A place in a stream: the state just before the next output.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Position {
    /// One for each part. A part without a carry has its words as digits, oldest first, and the carry 0.
    pub states: Vec<State>,
    /// The outputs used of the current block.
    pub used: usize,
}

/// Why a skip has no end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SkipError {
    #[error("the skip did not end within --time-limit")]
    Unfinished,
    #[error("an LCG whose multiplier shares a factor with its modulus cannot go back: give a positive --skip")]
    NotInvertible,
}

impl From<Generator> for Prng {
    fn from(generator: Generator) -> Self {
        Self::Carry { returns: Returns::of(generator.family()), generator, seeding: Seeding::SplitMix, block: None }
    }
}

impl From<Combined> for Prng {
    fn from(parts: Combined) -> Self {
        Self::Combined { parts, mixer: Mixer::Sum, start: None }
    }
}

impl From<Vec<State>> for Position {
    fn from(states: Vec<State>) -> Self {
        Self { states, used: 0 }
    }
}

/// The parameters in a line.
impl std::fmt::Display for Prng {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match (self, self.parts()) {
            (Self::Carry { generator, .. }, _) => generator.fmt(out),
            (_, [Part::Lcg(lcg)]) => write!(out, "LCG, multiplier {}, modulus {}", lcg.multiplier(), lcg.modulus()),
            (Self::Combined { parts, .. }, _) => parts.fmt(out),
        }
    }
}

impl Prng {
    /// The generator, if it is a single one with a carry.
    pub fn generator(&self) -> Option<&Generator> {
        if let Self::Carry { generator, .. } = self { Some(generator) } else { None }
    }

    /// Its parts. A single generator with a carry has none.
    pub fn parts(&self) -> &[Part] {
        if let Self::Combined { parts, .. } = self { parts.parts() } else { &[] }
    }

    /// About the logarithm of the number of its states.
    pub fn state_bits(&self) -> u32 {
        let of_parts = || self.parts().iter().map(Part::state_bits).sum();
        self.generator().map_or_else(of_parts, |generator| generator.modulus().significant_bits())
    }

    /// The outputs are below this.
    pub fn output_range(&self) -> Integer {
        match (self, self.parts()) {
            (Self::Carry { generator, block: Some(block), .. }, _) => {
                Integer::from(generator.base() >> block.dropped_bits)
            }
            (Self::Carry { generator, returns, .. }, _) => generator.output_range(*returns),
            (Self::Combined { mixer: Mixer::Sum, .. }, [part]) => part.output_range(),
            (Self::Combined { mixer, .. }, parts) => Integer::from(1) << mixer.width(parts),
        }
    }

    /// The same generator in blocks of this many digits. It keeps as many of them as before, or else its lag.
    pub fn with_block(self, length: usize) -> Result<Self, BlockError> {
        match self {
            Self::Carry { generator, returns: returns @ Returns::NewDigit, seeding, block }
                if generator.short_lag().is_some()
                    && generator.base().is_power_of_two()
                    && generator.output_width() <= 64 =>
            {
                let block = Block { length, ..block.unwrap_or(Block::new(length, generator.lag(), 0)) };
                if length < block.kept {
                    return Err(BlockError::TooShort { kept: block.kept });
                }
                Ok(Self::Carry { generator, returns, seeding, block: Some(block) })
            }
            _ => Err(BlockError::NoRanlux),
        }
    }

    /// The lattice of every `stride`-th step. An LCG's increment only shifts it.
    pub fn lattice(&self, kind: LatticeKind, stride: u64) -> Result<Lattice, SpectralError> {
        match (self, self.parts()) {
            (Self::Carry { generator, .. }, _) | (_, [Part::Carry(generator)]) => kind.of(generator, stride),
            (_, [Part::Lcg(lcg)]) => kind.of_lcg(lcg.modulus(), lcg.multiplier(), stride),
            _ => Err(SpectralError::NoLattice),
        }
    }

    /// The outputs between the starts of neighbouring streams: about the square root of the number of states, and at
    /// most 2^128. With a carry it is the power of 2 by which emitted code jumps.
    pub fn default_jump(&self) -> Integer {
        let Self::Carry { generator, .. } = self else {
            // A power of 2 would leave an LCG of period 2^32 where it was, and move a xorshift of period 2^32 - 1 by a
            // few steps. The leading bits of the golden ratio, made odd, are near no multiple of such a period.
            let bits = (self.state_bits() / 2).clamp(1, u128::BITS);
            return Integer::from(GOLDEN_FRACTION >> (u128::BITS - bits) | 1);
        };
        Integer::from(1) << JumpConstants::exponents_of(generator)[0]
    }

    /// The place so many outputs on, or back. Discarded digits are not counted.
    pub fn skipped(
        &self,
        Position { states, used }: Position,
        outputs: &Integer,
        effort: &Effort,
    ) -> Result<Position, SkipError> {
        let (steps, used) = match self {
            Self::Carry { block: Some(block), .. } => block.steps(used, outputs),
            _ => (outputs.clone(), 0),
        };
        let skip = |(index, state)| match self {
            Self::Carry { generator, .. } => {
                generator.skipped_within(state, &steps, effort).ok_or(SkipError::Unfinished)
            }
            Self::Combined { parts, .. } => Part::skipped(&parts.parts()[index], state, &steps, effort),
        };
        Ok(Position { states: states.into_iter().enumerate().map(skip).collect::<Result<_, _>>()?, used })
    }

    /// The outputs from a place on.
    pub fn stream(&self, Position { mut states, used }: Position) -> Result<Box<dyn Source + Send>, StateError> {
        Ok(match self {
            Self::Carry { generator, block: Some(block), .. } => {
                Box::new(Discarding::new(generator, states.remove(0), *block, used))
            }
            Self::Carry { generator, returns, .. } => Box::new(Stream::new(generator, states.remove(0), *returns)?),
            Self::Combined { parts, mixer, .. } => mixer.stream(parts.parts(), states)?,
        })
    }
}
