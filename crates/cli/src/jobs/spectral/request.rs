//! The flags of `spectral`.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::parser::ValueSource;
use mwckit_lattice::{DimensionRange, Dimensions, Projections};
use mwckit_model::spectral::LatticeKind;
use mwckit_tables::number::{self, Variables};
use rug::Integer;

use super::LcgChoice;
use crate::choice::NAMING_FLAGS;
use crate::{Result, values};

const HEADING: &str = "Scores";
const LATTICE_HELP: &str = "generator (modulus m, multiplier b), multiplier (b, a) or mcg (b/4, a)";

/// What [`score`](crate::score) is to test. The dimensions, the stride and the coordinates are expressions, which may
/// use the generator's letters.
#[derive(clap::Args, Clone, Debug, Default)]
#[non_exhaustive]
pub struct SpectralRequest {
    /// A table or a list of generators; - is standard input. Its columns f2, f3, ..., min, harmonic and geometric are
    /// checked to the digits printed. What is no file is a preset, or a multiplier
    #[arg(conflicts_with_all = NAMING_FLAGS)]
    pub table: Option<PathBuf>,

    /// A carry generator, or a plain LCG.
    #[command(flatten)]
    pub generator: LcgChoice,

    // It stands before `lattice`, whose parsing takes the flag out of the matches.
    #[command(flatten)]
    lattice_flag: LatticeFlag,

    /// Which of its lattices.
    #[arg(long, value_name = "KIND", default_value_t, help = LATTICE_HELP, help_heading = HEADING)]
    pub lattice: LatticeKind,

    /// The dimensions: up to 48, and for a single multiplier with a long lag also r+1..r+48 [default: 2..8, or a table's]
    #[arg(long, value_name = "T..U", help_heading = HEADING)]
    pub dims: Option<String>,

    /// Use every L-th step, or outputs of L digits; L may have any size, as in 2^96 [default: 1]
    #[arg(long, value_name = "L", allow_negative_numbers = true, help_heading = HEADING)]
    pub stride: Option<String>,

    /// Also test sets of coordinates: '{1,4,7}' is one; 3..4:10 is all that have 3 or 4 of the first 10, with the first
    #[arg(long, value_name = "SETS", help_heading = HEADING)]
    pub projections: Option<String>,

    /// Add the Beyer quotient q, from a Minkowski-reduced basis; slow past 24 dimensions
    #[arg(long, help_heading = HEADING)]
    pub beyer: bool,

    /// Add a shortest vector itself
    #[arg(long, help_heading = HEADING)]
    pub vector: bool,

    /// Count coordinates from the oldest output, as papers do, and not back from the newest
    #[arg(long, help_heading = HEADING)]
    pub time_order: bool,

    /// How many threads work on a table [default: one for each core]
    #[arg(long, value_name = "N", value_parser = values::threads)]
    pub threads: Option<NonZeroUsize>,
}

/// Whether `--lattice` was typed, which its value cannot tell when that is the default.
#[derive(Clone, Copy, Debug, Default)]
struct LatticeFlag(bool);

impl clap::FromArgMatches for LatticeFlag {
    fn from_arg_matches(matches: &clap::ArgMatches) -> std::result::Result<Self, clap::Error> {
        Ok(Self(matches.value_source("lattice") == Some(ValueSource::CommandLine)))
    }

    fn update_from_arg_matches(&mut self, matches: &clap::ArgMatches) -> std::result::Result<(), clap::Error> {
        self.0 |= Self::from_arg_matches(matches)?.0;
        Ok(())
    }
}

impl clap::Args for LatticeFlag {
    fn augment_args(command: clap::Command) -> clap::Command {
        command
    }

    fn augment_args_for_update(command: clap::Command) -> clap::Command {
        command
    }
}

builders!(SpectralRequest; values: beyer: bool, vector: bool, time_order: bool, threads: NonZeroUsize;
    options: table: PathBuf; parts: generator: LcgChoice; texts: dims, stride, projections);

impl SpectralRequest {
    /// Sets [`lattice`](#structfield.lattice).
    #[must_use]
    pub fn lattice(self, lattice: LatticeKind) -> Self {
        Self { lattice, lattice_flag: LatticeFlag(true), ..self }
    }

    /// Whether the lattice was chosen, and so comes before a table's column.
    pub(super) fn names_lattice(&self) -> bool {
        self.lattice_flag.0 || self.lattice != LatticeKind::default()
    }

    pub(super) fn parsed_dims(&self, variables: &Variables) -> Result<DimensionRange> {
        let Some(text) = &self.dims else { return Ok(DimensionRange::default()) };
        Ok(values::dimension_range(text, variables).map_err(|error| format!("--dims: {error}"))?)
    }
}

pub(super) fn stride(text: Option<&str>, variables: &Variables) -> Result<Integer> {
    let Some(text) = text else { return Ok(1.into()) };
    Ok(number::parse_with(text, variables).map_err(|error| format!("--stride: {error}"))?)
}

pub(super) fn projections(text: Option<&str>, variables: &Variables) -> Result<Projections> {
    Ok(number::parse_projections(text.unwrap_or_default(), variables)?)
}

/// A lattice of a generator, and dimensions in which it has a score to draw.
#[derive(clap::Args, Clone, Debug, Default)]
#[non_exhaustive]
pub struct LatticeChoice {
    /// Which lattice.
    #[arg(long = "lattice", value_name = "KIND", default_value_t, help = LATTICE_HELP, help_heading = HEADING)]
    pub kind: LatticeKind,

    /// The dimensions, up to 32
    #[arg(long, value_name = "T..U", value_parser = values::dimensions, default_value_t, help_heading = HEADING)]
    pub dims: Dimensions,

    /// Use every L-th step, or outputs of L digits [default: 1]
    #[arg(long, value_name = "L", value_parser = values::integer_u64)]
    #[arg(allow_negative_numbers = true, help_heading = HEADING)]
    pub stride: Option<u64>,
}
