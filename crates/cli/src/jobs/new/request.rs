//! The flags of `new`.

use std::num::NonZeroUsize;

use mwckit_search::Kernel;
use mwckit_tables::code::Language;

use super::size::Size;
use crate::values;

/// Longer names are cut in identifiers.
const MAX_NAME_LENGTH: usize = 48;
/// With a longer name of a file, the command might not fit in a comment.
const MAX_FILE_NAME_LENGTH: usize = 100;

/// What [`new_generator`](crate::new_generator) is to make.
#[derive(clap::Args, Clone, Debug, Default)]
#[non_exhaustive]
pub struct NewRequest {
    /// The bits of an output, from 8 to 64 [default: 64]
    #[arg(long, value_name = "W", value_parser = values::integer_usize, allow_negative_numbers = true)]
    pub word_bits: Option<usize>,

    /// The bits of the state, digits and carry together: more than a word, and at most 1024 [default: 4 words]
    #[arg(long, value_name = "N", value_parser = values::integer_usize, allow_negative_numbers = true)]
    pub state_bits: Option<usize>,

    /// Chooses the sample of multipliers, so another seed gives another generator [default: 0]
    #[arg(long, value_name = "S", value_parser = values::integer_u64, allow_negative_numbers = true)]
    pub seed: Option<u64>,

    /// What identifiers start with [default: the family, base and lag, as in fmc_b64_r3]
    #[arg(long)]
    pub name: Option<String>,

    /// rust, c, cpp, python or js [default: what the extension of -o says]
    #[arg(long, value_name = "LANGUAGE")]
    pub lang: Option<Language>,

    /// How many threads work at once; the generator does not depend on it [default: one for each core]
    #[arg(long, value_name = "N", value_parser = values::threads)]
    pub threads: Option<NonZeroUsize>,

    /// auto, ifma, avx512, avx2 or portable; nor does it depend on this [default: auto]
    #[arg(long, value_name = "NAME", env = "MWCKIT_KERNEL")]
    pub kernel: Option<Kernel>,

    /// Whether to make a certificate of the period too.
    #[arg(skip)]
    pub certify: bool,

    /// The file that the code is meant for, without its folder. It is not written: the command in the header names it,
    /// and its extension stands in for `lang`.
    #[arg(skip)]
    pub file_name: Option<String>,
}

builders!(NewRequest; texts: name, file_name;
    values: word_bits: usize, state_bits: usize, seed: u64, lang: Language, threads: NonZeroUsize, kernel: Kernel,
        certify: bool);

impl NewRequest {
    pub(super) fn language(&self) -> Option<Language> {
        self.lang.or_else(|| Language::of_path(self.file_name.as_deref()?.as_ref()))
    }

    /// The name in characters that a shell takes as they are.
    pub(super) fn plain_name(&self) -> Option<String> {
        let letters = self.name.as_deref()?.trim_start_matches(|letter: char| !letter.is_ascii_alphanumeric()).chars();
        let name =
            letters.take(MAX_NAME_LENGTH).map(|letter| if letter.is_ascii_alphanumeric() { letter } else { '_' });
        Some(name.collect::<String>()).filter(|name| !name.is_empty())
    }

    /// The command that writes the same code, with every default spelt out.
    pub(super) fn command(&self, size: Size, name: &str, language: Language) -> String {
        let is_plain = |file: &&str| {
            let is_plain = |letter: char| letter.is_ascii_alphanumeric() || "._-".contains(letter);
            (1..=MAX_FILE_NAME_LENGTH).contains(&file.len()) && !file.starts_with('-') && file.chars().all(is_plain)
        };
        let extension = language.extension();
        let file = self.file_name.as_deref().filter(is_plain).map_or(format!("{name}.{extension}"), str::to_owned);
        let is_implied = Language::of_path(file.as_ref()) == Some(language);
        let lang = if is_implied { String::new() } else { format!(" --lang {extension}") };
        format!("mwckit new {size} --seed {} --name {name}{lang} -o {file}", self.seed.unwrap_or(0))
    }
}
