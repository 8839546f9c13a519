//! The score in each dimension, of several generators side by side.

use std::path::Path;

use mwckit_lattice::{Criteria, Scorer};
use mwckit_model::prng::Prng;
use mwckit_tables::plot::{Content, MAX_SERIES, Plot, Series, row_label};
use mwckit_tables::presets;

use crate::input::ClaimText;
use crate::{Files, GeneratorChoice, LatticeChoice, LcgChoice, Result, values};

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
    /// The picture.
    pub fn run(&self) -> Result<Plot> {
        let subjects = self.subjects()?;
        if subjects.is_empty() {
            let advice = "name presets or a table with rows, as in `plot scores fmc256 mwc256`";
            return Err(format!("there is nothing to draw: {advice}").into());
        } else if subjects.len() > MAX_SERIES {
            return Err(format!("there are too many generators to tell apart: give at most {MAX_SERIES}").into());
        }
        let (kind, stride) = (self.lattice.kind, self.lattice.stride.unwrap_or(1));
        let (mut scorer, mut series) = (Scorer::new(Criteria::new(self.lattice.dims)), Vec::new());
        for (label, prng) in subjects {
            let lattice = prng.lattice(kind, stride).map_err(|error| format!("{label}: {error}"))?;
            series.push(Series::of(label, &scorer.scores(&lattice)?));
        }
        let stride = if stride > 1 { format!(", stride {stride}") } else { String::new() };
        let subtitle = format!("{kind} lattice{stride}; higher is better, and 1 is the densest lattice known");
        Ok(Plot { title: "Spectral score by dimension".into(), subtitle, content: Content::Scores(series) })
    }

    /// Adds the tables that it reads to a job's files.
    #[doc(hidden)]
    pub fn add_files<'f>(&'f self, files: Files<'f>) -> Files<'f> {
        files.reading(self.sources.iter().filter(|source| is_file(source)))
    }

    fn subjects(&self) -> Result<Vec<(String, Prng)>> {
        let flags = &self.generator.generator;
        // Flags that name no generator of their own fill the columns that the files lack.
        let flags_fill = !flags.is_complete() && self.sources.iter().any(|source| is_file(source));
        let common = if flags_fill { flags.clone() } else { GeneratorChoice::default() };
        let mut subjects = Vec::new();
        for source in &self.sources {
            if is_file(source) {
                let end = subjects.len().saturating_add(self.rows.unwrap_or(3)).min(MAX_SERIES + 1);
                common.open(Path::new(source), None, &ClaimText::default())?.for_each(|row| -> Result<()> {
                    if subjects.len() < end {
                        let generator = row.generator()?;
                        subjects.push((row_label(&row, &generator), generator.into()));
                    }
                    Ok(())
                })?;
            } else {
                let preset = presets::find(source)?;
                subjects.push((preset.name, preset.generator.into()));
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
