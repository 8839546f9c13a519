//! `mwckit._native`: the compiled half of the Python package. The other half is in `python/mwckit`.
//!
//! That half turns keywords into the words of a command line. This half parses them into the library's requests, runs
//! the job on a thread, and hands its rows back as dicts. Every rule and default is the library's.

mod flags;
mod jobs;
mod numpy;
mod output;
mod progress;
mod rows;
mod sender;
mod worker;

use pyo3::prelude::*;

type Result<T> = std::result::Result<T, mwckit::Error>;

#[pymodule]
mod _native {
    use std::ffi::OsString;
    use std::io::Write;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        flags::Flag,
        jobs::{flags, start},
        numpy::{Engine, Recipe},
        worker::Job,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the command line, the program's name first, and returns its exit status.
    #[pyfunction]
    fn main(py: Python<'_>, words: Vec<OsString>) -> u8 {
        py.detach(|| {
            let status = mwckit::commands::main(words);
            // Rust's runtime does this for a binary.
            let _ = std::io::stdout().flush();
            status
        })
    }
}
