//! Why a file cannot be read, in words that are safe to print.

use std::fmt::Display;
use std::io;

use crate::gpu::GpuError;

/// Why a whole file cannot be read.
#[derive(Debug, thiserror::Error)]
#[error("{}: {}", printable(.name), printable(.cause))]
pub struct ReadError {
    name: String,
    #[source]
    cause: Cause,
}

#[derive(Debug, thiserror::Error)]
pub(super) enum Cause {
    #[error("cannot be read: {0}")]
    Io(#[from] io::Error),
    #[error("cannot be copied to a temporary file: {0}")]
    Spool(io::Error),
    #[error("is larger than 1 GiB, which is the limit: split it")]
    TooLarge,
    #[error("does not fit in memory: split it")]
    OutOfMemory,
    #[error("line {0} is longer than 64 MiB, which is the limit")]
    LongLine(usize),
    #[error("has a row or a value longer than 64 MiB, which is the limit")]
    LongValue,
    #[error("is empty")]
    Empty,
    #[error("is {0}")]
    NotText(&'static str),
    #[error("has no header: no line near the top names any of the columns {0}")]
    NoHeader(String),
    #[error("has two columns named `{0}`: remove or rename one")]
    DoubledColumn(String),
    #[error("is not valid JSON: {0}")]
    Json(#[from] serde_json::Error),
    #[error("is JSON but no table: it needs objects, in a list or one to a line")]
    NotATable,
    #[error("has format version {0}, and this mwckit reads version 1: use a newer one")]
    Version(String),
    #[error(transparent)]
    Gpu(#[from] GpuError),
    #[error("{0}; `mwckit verify` reads a table of 32-bit multipliers if you give --input-format u32le")]
    MayBeU32le(Box<Cause>),
    /// A fault that is peculiar to one format or flag, worded where it is found.
    #[error("{0}")]
    Refused(String),
    /// The caller's visitor failed, and the caller holds its error.
    #[error("was not read to its end")]
    Stopped,
}

impl Cause {
    pub(super) fn of(self, name: &str) -> ReadError {
        ReadError { name: name.to_owned(), cause: self }
    }
}

/// Text with its control characters and its marks of writing direction as escapes, such as `\u{1b}`.
pub(super) fn printable(text: impl Display) -> String {
    let is_hidden =
        |letter: char| letter.is_control() || matches!(letter, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let text = text.to_string();
    if !text.contains(is_hidden) {
        return text;
    }
    let shown = |letter: char| if is_hidden(letter) { letter.escape_default().to_string() } else { letter.to_string() };
    text.chars().map(shown).collect()
}
