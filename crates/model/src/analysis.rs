//! The primality of a generator's modulus and its period, and how sure each is.

use std::fmt;

use mwckit_numtheory::{Effort, Modulus, Order, Primality};
use rug::Integer;

use crate::generator::Generator;

/// Up to this size a period is written in decimal.
const DECIMAL_BITS: u32 = 64;

/// What an answer rests on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Certainty {
    /// A number that passed the Baillie-PSW test was taken to be prime.
    Probable,
    /// A proof ran.
    Proved,
}

impl Certainty {
    /// `proved` or `probable`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Probable => "probable",
            Self::Proved => "proved",
        }
    }

    pub(crate) fn proved_if(is_proved: bool) -> Self {
        if is_proved { Self::Proved } else { Self::Probable }
    }

    /// How surely a number is prime; none if it is composite or untested.
    pub(crate) fn of_prime(primality: &Primality) -> Option<Self> {
        primality.is_prime().then(|| Self::proved_if(matches!(primality, Primality::Proved(_))))
    }
}

impl fmt::Display for Certainty {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

/// What [`Generator::analyse`] found, with the proofs.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Analysis {
    /// Of m.
    pub primality: Primality,
    /// Of (m-1)/2, if m is an odd prime.
    pub half_primality: Option<Primality>,
    /// The order of b modulo m, which is the period, or bounds on it.
    pub order: Order,
    /// (m-1) / period, if m is prime and the period is known.
    pub index: Option<Integer>,
    /// Those of the effort's known factors that divide none of the numbers that were factored.
    pub unused_factors: Vec<Integer>,
}

impl Analysis {
    /// Whether m is a proved or a probable prime.
    pub fn is_prime(&self) -> bool {
        self.primality.is_prime()
    }

    /// The exact period, if it was found.
    pub fn period(&self) -> Option<&Integer> {
        match &self.order {
            Order::Exact(order) => Some(&order.value),
            Order::Partial(_) => None,
        }
    }
}

impl Generator {
    /// The modulus with its base, from which `mwckit_numtheory` reads its special form.
    pub fn special_modulus(&self) -> Modulus {
        Modulus::in_base(self.modulus().clone(), self.base()).expect("m is at least 2")
    }

    /// Finds the primality of m and the period, as far as the effort allows.
    pub fn analyse(&self, effort: &Effort) -> Analysis {
        let mwckit_numtheory::Analysis { primality, half_primality, order, unused_factors, .. } =
            mwckit_numtheory::analyse(&self.special_modulus(), self.base(), effort).expect("m is coprime to b");
        let mut analysis = Analysis { primality, half_primality, order, index: None, unused_factors };
        analysis.index = analysis.period().filter(|_| analysis.is_prime()).and_then(|period| self.index_of(period));
        analysis
    }

    /// A period as an exact expression: in decimal up to 64 bits, then `m-1` or `(m-1)/2` where that is shorter.
    pub fn period_text(&self, period: &Integer) -> String {
        let bits = period.significant_bits();
        let index = (bits > DECIMAL_BITS).then(|| self.index_of(period)).flatten();
        match index.filter(|index| index.significant_bits() < bits) {
            Some(index) if index == 1 => "m-1".to_owned(),
            Some(index) => format!("(m-1)/{index}"),
            None => period.to_string(),
        }
    }

    /// (m-1) / period, if that is whole.
    pub(crate) fn index_of(&self, period: &Integer) -> Option<Integer> {
        let size = Integer::from(self.modulus() - 1);
        (period.is_positive() && size.is_divisible(period)).then(|| size.div_exact(period))
    }
}
