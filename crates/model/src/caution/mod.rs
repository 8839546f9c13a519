//! What a battery of statistical tests will find in a generator, foretold from exact figures.
//!
//! Each threshold lies between runs of PractRand or SmokeRand that failed within 2^30 bytes and runs that passed.
//! `results/batteries.csv` has those runs, and a test holds these rules against every one of them.

mod coefficients;
mod fraction;
mod jump;
mod lattice;
mod seed;

use std::fmt;

use rug::Integer;

use crate::combined::Part;
use crate::prng::{Mixer, Prng};
use crate::stream::Returns;
use crate::{Generator, Ratio, base_text};
pub(crate) use lattice::{BIRTHDAY_BITS, coarsest_dimension};

/// The largest state whose stream is too short.
const MAX_SMALL_STATE_BITS: u32 = 32;
/// A block that is shorter than so many lags discards too little.
const MIN_BLOCK_LAGS: usize = 4;

/// Why a generator will fail statistical tests. Its `Display` is a sentence that says what to take instead.
#[derive(Clone, Debug, PartialEq)]
pub enum Caution {
    ThreeTerms,
    SmallMultiplier,
    SparseMultiplier,
    RepeatingMultiplier,
    NearFraction,
    SmallState {
        bits: u32,
    },
    PowerOfTwoLcg,
    LoneXorshift,
    SmallHalves,
    /// The `unfolded_bits` are given if the others are folded.
    CoarseLattice {
        dimension: usize,
        unfolded_bits: Option<u32>,
    },
    ShortJump {
        steps: Integer,
    },
    SimpleJump {
        ratio: Ratio,
    },
    SharedDigits {
        seed: u64,
        other: u64,
    },
}

impl Prng {
    /// The gravest caution, if there is one. `jump` is the distance between streams, if there are to be several.
    pub fn caution(&self, jump: Option<&Integer>) -> Option<Caution> {
        let of_outputs = match (self, self.parts()) {
            (Self::Carry { generator, block: Some(block), .. }, _) => {
                (block.length < MIN_BLOCK_LAGS * generator.lag()).then_some(Caution::ThreeTerms)
            }
            (Self::Carry { generator, returns, .. }, _) => return generator.caution(*returns, jump),
            (_, [Part::Carry(generator)]) => return generator.caution(Returns::of(generator.family()), jump),
            (_, [Part::Lcg(lcg)]) if lcg.modulus().is_power_of_two() => Some(Caution::PowerOfTwoLcg),
            (_, [Part::Xorshift(_)]) => Some(Caution::LoneXorshift),
            (Self::Combined { mixer: Mixer::Mwc1616 | Mixer::Kiss99Mwc, .. }, _) => Some(Caution::SmallHalves),
            // No other figure of a combination is known to foretell anything.
            _ => small_state(self.state_bits()),
        };
        of_outputs.or_else(|| jump.and_then(|steps| jump::overlap(self.output_range().significant_bits() - 1, steps)))
    }
}

impl Generator {
    /// As [`Prng::caution`], for a generator that discards nothing.
    #[doc(hidden)]
    pub fn caution(&self, returns: Returns, jump: Option<&Integer>) -> Option<Caution> {
        (coefficients::caution(self))
            .or_else(|| small_state(self.modulus().significant_bits()))
            .or_else(|| lattice::caution(self, returns))
            .or_else(|| fraction::caution(self))
            .or_else(|| jump::caution(self, jump?))
    }
}

fn small_state(bits: u32) -> Option<Caution> {
    (bits <= MAX_SMALL_STATE_BITS).then_some(Caution::SmallState { bits })
}

impl fmt::Display for Caution {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        const OFTEN_FAIL: &str = "often fail PractRand within 2^30 bytes";
        match self {
            Self::ThreeTerms => write!(
                out,
                "add-with-carry and subtract-with-borrow generators {OFTEN_FAIL} unless most digits are discarded: \
                 take ranlux48 or fmc256"
            ),
            Self::SmallMultiplier => write!(
                out,
                "generators with a multiplier below 2^{} {OFTEN_FAIL}: take a larger one, on words of 16 bits or more",
                coefficients::MIN_BITS
            ),
            Self::SparseMultiplier => write!(
                out,
                "generators whose multiplier is made of up to three powers of 2 {OFTEN_FAIL}: take one from `mwckit new`"
            ),
            Self::RepeatingMultiplier => write!(
                out,
                "generators whose multiplier repeats a pattern of bits {OFTEN_FAIL}: take one from `mwckit new`"
            ),
            Self::NearFraction => write!(
                out,
                "generators whose multiplier is this near the base, or a simple fraction of it, {OFTEN_FAIL}: \
                 take one from `mwckit new`"
            ),
            Self::SmallState { bits } => {
                write!(out, "a state of {bits} bits fails statistical tests within 2^30 bytes: take 64 bits or more")
            }
            Self::PowerOfTwoLcg => {
                write!(out, "the low bits of an LCG modulo a power of 2 have short periods: take fmc256")
            }
            Self::LoneXorshift => {
                write!(out, "the lowest bit of a xorshift is linear, and fails tests of linearity: take fmc256")
            }
            Self::SmallHalves => write!(
                out,
                "the low half of an output comes from a state of 32 bits, and fails birthday spacings: take fmc256"
            ),
            Self::CoarseLattice { dimension, unfolded_bits: None } => write!(
                out,
                "the outputs are not folded, and fail birthday spacings in {dimension} dimensions: \
                 take a folded generator, such as one from `mwckit new`"
            ),
            Self::CoarseLattice { dimension, unfolded_bits: Some(bits) } => write!(
                out,
                "the top {bits} bits of an output are not folded, and fail birthday spacings in {dimension} dimensions: \
                 take a multiplier that fills its word"
            ),
            Self::ShortJump { steps } => write!(
                out,
                "streams a jump apart overlap after {} outputs: take a longer jump or a larger state",
                if steps.is_zero() { steps.to_string() } else { base_text(steps) }
            ),
            Self::SimpleJump { ratio } => {
                write!(out, "streams a jump apart keep the ratio {ratio}, and so are correlated: take another jump")
            }
            Self::SharedDigits { seed, other } => write!(
                out,
                "the seeds {seed} and {other} share digits, so their streams may overlap: take seeds that count up from 0, \
                 or --streams"
            ),
        }
    }
}
