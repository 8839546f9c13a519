//! The files of generators that a job reads, and what is claimed of their rows.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::path::Path;

use mwckit_model::{Claim, Generator, PrimalityClaim};
use mwckit_tables::number::{Variables, parse_period, split_list, split_range};
use mwckit_tables::read::{Input, InputOptions, Row};

use crate::{GeneratorChoice, Monitor, Result};

/// Faults in rows that are named one by one. The others are counted.
const NAMED_FAULTS: u64 = 10;

impl GeneratorChoice {
    /// Opens a table or a list, whose missing columns these flags and the `claim` fill.
    pub(crate) fn open_with(&self, path: &Path, mut options: InputOptions, claim: &ClaimText) -> Result<Input> {
        if self.is_complete() {
            return Err("give a table or a generator's flags, not both".into());
        }
        let flags = [
            ("family", self.family.clone()),
            ("base", self.base.clone()),
            ("lag", self.lag.clone()),
            ("period", claim.period.map(str::to_owned)),
            ("primality", claim.primality.map(|primality| primality.to_string())),
        ];
        options.fill = flags.into_iter().filter_map(|(column, text)| Some((column, text?))).collect();
        select(&mut options, self.lines.as_deref(), self.fields.as_deref())?;
        let input = Input::open(path, &options)?;
        if input.is_list() && !input.has_column("base") {
            return Err(format!("{} is a bare list, so give its base, as in --base 2^32", input.name()).into());
        }
        Ok(input)
    }
}

/// A claim as `--period` and `--primality` give it.
#[derive(Default)]
pub(crate) struct ClaimText<'c> {
    pub(crate) period: Option<&'c str>,
    pub(crate) primality: Option<PrimalityClaim>,
}

impl ClaimText<'_> {
    pub(crate) fn about(&self, generator: &Generator) -> Result<Claim> {
        self.with(&Variables::of(generator))
    }

    pub(crate) fn with(&self, variables: &Variables) -> Result<Claim> {
        let period = self.period.map(|text| parse_period(text, variables)).transpose();
        Ok(Claim { period: period.map_err(|error| format!("the period {error}"))?, primality: self.primality })
    }
}

/// One generator, or a file of them. A row's numbers are built only in its turn, as each may take megabytes.
#[allow(clippy::large_enum_variant, reason = "a job has one")]
pub(crate) enum Generators {
    One(Generator),
    File(Input),
}

impl Generators {
    pub(crate) fn count(&self) -> u64 {
        match self {
            Self::One(_) => 1,
            Self::File(input) => input.row_count(),
        }
    }

    /// Visits each generator, and passes over the rows that describe none.
    pub(crate) fn for_each_sound(
        &self,
        monitor: &Monitor,
        mut visit: impl FnMut(Generator) -> Result<()>,
    ) -> Result<()> {
        match self {
            Self::One(generator) => visit(generator.clone()),
            Self::File(input) => for_each_row(input, monitor, |row| row.generator().map_or(Ok(()), &mut visit)),
        }
    }
}

/// Visits each row, until the monitor says to stop.
pub(crate) fn for_each_row(input: &Input, monitor: &Monitor, mut visit: impl FnMut(Row) -> Result<()>) -> Result<()> {
    input.for_each(|row| {
        monitor.check_stop()?;
        visit(row)
    })
}

/// A row's name, or else its place in the file.
pub(crate) fn row_name(row: &Row) -> String {
    Some(row.text("name")).filter(|name| !name.is_empty()).map_or_else(|| row.place(), str::to_owned)
}

/// The faults in the rows of a file.
pub(crate) struct Faults<'f> {
    monitor: &'f Monitor,
    count: u64,
}

impl<'f> Faults<'f> {
    pub(crate) fn new(monitor: &'f Monitor) -> Self {
        Self { monitor, count: 0 }
    }

    pub(crate) fn add(&mut self, fault: impl Display) {
        self.count += 1;
        if self.count <= NAMED_FAULTS {
            self.monitor.error(fault);
        }
    }

    /// Says how many were not named. Returns the count of all.
    pub(crate) fn finish(self) -> u64 {
        match self.count.saturating_sub(NAMED_FAULTS) {
            0 => {}
            1 => self.monitor.error("1 more row has a fault"),
            more => self.monitor.error(format!("{more} more rows have faults")),
        }
        self.count
    }
}

/// Says in one note what was taken from a file, or warns that nothing was.
pub(crate) fn note_assumptions(input: &Input, monitor: &Monitor) {
    note_reading(input, None, monitor);
}

/// The same, with a last sentence of the job's own.
pub(crate) fn note_reading(input: &Input, addition: Option<&str>, monitor: &Monitor) {
    match addition {
        _ if input.row_count() == 0 => monitor.warning(input.summary()),
        Some(sentence) => monitor.note(format!("{} {sentence}", input.summary())),
        None => monitor.note(input.summary()),
    }
}

/// The options of a job that reads these columns; see [`InputOptions::used_columns`].
pub(crate) fn using(columns: &'static [&'static str]) -> InputOptions {
    let mut options = InputOptions::default();
    options.used_columns = Some(columns);
    options
}

/// Adds `--lines` and `--fields` to the options.
pub(crate) fn select(options: &mut InputOptions, lines: Option<&str>, fields: Option<&str>) -> Result<()> {
    options.lines = lines.map(line_range).transpose()?;
    options.fields = fields.into_iter().flat_map(split_list).map(str::to_owned).collect();
    if fields.is_some() && options.fields.is_empty() {
        return Err("--fields is empty: name the numbers of a row, as in lag,multiplier".into());
    }
    Ok(())
}

/// `A..B`, `A-B` or `A`. Either end may be left out.
fn line_range(text: &str) -> Result<RangeInclusive<usize>> {
    let (first, last) = text.split_once('-').unwrap_or_else(|| split_range(text));
    let end = |text: &str, open| if text.trim().is_empty() { Some(open) } else { text.trim().parse().ok() };
    match (end(first, 1), end(last, usize::MAX)) {
        (Some(first @ 1..), Some(last)) if first <= last && !text.trim().is_empty() => Ok(first..=last),
        _ => Err("--lines takes the first and the last line, counted from 1, as in 4..9".into()),
    }
}
