//! Source code in Rust, C, C++, Python and JavaScript: constants, or complete generators.
//!
//! Nothing here verifies parameters; the caller does, and says what it found in an entry's notes.
//!
//! ```
//! use mwckit_tables::code::{self, Entry, Language};
//!
//! let text = code::constants(&[Entry::of_preset("fmc256")?], Language::Rust, None);
//! assert!(text.contains("pub const FMC256_MULTIPLIER: u64 = 0xffff1aa1c69c8d92;"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod constants;
mod entry;
mod generator;
mod javascript;
mod jumps;
mod names;
mod statements;
mod step;
mod text;
mod types;
mod usage;
mod writer;

use std::fmt;
use std::path::Path;
use std::str::FromStr;

pub use constants::constants;
pub use entry::Entry;
pub use generator::{check_generator, generators};
#[doc(hidden)]
pub use jumps::Jumps;
pub use usage::usage;
pub use writer::{Code, Outline, Writer};

/// A language that code is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    /// A file for `mod` or `include!`, with no dependency, not even on `std`.
    Rust,
    /// A header in C99 that is also C++.
    C,
    /// A module for Python 3.9 or later.
    Python,
    /// The header of [`Language::C`], in which each complete generator is also a class of C++11.
    Cpp,
    /// An ES2022 module with JSDoc types.
    JavaScript,
}

/// Why code cannot be written.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum CodeError {
    #[error("unknown language `{0}`: choose rust, c or python, cpp for a C++ class, or js for JavaScript")]
    UnknownLanguage(String),
    #[error("a generator in {0} needs a base of at most 2^64: give `--lang python`, or emit the constants alone")]
    BaseTooLarge(Language),
    #[error("a complete generator needs a modulus of at most 2^16 digits: emit the constants alone")]
    TooLong,
    #[error(
        "the carry would not fit a digit, as the coefficients add up to the base or more: emit the constants alone"
    )]
    CarryTooLarge,
    #[error(transparent)]
    Stuck(#[from] mwckit_model::stream::AllStuck),
    #[error("the generators changed while their code was being written")]
    NotAsOutlined,
    #[error("cannot keep the code in a temporary file: {0}; TMPDIR names another folder for it")]
    Spool(String),
    #[error("the constant of the jump was not computed in time")]
    JumpUnfinished,
}

impl Language {
    /// The language that a file's extension says.
    pub fn of_path(path: &Path) -> Option<Self> {
        path.extension()?.to_str()?.parse().ok()
    }

    /// Whether it has integers of any size.
    fn has_big_integers(self) -> bool {
        matches!(self, Self::Python | Self::JavaScript)
    }

    /// The usual extension of its files.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Rust => "rs",
            Self::C => "h",
            Self::Cpp => "hpp",
            Self::Python => "py",
            Self::JavaScript => "js",
        }
    }
}

impl fmt::Display for Language {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Rust => "Rust",
            Self::C => "C",
            Self::Cpp => "C++",
            Self::Python => "Python",
            Self::JavaScript => "JavaScript",
        })
    }
}

impl FromStr for Language {
    type Err = CodeError;

    fn from_str(name: &str) -> Result<Self, CodeError> {
        match name.to_ascii_lowercase().as_str() {
            "rust" | "rs" => Ok(Self::Rust),
            "c" | "h" => Ok(Self::C),
            "c++" | "cpp" | "hpp" | "cc" | "hh" | "cxx" | "hxx" => Ok(Self::Cpp),
            "python" | "py" => Ok(Self::Python),
            "javascript" | "js" | "mjs" => Ok(Self::JavaScript),
            _ => Err(CodeError::UnknownLanguage(name.chars().take(40).collect())),
        }
    }
}
