//! Where the rows of a search or a merge go: a table, or a file of multipliers that another program reads.

use std::io::{self, Write};
use std::path::PathBuf;
use std::str::FromStr;

use mwckit_model::Family;
use mwckit_tables::gpu::{self, GpuError, Layout, ListFormat, ListWriter};
use mwckit_tables::write::{Cell, Destination, TableFormat, TableWriter, format_extension};
use rug::Integer;

use super::output::{ColumnArgs, note_unknown_extension};
use super::terminal;
use crate::{Columns, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::commands) enum ListingFormat {
    Table(TableFormat),
    Gpu(Layout),
    List(ListFormat),
}

impl FromStr for ListingFormat {
    type Err = &'static str;

    fn from_str(name: &str) -> std::result::Result<Self, Self::Err> {
        let known = name.parse().map(Self::Table).ok().or_else(|| name.parse().map(Self::List).ok());
        known
            .or_else(|| name.parse().map(Self::Gpu).ok())
            .ok_or("choose table, csv, json, markdown, latex, list, npy, cudamcml, u32le or clsim")
    }
}

#[derive(clap::Args, Clone, Debug, Default)]
#[command(next_help_heading = "Output")]
pub(in crate::commands) struct ListingArgs {
    /// Write to this file, which appears only when it is complete
    #[arg(short, long, value_name = "FILE")]
    pub(in crate::commands) output: Option<PathBuf>,

    /// table, csv, json, markdown or latex; or the multipliers alone, as list, npy, cudamcml, u32le or clsim [default: what the extension of -o says, else table]
    #[arg(long, value_name = "FORMAT")]
    pub(in crate::commands) format: Option<ListingFormat>,

    #[command(flatten)]
    pub(in crate::commands) columns: ColumnArgs,
}

impl ListingArgs {
    pub(in crate::commands) fn format(&self) -> ListingFormat {
        let extension = self.output.as_deref().and_then(|path| format_extension(path)?.parse().ok());
        let by_extension =
            extension.filter(|format| matches!(format, ListingFormat::Table(_) | ListingFormat::List(ListFormat::Npy)));
        self.format.or(by_extension).unwrap_or(ListingFormat::Table(TableFormat::Table))
    }

    pub(in crate::commands) fn destination(&self) -> io::Result<Destination> {
        Destination::open(self.output.as_deref())
    }

    /// Refuses a format that cannot hold such generators, or would claim more of them than that they are `safe` primes.
    pub(in crate::commands) fn check(&self, safe: bool, family: Family, base: &Integer, lags: &[usize]) -> Result<()> {
        let layout = match self.format() {
            ListingFormat::Table(_) => return Ok(()),
            ListingFormat::Gpu(layout) => layout,
            ListingFormat::List(ListFormat::Clsim) => Layout::Clsim,
            ListingFormat::List(format) if lags.iter().any(|lag| *lag != lags[0]) => {
                return Err(
                    format!("the format {format} holds no lags: search one at a time, or give --format csv").into()
                );
            }
            ListingFormat::List(format) => return Ok(format.check(family, base, lags[0])?),
        };
        if !safe {
            return Err(format!("{layout} tables hold safe primes: require safe-prime, or give --format csv").into());
        }
        Ok(lags.iter().try_for_each(|&lag| layout.check(family, base, lag))?)
    }

    /// Whether the rows are CSV with all their columns.
    pub(in crate::commands) fn is_whole_csv(&self) -> bool {
        self.format() == ListingFormat::Table(TableFormat::Csv) && !self.columns.are_given()
    }

    /// The columns that will be written.
    pub(in crate::commands) fn select<R: 'static>(&self, all: Columns<R>) -> Result<Columns<R>> {
        match self.format() {
            ListingFormat::Table(_) => self.columns.select(all),
            _ if self.columns.are_given() => {
                Err("--columns is for the formats table, csv, json, markdown and latex".into())
            }
            _ => all.select(&["multiplier"]),
        }
    }

    /// A listing that `grows` is flushed on the way.
    pub(in crate::commands) fn open<R: 'static>(&self, all: Columns<R>, grows: bool) -> Result<Listing<R>> {
        let columns = self.select(all)?;
        // The rows' own parameters have passed `check`. These suit every format.
        let family = Family::Mwc;
        let base = Integer::from(1u64 << 32);
        let writer = match self.format() {
            ListingFormat::Table(format) => RowWriter::Table(self.columns.start_table(
                self.output.as_deref(),
                format,
                "search",
                &columns.names(),
            )?),
            ListingFormat::Gpu(layout) => {
                RowWriter::Gpu(gpu::Writer::new(layout, family, &base, 1, self.destination()?)?)
            }
            ListingFormat::List(format) => {
                RowWriter::List(ListWriter::new(format, family, &base, 1, self.destination()?)?)
            }
        };
        if self.format.is_none() && matches!(writer, RowWriter::Table(_)) {
            note_unknown_extension(self.output.as_deref());
        }
        Ok(Listing { writer, columns, awaits_first_row: grows })
    }
}

pub(in crate::commands) struct Listing<R> {
    writer: RowWriter,
    columns: Columns<R>,
    /// Aligned text that grows takes its widths from the first row alone, so that the moments of the flushes cannot
    /// change a byte.
    awaits_first_row: bool,
}

enum RowWriter {
    Table(TableWriter<Destination>),
    Gpu(gpu::Writer<Destination>),
    List(ListWriter<Destination>),
}

fn as_io(error: GpuError) -> io::Error {
    match error {
        GpuError::Io(error) => error,
        other => io::Error::other(other),
    }
}

impl<R: 'static> Listing<R> {
    pub(in crate::commands) fn row(&mut self, row: &R) -> io::Result<()> {
        let cells = self.columns.cells(row);
        match (&mut self.writer, &cells[..]) {
            (RowWriter::Table(writer), _) => writer.row(&cells)?,
            (RowWriter::Gpu(writer), [Cell::Integer(multiplier)]) => writer.write(multiplier).map_err(as_io)?,
            (RowWriter::List(writer), [Cell::Integer(multiplier)]) => writer.write(multiplier).map_err(as_io)?,
            _ => return Err(io::Error::other("a row has no multiplier")),
        }
        if std::mem::take(&mut self.awaits_first_row) { self.flush() } else { Ok(()) }
    }

    /// Adds rows that the workers wrote, if [`ListingArgs::is_whole_csv`].
    pub(in crate::commands) fn csv_rows(&mut self, rows: &[u8]) -> io::Result<()> {
        match &mut self.writer {
            RowWriter::Table(writer) => terminal::suspend(|| writer.csv_rows(rows)),
            _ => Err(io::Error::other("rows of CSV in a list")),
        }
    }

    pub(in crate::commands) fn flush(&mut self) -> io::Result<()> {
        terminal::suspend(|| match &mut self.writer {
            RowWriter::Table(writer) => writer.flush(),
            RowWriter::Gpu(writer) => writer.get_mut().flush(),
            RowWriter::List(writer) => writer.get_mut().flush(),
        })
    }

    pub(in crate::commands) fn commit(self) -> io::Result<()> {
        terminal::clear_progress();
        match self.writer {
            RowWriter::Table(writer) => writer.commit(),
            RowWriter::Gpu(writer) => writer.into_inner().commit(),
            RowWriter::List(writer) => writer.finish().map_err(as_io)?.commit(),
        }
    }
}
