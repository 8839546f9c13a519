//! What is to be verified: the flags, or a row of a file.

use mwckit_model::combined::Part;
use mwckit_model::prng::Prng;
use mwckit_model::{Claim, Generator};
use mwckit_tables::parts;
use mwckit_tables::read::{Row, RowError};

use super::VerifyRequest;
use super::seed::Seed;
use crate::choice::ONE_SOURCE;
use crate::input::row_name;
use crate::{Monitor, Result};

/// One row of work.
#[derive(Clone)]
pub(super) struct Task {
    pub(super) name: String,
    pub(super) subject: std::result::Result<Subject, RowError>,
}

/// A generator, and all that is said of it.
#[derive(Clone)]
pub(super) struct Subject {
    pub(super) prng: Prng,
    pub(super) claim: Claim,
    /// The claimed period as it was written.
    pub(super) period_text: String,
    /// Why the claim is false on its face.
    pub(super) contradiction: Option<String>,
    /// Whether its row lists the modulus, which is a claim too.
    pub(super) lists_modulus: bool,
    pub(super) seed: Option<Seed>,
    /// Whether a kernel has proved m to be a safe prime.
    pub(super) is_proved_safe: bool,
}

impl Task {
    pub(super) fn of_row(row: &Row, has_parts: bool) -> Self {
        let name = row_name(row);
        let subject = if has_parts && row.get("parts").is_some() {
            row.combined()
                .map(|(parts, period)| Subject::new(parts.into(), Claim { period, primality: None }, row.get("period")))
        } else {
            row.generator().and_then(|generator| {
                let (claim, contradiction) = (row.claim(&generator)?, row.contradiction(&generator));
                let lists_modulus = row.lists_modulus();
                Ok(Subject { contradiction, lists_modulus, ..Subject::new(generator.into(), claim, row.get("period")) })
            })
        };
        Self { name, subject }
    }

    /// Whether nothing is left to prove.
    pub(super) fn is_quick(&self) -> bool {
        self.subject.as_ref().is_ok_and(|subject| subject.is_proved_safe)
    }

    /// The generator with a carry that holds the most memory.
    pub(super) fn largest_generator(&self) -> Option<&Generator> {
        let prng = &self.subject.as_ref().ok()?.prng;
        let parts = prng
            .parts()
            .iter()
            .filter_map(|part| if let Part::Carry(generator) = part { Some(generator) } else { None });
        prng.generator().or_else(|| parts.max_by_key(|generator| generator.modulus()))
    }
}

impl Subject {
    fn new(prng: Prng, claim: Claim, period_text: Option<&str>) -> Self {
        let period_text = period_text.unwrap_or_default().to_owned();
        Self { prng, claim, period_text, contradiction: None, lists_modulus: false, seed: None, is_proved_safe: false }
    }

    pub(super) fn of_request(request: &VerifyRequest, monitor: &Monitor) -> Result<Self> {
        if request.file.is_some() {
            return Err(ONE_SOURCE.into());
        } else if !request.generator.is_given() && request.part.is_empty() {
            return Err(
                "say what to verify: a file of claims, --preset NAME, or --multiplier A with --base and --lag".into()
            );
        }
        let prng = request.generator.prng_or_parts(&request.part, monitor)?;
        let refused = [(request.primality.is_some(), "--primality"), (request.checkpoint.is_some(), "--checkpoint")];
        if let Some((_, what)) = refused.into_iter().find(|(is_given, _)| *is_given && prng.generator().is_none()) {
            return Err(format!("{what} is for one generator with a carry: verify that part alone").into());
        }
        let (claim, seed) =
            (request.claim().with(&parts::variables(&prng))?, Seed::of_request(request, &prng, monitor)?);
        Ok(Self { seed, ..Self::new(prng, claim, request.period.as_deref()) })
    }

    /// A text that two rows share only if they ask the same.
    pub(super) fn question(&self) -> String {
        let Self { prng, claim, period_text, contradiction, .. } = self;
        let primality = claim.primality.map(|primality| primality.to_string()).unwrap_or_default();
        format!("{prng}\n{period_text}\n{primality}\n{}", contradiction.as_deref().unwrap_or_default())
    }
}
