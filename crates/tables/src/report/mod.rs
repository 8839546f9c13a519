//! One self-contained HTML page for a search or an audit.
//!
//! Everything is drawn here, so the page reads the same without scripts; its script only sorts and filters.

mod audit;
mod listing;
mod page;
mod scoring;
mod search;

use mwckit_lattice::{Aggregate, Dimensions, Projections};
use mwckit_model::spectral::LatticeKind;

use crate::number::{self, Variables};
use crate::plot::PlotError;
use crate::read::{RowError, Table};

/// The columns by which the header of a report's table is found.
pub const COLUMNS: &[&str] = &["family", "base", "lag", "short_lag", "multiplier", "coefficients", "verdict", "reason"];

/// What the table does not say itself.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The table's name, as the page gives it.
    pub source: String,
    /// The heading, in place of one that describes the table.
    pub title: Option<String>,
    /// The most rows to list.
    pub rows: usize,
    /// The score to rank by, in place of the one that the rows are sorted by.
    pub rank: Option<Aggregate>,
    /// The lattice, in place of the one that gives the table's scores.
    pub lattice: Option<LatticeKind>,
    /// The dimensions in which a table without scores is scored.
    pub dimensions: Option<Dimensions>,
    /// The stride of the scores, if the table has no such column.
    pub stride: u64,
    /// The projections that count toward `min`, if the table has no such column.
    pub projections: Projections,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            source: String::new(),
            title: None,
            rows: 2000,
            rank: None,
            lattice: None,
            dimensions: None,
            stride: 1,
            projections: Projections::default(),
        }
    }
}

/// A finished page.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// The whole file.
    pub html: String,
    /// What the page leaves out, and why. It says so too.
    pub notes: Vec<String>,
}

/// Why there is no report.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum ReportError {
    #[error(transparent)]
    Row(#[from] RowError),
    #[error(transparent)]
    Plot(#[from] PlotError),
    #[error("the table was scored in dimensions {0}, and a report keeps its scores: leave out --dims")]
    Dimensions(Dimensions),
}

/// The page for an audit, if the table has a `verdict` column, or else for a list of generators.
pub fn render(table: &Table, options: &Options) -> Result<Report, ReportError> {
    if table.has_column("verdict") {
        return audit::render(table, options);
    }
    let mut options = options.clone();
    if let Some(row) = table.rows().first() {
        if let Some(stride) = row.get("stride") {
            options.stride = crate::number::parse_u64(stride).map_err(|error| row.error(error))?;
        }
        if let Some(projections) = row.get("projections") {
            options.projections =
                number::parse_projections(projections, &Variables::default()).map_err(|error| row.error(error))?;
        }
    }
    search::render(table, &options)
}
