//! A generator in its first state, as a source of outputs.

use mwckit_model::prng::Prng;
use mwckit_model::stream::{Returns, Source};
use rug::Integer;

use super::state::warn_of_doubtful_state;
use crate::{GeneratorChoice, Monitor, Result, StateChoice};

/// Which generator is streamed, from which state.
#[derive(clap::Args, Clone, Debug, Default)]
#[non_exhaustive]
pub struct StreamRequest {
    /// The state. With none it is that of seed 0, or the published start of cong, xorshift160 and the C++ engines.
    #[command(flatten)]
    pub start: StateChoice,

    /// What a step returns: new-digit, previous-digit or folded
    #[arg(long, value_name = "WHAT", help_heading = "Output")]
    pub returns: Option<Returns>,

    /// Short for `--returns folded`: the newest digit XOR the carry
    #[arg(long, conflicts_with = "returns", help_heading = "Output")]
    pub fold: bool,

    /// The generator.
    #[command(flatten)]
    pub generator: GeneratorChoice,
}

builders!(StreamRequest; values: start: StateChoice, returns: Returns, fold: bool; parts: generator: GeneratorChoice);

impl StreamRequest {
    /// The outputs. If they are wanted `as_bits`, a base that biases those gets a warning.
    pub fn open(&self, as_bits: bool, monitor: &Monitor) -> Result<Box<dyn Source>> {
        let (mut prng, name) = (self.generator.prng()?, self.generator.preset.as_deref());
        match (&mut prng, if self.fold { Some(Returns::Folded) } else { self.returns }) {
            (Prng::Combined { start: None, .. }, _) => drop(self.generator.generator()?),
            (_, None) => {}
            (Prng::Carry { returns, block: None, .. }, Some(asked)) => *returns = asked,
            _ => return Err("this preset has only its own output: leave out --fold and --returns".into()),
        }
        let position = self.start.position(&prng, name, monitor)?;
        if let Prng::Carry { generator, block, .. } = &prng {
            let carry = generator.check_carry(&position.states[0].carry);
            if block.is_some() && !carry.is_sound {
                return Err(carry.remark.into());
            }
            let missing = (Integer::from(1) << generator.output_width()) - generator.base();
            if as_bits && missing > Integer::from(generator.base() >> 24) {
                let base = generator.base_text();
                monitor.warning(format!("base {base} is no power of 2, so the bits of its digits are biased"));
            }
        }
        warn_of_doubtful_state(&prng, &position, monitor);
        Ok(prng.stream(self.start.skipped(&prng, position, None, monitor)?)?)
    }
}
