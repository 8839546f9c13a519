//! One row of a table as the flags that name its generator, for a front that holds rows in memory.

use std::path::PathBuf;

use mwckit_tables::parameters::{family_columns, generator_cell};
use mwckit_tables::presets;
use mwckit_tables::read::Row;

use crate::input::{ClaimText, for_each_row, note_assumptions, using};
use crate::{GeneratorChoice, Monitor, Result};

/// They say how the generator is run or scored, and are no part of it.
const SETTINGS: [&str; 4] = ["returns", "seed", "lattice", "stride"];

#[rustfmt::skip]
const USED_COLUMNS: [&str; 14] = [
    "name", "family", "base", "lag", "short_lag", "multiplier", "coefficients", "parts",
    "returns", "seed", "lattice", "stride", "digits", "carry",
];

/// The names and values of flags.
type Flags = Vec<(&'static str, String)>;

impl GeneratorChoice {
    /// The flags that name the generator of a first argument, and those for its settings. The argument is a preset, a
    /// multiplier, or a table of one row, whose missing columns `self` fills.
    #[doc(hidden)]
    pub fn flags_of(mut self, argument: PathBuf, monitor: &Monitor) -> Result<[Flags; 2]> {
        let mut argument = Some(argument);
        self.take_argument(&mut argument, monitor);
        let Some(path) = argument else {
            let Self { preset, family, base, lag, multiplier, .. } = self;
            let flags =
                [("preset", preset), ("family", family), ("base", base), ("lag", lag), ("multiplier", multiplier)];
            return Ok([flags.into_iter().filter_map(|(name, text)| Some((name, text?))).collect(), Flags::new()]);
        };
        if let Some(word) = path.to_str().filter(|word| !word.contains(['.', '/']) && !path.exists()) {
            presets::find(word)?;
        }
        let input = self.open_with(&path, using(&USED_COLUMNS), &ClaimText::default())?;
        if input.row_count() != 1 {
            return Err(format!("this takes one generator, but was given {} rows", input.row_count()).into());
        }
        let mut flags = Default::default();
        for_each_row(&input, monitor, |row| {
            flags = [generator_flags(&row)?, settings(&row)?];
            let is_whole = row.get("parts").is_some()
                || row.text("family") == "lcg"
                || ["family", "base", "lag"].iter().all(|name| row.get(name).is_some());
            if !is_whole {
                note_assumptions(&input, monitor);
            }
            Ok(())
        })?;
        Ok(flags)
    }
}

/// A state comes before a seed, as it does in a table: it may have been moved since it was seeded.
fn settings(row: &Row) -> Result<Flags> {
    let mut settings =
        Flags::from_iter(SETTINGS.into_iter().filter_map(|name| Some((name, row.get(name)?.to_owned()))));
    if row.get("digits").or(row.get("carry")).is_some() {
        settings.retain(|(name, _)| *name != "seed");
        for (flag, column) in [("state", "digits"), ("carry", "carry")] {
            settings.push((flag, Vec::from_iter(row.integers(column)?.iter().map(ToString::to_string)).join(" ")));
        }
    }
    Ok(settings)
}

/// A row with the name and the parameters of a preset is that preset, which may have its own output and seeding.
fn generator_flags(row: &Row) -> Result<Flags> {
    let name = row.text("name");
    let as_preset = vec![("preset", name.to_owned())];
    if let Some(parts) = row.get("parts") {
        let combined = row.combined()?.0.to_string();
        let is_preset = presets::combined(name).is_some_and(|preset| preset.generator.to_string() == combined);
        return Ok(if is_preset { as_preset } else { vec![("part", parts.to_owned())] });
    }
    // As `identify` gives it.
    if row.text("family") == "lcg" {
        let [modulus, multiplier, increment] = ["modulus", "multiplier", "increment"].map(|name| row.integer(name));
        return Ok(vec![(
            "part",
            format!("lcg modulus={} multiplier={} increment={}", modulus?, multiplier?, increment?),
        )]);
    }
    let generator = row.generator()?;
    if !name.is_empty() && presets::find(name).is_ok_and(|preset| preset.generator == generator) {
        return Ok(as_preset);
    }
    Ok(family_columns(generator.family()).map(|name| (name, generator_cell(&generator, name).to_string())).into())
}
