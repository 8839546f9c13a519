//! Which one generator a job is about: a preset, parameters, or a value.

use std::path::Path;

use mwckit_model::Generator;
use mwckit_model::prng::Prng;
use mwckit_search::Hit;
use mwckit_tables::parameters::{DEFAULT_BASE, Parameters};
use mwckit_tables::read::read_text;
use mwckit_tables::{parts, presets};

use crate::{Monitor, Result};

const HEADING: &str = "Generator";

/// The flags that name one generator, and so cannot stand beside a file.
pub(crate) const NAMING_FLAGS: [&str; 4] = ["preset", "multiplier", "short_lag", "coefficients"];

pub(crate) const ONE_SOURCE: &str = "give one of a file, a preset, parameters and --part; a part may be a preset";

pub(crate) const PART_HELP: &str = "One part of a combined generator: a preset, 'mwc base=2^16 multiplier=36969' or \
    another family, 'lcg modulus=2^32 multiplier=69069 increment=1', or 'xorshift bits=32 shifts=L13,R17,L5'";

pub(crate) const BLOCK_HELP: &str = "Keep RANLUX's digits out of every P, which sets its luxury";

/// A generator by its name or by its parameters, each of which may be an expression such as `2^64-742`. A
/// [`Generator`] or a [`Hit`] converts into one.
///
/// Beside a file, `family`, `base` and `lag` fill the columns that the file lacks, and `lines` and `fields` choose
/// from it.
#[derive(clap::Args, Clone, Debug, Default)]
#[command(about = None, long_about = None)]
#[non_exhaustive]
pub struct GeneratorChoice {
    /// A well-known generator; `mwckit presets` lists them
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    #[arg(conflicts_with_all = ["family", "base", "lag", "multiplier", "short_lag", "coefficients"])]
    pub preset: Option<String>,

    /// mwc, fmc, cmwc, gmwc, awc, awc-c, swb-i or swb-ii [default: mwc]
    #[arg(long, value_name = "F", help_heading = HEADING)]
    pub family: Option<String>,

    /// The base b [default: 2^64]
    #[arg(long, value_name = "B", allow_negative_numbers = true, help_heading = HEADING)]
    pub base: Option<String>,

    /// The lag r [default: 1; 3 for fmc]
    #[arg(long, value_name = "R", allow_negative_numbers = true, help_heading = HEADING)]
    pub lag: Option<String>,

    /// The multiplier a of mwc, fmc and cmwc
    #[arg(long, value_name = "A", allow_negative_numbers = true, help_heading = HEADING)]
    pub multiplier: Option<String>,

    /// The short lag s of awc, awc-c, swb-i and swb-ii
    #[arg(long, value_name = "S", allow_negative_numbers = true, help_heading = HEADING)]
    pub short_lag: Option<String>,

    /// The signed coefficients of gmwc, a polynomial such as b^14-b^2+1, or @FILE
    #[arg(long, value_name = "\"A_0 ... A_R\"", allow_hyphen_values = true, help_heading = HEADING)]
    pub coefficients: Option<String>,

    /// Read only these lines of a file: a table's rows, or else every integer, in comments too
    #[arg(long, value_name = "A..B", help_heading = HEADING)]
    pub lines: Option<String>,

    /// Name the numbers of each row of a file without a header, as in lag,multiplier; `_` skips one
    #[arg(long, value_name = "NAMES", help_heading = HEADING)]
    pub fields: Option<String>,

    #[arg(skip)]
    value: Option<Generator>,
}

builders!(GeneratorChoice; texts: family, base, lag, multiplier, short_lag, coefficients, lines, fields);

impl From<Generator> for GeneratorChoice {
    fn from(generator: Generator) -> Self {
        Self { value: Some(generator), ..Self::default() }
    }
}

impl From<&Hit> for GeneratorChoice {
    fn from(hit: &Hit) -> Self {
        hit.generator.clone().into()
    }
}

impl GeneratorChoice {
    /// The preset of this name.
    pub fn preset(name: &str) -> Self {
        Self { preset: Some(name.to_owned()), ..Self::default() }
    }

    /// The generator that is meant.
    pub fn generator(&self) -> Result<Generator> {
        if self.selects_from_file() {
            return Err("--lines and --fields choose from a file: give one, or leave them out".into());
        }
        match (&self.value, &self.preset, self.has_parameters()) {
            (Some(generator), None, false) => Ok(generator.clone()),
            (None, Some(name), false) => Ok(presets::find(name)?.generator),
            (None, None, true) => self.of_parameters(),
            (None, None, false) => {
                Err("name a generator: give --preset NAME, or --multiplier A with --base and --lag".into())
            }
            _ => Err("give a preset or parameters, not both".into()),
        }
    }

    /// The generator as it runs. A preset may have no carry, an output function of its own, or digits that it discards.
    pub(crate) fn prng(&self) -> Result<Prng> {
        match &self.preset {
            Some(name) if self.value.is_none() && !self.has_parameters() && !self.selects_from_file() => {
                Ok(presets::prng(name)?)
            }
            _ => Ok(self.generator()?.into()),
        }
    }

    /// As [`Self::prng`], or else the generator of these parts.
    pub(crate) fn prng_or_parts(&self, texts: &[String], monitor: &Monitor) -> Result<Prng> {
        if texts.is_empty() {
            return self.prng();
        } else if self.is_given() || self.selects_from_file() {
            return Err(ONE_SOURCE.into());
        }
        let combined = parts::parse(texts.iter().map(String::as_str))?;
        if texts.iter().any(|text| parts::assumes_base(text)) {
            monitor.note(format!("a part has no base, so {DEFAULT_BASE} is assumed: give one as in base=2^32"));
        }
        Ok(combined.into())
    }

    pub(crate) fn is_given(&self) -> bool {
        self.is_complete() || self.has_parameters()
    }

    /// Whether it names one generator, and does not only say what several have in common.
    pub(crate) fn is_complete(&self) -> bool {
        let flags = [&self.preset, &self.multiplier, &self.short_lag, &self.coefficients];
        self.value.is_some() || flags.iter().any(|flag| flag.is_some())
    }

    fn of_parameters(&self) -> Result<Generator> {
        let file = self.coefficients.as_deref().and_then(|text| text.strip_prefix('@'));
        let listed = file.map(|path| read_text(Path::new(path))).transpose()?;
        let coefficients = listed.as_deref().or(self.coefficients.as_deref());
        Ok(Parameters { coefficients, ..self.parameters() }.generator()?)
    }

    fn selects_from_file(&self) -> bool {
        self.lines.is_some() || self.fields.is_some()
    }

    fn has_parameters(&self) -> bool {
        self.parameters() != Parameters::default()
    }

    fn parameters(&self) -> Parameters<'_> {
        Parameters {
            family: self.family.as_deref(),
            base: self.base.as_deref(),
            lag: self.lag.as_deref(),
            short_lag: self.short_lag.as_deref(),
            multiplier: self.multiplier.as_deref(),
            coefficients: self.coefficients.as_deref(),
        }
    }
}
