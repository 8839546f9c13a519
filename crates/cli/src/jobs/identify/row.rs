//! What `identify` found, and its columns.

use mwckit_model::combined::{Lcg, Part};
use mwckit_model::identify::{Check, Recurrence};
use mwckit_model::{Certainty, Generator, ModulusKind, Verdict, base_text};
use mwckit_tables::parameters::generator_cell;
use mwckit_tables::presets;
use mwckit_tables::write::Cell;
use rug::Integer;

use crate::ColumnType::{self, Count, Expression, Text};
use crate::Columns;

/// The generator behind some outputs, and where they leave it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Identification {
    /// The generator, if it has a carry.
    pub generator: Option<Generator>,
    /// The generator, if it is a plain LCG.
    pub lcg: Option<Lcg>,
    /// If there is neither: what was ruled out, and the likely causes.
    pub reason: Option<String>,
    /// A preset with that recurrence.
    pub preset: Option<String>,
    /// How many outputs were read.
    pub outputs: u64,
    /// The place of the first output that leaves the recurrence, counted from 1.
    pub departs_at: Option<u64>,
    /// What should have stood there.
    pub expected: Option<Integer>,
    /// How many outputs do not follow from those before them.
    pub departures: u64,
    /// The period of the generator, if it was found. It is not that of code whose outputs depart.
    pub period: Option<Integer>,
    /// What is known of the modulus of a generator with a carry.
    pub modulus_kind: Option<ModulusKind>,
    /// What the period rests on.
    pub certainty: Option<Certainty>,
}

impl Identification {
    /// The columns that take a proof.
    pub(crate) const PERIOD_COLUMNS: [&str; 3] = ["true_period", "true_primality", "proof"];

    pub(super) fn of(check: &Check, preset: Option<String>) -> Self {
        let departure = check.departure();
        let mut row = Self {
            preset: preset.or_else(|| preset_of(check.recurrence())),
            outputs: check.outputs(),
            departs_at: departure.map(|departure| departure.first),
            expected: departure.and_then(|departure| departure.expected.clone()),
            departures: departure.map_or(0, |departure| departure.count),
            ..Self::default()
        };
        match check.recurrence().clone() {
            Recurrence::Carry(generator) => row.generator = Some(generator),
            Recurrence::Lcg(lcg) => row.lcg = Some(lcg),
        }
        row
    }

    pub(super) fn none(outputs: u64, reason: String) -> Self {
        Self { outputs, reason: Some(reason), ..Self::default() }
    }

    /// True if all outputs follow the generator, false if they depart, and unknown if there is no generator.
    pub fn verdict(&self) -> Verdict {
        match (&self.reason, self.departs_at) {
            (Some(_), _) => Verdict::Unknown,
            (None, Some(_)) => Verdict::False,
            (None, None) => Verdict::True,
        }
    }

    /// The columns of `mwckit identify`. An LCG has two more.
    pub fn columns(&self) -> Columns<Self> {
        Self::all_columns().without(if self.lcg.is_some() { &[] } else { &["modulus", "increment"] })
    }

    pub(crate) fn all_columns() -> Columns<Self> {
        let parameter = |name: &'static str, of_lcg: fn(&Lcg) -> Cell| {
            move |row: &Self| {
                (row.generator.as_ref().map(|generator| generator_cell(generator, name)))
                    .or(row.lcg.as_ref().map(of_lcg))
            }
        };
        Columns::<Self>::new()
            .with("family", Text, parameter("family", |_| Cell::plain("lcg")))
            .with_generator(&["base", "lag"], |row| row.generator.as_ref())
            .with("multiplier", ColumnType::Integer, parameter("multiplier", |lcg| lcg.multiplier().into()))
            .with_generator(&["short_lag", "coefficients"], |row| row.generator.as_ref())
            .with("preset", Text, |row| row.preset.as_deref().map(Cell::text))
            .with("outputs", Count, |row| Cell::Number(row.outputs.to_string()))
            .with("departs_at", Count, |row| row.departs_at.map(|place| Cell::Number(place.to_string())))
            .with("expected", ColumnType::Integer, |row| row.expected.clone())
            .with("true_period", Expression, |row| row.period_text().map(Cell::plain))
            .with("true_primality", Text, |row| row.modulus_kind.map(|kind| Cell::plain(kind.name())))
            .with("proof", Text, |row| row.certainty.map(|certainty| Cell::plain(certainty.name())))
            .with("modulus", Expression, |row| row.lcg.as_ref().map(|lcg| Cell::plain(base_text(lcg.modulus()))))
            .with("increment", ColumnType::Integer, |row| row.lcg.as_ref().map(|lcg| lcg.increment().clone()))
    }

    fn period_text(&self) -> Option<String> {
        let period = self.period.as_ref()?;
        Some(self.generator.as_ref().map_or_else(|| period.to_string(), |generator| generator.period_text(period)))
    }
}

fn preset_of(recurrence: &Recurrence) -> Option<String> {
    match recurrence {
        Recurrence::Carry(found) => {
            let is_same = |known: &Generator| known.base() == found.base() && known.modulus() == found.modulus();
            presets::all().into_iter().find(|preset| is_same(&preset.generator)).map(|preset| preset.name)
        }
        Recurrence::Lcg(found) => {
            let is_same = |parts: &[Part]| matches!(parts, [Part::Lcg(known)] if known == found);
            presets::all_combined()
                .into_iter()
                .find(|preset| is_same(preset.generator.parts()))
                .map(|preset| preset.name)
        }
    }
}
