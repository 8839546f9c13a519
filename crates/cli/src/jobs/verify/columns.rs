//! The columns of `verify`.

use mwckit_model::combined::near_power_text;
use mwckit_model::{Generator, log2};
use mwckit_tables::parameters::GENERATOR_COLUMNS;
use mwckit_tables::write::Cell;

use super::{Finding, cells, seed};
use crate::ColumnType::{Count, Expression, Integer, Real, Text, Truth};
use crate::Columns;

/// Past this size, a period of 2^k or 2^k - 1 is written as such.
const DECIMAL_BITS: u32 = 1 << 13;

/// With the claim beside the verdict, the output is a claims file again.
pub(super) fn of(is_described: bool, has_parts: bool) -> Columns<Finding> {
    let unsplit = |row: &Finding| Vec::from_iter(row.unsplit.iter().map(ToString::to_string)).join(" ");
    let columns = of_carry_generator(is_described).with("unsplit", Text, move |row| Cell::text(unsplit(row)));
    let parts = |row: &Finding| row.combined.as_ref().map(|combined| Cell::plain(combined.to_string()));
    let columns = if has_parts { columns.with("parts", Text, parts) } else { columns };
    columns
        .with("holds", Truth, |row| row.holds().map(Cell::Truth))
        .with("caution", Text, |row| row.caution.clone().map(Cell::plain))
}

pub(super) fn for_people() -> Columns<Finding> {
    let as_read = |row: &Finding| match (&row.generator, &row.combined) {
        (Some(generator), _) => Cell::plain(generator.to_string()),
        (_, combined) => combined.as_ref().map(|parts| Cell::plain(format!("{parts:#}"))).into(),
    };
    Columns::<Finding>::new()
        .with("name", Text, |row| Cell::text(&row.name))
        .with("verdict", Text, |row| Cell::plain(if row.is_unclaimed() { "no claim" } else { row.verdict.name() }))
        .with("true_period", Expression, |row| period(row, &row.period))
        .with("proof", Text, |row| row.certainty.map(|certainty| Cell::plain(certainty.name())))
        .with("reason", Text, |row| Cell::text(&row.reason))
        .with("generator", Text, as_read)
}

fn of_carry_generator(is_described: bool) -> Columns<Finding> {
    let columns = Columns::<Finding>::new()
        .with("name", Text, |row| Cell::text(&row.name))
        .with("verdict", Text, |row| Cell::plain(row.verdict.name()))
        .with("true_period", Expression, |row| period(row, &row.period))
        .with("proof", Text, |row| row.certainty.map(|certainty| Cell::plain(certainty.name())))
        .with("reason", Text, |row| Cell::text(&row.reason))
        .with_generator(&GENERATOR_COLUMNS, |row| row.generator.as_ref())
        .with("period", Expression, |row| Cell::text(&row.claimed_period))
        .with("primality", Text, |row| row.claimed_primality.map(|primality| Cell::plain(primality.to_string())))
        .with("true_primality", Text, |row| (!row.primality.is_empty()).then(|| Cell::plain(row.primality.clone())))
        .with("index", Integer, |row| row.index.clone())
        .with("period_log2", Real, |row| row.period.as_ref().map(|period| Cell::fixed(log2(period), 2)))
        .with(
            "modulus_bits",
            Count,
            of_generator(|generator| (generator.modulus().significant_bits() as usize).into()),
        );
    if !is_described {
        return columns;
    }
    columns
        .with("modulus", Expression, of_generator(cells::modulus))
        .with("cycles", Integer, |row| row.cycles.as_ref().map(|cycles| cycles.count.clone()))
        .with("lcg_multiplier", Expression, of_generator(cells::lcg_multiplier))
        .with("carry_min", Integer, of_generator(|generator| generator.carry_range().start().into()))
        .with("carry_max", Integer, of_generator(|generator| generator.carry_range().end().into()))
        .with("stuck_states", Text, of_generator(|generator| Cell::plain(cells::stuck_states(generator))))
        .with("seed_period", Expression, |row| period(row, &row.seed_period))
        .with("stuck_words", Text, of_generator(|generator| seed::stuck_words(generator).map(Cell::plain).into()))
}

fn of_generator(cell: fn(&Generator) -> Cell) -> impl Fn(&Finding) -> Option<Cell> {
    move |row| row.generator.as_ref().map(cell)
}

fn period(row: &Finding, period: &Option<rug::Integer>) -> Option<Cell> {
    let period = period.as_ref()?;
    Some(Cell::plain(match &row.generator {
        Some(generator) => generator.period_text(period),
        None if period.significant_bits() > DECIMAL_BITS => near_power_text(period),
        None => period.to_string(),
    }))
}
