//! Whether the seed of a combined generator is sound: no part gets stuck, and every carry is valid.

use mwckit_numtheory::Effort;
use rug::Integer;

use super::{Combined, Part};
use crate::radix::from_digits;
use crate::{SeedCheck, State};

impl Combined {
    /// What is wrong with each part's state, in a clause.
    #[doc(hidden)]
    pub fn seed_faults(&self, states: &[State]) -> Vec<String> {
        let mut faults = Vec::new();
        for (part, state) in self.0.iter().zip(states) {
            if let Part::Carry(generator) = part {
                let carry = generator.check_carry(&state.carry);
                faults.extend((!carry.is_sound).then(|| format!("in `{part:#}`, {}", carry.remark)));
            }
            faults.extend(part.gets_stuck(state).then(|| format!("the seed of `{part:#}` is stuck at a fixed point")));
        }
        faults
    }

    /// The length of the cycle that the joint state lies on or runs into, if the effort finds it.
    #[doc(hidden)]
    pub fn cycle_length(&self, states: &[State], effort: &Effort) -> Option<Integer> {
        let mut parts = self.0.iter().zip(states);
        parts.try_fold(Integer::from(1), |length, (part, state)| Some(length.lcm(&part.cycle_length(state, effort)?)))
    }

    /// Checks a seed. `period` is that of the generator, if it is known.
    #[doc(hidden)]
    pub fn check_seed(&self, states: &[State], period: Option<&Integer>, effort: &Effort) -> SeedCheck {
        let mut clauses = self.seed_faults(states);
        let is_sound = clauses.is_empty();
        let cycle_length = self.cycle_length(states, effort);
        clauses.push(match &cycle_length {
            Some(length) if Some(length) == period => "the seed has the full period".to_owned(),
            Some(length) if length.significant_bits() <= 256 => format!("the seed's own cycle has length {length}"),
            Some(length) => format!("the length of the seed's own cycle has {} bits", length.significant_bits()),
            None => "the length of the seed's own cycle is unknown".to_owned(),
        });
        SeedCheck { is_sound, cycle_length, remark: clauses.join("; ") }
    }
}

impl Part {
    fn gets_stuck(&self, state: &State) -> bool {
        match self {
            Self::Carry(generator) => generator.gets_stuck(state),
            Self::Lcg(lcg) => lcg.gets_stuck(&state.digits[0]),
            Self::Xorshift(xorshift) => {
                let packed = from_digits(&state.digits, &xorshift.base());
                xorshift.step(&packed) == packed
            }
        }
    }

    fn cycle_length(&self, state: &State, effort: &Effort) -> Option<Integer> {
        let bounds = match self {
            Self::Carry(generator) => return generator.cycle_length(state, effort),
            Self::Lcg(lcg) => lcg.cycle(&state.digits[0], effort),
            Self::Xorshift(xorshift) => xorshift.cycle(&from_digits(&state.digits, &xorshift.base()), effort)?,
        };
        bounds.length().cloned()
    }
}
