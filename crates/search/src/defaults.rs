//! What a search does where the user has not said: the criteria of each family, the ends of the range, and how much a
//! search without a bound takes on.

use mwckit_lattice::{Aggregate, Criteria, Dimensions};
use mwckit_model::spectral::LatticeKind;
use mwckit_model::{Family, Parameter};
use rug::Integer;

use crate::{Scoring, Search, Spec};

/// FMC's criteria (ziap 2025): no score below 1/2 up to this dimension, ranked by the harmonic score.
const FMC_DIMENSION: usize = 24;
const FMC_FLOOR: f64 = 0.5;

/// What a search without a bound may take on one core, and how many rows it lists.
const FIRST_LOOK_SECONDS: f64 = 3.0;
const FIRST_LOOK_ROWS: u64 = 10;
/// Up to this many multipliers, a search starts at the top and a first look lists every hit.
const SMALL_RANGE: u128 = 1 << 16;

/// How a family is scored, on its usual lattice or on another. Only a folded one is ranked and has a floor.
pub fn scoring(family: Family, lattice: Option<LatticeKind>) -> Scoring {
    if !family.descriptor().folds {
        return Scoring::new(lattice.unwrap_or_default(), Criteria::default());
    }
    let lattice = lattice.unwrap_or(LatticeKind::Multiplier);
    let mut criteria = Criteria::new(Dimensions::new(2, FMC_DIMENSION).expect("they can be scored"));
    // The generator's own lattice has forced defects, so the floor would leave nothing of it.
    criteria.floor = if lattice == LatticeKind::Generator { 0.0 } else { FMC_FLOOR };
    criteria.aggregate = Some(Aggregate::Harmonic);
    Scoring::new(lattice, criteria)
}

/// Where a scan starts: at b - 1, unless it selects by score and will not get far. Give no `scoring` for a search that
/// covers a range or a sample.
///
/// a = b - k has a lattice vector of length k, and so has any a near a simple fraction of b. So that search starts at
/// b (1 - sqrt(2) / 512).
pub fn first_multiplier(base: &Integer, scoring: Option<&Scoring>, count: Option<u64>) -> Integer {
    let selects_early = scoring.is_some_and(|scoring| match scoring.criteria.aggregate {
        Some(_) => count.is_some(),
        None => scoring.has_floor(),
    });
    let skipped =
        if selects_early && *base > SMALL_RANGE { (base.clone().square() * 2u32).sqrt() >> 9 } else { 0.into() };
    Integer::from(base - 1) - skipped
}

/// Where a scan from `first` ends: at 2, or for a folded family just above 3b/4, so that the carry fills its word.
pub fn last_multiplier(family: Family, base: &Integer, first: &Integer) -> Integer {
    let least_folded = Integer::from(base * 3) / 4 + 1;
    if family.descriptor().folds && *first >= least_folded { least_folded } else { first.clone().min(2.into()) }
}

impl Search {
    /// The part of this search that takes a few seconds: its first rows, or a ranked sample. None if the whole is
    /// that small.
    pub fn first_look(&self) -> Option<Spec> {
        let mut spec = self.spec.clone();
        let affordable = spec.candidates_in(FIRST_LOOK_SECONDS);
        let has_coefficients = spec.family.parameter() == Parameter::Coefficients;
        let lists_many = !spec.is_ranked() && self.candidates() > SMALL_RANGE && !has_coefficients;
        if self.candidates() <= affordable && !lists_many {
            return None;
        }
        let budget = Some(1 << affordable.ilog2());
        if spec.is_ranked() {
            spec.sample = budget;
        } else if has_coefficients {
            spec.sample = budget;
            spec.count = Some(FIRST_LOOK_ROWS);
        } else {
            spec.limit = budget;
            spec.count = Some(FIRST_LOOK_ROWS);
        }
        Some(spec)
    }
}
