//! Checks a certificate, without searching or factoring.

use mwckit_model::{Family, Generator, GeneratorError};
use mwckit_numtheory::{Checker, Compositeness, Effort, Flaw};
use rug::Integer;

use super::Certificate;
use super::record::{Record, Standing, StatedStep, to_powers};

/// Why a certificate was not accepted.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Rejection {
    /// It does not hold.
    #[error("{0}")]
    Invalid(String),
    /// Its generator is beyond the size limit, so it was not looked at.
    #[error("{}", GeneratorError::ModulusTooLarge)]
    TooLarge,
    /// The effort ran out. This says nothing about the certificate.
    #[error("the time ran out")]
    Stopped,
}

impl From<Flaw> for Rejection {
    fn from(flaw: Flaw) -> Self {
        if flaw == Flaw::Stopped { Self::Stopped } else { Self::Invalid(flaw.to_string()) }
    }
}

impl From<GeneratorError> for Rejection {
    fn from(error: GeneratorError) -> Self {
        if error == GeneratorError::ModulusTooLarge { Self::TooLarge } else { Self::Invalid(error.to_string()) }
    }
}

fn invalid(cause: &str) -> Rejection {
    Rejection::Invalid(cause.to_owned())
}

fn require(holds: bool, cause: &str) -> Result<(), Rejection> {
    if holds { Ok(()) } else { Err(invalid(cause)) }
}

impl Certificate {
    /// The generator that it is about.
    pub fn generator(&self) -> Result<Generator, Rejection> {
        let Record { family, base, lag, multiplier, short_lag, coefficients, .. } = &self.0;
        let known = Family::ALL.into_iter().find(|known| known.name() == family);
        let family = known.ok_or_else(|| invalid("the family is unknown"))?;
        let base = base.0.clone();
        Ok(match (multiplier, short_lag, coefficients) {
            (Some(multiplier), None, None) => Generator::with_multiplier(family, base, *lag, multiplier.0.clone())?,
            (None, Some(short_lag), None) => Generator::with_short_lag(family, base, *lag, *short_lag)?,
            (None, None, Some(list)) if family == Family::Gmwc && list.len().checked_sub(1) == Some(*lag) => {
                Generator::with_coefficients(base, list.iter().map(|a| a.0.clone()).collect())?
            }
            _ => return Err(invalid("the parameters do not fit the family and the lag")),
        })
    }

    /// Accepts it if the modulus is the generator's, and every statement is proved.
    pub fn check(&self, effort: &Effort) -> Result<(), Rejection> {
        let record = &self.0;
        let generator = self.generator()?;
        let m = generator.modulus();
        require(*m == record.modulus.0, "the modulus is not that of the generator")?;
        require(record.checksum.0 == record.computed_checksum(), "the checksum is wrong: a field was changed")?;
        require(record.primality.is_some() || record.period.is_some(), "it states nothing")?;
        let primes = || record.steps.iter().map(|step| &step.prime.0).chain([m]);
        require(
            primes().is_sorted() && primes().rev().skip(1).is_sorted_by(|p, q| p > q),
            "the steps are out of order",
        )?;

        let modulus = generator.special_modulus();
        let mut checker = Checker::new(&modulus, effort);
        for step in &record.steps {
            if effort.is_spent() {
                return Err(Rejection::Stopped);
            }
            match step.to_step().map_err(invalid)? {
                StatedStep::Classical(step) => checker.check_step(&step)?,
                StatedStep::Elliptic(step) => checker.check_elliptic_step(&step)?,
            }
        }
        match (record.primality, &record.factor, &record.witness) {
            (None, None, None) => {}
            (Some(Standing::Prime), None, None) => checker.check_prime(m)?,
            (Some(Standing::SafePrime), None, None) => {
                checker.check_prime(m)?;
                checker.check_prime(&Integer::from(m >> 1))?;
            }
            (Some(Standing::Composite), Some(factor), None) => {
                checker.check_composite(&Compositeness::Factor(factor.0.clone()))?;
            }
            (Some(Standing::Composite), None, Some(base)) => {
                checker.check_composite(&Compositeness::Witness(base.0.clone()))?;
            }
            _ => return Err(invalid("a composite modulus, and no other, has either a factor or a witness")),
        }
        match (&record.period, &record.period_factors) {
            (None, None) => Ok(()),
            (Some(period), Some(factors)) => {
                Ok(checker.check_order(generator.base(), &period.0, &to_powers(factors))?)
            }
            _ => Err(invalid("a period and its factors go together")),
        }
    }
}
