//! Why outputs cannot be read, in words that are safe to print.

use std::io;

use mwckit_runtime::printable;

use super::MAX_OUTPUT_BITS;
use crate::number::excerpt;

/// Why outputs cannot be read.
#[derive(Debug, thiserror::Error)]
#[error("{}: {}", printable(.name), printable(&.cause.to_string()))]
pub struct OutputsError {
    name: String,
    #[source]
    cause: Cause,
}

impl OutputsError {
    /// Whether the input is sound, but its reals have lost the integers from which they were made.
    pub fn has_lost_digits(&self) -> bool {
        matches!(self.cause, Cause::UnknownRange)
    }
}

#[derive(Debug, thiserror::Error)]
pub(super) enum Cause {
    #[error("cannot be read: {0}")]
    Io(#[from] io::Error),
    #[error("is not text: for bare binary words give their width, as in --raw-bits 32")]
    Binary,
    #[error("is {0}")]
    OtherFormat(&'static str),
    #[error("is text: leave out --raw-bits")]
    NotRaw,
    #[error("cannot be read with these --raw-bits: give from 1 to {MAX_OUTPUT_BITS}")]
    RawBitsOutOfRange,
    #[error("output {place} is not less than the base, {base}")]
    RawAboveBase { place: u64, base: String },
    #[error("line {0} seems to be one number in groups of three digits: write the numbers without groups")]
    Grouped(u64),
    #[error("line {0} has no output, unlike those before it")]
    NoOutput(u64),
    #[error(
        "the reals are no multiples of 1/2^w, 1/(2^w-1) or 1/10^k. They may be rounded, combined or wider than 53 bits: \
         print the integers or 17 digits, or give their divisor as --base"
    )]
    UnknownRange,
    #[error("line {line}: `{text}` {fault}")]
    Field { line: u64, text: String, fault: Fault },
}

/// Why one field is no output.
#[derive(Debug, thiserror::Error)]
pub(super) enum Fault {
    #[error("is not a number")]
    NotANumber,
    #[error("is longer than {MAX_OUTPUT_BITS} bits, which is the limit")]
    TooLong,
    #[error("is neither an integer nor one of a list of reals in [0, 1)")]
    Fractional,
    #[error("may have lost digits as a floating-point number: print the outputs as integers")]
    Rounded,
    #[error("is negative, and no signed word as wide as the other outputs")]
    TooNegative,
    #[error("is not less than the base, {0}")]
    AboveBase(String),
    #[error("is not in [0, 1), as the other reals are")]
    OutsideUnit,
    #[error("is no multiple of 1/{0}, as the reals before it are")]
    OffRange(String),
    #[error("stands where the other lines have `{0}`")]
    OtherLabel(String),
}

impl Cause {
    pub(super) fn of(self, name: &str) -> OutputsError {
        OutputsError { name: name.to_owned(), cause: self }
    }
}

impl Fault {
    pub(super) fn at(self, line: u64, text: &[u8]) -> Cause {
        Cause::Field { line, text: excerpt(&String::from_utf8_lossy(text)), fault: self }
    }
}
