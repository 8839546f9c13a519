//! Generators made of independent parts, such as KISS: carry generators, LCGs and xorshifts.
//!
//! The period is that of the joint state: the least common multiple of the parts' longest cycles.
//!
//! ```
//! use mwckit_model::combined::{Combined, Lcg, Part, Shift, Xorshift};
//! use mwckit_numtheory::Effort;
//! use rug::Integer;
//!
//! let lcg = Lcg::new(Integer::from(1) << 32, 69069.into(), 1234567.into())?;
//! let xorshift = Xorshift::new(32, vec![Shift::Left(13), Shift::Right(17), Shift::Left(5)])?;
//! let combined = Combined::new(vec![Part::Lcg(lcg), Part::Xorshift(xorshift)])?;
//! assert_eq!(combined.judge(None, &Effort::new()).period.unwrap(), u64::MAX - u64::from(u32::MAX));
//! # Ok::<(), mwckit_model::combined::PartError>(())
//! ```

mod gf2;
mod judgement;
mod lcg;
mod linear_order;
mod running;
mod seed;
mod words;
mod xorshift;

use std::fmt;

pub use judgement::CombinedJudgement;
pub use lcg::Lcg;
#[doc(hidden)]
pub use lcg::near_power_text;
#[doc(hidden)]
pub use words::WordsError;
pub use xorshift::{MAX_STATE_BITS, Shift, Xorshift};

use crate::Generator;
use lcg::decimal;

/// The most parts that a generator may have. Each may hold a modulus of megabytes.
pub const MAX_PARTS: usize = 32;

/// One part of a combined generator.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Part {
    /// A generator of any of the families.
    Carry(Generator),
    /// A linear congruential generator.
    Lcg(Lcg),
    /// A xorshift generator.
    Xorshift(Xorshift),
}

/// Parts that step side by side, none of which reads another's state.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Combined(Vec<Part>);

/// Why parameters describe no part, or parts no generator.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum PartError {
    #[error("give from 1 to {MAX_PARTS} parts")]
    PartCount,
    #[error("the modulus must be at least 2")]
    ModulusTooSmall,
    #[error("the state must have from 1 to {MAX_STATE_BITS} bits")]
    StateSize,
    #[error("the shift {shift} must be by at least 1 and by less than the word's {bits} bits")]
    ShiftOutOfRange { shift: Shift, bits: u32 },
    #[error("a state of one word has no newest word to shift apart from its oldest: give the number of words")]
    NewestOfOneWord,
}

impl Combined {
    /// The generator of these parts.
    pub fn new(parts: Vec<Part>) -> Result<Self, PartError> {
        if (1..=MAX_PARTS).contains(&parts.len()) { Ok(Self(parts)) } else { Err(PartError::PartCount) }
    }

    /// Its parts, as they were given.
    pub fn parts(&self) -> &[Part] {
        &self.0
    }
}

/// Its kind and its parameters, such as `mwc base=2^16 multiplier=36969`. With `{:#}`, a huge number is only sized.
impl fmt::Display for Part {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let generator = match self {
            Self::Carry(generator) => generator,
            Self::Lcg(lcg) => return lcg.fmt(formatter),
            Self::Xorshift(xorshift) => return xorshift.fmt(formatter),
        };
        write!(formatter, "{} base={}", generator.family(), generator.base_text())?;
        if generator.lag() != generator.family().default_lag() {
            write!(formatter, " lag={}", generator.lag())?;
        }
        match (generator.multiplier(), generator.short_lag()) {
            (Some(multiplier), _) => write!(formatter, " multiplier={}", decimal(multiplier, formatter)),
            (_, Some(short_lag)) => write!(formatter, " short-lag={short_lag}"),
            _ => write!(formatter, " coefficients={}", generator.coefficients_text()),
        }
    }
}

/// Its parts, with semicolons between them.
impl fmt::Display for Combined {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, part) in self.0.iter().enumerate() {
            formatter.write_str(if index == 0 { "" } else { "; " })?;
            part.fmt(formatter)?;
        }
        Ok(())
    }
}
