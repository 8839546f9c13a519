//! A whole table in memory.

use std::path::Path;
use std::sync::Arc;

use super::contents::Contents;
use super::decode::Decoding;
use super::error::{Cause, ReadError};
use super::header::Header;
use super::options::{InputOptions, Job};
use super::row::Row;
use super::source::{MAX_BYTES, Source, input_name};
use super::survey::Record;
use super::{archive, delimited, json};

/// The rows under a header. Blank rows, repeats of the header, comments and totals are left out.
///
/// It holds all its rows, in at most 1 GiB. [`Input`](super::Input) holds one at a time.
#[derive(Clone, Debug)]
pub struct Table {
    header: Arc<Header>,
    rows: Vec<Row>,
    encoding_guessed: bool,
}

impl Table {
    /// Reads a file, or standard input for `-`. The header is the line that names most of the `expected` columns.
    pub fn read(path: &Path, expected: &[&str]) -> Result<Self, ReadError> {
        let name = input_name(path);
        Source::open(path).and_then(|source| Self::load(&name, source, expected)).map_err(|cause| cause.of(&name))
    }

    /// As [`Table::read`], from bytes. Messages call them `name`.
    pub fn parse(name: &str, bytes: &[u8], expected: &[&str]) -> Result<Self, ReadError> {
        Self::load(name, Source::Memory(bytes.into()), expected).map_err(|cause| cause.of(name))
    }

    fn load(name: &str, source: Source, expected: &[&str]) -> Result<Self, Cause> {
        let source = archive::gunzip(source)?;
        let decoding = Decoding::detect(&source)?;
        let survey = match json::start(&source, decoding)? {
            Some(start) => json::survey(&source, decoding, start)?.ok_or(Cause::NotATable)?,
            None => {
                let top = delimited::find_header(&source, decoding, expected, None)?;
                delimited::survey(decoding, top.ok_or_else(|| Cause::NoHeader(expected.join(", ")))?, usize::MAX)
            }
        };
        let job = Job { known: expected, used: expected };
        let contents = Contents::new(name, &source, survey, job, None, &InputOptions::default())?;
        Self::collect(&contents, &source, decoding.is_guessed())
    }

    pub(super) fn collect(contents: &Contents, source: &Source, encoding_guessed: bool) -> Result<Self, Cause> {
        let header = Arc::clone(&contents.header);
        let (mut rows, mut memory) = (Vec::new(), 0);
        contents.walk(source, &mut |record| {
            memory += memory_of(&record);
            if memory > MAX_BYTES || rows.try_reserve(1).is_err() {
                return Err(Cause::OutOfMemory);
            }
            rows.push(Row::new(&header, record));
            Ok(())
        })?;
        Ok(Self { header, rows, encoding_guessed })
    }

    /// The names of the columns, as written.
    pub fn columns(&self) -> &[String] {
        self.header.names()
    }

    /// Whether there is such a column. Letter case and punctuation do not matter.
    pub fn has_column(&self, column: &str) -> bool {
        self.header.position(column).is_some()
    }

    /// The rows, in order.
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// The rows, in order.
    pub fn into_rows(self) -> Vec<Row> {
        self.rows
    }

    /// Whether the file was not Unicode and was read as Windows-1252, which may garble accented names.
    pub fn encoding_guessed(&self) -> bool {
        self.encoding_guessed
    }
}

/// A row's bytes, with the allocator's overhead and the slack of a growing list.
fn memory_of(record: &Record) -> u64 {
    const PER_ALLOCATION: usize = 32;
    (2 * size_of::<Row>() + record.cells.capacity() + 2 * PER_ALLOCATION) as u64
}
