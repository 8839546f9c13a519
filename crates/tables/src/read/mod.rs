//! Reads generators however they were saved: a table in any usual encoding and separator, in Markdown, LaTeX or
//! JSON, a bare list, source code, a NumPy array or the table of a GPU code, and any of them gzipped.
//!
//! [`Input`] reads all of these, a row at a time. [`Table`] holds a whole table that has a header.

mod archive;
mod cells;
mod census;
mod contents;
mod decode;
mod delimited;
mod doubles;
mod doubts;
mod error;
mod fill;
mod header;
mod heading;
mod input;
mod json;
mod layouts;
mod lines;
mod list;
mod npy;
mod options;
mod places;
mod repeats;
mod row;
mod source;
mod summary;
mod survey;
mod table;
mod totals;

use std::path::Path;

use decode::Decoding;
use error::Cause;
pub use error::ReadError;
pub(crate) use header::HALF_MODULUS;
pub(crate) use heading::fold_name;
pub use input::Input;
pub(crate) use npy::MAGIC as NPY_MAGIC;
pub use options::InputOptions;
pub use row::{Row, RowError};
pub use source::input_name;
use source::{MAX_BYTES, Source};
pub use table::Table;

/// The bytes of a file, or of standard input for `-`.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>, ReadError> {
    read_whole(path, |source| Ok(source.head(MAX_BYTES as usize)?))
}

/// The text of a file in any encoding that a [`Table`] may have, gzipped or not, with `\n` ending its lines.
pub fn read_text(path: &Path) -> Result<String, ReadError> {
    read_whole(path, |source| text_of(&archive::gunzip(source)?))
}

/// As [`read_text`], from bytes. Messages call them `name`.
pub fn decode_text(name: &str, bytes: &[u8]) -> Result<String, ReadError> {
    text_of(&Source::Memory(bytes.into())).map_err(|cause| cause.of(name))
}

fn read_whole<T>(path: &Path, read: impl Fn(Source) -> Result<T, Cause>) -> Result<T, ReadError> {
    let limited = |source: Source| if source.length() > MAX_BYTES { Err(Cause::TooLarge) } else { read(source) };
    Source::open(path).and_then(limited).map_err(|cause| cause.of(&input_name(path)))
}

fn text_of(source: &Source) -> Result<String, Cause> {
    Decoding::detect(source)?.text(source)
}
