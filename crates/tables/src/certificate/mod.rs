//! Certificates of primality and period, as JSON. `docs/internals/certificate-format.md` describes the format.

mod check;
mod file;
mod record;

use std::collections::BTreeMap;

use mwckit_model::{Analysis, Family, Generator};
use mwckit_numtheory::{Compositeness, Order, Primality, Step};
use rug::Integer;

pub use check::Rejection;
pub use file::{FormatError, Writer, read};
use record::{Decimal, Record, Standing, StepRecord, to_factors};

/// Statements about one generator, with their proofs. One that was read says nothing until it passes [`Self::check`].
#[derive(Clone, Debug)]
pub struct Certificate(Record);

impl Certificate {
    /// States whatever `analysis` has proved, and nothing that is only probable.
    pub fn new(generator: &Generator, analysis: &Analysis) -> Self {
        let mut record = Record {
            family: generator.family().name().to_owned(),
            base: generator.base().into(),
            lag: generator.lag(),
            multiplier: generator.multiplier().map(Decimal::from),
            short_lag: generator.short_lag(),
            coefficients: (generator.family() == Family::Gmwc)
                .then(|| generator.coefficients().into_iter().map(Decimal).collect()),
            modulus: generator.modulus().into(),
            ..Record::default()
        };
        let mut steps: Vec<&Step> = Vec::new();
        match (&analysis.primality, &analysis.half_primality) {
            (Primality::Proved(proof), Some(Primality::Proved(half))) => {
                record.primality = Some(Standing::SafePrime);
                steps.extend(proof.steps.iter().chain(&half.steps));
            }
            (Primality::Proved(proof), _) => {
                record.primality = Some(Standing::Prime);
                steps.extend(&proof.steps);
            }
            (Primality::Composite(Compositeness::Factor(factor)), _) => {
                record.primality = Some(Standing::Composite);
                record.factor = Some(factor.into());
            }
            (Primality::Composite(Compositeness::Witness(base)), _) => {
                record.primality = Some(Standing::Composite);
                record.witness = Some(base.into());
            }
            _ => {}
        }
        if let Order::Exact(order) = &analysis.order
            && let Some(proof) = &order.proof
        {
            record.period = Some((&order.value).into());
            record.period_factors = Some(to_factors(&order.factors));
            steps.extend(&proof.steps);
        }
        let ascending: BTreeMap<_, _> = steps.into_iter().map(|step| (&step.prime, step)).collect();
        record.steps = ascending.into_values().map(StepRecord::from).collect();
        record.checksum = Decimal(record.computed_checksum());
        Self(record)
    }

    /// What it states of the modulus: `prime`, `safe-prime` or `composite`.
    pub fn primality(&self) -> Option<&'static str> {
        self.0.primality.map(Standing::name)
    }

    /// The period that it states.
    pub fn period(&self) -> Option<&Integer> {
        self.0.period.as_ref().map(|period| &period.0)
    }
}
