//! One state in all its forms, and how a second one relates to it.

mod choice;
mod digits;
mod position;

use std::time::{Duration, Instant};

use mwckit_model::prng::Position;
use mwckit_model::{Generator, Ratio, State};
use mwckit_tables::number::Variables;
use mwckit_tables::write::Cell;
use rug::Integer;

pub use choice::StateChoice;
pub(super) use position::warn_of_doubtful_state;

use crate::ColumnType::{self, Expression, Text};
use crate::{Columns, GeneratorChoice, Monitor, Result, limits, values};

const DEFAULT_WITHIN: u64 = 1 << 40;
/// Unless a time is given, the length of the cycle is sought for a modulus of up to this size, with this much factoring:
/// a second or two in all.
const CYCLE_BITS: u32 = 1 << 15;
const CYCLE_WORK: u64 = 1_000_000_000;

/// Which state [`state`] is to describe.
#[derive(clap::Args, Clone, Debug, Default)]
#[non_exhaustive]
pub struct StateRequest {
    /// The generator.
    #[command(flatten)]
    pub generator: GeneratorChoice,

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
}

builders!(StateRequest; values: start: StateChoice, time_limit: Duration; parts: generator: GeneratorChoice;
    texts: versus, within);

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
        let started = Instant::now();
        let time_left = || self.time_limit.map(|limit| limit.saturating_sub(started.elapsed()));
        let (generator, prng) = (self.generator.generator()?, self.generator.prng()?);
        let position = self.start.position(&prng, self.generator.preset.as_deref(), monitor)?;
        let second = self.second_state(&generator)?;
        warn_of_doubtful_state(&prng, &position, monitor);
        let Position { mut states, used } = self.start.skipped(&prng, position, time_left(), monitor)?;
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
        let cycle_length = cycle_length(&generator, &state, time_left(), monitor);
        monitor.check_stop()?;
        if cycle_length.is_none() {
            monitor.note("the length of the cycle was not found: --time-limit gives it longer");
        }
        let (word, residue) = (generator.word(&state), generator.residue(&state));
        Ok(StateRow { generator, state, word, residue, cycle_length, distance, ratio })
    }

    /// The columns of `mwckit state`.
    pub fn columns(&self) -> Columns<StateRow> {
        let digits = |row: &StateRow| {
            let spaced = |text: String, digit: &Integer| text + " " + &digit.to_string();
            Cell::plain(row.state.digits[1..].iter().fold(row.state.digits[0].to_string(), spaced))
        };
        Columns::<StateRow>::new()
            .with("digits", Text, digits)
            .with("carry", ColumnType::Integer, |row| row.state.carry.clone())
            .with("word", ColumnType::Integer, |row| row.word.clone())
            .with("residue", ColumnType::Integer, |row| row.residue.clone())
            .with("cycle_length", Expression, |row| {
                row.cycle_length.as_ref().map(|length| Cell::plain(row.generator.period_text(length)))
            })
            .with("distance", ColumnType::Integer, |row| row.distance.clone())
            .with("ratio", Text, |row| row.ratio.as_ref().map(|ratio| Cell::plain(ratio.to_string())))
            .without(if self.versus.is_some() { &[] } else { &["distance", "ratio"] })
    }

    /// The second state, and how far it is sought.
    fn second_state(&self, generator: &Generator) -> Result<Option<(State, Integer)>> {
        let Some(word) = &self.versus else {
            return if self.within.is_some() { Err("--within needs --versus".into()) } else { Ok(None) };
        };
        let parse = |text| choice::integer("--within", text, &Variables::of(generator));
        let within = self.within.as_deref().map_or(Ok(DEFAULT_WITHIN.into()), parse)?;
        if within.is_negative() {
            return Err("--within must not be negative: it counts steps either way".into());
        }
        Ok(Some((choice::state_of_word("--versus", word, generator)?, within)))
    }
}

fn cycle_length(generator: &Generator, state: &State, time: Option<Duration>, monitor: &Monitor) -> Option<Integer> {
    if generator.gets_stuck(state) {
        return Some(1.into());
    }
    let effort = limits::within(time).with_stop_flag(monitor.stop_flag()).with_proof_work(0);
    let is_small = generator.modulus().significant_bits() <= CYCLE_BITS;
    let effort = if time.is_some() { effort } else { is_small.then(|| effort.with_work(CYCLE_WORK))? };
    generator.cycle_length(state, &effort)
}
