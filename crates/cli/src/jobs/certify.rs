//! Proves primality and period, and checks the certificate before anyone gets it.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use mwckit_model::{Analysis, Generator};
use mwckit_numtheory::{Order, Primality};
use mwckit_runtime::thread_count;
use mwckit_tables::certificate::{Certificate, Rejection};
use mwckit_tables::parameters::GENERATOR_COLUMNS;
use mwckit_tables::read::Input;

use crate::batch::{self, Batch, Push};
use crate::choice::NAMING_FLAGS;
use crate::factors::FACTORABLE_BITS;
use crate::input::{ClaimText, Faults, Generators, for_each_row, note_assumptions, using};
use crate::limits::{Limits, within};
use crate::watch::Worker;
use crate::{GeneratorChoice, Monitor, Result, Sink, values};

/// What the check gets when the proofs have used up the time.
const MIN_CHECK_TIME: Duration = Duration::from_secs(1);

/// What [`certify`] is to prove.
#[derive(clap::Args, Clone, Debug, Default)]
#[non_exhaustive]
pub struct CertifyRequest {
    /// A table or a list of generators, such as a search's output; - is standard input. Or a preset, or a multiplier
    #[arg(conflicts_with_all = NAMING_FLAGS)]
    pub file: Option<PathBuf>,

    /// The generator, if there is no file.
    #[command(flatten)]
    pub generator: GeneratorChoice,

    /// Known factors of m, m-1 or m+1; they are checked
    #[arg(long, value_name = "\"P ...\"", help_heading = "Effort")]
    pub factors: Vec<String>,

    /// For each generator, its check included [default: none for powers, up to about 30 for factoring]
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds, allow_negative_numbers = true)]
    #[arg(help_heading = "Effort")]
    pub time_limit: Option<Duration>,

    /// Save long powers here; the same command again resumes
    #[arg(long, value_name = "FILE", help_heading = "Effort")]
    pub checkpoint: Option<PathBuf>,
}

builders!(CertifyRequest; values: factors: Vec<String>, time_limit: Duration;
    options: file: PathBuf, checkpoint: PathBuf; parts: generator: GeneratorChoice);

/// What was proved of one generator.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Certification {
    /// Its parameters.
    pub generator: Generator,
    /// It has passed [`Certificate::check`]. There is none if nothing was proved.
    pub certificate: Option<Certificate>,
    /// What the certificate lacks, and why.
    pub gaps: Vec<String>,
}

/// The certificate of each generator. [`certificate::Writer`](crate::certificate::Writer) makes a file of them.
pub fn certify(request: &CertifyRequest) -> Result<Vec<Certification>> {
    batch::collect(|sink| request.prepare(&Monitor::default())?.run(sink))
}

/// A [`CertifyRequest`] whose input is sound.
pub struct CertifyJob {
    generators: Generators,
    limits: Limits,
    monitor: Monitor,
}

impl CertifyRequest {
    /// Reads and checks the input, and opens the checkpoint.
    pub fn prepare(&self, monitor: &Monitor) -> Result<CertifyJob> {
        let (choice, file) = self.generator.with_argument(&self.file, monitor);
        let generators = match &file {
            Some(path) => {
                let input = choice.open_with(path, using(&GENERATOR_COLUMNS), &ClaimText::default())?;
                Generators::File(sound(input, monitor)?)
            }
            None => Generators::One(choice.generator()?),
        };
        let limits = Limits::new(self.time_limit, &self.factors, self.checkpoint.as_deref(), &generators, monitor)?;
        Ok(CertifyJob { generators, limits, monitor: monitor.clone() })
    }
}

/// Refuses a table with any bad row: a certificate of most of it would pass for one of all of it.
fn sound(input: Input, monitor: &Monitor) -> Result<Input> {
    note_assumptions(&input, monitor);
    let mut faults = Faults::new(monitor);
    for_each_row(&input, monitor, |row| {
        if let Err(fault) = row.generator() {
            faults.add(fault);
        }
        Ok(())
    })?;
    match (input.row_count(), faults.finish()) {
        (0, _) => Err(format!("{} has no rows, so there is nothing to certify", input.name()).into()),
        (_, 0) => Ok(input),
        _ => Err(format!("{} has bad rows, so nothing was certified: mend or remove them", input.name()).into()),
    }
}

impl CertifyJob {
    /// Hands over the result for each generator, in order.
    pub fn run(&self, sink: &mut dyn Sink<Certification>) -> Result<()> {
        let feed = |push: Push<Generator>| {
            self.generators.for_each_sound(&self.monitor, |generator| {
                let weight = batch::weight(Some(&generator));
                push(generator, weight)
            })
        };
        let batch = Batch { monitor: &self.monitor, threads: thread_count(None), rows: self.generators.count() };
        let outcome = batch.run(feed, |generator, worker| self.certify(generator, worker), sink);
        if let Err(failure) = self.limits.check_saves() {
            self.monitor.note(failure);
        }
        outcome
    }

    fn certify(&self, generator: Generator, worker: &Worker) -> Certification {
        let started = Instant::now();
        let analysis = generator.analyse(&worker.follow(self.limits.for_certificate(), ""));
        let (mut gaps, certificate) = (gaps(&analysis), Certificate::new(&generator, &analysis));
        let time_left = self.limits.time.map(|time| time.saturating_sub(started.elapsed()).max(MIN_CHECK_TIME));
        let passes = |certificate: &Certificate| {
            let rejection = certificate.check(&worker.follow(within(time_left), "checking")).err();
            gaps.extend(rejection.as_ref().map(|rejection| match rejection {
                Rejection::Stopped => "all is left out: the time ran out while the proofs were checked".to_owned(),
                _ => format!("all is left out, by a fault of mwckit: its proof failed its own check, as {rejection}"),
            }));
            rejection.is_none()
        };
        let states_something = certificate.primality().is_some() || certificate.period().is_some();
        let certificate = states_something.then_some(certificate).filter(passes);
        Certification { generator, certificate, gaps }
    }
}

fn gaps(analysis: &Analysis) -> Vec<String> {
    let primality = match analysis.primality {
        Primality::Probable => Some("the primality is left out: m is a probable prime, but no proof was found"),
        Primality::Unknown => Some("the primality is left out: the time ran out"),
        Primality::Proved(_) | Primality::Composite(_) => None,
    };
    let period = match &analysis.order {
        Order::Exact(order) => order.proof.is_none().then(|| "one of its factors is only a probable prime".to_owned()),
        Order::Partial(order) => Some(match order.unsplit.last() {
            Some(number) if number.significant_bits() <= FACTORABLE_BITS => {
                format!("a number of {} bits was not factored: {number}", number.significant_bits())
            }
            Some(number) => format!("a number of {} bits was not factored", number.significant_bits()),
            None => "the time ran out".to_owned(),
        }),
    };
    primality.map(str::to_owned).into_iter().chain(period.map(|why| format!("the period is left out: {why}"))).collect()
}
