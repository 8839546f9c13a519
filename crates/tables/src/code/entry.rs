//! One generator to write, from a row, a preset or parameters.

use mwckit_model::Generator;
use mwckit_model::stream::Returns;
use rug::Integer;

use crate::presets::{self, UnknownPreset};
use crate::read::{Row, RowError};

/// The columns that are copied into comments, with their labels.
const NOTES: [(&str, &str); 5] = [
    ("source", "Source"),
    ("note", "Note"),
    ("min", "Least score"),
    ("harmonic", "Harmonic score"),
    ("geometric", "Geometric score"),
];

/// A generator, with what its code is called and says about it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Entry {
    /// Any text; identifiers are made from its letters and digits.
    pub name: Option<String>,
    /// Its parameters.
    pub generator: Generator,
    /// What a step returns.
    pub returns: Returns,
    /// Comments, each a label and any text.
    pub notes: Vec<(&'static str, String)>,
    /// How many outputs a complete generator's `jump` skips, or goes back if negative. By default about m^(1/2).
    pub jump: Option<Integer>,
    /// Whether a complete generator in Rust or C has the smallest integer types that hold a step.
    pub narrow: bool,
}

impl Entry {
    /// A generator without a name, returning what its family does.
    pub fn new(generator: Generator) -> Self {
        let returns = Returns::of(generator.family());
        Self { name: None, generator, returns, notes: Vec::new(), jump: None, narrow: false }
    }

    /// A row's generator, with its `name`, `returns`, `source`, `note` and scores where it has them.
    pub fn of_row(row: &Row) -> Result<Self, RowError> {
        let mut entry = Self::new(row.generator()?);
        entry.name = row.get("name").map(str::to_owned);
        if let Some(returns) = row.get("returns") {
            entry.returns = returns.parse().map_err(|error| row.error(error))?;
        }
        entry.notes.extend(NOTES.iter().filter_map(|&(column, label)| Some((label, row.get(column)?.to_owned()))));
        Ok(entry)
    }

    /// A generator of `mwckit-rng`, returning what it does there, or any other preset.
    pub fn of_preset(name: &str) -> Result<Self, UnknownPreset> {
        let named = |name: &str| Some(Self::of_row(presets::implementation(name)?).expect("a built-in row is sound"));
        if let Some(entry) = named(name) {
            return Ok(entry);
        }
        let preset = presets::find(name)?;
        let notes = vec![("Source", preset.source)];
        Ok(named(&preset.name).unwrap_or(Self { name: Some(preset.name), notes, ..Self::new(preset.generator) }))
    }

    /// A name made of the family, base and lag, such as `fmc_b64_r3` for base 2^64.
    pub fn default_name(&self) -> String {
        let bits = self.generator.output_width();
        let base = if self.generator.base().is_power_of_two() { format!("_b{bits}") } else { String::new() };
        format!("{}{base}_r{}", self.generator.family(), self.generator.lag())
    }
}
