//! The flags of `spectral`.

use mwckit_lattice::{DimensionRange, Dimensions, Projections};
use mwckit_model::spectral::LatticeKind;
use mwckit_tables::number::{self, Variables};
use rug::Integer;

use super::LcgChoice;
use crate::{Result, values};

const HEADING: &str = "Scores";
const LATTICE_HELP: &str = "generator (modulus m, multiplier b), multiplier (b, a) or mcg (b/4, a)";

/// What [`score`](crate::score) is to test. The dimensions, the stride and the coordinates are expressions, which may
/// use the generator's letters.
#[derive(clap::Args, Clone, Debug, Default)]
#[non_exhaustive]
pub struct SpectralRequest {
    /// A carry generator, or a plain LCG.
    #[command(flatten)]
    pub generator: LcgChoice,

    /// Which of its lattices.
    #[arg(long, value_name = "KIND", default_value_t, help = LATTICE_HELP, help_heading = HEADING)]
    pub lattice: LatticeKind,

    /// The dimensions: up to 48, and for a single multiplier with a long lag also r+1..r+48 [default: 2..8]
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
}

builders!(SpectralRequest; values: lattice: LatticeKind, beyer: bool, vector: bool, time_order: bool; parts: generator: LcgChoice;
    texts: dims, stride, projections);

impl SpectralRequest {
    pub(super) fn parsed_dims(&self, variables: &Variables) -> Result<DimensionRange> {
        let Some(text) = &self.dims else { return Ok(DimensionRange::default()) };
        Ok(values::dimension_range(text, variables).map_err(|error| format!("--dims: {error}"))?)
    }

    pub(super) fn parsed_stride(&self, variables: &Variables) -> Result<Integer> {
        let Some(text) = &self.stride else { return Ok(1.into()) };
        Ok(number::parse_with(text, variables).map_err(|error| format!("--stride: {error}"))?)
    }

    pub(super) fn parsed_projections(&self, variables: &Variables) -> Result<Projections> {
        let evaluate = |set: &str| number::parse_list(set, variables).map_err(|error| error.to_string());
        Ok(Projections::parse_with(self.projections.as_deref().unwrap_or_default(), evaluate)?)
    }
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
