//! The jobs by name. Each is the library's request, the few flags that shape its result, and one call.

mod certificates;
mod code;
mod outputs;
mod pictures;
mod search;
mod tables;

use std::ffi::OsString;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::Result;
use crate::flags::{self as clap_flags, Flag};
use crate::worker::{Caller, Job};

trait Call: clap::Args {
    /// `texts` are inputs that Python has in memory.
    fn run(self, texts: &[String], caller: &Caller) -> Result<()>;
}

struct Entry {
    flags: fn() -> Vec<Flag>,
    run: fn(&[OsString], &[String], &Caller) -> Result<()>,
}

impl Entry {
    fn of<C: Call>() -> Self {
        Self {
            flags: clap_flags::describe::<C>,
            run: |words, texts, caller| clap_flags::parse::<C>(words)?.run(texts, caller),
        }
    }

    fn named(name: &str) -> PyResult<Self> {
        Ok(match name {
            "search" => Self::of::<search::Search>(),
            "merge" => Self::of::<search::MergeCall>(),
            "reproduce" => Self::of::<tables::Reproduce>(),
            "one_generator" => Self::of::<tables::OneGenerator>(),
            "stream" => Self::of::<outputs::Stream>(),
            "bit_generator" => Self::of::<outputs::BitGenerator>(),
            "test" => Self::of::<outputs::Test>(),
            "identify" => Self::of::<outputs::Identify>(),
            "verify" => Self::of::<tables::Verify>(),
            "spectral" => Self::of::<tables::Spectral>(),
            "state" => Self::of::<tables::StateCall>(),
            "presets" => Self::of::<tables::Presets>(),
            "certify" => Self::of::<certificates::Certify>(),
            "check" => Self::of::<certificates::Check>(),
            "emit" => Self::of::<code::Emit>(),
            "new" => Self::of::<code::New>(),
            "plot" => Self::of::<pictures::Drawing<mwckit::ScoresRequest>>(),
            "plot_pairs" => Self::of::<pictures::Drawing<mwckit::PairsRequest>>(),
            "report" => Self::of::<pictures::Drawing<mwckit::ReportRequest>>(),
            _ => return Err(PyValueError::new_err(format!("there is no job `{name}`"))),
        })
    }
}

/// The flags of a job.
#[pyfunction]
pub(crate) fn flags(job: &str) -> PyResult<Vec<Flag>> {
    Ok((Entry::named(job)?.flags)())
}

/// Starts a job. Even its words are parsed on its thread, as an expression may take long to work out.
#[pyfunction]
pub(crate) fn start(job: &str, words: Vec<OsString>, texts: Vec<String>) -> PyResult<Job> {
    let run = Entry::named(job)?.run;
    Job::spawn(move |caller| run(&words, &texts, caller))
}
