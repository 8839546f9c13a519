//! One row, settled.

use std::borrow::Cow;
use std::fmt::Write;

use mwckit_model::combined::Combined;
use mwckit_model::prng::Prng;
use mwckit_model::{Certainty, Claim, Generator, Judgement, ModulusKind, PrimalityClaim, Verdict};
use mwckit_tables::checkpoint::Answer;
use mwckit_tables::read::RowError;
use rug::Integer;

use super::cycles::Cycles;
use super::task::Subject;

/// The verdict on one generator, and what was learnt on the way to it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finding {
    /// The preset's or the row's name, or else the row's place.
    pub name: String,
    /// Whether the claim holds. With no claim it is true once the period is found.
    pub verdict: Verdict,
    /// The weaker of what the verdict and the period rest on. None if the verdict is unknown.
    pub certainty: Option<Certainty>,
    /// What is known and why, in a line.
    pub reason: String,
    /// None if the row could not be read, or has parts.
    pub generator: Option<Generator>,
    /// The generator, if it was given by its parts.
    pub combined: Option<Combined>,
    /// The longest cycle of each of those parts, where it was found.
    pub part_periods: Vec<Option<Integer>>,
    /// Why the row could not be read. Its verdict is then unknown.
    pub fault: Option<RowError>,
    /// The exact period, if it was found.
    pub period: Option<Integer>,
    /// (m-1) / period, if m is prime and the period was found.
    pub index: Option<Integer>,
    /// What is known of m.
    pub modulus_kind: ModulusKind,
    /// The [`ModulusKind::name`] of that. It is empty if there is no single modulus.
    pub primality: Cow<'static, str>,
    /// The length of the seed's own cycle.
    pub seed_period: Option<Integer>,
    /// For an unknown verdict, the cofactors that stand in the way. Their factors can be passed on in the next request.
    pub unsplit: Vec<Integer>,
    /// Which statistical tests the generator is expected to fail, and what to take instead.
    pub caution: Option<String>,
    pub(super) claimed_period: String,
    pub(super) claimed_primality: Option<PrimalityClaim>,
    /// Whether a period, a primality or a seed was put to the test.
    pub(crate) has_claim: bool,
    pub(super) cycles: Option<Cycles>,
}

impl Finding {
    /// Whether the claim holds. None if nothing was claimed, or the claim was not settled.
    pub fn holds(&self) -> Option<bool> {
        (self.has_claim && self.verdict != Verdict::Unknown).then_some(self.verdict == Verdict::True)
    }

    /// Whether the row was read, and claims nothing.
    pub(crate) fn is_unclaimed(&self) -> bool {
        !self.has_claim && self.fault.is_none()
    }

    pub(super) fn unknown(name: String) -> Self {
        Self {
            name,
            verdict: Verdict::Unknown,
            certainty: None,
            reason: String::new(),
            generator: None,
            combined: None,
            part_periods: Vec::new(),
            fault: None,
            period: None,
            index: None,
            modulus_kind: ModulusKind::Unknown,
            primality: "".into(),
            seed_period: None,
            unsplit: Vec::new(),
            caution: None,
            claimed_period: String::new(),
            claimed_primality: None,
            has_claim: false,
            cycles: None,
        }
    }

    pub(super) fn about(name: String, Subject { prng, claim, period_text, seed, lists_modulus, .. }: Subject) -> Self {
        let caution = prng.caution(None).map(|caution| {
            // Room for the whole sentence, which would else be grown three times in every row of a table.
            let mut sentence = String::with_capacity(160);
            let _ = write!(sentence, "{caution}");
            sentence
        });
        let (generator, combined) = match prng {
            Prng::Carry { generator, .. } => (Some(generator), None),
            Prng::Combined { parts, .. } => (None, Some(parts)),
        };
        Self {
            has_claim: claim != Claim::default() || seed.is_some() || lists_modulus,
            generator,
            combined,
            caution,
            claimed_period: period_text,
            claimed_primality: claim.primality,
            ..Self::unknown(name)
        }
    }

    pub(super) fn unread(name: String, fault: RowError) -> Self {
        Self { reason: format!("not read: {fault}"), fault: Some(fault), ..Self::unknown(name) }
    }

    /// With the answer that a checkpoint kept.
    pub(super) fn recalled(name: String, subject: Subject, answer: Answer) -> Self {
        let period = subject.prng.generator().and_then(|generator| answer.period(generator));
        let Answer { verdict, certainty, index, primality, reason, .. } = answer;
        let (certainty, modulus_kind, primality) = (Some(certainty), ModulusKind::named(&primality), primality.into());
        Self { verdict, certainty, period, index, modulus_kind, primality, reason, ..Self::about(name, subject) }
    }

    pub(super) fn of_judgement(name: String, subject: Subject, judgement: Judgement) -> Self {
        let Judgement { verdict, certainty, period, index, modulus_kind, primality, reason, unsplit, .. } = judgement;
        let (primality, unsplit) = (primality.into(), if verdict == Verdict::Unknown { unsplit } else { Vec::new() });
        Self {
            verdict,
            certainty,
            period,
            index,
            modulus_kind,
            primality,
            reason,
            unsplit,
            ..Self::about(name, subject)
        }
    }

    pub(super) fn add_clause(&mut self, clause: &str) {
        self.reason += if self.reason.is_empty() { "" } else { "; " };
        self.reason += clause;
    }
}

impl From<&Finding> for Answer {
    fn from(finding: &Finding) -> Self {
        let mut answer = Self::new(finding.verdict, finding.certainty.unwrap_or(Certainty::Probable));
        answer.primality = finding.modulus_kind.name().to_owned();
        answer.reason = finding.reason.clone();
        answer.set_period(finding.period.as_ref(), finding.index.as_ref());
        answer
    }
}
