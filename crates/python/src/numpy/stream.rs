//! All the state of a bit generator, and what Python does to it: seeding, jumps, saving and restoring.

use mwckit_rng::rand_core::SeedableRng;
use mwckit_rng::{Jump, Jumpable};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::generator::Generator;
use crate::Result;

/// A generator, and the high half of a word whose low half was drawn.
pub(super) struct Stream<G> {
    pub(super) generator: G,
    pub(super) half: Option<u32>,
}

impl<G: Generator> Stream<G> {
    pub(super) fn new(generator: G) -> Self {
        Self { generator, half: None }
    }

    pub(super) fn next_u32(&mut self) -> u32 {
        self.generator.next_short_word().or_else(|| self.half.take()).unwrap_or_else(|| {
            let word = self.generator.next_word();
            self.half = Some((word >> 32) as u32);
            word as u32
        })
    }
}

/// A [`Stream`] of any type. A call that fails changes nothing.
pub(super) trait Control {
    fn seed_from_u64(&mut self, seed: u64) -> Result<()>;
    fn seed_from_bytes(&mut self, seed: [u8; 32]) -> Result<()>;
    /// The count has its least significant limb first. A waiting half is dropped, as NumPy's contract asks.
    fn advance(&mut self, outputs: &[u64], is_back: bool) -> Result<()>;
    /// The generator's saved form as JSON, and the waiting half.
    fn save(&self) -> Result<(String, Option<u32>)>;
    fn restore(&mut self, json: &str, half: Option<u32>) -> Result<()>;
}

/// The generators of mwckit-rng.
impl<G: Generator + SeedableRng<Seed = [u8; 32]> + Jumpable + Serialize + DeserializeOwned> Control for Stream<G> {
    fn seed_from_u64(&mut self, seed: u64) -> Result<()> {
        *self = Self::new(G::seed_from_u64(seed));
        Ok(())
    }

    fn seed_from_bytes(&mut self, seed: [u8; 32]) -> Result<()> {
        *self = Self::new(G::from_seed(seed));
        Ok(())
    }

    fn advance(&mut self, outputs: &[u64], is_back: bool) -> Result<()> {
        self.generator.jump(&if is_back { Jump::back_from_limbs(outputs) } else { Jump::from_limbs(outputs) });
        self.half = None;
        Ok(())
    }

    fn save(&self) -> Result<(String, Option<u32>)> {
        Ok((serde_json::to_string(&self.generator)?, self.half))
    }

    fn restore(&mut self, json: &str, half: Option<u32>) -> Result<()> {
        *self = Self { generator: parse(json)?, half };
        Ok(())
    }
}

/// By way of a `Value`, an error names no line and column of a text that the user never saw.
pub(super) fn parse<T: DeserializeOwned>(json: &str) -> Result<T> {
    Ok(serde_json::from_value(serde_json::from_str(json)?)?)
}
