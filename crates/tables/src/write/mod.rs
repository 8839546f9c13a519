//! Writes tables row by row, as aligned text, CSV, JSON, Markdown or LaTeX, to a destination that is never left half
//! written.

mod aligned;
mod cell;
mod destination;
mod fitted;
mod format;
mod latex;
mod markdown;
mod markup;

use std::io::{self, Write};

use aligned::Aligned;
pub use cell::{Cell, write_csv_text};
pub use destination::Destination;
use fitted::Fitted;
pub use format::{Format, TableFormat, UnknownFormat, format_extension};
use markup::{Markup, MarkupTable};

/// Writes a table in constant memory. It is complete only after [`TableWriter::finish`].
pub struct TableWriter<W: Write> {
    out: W,
    layout: Layout,
    width: usize,
}

enum Layout {
    Aligned(Aligned),
    Fitted(Fitted),
    /// With the bytes of the last row.
    Csv(Vec<u8>),
    Json {
        keys: Vec<String>,
        has_rows: bool,
    },
    Markup(MarkupTable),
}

impl<W: Write> TableWriter<W> {
    /// Starts a table. `kind` names it in JSON: `search` gives the format `mwckit-search`.
    pub fn new(out: W, format: Format, kind: &str, columns: &[impl AsRef<str>]) -> io::Result<Self> {
        Self::with_format(out, format.into(), kind, columns)
    }

    /// As [`TableWriter::new`], in Markdown and LaTeX too.
    #[doc(hidden)]
    pub fn with_format(mut out: W, format: TableFormat, kind: &str, columns: &[impl AsRef<str>]) -> io::Result<Self> {
        let names = || columns.iter().map(AsRef::as_ref);
        let layout = match format {
            TableFormat::Table => Layout::Aligned(Aligned::new(names())),
            TableFormat::Csv => {
                let mut line = Vec::new();
                out.write_all(csv_row(&mut line, &names().map(Cell::text).collect::<Vec<_>>()))?;
                Layout::Csv(line)
            }
            TableFormat::Json => {
                write!(out, "{{\"format\": {}, \"version\": 1, \"rows\": [", json_string(&format!("mwckit-{kind}")))?;
                Layout::Json { keys: names().map(json_string).collect(), has_rows: false }
            }
            TableFormat::Markdown => Layout::Markup(MarkupTable::new(Markup::Markdown, names())),
            TableFormat::Latex => Layout::Markup(MarkupTable::new(Markup::Latex, names())),
        };
        Ok(Self { out, layout, width: columns.len() })
    }

    /// Starts a table for a terminal that is `width` letters wide. It is laid out for reading, and may leave out or
    /// draw some columns.
    pub fn fitted(out: W, columns: &[impl AsRef<str>], width: usize) -> Self {
        let names = columns.iter().map(|name| name.as_ref().to_owned()).collect();
        Self { out, layout: Layout::Fitted(Fitted::new(names, width)), width: columns.len() }
    }

    /// Adds rows that are written already. The table must be a CSV.
    pub fn csv_rows(&mut self, rows: &[u8]) -> io::Result<()> {
        match self.layout {
            Layout::Csv(_) => self.out.write_all(rows),
            _ => Err(io::Error::new(io::ErrorKind::InvalidInput, "rows of CSV in a table of another format")),
        }
    }

    /// Adds a row, which must have a cell for each column.
    pub fn row(&mut self, cells: &[Cell]) -> io::Result<()> {
        if cells.len() != self.width {
            let message = format!("a row of {} cells in a table of {} columns", cells.len(), self.width);
            return Err(io::Error::new(io::ErrorKind::InvalidInput, message));
        }
        match &mut self.layout {
            Layout::Aligned(aligned) => aligned.row(&mut self.out, cells),
            Layout::Fitted(fitted) => fitted.row(&mut self.out, cells),
            Layout::Csv(line) => self.out.write_all(csv_row(line, cells)),
            Layout::Markup(table) => table.row(&mut self.out, cells),
            Layout::Json { keys, has_rows } => {
                self.out.write_all(if std::mem::replace(has_rows, true) { b",\n  {" } else { b"\n  {" })?;
                for (index, (key, cell)) in keys.iter().zip(cells).enumerate() {
                    write!(self.out, "{}{key}: ", if index == 0 { "" } else { ", " })?;
                    cell.write_json(&mut self.out)?;
                }
                self.out.write_all(b"}")
            }
        }
    }

    /// Shows the rows so far. Aligned text holds its first rows back to measure them, so there the moment of
    /// the first flush can change the spacing.
    pub fn flush(&mut self) -> io::Result<()> {
        match &mut self.layout {
            Layout::Aligned(aligned) => aligned.release_rows(&mut self.out)?,
            Layout::Fitted(fitted) => fitted.release_when_due(&mut self.out)?,
            Layout::Csv(_) | Layout::Json { .. } | Layout::Markup(_) => {}
        }
        self.out.flush()
    }

    /// Ends the table and gives the output back, flushed.
    pub fn finish(mut self) -> io::Result<W> {
        match &mut self.layout {
            Layout::Aligned(aligned) => aligned.release(&mut self.out)?,
            Layout::Fitted(fitted) => fitted.release(&mut self.out)?,
            Layout::Csv(_) => {}
            Layout::Markup(table) => table.finish(&mut self.out)?,
            Layout::Json { .. } => self.out.write_all(b"\n]}\n")?,
        }
        self.out.flush()?;
        Ok(self.out)
    }
}

impl TableWriter<Destination> {
    /// Ends the table and commits its destination.
    pub fn commit(self) -> io::Result<()> {
        self.finish()?.commit()
    }
}

/// The words of a text on lines of at most `width` letters. A longer word stays whole.
pub fn wrapped(text: &str, width: usize) -> Vec<String> {
    fitted::wrap(text.split(' ').map(str::to_owned), width)
}

fn csv_row<'l>(line: &'l mut Vec<u8>, cells: &[Cell]) -> &'l [u8] {
    line.clear();
    for (index, cell) in cells.iter().enumerate() {
        line.extend((index > 0).then_some(b','));
        cell.write_csv(line);
    }
    line.push(b'\n');
    line
}

fn json_string(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}
