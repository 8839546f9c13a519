//! The outputs of a generator that is chosen at run time, one for each call, and NumPy's words made of them.

use mwckit::{Family, Integer, Returns, Source};
use mwckit_model::prng::{Position, Prng};

use super::generator::{Generator, double_of};
use crate::Result;

/// The outputs that the library makes at a time.
const BATCH: usize = 512;

pub(super) trait Outputs: Generator + Sized {
    fn open(prng: &Prng, position: &Position) -> Result<Self>;
    /// The outputs that were taken since it was opened.
    fn drawn(&self) -> u64;
}

/// The library's stream, a batch at a time. Of an output that is wider than a word, it takes the low 64 bits.
pub(super) struct Buffered {
    source: Box<dyn Source + Send>,
    width: u32,
    batch: Vec<u64>,
    next: usize,
    made: u64,
}

impl Outputs for Buffered {
    fn open(prng: &Prng, position: &Position) -> Result<Self> {
        let source = prng.stream(position.clone())?;
        Ok(Self { width: source.width().min(64), source, batch: Vec::new(), next: 0, made: 0 })
    }

    fn drawn(&self) -> u64 {
        self.made - (self.batch.len() - self.next) as u64
    }
}

impl Buffered {
    #[cold]
    fn refill(&mut self) {
        let limbs = self.source.width().div_ceil(64) as usize;
        self.batch.resize(BATCH.div_ceil(limbs) * limbs, 0);
        self.source.fill(&mut self.batch);
        if limbs > 1 {
            self.batch = self.batch.iter().copied().step_by(limbs).collect();
        }
        self.made += self.batch.len() as u64;
        self.next = 0;
    }

    /// The top `bits` bits of as few outputs as hold them, the first output highest.
    #[inline]
    fn top_bits(&mut self, bits: u32) -> u64 {
        let mut joined = 0;
        let mut length = 0;
        while length < bits {
            joined = joined << self.width | u128::from(self.next_raw());
            length += self.width;
        }
        (joined >> (length - bits)) as u64
    }
}

impl Generator for Buffered {
    #[inline]
    fn next_word(&mut self) -> u64 {
        if self.width == 64 { self.next_raw() } else { self.top_bits(64) }
    }

    #[inline]
    fn next_raw(&mut self) -> u64 {
        if self.next >= self.batch.len() {
            self.refill();
        }
        self.next += 1;
        self.batch[self.next - 1]
    }

    #[inline]
    fn next_double(&mut self) -> f64 {
        match self.width {
            64 => double_of(self.next_raw()),
            // 27 bits and 26, as in NumPy's MT19937.
            32 => double_of(self.next_raw() >> 5 << 37 | self.next_raw() >> 6 << 11),
            _ => double_of(self.top_bits(53) << 11),
        }
    }

    #[inline]
    fn next_short_word(&mut self) -> Option<u32> {
        (self.width < 64).then(|| self.top_bits(32) as u32)
    }
}

/// A folded MWC of base 2^64, the usual find. It steps in the call itself, where the step hides behind the call's own
/// cost. A test holds it against the library's stream.
pub(super) struct FoldedRing {
    multiplier: u64,
    carry: u64,
    digits: Box<[u64]>,
    oldest: usize,
    laps: u64,
    newest_digit: u64,
}

impl FoldedRing {
    pub(super) fn multiplier_of(prng: &Prng) -> Option<u64> {
        let Prng::Carry { generator, returns: Returns::Folded, block: None, .. } = prng else { return None };
        let fits = matches!(generator.family(), Family::Mwc | Family::Fmc) && *generator.base() == 1_u128 << 64;
        generator.multiplier().filter(|_| fits)?.to_u64()
    }
}

impl Outputs for FoldedRing {
    fn open(prng: &Prng, position: &Position) -> Result<Self> {
        let state = &position.states[0];
        let digits: Box<[u64]> = state.digits.iter().map(Integer::to_u64_wrapping).collect();
        Ok(Self {
            multiplier: Self::multiplier_of(prng).ok_or("this is no folded MWC of base 2^64")?,
            carry: state.carry.to_u64().ok_or("the carry does not fit a word")?,
            newest_digit: digits[digits.len() - 1],
            digits,
            oldest: 0,
            laps: 0,
        })
    }

    fn drawn(&self) -> u64 {
        self.laps * self.digits.len() as u64 + self.oldest as u64
    }
}

impl Generator for FoldedRing {
    #[inline]
    fn next_word(&mut self) -> u64 {
        let output = self.newest_digit ^ self.carry;
        let digit = &mut self.digits[self.oldest];
        let sum = u128::from(self.multiplier) * u128::from(*digit) + u128::from(self.carry);
        *digit = sum as u64;
        self.newest_digit = sum as u64;
        self.carry = (sum >> 64) as u64;
        self.oldest += 1;
        if self.oldest == self.digits.len() {
            self.oldest = 0;
            self.laps += 1;
        }
        output
    }

    #[inline]
    fn next_raw(&mut self) -> u64 {
        self.next_word()
    }
}
