//! The output function of a carry generator, as data: the XOR of some values of a step.
//!
//! A new function is a variant of [`Returns`] and its operands here. Streams and emitted code know only operands, and
//! match on all of them.

use std::fmt;
use std::str::FromStr;

use rug::Integer;
use rug::ops::DivRounding;

use crate::{Family, Generator, State};

/// What a step returns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Returns {
    /// The digit that the step makes.
    NewDigit,
    /// The newest digit before the step, as in Vigna's MWC listings.
    PreviousDigit,
    /// The newest digit XOR the carry, before the step. For `gmwc`, whose carry is biased, it is Vigna's X scrambler:
    /// the new digit XOR t div b, where t is the sum of the step before a_0 x_n is added.
    Folded,
}

/// A value that a step has at hand.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    NewDigit,
    PreviousDigit,
    /// The carry before the step.
    Carry,
    /// t div b, where t is the sum of the step before a_0 x_n is added.
    SumQuotient,
}

impl Returns {
    const ALL: [Self; 3] = [Self::NewDigit, Self::PreviousDigit, Self::Folded];

    /// What a family returns unless told otherwise.
    pub fn of(family: Family) -> Self {
        if family.descriptor().folds { Self::Folded } else { Self::NewDigit }
    }

    /// The values whose XOR is the output, to the width of a digit.
    #[doc(hidden)]
    pub fn operands(self, family: Family) -> &'static [Operand] {
        match self {
            Self::NewDigit => &[Operand::NewDigit],
            Self::PreviousDigit => &[Operand::PreviousDigit],
            Self::Folded if family == Family::Gmwc => &[Operand::NewDigit, Operand::SumQuotient],
            Self::Folded => &[Operand::PreviousDigit, Operand::Carry],
        }
    }
}

impl fmt::Display for Returns {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::NewDigit => "new-digit",
            Self::PreviousDigit => "previous-digit",
            Self::Folded => "folded",
        })
    }
}

/// A name that is no [`Returns`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown output `{0}`: choose new-digit, previous-digit or folded")]
pub struct UnknownReturns(String);

impl FromStr for Returns {
    type Err = UnknownReturns;

    fn from_str(name: &str) -> Result<Self, UnknownReturns> {
        let named = Self::ALL.into_iter().find(|returns| name.trim().eq_ignore_ascii_case(&returns.to_string()));
        named.ok_or_else(|| UnknownReturns(name.chars().take(40).collect()))
    }
}

impl Generator {
    /// The bits of an output: those of b - 1.
    pub fn output_width(&self) -> u32 {
        Integer::from(self.base() - 1).significant_bits()
    }

    /// The outputs are below this. An XOR can set any bit of a digit.
    pub(crate) fn output_range(&self, returns: Returns) -> Integer {
        match returns.operands(self.family()) {
            [Operand::NewDigit | Operand::PreviousDigit] => self.base().clone(),
            _ => Integer::from(1) << self.output_width(),
        }
    }

    /// Takes one step and returns its output.
    pub(crate) fn output(&self, state: &mut State, returns: Returns) -> Integer {
        let (previous, carry) = (state.digits[self.lag() - 1].clone(), state.carry.clone());
        self.step(state);
        let digit = &state.digits[self.lag() - 1];
        let xor = |output: Integer, operand: &Operand| match operand {
            Operand::NewDigit => output ^ digit,
            Operand::PreviousDigit => output ^ &previous,
            Operand::Carry => output ^ &carry,
            Operand::SumQuotient => {
                output ^ ((-digit.clone() * &self.terms()[0].1).div_floor(self.base()) + &state.carry)
            }
        };
        returns.operands(self.family()).iter().fold(Integer::new(), xor).keep_bits(self.output_width())
    }
}
