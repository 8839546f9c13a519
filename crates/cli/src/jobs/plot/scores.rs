//! The score in each dimension, of several generators side by side.

use std::path::Path;

use mwckit_lattice::{Criteria, Scorer};
use mwckit_model::prng::Prng;
use mwckit_tables::plot::{Content, MAX_SERIES, Plot, Series, row_label};
use mwckit_tables::presets;

use crate::input::{ClaimText, note_assumptions, using};
use crate::jobs::spectral::notes::about_defects;
use crate::{Files, GeneratorChoice, LatticeChoice, LcgChoice, Monitor, Result, values};

const USED_COLUMNS: [&str; 7] = ["name", "family", "base", "lag", "short_lag", "multiplier", "coefficients"];

/// Whose scores [`ScoresRequest::run`] is to draw.
#[derive(clap::Args, Clone, Debug, Default)]
#[non_exhaustive]
pub struct ScoresRequest {
    /// A preset, or a table of generators such as a search's (`-` is standard input)
    #[arg(value_name = "PRESET|FILE")]
    pub sources: Vec<String>,

    /// How many rows to draw from the top of each table [default: 3]
    #[arg(long, value_name = "N", value_parser = values::integer_usize)]
    pub rows: Option<usize>,

    /// One more generator, or what fills the columns that the tables lack.
    #[command(flatten)]
    pub generator: LcgChoice,

    /// The lattice and its dimensions.
    #[command(flatten)]
    pub lattice: LatticeChoice,
}

builders!(ScoresRequest; values: sources: Vec<String>, rows: usize, lattice: LatticeChoice; parts: generator: LcgChoice);

impl ScoresRequest {
    /// The picture. The monitor hears which low scores are no fault of a multiplier.
    pub fn run(&self, monitor: &Monitor) -> Result<Plot> {
        let subjects = self.subjects(monitor)?;
        if subjects.is_empty() {
            let advice = "name presets or a table with rows, as in `plot scores fmc256 mwc256`";
            return Err(format!("there is nothing to draw: {advice}").into());
        } else if subjects.len() > MAX_SERIES {
            return Err(format!("there are too many generators to tell apart: give at most {MAX_SERIES}").into());
        }
        let (kind, stride) = (self.lattice.kind, self.lattice.stride.unwrap_or(1));
        let (mut scorer, mut series) = (Scorer::new(Criteria::new(self.lattice.dims)), Vec::new());
        let mut has_defects = false;
        for (label, prng) in subjects {
            for note in
                prng.generator().iter().flat_map(|generator| about_defects(generator, kind, stride, self.lattice.dims))
            {
                monitor.note(format!("{label}: {note}"));
                has_defects = true;
            }
            let lattice = prng.lattice(kind, stride).map_err(|error| format!("{label}: {error}"))?;
            series.push(Series::of(label, &scorer.scores(&lattice)?));
        }
        let stride = if stride > 1 { format!(", stride {stride}") } else { String::new() };
        let reading = match has_defects {
            true => "a generator's form forces some scores near 0, whatever its multiplier",
            false => "higher is better, and 1 is the densest lattice known",
        };
        let subtitle = format!("{kind} lattice{stride}; {reading}");
        Ok(Plot { title: "Spectral score by dimension".into(), subtitle, content: Content::Scores(series) })
    }

    /// Adds the tables that it reads to a job's files.
    #[doc(hidden)]
    pub fn add_files<'f>(&'f self, files: Files<'f>) -> Files<'f> {
        files.reading(self.sources.iter().filter(|source| is_file(source)))
    }

    fn subjects(&self, monitor: &Monitor) -> Result<Vec<(String, Prng)>> {
        let flags = &self.generator.generator;
        // Flags that name no generator of their own fill the columns that the files lack.
        let flags_fill =
            !flags.is_complete() && self.sources.iter().any(|source| is_file(source) || presets::prng(source).is_err());
        let common = if flags_fill { flags.clone() } else { GeneratorChoice::default() };
        let mut subjects = Vec::new();
        for source in &self.sources {
            if is_file(source) {
                let end = subjects.len().saturating_add(self.rows.unwrap_or(3)).min(MAX_SERIES + 1);
                let input = common.open_with(Path::new(source), using(&USED_COLUMNS), &ClaimText::default())?;
                note_assumptions(&input, monitor);
                input.for_each(|row| -> Result<()> {
                    if subjects.len() < end {
                        let generator = row.generator()?;
                        subjects.push((row_label(&row, &generator), generator.into()));
                    }
                    Ok(())
                })?;
            } else {
                let (mut choice, mut argument) = (GeneratorChoice::default(), Some(source.into()));
                choice.take_argument(&mut argument, monitor);
                if let Some(multiplier) = choice.multiplier {
                    subjects.push((source.clone(), common.clone().multiplier(multiplier).prng()?));
                } else {
                    let name = presets::find(source).map_or_else(|_| source.clone(), |preset| preset.name);
                    subjects.push((name, presets::prng(source)?));
                }
            }
        }
        if (flags.is_given() || self.generator.modulus.is_some()) && !flags_fill {
            let prng = self.generator.prng()?;
            subjects.push((flags.preset.clone().unwrap_or_else(|| prng.to_string()), prng));
        }
        Ok(subjects)
    }
}

/// Whether a source names a file, and not a preset.
fn is_file(source: &str) -> bool {
    source == "-" || source.contains(['.', '/']) || Path::new(source).is_file()
}
