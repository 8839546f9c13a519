//! Saved generators. All have one form, `{version, digits, carry, used}`: the digits oldest first, and the outputs
//! already taken from the current block, which is 0 where there are no blocks.

use core::fmt;

use serde::de::{Error, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::rule::{Rule, Word, truncate};
use crate::{CarryRng, Discard, Ranlux24Base, RanluxLcg};

const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
#[serde(bound = "W: Word")]
struct Saved<W, const LAG: usize> {
    version: u32,
    digits: DigitArray<W, LAG>,
    carry: u64,
    used: u64,
}

impl<W: Word, const LAG: usize> Saved<W, LAG> {
    fn of<R: Rule<Word = W>>(rng: &CarryRng<R, LAG>, used: usize) -> Self {
        let (digits, carry) = rng.state();
        Self { version: VERSION, digits: DigitArray(digits), carry: carry.into(), used: used as u64 }
    }

    /// The generator, and its place in a block of `block` outputs.
    fn restore<R: Rule<Word = W>, E: Error>(self, block: usize) -> Result<(CarryRng<R, LAG>, usize), E> {
        if self.version != VERSION {
            return Err(E::custom(format_args!("saved in version {}, but only {VERSION} is known", self.version)));
        }
        if self.used >= block as u64 {
            return Err(E::custom(format_args!("`used` must be below {block}")));
        }
        let rng = CarryRng::from_state(self.digits.0, narrow(self.carry)?).map_err(E::custom)?;
        Ok((rng, self.used as usize))
    }
}

fn narrow<W: Word, E: Error>(value: u64) -> Result<W, E> {
    let word: W = truncate(value);
    if word.into() == value { Ok(word) } else { Err(E::custom(format_args!("{value} does not fit a digit"))) }
}

/// serde itself handles arrays only up to 32 elements.
struct DigitArray<W, const LAG: usize>([W; LAG]);

impl<W: Word, const LAG: usize> Serialize for DigitArray<W, LAG> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.iter().map(|&digit| -> u64 { digit.into() }))
    }
}

impl<'de, W: Word, const LAG: usize> Deserialize<'de> for DigitArray<W, LAG> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(Self([W::default(); LAG]))
    }
}

impl<'de, W: Word, const LAG: usize> Visitor<'de> for DigitArray<W, LAG> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{LAG} digits")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut digits: A) -> Result<Self, A::Error> {
        let mut count = 0;
        while let Some(digit) = digits.next_element()? {
            if let Some(place) = self.0.get_mut(count) {
                *place = narrow(digit)?;
            }
            count += 1;
        }
        if count == LAG { Ok(self) } else { Err(Error::invalid_length(count, &self)) }
    }
}

impl<R: Rule, const LAG: usize> Serialize for CarryRng<R, LAG> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Saved::of(self, 0).serialize(serializer)
    }
}

impl<'de, R: Rule, const LAG: usize> Deserialize<'de> for CarryRng<R, LAG> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Saved::deserialize(deserializer)?.restore(1)?.0)
    }
}

impl<R: Rule, const LAG: usize, const BLOCK: usize, const KEEP: usize> Serialize
    for Discard<CarryRng<R, LAG>, BLOCK, KEEP>
{
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Saved::of(&self.base, self.used).serialize(serializer)
    }
}

impl<'de, R: Rule, const LAG: usize, const BLOCK: usize, const KEEP: usize> Deserialize<'de>
    for Discard<CarryRng<R, LAG>, BLOCK, KEEP>
{
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (base, used) = Saved::deserialize(deserializer)?.restore(KEEP)?;
        Ok(Self { used, ..Self::new(base) })
    }
}

impl<const P: u64> Serialize for RanluxLcg<P> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let block = Ranlux24Base::from_lcg_state(self.lcg_state()).map_err(serde::ser::Error::custom)?;
        Saved::of(&block, self.used).serialize(serializer)
    }
}

impl<'de, const P: u64> Deserialize<'de> for RanluxLcg<P> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (block, used): (Ranlux24Base, _) = Saved::deserialize(deserializer)?.restore(24)?;
        let mut rng = Self::from_lcg_state(block.lcg_state()).map_err(Error::custom)?;
        rng.used = used;
        Ok(rng)
    }
}
