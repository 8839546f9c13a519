//! A part as it runs: its seeding, its skips and its outputs.

use mwckit_numtheory::Effort;
use rug::Integer;

use super::Part;
use crate::State;
use crate::prng::SkipError;
use crate::stream::{AllStuck, Returns, SplitMix};

impl Part {
    pub(crate) fn output_width(&self) -> u32 {
        match self {
            Self::Carry(generator) => generator.output_width(),
            Self::Lcg(lcg) => Integer::from(lcg.modulus() - 1).significant_bits(),
            Self::Xorshift(xorshift) => xorshift.bits,
        }
    }

    pub(crate) fn state_bits(&self) -> u32 {
        match self {
            Self::Carry(generator) => generator.modulus().significant_bits(),
            Self::Lcg(_) => self.output_width(),
            Self::Xorshift(xorshift) => xorshift.state_bits(),
        }
    }

    /// A state from the next words of a seed.
    pub(crate) fn drawn(&self, words: &mut SplitMix) -> Result<State, AllStuck> {
        match self {
            Self::Carry(generator) => generator.drawn(words),
            Self::Lcg(lcg) => Ok(State::of_words([words.below(lcg.modulus())])),
            Self::Xorshift(xorshift) => Ok(State::of_words(xorshift.drawn(words))),
        }
    }

    pub(crate) fn skipped(&self, state: State, steps: &Integer, effort: &Effort) -> Result<State, SkipError> {
        let state = match self {
            Self::Carry(generator) => generator.skipped_within(state, steps, effort),
            Self::Lcg(lcg) => Some(State::of_words([lcg.skipped(&state.digits[0], steps, effort)?])),
            Self::Xorshift(xorshift) => xorshift.skipped(&state.digits, steps, effort).map(State::of_words),
        };
        state.ok_or(SkipError::Unfinished)
    }

    /// A function that takes a step, and returns the low 64 bits of its output.
    pub(crate) fn outputs(&self, mut state: State) -> Box<dyn FnMut() -> u64 + Send> {
        let mut words: Vec<u64> = state.digits.iter().map(Integer::to_u64_wrapping).collect();
        match self.clone() {
            Self::Carry(generator) => {
                Box::new(move || generator.output(&mut state, Returns::of(generator.family())).to_u64_wrapping())
            }
            Self::Lcg(lcg) => Box::new(lcg.word_steps(words[0])),
            Self::Xorshift(xorshift) => Box::new(move || xorshift.step_words(&mut words)),
        }
    }
}
