//! A search or an audit as one page for a browser.

use std::path::PathBuf;

use mwckit_lattice::{Aggregate, Dimensions, Projections};
use mwckit_model::spectral::LatticeKind;
use mwckit_tables::read::input_name;
use mwckit_tables::report::{self, Options};

use crate::input::{ClaimText, note_assumptions, using};
use crate::{GeneratorChoice, Monitor, Result, values};

const HEADING: &str = "How the search was scored (found from the table where that is possible)";

/// The columns from which a page works out its charts and counts. It lists the others as they stand.
#[rustfmt::skip]
const USED_COLUMNS: [&str; 15] = [
    "name", "family", "base", "lag", "short_lag", "multiplier", "coefficients", "verdict", "reason",
    "f#", "min", "harmonic", "geometric", "lattice", "stride",
];

/// Which table [`ReportRequest::run`] is to show, and what the table does not say itself.
#[derive(clap::Args, Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReportRequest {
    /// The CSV or JSON output of `search` or `verify`, or a list of multipliers; `-` is standard input
    #[arg(value_name = "TABLE")]
    pub table: PathBuf,

    /// The heading [default: what the table holds]
    #[arg(long, value_name = "TEXT")]
    pub title: Option<String>,

    /// The most rows to list; the charts and counts cover all [default: 2000]
    #[arg(long, value_name = "N", value_parser = values::integer_usize)]
    pub rows: Option<usize>,

    /// The family of a list's multipliers [default: mwc]
    #[arg(long, value_name = "F")]
    pub family: Option<String>,

    /// Their base b
    #[arg(long, value_name = "B")]
    pub base: Option<String>,

    /// Their lag r [default: 1; 3 for fmc]
    #[arg(long, value_name = "R")]
    pub lag: Option<String>,

    /// Read only these lines of the file: a table's rows, or else every integer, in comments too
    #[arg(long, value_name = "A..B")]
    pub lines: Option<String>,

    /// Name the numbers of each row of a file without a header, as in lag,multiplier; `_` skips one
    #[arg(long, value_name = "NAMES")]
    pub fields: Option<String>,

    /// min, harmonic or geometric
    #[arg(long, value_name = "SCORE", help_heading = HEADING)]
    pub rank: Option<Aggregate>,

    /// generator, multiplier or mcg
    #[arg(long, value_name = "KIND", help_heading = HEADING)]
    pub lattice: Option<LatticeKind>,

    /// The dimensions, for a table that has no scores yet [default: 2..8]
    #[arg(long, value_name = "T..U", value_parser = values::dimensions, help_heading = HEADING)]
    pub dims: Option<Dimensions>,

    /// The stride [default: 1]
    #[arg(long, value_name = "L", value_parser = values::integer_u64, help_heading = HEADING)]
    pub stride: Option<u64>,

    /// The projections, as in `mwckit spectral`
    #[arg(long, value_name = "SETS", value_parser = values::projections, help_heading = HEADING)]
    pub projections: Option<Projections>,
}

builders!(ReportRequest; parts: table: PathBuf; texts: title, family, base, lag, lines, fields;
    values: rows: usize, rank: Aggregate, lattice: LatticeKind, dims: Dimensions, stride: u64, projections: Projections);

impl ReportRequest {
    /// The page, as HTML.
    pub fn run(&self, monitor: &Monitor) -> Result<String> {
        let mut common = GeneratorChoice::default();
        common.family = self.family.clone();
        common.base = self.base.clone();
        common.lag = self.lag.clone();
        common.lines = self.lines.clone();
        common.fields = self.fields.clone();
        let mut reading = using(&USED_COLUMNS);
        reading.known_columns = Some(report::COLUMNS);
        let input = common.open_with(&self.table, reading, &ClaimText::default())?;
        note_assumptions(&input, monitor);

        let mut options = Options::default();
        options.source = self.table.file_name().map_or_else(String::new, |name| input_name(name.as_ref()));
        options.title = self.title.clone();
        options.rows = self.rows.unwrap_or(options.rows);
        options.rank = self.rank;
        options.lattice = self.lattice;
        options.dimensions = self.dims;
        options.stride = self.stride.unwrap_or(options.stride);
        options.projections = self.projections.clone().unwrap_or_default();
        let report = report::render(&input.into_table()?, &options)?;
        report.notes.iter().for_each(|note| monitor.note(note));
        Ok(report.html)
    }
}
