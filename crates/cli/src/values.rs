//! Values that several jobs take as text, and figures that several put into words.

use std::num::NonZeroUsize;
use std::time::Duration;

use mwckit_lattice::{DimensionRange, Dimensions, Projections};
use mwckit_tables::number::{self, Variables};
/// Value parsers for integer expressions: `#[arg(value_parser = values::integer)]`.
pub(crate) use mwckit_tables::number::{parse as integer, parse_u64 as integer_u64, parse_usize as integer_usize};

use crate::Result;

const MAX_THREADS: usize = 4096;

pub(crate) fn seconds(text: &str) -> Result<Duration> {
    let seconds = text.trim().parse().or_else(|_| number::parse(text).map(|seconds| seconds.to_f64()))?;
    Duration::try_from_secs_f64(seconds).map_err(|_| "give a number of seconds, from 0 to 2^63".into())
}

pub(crate) fn threads(text: &str) -> Result<NonZeroUsize> {
    let count = NonZeroUsize::new(number::parse_usize(text)?).filter(|count| count.get() <= MAX_THREADS);
    Ok(count.ok_or(format!("give from 1 to {MAX_THREADS} threads"))?)
}

pub(crate) fn positive(text: &str) -> Result<NonZeroUsize> {
    Ok(NonZeroUsize::new(number::parse_usize(text)?).ok_or("give at least 1")?)
}

/// The value of `--dims`, whose ends may be expressions. Plain numbers come first, so that `2-8` is no difference.
pub(crate) fn dimension_range(text: &str, variables: &Variables) -> Result<DimensionRange> {
    text.parse().or_else(|not_plain| {
        let (first, last) = number::split_range(text);
        let end = |text| number::parse_with(text, variables).ok()?.to_usize();
        Ok(end(first)
            .zip(end(last))
            .and_then(|(first, last)| DimensionRange::new(first, last).ok())
            .ok_or(not_plain)?)
    })
}

/// The same, where every dimension must have a score.
pub(crate) fn dimensions(text: &str) -> Result<Dimensions> {
    let range = dimension_range(text, &Variables::default());
    Ok(range.map_or_else(|_| text.parse(), |range| Dimensions::new(range.first(), range.last()))?)
}

pub(crate) fn projections(text: &str) -> Result<Projections> {
    Ok(number::parse_projections(text, &Variables::default())?)
}

pub(crate) fn duration_text(seconds: f64) -> String {
    let units = [(365.25 * 86400.0, "years"), (86400.0, "days"), (3600.0, "hours"), (60.0, "minutes")];
    let (size, unit) = units.into_iter().find(|(size, _)| seconds >= 2.0 * size).unwrap_or((1.0, "s"));
    format!("{} {unit}", roughly(seconds / size))
}

/// A figure to about three digits.
pub(crate) fn roughly(value: f64) -> String {
    match value {
        ..10.0 => format!("{value:.2}"),
        ..100.0 => format!("{value:.1}"),
        ..1e6 => format!("{value:.0}"),
        _ => format!("{value:.2e}"),
    }
}
