//! What a search will find and cost, before it is run.
//!
//! The time comes from a trial on a few blocks or, where one test is slow, from a part of one.

mod density;
mod long_powers;
mod orders;

use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::admissible::Admissible;
use crate::block::{Cutoffs, Worker};
use crate::cost::Costs;
use crate::plan::{Planner, Task};
use crate::space::Section;
use crate::state::{ScanState, Snapshot};
use crate::{Error, Options, Search, Shard};
use orders::OrderShares;

/// The timing stops after the block in which this has passed.
const TRIAL: Duration = Duration::from_secs(2);
/// With fewer primes in the trial, the share of them that are hits is taken from theory.
const ENOUGH_PRIMES: f64 = 30.0;

/// A forecast for one run, or for one shard.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Estimate {
    /// The candidates that will be looked at.
    pub candidates: f64,
    /// The primes or safe primes among them, from the density of primes (Bateman and Horn 1962).
    pub primes: f64,
    /// Those that will meet the whole requirement and, in a listing, the least scores.
    pub hits: f64,
    /// The time on one core of this machine.
    pub cpu_seconds: f64,
}

/// What some blocks gave, and what the models expected of them.
#[derive(Default)]
struct Trial {
    hits: f64,
    probable: f64,
    /// Whether early scores kept some primes out of `probable`.
    has_untested_primes: bool,
    seconds: f64,
    expected_primes: f64,
    modelled_ns: f64,
}

impl Search {
    /// Times a little of the work from the middle of the search on this thread, and scales the result.
    pub fn estimate(&self, options: &Options) -> Result<Estimate, Error> {
        let costs = |section: &Section| Costs::new(&self.spec, section.lag, options.kernel);
        let (slow, quick): (Vec<_>, Vec<_>) =
            self.space.sections().iter().partition(|section| costs(section).deserves_deep_sieve());
        // If nothing could be timed, the cost model stands uncorrected.
        let timed = slow.get(slow.len() / 2).and_then(|section| self.test_time_factor(section, options));
        let test_factor = timed.unwrap_or(1.0);
        let mut trial = Trial::default();
        if let Some(section) = quick.get(quick.len() / 2) {
            trial = self.trial(options, section.start + section.len / 2)?;
            if trial.modelled_ns == 0.0 {
                trial = self.trial(options, quick[0].start)?;
            }
        }
        let seconds_per_modelled = if trial.modelled_ns > 0.0 { trial.seconds / trial.modelled_ns } else { 1e-9 };
        let needs_no_order = self.requirement.is_safe() || self.requirement.index_bound(self.spec.lags[0]).is_none();
        let shares = if needs_no_order { OrderShares::ALL } else { self.order_shares() };
        let hit_share = if trial.expected_primes < ENOUGH_PRIMES || self.spec.is_ranked() {
            shares.hits
        } else if needs_no_order && !trial.has_untested_primes {
            trial.hits / trial.probable.max(1.0)
        } else {
            (trial.hits / trial.expected_primes).min(1.0)
        };

        let shards = f64::from(options.shard.unwrap_or(Shard::WHOLE).count());
        let mut total = Estimate { candidates: 0.0, primes: 0.0, hits: 0.0, cpu_seconds: 0.0 };
        for section in self.space.sections() {
            let (_, density) = self.densities(&Admissible::as_primes(self, section));
            let (admissible, admissible_density) = self.densities(&Admissible::new(self, section));
            let hit_density = (admissible_density * hit_share).min(density);
            let wanted = self.spec.count.map_or(f64::INFINITY, |count| count as f64 - total.hits);
            if wanted <= 0.0 {
                break;
            }
            let candidates = (section.len as f64 / shards).min(wanted / hit_density);
            total.candidates += candidates;
            total.primes += candidates * density;
            total.hits += candidates * hit_density;
            let costs = costs(section);
            total.cpu_seconds += if costs.deserves_deep_sieve() {
                let tested_primes = candidates * admissible_density * shares.tested * costs.tested_share();
                long_powers::seconds(&costs, test_factor, tested_primes)
            } else {
                candidates * admissible * costs.candidate_ns() * seconds_per_modelled
            };
        }
        Ok(total)
    }

    fn trial(&self, options: &Options, start: u128) -> Result<Trial, Error> {
        let worker = Worker { search: self, kernel: options.kernel, stop: Arc::clone(&options.stop) };
        let (mut state, mut trial) = (ScanState::new(self, Snapshot::default()), Trial::default());
        let mut deadline = Instant::now() + TRIAL;
        let mut planner = Planner::new(self, options.kernel, Shard::WHOLE, 1, start);
        while Instant::now() < deadline && !state.has_enough() && !worker.is_stopped() {
            let planned = Instant::now();
            let Some(task) = planner.next() else { break };
            let Task::Block(block) = task else { continue };
            if block.plan.costs.deserves_deep_sieve() {
                break;
            }
            // The tables of a sieve are built once, and would weigh too much in so short a run.
            let begun = Instant::now();
            deadline += if trial.modelled_ns == 0.0 { begun - planned } else { Duration::ZERO };
            let report = worker.process(&block, Cutoffs { hits_wanted: None, ..state.cutoffs() })?;
            trial.seconds += begun.elapsed().as_secs_f64();

            let (section, len) = (self.space.section(block.start), f64::from(block.len));
            let middle = self.space.line(block.start + u128::from(block.len / 2), 1);
            trial.expected_primes +=
                len * middle.map_or_else(|| self.density_of_singles(section), |line| self.density(&line));
            trial.modelled_ns += len * block.plan.costs.candidate_ns();
            trial.has_untested_primes |= block.plan.costs.early_scores.is_some();
            trial.probable += report.tally.probable as f64;
            trial.hits += report.found.iter().filter(|found| found.is_hit()).count() as f64;
            state.fold(report);
        }
        Ok(trial)
    }
}
