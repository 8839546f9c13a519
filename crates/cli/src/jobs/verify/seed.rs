//! The seed that `verify` is to check, and the packed words that get stuck.

use mwckit_model::prng::Prng;
use mwckit_model::{Generator, State};
use mwckit_tables::parts;
use rug::Integer;

use super::VerifyRequest;
use crate::{Monitor, Result};

/// Nobody keeps a state in one word if the modulus is larger than this.
const WORD_BITS: u32 = 256;
/// How many stuck words are listed.
const LISTED: usize = 8;

#[derive(Clone)]
pub(super) enum Seed {
    Carry(Integer),
    /// One for each part.
    States(Vec<State>),
}

impl Seed {
    pub(super) fn of_request(request: &VerifyRequest, prng: &Prng, monitor: &Monitor) -> Result<Option<Self>> {
        let start = &request.start;
        if start.is_carry_alone() && prng.generator().is_some() {
            return Ok(start.parsed_carry(&parts::variables(prng))?.map(Self::Carry));
        }
        if start.form()?.is_none() {
            return if start.is_given() {
                Err("--skip needs a state, such as --word or --seed".into())
            } else {
                Ok(None)
            };
        }
        let position = start.position(prng, request.generator.preset.as_deref(), monitor)?;
        Ok(Some(Self::States(start.skipped(prng, position, request.time_limit, monitor)?.states)))
    }
}

/// The values of `--word` that get stuck, in hexadecimal if the base is a power of 2.
pub(super) fn stuck_words(generator: &Generator) -> Option<String> {
    if generator.modulus().significant_bits() > WORD_BITS {
        return None;
    }
    let is_hexadecimal = |word: &Integer| generator.base().is_power_of_two() && word.is_positive();
    let text = |word: Integer| if is_hexadecimal(&word) { format!("{word:#x}") } else { word.to_string() };
    let (count, words) = generator.stuck_words();
    let listed = words.take(LISTED).map(text).collect::<Vec<_>>().join(", ");
    Some(match count.to_usize() {
        Some(0) => "none".to_owned(),
        Some(..=LISTED) => listed,
        _ => format!("{count} in all: {listed}, ..."),
    })
}

/// Whether a description lists them: the base is a power of 2, so that code packs its states, and some word gets stuck
/// that is not among the stuck states with a valid carry.
pub(super) fn has_more_stuck_words(generator: &Generator) -> bool {
    let is_listed = |word: Integer| {
        generator.state_from_word(&word).is_ok_and(|state| generator.carry_range().contains(&state.carry))
    };
    generator.base().is_power_of_two() && generator.modulus().significant_bits() <= WORD_BITS && {
        let (count, words) = generator.stuck_words();
        count > generator.stuck_count() || !words.take(LISTED).all(is_listed)
    }
}
