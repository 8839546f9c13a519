//! Writes verified parameters as source code.

mod input;
mod request;

use mwckit_model::{Claim, Generator, Judgement, PrimalityClaim, Verdict, log2};
use mwckit_runtime::thread_count;
use mwckit_tables::code::{Code, Language, Writer};

use input::{Candidate, Candidates};
pub use request::EmitRequest;

use crate::batch::{self, Batch, Push};
use crate::limits::{DEFAULT_TIME, within};
use crate::watch::Worker;
use crate::{Monitor, Result};

/// The refusals that are named one by one, and the warnings. The others are counted.
const MAX_NAMED_ROWS: u64 = 10;

/// The code, and how its checks came out.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Emitted<C = String> {
    /// There is none if a check failed.
    pub code: Option<C>,
    /// False if any check failed, and else unknown if any ran out of time. The code then says so.
    pub verdict: Verdict,
    /// For the first few checks that failed, the generator and the cause. A last line counts any others.
    pub refusals: Vec<String>,
}

/// The text of a source file. A claim that is false is an error.
pub fn emit(request: &EmitRequest) -> Result<String> {
    let Emitted { code, refusals, .. } = request.run(&Monitor::default())?;
    code.ok_or_else(|| refusals.join("\n").into())
}

impl EmitRequest {
    /// Checks what is claimed of each generator, and writes the code if none is refuted.
    pub fn run(&self, monitor: &Monitor) -> Result<Emitted> {
        let Emitted { code, verdict, refusals } = self.run_spooled(monitor)?;
        Ok(Emitted { code: code.map(Code::into_string).transpose()?, verdict, refusals })
    }

    /// As [`Self::run`], in constant memory: long code waits in an anonymous temporary file.
    pub fn run_spooled(&self, monitor: &Monitor) -> Result<Emitted<Code>> {
        let language = self.lang.ok_or("say which language to write: --lang rust, c, cpp or python")?;
        if !self.complete && (self.jump.is_some() || self.narrow) {
            return Err("--jump and --narrow are about a complete generator: add --generator".into());
        } else if self.narrow && language == Language::Python {
            monitor.note("Python's integers have no width, so --narrow changes nothing");
        }
        let candidates = Candidates::open(self, language, monitor)?;
        let outline = candidates.outline(monitor)?;
        let name = self.name.as_deref();
        let mut writer =
            if self.complete { Writer::generators(language, name) } else { Writer::constants(language, name, outline) };

        let feed = |push: Push<Candidate>| {
            candidates.for_each(monitor, |candidate| {
                let candidate = candidate?;
                let weight = batch::weight(Some(&candidate.entry.generator));
                push(candidate, weight)
            })
        };
        let mut failures = FailedChecks::default();
        let mut take = |(mut candidate, judgement): (Candidate, Judgement)| {
            failures.add(&candidate, &judgement, monitor);
            if failures.refused == 0 {
                candidate.entry.notes.splice(0..0, findings(&candidate.entry.generator, &judgement));
                writer.write(&candidate.entry)?;
            }
            Ok(())
        };
        let batch = Batch { monitor, threads: thread_count(None), rows: candidates.count() };
        batch.run(feed, |candidate, worker| self.judge(candidate, worker), &mut take)?;

        let (verdict, refusals) = failures.finish(monitor);
        let code = (verdict != Verdict::False).then(|| writer.finish()).transpose()?;
        Ok(Emitted { code, verdict, refusals })
    }

    /// Where nothing is claimed, m must be prime.
    fn judge(&self, candidate: Candidate, worker: &Worker) -> (Candidate, Judgement) {
        let is_prime = Claim { period: None, primality: Some(PrimalityClaim::Prime) };
        let claim = if candidate.claim == Claim::default() { &is_prime } else { &candidate.claim };
        let effort = worker.follow(within(Some(self.time_limit.unwrap_or(DEFAULT_TIME))), &candidate.place);
        let judgement = candidate.entry.generator.judge(claim, &effort);
        (candidate, judgement)
    }
}

/// The checks that did not hold.
#[derive(Default)]
struct FailedChecks {
    refused: u64,
    undecided: u64,
    refusals: Vec<String>,
}

impl FailedChecks {
    fn add(&mut self, Candidate { claim, place, .. }: &Candidate, judgement: &Judgement, monitor: &Monitor) {
        let reason = &judgement.reason;
        match judgement.verdict {
            Verdict::True => {}
            Verdict::Unknown if self.undecided >= MAX_NAMED_ROWS => self.undecided += 1,
            Verdict::Unknown => {
                self.undecided += 1;
                monitor.warning(format!("{place}: not verified, and --time-limit may help: {reason}"));
            }
            Verdict::False => {
                self.refused += 1;
                let hint =
                    if *claim == Claim::default() { ". If m is meant to be composite, state the period" } else { "" };
                self.refusals.extend((self.refused <= MAX_NAMED_ROWS).then(|| format!("{place}: {reason}{hint}")));
            }
        }
    }

    fn finish(mut self, monitor: &Monitor) -> (Verdict, Vec<String>) {
        let more = |rows: u64| format!("{rows} more {}", if rows == 1 { "row" } else { "rows" });
        if self.undecided > MAX_NAMED_ROWS {
            monitor.warning(format!("{} could not be verified", more(self.undecided - MAX_NAMED_ROWS)));
        }
        self.refusals.extend((self.refused > MAX_NAMED_ROWS).then(|| more(self.refused - MAX_NAMED_ROWS)));
        let verdict = match (self.refused, self.undecided) {
            (0, 0) => Verdict::True,
            (0, _) => Verdict::Unknown,
            _ => Verdict::False,
        };
        (verdict, self.refusals)
    }
}

/// What the code's comments say of the check.
pub(super) fn findings(generator: &Generator, judgement: &Judgement) -> Vec<(&'static str, String)> {
    let period = match (&judgement.period, judgement.certainty) {
        (Some(period), Some(certainty)) => {
            format!("{}, about 2^{:.2} ({certainty})", generator.period_text(period), log2(period))
        }
        _ => "not established".to_owned(),
    };
    let mut notes = vec![("Period", period), ("Modulus", judgement.primality.to_owned())];
    if judgement.verdict == Verdict::Unknown {
        notes.push(("NOT VERIFIED", judgement.reason.clone()));
    }
    notes
}
