//! The two jumps of a complete generator, and the outputs of its self-test. Their modular powers are the slow part of
//! writing it.

use mwckit_model::stream::{JumpConstants, Stream};
use mwckit_model::{Generator, State, log2};
use mwckit_numtheory::{Effort, power};
use rug::Integer;

use super::{CodeError, Entry};

/// What an entry's code needs to jump, in any language.
#[doc(hidden)]
#[derive(Debug)]
pub struct Jumps {
    pub(super) usual: Jump,
    pub(super) long: Jump,
    /// From seed 1: outputs 1 and 1000, the next after a jump, and the next after a long jump.
    pub(super) expected: [Integer; 4],
}

#[derive(Debug)]
pub(super) struct Jump {
    pub(super) steps: Integer,
    /// b^-steps modulo m.
    pub(super) multiplier: Integer,
}

impl Jumps {
    /// It fails with [`CodeError::JumpUnfinished`] if the effort ends first.
    pub fn of(entry: &Entry, effort: &Effort) -> Result<Self, CodeError> {
        let generator = &entry.generator;
        let modulus = generator.special_modulus();
        let jump = |steps: Integer| -> Result<Jump, CodeError> {
            let multiplier = power(&modulus, generator.base(), &steps.as_neg(), effort);
            Ok(Jump { multiplier: multiplier.ok_or(CodeError::JumpUnfinished)?, steps })
        };
        let [usual, long] = JumpConstants::of(generator).exponents.map(|exponent| Integer::from(1) << exponent);
        let long = jump(long)?;
        let usual = jump(entry.jump.clone().unwrap_or(usual))?;

        let output = |mut state: State| {
            let mut stream = Stream::new(generator, state.clone(), entry.returns).expect("it came from the generator");
            generator.step(&mut state);
            (stream.next_integer(), state)
        };
        let (first, state) = output(generator.seeded(1)?);
        let (thousandth, state) = output(generator.skipped(state, &998.into()));
        let (jumped, state) = output(usual.applied(generator, state));
        let (last, _) = output(long.applied(generator, state));
        Ok(Self { usual, long, expected: [first, thousandth, jumped, last] })
    }
}

impl Jump {
    /// A multiplication lands on the cycle, which a state may not have reached after so few steps.
    pub(super) fn is_stepped(&self, generator: &Generator) -> bool {
        !self.steps.is_negative() && self.steps < generator.lag() + JumpConstants::SETTLING_STEPS
    }

    fn applied(&self, generator: &Generator, state: State) -> State {
        if self.is_stepped(generator) {
            generator.skipped(state, &self.steps)
        } else {
            generator.state_from_residue(&(generator.residue(&state) * &self.multiplier))
        }
    }

    /// The comment on its function.
    pub(super) fn text(&self) -> String {
        let distance = self.steps.as_abs();
        let count = match distance.significant_bits() {
            bits @ 2.. if distance.is_power_of_two() => format!("2^{} outputs", bits - 1),
            1 => "one output".to_owned(),
            ..=256 => format!("{} outputs", *distance),
            _ => format!("about 2^{:.2} outputs", log2(&distance)),
        };
        format!("{} {count}", if self.steps.is_negative() { "Goes back" } else { "Skips" })
    }
}
