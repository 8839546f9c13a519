//! A job that makes one row from each generator of a table.

use mwckit_model::Generator;
use mwckit_tables::parameters::GENERATOR_COLUMNS;
use mwckit_tables::read::{Input, Row, RowError};

use crate::batch::{self, Batch, Push};
use crate::input::{Faults, for_each_row};
use crate::watch::Worker;
use crate::{Columns, Monitor, Result, Sink};

/// What work on a state needs for each digit: a few copies, each an integer with a limb on the heap.
pub(crate) const BYTES_PER_DIGIT: usize = 192;

/// A generator of a table, with the row that describes it.
pub(crate) struct TableEntry {
    pub(crate) row: Row,
    /// The row's place among the rows, from 1.
    pub(crate) number: u64,
    pub(crate) generator: Generator,
}

pub(crate) type RowWork<R> = Box<dyn Fn(TableEntry, &Worker) -> std::result::Result<R, RowError> + Send + Sync>;

/// A job whose table is open. It works on all threads, in bounded memory.
pub struct TableJob<R> {
    pub(crate) input: Input,
    pub(crate) columns: Columns<R>,
    pub(crate) work: RowWork<R>,
    /// Whether a row of a small generator takes only microseconds.
    pub(crate) is_quick: bool,
    pub(crate) threads: usize,
    pub(crate) monitor: Monitor,
}

impl<R: Send + 'static> TableJob<R> {
    /// How many rows the table has.
    pub fn rows(&self) -> u64 {
        self.input.row_count()
    }

    /// The columns of the command.
    pub fn columns(&self) -> Columns<R> {
        self.columns.clone()
    }

    /// Hands over the rows, in order. The first that cannot be read or worked on ends the job, with its [`RowError`].
    pub fn run(&self, sink: &mut dyn Sink<R>) -> Result<()> {
        self.run_with(&mut Sorting { sink, faults: None })
    }

    /// Hands over the rows that have no fault, names the others to the monitor, and returns their number.
    pub(crate) fn run_past_faults(&self, sink: &mut dyn Sink<R>) -> Result<u64> {
        let mut sorting = Sorting { sink, faults: Some(Faults::new(&self.monitor)) };
        self.run_with(&mut sorting)?;
        Ok(sorting.faults.map_or(0, Faults::finish))
    }

    fn run_with(&self, sink: &mut Sorting<R>) -> Result<()> {
        let feed = |push: Push<std::result::Result<TableEntry, RowError>>| {
            let mut number = 0;
            for_each_row(&self.input, &self.monitor, |row| {
                number += 1;
                // A wrong modulus shows that the row means another generator, such as a plain LCG.
                let generator = row.generator().and_then(|generator| match row.contradiction(&generator) {
                    Some(contradiction) => Err(row.error(contradiction)),
                    None => Ok(generator),
                });
                let state_bytes = generator.as_ref().map_or(0, |generator| generator.lag() * BYTES_PER_DIGIT);
                let weight = batch::weight(generator.as_ref().ok()) + state_bytes;
                push(generator.map(|generator| TableEntry { row, number, generator }), weight)
            })
        };
        let batch = Batch { monitor: &self.monitor, threads: self.threads, rows: self.rows() };
        batch.run_grouped(|_| self.is_quick, feed, |entry, worker| (self.work)(entry?, worker), sink)
    }
}

/// The columns that describe the generators of this file.
pub(crate) fn generator_columns(input: &Input) -> Vec<&'static str> {
    let is_needed = |column: &&str| match *column {
        "multiplier" => input.has_column("multiplier") || input.has_column("multiplier_hex"),
        "short_lag" | "coefficients" => input.has_column(column),
        _ => true,
    };
    GENERATOR_COLUMNS.into_iter().filter(is_needed).collect()
}

/// Passes on the rows, and counts the faults or else fails with the first.
struct Sorting<'s, R> {
    sink: &'s mut dyn Sink<R>,
    faults: Option<Faults<'s>>,
}

impl<R> Sink<std::result::Result<R, RowError>> for Sorting<'_, R> {
    fn take(&mut self, row: std::result::Result<R, RowError>) -> Result<()> {
        match (row, &mut self.faults) {
            (Ok(row), _) => self.sink.take(row),
            (Err(fault), None) => Err(fault.into()),
            (Err(fault), Some(faults)) => {
                faults.add(fault);
                Ok(())
            }
        }
    }

    fn flush(&mut self) -> Result<()> {
        self.sink.flush()
    }
}
