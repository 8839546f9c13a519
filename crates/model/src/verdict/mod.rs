//! Settles a claim, cheapest means first: trial division, one pass with little factoring, then the whole effort.

mod facts;
mod near_miss;
mod ruling;
mod word_safe_prime;
pub(crate) mod wording;

use std::fmt;

use mwckit_numtheory::{Compositeness, Effort, Primality, is_base2_probable_prime, order_dividing, power};
use rug::Integer;

use crate::analysis::Certainty::{self, Probable, Proved};
use crate::claim::{Claim, PeriodClaim};
use crate::generator::Generator;
use facts::Facts;
pub(crate) use facts::UNWATCHED_BITS;
use ruling::Ruling;

/// The factoring of the first pass: about a third of a second.
pub(crate) const QUICK_WORK: u64 = 300_000_000;

/// The same for a composite modulus above [`FACTORED_BITS`]: its claim is mostly refuted without any factoring.
const BRIEF_WORK: u64 = 5_000_000;
const FACTORED_BITS: u32 = 192;

/// Up to this size a modular power takes a fraction of a second.
const SMALL_BITS: u32 = 1 << 13;

/// Up to this size the true period of a prime modulus, a matter of seconds, is found even for a claim that is
/// already refuted.
const CORRECTED_BITS: u32 = 1 << 18;

/// The period of a composite modulus needs a cofactor split into primes p, and each p - 1 factored. Above this size a
/// bounded effort has no real chance of that.
const HOPELESS_BITS: u32 = 2048;

/// Above this size the neighbours of a composite modulus take seconds to screen.
const NEIGHBOUR_BITS: u32 = 1 << 21;

/// Whether a claim holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// Every part of it does. For an empty claim: the period was found.
    True,
    /// Some part does not.
    False,
    /// The effort did not settle it.
    Unknown,
}

impl Verdict {
    /// `true`, `false` or `unknown`.
    pub fn name(self) -> &'static str {
        match self {
            Self::True => "true",
            Self::False => "false",
            Self::Unknown => "unknown",
        }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

/// What is known of a modulus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ModulusKind {
    /// m and (m-1)/2 are prime.
    SafePrime(Certainty),
    /// m is prime, and (m-1)/2 is not known to be.
    Prime(Certainty),
    /// m is composite.
    Composite,
    /// The effort did not settle it.
    Unknown,
}

impl ModulusKind {
    /// `safe-prime`, `prime`, `composite` or `unknown`, with `probable-` before the first two if they are not proved.
    pub fn name(self) -> &'static str {
        match self {
            Self::SafePrime(Proved) => "safe-prime",
            Self::SafePrime(Probable) => "probable-safe-prime",
            Self::Prime(Proved) => "prime",
            Self::Prime(Probable) => "probable-prime",
            Self::Composite => "composite",
            Self::Unknown => "unknown",
        }
    }

    /// The kind of a name that a checkpoint kept.
    #[doc(hidden)]
    pub fn named(name: &str) -> Self {
        let kinds = [
            Self::SafePrime(Proved),
            Self::SafePrime(Probable),
            Self::Prime(Proved),
            Self::Prime(Probable),
            Self::Composite,
        ];
        kinds.into_iter().find(|kind| kind.name() == name).unwrap_or(Self::Unknown)
    }
}

/// A verdict, and what was learnt on the way to it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Judgement {
    /// Whether the claim holds.
    pub verdict: Verdict,
    /// The weaker of what the verdict and the period rest on. None if the verdict is unknown.
    pub certainty: Option<Certainty>,
    /// The exact period, if it was found.
    pub period: Option<Integer>,
    /// (m-1) / period, if m is prime and the period was found.
    pub index: Option<Integer>,
    /// What is known of m.
    pub modulus_kind: ModulusKind,
    /// The [`ModulusKind::name`] of that.
    pub primality: &'static str,
    /// What is known and why, in a line.
    pub reason: String,
    /// The factor of m that the reason names.
    #[doc(hidden)]
    pub factor: Option<Integer>,
    /// The numbers whose factors are missing for the period, whole and ascending. Factors found for them elsewhere go
    /// into [`Effort::with_known_factors`].
    pub unsplit: Vec<Integer>,
    /// The probable primes among m, (m-1)/2 and the factors of the period for which no proof was found, ascending.
    pub unproved: Vec<Integer>,
}

impl Generator {
    /// Settles a claim, as far as the effort allows.
    ///
    /// The first pass may factor for a fraction of a second whatever the effort's bound on work. A chain store in the
    /// effort saves the second pass from repeating its long powers.
    pub fn judge(&self, claim: &Claim, effort: &Effort) -> Judgement {
        self.judge_in_passes(claim, effort, &mut |_, _| {})
    }

    /// As [`Generator::judge`], and tells `update` what is known after trial division and after each later stage but
    /// the last. [`Effort::with_listener`] hears of facts within a stage.
    pub fn judge_with_updates(&self, claim: &Claim, effort: &Effort, mut update: impl FnMut(Judgement)) -> Judgement {
        self.judge_in_passes(claim, effort, &mut |facts, near_misses| {
            update(self.judgement(claim, facts, near_misses, false))
        })
    }

    /// What [`Generator::judge`] finds, for a modulus above b + 1 that the caller has proved to be a safe prime.
    #[doc(hidden)]
    pub fn judge_safe_prime(&self, claim: &Claim) -> Judgement {
        word_safe_prime::judgement(self, claim).unwrap_or_else(|| self.judge_any_safe_prime(claim))
    }

    fn judge_any_safe_prime(&self, claim: &Claim) -> Judgement {
        self.judgement(claim, &Facts::of_safe_prime(self), &[], true)
    }

    fn judge_in_passes(&self, claim: &Claim, effort: &Effort, update: &mut dyn FnMut(&Facts, &[String])) -> Judgement {
        let bits = self.modulus().significant_bits();
        let has_time = || bits <= UNWATCHED_BITS || !effort.is_spent();
        let mut facts = Facts::by_trial_division(self, effort);
        update(&facts, &[]);
        let fails_filter = || bits <= SMALL_BITS / 4 && !is_base2_probable_prime(&self.special_modulus());
        let is_hopeless = bits > FACTORED_BITS && (facts.is_composite() || fails_filter());
        let work = if is_hopeless { BRIEF_WORK } else { QUICK_WORK };
        let quick = effort.clone().with_work(work).with_proof_work(work);
        let find_near_misses = |facts: &Facts| {
            (facts.is_composite() && bits <= NEIGHBOUR_BITS && has_time()).then(|| near_miss::describe(self, &quick))
        };
        let near_misses = find_near_misses(&facts).inspect(|near_misses| update(&facts, near_misses));
        if claim.exact_period().is_some_and(|period| period.significant_bits() <= bits / 16) {
            self.test_claimed_period(claim, &mut facts, &quick);
        }

        let correction_bits = if facts.is_composite() { SMALL_BITS } else { CORRECTED_BITS };
        if (bits <= correction_bits || facts.rule(claim).is_open()) && has_time() {
            facts.learn(self.analyse(&quick));
            self.test_claimed_period(claim, &mut facts, &quick);
        }
        let near_misses = near_misses.or_else(|| find_near_misses(&facts)).unwrap_or_default();

        // A bound may be settled by any one factor, but a description needs them all.
        let is_out_of_reach = *claim == Claim::default()
            && facts.is_composite()
            && effort.has_work_limit()
            && facts.unsplit.iter().any(|cofactor| cofactor.significant_bits() > HOPELESS_BITS);
        if facts.rule(claim).is_open() && !is_out_of_reach && !effort.is_spent() {
            update(&facts, &near_misses);
            facts.learn(self.analyse(&self.bounded_by(claim, effort)));
            self.test_claimed_period(claim, &mut facts, effort);
        }
        self.judgement(claim, &facts, &near_misses, true)
    }

    /// The effort, told to stop as soon as the period is sure to be shorter than claimed.
    fn bounded_by(&self, claim: &Claim, effort: &Effort) -> Effort {
        match &claim.period {
            Some(PeriodClaim::Exactly(least) | PeriodClaim::Within { least, .. }) if least.is_positive() => {
                effort.clone().with_index_bound(Integer::from(self.modulus() / least) + 1)
            }
            _ => effort.clone(),
        }
    }

    /// Raises b to an exact claim that is still undecided. This needs no factor of m.
    fn test_claimed_period(&self, claim: &Claim, facts: &mut Facts, effort: &Effort) {
        let Some(period) = claim.exact_period() else { return };
        let is_same_question = facts.primality.is_prime() && facts.multiple.as_ref() == Some(period);
        if facts.rule(claim) != Ruling::Undecided || is_same_question || effort.is_spent() {
            return;
        }
        let modulus = self.special_modulus();
        match power(&modulus, self.base(), period, effort) {
            Some(value) if value != 1 => facts.power_is_not_one = true,
            Some(_) => order_dividing(&modulus, self.base(), period, effort)
                .into_iter()
                .flatten()
                .for_each(|order| facts.learn_order(order)),
            None => {}
        }
    }

    fn judgement(&self, claim: &Claim, facts: &Facts, near_misses: &[String], is_final: bool) -> Judgement {
        let period = facts.period();
        let (verdict, certainty) = facts.rule(claim).verdict();
        let modulus_kind = match (Certainty::of_prime(&facts.primality), Certainty::of_prime(&facts.half_primality)) {
            (Some(whole), Some(half)) => ModulusKind::SafePrime(whole.min(half)),
            (Some(whole), None) => ModulusKind::Prime(whole),
            _ if facts.is_composite() => ModulusKind::Composite,
            _ => ModulusKind::Unknown,
        };
        let factor = match &facts.primality {
            Primality::Composite(Compositeness::Factor(factor)) => Some(factor.clone()),
            _ => None,
        };
        Judgement {
            verdict,
            certainty: certainty.map(|certainty| period.map_or(certainty, |_| certainty.min(facts.divisor_certainty))),
            period: period.cloned(),
            index: period.filter(|_| facts.primality.is_prime()).and_then(|period| self.index_of(period)),
            modulus_kind,
            primality: modulus_kind.name(),
            factor,
            reason: wording::reason(facts, claim, near_misses, is_final),
            unsplit: facts.unsplit.clone(),
            unproved: facts.unproved(),
        }
    }
}
