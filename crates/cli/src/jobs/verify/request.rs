//! The flags of `verify`.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use mwckit_model::PrimalityClaim;
use mwckit_tables::gpu::Layout;

use crate::choice::{NAMING_FLAGS, PART_HELP};
use crate::input::ClaimText;
use crate::{GeneratorChoice, StateChoice, values};

/// What [`verify`](crate::verify()) is to settle.
#[derive(clap::Args, Clone, Debug, Default)]
#[non_exhaustive]
pub struct VerifyRequest {
    /// A table of claims, a search's output or a list of multipliers; - is standard input. Beside it, --family, --base,
    /// --lag, --period and --primality fill the columns that it lacks. What is no file is a preset, or a multiplier
    #[arg(conflicts_with_all = NAMING_FLAGS)]
    pub file: Option<PathBuf>,

    /// Read FILE as a cudamcml, u32le or clsim table [default: told by its content]
    #[arg(long, value_name = "LAYOUT", requires = "file")]
    pub input_format: Option<Layout>,

    /// The generator, if there is no file.
    #[command(flatten)]
    pub generator: GeneratorChoice,

    /// The parts of a combined generator.
    #[arg(long, value_name = "SPEC", help = PART_HELP, help_heading = "Generator")]
    pub part: Vec<String>,

    /// The claimed period, in which a, b, r and m are variables: (m-1)/2, ~2^127, >10^30
    #[arg(long, value_name = "EXPR", allow_negative_numbers = true, help_heading = "Claim")]
    pub period: Option<String>,

    /// What is claimed of the modulus: prime or safe-prime
    #[arg(long, value_name = "KIND", help_heading = "Claim")]
    pub primality: Option<PrimalityClaim>,

    /// A seed to check, or a carry alone.
    #[command(flatten)]
    pub start: StateChoice,

    /// Known factors of m, m-1 or m+1; they are checked
    #[arg(long, value_name = "\"P ...\"", help_heading = "Effort")]
    pub factors: Vec<String>,

    /// For each claim [default: 600, of which factoring gets up to about 30; none with --checkpoint]
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds, allow_negative_numbers = true)]
    #[arg(help_heading = "Effort")]
    pub time_limit: Option<Duration>,

    /// Save finished rows and long powers here; the same command again resumes
    #[arg(long, value_name = "FILE", help_heading = "Effort")]
    pub checkpoint: Option<PathBuf>,

    /// How many threads work at once [default: one for each core]
    #[arg(long, value_name = "N", value_parser = values::threads, help_heading = "Effort")]
    pub threads: Option<NonZeroUsize>,
}

builders!(VerifyRequest;
    values: input_format: Layout, part: Vec<String>, primality: PrimalityClaim, start: StateChoice,
        factors: Vec<String>, time_limit: Duration, threads: NonZeroUsize;
    options: file: PathBuf, checkpoint: PathBuf; parts: generator: GeneratorChoice; texts: period);

impl VerifyRequest {
    pub(super) fn claim(&self) -> ClaimText<'_> {
        ClaimText { period: self.period.as_deref(), primality: self.primality }
    }
}
