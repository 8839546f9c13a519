//! What the reader of each format provides: the names of the columns, and a way to walk the records.

use std::borrow::Cow;

use super::cells::Cells;
use super::error::Cause;
use super::source::Source;

/// A row before it has a header.
#[derive(Clone, Debug)]
pub(super) struct Record {
    pub(super) line: usize,
    pub(super) cells: Cells,
    /// Why its cells cannot be trusted.
    pub(super) defect: Option<Cow<'static, str>>,
    /// Whether it only looks like a row, as one that is commented out does. The user is told that it was skipped.
    pub(super) is_skipped: bool,
}

impl Record {
    pub(super) fn new(line: usize, cells: Cells) -> Self {
        Self { line, cells, defect: None, is_skipped: false }
    }

    pub(super) fn skipped(line: usize) -> Self {
        Self { is_skipped: true, ..Self::new(line, Cells::default()) }
    }
}

pub(super) type Visit<'v> = &'v mut dyn FnMut(Record) -> Result<(), Cause>;

type Walk = dyn Fn(&Source, Visit) -> Result<(), Cause> + Send + Sync;

pub(super) struct Survey {
    pub(super) columns: Vec<String>,
    /// What its rows are counted in: `line`, `row` or `entry`.
    pub(super) unit: &'static str,
    /// Whether the file itself names the columns.
    pub(super) has_headings: bool,
    /// Whether the numbers are in binary, where no spreadsheet can have rounded them.
    pub(super) is_binary: bool,
    /// Choices that were made in reading, which the user should hear of.
    pub(super) notes: Vec<String>,
    /// Visits the records of the surveyed source, in order.
    pub(super) walk: Box<Walk>,
}

impl Survey {
    pub(super) fn new(
        columns: impl IntoIterator<Item: Into<String>>,
        unit: &'static str,
        walk: impl Fn(&Source, Visit) -> Result<(), Cause> + Send + Sync + 'static,
    ) -> Self {
        let columns = columns.into_iter().map(Into::into).collect();
        Self { columns, unit, has_headings: false, is_binary: false, notes: Vec::new(), walk: Box::new(walk) }
    }

    /// The cells of the first sound rows, up to a count and to about a mebibyte.
    pub(super) fn sample(&self, source: &Source, count: usize) -> Result<Vec<Cells>, Cause> {
        let mut sample = Vec::new();
        let mut bytes = 0;
        let walked = (self.walk)(source, &mut |record| {
            bytes += record.cells.capacity();
            if !record.is_skipped && record.defect.is_none() {
                sample.push(record.cells);
            }
            if sample.len() < count && bytes < 1 << 20 { Ok(()) } else { Err(Cause::Stopped) }
        });
        match walked {
            Ok(()) | Err(Cause::Stopped) => Ok(sample),
            Err(cause) => Err(cause),
        }
    }
}
