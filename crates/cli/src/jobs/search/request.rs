//! The flags of `search`.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use mwckit_model::Family;
use mwckit_model::spectral::{Dimensions, LatticeKind, Projections};
use mwckit_search::{Kernel, Require, Shard};
use rug::Integer;

use super::syntax::{self, Floors, Rank};
use crate::values;

const CANDIDATES: &str = "Candidates";
const BOUNDS: &str = "Bounds";
const PERIOD: &str = "Period";
const SCORES: &str = "Scores";
const RUNNING: &str = "Running";

/// What [`search`](crate::search()) is to look for. A field of text may hold expressions, such as `b-2^24`.
#[derive(clap::Args, Clone, Debug, Default)]
#[non_exhaustive]
pub struct SearchRequest {
    /// mwc, fmc, cmwc, gmwc, awc, awc-c, swb-i or swb-ii [default: mwc]
    #[arg(long, value_name = "F", help_heading = CANDIDATES)]
    pub family: Option<Family>,

    /// The base b [default: 2^64]
    #[arg(long, value_name = "B", value_parser = values::integer, allow_negative_numbers = true)]
    #[arg(help_heading = CANDIDATES)]
    pub base: Option<Integer>,

    /// The lag r, or several to search in turn: 2..24 or "1, 2, 4" [default: 1; 3 for fmc]
    #[arg(long, value_name = "R", allow_negative_numbers = true, help_heading = CANDIDATES)]
    pub lag: Option<String>,

    /// The first multiplier; b stands for the base [default: b-1]
    #[arg(long, value_name = "A", allow_negative_numbers = true, help_heading = CANDIDATES)]
    pub from: Option<String>,

    /// The last multiplier, above or below the first [default: 2; just above 3b/4 for fmc]
    #[arg(long, value_name = "A", allow_negative_numbers = true, help_heading = CANDIDATES)]
    pub to: Option<String>,

    /// Try every N-th multiplier
    #[arg(long, value_name = "N", value_parser = values::integer, allow_negative_numbers = true)]
    #[arg(help_heading = CANDIDATES)]
    pub step: Option<Integer>,

    /// Try only the multipliers of a residue class, such as "5 mod 8"
    #[arg(long, value_name = "\"X mod N\"", value_parser = syntax::residue_class, allow_hyphen_values = true)]
    #[arg(help_heading = CANDIDATES)]
    pub residue: Option<(Integer, Integer)>,

    /// Try these multipliers; i runs over all exponents that fit, as in "2^i-1, 2^i+1"
    #[arg(long, alias = "multiplier", value_name = "LIST", conflicts_with_all = ["from", "to", "step"])]
    #[arg(help_heading = CANDIDATES)]
    pub multipliers: Option<String>,

    /// Try the multipliers of a file: a list, or a table's multiplier column
    #[arg(long, value_name = "FILE", conflicts_with_all = ["from", "to", "step", "multipliers"])]
    #[arg(help_heading = CANDIDATES)]
    pub multipliers_file: Option<PathBuf>,

    /// Read only these lines of that file: a table's rows, or else every integer, in comments too
    #[arg(long, value_name = "A..B", requires = "multipliers_file", help_heading = CANDIDATES)]
    pub lines: Option<String>,

    /// Name the numbers of each row of that file, if it has no header, as in lag,multiplier; `_` skips one
    #[arg(long, value_name = "NAMES", requires = "multipliers_file", help_heading = CANDIDATES)]
    pub fields: Option<String>,

    /// For gmwc: a value or a range for each of a_0..a_r, such as "-1 0 1..2^62"
    #[arg(long, value_name = "RANGES", allow_hyphen_values = true, help_heading = CANDIDATES)]
    pub coefficients: Option<String>,

    /// For gmwc: keep vectors whose step does not fit in two digits
    #[arg(long, help_heading = CANDIDATES)]
    pub allow_wide: bool,

    /// For awc, awc-c, swb-i and swb-ii: the short lag, or a range [default: all below the lag]
    #[arg(long, value_name = "S", allow_negative_numbers = true, help_heading = CANDIDATES)]
    pub short_lag: Option<String>,

    /// Stop after the first N hits in scan order
    #[arg(long, value_name = "N", value_parser = values::integer_u64, allow_negative_numbers = true)]
    #[arg(help_heading = BOUNDS)]
    pub count: Option<u64>,

    /// Try about N candidates, in blocks spread over the range
    #[arg(long, value_name = "N", value_parser = values::integer, allow_negative_numbers = true)]
    #[arg(help_heading = BOUNDS)]
    pub sample: Option<Integer>,

    /// Chooses the sample [default: 0]
    #[arg(long, value_name = "S", value_parser = values::integer_u64, allow_negative_numbers = true)]
    #[arg(help_heading = BOUNDS)]
    pub seed: Option<u64>,

    /// Try every candidate, however long it takes
    #[arg(long, conflicts_with_all = ["count", "sample"], help_heading = BOUNDS)]
    pub all: bool,

    /// safe-prime, prime, max-order or full-order [default: safe-prime for mwc, fmc and gmwc, else max-order]
    #[arg(long, value_name = "WHAT", help_heading = PERIOD)]
    pub require: Option<Require>,

    /// Keep primes with (m-1)/period at most N
    #[arg(long, value_name = "N", value_parser = values::integer, allow_negative_numbers = true)]
    #[arg(help_heading = PERIOD)]
    pub max_index: Option<Integer>,

    /// The multiplier must meet the requirement at these lags too
    #[arg(long, value_name = "LAGS", help_heading = PERIOD)]
    pub also_lags: Option<String>,

    /// Factor for about X seconds a candidate, counted in operations so that runs agree [default: 1]
    #[arg(long, value_name = "X", allow_negative_numbers = true, help_heading = PERIOD)]
    pub effort: Option<f64>,

    /// generator, multiplier or mcg [default: generator; multiplier for fmc]
    #[arg(long, value_name = "KIND", help_heading = SCORES)]
    pub lattice: Option<LatticeKind>,

    /// The dimensions [default: 2..8; 2..24 for fmc]
    #[arg(long, value_name = "T..U", value_parser = values::dimensions, help_heading = SCORES)]
    pub dims: Option<Dimensions>,

    /// Score every L-th step
    #[arg(long, value_name = "L", value_parser = values::integer_u64, allow_negative_numbers = true)]
    #[arg(help_heading = SCORES)]
    pub stride: Option<u64>,

    /// Also score these sets of coordinates, as in `mwckit spectral`; they count toward min
    #[arg(long, value_name = "SETS", value_parser = values::projections, help_heading = SCORES)]
    pub projections: Option<Projections>,

    /// Drop a candidate with any score below X; "0.5,f2=0.9" asks more of one dimension [default for fmc: 0.5]
    #[arg(long, value_name = "X", allow_negative_numbers = true, help_heading = SCORES)]
    pub min_score: Option<Floors>,

    /// min, harmonic, geometric or none [default: harmonic for fmc or with --top]
    #[arg(long, value_name = "SCORE", help_heading = SCORES)]
    pub rank: Option<Rank>,

    /// Keep the K best, best first [default: --count, or 10]
    #[arg(long, value_name = "K", value_parser = values::integer_usize, allow_negative_numbers = true)]
    #[arg(help_heading = SCORES)]
    pub top: Option<usize>,

    /// How many threads work at once [default: one for each core]
    #[arg(long, value_name = "N", value_parser = values::threads, help_heading = RUNNING)]
    pub threads: Option<NonZeroUsize>,

    /// auto, ifma, avx512, avx2 or portable [default: auto]
    #[arg(long, value_name = "NAME", env = "MWCKIT_KERNEL", help_heading = RUNNING)]
    pub kernel: Option<Kernel>,

    /// Save progress here; the same command again resumes
    #[arg(long, value_name = "FILE", help_heading = RUNNING)]
    pub checkpoint: Option<PathBuf>,

    /// Search part I of N, with I from 0; `mwckit merge` joins the outputs
    #[arg(long, value_name = "I/N", help_heading = RUNNING)]
    pub shard: Option<Shard>,
}

builders!(SearchRequest;
    values: family: Family, residue: (Integer, Integer), allow_wide: bool, count: u64, seed: u64, all: bool,
        require: Require, effort: f64, lattice: LatticeKind, dims: Dimensions, stride: u64, projections: Projections,
        min_score: Floors, rank: Rank, top: usize, threads: NonZeroUsize, kernel: Kernel, shard: Shard;
    options: base: Integer, step: Integer, sample: Integer, max_index: Integer, multipliers_file: PathBuf,
        checkpoint: PathBuf;
    texts: lag, from, to, multipliers, coefficients, short_lag, also_lags, lines, fields);
