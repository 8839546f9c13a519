//! Xorshift generators (Marsaglia, "Xorshift RNGs", 2003), whose step is a linear map over GF(2).

use std::fmt;

use mwckit_numtheory::Effort;
use rug::Integer;

use super::{PartError, linear_order};
use crate::period_bounds::Bounds;
use crate::radix::{from_digits, to_digits};
use crate::stream::SplitMix;

/// The size limit of a xorshift generator's state.
pub const MAX_STATE_BITS: u32 = 4096;

/// `x ^= x << k` or `x ^= x >> k`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shift {
    /// `x ^= x << k`.
    Left(u32),
    /// `x ^= x >> k`.
    Right(u32),
}

/// A xorshift generator of one word or of several.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Xorshift {
    pub(super) bits: u32,
    pub(super) words: u32,
    shifts: Vec<Shift>,
    newest: Vec<Shift>,
}

impl Xorshift {
    /// One word of so many bits, which goes through the shifts in turn.
    pub fn new(bits: u32, shifts: Vec<Shift>) -> Result<Self, PartError> {
        Self::with_words(bits, 1, shifts, Vec::new())
    }

    /// Several words. The new word is the oldest after `shifts`, XOR the newest after the shifts `newest`.
    pub fn with_words(bits: u32, words: u32, shifts: Vec<Shift>, newest: Vec<Shift>) -> Result<Self, PartError> {
        if !(1..=MAX_STATE_BITS).contains(&bits.saturating_mul(words)) {
            return Err(PartError::StateSize);
        }
        if words == 1 && !newest.is_empty() {
            return Err(PartError::NewestOfOneWord);
        }
        let is_out_of_range = |&&(Shift::Left(by) | Shift::Right(by)): &&Shift| !(1..bits).contains(&by);
        match shifts.iter().chain(&newest).find(is_out_of_range) {
            Some(&shift) => Err(PartError::ShiftOutOfRange { shift, bits }),
            None => Ok(Self { bits, words, shifts, newest }),
        }
    }

    /// The bits of its state.
    pub fn state_bits(&self) -> u32 {
        self.bits * self.words
    }

    /// The state holds the words side by side, the oldest lowest. Each shift is invertible, and so the step is.
    pub(super) fn step(&self, state: &Integer) -> Integer {
        let shifted = |word: Integer, shifts: &[Shift]| {
            shifts.iter().fold(word, |word, shift| match *shift {
                Shift::Left(by) => Integer::from(&word << by).keep_bits(self.bits) ^ word,
                Shift::Right(by) => Integer::from(&word >> by) ^ word,
            })
        };
        let newest_place = self.state_bits() - self.bits;
        let mut word = shifted(state.keep_bits_ref(self.bits).into(), &self.shifts);
        if self.words > 1 {
            word ^= shifted((state >> newest_place).into(), &self.newest);
        }
        Integer::from(state >> self.bits) | word << newest_place
    }

    /// The step on words of up to 64 bits, oldest first. Returns the new word.
    pub(crate) fn step_words(&self, words: &mut [u64]) -> u64 {
        let mask = u64::MAX >> (64 - self.bits);
        let shifted = |word: u64, shift: &Shift| match *shift {
            Shift::Left(by) => word ^ (word << by & mask),
            Shift::Right(by) => word ^ word >> by,
        };
        let newest = words.len() - 1;
        let other = if newest > 0 { self.newest.iter().fold(words[newest], shifted) } else { 0 };
        let word = self.shifts.iter().fold(words[0], shifted) ^ other;
        words.copy_within(1.., 0);
        words[newest] = word;
        word
    }

    /// A step with the output of Marsaglia's xorshift160: (2y + 1) v, of the words x, y, z, w, v.
    pub(crate) fn scrambled_step(&self, words: &mut [u64]) -> u64 {
        self.step_words(words).wrapping_mul(words[1] << 1 | 1) & u64::MAX >> (64 - self.bits)
    }

    /// Words from a seed. The lowest bit of the oldest is set, so that not all are zero.
    pub(crate) fn drawn(&self, seed: &mut SplitMix) -> Vec<Integer> {
        (0..self.words).map(|index| seed.below(&self.base()) | u32::from(index == 0)).collect()
    }

    /// The words so many steps on or back. None if the effort ends first.
    pub(crate) fn skipped(&self, words: &[Integer], steps: &Integer, effort: &Effort) -> Option<Vec<Integer>> {
        let state = from_digits(words, &self.base());
        let state = linear_order::power(self.state_bits(), &|state| self.step(state), steps, &state, effort)?;
        Some(to_digits(state, &self.base(), words.len()))
    }

    pub(super) fn base(&self) -> Integer {
        Integer::from(1) << self.bits
    }

    pub(super) fn cycle(&self, state: &Integer, effort: &Effort) -> Option<Bounds> {
        linear_order::cycle(self.state_bits(), &|state| self.step(state), state, effort)
    }

    pub(super) fn longest_cycle(&self, effort: &Effort) -> Bounds {
        linear_order::order(self.state_bits(), &|state| self.step(state), effort)
    }
}

/// `L13` or `R17`.
impl fmt::Display for Shift {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Left(by) => write!(formatter, "L{by}"),
            Self::Right(by) => write!(formatter, "R{by}"),
        }
    }
}

impl fmt::Display for Xorshift {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list = |shifts: &[Shift]| shifts.iter().map(Shift::to_string).collect::<Vec<_>>().join(",");
        write!(formatter, "xorshift bits={}", self.bits)?;
        if self.words > 1 {
            write!(formatter, " words={}", self.words)?;
        }
        write!(formatter, " shifts={}", list(&self.shifts))?;
        if self.newest.is_empty() { Ok(()) } else { write!(formatter, " newest={}", list(&self.newest)) }
    }
}
