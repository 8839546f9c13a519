//! Settles the claims of one generator or of a file.

mod cells;
mod columns;
mod csv_row;
mod cycles;
mod description;
mod early;
mod finding;
mod judging;
mod request;
mod screen;
mod seed;
mod task;
mod usual_bases;

use std::path::Path;

use mwckit_model::Verdict;
use mwckit_runtime::thread_count;
use mwckit_tables::checkpoint::Answer;
use mwckit_tables::number::is_rounded_period;
use mwckit_tables::read::Input;

pub(crate) use csv_row::FindingRow;
use early::EarlyFinding;
pub use finding::Finding;
pub use request::VerifyRequest;
use screen::Screen;
use task::{Subject, Task};

use crate::batch::{self, Batch, Push};
use crate::input::{Faults, Generators, for_each_row, note_reading, using};
use crate::limits::Limits;
use crate::values::duration_text;
use crate::watch::Worker;
use crate::{Columns, Monitor, Result, Sink, factors};

/// The finding for the generator, or for each row of the file. A row that cannot be read is an error.
///
/// ```
/// let request = mwckit::VerifyRequest::default().generator(mwckit::GeneratorChoice::preset("ranlux")).period("(m-1)/48");
/// assert_eq!(mwckit::verify(&request)?[0].verdict, mwckit::Verdict::True);
/// # Ok::<(), mwckit::Error>(())
/// ```
pub fn verify(request: &VerifyRequest) -> Result<Vec<Finding>> {
    let findings = batch::collect(|sink| request.prepare(&Monitor::default())?.run(sink))?;
    match findings.iter().find_map(|finding| finding.fault.clone()) {
        Some(fault) => Err(fault.into()),
        None => Ok(findings),
    }
}

/// A [`VerifyRequest`] whose input is open.
pub struct VerifyJob {
    /// None for a combined generator that is given by flags.
    generators: Option<Generators>,
    /// The claims about a generator that is given by flags.
    single: Option<Task>,
    early: EarlyFinding,
    limits: Limits,
    threads: usize,
    monitor: Monitor,
}

impl VerifyRequest {
    /// Opens the input and the checkpoint, and checks the factors.
    pub fn prepare(&self, monitor: &Monitor) -> Result<VerifyJob> {
        let mut request = self.clone();
        request.generator.take_argument(&mut request.file, monitor);
        request.prepare_named(monitor)
    }

    fn prepare_named(&self, monitor: &Monitor) -> Result<VerifyJob> {
        if self.input_format.is_some() && self.file.is_none() {
            return Err("--input-format says how to read a file: give one, or leave it out".into());
        }
        let (generators, single) = match self.file.as_ref().filter(|_| self.part.is_empty()) {
            Some(path) => (Some(Generators::File(self.open(path, monitor)?)), None),
            None => {
                note_if_rounded(self.period.as_deref(), monitor);
                let subject = Subject::of_request(self, monitor)?;
                if let Some(generator) = subject
                    .prng
                    .generator()
                    .filter(|_| self.generator.multiplier.is_some() && self.generator.base.is_none())
                {
                    usual_bases::note_better(generator, monitor);
                }
                let name = self.generator.preset.clone().unwrap_or_default();
                (subject.prng.generator().cloned().map(Generators::One), Some(Task { name, subject: Ok(subject) }))
            }
        };
        let limits = match &generators {
            Some(generators) => {
                Limits::new(self.time_limit, &self.factors, self.checkpoint.as_deref(), generators, monitor)?
            }
            // The factors may belong to any part, so none is refused. Each is used through a gcd, and tested.
            None => {
                let factors = factors::numbers(&self.factors)?.into_iter().filter(|factor| *factor > 1).collect();
                Limits { time: self.time_limit, factors, checkpoint: None }
            }
        };
        let (early, threads) = (EarlyFinding::default(), thread_count(self.threads));
        Ok(VerifyJob { generators, single, early, limits, threads, monitor: monitor.clone() })
    }

    fn open(&self, path: &Path, monitor: &Monitor) -> Result<Input> {
        if self.start.is_given() {
            return Err("a seed belongs to one generator: leave out the file".into());
        }
        #[rustfmt::skip]
        let mut options = using(&[
            "name", "family", "base", "lag", "short_lag", "multiplier", "coefficients", "parts",
            "period", "primality", "modulus",
        ]);
        options.layout = self.input_format;
        let input = self.generator.open_with(path, options, &self.claim())?;
        let has_claim = ["period", "primality", "modulus"].iter().any(|column| input.has_column(column));
        let unclaimed = "It has no column `period` or `primality`, so nothing is claimed.";
        note_reading(&input, (!has_claim).then_some(unclaimed), monitor);
        Ok(input)
    }
}

impl VerifyJob {
    /// How many findings there will be.
    pub fn rows(&self) -> u64 {
        self.generators.as_ref().map_or(1, Generators::count)
    }

    /// The columns of `mwckit verify`. A generator that is given by flags has more.
    pub fn columns(&self) -> Columns<Finding> {
        columns::of(matches!(self.generators, Some(Generators::One(_))), self.has_parts())
    }

    /// What has been learnt of a generator that is given by flags. It may be asked while the job runs, and after it
    /// was stopped.
    pub fn known_so_far(&self) -> Option<Finding> {
        self.early.get()
    }

    /// Whether the findings are those of a file's rows.
    #[doc(hidden)]
    pub fn is_table(&self) -> bool {
        self.single.is_none()
    }

    /// The columns for people, who see each generator as it was read, and "no claim" where there is none.
    pub(crate) fn columns_for_people(&self) -> Columns<Finding> {
        columns::for_people()
    }

    /// Whether the file gives no base, so that the default one is taken.
    pub(crate) fn assumes_base(&self) -> bool {
        matches!(&self.generators, Some(Generators::File(input)) if !input.has_column("base") && !input.has_column("parts"))
    }

    pub(crate) fn has_parts(&self) -> bool {
        match &self.generators {
            Some(Generators::File(input)) => input.has_column("parts"),
            generators => generators.is_none(),
        }
    }

    /// Hands over the findings, in order.
    pub fn run(&self, sink: &mut dyn Sink<Finding>) -> Result<()> {
        let (mut faults, has_parts) = (Faults::new(&self.monitor), self.has_parts());
        let feed = |push: Push<Task>| {
            let Some(Generators::File(input)) = &self.generators else {
                return self.single.clone().map_or(Ok(()), |task| push(task, 0));
            };
            let (mut screen, mut has_rounded) = (Screen::new(push), false);
            for_each_row(input, &self.monitor, |row| {
                let task = Task::of_row(&row, has_parts);
                match &task.subject {
                    Ok(_) if has_rounded => {}
                    Ok(_) => has_rounded = note_if_rounded(row.get("period"), &self.monitor),
                    Err(fault) => faults.add(fault),
                }
                screen.add(task)
            })?;
            screen.pass_on()
        };
        let batch = Batch { monitor: &self.monitor, threads: self.threads, rows: self.rows() };
        let outcome = batch.run_grouped(
            Task::is_quick,
            feed,
            |task, worker| self.settle(task, worker),
            &mut Saving { job: self, sink },
        );
        faults.finish();
        self.save().and(outcome)
    }

    fn settle(&self, Task { name, subject }: Task, worker: &Worker) -> Finding {
        let subject = match subject {
            Ok(subject) => subject,
            Err(fault) => return Finding::unread(name, fault),
        };
        if subject.is_proved_safe && self.limits.checkpoint.is_none() {
            return Finding::of_safe_prime(name, subject);
        }
        let checkpoint =
            self.limits.checkpoint.as_ref().filter(|_| self.single.is_none() && subject.prng.generator().is_some());
        let kept = checkpoint.map(|checkpoint| (checkpoint, subject.question(), self.limits.text()));
        if let Some(answer) =
            kept.as_ref().and_then(|(checkpoint, question, limits)| checkpoint.answer(question, limits))
        {
            return Finding::recalled(name, subject, answer);
        }

        let (effort, watch) = worker.watch(self.limits.for_verdict(), &name, self.limits.unsaved_time());
        let mut finding = Finding::judged(name, subject, self.single.as_ref().map(|_| &self.early), &effort);
        if let Some(needed) = watch.time_needed().filter(|_| finding.verdict == Verdict::Unknown) {
            // The estimate stays out of the row, which should not depend on the machine.
            finding.add_clause("a power modulo m would not end within the time limit");
            let name = if finding.name.is_empty() { String::new() } else { format!("{}: ", finding.name) };
            let needed = duration_text(needed.as_secs_f64());
            self.monitor.note(format!(
                "{name}a power modulo m would need about {needed} more: raise --time-limit, or give --checkpoint"
            ));
        }
        if self.single.is_some() {
            self.early.set(None, finding.clone());
        }
        // An undecided row is not finished: its saved powers may get further next time.
        if let Some((checkpoint, question, limits)) = kept
            && finding.verdict != Verdict::Unknown
            && !worker.is_stopped()
        {
            checkpoint.keep(&question, &limits, &Answer::from(&finding));
        }
        finding
    }

    fn save(&self) -> Result<()> {
        if let Some(checkpoint) = &self.limits.checkpoint {
            checkpoint.flush();
        }
        self.limits.check_saves()
    }
}

/// Says so if a claimed period has only a few digits. Returns whether it has.
fn note_if_rounded(period: Option<&str>, monitor: &Monitor) -> bool {
    let Some(text) = period.filter(|text| is_rounded_period(text)) else { return false };
    monitor
        .note(format!("the period `{text}` is read to the digits printed: it holds if the true period rounds to it"));
    true
}

/// Saves the finished rows whenever they are shown, and ends the run if that fails.
struct Saving<'s> {
    job: &'s VerifyJob,
    sink: &'s mut dyn Sink<Finding>,
}

impl Sink<Finding> for Saving<'_> {
    fn take(&mut self, finding: Finding) -> Result<()> {
        self.sink.take(finding)
    }

    fn flush(&mut self) -> Result<()> {
        self.job.save().and_then(|()| self.sink.flush())
    }
}
