//! What a user should know once a search has ended, or has been estimated.

use mwckit_model::spectral::LatticeKind;
use mwckit_model::{Family, Parameter};
use mwckit_search::{Candidates, Require, Spec, Tally};

use super::SearchJob;

pub(crate) const UNDECIDED: &str =
    "The table may lack hits: some primes' orders need more factoring. Raise --effort, or require safe-prime.";

/// Above this size, m - 1 often has a cofactor that the default effort cannot split.
const EASY_ORDER_BITS: u64 = 256;

/// A warning if the search needs orders that its estimate may be wrong to count on.
pub(super) fn about_the_estimate(spec: &Spec) -> Option<&'static str> {
    let needs_order = match spec.require {
        Require::SafePrime => false,
        Require::Prime => spec.max_index.is_some(),
        _ => true,
    };
    let is_large = |&lag: &usize| lag as u64 * u64::from(spec.base.significant_bits() - 1) >= EASY_ORDER_BITS;
    (needs_order && spec.family != Family::Cmwc && spec.lags.iter().chain(&spec.also_lags).any(is_large)).then_some(
        "these orders need the factors of m-1, which are often out of reach at this size, so the search may find fewer hits \
         and take longer",
    )
}

impl SearchJob {
    /// How many undecided primes a front should name one by one.
    pub const NAMED_UNDECIDED: u64 = 10;

    /// What it means that `count` primes were undecided, and what to try.
    pub fn about_undecided(&self, count: u64) -> String {
        format!("{count} undecided. {UNDECIDED}")
    }

    /// Why there is no row, and what to try.
    pub fn why_no_hit(&self, tally: &Tally) -> String {
        if let Some(cause) = self.search.why_hopeless() {
            return format!("No hit is possible: {cause}.");
        }
        let spec = self.spec();
        let floors = spec.scoring.as_ref().filter(|scoring| scoring.has_floor());
        let bounds_index = spec.max_index.is_some() || matches!(spec.require, Require::MaxOrder | Require::FullOrder);
        let lags = if spec.also_lags.is_empty() { "" } else { " at all of these lags" };
        let advice = match floors {
            // Primes with a low score may never have been tested, so nothing is said of primes alone.
            Some(scoring) => format!(
                "no candidate meets the requirement and reaches --min-score{}",
                if scoring.lattice == LatticeKind::Generator && !self.has_coefficients() {
                    ", and this lattice has forced defects in low dimensions: lower it, or start --dims higher"
                } else {
                    ": lower it, or search multipliers further from both ends of the range"
                }
            ),
            None if bounds_index && tally.probable > 0 => format!(
                "no {}prime among these candidates has so small an index{lags}. None can be below {}; \
                 --max-index allows more",
                if spec.require == Require::SafePrime { "safe " } else { "" },
                self.search.index_floor()
            ),
            None if spec.require == Require::SafePrime && !bounds_index => format!(
                "there is no safe prime among these candidates{lags}. \
                 --require max-order asks for as long a period without one"
            ),
            None => format!("there is no such prime among these candidates{lags}: widen the range"),
        };
        format!("No hit: {advice}.")
    }

    /// A warning about the rows of a listing that took the largest multipliers only because the scan starts there.
    pub fn about_the_start(&self) -> Option<&'static str> {
        let spec = self.spec();
        let selects = spec.scoring.as_ref().is_some_and(|scoring| scoring.has_floor()) || spec.is_ranked();
        let takes_the_top = self.starts_by_default
            && matches!(spec.candidates, Candidates::Range(_))
            && spec.count.is_some()
            && spec.sample.is_none();
        match (takes_the_top, self.has_end) {
            (true, true) => Some(
                "the scan runs down from b-1, and --to is only where it ends; for multipliers up to A, give --from A",
            ),
            (true, false) if !selects => Some(
                "these are the largest multipliers, which have poor lattices; --top K ranks by the spectral test, \
                 and `mwckit new` writes a good generator",
            ),
            _ => None,
        }
    }

    /// How to search further, if this was only a first look.
    pub fn how_to_go_on(&self) -> Option<&'static str> {
        self.is_first_look.then(|| {
            if self.spec().is_ranked() {
                "This was a first look. A larger --sample N ranks more, and --estimate tells what it would cost."
            } else if self.has_coefficients() {
                "This was a first look. To search further, give --sample N or --all; --estimate tells the cost."
            } else {
                "This was a first look. To search further, give --count N, --to A or --all; --estimate tells the cost."
            }
        })
    }

    fn has_coefficients(&self) -> bool {
        self.spec().family.parameter() == Parameter::Coefficients
    }
}
