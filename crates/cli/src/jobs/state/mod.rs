//! One state in all its forms and how a second one relates to it, or a state for each row of a table.

mod array;
mod choice;
mod combined;
mod digits;
mod position;
mod table;

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use mwckit_model::prng::{Position, Prng};
use mwckit_model::{Generator, Ratio, State};
use mwckit_numtheory::Effort;
use mwckit_runtime::thread_count;
use mwckit_tables::number::Variables;
use mwckit_tables::write::Cell;
use rug::Integer;

pub use array::StateArray;
pub use choice::StateChoice;
pub use combined::CombinedState;
pub(super) use position::warn_of_doubtful_state;
pub use table::SeededRow;

use crate::ColumnType::{self, Expression, Text};
use crate::choice::{BLOCK_HELP, NAMING_FLAGS, PART_HELP};
use crate::running::Running;
use crate::{Columns, GeneratorChoice, Monitor, Result, TableJob, limits, values};

const DEFAULT_WITHIN: u64 = 1 << 40;
/// Unless a time is given, the length of the cycle is sought for a modulus of up to this size, with this much factoring:
/// a second or two in all.
const CYCLE_BITS: u32 = 1 << 15;
const CYCLE_WORK: u64 = 1_000_000_000;

/// Which state [`state`] is to describe.
#[derive(clap::Args, Clone, Debug, Default)]
#[non_exhaustive]
pub struct StateRequest {
    /// A table or a list of generators, each of which gets a state of its own from --seed; - is standard input. What is
    /// no file is a preset, or a multiplier
    #[arg(conflicts_with_all = NAMING_FLAGS)]
    pub table: Option<PathBuf>,

    /// The generator.
    #[command(flatten)]
    pub generator: GeneratorChoice,

    /// The parts of a combined generator.
    #[arg(long, value_name = "SPEC", help = PART_HELP, help_heading = "Generator")]
    pub part: Vec<String>,

    /// The length of RANLUX's blocks.
    #[arg(long, value_name = "P", value_parser = values::integer_usize, help = BLOCK_HELP, help_heading = "Generator")]
    pub block: Option<usize>,

    /// The state. With none, it is the one at which `stream` starts.
    #[command(flatten)]
    pub start: StateChoice,

    /// A second state, written as for --word, whose distance and ratio from the first are wanted
    #[arg(long, value_name = "WORD", allow_hyphen_values = true, help_heading = "Comparison")]
    pub versus: Option<String>,

    /// Look for the second state up to this many steps either way [default: 2^40]
    #[arg(long, value_name = "N", allow_negative_numbers = true, help_heading = "Comparison")]
    pub within: Option<String>,

    /// Give up after this long [default: no limit, but the length of the cycle is sought only briefly]
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds, allow_negative_numbers = true)]
    pub time_limit: Option<Duration>,

    /// How many threads work on a table [default: one for each core]
    #[arg(long, value_name = "N", value_parser = values::threads)]
    pub threads: Option<NonZeroUsize>,
}

builders!(StateRequest; 
    values: part: Vec<String>, block: usize, start: StateChoice, time_limit: Duration, threads: NonZeroUsize;
    options: table: PathBuf; parts: generator: GeneratorChoice; texts: versus, within);

/// What [`StateRequest::prepare`] gives.
#[allow(clippy::large_enum_variant, reason = "there is one for a request")]
pub enum StateOutcome {
    /// The state of one generator with a carry.
    One(StateRow),
    /// The state of a combined generator.
    Combined(CombinedState),
    /// The job that seeds a table.
    Table(TableJob<SeededRow>),
}

/// A state in all its forms.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct StateRow {
    /// Whose state it is.
    pub generator: Generator,
    /// The digits and the carry.
    pub state: State,
    /// The packed word. A carry that is negative and invalid has none.
    pub word: Option<Integer>,
    /// The state of the equivalent LCG.
    pub residue: Integer,
    /// The length of the cycle that it lies on or runs into, if that was found.
    pub cycle_length: Option<Integer>,
    /// The signed number of steps to the second state, if that is within reach.
    pub distance: Option<Integer>,
    /// The second state's residue over this one's, if that fraction is too small to be chance.
    pub ratio: Option<Ratio>,
}

/// Describes the state after the skip.
///
/// ```
/// let request = mwckit::StateRequest::default().generator(mwckit::GeneratorChoice::preset("kiss99-18000"));
/// let request = request.start(mwckit::StateChoice::default().word(1)).versus(439553988);
/// assert_eq!(mwckit::state(&request)?.distance, Some(1024.into()));
/// # Ok::<(), mwckit::Error>(())
/// ```
pub fn state(request: &StateRequest) -> Result<StateRow> {
    request.run(&Monitor::default())
}

impl StateRequest {
    /// As [`state`], with notes and progress.
    pub fn run(&self, monitor: &Monitor) -> Result<StateRow> {
        match self.prepare(monitor)? {
            StateOutcome::One(row) => Ok(row),
            _ => Err("this is no single generator with a carry, so call `prepare`".into()),
        }
    }

    /// Describes the state of one generator, or opens the table.
    pub fn prepare(&self, monitor: &Monitor) -> Result<StateOutcome> {
        let started = Instant::now();
        let time_left = || self.time_limit.map(|limit| limit.saturating_sub(started.elapsed()));
        let (prng, preset) = match Running::of(&self.table, &self.generator, &self.part, self.block, monitor)? {
            Running::One { prng, preset } => (prng, preset),
            Running::Table(_) if self.versus.is_some() || self.within.is_some() || self.time_limit.is_some() => {
                return Err("--versus, --within and --time-limit are for one generator, and not for a table".into());
            }
            Running::Table(path) => {
                let job = table::job(&self.start, &path, &self.generator, thread_count(self.threads), monitor)?;
                return Ok(StateOutcome::Table(job));
            }
        };
        let position = self.start.position(&prng, preset.as_deref(), monitor)?;
        let second = self.second_state(&prng)?;
        warn_of_doubtful_state(&prng, &position, monitor);
        let position = self.start.skipped(&prng, position, time_left(), monitor)?;
        let (outcome, has_cycle_length) = match prng {
            Prng::Carry { generator, .. } => {
                let row = Self::describe(generator, position, second, &time_left, monitor)?;
                let has_cycle_length = row.cycle_length.is_some();
                (StateOutcome::One(row), has_cycle_length)
            }
            Prng::Combined { ref parts, .. } => {
                let effort = cycle_effort(prng.state_bits(), time_left(), monitor);
                let state = CombinedState::new(parts, &position.states, effort)?;
                let has_cycle_length = state.cycle_length.is_some();
                (StateOutcome::Combined(state), has_cycle_length)
            }
        };
        monitor.check_stop()?;
        if !has_cycle_length {
            monitor.note("the length of the cycle was not found: --time-limit gives it longer");
        }
        Ok(outcome)
    }

    fn describe(
        generator: Generator,
        Position { mut states, used }: Position,
        second: Option<(State, Integer)>,
        time_left: &dyn Fn() -> Option<Duration>,
        monitor: &Monitor,
    ) -> Result<StateRow> {
        let state = states.remove(0);
        if used > 0 {
            monitor.note(format!("this state is {used} outputs into its block, and --state would start a new block"));
        }
        let (mut distance, mut ratio) = (None, None);
        if let Some((second, within)) = second {
            let (mut shown, mut is_late) = (0, false);
            let total_work = within.clone().min(generator.modulus().clone()).sqrt().to_u64().unwrap_or(u64::MAX);
            distance = generator.distance(&state, &second, &within, |ruled_out| {
                if std::mem::replace(&mut shown, ruled_out) != ruled_out {
                    monitor.activity(&format!("no distance up to 2^{}; looking further", ruled_out.ilog2()));
                }
                // The work grows as the square root of the distance.
                monitor.count(ruled_out.isqrt() as u64, total_work, "steps");
                is_late = time_left() == Some(Duration::ZERO);
                monitor.check_stop().is_ok() && !is_late
            });
            if is_late && distance.is_none() {
                return Err(format!(
                    "the search for a distance did not end within --time-limit: there is none up to {shown}"
                )
                .into());
            }
            ratio = generator.ratio(&state, &second);
        }
        let cycle_length = match cycle_effort(generator.modulus().significant_bits(), time_left(), monitor) {
            _ if generator.gets_stuck(&state) => Some(1.into()),
            effort => effort.and_then(|effort| generator.cycle_length(&state, &effort)),
        };
        let (word, residue) = (generator.word(&state), generator.residue(&state));
        Ok(StateRow { generator, state, word, residue, cycle_length, distance, ratio })
    }

    /// The columns of `mwckit state`.
    pub fn columns(&self) -> Columns<StateRow> {
        let hex = |number: &Integer| Cell::plain(format!("{number:#x}"));
        Columns::<StateRow>::new()
            .with("digits", Text, |row| Cell::plain(digits::text(&row.state.digits)))
            .with("carry", ColumnType::Integer, |row| row.state.carry.clone())
            .with("word", ColumnType::Integer, |row| row.word.clone())
            .with("residue", ColumnType::Integer, |row| row.residue.clone())
            .with("cycle_length", Expression, |row| {
                row.cycle_length.as_ref().map(|length| Cell::plain(row.generator.period_text(length)))
            })
            .with("distance", ColumnType::Integer, |row| row.distance.clone())
            .with("ratio", Text, |row| row.ratio.as_ref().map(|ratio| Cell::plain(ratio.to_string())))
            .with("word_hex", Text, move |row| row.word.as_ref().map(hex))
            .with("residue_hex", Text, move |row| hex(&row.residue))
            .without(if self.versus.is_some() { &[] } else { &["distance", "ratio"] })
    }

    /// The second state, and how far it is sought.
    fn second_state(&self, prng: &Prng) -> Result<Option<(State, Integer)>> {
        let Some(word) = &self.versus else {
            return if self.within.is_some() { Err("--within needs --versus".into()) } else { Ok(None) };
        };
        let generator =
            prng.generator().ok_or("--versus is for one generator with a carry: compare that part alone")?;
        let parse = |text| choice::integer("--within", text, &Variables::of(generator));
        let within = self.within.as_deref().map_or(Ok(DEFAULT_WITHIN.into()), parse)?;
        if within.is_negative() {
            return Err("--within must not be negative: it counts steps either way".into());
        }
        Ok(Some((choice::state_of_word("--versus", word, generator)?, within)))
    }
}

/// What may be spent on the length of a cycle, for a state of so many bits.
fn cycle_effort(bits: u32, time: Option<Duration>, monitor: &Monitor) -> Option<Effort> {
    let effort = limits::within(time).with_stop_flag(monitor.stop_flag()).with_proof_work(0);
    if time.is_some() { Some(effort) } else { (bits <= CYCLE_BITS).then(|| effort.with_work(CYCLE_WORK)) }
}
