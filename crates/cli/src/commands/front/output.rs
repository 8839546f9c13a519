//! The flags that say where a table goes, in which format, and with which columns.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use mwckit_tables::write::{Destination, TableFormat, TableWriter, format_extension};

use super::{say, terminal};
use crate::{Columns, Result, Sink};

const HEADING: &str = "Output";

/// Extensions that promise nothing but text.
const TEXT_EXTENSIONS: [&str; 6] = ["txt", "text", "out", "log", "dat", "table"];

#[derive(clap::Args, Clone, Debug, Default)]
pub(in crate::commands) struct OutputArgs {
    /// Write to this file, which appears only when it is complete
    #[arg(short, long, value_name = "FILE", help_heading = HEADING)]
    pub(in crate::commands) output: Option<PathBuf>,

    /// table, csv, json, markdown or latex [default: what the extension of -o says, else table]
    #[arg(long, value_name = "FORMAT", help_heading = HEADING)]
    pub(in crate::commands) format: Option<TableFormat>,

    #[command(flatten)]
    pub(in crate::commands) columns: ColumnArgs,
}

#[derive(clap::Args, Clone, Debug, Default)]
pub(in crate::commands) struct ColumnArgs {
    /// Write only these columns, in this order
    #[arg(long = "columns", value_name = "A,B,...", value_parser = column_names, help_heading = HEADING)]
    names: Option<std::vec::Vec<String>>,
}

fn column_names(text: &str) -> std::result::Result<Vec<String>, &'static str> {
    let names = text.split(|letter: char| letter == ',' || letter.is_whitespace()).filter(|name| !name.is_empty());
    Some(names.map(str::to_owned).collect::<Vec<_>>())
        .filter(|names| !names.is_empty())
        .ok_or("name at least one column")
}

impl ColumnArgs {
    pub(in crate::commands) fn are_given(&self) -> bool {
        self.names.is_some()
    }

    /// On a terminal a table is fitted to the screen, unless its columns were chosen.
    pub(super) fn start_table(
        &self,
        output: Option<&Path>,
        format: TableFormat,
        kind: &str,
        names: &[&str],
    ) -> io::Result<TableWriter<Destination>> {
        let out = Destination::open(output)?;
        match terminal::width().filter(|_| output.is_none() && format == TableFormat::Table && !self.are_given()) {
            Some(width) => Ok(TableWriter::fitted(out, names, width)),
            None => TableWriter::with_format(out, format, kind, names),
        }
    }

    pub(in crate::commands) fn select<R: 'static>(&self, all: Columns<R>) -> Result<Columns<R>> {
        match &self.names {
            Some(names) => all.select(names),
            None => Ok(all),
        }
    }
}

impl OutputArgs {
    pub(in crate::commands) fn format(&self) -> TableFormat {
        self.format.or_else(|| TableFormat::of_path(self.output.as_deref()?)).unwrap_or_default()
    }

    /// Whether a command may lay its output out as it sees fit.
    pub(in crate::commands) fn is_for_people(&self) -> bool {
        self.format() == TableFormat::Table && !self.columns.are_given()
    }

    /// For text that a command lays out itself.
    pub(in crate::commands) fn destination(&self) -> io::Result<Destination> {
        let out = Destination::open(self.output.as_deref())?;
        note_unknown_extension(self.output.as_deref().filter(|_| self.format.is_none()));
        Ok(out)
    }

    /// Starts a table, which the caller ends with `commit`.
    pub(in crate::commands) fn table<R: 'static>(&self, kind: &str, columns: Columns<R>) -> Result<OutputTable<R>> {
        let columns = self.columns.select(columns)?;
        let writer = self.columns.start_table(self.output.as_deref(), self.format(), kind, &columns.names())?;
        note_unknown_extension(self.output.as_deref().filter(|_| self.format.is_none()));
        // Aligned text that nobody watches is measured first.
        let is_live = self.output.is_none() && (self.format() != TableFormat::Table || io::stdout().is_terminal());
        Ok(OutputTable { writer, columns, is_live, has_news: false })
    }
}

/// For an output whose format was left to its name: says so if that name suggests a format that mwckit does not write.
pub(super) fn note_unknown_extension(output: Option<&Path>) {
    let Some((path, extension)) = output.and_then(|path| Some((path, format_extension(path)?))) else { return };
    let is_known = TableFormat::of_path(path).is_some() || TEXT_EXTENSIONS.contains(&&*extension.to_ascii_lowercase());
    if !is_known && extension.starts_with(char::is_alphabetic) {
        say!(
            "note: mwckit writes no .{extension} tables, so {} gets aligned text. For another format, end the name in \
             .csv, which spreadsheets open, or in .json, .md or .tex",
            path.display()
        );
    }
}

/// Fails now, not after the work, if the file cannot be written. Opening a pipe twice would end its reader.
pub(in crate::commands) fn check_writable(output: Option<&Path>) -> io::Result<()> {
    Destination::open(output.filter(|path| path.is_file() || path.is_dir() || !path.exists())).map(drop)
}

/// A table on its way out.
pub(in crate::commands) struct OutputTable<R> {
    writer: TableWriter<Destination>,
    columns: Columns<R>,
    /// Whether rows are shown as they come.
    is_live: bool,
    has_news: bool,
}

impl<R: 'static> OutputTable<R> {
    pub(in crate::commands) fn row(&mut self, row: &R) -> io::Result<()> {
        self.has_news = true;
        self.writer.row(&self.columns.cells(row))
    }

    /// Adds a row of a CSV that is written already.
    pub(in crate::commands) fn csv_row(&mut self, line: &[u8]) -> io::Result<()> {
        self.has_news = true;
        self.writer.csv_rows(line)
    }

    /// Ends the table, so that text may follow it.
    pub(in crate::commands) fn finish(self) -> io::Result<Destination> {
        terminal::clear_progress();
        self.writer.finish()
    }

    pub(in crate::commands) fn commit(self) -> io::Result<()> {
        self.finish()?.commit()
    }
}

impl<R: 'static> Sink<R> for OutputTable<R> {
    fn take(&mut self, row: R) -> Result<()> {
        Ok(self.row(&row)?)
    }

    fn flush(&mut self) -> Result<()> {
        if self.is_live && std::mem::take(&mut self.has_news) {
            terminal::suspend(|| self.writer.flush())?;
        }
        Ok(())
    }
}
