//! A part as it runs: its seeding, its skips and its outputs.

use mwckit_numtheory::Effort;
use rug::Integer;

use super::Part;
use crate::prng::SkipError;
use crate::radix::from_digits;
use crate::stream::{AllStuck, Integers, Returns, Source, SplitMix, Stream, Words};
use crate::{State, StateError};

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

    /// The outputs are below this.
    pub(crate) fn output_range(&self) -> Integer {
        match self {
            Self::Carry(generator) => generator.output_range(Returns::of(generator.family())),
            Self::Lcg(lcg) => lcg.modulus().clone(),
            Self::Xorshift(xorshift) => xorshift.base(),
        }
    }

    /// Its outputs: those of its family, an LCG's state, or a xorshift's newest word.
    pub(crate) fn stream(&self, State { mut digits, carry }: State) -> Result<Box<dyn Source + Send>, StateError> {
        let width = self.output_width();
        Ok(match self.clone() {
            Self::Carry(generator) => {
                Box::new(Stream::new(&generator, State { digits, carry }, Returns::of(generator.family()))?)
            }
            Self::Lcg(lcg) if width <= 64 => Box::new(Words(width, lcg.word_steps(digits[0].to_u64_wrapping()))),
            Self::Lcg(lcg) => Box::new(Integers(width, move || {
                digits[0] = lcg.step(&digits[0]);
                digits[0].clone()
            })),
            Self::Xorshift(xorshift) if width <= 64 => {
                let mut words: Vec<u64> = digits.iter().map(Integer::to_u64_wrapping).collect();
                Box::new(Words(width, move || xorshift.step_words(&mut words)))
            }
            Self::Xorshift(xorshift) => {
                let mut state = from_digits(&digits, &xorshift.base());
                Box::new(Integers(width, move || {
                    state = xorshift.step(&state);
                    Integer::from(&state >> (xorshift.state_bits() - width))
                }))
            }
        })
    }
}
