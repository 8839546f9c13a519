//! The outputs of any generator: seeding, skipping and stepping at speed.
//!
//! ```
//! use mwckit_model::stream::{Returns, Source, Stream};
//! use mwckit_model::{Family, Generator, State};
//!
//! let generator = Generator::with_multiplier(Family::Mwc, 10.into(), 1, 7.into())?;
//! let state = State { digits: vec![0.into()], carry: 1.into() };
//! let mut digits = [0; 4];
//! Stream::new(&generator, state, Returns::NewDigit)?.fill(&mut digits);
//! assert_eq!(digits, [1, 7, 9, 7]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod classic;
mod closures;
mod interleaved;
mod jump;
mod library_seeds;
mod output;
mod start;
#[cfg(test)]
mod tests;
mod words;

use rug::Integer;
use rug::integer::Order;

use crate::{Generator, State, StateError};
pub use classic::{Cong, Xorshift160};
pub(crate) use closures::{Integers, Words};
#[doc(hidden)]
pub use interleaved::Interleaved;
pub use jump::JumpConstants;
pub use library_seeds::{LibrarySeeding, UnfitSeeding};
pub use output::{Operand, Returns, UnknownReturns};
pub use start::AllStuck;
pub(crate) use start::SplitMix;
use words::WordStream;

/// An endless supply of unsigned outputs.
pub trait Source {
    /// The bits of an output.
    fn width(&self) -> u32;

    /// Fills `limbs` with outputs. Each takes `width / 64` limbs, rounded up, the least significant first.
    fn fill(&mut self, limbs: &mut [u64]);
}

/// The outputs of a generator from a state on.
#[derive(Clone, Debug)]
pub struct Stream {
    generator: Generator,
    returns: Returns,
    engine: Engine,
}

#[derive(Clone, Debug)]
enum Engine {
    Words(WordStream),
    Integers(State),
}

impl Stream {
    /// Starts at `state`, whose digits are checked.
    pub fn new(generator: &Generator, state: State, returns: Returns) -> Result<Self, StateError> {
        generator.check_state(&state)?;
        let engine = WordStream::new(generator, &state, returns).map_or(Engine::Integers(state), Engine::Words);
        Ok(Self { generator: generator.clone(), returns, engine })
    }

    /// The next output.
    pub fn next_integer(&mut self) -> Integer {
        let mut limbs = vec![0; self.width().div_ceil(64) as usize];
        self.fill(&mut limbs);
        Integer::from_digits(&limbs, Order::Lsf)
    }
}

impl Source for Stream {
    fn width(&self) -> u32 {
        self.generator.output_width()
    }

    fn fill(&mut self, limbs: &mut [u64]) {
        match &mut self.engine {
            Engine::Words(words) => words.fill(limbs),
            Engine::Integers(state) => {
                for output in limbs.chunks_exact_mut(self.generator.output_width().div_ceil(64) as usize) {
                    self.generator.output(state, self.returns).write_digits(output, Order::Lsf);
                }
            }
        }
    }
}
