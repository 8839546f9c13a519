//! States as an array that a Monte Carlo code loads: a row of multiplier, digits and carry for each generator.
//!
//! This is version 1 of the layout. The numbers are little-endian, in the narrowest unsigned type that holds a digit.

use std::io::Write;
use std::path::Path;

use mwckit_model::Generator;
use mwckit_tables::write::{Destination, format_extension};

use super::SeededRow;
use crate::{Result, Sink};

#[derive(Clone, Copy, PartialEq, Eq)]
enum ArrayFormat {
    /// NumPy's `.npy`, version 1.0.
    Npy,
    /// The numbers alone.
    Binary,
    /// A C header.
    Header,
}

/// An array on its way to a file.
#[doc(hidden)]
pub struct StateArray {
    out: Destination,
    format: ArrayFormat,
    rows: u64,
    written: u64,
    /// The first row's, whose family, base and lag the others must have.
    first: Option<Generator>,
}

impl StateArray {
    /// Starts an array of so many rows, if the name ends in `.npy`, `.bin` or `.h`.
    pub fn create(path: &Path, rows: u64) -> Result<Option<Self>> {
        let format = match format_extension(path).map(|extension| extension.to_ascii_lowercase()).as_deref() {
            Some("npy") => ArrayFormat::Npy,
            Some("bin") => ArrayFormat::Binary,
            Some("h" | "hpp" | "cuh") => ArrayFormat::Header,
            _ => return Ok(None),
        };
        Ok(Some(Self { out: Destination::create_for_user(path)?, format, rows, written: 0, first: None }))
    }

    /// Ends the file. Returns a note that describes it, and one about a backup if that was made.
    pub fn commit(mut self) -> Result<Vec<String>> {
        let first = self.first.ok_or("there is no row to write")?;
        if self.format == ArrayFormat::Header {
            self.out.write_all(b"};\n\n#endif\n")?;
        }
        let shape = format!("the array has {} x {} uint{}", self.rows, first.lag() + 2, 8 * word_bytes(&first));
        let layout = format!("{shape}, little-endian; a row is {}", row_text(&first));
        Ok([layout].into_iter().chain(self.out.commit_with_note()?).collect())
    }

    fn start(&mut self, generator: &Generator) -> Result<()> {
        if generator.multiplier().is_none() || generator.output_width() > 64 {
            return Err(
                "an array is for generators with one multiplier and a base of at most 2^64: write a .csv".into()
            );
        }
        let (rows, columns, bytes) = (self.rows, generator.lag() + 2, word_bytes(generator));
        match self.format {
            ArrayFormat::Binary => {}
            ArrayFormat::Npy => {
                let header =
                    format!("{{'descr': '<u{bytes}', 'fortran_order': False, 'shape': ({rows}, {columns}), }}");
                // The data start at a multiple of 64 bytes, after 10 of magic, version and length.
                let length = (header.len() + 11).next_multiple_of(64) - 10;
                self.out.write_all(b"\x93NUMPY\x01\x00")?;
                self.out.write_all(&(length as u16).to_le_bytes())?;
                writeln!(self.out, "{header:0$}", length - 1)?;
            }
            ArrayFormat::Header => writeln!(
                self.out,
                "// Written by mwckit: states, version 1. The family is {}, the base {}, and the lag {}.\n\
                 // A row is {}.\n\
                 #ifndef MWCKIT_STATES_H\n#define MWCKIT_STATES_H\n\n#include <stdint.h>\n\n\
                 #define MWCKIT_STATE_COUNT {rows}\n\n\
                 static const uint{}_t mwckit_states[MWCKIT_STATE_COUNT][{columns}] = {{",
                generator.family(),
                generator.base_text(),
                generator.lag(),
                row_text(generator),
                8 * bytes,
            )?,
        }
        self.first = Some(generator.clone());
        Ok(())
    }
}

impl Sink<SeededRow> for StateArray {
    fn take(&mut self, SeededRow { generator, state, .. }: SeededRow) -> Result<()> {
        self.written += 1;
        let shape = |generator: &Generator| (generator.family(), generator.lag());
        match &self.first {
            None => self.start(&generator)?,
            Some(first) if shape(first) == shape(&generator) && first.base() == generator.base() => {}
            Some(_) => {
                let cause = "differs from the first in family, base or lag, which an array cannot say";
                return Err(format!("row {} {cause}: split the table, or write a .csv", self.written).into());
            }
        }
        let bytes = word_bytes(&generator);
        let numbers = generator.multiplier().into_iter().chain(&state.digits).chain([&state.carry]);
        for (place, number) in numbers.enumerate() {
            let word = number.to_u64().filter(|_| number.significant_bits() as usize <= 8 * bytes);
            let word = word.ok_or("the carry does not fit in the array's type: write a .csv")?;
            match self.format {
                ArrayFormat::Header => write!(self.out, "{}{word}u", if place == 0 { "    {" } else { ", " })?,
                _ => self.out.write_all(&word.to_le_bytes()[..bytes])?,
            }
        }
        if self.format == ArrayFormat::Header {
            self.out.write_all(b"},\n")?;
        }
        Ok(())
    }
}

fn word_bytes(generator: &Generator) -> usize {
    generator.output_width().div_ceil(8).next_power_of_two() as usize
}

fn row_text(generator: &Generator) -> &'static str {
    match generator.lag() {
        1 => "the multiplier, the digit and the carry",
        _ => "the multiplier, the digits from the oldest on, and the carry",
    }
}
