//! `mwckit state`.

use super::front::{Files, Outcome, OutputArgs, Status, Subcommand, check_writable, say, terminal, write_labelled};
use crate::{Columns, CombinedState, Monitor, Result, SeededRow, Sink, StateArray, StateOutcome, StateRequest};

const EXAMPLES: &str = "Examples:
  mwckit state --preset kiss99-18000 --word 1 --skip 1024
  mwckit state --base 2^16 --multiplier 18000 --word 1 --versus 2
  mwckit state --base 2^32 --multiplier 0x6AC690C5 --outputs 693795332 --carry 666
  mwckit state --preset ranlux24_base --cpp-seed 42 --skip -24 --columns digits,carry
  mwckit state kiss99 --words '1 2 3 4' --skip 10^6
  echo 4294967118 4294966893 | mwckit state - --base 2^32 --seed 1 -o states.npy";

/// Convert a state between its forms, move it or compare it; or seed each row of a table
///
/// With no state given, it is the one at which `mwckit stream` starts. An output named .npy, .bin or .h is an array, with
/// a row of multiplier, digits and carry for each generator.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    #[command(flatten)]
    request: StateRequest,

    #[command(flatten)]
    output: OutputArgs,
}

impl Subcommand for Args {
    fn files(&self) -> Files<'_> {
        Files::writing(&self.output.output).reading(&self.request.table).reading_state(&self.request.start)
    }

    fn run(&self, monitor: &Monitor) -> Outcome {
        check_writable(self.output.output.as_deref())?;
        match self.request.prepare(monitor)? {
            StateOutcome::One(row) => match self.array(1)? {
                Some(mut array) => {
                    array.take(SeededRow { generator: row.generator, seed: None, state: row.state })?;
                    commit(array)?;
                }
                None => self.write_one(&row, self.request.columns())?,
            },
            StateOutcome::Combined(_) if self.array(1)?.is_some() => {
                return Err("an array is for generators with one multiplier: write a .csv".into());
            }
            StateOutcome::Combined(state) => self.write_one(&state, CombinedState::columns())?,
            StateOutcome::Table(job) => match self.array(job.rows())? {
                Some(mut array) => {
                    job.run(&mut array)?;
                    commit(array)?;
                }
                None => {
                    let mut table = self.output.table("states", job.columns())?;
                    job.run(&mut table)?;
                    table.commit()?;
                }
            },
        }
        Ok(Status::Done)
    }
}

impl Args {
    fn array(&self, rows: u64) -> Result<Option<StateArray>> {
        let path = self.output.output.as_deref().filter(|_| self.output.format.is_none());
        match path.map(|path| StateArray::create(path, rows)).transpose()?.flatten() {
            Some(_) if self.output.columns.are_given() || self.request.versus.is_some() => {
                Err("an array has fixed columns: leave out --columns and --versus".into())
            }
            array => Ok(array),
        }
    }

    /// A terminal gets a line for each column.
    fn write_one<R: 'static>(&self, row: &R, columns: Columns<R>) -> Result<()> {
        let Some(width) = terminal::width().filter(|_| self.output.is_for_people() && self.output.output.is_none())
        else {
            let mut table = self.output.table("state", columns)?;
            table.row(row)?;
            return Ok(table.commit()?);
        };
        terminal::clear_progress();
        let lines = columns.names().into_iter().zip(columns.cells(row)).map(|(name, cell)| (name, cell.to_string()));
        let mut out = self.output.destination()?;
        write_labelled(&mut out, lines.filter(|(_, text)| !text.is_empty()).collect(), Some(width))?;
        Ok(out.commit()?)
    }
}

fn commit(array: StateArray) -> Result<()> {
    terminal::clear_progress();
    array.commit()?.iter().for_each(|note| say!("note: {note}"));
    Ok(())
}
