//! What a search finds, and the compact form in which it is passed on and stored.

use mwckit_lattice::{Aggregate, Scores};
use mwckit_model::Generator;
use rug::Integer;
use serde::{Deserialize, Serialize};

/// A generator that meets the requirement.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hit {
    /// Its parameters.
    pub generator: Generator,
    /// Its place in the scan order, from 0.
    pub position: u128,
    /// (m - 1) / period. It is unknown only if nothing was required of it and m - 1 was too hard to factor.
    pub index: Option<Integer>,
    /// Whether the requirement and the index rest on proofs alone, not on probable primes.
    pub proved: bool,
    /// Its scores, if the search scores.
    pub figures: Option<Figures>,
}

impl Hit {
    /// The exact period, where the index is known.
    pub fn period(&self) -> Option<Integer> {
        self.index.as_ref().map(|index| Integer::from(self.generator.modulus() - 1) / index)
    }
}

/// The spectral scores of a hit.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Figures {
    /// The least score of any dimension or projection.
    pub min: f64,
    /// The weighted arithmetic mean over the dimensions.
    pub harmonic: f64,
    /// The weighted geometric mean over the dimensions.
    pub geometric: f64,
    /// The score of each dimension, rising.
    pub dimensions: Vec<f64>,
    /// The natural logarithms of all the above, in that order, if a double is too small to hold one of those.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    logarithms: Vec<f64>,
}

impl Figures {
    pub(crate) fn of(scores: &Scores) -> Self {
        let dimensions = scores.dimensions.iter().map(|score| score.f).collect();
        let (min, harmonic, geometric) = (scores.min, scores.harmonic, scores.geometric);
        let mut figures = Self { min, harmonic, geometric, dimensions, logarithms: Vec::new() };
        if figures.lacks_logarithms() {
            let aggregates = Aggregate::ALL.iter().map(|&aggregate| scores.ln_aggregate(aggregate));
            figures.logarithms = aggregates.chain(scores.dimensions.iter().map(|score| score.ln_f)).collect();
        }
        figures
    }

    /// The first release stored no logarithms. No figure is below `min`.
    pub(crate) fn lacks_logarithms(&self) -> bool {
        !self.min.is_normal() && self.logarithms.is_empty()
    }

    /// The natural logarithm of an aggregate, which does not underflow.
    pub fn ln_aggregate(&self, aggregate: Aggregate) -> f64 {
        let place = Aggregate::ALL.iter().position(|&known| known == aggregate);
        place
            .and_then(|place| self.logarithms.get(place).copied())
            .unwrap_or_else(|| libm::log(self.aggregate(aggregate)))
    }

    /// The natural logarithm of `dimensions[place]`, which does not underflow.
    pub fn ln_dimension(&self, place: usize) -> f64 {
        self.logarithms.get(Aggregate::ALL.len() + place).copied().unwrap_or_else(|| libm::log(self.dimensions[place]))
    }

    pub(crate) fn rank_key(&self, aggregate: Aggregate) -> f64 {
        Some(self.aggregate(aggregate))
            .filter(|score| score.is_normal())
            .unwrap_or_else(|| self.ln_aggregate(aggregate))
    }

    /// One of the three aggregates.
    pub fn aggregate(&self, aggregate: Aggregate) -> f64 {
        match aggregate {
            Aggregate::Harmonic => self.harmonic,
            Aggregate::Geometric => self.geometric,
            _ => self.min,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Judgement {
    Hit {
        #[serde(with = "decimal")]
        index: Option<Integer>,
        proved: bool,
    },
    /// A prime whose order the effort could not settle.
    Undecided,
}

impl Judgement {
    pub(crate) fn is_proved(&self) -> bool {
        matches!(self, Self::Hit { proved: true, .. })
    }
}

/// A candidate that was not ruled out. Its generator follows from its position.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Found {
    pub(crate) position: u128,
    pub(crate) verdict: Judgement,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) figures: Option<Box<Figures>>,
}

impl Found {
    pub(crate) fn is_hit(&self) -> bool {
        self.verdict != Judgement::Undecided
    }
}

mod decimal {
    use rug::Integer;
    use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

    pub(super) fn serialize<S: Serializer>(value: &Option<Integer>, serializer: S) -> Result<S::Ok, S::Error> {
        value.as_ref().map(Integer::to_string).serialize(serializer)
    }

    pub(super) fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Integer>, D::Error> {
        Option::<String>::deserialize(deserializer)?.map(|text| text.parse().map_err(de::Error::custom)).transpose()
    }
}
