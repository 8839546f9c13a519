//! Reads the successive outputs of any program, in one pass and in flat memory.
//!
//! The start of a text shows its encoding, its header, its columns and its notation. What was understood is in
//! [`Outputs::notes`], and all that follows must keep to it.

mod error;
mod fields;
mod integers;
mod layout;
mod raw;
mod reals;
mod text;
mod unicode;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use rug::Integer;

use crate::read::input_name;
use error::Cause;
pub use error::OutputsError;
use raw::RawOutputs;
use text::TextOutputs;

/// The widest output.
pub const MAX_OUTPUT_BITS: u32 = 4096;

/// What is known of the outputs beforehand.
#[derive(Clone, Copy, Debug, Default)]
pub struct OutputsOptions<'o> {
    /// The input is bytes, which hold outputs of this many bits with no gaps, lowest first.
    pub raw_bits: Option<u32>,
    /// Every output is less than this.
    pub base: Option<&'o Integer>,
}

/// An input of outputs, which are read as unsigned integers.
pub struct Outputs<'r> {
    name: String,
    form: Form<'r>,
}

enum Form<'r> {
    Text(Box<TextOutputs<'r>>),
    Raw(RawOutputs<'r>),
}

impl<'r> Outputs<'r> {
    /// A file, or standard input for `-`.
    pub fn open(path: &Path, options: OutputsOptions) -> Result<Self, OutputsError> {
        let name = input_name(path);
        if path == Path::new("-") {
            return Self::new(&name, io::stdin().lock(), options);
        }
        Self::new(&name, File::open(path).map_err(|error| Cause::from(error).of(&name))?, options)
    }

    /// Any stream of bytes. Messages call it `name`.
    pub fn new(name: &str, bytes: impl Read + 'r, options: OutputsOptions) -> Result<Self, OutputsError> {
        let form = match options.raw_bits {
            Some(bits) => RawOutputs::new(Box::new(bytes), bits, options.base).map(Form::Raw),
            None => TextOutputs::new(Box::new(bytes), options.base).map(|text| Form::Text(Box::new(text))),
        };
        Ok(Self { name: name.to_owned(), form: form.map_err(|cause| cause.of(name))? })
    }

    /// Replaces `batch` by the next `count` outputs, or by fewer at the end. Its integers are used again.
    pub fn read(&mut self, batch: &mut Vec<Integer>, count: usize) -> Result<(), OutputsError> {
        batch.truncate(count);
        for index in 0..count {
            if index == batch.len() {
                batch.push(Integer::new());
            }
            let is_read = match &mut self.form {
                Form::Text(text) => text.read(&mut batch[index]),
                Form::Raw(raw) => raw.read(&mut batch[index]),
            };
            if !is_read.map_err(|cause| cause.of(&self.name))? {
                batch.truncate(index);
                break;
            }
        }
        Ok(())
    }

    /// The name of the input in messages.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What was passed over, and how the reader took what could have been meant otherwise, so far.
    pub fn notes(&self) -> &[String] {
        match &self.form {
            Form::Text(text) => &text.notes,
            Form::Raw(raw) => raw.note.as_slice(),
        }
    }
}
