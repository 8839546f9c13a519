//! Writes bare lists of multipliers: as text, as a NumPy array, or as clsim's table.

use std::fmt;
use std::io::{self, BufWriter, Seek, Write};
use std::str::FromStr;

use mwckit_model::{Family, Parameter};
use rug::Integer;
use tempfile::SpooledTempFile;

use super::{GpuError, Layout, Writer};
use crate::number::{double_width, looks_cut};
use crate::read::NPY_MAGIC;

/// The values of a NumPy array go to a temporary file once they take more than this.
const SPOOL_BYTES: usize = 1 << 20;

/// A format that holds multipliers and nothing else, not even their family, base or lag.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ListFormat {
    /// One multiplier of any size on each line.
    List,
    /// A NumPy array of `uint64` with one dimension, for bases up to 2^64.
    Npy,
    /// [`Layout::Clsim`], for `mwc` with base 2^32 and lag 1. Its readers take every modulus for a safe prime.
    Clsim,
}

impl ListFormat {
    /// Whether the format can hold every multiplier of this family, base and lag.
    pub fn check(self, family: Family, base: &Integer, lag: usize) -> Result<(), GpuError> {
        match self {
            Self::Clsim => Layout::Clsim.check(family, base, lag),
            _ if family.parameter() != Parameter::Multiplier => Err(GpuError::NoMultiplier(self, family)),
            Self::Npy if *base > 1_u128 << 64 => Err(GpuError::WiderThanNpy),
            _ => Ok(()),
        }
    }
}

impl fmt::Display for ListFormat {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::List => "list",
            Self::Npy => "npy",
            Self::Clsim => "clsim",
        })
    }
}

impl FromStr for ListFormat {
    type Err = GpuError;

    fn from_str(name: &str) -> Result<Self, GpuError> {
        ([Self::List, Self::Npy, Self::Clsim].into_iter())
            .find(|format| name.eq_ignore_ascii_case(&format.to_string()))
            .ok_or_else(|| GpuError::UnknownListFormat(crate::number::excerpt(name)))
    }
}

/// Writes a list one multiplier at a time, in constant memory. Give it a buffered destination.
///
/// NumPy's header has the number of rows, so an array reaches the destination only in [`ListWriter::finish`].
///
/// ```
/// use mwckit_model::Family;
/// use mwckit_tables::gpu::{GpuError, ListFormat, ListWriter};
///
/// let mut writer = ListWriter::new(ListFormat::List, Family::Mwc, &65536.into(), 1, Vec::new())?;
/// writer.write(&18000.into())?;
/// assert_eq!(writer.finish()?, b"18000\n");
/// # Ok::<(), GpuError>(())
/// ```
#[derive(Debug)]
pub struct ListWriter<W>(ListDestination<W>);

#[derive(Debug)]
enum ListDestination<W> {
    List(W),
    Npy { destination: W, values: BufWriter<SpooledTempFile>, count: u64 },
    Clsim(Writer<W>),
}

impl<W: Write> ListWriter<W> {
    /// A writer for multipliers of these parameters, if [`ListFormat::check`] allows them.
    pub fn new(
        format: ListFormat,
        family: Family,
        base: &Integer,
        lag: usize,
        destination: W,
    ) -> Result<Self, GpuError> {
        format.check(family, base, lag)?;
        Ok(Self(match format {
            ListFormat::List => ListDestination::List(destination),
            ListFormat::Npy => ListDestination::Npy {
                destination,
                values: BufWriter::new(SpooledTempFile::new(SPOOL_BYTES)),
                count: 0,
            },
            ListFormat::Clsim => ListDestination::Clsim(Writer::new(Layout::Clsim, family, base, lag, destination)?),
        }))
    }

    /// Appends one multiplier.
    pub fn write(&mut self, multiplier: &Integer) -> Result<(), GpuError> {
        match &mut self.0 {
            ListDestination::List(destination) => match multiplier.to_string() {
                // In decimal it would be refused on reading, as a number that a spreadsheet or a double has rounded.
                digits if looks_cut(&digits) || (digits.len() >= 19 && double_width(&digits).is_some()) => {
                    writeln!(destination, "{multiplier:#x}")?
                }
                digits => writeln!(destination, "{digits}")?,
            },
            ListDestination::Npy { values, count, .. } => {
                values.write_all(&multiplier.to_u64().ok_or(GpuError::WiderThanNpy)?.to_le_bytes())?;
                *count += 1;
            }
            ListDestination::Clsim(writer) => writer.write(multiplier)?,
        }
        Ok(())
    }

    /// The destination, to flush it between multipliers.
    pub fn get_mut(&mut self) -> &mut W {
        match &mut self.0 {
            ListDestination::List(destination) | ListDestination::Npy { destination, .. } => destination,
            ListDestination::Clsim(writer) => writer.get_mut(),
        }
    }

    /// Completes the list, and returns the destination, not yet flushed.
    pub fn finish(self) -> Result<W, GpuError> {
        match self.0 {
            ListDestination::List(destination) => Ok(destination),
            ListDestination::Npy { mut destination, values, count } => {
                let mut values = values.into_inner().map_err(io::Error::from)?;
                values.rewind()?;
                destination.write_all(&npy_header(count))?;
                io::copy(&mut values, &mut destination)?;
                Ok(destination)
            }
            ListDestination::Clsim(writer) => Ok(writer.into_inner()),
        }
    }
}

/// Version 1.0 of the format, padded with spaces to 128 bytes as NumPy pads it.
fn npy_header(count: u64) -> Vec<u8> {
    let entries = format!("{{'descr': '<u8', 'fortran_order': False, 'shape': ({count},), }}");
    let text = format!("{entries:117}\n");
    [NPY_MAGIC, &[1, 0], &(text.len() as u16).to_le_bytes(), text.as_bytes()].concat()
}
