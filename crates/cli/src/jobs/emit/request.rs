//! The flags of `emit`.

use std::path::PathBuf;
use std::time::Duration;

use mwckit_model::PrimalityClaim;
use mwckit_model::stream::Returns;
use mwckit_tables::code::Language;

use crate::{GeneratorChoice, values};

/// What [`emit`](crate::emit()) is to write.
#[derive(clap::Args, Clone, Debug, Default)]
#[non_exhaustive]
pub struct EmitRequest {
    /// A table or a list of generators, such as a search's output; `-` is standard input
    pub table: Option<PathBuf>,

    /// Take only this row of the table, counting from 1
    #[arg(long, value_name = "N", requires = "table", value_parser = values::integer_usize)]
    pub row: Option<usize>,

    /// rust, c, cpp, python or js [default: what the extension of -o says]
    #[arg(long, value_name = "LANGUAGE")]
    pub lang: Option<Language>,

    /// Write a complete generator, with seeding, jumps and a self-test, in place of constants
    #[arg(long = "generator")]
    pub complete: bool,

    /// What the generator's step returns: new-digit, previous-digit or folded [default: as `mwckit stream` does]
    #[arg(long, value_name = "WHAT", requires = "complete")]
    pub returns: Option<Returns>,

    /// How many outputs the generator's jump skips; negative goes back; b and m may be used [default: about m^(1/2)]
    #[arg(long, value_name = "N", requires = "complete", allow_hyphen_values = true)]
    pub jump: Option<String>,

    /// Use the smallest integer types, from 8 bits up, that hold the constants or a generator's step
    #[arg(long)]
    pub narrow: bool,

    /// What identifiers start with. In a table of several rows, only for those that have no name
    #[arg(long)]
    pub name: Option<String>,

    /// The period to check. With it, m may be composite
    #[arg(long, value_name = "EXPR")]
    pub period: Option<String>,

    /// What to check of m: prime or safe-prime
    #[arg(long, value_name = "KIND")]
    pub primality: Option<PrimalityClaim>,

    /// Give up checking a generator, or computing a long --jump, after this long; the exit status is then 3 [default: 600]
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds)]
    pub time_limit: Option<Duration>,

    /// The generator, if there is no table.
    #[command(flatten)]
    pub generator: GeneratorChoice,
}

builders!(EmitRequest;
    values: row: usize, lang: Language, complete: bool, returns: Returns, narrow: bool, primality: PrimalityClaim,
        time_limit: Duration;
    options: table: PathBuf; parts: generator: GeneratorChoice; texts: jump, name, period);
