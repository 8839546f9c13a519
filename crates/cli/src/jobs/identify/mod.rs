//! Names the generator behind a program's outputs, and finds where they leave it.

mod request;
mod row;
mod wording;

use mwckit_model::Claim;
use mwckit_model::combined::{Combined, Part};
use mwckit_model::identify::{self, Check, MAX_SEARCHED_OUTPUTS};
use mwckit_runtime::thread_count;
use mwckit_tables::outputs::{Outputs, OutputsError};
use rug::Integer;

use request::Given;
pub use request::IdentifyRequest;
pub use row::Identification;

use crate::limits::Limits;
use crate::watch::Worker;
use crate::{Monitor, Result};

/// The outputs that are held at a time, unless the lag asks for more.
const BATCH: usize = 1 << 13;

/// The period of a longer modulus may take a while, so its generator is named first.
const QUICK_MODULUS_BITS: u32 = 512;

/// The generator that makes the outputs, with its period, and the first output that departs from it.
///
/// ```
/// let outputs = [693968569_u32, 3776248345, 1429218845, 44760066, 4136716891, 3735987736, 1779860790];
/// let found = mwckit::identify(&mwckit::IdentifyRequest::default().outputs(outputs))?;
/// assert_eq!(found.generator.unwrap().to_string(), "mwc, base 2^32, lag 1, multiplier 4294957665");
/// assert_eq!(found.departs_at, None);
/// # Ok::<(), mwckit::Error>(())
/// ```
pub fn identify(request: &IdentifyRequest) -> Result<Identification> {
    request.run(&Monitor::default())
}

impl IdentifyRequest {
    /// As [`identify`](crate::identify()). The monitor is told how the outputs were read, and how often they depart.
    pub fn run(&self, monitor: &Monitor) -> Result<Identification> {
        self.with_period(self.without_period(monitor)?, monitor)
    }

    pub(crate) fn without_period(&self, monitor: &Monitor) -> Result<Identification> {
        let given = self.given()?;
        let mut reading = match self.open(given.base()) {
            Ok(outputs) => Reading { outputs, batch: Vec::new(), noted: 0, monitor },
            Err(error) if error.downcast_ref().is_some_and(OutputsError::has_lost_digits) => {
                return Ok(Identification::none(0, format!("no generator was found in {error}")));
            }
            Err(error) => return Err(error),
        };
        let mut check = match &given {
            Given::Generator { recurrence, .. } => Check::new(recurrence.clone()),
            _ => {
                let head = reading.next(MAX_SEARCHED_OUTPUTS)?;
                let found = identify::identify(head, given.base(), &|| monitor.check_stop().is_err());
                monitor.check_stop()?;
                match found {
                    Ok(check) => check,
                    Err(search) => return reading.explain(&search),
                }
            }
        };
        reading.check_rest(&mut check)?;

        let departures = check.departure().map_or(0, |departure| departure.count);
        if departures + check.following() == 0 {
            let needed = check.outputs_to_learn() + 1;
            return Err(wording::too_few(reading.outputs.name(), check.outputs() as usize, needed).into());
        }
        if matches!(given, Given::Generator { hides_digits: true, .. }) && departures > 3 * check.following() {
            return Ok(Identification::none(check.outputs(), wording::HIDDEN_DIGITS.to_owned()));
        }
        for note in wording::notes(&check, !matches!(given, Given::Generator { .. })) {
            monitor.note(note);
        }
        Ok(Identification::of(&check, self.generator.preset.clone()))
    }

    pub(crate) fn with_period(&self, mut row: Identification, monitor: &Monitor) -> Result<Identification> {
        let limits = Limits { time: self.time_limit, factors: Vec::new(), checkpoint: None };
        let worker = Worker { monitor, stop: &monitor.stop_flag(), is_alone: true, threads: thread_count(None) };
        let effort = worker.follow(limits.for_verdict(), "");
        if let Some(generator) = &row.generator {
            if generator.modulus().significant_bits() > QUICK_MODULUS_BITS {
                monitor.note(wording::before_period(generator));
            }
            let judgement = generator.judge(&Claim::default(), &effort);
            row.certainty = judgement.certainty.filter(|_| judgement.period.is_some());
            row.period = judgement.period;
            row.modulus_kind = Some(judgement.modulus_kind);
        } else if let Some(lcg) = &row.lcg {
            let judgement = Combined::new(vec![Part::Lcg(lcg.clone())])?.judge(None, &effort);
            row.certainty = judgement.certainty.filter(|_| judgement.period.is_some());
            row.period = judgement.period;
        }
        monitor.check_stop()?;
        if row.reason.is_none() && row.period.is_none() {
            monitor.note("the period was not found: `mwckit verify` says what stands in the way");
        }
        Ok(row)
    }
}

/// An input on its way through, a batch at a time.
struct Reading<'r> {
    outputs: Outputs<'r>,
    batch: Vec<Integer>,
    /// The reader's notes that have been passed on.
    noted: usize,
    monitor: &'r Monitor,
}

impl Reading<'_> {
    fn next(&mut self, count: usize) -> Result<&[Integer]> {
        self.monitor.check_stop()?;
        let outcome = self.outputs.read(&mut self.batch, count);
        for note in &self.outputs.notes()[self.noted..] {
            self.monitor.note(format!("{}: {note}", self.outputs.name()));
        }
        self.noted = self.outputs.notes().len();
        outcome?;
        Ok(&self.batch)
    }

    fn check_rest(&mut self, check: &mut Check) -> Result<()> {
        let count = BATCH.max(8 * check.outputs_to_learn());
        while !self.next(count)?.is_empty() {
            check.take(&self.batch);
            self.monitor.activity(&format!("{} outputs checked", check.outputs()));
        }
        Ok(())
    }

    /// The answer to a search of the current batch that found nothing. If it could rule out no lag, that is an error.
    fn explain(&self, search: &identify::Unidentified) -> Result<Identification> {
        let count = self.batch.len();
        let reason = match self.batch.as_slice() {
            [] => return Err(format!("{} has no outputs outside comments", self.outputs.name()).into()),
            [first, _, _, ..] if self.batch.iter().all(|output| output == first) => wording::constant(first),
            _ if search.lag == 0 => return Err(wording::too_few(self.outputs.name(), count, search.margin + 2).into()),
            _ => wording::none_found(search),
        };
        Ok(Identification::none(count as u64, reason))
    }
}
