//! What is tested or drawn: a carry generator, or a plain LCG.

use mwckit_model::combined::{Combined, Lcg, Part};
use mwckit_model::prng::Prng;
use rug::Integer;

use crate::{GeneratorChoice, Result, values};

/// A carry generator, which is an LCG in disguise, or a plain LCG.
#[derive(clap::Args, Clone, Debug, Default)]
#[non_exhaustive]
pub struct LcgChoice {
    /// The carry generator, or the multiplier of the plain LCG.
    #[command(flatten)]
    pub generator: GeneratorChoice,

    /// With --multiplier alone: the plain LCG x -> A x mod M
    #[arg(long, value_name = "M", value_parser = values::integer, allow_negative_numbers = true)]
    #[arg(conflicts_with_all = ["preset", "family", "base", "lag", "short_lag", "coefficients"])]
    #[arg(help_heading = "Generator")]
    pub modulus: Option<Integer>,
}

impl<G: Into<GeneratorChoice>> From<G> for LcgChoice {
    fn from(generator: G) -> Self {
        Self { generator: generator.into(), modulus: None }
    }
}

impl LcgChoice {
    pub(crate) fn prng(&self) -> Result<Prng> {
        let Some(modulus) = self.modulus.clone() else { return self.generator.prng() };
        let GeneratorChoice { preset, family, base, lag, short_lag, coefficients, .. } = &self.generator;
        if [preset, family, base, lag, short_lag, coefficients].iter().any(|flag| flag.is_some()) {
            return Err("--modulus makes a plain LCG: give only --multiplier beside it".into());
        }
        let text = self.generator.multiplier.as_deref().ok_or("a plain LCG needs --multiplier A beside --modulus")?;
        let multiplier = values::integer(text).map_err(|error| format!("the multiplier {error}"))?;
        Ok(Combined::new(vec![Part::Lcg(Lcg::new(modulus, multiplier, Integer::new())?)])?.into())
    }
}
