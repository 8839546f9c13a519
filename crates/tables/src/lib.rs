//! The formats that mwckit reads and writes: numbers, tables, certificates, code and reports.
//!
//! ```
//! use mwckit_tables::parameters::GENERATOR_COLUMNS;
//! use mwckit_tables::read::Table;
//!
//! let file = "My multipliers\r\nBase;Multiplier\r\n2³²;4,294,967,118\r\n";
//! let table = Table::parse("mine.csv", file.as_bytes(), &GENERATOR_COLUMNS)?;
//! let generator = table.rows()[0].generator()?;
//! assert_eq!(*generator.modulus(), mwckit_tables::number::parse("(2^32 - 178) * 2^32 - 1")?);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub mod certificate;
pub mod checkpoint;
pub mod claims;
#[cfg(feature = "code")]
pub mod code;
pub mod cpp_state;
pub mod gpu;
pub mod number;
#[doc(hidden)]
pub mod outputs;
pub mod parameters;
pub mod parts;
#[cfg(feature = "plot")]
pub mod plot;
pub mod presets;
pub mod read;
#[cfg(feature = "report")]
pub mod report;
pub mod shard;
pub mod write;
