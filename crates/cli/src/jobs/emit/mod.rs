//! Writes verified parameters as source code.

mod input;
mod request;

use mwckit_model::caution::Caution;
use mwckit_model::prng::Prng;
use mwckit_model::{Claim, Generator, Judgement, PrimalityClaim, Verdict, log2};
use mwckit_runtime::thread_count;
use mwckit_tables::code::{Code, CodeError, Entry, Jumps, Language, Writer};

use input::{Candidate, Candidates};
pub use request::EmitRequest;

use super::cautions::Cautions;
use crate::batch::{self, Batch, Push};
use crate::limits::{DEFAULT_TIME, within};
use crate::watch::Worker;
use crate::{Monitor, Result};

/// The refusals that are named one by one, and the warnings. The others are counted.
const MAX_NAMED_ROWS: u64 = 10;

/// A jump of up to so many bits, as the default ones are, is computed whatever the time limit. So a limit that cuts a
/// check short still gives code.
const MAX_UNTIMED_JUMP_BITS: u32 = 256;

/// The code, and how its checks came out.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Emitted<C = String> {
    /// There is none if a check failed, or if a long jump was not computed in time.
    pub code: Option<C>,
    /// False if any check failed, and else unknown if any work ran out of time. The code then says so.
    pub verdict: Verdict,
    /// For the first few generators that cannot be written, the name and the cause. A last line counts any others.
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
        let (generator, table) = self.generator.with_argument(&self.table, monitor);
        Self { generator, table, ..self.clone() }.run_named(monitor)
    }

    fn run_named(&self, monitor: &Monitor) -> Result<Emitted<Code>> {
        let language = self.lang.ok_or("say which language to write: --lang rust, c, cpp, python or js")?;
        if !self.complete && (self.jump.is_some() || self.returns.is_some()) {
            return Err("--jump and --returns are about a complete generator: add --generator".into());
        } else if self.row.is_some() && self.table.is_none() {
            return Err("--row picks a row of a table: give a table".into());
        } else if self.narrow && language == Language::Python {
            monitor.note("Python's integers have no width, so --narrow changes nothing");
        } else if self.narrow && self.complete && language == Language::JavaScript {
            monitor.note("in JavaScript, --narrow changes only constants");
        }
        let candidates = Candidates::open(self, language, monitor)?;
        let outline = candidates.outline(monitor)?;
        let name = self.name.as_deref();
        let mut writer = if self.complete {
            Writer::generators(language, name)
        } else {
            Writer::constants(language, name, outline).narrow(self.narrow)
        };

        let feed = |push: Push<Candidate>| {
            candidates.for_each(monitor, |candidate| {
                let candidate = candidate?;
                let weight = batch::weight(Some(&candidate.entry.generator));
                push(candidate, weight)
            })
        };
        let mut failures = FailedChecks::default();
        let mut cautions = Cautions::default();
        let mut take = |Checked { mut candidate, judgement, jumps, caution }| {
            match jumps.transpose() {
                Err(error) if judgement.verdict != Verdict::False => {
                    let advice = "Give a longer --time-limit, or a shorter --jump";
                    failures.refuse(format!("{}: {error}. {advice}", candidate.place));
                }
                jumps => {
                    failures.add(&candidate, &judgement, monitor);
                    if failures.refused == 0 {
                        candidate.entry.notes.splice(0..0, findings(&candidate.entry.generator, &judgement));
                        if let Some(caution) = caution {
                            // Constants have no output function, so they may yet be put to better use.
                            candidate.entry.notes.extend(self.complete.then(|| ("CAUTION", caution.to_string())));
                            cautions.add(&candidate.place, caution);
                        }
                        writer.write_with(&candidate.entry, jumps?)?;
                    }
                }
            }
            Ok(())
        };
        let batch = Batch { monitor, threads: thread_count(None), rows: candidates.count() };
        batch.run(feed, |candidate, worker| self.check(candidate, worker), &mut take)?;

        let (verdict, refusals) = failures.finish(monitor);
        let code = refusals.is_empty().then(|| writer.finish()).transpose()?;
        if code.is_some() {
            cautions.warn(candidates.count(), monitor);
        }
        Ok(Emitted { code, verdict, refusals })
    }

    /// The jumps come first, as the code cannot do without them. The check has the time that they leave.
    fn check(&self, candidate: Candidate, worker: &Worker) -> Checked {
        let Candidate { entry, claim, place, discards } = &candidate;
        let timed = worker.follow(within(Some(self.time_limit.unwrap_or(DEFAULT_TIME))), place);
        let jumps = self.complete.then(|| match &entry.jump {
            Some(steps) if steps.significant_bits() > MAX_UNTIMED_JUMP_BITS => Jumps::of(entry, &timed),
            _ => Jumps::of(entry, &worker.follow(within(None), place)),
        });
        // Where nothing is claimed, m must be prime.
        let is_prime = Claim { period: None, primality: Some(PrimalityClaim::Prime) };
        let judgement = entry.generator.judge(if *claim == Claim::default() { &is_prime } else { claim }, &timed);
        let caution = if *discards { None } else { self.caution(entry) };
        Checked { candidate, judgement, jumps, caution }
    }

    /// Only a complete generator has a jump.
    fn caution(&self, Entry { generator, returns, jump, .. }: &Entry) -> Option<Caution> {
        let default_jump = || Prng::from(generator.clone()).default_jump();
        let jump = self.complete.then(|| jump.clone().unwrap_or_else(default_jump));
        generator.caution(*returns, jump.as_ref())
    }
}

/// A candidate with the results of its slow work.
struct Checked {
    candidate: Candidate,
    judgement: Judgement,
    /// Constants need none.
    jumps: Option<std::result::Result<Jumps, CodeError>>,
    caution: Option<Caution>,
}

/// The checks that did not hold.
#[derive(Default)]
struct FailedChecks {
    is_refuted: bool,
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
                self.is_refuted = true;
                let hint =
                    if *claim == Claim::default() { ". If m is meant to be composite, state the period" } else { "" };
                self.refuse(format!("{place}: {reason}{hint}"));
            }
        }
    }

    fn refuse(&mut self, refusal: String) {
        self.refused += 1;
        self.refusals.extend((self.refused <= MAX_NAMED_ROWS).then_some(refusal));
    }

    fn finish(mut self, monitor: &Monitor) -> (Verdict, Vec<String>) {
        let more = |rows: u64| format!("{rows} more {}", if rows == 1 { "row" } else { "rows" });
        if self.undecided > MAX_NAMED_ROWS {
            monitor.warning(format!("{} could not be verified", more(self.undecided - MAX_NAMED_ROWS)));
        }
        self.refusals.extend((self.refused > MAX_NAMED_ROWS).then(|| more(self.refused - MAX_NAMED_ROWS)));
        let verdict = match (self.refused, self.undecided) {
            (0, 0) => Verdict::True,
            _ if self.is_refuted => Verdict::False,
            _ => Verdict::Unknown,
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
