//! What `state`, `stream` and `test` run: one generator of any kind, or each row of a table.

use std::path::PathBuf;

use mwckit_model::prng::Prng;
use mwckit_tables::presets;

use crate::choice::ONE_SOURCE;
use crate::{GeneratorChoice, Monitor, Result};

pub(crate) enum Running {
    One { prng: Prng, preset: Option<String> },
    Table(PathBuf),
}

impl Running {
    pub(crate) fn of(
        first_argument: &Option<PathBuf>,
        choice: &GeneratorChoice,
        parts: &[String],
        block: Option<usize>,
        monitor: &Monitor,
    ) -> Result<Self> {
        let (choice, table) = choice.with_argument(first_argument, monitor);
        match table {
            Some(_) if !parts.is_empty() => Err(ONE_SOURCE.into()),
            Some(_) if block.is_some() => Err("--block is for one generator, and not for a table".into()),
            Some(path) => Ok(Self::Table(path)),
            None => {
                // A preset that is the only part runs as it does alone, with its own output.
                let lone_preset = <&[String; 1]>::try_from(parts).ok().map(|[name]| name.trim());
                let (choice, parts) = match lone_preset.filter(|name| !choice.is_given() && presets::prng(name).is_ok())
                {
                    Some(name) => (GeneratorChoice::preset(name), &[][..]),
                    None => (choice, parts),
                };
                let prng = choice.prng_or_parts(parts, monitor)?;
                let prng = if let Some(length) = block { prng.with_block(length)? } else { prng };
                Ok(Self::One { prng, preset: choice.preset })
            }
        }
    }
}
