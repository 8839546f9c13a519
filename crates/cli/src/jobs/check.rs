//! Checks certificates, without searching or factoring.

use std::path::{Path, PathBuf};
use std::time::Duration;

use mwckit_model::Generator;
use mwckit_runtime::thread_count;
use mwckit_tables::certificate::{self, Certificate, Rejection};
use mwckit_tables::parameters::GENERATOR_COLUMNS;
use mwckit_tables::read::{input_name, read_text};
use mwckit_tables::write::Cell;
use rug::Integer;

use crate::ColumnType::{Expression, Text};
use crate::batch::{self, Batch, Push};
use crate::limits::within;
use crate::memory::ensure_room;
use crate::watch::Worker;
use crate::{Columns, Error, Monitor, Result, Sink, values};

/// What [`check`] is to read.
#[derive(clap::Args, Clone, Debug, Default)]
#[non_exhaustive]
pub struct CheckRequest {
    /// Files that `mwckit certify` wrote; - is standard input
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,

    /// Certificates that are in memory already. They come after those of the files.
    #[arg(skip)]
    pub certificates: Vec<Certificate>,

    /// For each generator [default: none]
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds, allow_negative_numbers = true)]
    pub time_limit: Option<Duration>,
}

builders!(CheckRequest; values: files: Vec<PathBuf>, certificates: Vec<Certificate>, time_limit: Duration);

/// The outcome for one certificate. It shows a statement only once that is proved.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CheckedCertificate {
    /// Its file, and its number there.
    pub place: String,
    /// What it is about, if its parameters are sound.
    pub generator: Option<Generator>,
    /// `prime`, `safe-prime` or `composite`.
    pub primality: Option<&'static str>,
    /// The order of b modulo m.
    pub period: Option<Integer>,
    /// Why it was not accepted. None if it is valid.
    pub rejection: Option<Rejection>,
}

/// The outcome for each certificate. A file that is none is an error.
pub fn check(request: &CheckRequest) -> Result<Vec<CheckedCertificate>> {
    let mut job = request.prepare(&Monitor::default());
    job.unread.drain(..).next().map_or(Ok(()), Err)?;
    batch::collect(|sink| job.run(sink))
}

/// A [`CheckRequest`] whose files have been read.
pub struct CheckJob {
    certificates: Vec<(String, Certificate)>,
    unread: Vec<Error>,
    time_limit: Option<Duration>,
    monitor: Monitor,
}

impl CheckRequest {
    /// Reads the files. One that cannot be read does not keep the others from being checked.
    pub fn prepare(&self, monitor: &Monitor) -> CheckJob {
        let (mut certificates, mut unread) = (Vec::new(), Vec::new());
        for path in &self.files {
            match read(path) {
                Ok(found) => certificates.extend(found),
                Err(error) => unread.push(error),
            }
        }
        certificates.extend((1..).map(|number| format!("generator {number}")).zip(self.certificates.clone()));
        CheckJob { certificates, unread, time_limit: self.time_limit, monitor: monitor.clone() }
    }
}

fn read(path: &Path) -> Result<Vec<(String, Certificate)>> {
    let name = input_name(path);
    let text = read_text(path)?;
    // A short number in JSON takes several times its length once it is parsed.
    ensure_room(12 * text.len() as u128, &format!("reading {name}"), "split it")?;
    let certificates = certificate::read(&text).map_err(|error| format!("{name}: {error}"))?;
    Ok((1..).map(|number| format!("{name}, generator {number}")).zip(certificates).collect())
}

impl CheckJob {
    /// What is wrong with each file that could not be read.
    pub fn unread(&self) -> &[Error] {
        &self.unread
    }

    /// How many certificates there are.
    pub fn rows(&self) -> u64 {
        self.certificates.len() as u64
    }

    /// The columns of `mwckit check`.
    pub fn columns(&self) -> Columns<CheckedCertificate> {
        Columns::<CheckedCertificate>::new()
            .with_generator(&GENERATOR_COLUMNS, |row| row.generator.as_ref())
            .with("primality", Text, |row| row.primality.map(Cell::plain))
            .with("period", Expression, |row| {
                Some(Cell::plain(row.generator.as_ref()?.period_text(row.period.as_ref()?)))
            })
            .with("verdict", Text, |row| match row.rejection {
                None => Cell::plain("valid"),
                Some(Rejection::Stopped | Rejection::TooLarge) => Cell::plain("unknown"),
                Some(_) => Cell::plain("invalid"),
            })
            .with("reason", Text, |row| row.rejection.as_ref().map(|rejection| Cell::text(rejection.to_string())))
    }

    /// Hands over the outcome for each certificate, in order.
    pub fn run(&self, sink: &mut dyn Sink<CheckedCertificate>) -> Result<()> {
        let feed = |push: Push<_>| {
            self.certificates.iter().try_for_each(|(place, certificate)| {
                let generator = certificate.generator().ok();
                let weight = batch::weight(generator.as_ref());
                push((place.clone(), certificate, generator), weight)
            })
        };
        let work = |(place, certificate, generator): (String, &Certificate, _), worker: &Worker| {
            let rejection = certificate.check(&worker.follow(within(self.time_limit), "")).err();
            let valid = rejection.is_none().then_some(certificate);
            let (primality, period) = (valid.and_then(Certificate::primality), valid.and_then(Certificate::period));
            CheckedCertificate { place, generator, primality, period: period.cloned(), rejection }
        };
        Batch { monitor: &self.monitor, threads: thread_count(None), rows: self.rows() }.run(feed, work, sink)
    }
}
