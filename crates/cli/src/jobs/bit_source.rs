//! One generator as a source of random bits for another library, which saves and restores its place.

use mwckit_model::combined::Part;
use mwckit_model::prng::{Position, Prng};
use mwckit_model::{Generator, State};
use rug::Integer;

use crate::{Monitor, Result, StreamRequest};

/// A range counts as a power of 2 if it lacks at most one value in 2^24 of it, as 2^32 - 1 does.
const TOLERANCE_BITS: u32 = 24;

impl StreamRequest {
    /// The generator as it runs. It is refused unless its outputs are whole bits, or very nearly so.
    #[doc(hidden)]
    pub fn for_whole_bits(&self, monitor: &Monitor) -> Result<Prng> {
        let (prng, _) = self.start_of_one(monitor)?;
        match about_biased_bits(&prng) {
            Some(bias) => {
                Err(format!("its outputs are not whole bits: {bias}. Take a base such as 2^32 or 2^64").into())
            }
            None => Ok(prng),
        }
    }
}

/// Why the bits of the outputs are not uniform, if they are not. A sum is uniform if one of its terms is.
pub(super) fn about_biased_bits(prng: &Prng) -> Option<String> {
    let is_whole =
        |range: &Integer| range.clone().next_power_of_two() - range <= Integer::from(range >> TOLERANCE_BITS);
    if let Some(generator) = prng.generator() {
        let bias = || format!("base {} is no power of 2, so the bits of its digits are biased", generator.base_text());
        return (!is_whole(generator.base())).then(bias);
    }
    let has_whole_part = prng.parts().iter().any(|part| match part {
        Part::Carry(generator) => is_whole(generator.base()),
        Part::Lcg(lcg) => is_whole(lcg.modulus()),
        _ => true,
    });
    (!has_whole_part).then(|| "the range of the outputs is no power of 2, so their bits are biased".to_owned())
}

/// Refuses a saved place that is out of range or stuck.
#[doc(hidden)]
pub fn check_position(prng: &Prng, Position { states, used }: &Position) -> Result<()> {
    let usual = prng.seeded(None)?.states;
    let kept = if let Prng::Carry { block: Some(block), .. } = prng { block.kept } else { 1 };
    if states.len() != usual.len() {
        return Err(format!("the state must have {} part{}", usual.len(), plural(usual.len())).into());
    } else if *used >= kept {
        return Err(format!("`used` must be below {kept}").into());
    } else if let Some(generator) = prng.generator() {
        return check_with_carry(generator, &states[0]);
    }
    for ((part, state), usual) in prng.parts().iter().zip(states).zip(usual) {
        let words = usual.digits.len();
        match part {
            Part::Carry(generator) => check_with_carry(generator, state)?,
            Part::Lcg(lcg) => check_words(state, words, lcg.modulus())?,
            Part::Xorshift(_) if state.digits.iter().all(Integer::is_zero) => {
                return Err("a xorshift whose words are all 0 is stuck".into());
            }
            Part::Xorshift(xorshift) => {
                check_words(state, words, &(Integer::from(1) << (xorshift.state_bits() / words as u32)))?;
            }
            _ => return Err("the state of this kind of part cannot be checked".into()),
        }
    }
    Ok(())
}

fn check_with_carry(generator: &Generator, state: &State) -> Result<()> {
    generator.check_state(state)?;
    let carry = generator.check_carry(&state.carry);
    if !carry.is_sound {
        return Err(carry.remark.into());
    }
    if generator.gets_stuck(state) { Err("this state gets stuck".into()) } else { Ok(()) }
}

fn check_words(State { digits, carry }: &State, count: usize, range: &Integer) -> Result<()> {
    if digits.len() != count || *carry != 0 || digits.iter().any(|word| word.is_negative() || word >= range) {
        return Err(format!(
            "this part has the carry 0, and {count} word{} in the range 0 to {}",
            plural(count),
            Integer::from(range - 1)
        )
        .into());
    }
    Ok(())
}

fn plural(count: usize) -> &'static str {
    if count == 1 { "" } else { "s" }
}
