//! What people claim of a generator.

use std::fmt;
use std::str::FromStr;

use rug::Integer;

/// A claim about a generator. It holds when each of its parts does.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Claim {
    /// What is claimed of the period: the order of b modulo m.
    pub period: Option<PeriodClaim>,
    /// What is claimed of m.
    pub primality: Option<PrimalityClaim>,
}

impl Claim {
    pub(crate) fn exact_period(&self) -> Option<&Integer> {
        match &self.period {
            Some(PeriodClaim::Exactly(period)) => Some(period),
            _ => None,
        }
    }
}

/// A claimed period.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PeriodClaim {
    /// This very number.
    Exactly(Integer),
    /// A formula whose value is a fraction, which no period is.
    NotWhole,
    /// A bound or an approximation. Both ends are included.
    Within {
        /// The shortest period that fits.
        least: Integer,
        /// The longest, if there is one.
        most: Option<Integer>,
    },
    /// A bound whose ends are known only within an interval, as those of `>2^0.5*2^63.5` are.
    Enclosed {
        /// The claim holds if this one does.
        narrowest: Box<PeriodClaim>,
        /// The claim fails if this one does.
        widest: Box<PeriodClaim>,
    },
}

impl PeriodClaim {
    /// Whether the claim surely holds if this is the period.
    pub fn admits(&self, period: &Integer) -> bool {
        match self {
            Self::Exactly(claimed) => claimed == period,
            Self::NotWhole => false,
            Self::Enclosed { narrowest, .. } => narrowest.admits(period),
            Self::Within { least, most } => period >= least && most.as_ref().is_none_or(|most| period <= most),
        }
    }
}

/// A claim about the modulus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PrimalityClaim {
    /// m is prime.
    Prime,
    /// m and (m-1)/2 are prime.
    SafePrime,
}

/// A word that is no [`PrimalityClaim`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the primality must be `prime` or `safe-prime`")]
pub struct UnknownPrimality;

impl FromStr for PrimalityClaim {
    type Err = UnknownPrimality;

    /// Letter case, spaces and the kind of dash do not matter.
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.to_lowercase().replace(|letter: char| !letter.is_alphanumeric(), "").as_str() {
            "prime" => Ok(Self::Prime),
            "safeprime" | "safe" => Ok(Self::SafePrime),
            _ => Err(UnknownPrimality),
        }
    }
}

impl PrimalityClaim {
    /// `prime` or `safe-prime`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Prime => "prime",
            Self::SafePrime => "safe-prime",
        }
    }
}

impl fmt::Display for PrimalityClaim {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}
