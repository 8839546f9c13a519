//! The rows of a file under their header. A first pass counts them and meets every fault of the whole file, so that
//! none turns up after half of the work is done.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::census::Census;
use super::error::Cause;
use super::header::Header;
use super::options::{InputOptions, Job};
use super::source::Source;
use super::survey::{Survey, Visit};
use super::{doubts, fill};
use crate::gpu::Layout;

const EXTRA_CELLS: &str = "the row has more cells than the header: put quotes around a cell that contains the separator, or head every column";

pub(super) struct Contents {
    pub(super) survey: Survey,
    pub(super) header: Arc<Header>,
    pub(super) census: Census,
    lines: RangeInclusive<usize>,
}

impl Contents {
    pub(super) fn new(
        name: &str,
        source: &Source,
        survey: Survey,
        job: Job,
        layout: Option<Layout>,
        options: &InputOptions,
    ) -> Result<Self, Cause> {
        let mut header = Header::new(name, survey.unit, survey.columns.clone());
        let sample = if survey.has_headings { survey.sample(source, doubts::SAMPLE_ROWS)? } else { Vec::new() };
        doubts::read_cells(&mut header, &sample);
        fill::fill(&mut header, &sample, layout, &options.fill)?;
        doubts::refuse(&header, &sample, job)?;
        drop(sample);

        let lines = options.lines.clone().unwrap_or(1..=usize::MAX);
        let census = Census::take(&header, survey.is_binary, |visit| walk_lines(source, &survey, &lines, visit))?;
        Ok(Self { survey, header: Arc::new(header), census, lines })
    }

    /// Visits the rows that the census counted.
    pub(super) fn walk(&self, source: &Source, visit: Visit) -> Result<(), Cause> {
        let width = self.header.names().len();
        walk_lines(source, &self.survey, &self.lines, &mut |mut record| {
            if record.is_skipped || self.census.totals.includes(&self.header, &record) {
                return Ok(());
            }
            // In `4,294,967,118,,` the extra cells are empty, yet all have moved. Only padding that every row has
            // is harmless.
            if record.cells.get(width).is_some_and(|extra| !(self.census.is_padded && extra.is_empty())) {
                record.defect.get_or_insert(EXTRA_CELLS.into());
            }
            visit(record)
        })
    }
}

fn walk_lines(source: &Source, survey: &Survey, lines: &RangeInclusive<usize>, visit: Visit) -> Result<(), Cause> {
    (survey.walk)(source, &mut |record| if lines.contains(&record.line) { visit(record) } else { Ok(()) })
}
