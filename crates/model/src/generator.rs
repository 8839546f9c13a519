//! A generator's parameters, checked, and its modulus.

use std::fmt;

use rug::{Assign, Integer};

use crate::family::{Descriptor, Family, Parameter};
use crate::radix::{base_text, from_digits, log2, power};

/// The size limit of a modulus. The largest in print has 1,365,080 bits.
pub const MAX_MODULUS_BITS: u32 = 1 << 25;

/// A carry generator: a base b and coefficients a_0..a_r, with a_0 coprime to b and a modulus of at least 2.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Generator {
    family: Family,
    base: Integer,
    /// The nonzero coefficients (i, a_i) by rising i. The first is a_0 and the last a_r.
    terms: Vec<(usize, Integer)>,
    modulus: Integer,
}

/// Why parameters describe no generator.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum GeneratorError {
    #[error("the base must be at least 2")]
    BaseTooSmall,
    #[error("the lag must be at least 1")]
    LagTooSmall,
    #[error("the multiplier must be at least 1")]
    MultiplierTooSmall,
    #[error("the multiplier must be less than the base: give a larger base, or coefficients with the family gmwc")]
    MultiplierTooLarge,
    #[error("the short lag must be at least 1 and less than the lag, but they are {short_lag} and {lag}")]
    ShortLagOutOfRange { short_lag: usize, lag: usize },
    #[error("the family {family} takes a {}, not a {given}", family.parameter())]
    WrongParameter { family: Family, given: Parameter },
    #[error("give at least two coefficients, a_0 first")]
    TooFewCoefficients,
    #[error("the last coefficient must not be 0: leave it out")]
    LastCoefficientZero,
    #[error("the first coefficient, a_0, must be coprime to the base; for a plain multiply-with-carry it is -1")]
    FirstCoefficientNotCoprime,
    #[error("the modulus, the sum of a_i b^i, is negative: negate every coefficient")]
    NegativeModulus,
    #[error("the modulus is less than 2, so every state is stuck: give a larger base, lag or multiplier")]
    ModulusTooSmall,
    #[error("the modulus would have more than 2^25 bits, which is the limit: give a smaller base or lag")]
    ModulusTooLarge,
}

impl Generator {
    /// An `mwc`, `fmc` or `cmwc` generator, with a multiplier from 1 to b - 1.
    pub fn with_multiplier(
        family: Family,
        base: Integer,
        lag: usize,
        multiplier: Integer,
    ) -> Result<Self, GeneratorError> {
        let Descriptor { constant, .. } = *family_with(family, Parameter::Multiplier)?;
        check_shape(&base, lag)?;
        if multiplier < 1 {
            return Err(GeneratorError::MultiplierTooSmall);
        }
        if multiplier >= base {
            return Err(GeneratorError::MultiplierTooLarge);
        }
        // Room for the sum too, which GMP would otherwise find by a second allocation.
        let mut modulus = Integer::with_capacity(base.significant_bits() as usize * (lag + 1) + 128);
        if lag == 1 {
            modulus.assign(&base * &multiplier)
        } else {
            modulus.assign(&power(&base, lag) * &multiplier)
        }
        modulus += constant;
        Self { family, base, terms: vec![(0, constant.into()), (lag, multiplier)], modulus }.checked()
    }

    /// An `awc`, `awc-c`, `swb-i` or `swb-ii` generator, with a short lag from 1 to r - 1.
    pub fn with_short_lag(family: Family, base: Integer, lag: usize, short_lag: usize) -> Result<Self, GeneratorError> {
        let Descriptor { constant, short_coefficient: middle, .. } = *family_with(family, Parameter::ShortLag)?;
        check_shape(&base, lag)?;
        if !(1..lag).contains(&short_lag) {
            return Err(GeneratorError::ShortLagOutOfRange { short_lag, lag });
        }
        let modulus = power(&base, lag) + power(&base, short_lag) * middle + constant;
        let terms = vec![(0, constant.into()), (short_lag, middle.into()), (lag, 1.into())];
        Self { family, base, terms, modulus }.checked()
    }

    /// A `gmwc` generator from its signed coefficients a_0..a_r.
    pub fn with_coefficients(base: Integer, coefficients: Vec<Integer>) -> Result<Self, GeneratorError> {
        let [first, .., last] = coefficients.as_slice() else {
            return Err(GeneratorError::TooFewCoefficients);
        };
        check_shape(&base, coefficients.len() - 1)?;
        if last.is_zero() {
            return Err(GeneratorError::LastCoefficientZero);
        }
        if Integer::from(first.gcd_ref(&base)) != 1 {
            return Err(GeneratorError::FirstCoefficientNotCoprime);
        }
        let modulus = from_digits(&coefficients, &base);
        let terms = coefficients.into_iter().enumerate().filter(|(_, coefficient)| !coefficient.is_zero()).collect();
        Self { family: Family::Gmwc, base, terms, modulus }.checked()
    }

    fn checked(self) -> Result<Self, GeneratorError> {
        if self.modulus.is_negative() {
            Err(GeneratorError::NegativeModulus)
        } else if self.modulus < 2 {
            Err(GeneratorError::ModulusTooSmall)
        } else if self.modulus.significant_bits() > MAX_MODULUS_BITS {
            Err(GeneratorError::ModulusTooLarge)
        } else {
            Ok(self)
        }
    }

    /// The family that it was built as.
    pub fn family(&self) -> Family {
        self.family
    }

    /// The base b.
    pub fn base(&self) -> &Integer {
        &self.base
    }

    /// The lag r: the number of digits in a state.
    pub fn lag(&self) -> usize {
        self.last_term().0
    }

    /// The multiplier a, in the families that have one.
    pub fn multiplier(&self) -> Option<&Integer> {
        (self.family.parameter() == Parameter::Multiplier).then(|| &self.last_term().1)
    }

    /// The short lag s, in the families that have one.
    pub fn short_lag(&self) -> Option<usize> {
        (self.family.parameter() == Parameter::ShortLag).then(|| self.terms[1].0)
    }

    /// The nonzero coefficients (i, a_i) by rising i, in every family. The first is a_0 and the last a_r.
    pub fn terms(&self) -> &[(usize, Integer)] {
        &self.terms
    }

    /// All of a_0..a_r, in every family. This builds r + 1 integers; [`Generator::terms`] is free.
    pub fn coefficients(&self) -> Vec<Integer> {
        let mut coefficients = vec![Integer::new(); self.lag() + 1];
        for (index, coefficient) in &self.terms {
            coefficients[*index].clone_from(coefficient);
        }
        coefficients
    }

    /// The modulus m, the sum of a_i b^i. It is coprime to b.
    pub fn modulus(&self) -> &Integer {
        &self.modulus
    }

    /// The multiplier of the equivalent LCG: 1/b modulo m.
    pub fn lcg_multiplier(&self) -> Integer {
        self.base.clone().invert(&self.modulus).expect("m = a_0 mod b, and a_0 is coprime to b")
    }

    fn last_term(&self) -> &(usize, Integer) {
        &self.terms[self.terms.len() - 1]
    }
}

/// The descriptor of a family that takes the `given` parameter.
fn family_with(family: Family, given: Parameter) -> Result<&'static Descriptor, GeneratorError> {
    if family.parameter() == given {
        Ok(family.descriptor())
    } else {
        Err(GeneratorError::WrongParameter { family, given })
    }
}

/// Refuses a huge b^r before it is computed.
fn check_shape(base: &Integer, lag: usize) -> Result<(), GeneratorError> {
    if *base < 2 {
        Err(GeneratorError::BaseTooSmall)
    } else if lag == 0 {
        Err(GeneratorError::LagTooSmall)
    } else if (lag > 1 || base.significant_bits() > 64) && log2(base) * lag as f64 > f64::from(MAX_MODULUS_BITS) {
        Err(GeneratorError::ModulusTooLarge)
    } else {
        Ok(())
    }
}

impl Generator {
    /// The base as people write it; see [`base_text`](crate::base_text).
    pub fn base_text(&self) -> String {
        base_text(&self.base)
    }

    /// The coefficients a_0..a_r in decimal, with spaces between them.
    pub fn coefficients_text(&self) -> String {
        self.coefficients().iter().map(Integer::to_string).collect::<Vec<_>>().join(" ")
    }
}

/// The parameters in a line, such as `cmwc, base 2^32-1, lag 4096, multiplier 18782`.
impl fmt::Display for Generator {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}, base {}, lag {}, ", self.family, self.base_text(), self.lag())?;
        match self.family.parameter() {
            Parameter::Multiplier => write!(formatter, "multiplier {}", self.last_term().1),
            Parameter::ShortLag => write!(formatter, "short lag {}", self.terms[1].0),
            Parameter::Coefficients => write!(formatter, "coefficients {}", self.coefficients_text()),
        }
    }
}
