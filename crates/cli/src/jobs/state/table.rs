//! A state for each generator of a table.

use std::path::Path;

use mwckit_model::prng::Prng;
use mwckit_model::{Generator, State};
use mwckit_tables::number::Variables;
use mwckit_tables::read::{Row, RowError};
use mwckit_tables::write::Cell;
use rug::Integer;
use sha2::{Digest, Sha256};

use super::choice::{Form, StateChoice};
use super::digits;
use crate::ColumnType::{self, Text};
use crate::input::{ClaimText, note_assumptions, using};
use crate::table_job::{TableEntry, TableJob, generator_columns};
use crate::watch::Worker;
use crate::{Columns, GeneratorChoice, Monitor, Result, limits};

const SEEDED_COLUMNS: [&str; 7] = ["family", "base", "lag", "short_lag", "multiplier", "coefficients", "modulus"];
const STORED_COLUMNS: [&str; 9] =
    ["family", "base", "lag", "short_lag", "multiplier", "coefficients", "modulus", "digits", "carry"];

/// A generator of a table, with a state of its own.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SeededRow {
    /// The generator.
    pub generator: Generator,
    /// The seed that gives this generator alone the same stream. None if the table held the state.
    pub seed: Option<u64>,
    /// The digits and the carry.
    pub state: State,
}

/// The seed of a table's row, counted from 1: the first 8 bytes of SHA-256 of the table's seed and that number, all
/// little-endian. Streams rest on it, so it may never change.
///
/// Seeds that differ by a few of SplitMix64's increments share digits. No arithmetic relation survives this hash.
fn row_seed(table_seed: u64, number: u64) -> u64 {
    let digest = Sha256::new().chain_update(table_seed.to_le_bytes()).chain_update(number.to_le_bytes()).finalize();
    u64::from_le_bytes(*digest.first_chunk().expect("a digest has 32 bytes"))
}

impl StateChoice {
    /// The job that gives each row its state, and then makes something of it.
    pub(in crate::jobs) fn table_job<R: Send + 'static>(
        &self,
        path: &Path,
        fill: &GeneratorChoice,
        threads: usize,
        monitor: &Monitor,
        finish: impl Fn(SeededRow, &Row) -> std::result::Result<R, RowError> + Send + Sync + 'static,
    ) -> Result<TableJob<R>> {
        let seed = match self.form()? {
            None => None,
            Some(Form::Seed(seed)) => Some(seed),
            Some(_) => return Err("a state belongs to one generator: for a table, give --seed".into()),
        };
        let used: &[&str] = if seed.is_some() { &SEEDED_COLUMNS } else { &STORED_COLUMNS };
        let input = fill.open_with(path, using(used), &ClaimText::default())?;
        note_assumptions(&input, monitor);
        let stored = ["digits", "carry"].map(|column| seed.is_none() && input.has_column(column));
        if input.row_count() == 0 {
            return Err(format!("{} has no generator to seed", input.name()).into());
        } else if stored[0] != stored[1] {
            let advice = "a state needs both, or else give --seed";
            return Err(format!("{} has only one of the columns `digits` and `carry`: {advice}", input.name()).into());
        } else if seed.is_none() && !stored[0] {
            monitor.note("there is no --seed, so the rows are seeded as by --seed 0");
        }
        let table_seed = (!stored[0]).then(|| seed.unwrap_or(0));
        let start = self.clone();
        let work = move |TableEntry { row, number, generator }: TableEntry, worker: &Worker| {
            let seed = table_seed.map(|table_seed| row_seed(table_seed, number));
            let state = match seed {
                Some(seed) => generator.seeded(seed).map_err(|error| row.error(error))?,
                None => stored_state(&row, &generator)?,
            };
            let state = start.skipped_in_row(&generator, state, worker).map_err(|error| row.error(error))?;
            finish(SeededRow { generator, seed, state }, &row)
        };
        let is_quick = self.skip.is_none();
        Ok(TableJob {
            input,
            columns: Columns::new(),
            work: Box::new(work),
            is_quick,
            threads,
            monitor: monitor.clone(),
        })
    }

    fn skipped_in_row(&self, generator: &Generator, state: State, worker: &Worker) -> Result<State> {
        if self.skip.is_none() {
            return Ok(state);
        }
        let outputs = self.parsed_skip(&Variables::of(generator))?;
        let effort = worker.follow(limits::within(None), "");
        Ok(Prng::from(generator.clone()).skipped(vec![state].into(), &outputs, &effort)?.states.remove(0))
    }
}

/// The job of `mwckit state TABLE`.
pub(super) fn job(
    start: &StateChoice,
    path: &Path,
    fill: &GeneratorChoice,
    threads: usize,
    monitor: &Monitor,
) -> Result<TableJob<SeededRow>> {
    let job = start.table_job(path, fill, threads, monitor, |row, _| Ok(row))?;
    let columns = Columns::<SeededRow>::new()
        .with_generator(&generator_columns(&job.input), |row| Some(&row.generator))
        .with("seed", ColumnType::Integer, |row| row.seed.map(Integer::from))
        .with("digits", Text, |row| Cell::plain(digits::text(&row.state.digits)))
        .with("carry", ColumnType::Integer, |row| row.state.carry.clone());
    Ok(TableJob { columns, ..job })
}

/// A thread that starts from a stuck state or an invalid carry would go unnoticed among thousands, so those are faults.
fn stored_state(row: &Row, generator: &Generator) -> std::result::Result<State, RowError> {
    let digits = row.integers("digits")?.into_iter().map(|digit| digits::unsigned(digit, generator.base())).collect();
    let [carry] =
        <[Integer; 1]>::try_from(row.integers("carry")?).map_err(|_| row.error("the carry must be one number"))?;
    let state = State { digits, carry };
    generator.check_state(&state).map_err(|error| row.error(error))?;
    let carry = generator.check_carry(&state.carry);
    match (carry.is_sound, generator.gets_stuck(&state)) {
        (false, _) => Err(row.error(carry.remark)),
        (_, true) => Err(row.error("the state gets stuck, and repeats one output for ever")),
        _ => Ok(state),
    }
}
