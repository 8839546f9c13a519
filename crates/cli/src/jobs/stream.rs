//! A generator in its first state as a source of outputs, or several side by side.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use mwckit_model::prng::{Position, Prng};
use mwckit_model::stream::{Interleaved, Returns, Source};
use mwckit_runtime::thread_count;
use mwckit_tables::read::{Row, RowError};

use super::bit_source::about_biased_bits;
use super::cautions::Cautions;
use super::state::{SeededRow, warn_of_doubtful_state};
use crate::choice::{BLOCK_HELP, NAMING_FLAGS, PART_HELP};
use crate::memory::ensure_room;
use crate::running::Running;
use crate::{GeneratorChoice, Monitor, Result, StateChoice, limits, values};

/// About what a running stream holds, beside a few copies of its state.
const STREAM_BYTES: u128 = 640;

/// Which generator is streamed, from which state.
#[derive(clap::Args, Clone, Debug, Default)]
#[non_exhaustive]
pub struct StreamRequest {
    /// A table or a list of generators, whose streams are interleaved; - is standard input. Each is seeded as `state`
    /// does it, or starts from the columns digits and carry. What is no file is a preset, or a multiplier
    #[arg(conflicts_with_all = NAMING_FLAGS)]
    pub table: Option<PathBuf>,

    /// The state. With none it is the published start of a preset that has one, or else that of seed 0.
    #[command(flatten)]
    pub start: StateChoice,

    /// What a step returns: new-digit, previous-digit or folded
    #[arg(long, value_name = "WHAT", help_heading = "Output")]
    pub returns: Option<Returns>,

    /// Short for `--returns folded`: the newest digit XOR the carry
    #[arg(long, conflicts_with = "returns", help_heading = "Output")]
    pub fold: bool,

    /// Interleave this many streams of the generator, each a default jump after the last
    #[arg(long, value_name = "N", value_parser = values::positive, help_heading = "Output")]
    pub streams: Option<NonZeroUsize>,

    /// The generator.
    #[command(flatten)]
    pub generator: GeneratorChoice,

    /// The parts of a combined generator.
    #[arg(long, value_name = "SPEC", help = PART_HELP, help_heading = "Generator")]
    pub part: Vec<String>,

    /// The length of RANLUX's blocks.
    #[arg(long, value_name = "P", value_parser = values::integer_usize, help = BLOCK_HELP, help_heading = "Generator")]
    pub block: Option<usize>,
}

builders!(StreamRequest;
    values: start: StateChoice, returns: Returns, fold: bool, streams: NonZeroUsize, part: Vec<String>, block: usize;
    options: table: PathBuf; parts: generator: GeneratorChoice);

/// One or more streams, interleaved output by output.
#[doc(hidden)]
pub struct Streams {
    pub source: Box<dyn Source + Send>,
    pub count: usize,
    /// The generator of the first. All have its range of outputs.
    pub first: Prng,
    /// What they are, in a few words.
    pub subject: String,
}

impl StreamRequest {
    /// The outputs. If they are wanted `as_bits`, a range that biases those gets a warning.
    pub fn open(&self, as_bits: bool, monitor: &Monitor) -> Result<Box<dyn Source>> {
        Ok(self.open_streams(as_bits, monitor)?.source)
    }

    /// As [`Self::open`], with what the outputs come from.
    #[doc(hidden)]
    pub fn open_streams(&self, as_bits: bool, monitor: &Monitor) -> Result<Streams> {
        let streams = match Running::of(&self.table, &self.generator, &self.part, self.block, monitor)? {
            Running::One { prng, preset } => self.of_one(prng, preset, monitor)?,
            Running::Table(path) => self.of_table(&path, monitor)?,
        };
        if let Some(bias) = about_biased_bits(&streams.first).filter(|_| as_bits) {
            monitor.warning(bias);
        }
        Ok(streams)
    }

    /// One generator as it runs, and the place of its first output.
    #[doc(hidden)]
    pub fn start_of_one(&self, monitor: &Monitor) -> Result<(Prng, Position)> {
        match Running::of(&self.table, &self.generator, &self.part, self.block, monitor)? {
            Running::One { prng, preset } => self.started(prng, preset.as_deref(), monitor),
            Running::Table(_) => Err("give one generator, and not a table".into()),
        }
    }

    fn asked_returns(&self) -> Option<Returns> {
        if self.fold { Some(Returns::Folded) } else { self.returns }
    }

    fn started(&self, mut prng: Prng, preset: Option<&str>, monitor: &Monitor) -> Result<(Prng, Position)> {
        match (&mut prng, self.asked_returns()) {
            (_, None) => {}
            (Prng::Carry { returns, block: None, .. }, Some(asked)) => *returns = asked,
            _ => return Err("this generator has only its own output: leave out --fold and --returns".into()),
        }
        if preset.is_none() && prng.parts().len() > 1 {
            let width = prng.output_range().significant_bits() - 1;
            monitor.note(format!(
                "an output is the sum of the parts' outputs after the step, modulo 2^{width}; a part with a carry has \
                 its family's usual output, and discards nothing"
            ));
        }
        let position = self.start.position(&prng, preset, monitor)?;
        if let Prng::Carry { generator, block: Some(_), .. } = &prng {
            let carry = generator.check_carry(&position.states[0].carry);
            if !carry.is_sound {
                return Err(carry.remark.into());
            }
        }
        warn_of_doubtful_state(&prng, &position, monitor);
        let jump = self.streams.filter(|count| count.get() > 1).map(|_| prng.default_jump());
        let cautions = [prng.caution(jump.as_ref()), self.start.seed.and_then(|seed| prng.seed_caution(seed))];
        cautions.into_iter().flatten().for_each(|caution| monitor.warning(caution));
        let position = self.start.skipped(&prng, position, None, monitor)?;
        Ok((prng, position))
    }

    fn of_one(&self, prng: Prng, preset: Option<String>, monitor: &Monitor) -> Result<Streams> {
        let (first, mut position) = self.started(prng, preset.as_deref(), monitor)?;
        let count = self.streams.map_or(1, NonZeroUsize::get);
        ensure_stream_room(count as u64, &first)?;
        let jump = first.default_jump();
        let effort = limits::within(None).with_stop_flag(monitor.stop_flag());
        let mut sources = Vec::new();
        for done in 1..count {
            let next = first.skipped(position.clone(), &jump, &effort);
            monitor.check_stop()?;
            monitor.count(done as u64, count as u64, "streams");
            sources.push(first.stream(std::mem::replace(&mut position, next?))?);
        }
        sources.push(first.stream(position)?);
        let name = preset.unwrap_or_else(|| format!("{first:#}"));
        let subject = if count == 1 { name } else { format!("{count} streams of {name}") };
        Ok(Streams { source: joined(sources), count, first, subject })
    }

    fn of_table(&self, path: &Path, monitor: &Monitor) -> Result<Streams> {
        if self.streams.is_some() {
            return Err("a table has a stream for each row, so leave out --streams".into());
        }
        let asked = self.asked_returns();
        let start =
            move |SeededRow { generator, state, .. }: SeededRow, row: &Row| -> std::result::Result<_, RowError> {
                let mut prng = Prng::from(generator);
                if let (Prng::Carry { returns, .. }, Some(asked)) = (&mut prng, asked) {
                    *returns = asked;
                }
                let source = prng.stream(vec![state].into()).map_err(|error| row.error(error))?;
                Ok((source, prng.caution(None), prng, row.clone()))
            };
        let job = self.start.table_job(path, &self.generator, thread_count(None), monitor, start)?;
        let mut sources = Vec::new();
        let mut cautions = Cautions::default();
        let mut first: Option<Prng> = None;
        job.run(&mut |(source, caution, prng, row): (_, Option<_>, Prng, Row)| {
            match &first {
                Some(first) if first.output_range() == prng.output_range() => {}
                Some(_) => {
                    let cause = "its outputs have another range than the first row's, so they cannot be interleaved";
                    return Err(row.error(format!("{cause}: choose rows of one base, as with --lines")).into());
                }
                None => ensure_stream_room(job.rows(), first.insert(prng))?,
            }
            if let Some(caution) = caution {
                cautions.add(row.place(), caution);
            }
            sources.push(source);
            Ok(())
        })?;
        cautions.warn(job.rows(), monitor);
        let count = sources.len();
        let subject = format!("{count} generator{} of {}", if count == 1 { "" } else { "s" }, job.input.name());
        Ok(Streams { source: joined(sources), count, first: first.expect("the table has a row"), subject })
    }
}

fn joined(mut sources: Vec<Box<dyn Source + Send>>) -> Box<dyn Source + Send> {
    if sources.len() == 1 { sources.remove(0) } else { Box::new(Interleaved::new(sources)) }
}

fn ensure_stream_room(count: u64, prng: &Prng) -> Result<()> {
    let lag = prng.generator().map_or(1, |generator| generator.lag());
    let each = STREAM_BYTES + u128::from(prng.state_bits()) / 2 + 16 * lag as u128;
    ensure_room(u128::from(count) * each, &format!("{count} streams"), "take fewer")
}
