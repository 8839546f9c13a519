//! The values of the search's flags: ranges, lists, residue classes and floors.

use std::ops::RangeInclusive;
use std::path::Path;
use std::str::FromStr;

use mwckit_lattice::Aggregate;
use mwckit_search::Progression;
use mwckit_tables::number::{self, Variables, split_list, split_range};
use mwckit_tables::read::Input;
use rug::Integer;

use super::SearchRequest;
use crate::input::{for_each_row, note_assumptions, select, using};
use crate::{Monitor, Result};

/// More lags than this in one search is a slip of the hand.
const MAX_LAGS: usize = 1 << 20;
/// A search holds its list in memory.
const MAX_LISTED: u64 = 1 << 22;

pub(super) fn lag_range(text: &str) -> Result<RangeInclusive<usize>> {
    let (first, last) = split_range(text);
    let (first, last) = (number::parse_usize(first)?, number::parse_usize(last)?);
    if first > last {
        return Err(format!("the range `{text}` is empty: put the smaller end first").into());
    }
    Ok(first..=last)
}

/// Lags and ranges of lags, each lag once.
pub(super) fn lags(flag: &str, text: &str, monitor: &Monitor) -> Result<Vec<usize>> {
    let single = number::parse_usize(text).ok();
    match (single, &text.split(',').collect::<Vec<_>>()[..]) {
        (Some(lag), [_] | [_, _]) if text.split_once(',').is_none_or(|(_, second)| second.starts_with('0')) => {
            note_if_grouped(flag, text, &lag.into(), monitor);
            return Ok(vec![lag]);
        }
        (Some(lag), [first, second]) => {
            return Err(
                format!("`{text}` is ambiguous: write {lag} for one lag, or \"{first}, {second}\" for two").into()
            );
        }
        _ => {}
    }
    let mut lags = Vec::new();
    for item in split_list(text) {
        let range = lag_range(item)?;
        if range.end() - range.start() >= MAX_LAGS - lags.len() {
            return Err("one search takes at most 2^20 lags: split it".into());
        }
        lags.extend(range);
    }
    Ok(first_of_each(lags))
}

/// `489,490` and `64 128` are single numbers with their digits in groups, but may have been meant as lists.
fn note_if_grouped(flag: &str, text: &str, value: &Integer, monitor: &Monitor) {
    let groups: Vec<&str> = text.trim().split([',', ' ']).collect();
    if groups.len() > 1 && groups.iter().all(|group| group.parse::<u16>().is_ok()) {
        monitor.note(format!(
            "{flag} `{text}` was read as the one number {value}; write a list as \"{}\"",
            groups.join(", ")
        ));
    }
}

fn first_of_each<T: Clone + Eq + std::hash::Hash>(mut values: Vec<T>) -> Vec<T> {
    let mut seen = std::collections::HashSet::new();
    values.retain(|value| seen.insert(value.clone()));
    values
}

pub(super) fn coefficient_ranges(text: &str, variables: &Variables) -> Result<Vec<Progression>> {
    let range = |item| {
        let (first, last) = split_range(item);
        Ok(Progression::new(number::parse_with(first, variables)?, &number::parse_with(last, variables)?, 1.into())?)
    };
    split_list(text).into_iter().map(range).collect()
}

/// A list of multipliers. With the letter i in it, all its values from 2 to b - 1 as i runs up from 1.
pub(super) fn multipliers(text: &str, base: &Integer, monitor: &Monitor) -> Result<Vec<Integer>> {
    let variables = Variables::default().with('b', base.clone());
    if let Ok(single) = number::parse_with(text, &variables) {
        note_if_grouped("--multipliers", text, &single, monitor);
        return Ok(vec![single]);
    }
    if !text.contains('i') {
        return Ok(first_of_each(number::parse_list(text, &variables)?));
    }
    let mut all = Vec::new();
    for exponent in 1..=base.significant_bits().min(1 << 12) {
        all.extend(number::parse_list(text, &variables.clone().with('i', exponent.into()))?);
    }
    all.retain(|multiplier| *multiplier >= 2 && multiplier < base);
    Ok(first_of_each(all))
}

/// The multipliers of a table or a list.
pub(super) fn multipliers_in(path: &Path, request: &SearchRequest, monitor: &Monitor) -> Result<Vec<Integer>> {
    let mut options = using(&["multiplier"]);
    select(&mut options, request.lines.as_deref(), request.fields.as_deref())?;
    let input = Input::open(path, &options)?;
    if input.row_count() > MAX_LISTED {
        return Err(format!("{} has more than 2^22 multipliers: split it, or give a range", input.name()).into());
    }
    note_assumptions(&input, monitor);
    let mut all = Vec::new();
    for_each_row(&input, monitor, |row| {
        all.push(row.multiplier()?);
        Ok(())
    })?;
    Ok(first_of_each(all))
}

pub(super) fn residue_class(text: &str) -> Result<(Integer, Integer)> {
    let parts = ["mod", "%"].into_iter().find_map(|separator| text.split_once(separator));
    let (residue, modulus) = parts.ok_or("write a residue class as \"5 mod 8\"")?;
    let modulus = number::parse(modulus)?;
    if modulus < 1 {
        return Err("the modulus of a residue class must be at least 1".into());
    }
    Ok((number::parse(residue)?, modulus))
}

/// The least scores that a search allows, written `0.5`, `f2=0.9`, or several such between commas.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Floors {
    /// For every dimension and projection.
    pub everywhere: Option<f64>,
    /// For single dimensions, as (t, the least f_t).
    pub by_dimension: Vec<(usize, f64)>,
}

impl FromStr for Floors {
    type Err = &'static str;

    fn from_str(text: &str) -> std::result::Result<Self, Self::Err> {
        const FORM: &str = "write a least score with a decimal point, as 0.5, or as 0.5,f2=0.9 to ask more of f2";
        let mut floors = Self::default();
        for item in text.split(',').map(str::trim) {
            match item.split_once('=') {
                Some((name, floor)) => {
                    let t = name.trim().trim_start_matches(['f', '_']).parse().map_err(|_| FORM)?;
                    floors.by_dimension.push((t, floor.trim().parse().map_err(|_| FORM)?));
                }
                None if floors.everywhere.is_none() => floors.everywhere = Some(item.parse().map_err(|_| FORM)?),
                None => return Err(FORM),
            }
        }
        Ok(floors)
    }
}

/// What a search ranks by: an aggregate score, or `none`.
#[derive(Clone, Copy, Debug)]
pub struct Rank(pub Option<Aggregate>);

impl FromStr for Rank {
    type Err = mwckit_lattice::Error;

    fn from_str(text: &str) -> std::result::Result<Self, Self::Err> {
        if text.eq_ignore_ascii_case("none") { Ok(Self(None)) } else { text.parse().map(Some).map(Self) }
    }
}
