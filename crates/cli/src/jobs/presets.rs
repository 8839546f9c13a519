//! The table of presets.

use mwckit_model::Generator;
use mwckit_tables::parameters::GENERATOR_COLUMNS;
use mwckit_tables::presets::{self, CombinedPreset, Preset};
use mwckit_tables::write::Cell;

use crate::ColumnType::Text;
use crate::Columns;

/// Which presets to list.
#[derive(Clone, Debug, Default)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[non_exhaustive]
pub struct PresetsRequest {
    /// Also list every generator of the built-in claims files, sound or not
    #[cfg_attr(feature = "cli", arg(long))]
    pub all: bool,

    /// List the combined generators, LCGs and xorshifts instead, which are for verify
    #[cfg_attr(feature = "cli", arg(long, conflicts_with = "all"))]
    pub combined: bool,
}

builders!(PresetsRequest; values: all: bool, combined: bool);

impl PresetsRequest {
    /// The single generators with a carry that it asks for.
    pub fn presets(&self) -> Vec<Preset> {
        if self.all { presets::all() } else { presets::well_known() }
    }
}

/// The columns of `mwckit presets --combined`.
pub fn combined_preset_columns() -> Columns<CombinedPreset> {
    Columns::<CombinedPreset>::new()
        .with("name", Text, |preset| Cell::text(&preset.name))
        .with("parts", Text, |preset| Cell::plain(preset.generator.to_string()))
        .with("source", Text, |preset| Cell::text(&preset.source))
}

/// The columns of `mwckit presets`.
pub fn preset_columns() -> Columns<Preset> {
    Columns::<Preset>::new()
        .with("name", Text, |preset| Cell::text(&preset.name))
        .with_generator(&GENERATOR_COLUMNS, |preset| Some(&preset.generator))
        .with("aliases", Text, |preset| Cell::text(preset.aliases.join(" ")))
        .with("source", Text, |preset| Cell::text(&preset.source))
        .with("parameter", Text, |preset| Cell::plain(parameter(&preset.generator)))
}

/// Whichever of the multiplier, the short lag and the coefficients it has.
fn parameter(generator: &Generator) -> String {
    match (generator.multiplier(), generator.short_lag()) {
        (Some(multiplier), _) if multiplier.significant_bits() > 32 => format!("a = {multiplier:#x}"),
        (Some(multiplier), _) => format!("a = {multiplier}"),
        (_, Some(short_lag)) => format!("s = {short_lag}"),
        _ => generator.coefficients_text(),
    }
}
