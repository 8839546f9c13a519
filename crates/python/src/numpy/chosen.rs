//! Any generator of the library as a bit generator. Its state is a place of the library's, and the outputs drawn since.

use std::sync::Arc;

use mwckit::{Integer, State};
use mwckit_model::prng::{Position, Prng};
use mwckit_numtheory::Effort;
use pyo3::prelude::*;
use rug::integer::Order;
use serde::{Deserialize, Serialize};

use super::generator::Generator;
use super::outputs::{Buffered, Outputs};
use super::stream::{Control, Stream, parse};
use crate::Result;

const VERSION: u32 = 1;
/// More than any block keeps, so that the fingerprint tells block lengths apart.
const FINGERPRINT_OUTPUTS: usize = 64;

/// A generator with its output function, from which any number of engines are made.
#[derive(Clone)]
#[pyclass(frozen, module = "mwckit._native")]
pub(crate) struct Recipe {
    pub(super) prng: Arc<Prng>,
    /// A hash of the first outputs of seed 1, which no release changes. It keeps out the state of another generator.
    fingerprint: u64,
}

impl Recipe {
    pub(crate) fn new(prng: Prng) -> Result<Self> {
        let mut outputs = Buffered::open(&prng, &prng.seeded(Some(1))?)?;
        let mix = |hash: u64, _| hash.rotate_left(29).wrapping_mul(0x9e37_79b9_7f4a_7c15) ^ outputs.next_raw();
        Ok(Self { fingerprint: (0..FINGERPRINT_OUTPUTS).fold(0, mix), prng: Arc::new(prng) })
    }
}

#[pymethods]
impl Recipe {
    /// The default jump, in hexadecimal.
    fn jump(&self) -> String {
        format!("{:#x}", self.prng.default_jump())
    }

    fn __str__(&self) -> String {
        self.prng.to_string()
    }
}

#[derive(Serialize, Deserialize)]
struct Saved {
    version: u32,
    fingerprint: u64,
    parts: Vec<SavedPart>,
    used: usize,
}

/// Its numbers are in hexadecimal, as they may be too long for JSON.
#[derive(Serialize, Deserialize)]
struct SavedPart {
    digits: Vec<String>,
    carry: String,
}

pub(super) struct Chosen<O> {
    outputs: O,
    recipe: Recipe,
    /// Where `outputs` was opened.
    origin: Position,
}

impl<O: Outputs> Chosen<O> {
    pub(super) fn at(recipe: &Recipe, origin: Position) -> Result<Self> {
        Ok(Self { outputs: O::open(&recipe.prng, &origin)?, recipe: recipe.clone(), origin })
    }

    fn position_after(&self, outputs: Integer) -> Result<Position> {
        Ok(self.recipe.prng.skipped(self.origin.clone(), &(outputs + self.outputs.drawn()), &Effort::new())?)
    }
}

impl<O: Outputs> Generator for Chosen<O> {
    #[inline]
    fn next_word(&mut self) -> u64 {
        self.outputs.next_word()
    }

    #[inline]
    fn next_raw(&mut self) -> u64 {
        self.outputs.next_raw()
    }

    #[inline]
    fn next_double(&mut self) -> f64 {
        self.outputs.next_double()
    }

    #[inline]
    fn next_short_word(&mut self) -> Option<u32> {
        self.outputs.next_short_word()
    }
}

impl<O: Outputs> Stream<Chosen<O>> {
    fn move_to(&mut self, position: Position) -> Result<()> {
        *self = Self::new(Chosen::at(&self.generator.recipe, position)?);
        Ok(())
    }
}

impl<O: Outputs> Control for Stream<Chosen<O>> {
    fn seed_from_u64(&mut self, seed: u64) -> Result<()> {
        self.move_to(self.generator.recipe.prng.seeded(Some(seed))?)
    }

    /// The first word is a seed, and the second a skip. A seed alone is too short for many spawned streams: GSL's
    /// seeding takes only 31 or 32 bits of it.
    fn seed_from_bytes(&mut self, bytes: [u8; 32]) -> Result<()> {
        let [seed, skip] = [0, 1].map(|word| u64::from_le_bytes(bytes.as_chunks().0[word]));
        let prng = &self.generator.recipe.prng;
        self.move_to(prng.skipped(prng.seeded(Some(seed))?, &skip.into(), &Effort::new())?)
    }

    fn advance(&mut self, outputs: &[u64], is_back: bool) -> Result<()> {
        let distance = Integer::from_digits(outputs, Order::Lsf);
        self.move_to(self.generator.position_after(if is_back { -distance } else { distance })?)
    }

    fn save(&self) -> Result<(String, Option<u32>)> {
        let Position { states, used } = self.generator.position_after(Integer::new())?;
        let hex = |number: &Integer| number.to_string_radix(16);
        let part =
            |state: &State| SavedPart { digits: state.digits.iter().map(hex).collect(), carry: hex(&state.carry) };
        let fingerprint = self.generator.recipe.fingerprint;
        let saved = Saved { version: VERSION, fingerprint, parts: states.iter().map(part).collect(), used };
        Ok((serde_json::to_string(&saved)?, self.half))
    }

    fn restore(&mut self, json: &str, half: Option<u32>) -> Result<()> {
        let Saved { version, fingerprint, parts, used } = parse(json)?;
        let recipe = &self.generator.recipe;
        if version != VERSION {
            return Err(format!("saved in version {version}, but only {VERSION} is known").into());
        } else if fingerprint != recipe.fingerprint {
            return Err(format!("this is the state of another generator than {}", recipe.prng).into());
        }
        let number = |text: &String| Ok(Integer::from_str_radix(text, 16)?);
        let state = |part: &SavedPart| {
            Ok(State { digits: part.digits.iter().map(number).collect::<Result<_>>()?, carry: number(&part.carry)? })
        };
        let position = Position { states: parts.iter().map(state).collect::<Result<_>>()?, used };
        mwckit::check_position(&recipe.prng, &position)?;
        self.move_to(position)?;
        self.half = half;
        Ok(())
    }
}
