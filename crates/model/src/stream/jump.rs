//! The constants with which a generator jumps in digit arithmetic alone, as emitted code does.
//!
//! The digits that a generator makes are the b-adic expansion of -h/m, so as many of them as m has give its residue h.
//! After a multiplication modulo m, the expansion gives the digits of the new state, and one more digit gives the carry.

use rug::Integer;
use rug::ops::RemRounding;

use crate::radix::power;
use crate::{Generator, State};

/// What a jump needs besides m and [`Generator::jump_multiplier`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct JumpConstants {
    /// The number of digits of m in base b.
    pub length: usize,
    /// -1/m, which is -1/a_0, modulo b.
    pub digit_factor: Integer,
    /// Turns a change in the next digit into the change in the carry that caused it, modulo b.
    pub carry_factor: Integer,
    /// The usual jump and long jump are by 2 to these powers: about m^(1/2) and m^(3/4), and at most 2^128 and 2^192.
    pub exponents: [u32; 2],
}

impl JumpConstants {
    /// After this many steps, the digits that a valid state makes are those of a cycle.
    pub const SETTLING_STEPS: usize = 3;

    /// The constants of a generator.
    pub fn of(generator: &Generator) -> Self {
        let inverse = generator.terms()[0].1.clone().invert(generator.base()).expect("a_0 is coprime to b");
        Self {
            length: length(generator),
            digit_factor: (-inverse).rem_euc(generator.base()),
            carry_factor: carry_factor(generator),
            exponents: Self::exponents_of(generator),
        }
    }

    pub(crate) fn exponents_of(generator: &Generator) -> [u32; 2] {
        let bits = generator.modulus().significant_bits().min(256);
        let least_exponent = (generator.lag() + Self::SETTLING_STEPS).next_power_of_two().ilog2();
        [bits / 2, bits * 3 / 4].map(|exponent| exponent.max(least_exponent))
    }
}

fn length(generator: &Generator) -> usize {
    let (mut length, mut span) = (generator.lag(), power(generator.base(), generator.lag()));
    while span <= *generator.modulus() {
        span *= generator.base();
        length += 1;
    }
    length
}

fn carry_factor(generator: &Generator) -> Integer {
    let [without, with] = [0, 1].map(|carry| {
        let mut state = State { digits: vec![Integer::new(); generator.lag()], carry: carry.into() };
        generator.step(&mut state);
        state.digits.swap_remove(generator.lag() - 1)
    });
    (with - without).invert(generator.base()).expect("it is 1/a_0 but for its sign")
}
