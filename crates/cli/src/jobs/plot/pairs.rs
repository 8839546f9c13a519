//! Successive outputs as points, which show the lattice of a small generator.

use std::path::PathBuf;

use mwckit_model::spectral::{LatticeKind, digit_fractions, lcg_fractions};
use mwckit_tables::plot::{Content, Plot};

use crate::choice::NAMING_FLAGS;
use crate::{LcgChoice, Monitor, Result, values};

/// Already more than the picture has pixels.
const MAX_POINTS: usize = 1_000_000;

/// Each digit takes a step in big integers.
const MAX_STEPS: u64 = 100_000_000;

/// What [`PairsRequest::run`] is to draw: each output against the next.
#[derive(clap::Args, Clone, Debug, Default)]
#[non_exhaustive]
pub struct PairsRequest {
    /// A preset, or a multiplier
    #[arg(value_name = "PRESET|A", conflicts_with_all = NAMING_FLAGS)]
    name: Option<PathBuf>,

    /// The digits of one output, newest first; for a plain LCG, the stride [default: 1]
    #[arg(long, visible_alias = "stride", value_name = "L", value_parser = values::integer_u64)]
    #[arg(allow_negative_numbers = true)]
    pub digits: Option<u64>,

    /// Stop after this many points, if the cycle is longer [default: 10000]
    #[arg(long, value_name = "N", value_parser = values::integer_usize, allow_negative_numbers = true)]
    pub points: Option<usize>,

    /// A carry generator, or a plain LCG.
    #[command(flatten)]
    pub generator: LcgChoice,
}

builders!(PairsRequest; values: digits: u64, points: usize; parts: generator: LcgChoice);

impl PairsRequest {
    /// The picture.
    pub fn run(&self, monitor: &Monitor) -> Result<Plot> {
        let (digits, count) = (self.digits.unwrap_or(1), self.points.unwrap_or(10_000));
        if !(1..=MAX_POINTS).contains(&count) {
            return Err(format!("--points must be from 1 to {MAX_POINTS}").into());
        }
        let (mut choice, mut name) = (self.generator.clone(), self.name.clone());
        choice.generator.take_argument(&mut name, monitor);
        // What is left is an unknown name, and so gets the advice of an unknown preset.
        choice.generator.preset = name.map(|name| name.display().to_string()).or(choice.generator.preset);
        let prng = choice.prng()?;
        let mut values: Vec<f64> = match prng.generator() {
            Some(_) if !(1..=MAX_STEPS / count as u64).contains(&digits) => {
                return Err(
                    format!("--digits must be at least 1, and --digits times --points at most {MAX_STEPS}").into()
                );
            }
            Some(generator) => digit_fractions(generator, digits).take(count + 1).collect(),
            None => lcg_fractions(&prng.lattice(LatticeKind::Generator, digits)?).take(count + 1).collect(),
        };
        let is_whole_cycle = values.len() <= count;
        if is_whole_cycle {
            values.push(values[0]);
        }
        let points: Vec<(f64, f64)> = values.windows(2).map(|pair| (pair[0], pair[1])).collect();
        let extent = if is_whole_cycle { "a whole cycle" } else { "part of a cycle" };
        let each = match prng.generator() {
            _ if digits == 1 => String::new(),
            Some(_) => format!(", {digits} digits an output"),
            None => format!(", stride {digits}"),
        };
        let subtitle = format!("{} successive pairs, {extent}{each}", points.len());
        Ok(Plot { title: prng.to_string(), subtitle, content: Content::Pairs(points) })
    }
}
