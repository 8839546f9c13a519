//! Two generators without a carry, from Marsaglia's post to comp.lang.c of 2003-05-13, to compare with.

use std::sync::LazyLock;

use mwckit_numtheory::Effort;
use rug::Integer;

use super::{Source, SplitMix};
use crate::combined::Shift::{Left, Right};
use crate::combined::{Lcg, Xorshift};

static CONG: LazyLock<Lcg> =
    LazyLock::new(|| Lcg::new((1_u64 << 32).into(), 69069.into(), 362_437.into()).expect("m > 1"));
static XORSHIFT: LazyLock<Xorshift> =
    LazyLock::new(|| Xorshift::with_words(32, 5, vec![Right(7), Left(13)], vec![Left(6)]).expect("the shifts fit"));

/// x = 69069 x + 362437 modulo 2^32.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cong(pub u32);

impl Default for Cong {
    /// The published start.
    fn default() -> Self {
        Self(123_456_789)
    }
}

impl Cong {
    /// The low half of one word of SplitMix64.
    pub fn seeded(seed: u64) -> Self {
        Self(SplitMix(seed).word() as u32)
    }

    /// Skips outputs. A negative number goes back.
    pub fn skip(&mut self, outputs: &Integer) {
        self.0 = CONG.skipped(&self.0.into(), outputs, &Effort::new()).expect("a is odd").to_u32_wrapping();
    }
}

impl Source for Cong {
    fn width(&self) -> u32 {
        32
    }

    fn fill(&mut self, limbs: &mut [u64]) {
        limbs.fill_with(CONG.word_steps(self.0.into()));
        self.0 = limbs.last().map_or(self.0, |&x| x as u32);
    }
}

/// A xorshift generator on the five words x, y, z, w, v, returning (2y + 1) v.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Xorshift160(pub [u32; 5]);

impl Default for Xorshift160 {
    /// The published start.
    fn default() -> Self {
        Self([123_456_789, 362_436_069, 521_288_629, 88_675_123, 886_756_453])
    }
}

impl Xorshift160 {
    /// The low halves of five words of SplitMix64, with the lowest bit of x set, so that not all are zero.
    pub fn seeded(seed: u64) -> Self {
        Self::of(&XORSHIFT.drawn(&mut SplitMix(seed)))
    }

    /// Skips outputs. A negative number goes back.
    pub fn skip(&mut self, outputs: &Integer) {
        *self =
            Self::of(&XORSHIFT.skipped(&self.0.map(Integer::from), outputs, &Effort::new()).expect("it has no limit"));
    }

    fn of(words: &[Integer]) -> Self {
        Self(std::array::from_fn(|index| words[index].to_u32_wrapping()))
    }
}

impl Source for Xorshift160 {
    fn width(&self) -> u32 {
        32
    }

    fn fill(&mut self, limbs: &mut [u64]) {
        let mut words = self.0.map(u64::from);
        limbs.fill_with(|| XORSHIFT.scrambled_step(&mut words));
        self.0 = words.map(|word| word as u32);
    }
}
