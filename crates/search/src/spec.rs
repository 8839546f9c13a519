//! What a search looks for.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use mwckit_lattice::Criteria;
use mwckit_model::Family;
use mwckit_model::spectral::LatticeKind;
use rug::Integer;
use sha2::{Digest, Sha256};

use crate::{Error, Hit, Progression};

/// The parameters that a search runs through, at each lag.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Candidates {
    /// Multipliers of `mwc`, `fmc` or `cmwc`.
    Range(Progression),
    /// Such multipliers, in the order given.
    List(Vec<Integer>),
    /// The values of each of a_0..a_r of `gmwc`. The coefficient with the most values runs fastest.
    Coefficients(Vec<Progression>),
    /// Short lags of `awc`, `awc-c`, `swb-i` or `swb-ii`, as far as they are below the lag.
    ShortLags(RangeInclusive<usize>),
}

/// What the modulus m must be. The index of a prime m is (m - 1) / period.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Require {
    /// Both m and (m - 1) / 2 are prime.
    SafePrime,
    /// A prime, with any period.
    Prime,
    /// A prime with the least index that the base and the family allow.
    MaxOrder,
    /// A prime with index 1.
    FullOrder,
}

impl Require {
    /// Safe primes, but for the families that have none or hardly any.
    fn default_for(family: Family) -> Self {
        if family.descriptor().seeks_safe_primes { Self::SafePrime } else { Self::MaxOrder }
    }
}

impl fmt::Display for Require {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(match self {
            Self::SafePrime => "safe-prime",
            Self::Prime => "prime",
            Self::MaxOrder => "max-order",
            Self::FullOrder => "full-order",
        })
    }
}

impl FromStr for Require {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let mut all = [Self::SafePrime, Self::Prime, Self::MaxOrder, Self::FullOrder].into_iter();
        all.find(|require| require.to_string().eq_ignore_ascii_case(&text.replace(['_', ' '], "-")))
            .ok_or_else(|| Error::invalid("choose safe-prime, prime, max-order or full-order"))
    }
}

/// How hits are scored.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Scoring {
    /// Which lattice stands for a generator.
    pub lattice: LatticeKind,
    /// Every `stride`-th step is scored.
    pub stride: u64,
    /// The dimensions and the floors. With an aggregate, the hits are ranked by it.
    pub criteria: Criteria,
}

impl Scoring {
    /// Scores successive steps.
    pub fn new(lattice: LatticeKind, criteria: Criteria) -> Self {
        Self { lattice, stride: 1, criteria }
    }

    /// Whether a low score drops a candidate.
    pub fn has_floor(&self) -> bool {
        self.criteria.floor > 0.0 || !self.criteria.dimension_floors.is_empty()
    }
}

/// Everything that decides the rows of a search.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Spec {
    /// The family of the generators.
    pub family: Family,
    /// The base b.
    pub base: Integer,
    /// The lags, each searched in turn.
    pub lags: Vec<usize>,
    /// What is tried at each lag.
    pub candidates: Candidates,
    /// Try only about this many candidates, in blocks spread over the range.
    pub sample: Option<u128>,
    /// Chooses the sample.
    pub seed: u64,
    /// Try only the first this many candidates.
    pub limit: Option<u128>,
    /// Stop after this many hits.
    pub count: Option<u64>,
    /// What the modulus must be.
    pub require: Require,
    /// The largest index allowed, besides what `require` says.
    pub max_index: Option<Integer>,
    /// Further lags at which a multiplier must meet the requirement too.
    pub also_lags: Vec<usize>,
    /// Keep `gmwc` vectors whose step overflows two digits.
    pub allow_wide: bool,
    /// Without it, nothing is scored.
    pub scoring: Option<Scoring>,
    /// How many hits a ranking keeps.
    pub top: usize,
    /// Bounds the factoring for one candidate, in units of about a second. It counts operations, not time.
    pub effort: f64,
}

impl Spec {
    /// Lists every candidate of one lag that meets the family's usual requirement.
    pub fn new(family: Family, base: Integer, lag: usize, candidates: Candidates) -> Self {
        Self {
            family,
            base,
            lags: vec![lag],
            candidates,
            sample: None,
            seed: 0,
            limit: None,
            count: None,
            require: Require::default_for(family),
            max_index: None,
            also_lags: Vec::new(),
            allow_wide: false,
            scoring: None,
            top: 10,
            effort: 1.0,
        }
    }

    /// Whether the hits are ranked, not listed in scan order.
    pub fn is_ranked(&self) -> bool {
        self.scoring.as_ref().is_some_and(|scoring| scoring.criteria.aggregate.is_some())
    }

    /// What a ranking sorts a hit by; see [`Ranking`](crate::Ranking). None in a listing.
    pub fn rank_key(&self, hit: &Hit) -> Option<f64> {
        Some(hit.figures.as_ref()?.rank_key(self.scoring.as_ref()?.criteria.aggregate?))
    }

    /// A text that two specs share only if they give the same rows.
    ///
    /// Checkpoints and shards store it, so it never changes for a given spec: a new field adds a part only when it
    /// differs from its default.
    pub fn identity(&self) -> String {
        let mut parts = vec![
            format!("family {}", self.family),
            format!("base {}", digest_if_long(self.base.to_string())),
            format!("lag {}", joined(&self.lags)),
            match &self.candidates {
                Candidates::Range(range) => format!("multipliers {}", joined(&[range])),
                Candidates::List(list) => format!("list {}", joined(list)),
                Candidates::Coefficients(ranges) => format!("coefficients {}", joined(ranges)),
                Candidates::ShortLags(range) => format!("short lags {}..{}", range.start(), range.end()),
            },
            format!("require {}", self.require),
        ];
        parts.extend(self.sample.map(|size| format!("sample {size} with seed {}", self.seed)));
        parts.extend(self.limit.map(|limit| format!("limit {limit}")));
        parts.extend(self.count.map(|count| format!("count {count}")));
        parts.extend(self.max_index.as_ref().map(|index| format!("max index {}", joined(&[index]))));
        parts.extend((!self.also_lags.is_empty()).then(|| format!("also lags {}", joined(&self.also_lags))));
        parts.extend(self.allow_wide.then(|| "wide".to_owned()));
        parts.extend((self.effort != 1.0).then(|| format!("effort {}", self.effort)));
        if let Some(Scoring { lattice, stride, criteria }) = &self.scoring {
            parts.push(format!("lattice {lattice}; stride {stride}; dims {}", criteria.dimensions));
            parts.extend((!criteria.projections.is_empty()).then(|| format!("projections {}", criteria.projections)));
            parts.extend((criteria.floor > 0.0).then(|| format!("min score {}", criteria.floor)));
            parts.extend(criteria.dimension_floors.iter().map(|(t, floor)| format!("min f{t} {floor}")));
            parts.extend(criteria.aggregate.map(|aggregate| format!("top {} by {aggregate}", self.top)));
        }
        parts.join("; ")
    }

    /// Whether the search with this [`Self::identity`] drops candidates for a low score.
    #[doc(hidden)]
    pub fn identity_has_floor(identity: &str) -> bool {
        identity.split("; ").any(|part| part.starts_with("min score ") || part.starts_with("min f"))
    }
}

fn joined(values: &[impl ToString]) -> String {
    digest_if_long(values.iter().map(ToString::to_string).collect::<Vec<_>>().join(", "))
}

fn digest_if_long(text: String) -> String {
    if text.len() <= 200 { text } else { format!("with SHA-256 {:x}", Sha256::digest(text)) }
}
