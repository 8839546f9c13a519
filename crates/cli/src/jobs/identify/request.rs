//! The flags of `identify`.

use std::fmt::Display;
use std::path::PathBuf;
use std::time::Duration;

use mwckit_model::combined::Part;
use mwckit_model::identify::Recurrence;
use mwckit_model::prng::Prng;
use mwckit_model::stream::Returns;
use mwckit_tables::outputs::{MAX_OUTPUT_BITS, Outputs, OutputsOptions};
use rug::Integer;

use crate::{GeneratorChoice, Result, values};

/// The outputs that [`identify`](crate::identify()) is to read, and what is known of their generator.
#[derive(clap::Args, Clone, Debug, Default)]
#[non_exhaustive]
pub struct IdentifyRequest {
    /// Successive outputs: decimal, hexadecimal, signed, or reals in [0, 1); - is standard input
    pub file: Option<PathBuf>,

    /// FILE is bytes, which hold outputs of W bits with no gaps, lowest first
    #[arg(long, value_name = "W")]
    pub raw_bits: Option<u32>,

    /// The generator to check the outputs against, or the base alone.
    #[command(flatten)]
    pub generator: GeneratorChoice,

    /// For the period [default: 600, of which factoring gets up to about 30]
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds, allow_negative_numbers = true)]
    #[arg(help_heading = "Effort")]
    pub time_limit: Option<Duration>,

    /// Outputs from memory, one to a line, so that they are understood as those of a file are.
    #[arg(skip)]
    outputs: Option<String>,
}

builders!(IdentifyRequest;
    values: raw_bits: u32, time_limit: Duration; options: file: PathBuf; parts: generator: GeneratorChoice);

/// What a request says of the generator.
pub(super) enum Given {
    Nothing,
    Base(Integer),
    /// With whether its usual outputs hide its digits, by folding or discarding.
    Generator {
        recurrence: Recurrence,
        hides_digits: bool,
    },
}

impl IdentifyRequest {
    /// Takes these outputs in place of a file. They may be integers of any type, or reals in [0, 1).
    #[must_use]
    pub fn outputs(mut self, outputs: impl IntoIterator<Item = impl Display>) -> Self {
        self.outputs = Some(outputs.into_iter().map(|output| format!("{output}\n")).collect());
        self
    }

    pub(super) fn given(&self) -> Result<Given> {
        let choice = &self.generator;
        if choice.lines.is_some() || choice.fields.is_some() {
            return Err("--lines and --fields choose generators, not outputs: cut those out of the file first".into());
        }
        if choice.is_complete() {
            return Given::of(&choice.prng()?);
        }
        if choice.family.is_some() || choice.lag.is_some() {
            return Err(
                "--family and --lag are found from the outputs: leave them out, or give the whole generator".into()
            );
        }
        let Some(text) = &choice.base else { return Ok(Given::Nothing) };
        let base = values::integer(text).map_err(|error| format!("the base {error}"))?;
        if base < 2 || base > Integer::from(1) << MAX_OUTPUT_BITS {
            return Err(format!("the base must be from 2 to 2^{MAX_OUTPUT_BITS}").into());
        }
        Ok(Given::Base(base))
    }

    pub(super) fn open(&self, base: Option<&Integer>) -> Result<Outputs<'_>> {
        let options = OutputsOptions { raw_bits: self.raw_bits, base };
        match (&self.file, &self.outputs) {
            (Some(path), None) => Ok(Outputs::open(path, options)?),
            (None, Some(_)) if self.raw_bits.is_some() => Err("--raw-bits describes a file: leave it out".into()),
            (None, Some(lines)) => Ok(Outputs::new("the list of outputs", lines.as_bytes(), options)?),
            (None, None) => Err("give a file of outputs, or - for standard input".into()),
            (Some(_), Some(_)) => Err("give a file or outputs, not both".into()),
        }
    }
}

impl Given {
    fn of(prng: &Prng) -> Result<Self> {
        match (prng, prng.parts()) {
            (Prng::Carry { generator, returns, block, .. }, _) => Ok(Self::Generator {
                recurrence: Recurrence::Carry(generator.clone()),
                hides_digits: *returns == Returns::Folded || block.is_some(),
            }),
            (_, [Part::Lcg(lcg)]) => {
                Ok(Self::Generator { recurrence: Recurrence::Lcg(lcg.clone()), hides_digits: false })
            }
            _ => Err("only one generator with a carry, or an LCG, can be checked without its state: \
                      compare the outputs with those of `mwckit stream`"
                .into()),
        }
    }

    /// What every output is less than.
    pub(super) fn base(&self) -> Option<&Integer> {
        match self {
            Self::Nothing => None,
            Self::Base(base) => Some(base),
            Self::Generator { recurrence: Recurrence::Carry(generator), .. } => Some(generator.base()),
            Self::Generator { recurrence: Recurrence::Lcg(lcg), .. } => Some(lcg.modulus()),
        }
    }
}
