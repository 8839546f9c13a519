//! Find, prove and verify the parameters of carry-based random number generators.
//!
//! Each job of the `mwckit` command is here, with the same defaults and time limits. A job takes a *request*, which has
//! a builder method for each of the command's flags. What one job finds, the next one takes as a value:
//!
//! ```
//! use mwckit::{Family, SearchRequest, Verdict, VerifyRequest};
//!
//! let hits = mwckit::search(&SearchRequest::default().family(Family::Fmc).sample(1 << 20).top(3))?;
//! let findings = mwckit::verify(&VerifyRequest::default().generator(&hits[0]).period("(m-1)/2"))?;
//! assert_eq!(findings[0].verdict, Verdict::True);
//! # Ok::<(), mwckit::Error>(())
//! ```
//!
//! | to | call | which gives | to follow or stop it |
//! |---|---|---|---|
//! | **find** a generator of a given size | [`new_generator`] | [`NewGenerator`] | [`NewRequest::run`] |
//! | find multipliers, coefficients or lags | [`search`] | [`Hit`]s | [`SearchRequest::prepare`] |
//! | join the shards of a search | [`merge`] | [`MergedRow`]s | [`Merge`] |
//! | **verify** claims | [`verify`] | [`Finding`]s | [`VerifyRequest::prepare`] |
//! | write and check certificates | [`certify`], [`check`] | [`Certificate`]s | [`CertifyRequest::prepare`], [`CheckRequest::prepare`] |
//! | run the spectral test | [`score`] | [`SpectralTest`] | [`SpectralRequest::run`] |
//! | score a table, and check its scores | [`SpectralRequest::prepare`] | [`ScoredRow`]s | [`TableJob`] |
//! | recompute published tables | [`reproduce`] | [`Comparison`]s | [`PublishedTable::compute`] |
//! | **run** a generator | [`StreamRequest::open`] | a [`Source`] | |
//! | screen its outputs with statistical tests | [`test()`] | [`TestReport`] | [`TestRequest::run`] |
//! | convert, move and compare states | [`state`] | [`StateRow`] | [`StateRequest::run`] |
//! | seed each row of a table | [`StateRequest::prepare`] | [`SeededRow`]s | [`TableJob`] |
//! | name the generator behind outputs | [`identify`] | [`Identification`] | [`IdentifyRequest::run`] |
//! | write code | [`emit`] | source text | [`EmitRequest::run`] |
//! | **show** results (feature `report`) | [`ScoresRequest::run`], [`PairsRequest::run`], [`ReportRequest::run`] | a [`Plot`], HTML | |
//!
//! A [`GeneratorChoice`] names the generator, a [`Monitor`] gets the notes and the progress, a [`Sink`] takes rows as they
//! come, and [`Columns`] make cells of them. The package's `examples/` are whole programs.

// Some helpers of the jobs serve the command line alone.
#![cfg_attr(not(feature = "cli"), allow(dead_code))]

#[macro_use]
mod builders;

mod batch;
mod choice;
mod columns;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod commands;
mod factors;
mod files;
mod first_argument;
mod input;
mod jobs;
mod limits;
mod memory;
mod monitor;
mod row_flags;
mod running;
mod table_job;
mod values;
mod watch;

pub use batch::Sink;
pub use choice::GeneratorChoice;
pub use columns::{ColumnType, Columns};
pub use files::Files;
#[doc(hidden)]
pub use jobs::bit_source::check_position;
pub use jobs::certify::{Certification, CertifyJob, CertifyRequest, certify};
pub use jobs::check::{CheckJob, CheckRequest, CheckedCertificate, check};
pub use jobs::emit::{EmitRequest, Emitted, emit};
pub use jobs::identify::{Identification, IdentifyRequest, identify};
pub use jobs::merge::{Merge, MergeSummary, MergedRow, merge};
pub use jobs::new::{NewGenerator, NewRequest, new_generator};
pub use jobs::presets::{PresetsRequest, combined_preset_columns, preset_columns};
pub use jobs::reproduce::{Comparison, Mark, PublishedTable, ReproduceRequest, reproduce};
pub use jobs::search::{Floors, Rank, SearchJob, SearchRequest, search};
pub use jobs::spectral::{
    LatticeChoice, LcgChoice, ScoredRow, SpectralOutcome, SpectralRequest, SpectralRow, SpectralTest, score,
};
pub use jobs::state::{CombinedState, SeededRow, StateChoice, StateOutcome, StateRequest, StateRow, state};
pub use jobs::stream::StreamRequest;
pub use jobs::test::{TestReport, TestRequest, test};
pub use jobs::verify::{Finding, VerifyJob, VerifyRequest, verify};
#[doc(hidden)]
pub use jobs::{state::StateArray, stream::Streams};
pub use monitor::{Monitor, Progress, Stopped};
pub use mwckit_lattice::{Aggregate, Dimensions, Projections, Score, Scores, ShortestVector};
pub use mwckit_model::combined::{Combined, Lcg, Part};
pub use mwckit_model::screen::{TestResult, TestRow};
pub use mwckit_model::spectral::LatticeKind;
pub use mwckit_model::stream::{Returns, Source};
pub use mwckit_model::{Certainty, Family, Generator, ModulusKind, PrimalityClaim, Ratio, State, Verdict};
pub use mwckit_search::{Estimate, Event, Hit, Kernel, Require, Shard, Summary};
pub use mwckit_tables::certificate::{self, Certificate, Rejection};
pub use mwckit_tables::code::Language;
pub use mwckit_tables::gpu::Layout;
pub use mwckit_tables::presets::{self, Preset};
pub use mwckit_tables::write::Cell;
pub use rug::Integer;
pub use table_job::TableJob;
#[cfg(feature = "report")]
pub use {
    jobs::{plot::pairs::PairsRequest, plot::scores::ScoresRequest, report::ReportRequest},
    mwckit_tables::plot::{ImageFormat, Plot},
};

/// Any error. Its `Display` is the whole sentence for the user, and it can be downcast to that of a lower crate.
pub type Error = Box<dyn std::error::Error + Send + Sync>;

type Result<T> = std::result::Result<T, Error>;
