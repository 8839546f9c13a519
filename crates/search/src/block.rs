//! The work on one block of candidates: the sieve, any early scores, the probable-prime tests, the spectral test, then
//! the proofs.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use mwckit_model::{Family, Generator};
use mwckit_numtheory::Effort;
use rug::Integer;

use crate::batched::Batched;
use crate::block_scorer::BlockScorer;
use crate::hit::{Found, Judgement};
use crate::index::verdict_on_prime;
use crate::plan::Block;
use crate::requirement::{LagBound, fits_double_width};
use crate::spec::Require;
use crate::survivor::{Stage, Survivor};
use crate::{Error, Kernel, Ranking, Search, Tally, filter};

/// The operations in one unit of `Spec::effort`.
const UNIT_OF_WORK: f64 = 1e9;
/// The share of the effort that a listed row gets for what was not required: a proof where a probable prime
/// decides, or the period of a mere prime. A ranking spends the whole effort, but on its final rows alone.
const OPTIONAL_SHARE: f64 = 0.02;

/// Bounds from earlier blocks: the score to beat, and how many hits are still wanted.
#[derive(Clone, Copy, Default)]
pub(crate) struct Cutoffs {
    /// A score below this cannot enter the ranking.
    pub(crate) score_to_beat: Option<f64>,
    /// No more hits than this are wanted.
    pub(crate) hits_wanted: Option<u64>,
}

/// What was found in one block.
pub(crate) struct BlockReport {
    /// The position after the block.
    pub(crate) end: u128,
    pub(crate) tally: Tally,
    /// In scan order, unless the search ranks all its candidates.
    pub(crate) found: Vec<Found>,
}

/// Processes blocks on the calling thread.
#[derive(Clone)]
pub(crate) struct Worker<'s> {
    pub(crate) search: &'s Search,
    pub(crate) kernel: Kernel,
    pub(crate) stop: Arc<AtomicBool>,
}

impl Worker<'_> {
    pub(crate) fn is_stopped(&self) -> bool {
        self.stop.load(Ordering::Relaxed)
    }

    /// `optional` is the share of the effort for what is not required.
    fn effort(&self, optional: f64) -> Effort {
        let spec = &self.search.spec;
        let work = |share: f64| (spec.effort * share * UNIT_OF_WORK) as u64;
        let needs_order = spec.require != Require::Prime || spec.max_index.is_some();
        let effort = Effort::new().with_work(work(if needs_order { 1.0 } else { optional }));
        effort.with_proof_work(work(optional)).with_stop_flag(Arc::clone(&self.stop))
    }

    /// The report is incomplete if the worker is stopped when this returns.
    pub(crate) fn process(&self, block: &Block, cutoffs: Cutoffs) -> Result<BlockReport, Error> {
        let spec = &self.search.spec;
        let (survivors, sieved) = self.survivors(block);
        let mut tally = Tally { candidates: block.len.into(), sieved: sieved.len() as u64, ..Tally::default() };
        let mut scorer = spec.scoring.as_ref().map(|scoring| BlockScorer::new(scoring, block.line.as_ref()));
        let mut best = (spec.is_ranked() && spec.count.is_none()).then(|| Ranking::new(spec.top));
        let effort = self.effort(if spec.is_ranked() { 0.0 } else { OPTIONAL_SHARE });
        let needs_generator = spec.scoring.is_some() || spec.family == Family::Gmwc;
        let (mut found, mut hits) = (Vec::new(), 0);

        for (place, &Survivor { offset, stage }) in survivors.iter().enumerate().take_while(|_| !self.is_stopped()) {
            let position = block.start + u128::from(offset);
            if cutoffs.hits_wanted.is_some_and(|wanted| hits >= wanted) {
                break;
            }
            let is_proved = matches!(stage, Stage::Proved { .. });
            if stage == Stage::Rejected || is_proved && !needs_generator {
                tally.probable += 1;
                tally.proved += u64::from(is_proved);
                found.extend(stage.verdict().map(|verdict| Found { position, verdict, figures: None }));
                hits += u64::from(is_proved);
                continue;
            }
            let Some(generator) = self.generator(block, offset) else { continue };
            if stage == Stage::Untested && !self.is_probable_prime(&generator, block, position, &mut tally) {
                continue;
            }
            tally.probable += 1;
            tally.proved += u64::from(is_proved);

            let mut figures = None;
            if let Some(scorer) = &mut scorer {
                let bar =
                    best.as_ref().and_then(|best| best.bar().into_iter().chain(cutoffs.score_to_beat).reduce(f64::max));
                let Some(passed) = scorer.figures(&generator, &survivors[place..], bar)? else { continue };
                figures = Some(Box::new(passed));
            }
            let Some(verdict) = self.verdict(&generator, stage, &block.plan.lags, &effort) else { continue };
            let is_hit = verdict != Judgement::Undecided;
            tally.proved += u64::from(!is_proved && verdict.is_proved());

            let entry = Found { position, verdict, figures };
            match &mut best {
                Some(best) if is_hit => best.offer(self.search.score(&entry), &generator, position, entry),
                _ => found.push(entry),
            }
            hits += u64::from(is_hit);
        }
        if let Some(last) = found.last().filter(|_| cutoffs.hits_wanted == Some(hits)) {
            // The counts end at the last hit.
            tally.candidates = last.position - block.start + 1;
            tally.sieved -= sieved.iter().filter(|&&offset| u128::from(offset) >= tally.candidates).count() as u64;
        }
        found.extend(best.into_iter().flat_map(Ranking::into_best));
        Ok(BlockReport { end: block.start + u128::from(block.len), tally, found })
    }

    /// The candidates that may be hits, in order, and the offsets of a line that passed its sieve and early scores.
    fn survivors(&self, block: &Block) -> (Vec<Survivor>, Vec<u32>) {
        let Self { search, kernel, .. } = *self;
        let plan = &block.plan;
        let early_scores = plan.costs.early_scores.as_ref();
        if let Some((line, sieve)) = block.line.as_ref().zip(plan.sieve.as_ref()) {
            let stopped = &|| self.is_stopped();
            let batched = Batched { search, kernel, base: &plan.base, line, lags: &plan.lags, stopped };
            return filter::line(&batched, sieve, early_scores);
        }
        let mut offsets: Vec<u32> = (0..block.len).collect();
        if let Some(early_scores) = early_scores {
            let (start, _) = search.space.section(block.start).locate(block.start);
            early_scores.retain_in_list(&search.spec.candidates, start.to_usize_wrapping(), &mut offsets);
        }
        (offsets.into_iter().map(|offset| Survivor { offset, stage: Stage::Untested }).collect(), Vec::new())
    }

    /// Judges a row of the final ranking again, with the whole effort, unless it is already proved and has its index.
    pub(crate) fn judge_with_full_effort(&self, found: &mut Found, tally: &mut Tally) {
        let search = self.search;
        if matches!(found.verdict, Judgement::Hit { index: Some(_), proved: true }) {
            return;
        }
        let Some(generator) = search.space.generator(found.position) else { return };
        let verdict =
            self.verdict(&generator, Stage::Probable, &search.lags_with_bounds(generator.lag()), &self.effort(1.0));
        if let Some(verdict @ Judgement::Hit { .. }) = verdict.filter(|_| !self.is_stopped()) {
            tally.proved += u64::from(verdict.is_proved() && !found.verdict.is_proved());
            found.verdict = verdict;
        }
    }

    fn generator(&self, block: &Block, offset: u32) -> Option<Generator> {
        let Search { spec, space, .. } = self.search;
        let generator = match &block.line {
            Some(line) => line.generator(offset)?,
            None => space.generator(block.start + u128::from(offset))?,
        };
        let fits = spec.family != Family::Gmwc || spec.allow_wide || fits_double_width(&spec.base, generator.terms());
        fits.then_some(generator)
    }

    /// Filters a candidate that no kernel took: trial division, the Jacobi symbol and the deep sieve, then base-2 tests.
    fn is_probable_prime(&self, generator: &Generator, block: &Block, position: u128, tally: &mut Tally) -> bool {
        let (requirement, plan) = (&self.search.requirement, &block.plan);
        let safe = requirement.is_safe();
        let passes_cheap_checks = |generator: &Generator, bound: Option<&Integer>| {
            let m = generator.modulus();
            !self.is_stopped()
                && !filter::has_small_factor(m, safe, &plan.trial_primes)
                && requirement.may_meet(m, bound)
        };
        // The deep sieve may strike a modulus that is one of its primes.
        let deep = plan.deep.as_ref().filter(|_| generator.modulus().significant_bits() > 64);
        let is_struck = || deep.is_some_and(|deep| deep.is_struck(position));
        let is_open = !is_struck() && at_every_lag(generator, &plan.lags, passes_cheap_checks);
        if let Some(deep) = deep.filter(|_| is_open) {
            deep.deepen(position, &plan.costs, &plan.base, &|| self.is_stopped());
        }
        if is_struck() {
            tally.sieved -= u64::from(block.line.is_some()).min(tally.sieved);
            return false;
        } else if !is_open {
            return false;
        }
        tally.sieved += u64::from(block.line.is_none());
        let effort = self.effort(0.0);
        at_every_lag(generator, &plan.lags, |generator, _| filter::is_probable(generator, safe, &effort))
    }

    /// A hit must be one at every lag. It has the index of the first lag, and is proved if it is proved at all of them.
    fn verdict(&self, generator: &Generator, stage: Stage, lags: &[LagBound], effort: &Effort) -> Option<Judgement> {
        if let Some(verdict) = stage.verdict() {
            return Some(verdict);
        }
        let requirement = &self.search.requirement;
        let mut joint = None;
        let met = at_every_lag(generator, lags, |generator, bound| {
            let verdict = match stage {
                Stage::Prime => verdict_on_prime(generator, effort),
                _ => requirement.judge(generator, bound, effort),
            };
            joint = match (joint.take(), verdict) {
                (None, verdict) | (_, verdict @ (None | Some(Judgement::Undecided))) => verdict,
                (Some(Judgement::Hit { index, proved }), Some(Judgement::Hit { proved: also, .. })) => {
                    Some(Judgement::Hit { index, proved: proved && also })
                }
                (undecided, _) => undecided,
            };
            joint.is_some()
        });
        joint.filter(|_| met)
    }
}

/// Whether `holds` for the generator, whose own lag is the first, and for its multiplier at each of the others.
pub(crate) fn at_every_lag(
    generator: &Generator,
    lags: &[LagBound],
    mut holds: impl FnMut(&Generator, Option<&Integer>) -> bool,
) -> bool {
    let at = |lag| {
        let multiplier = generator.multiplier()?.clone();
        Generator::with_multiplier(generator.family(), generator.base().clone(), lag, multiplier).ok()
    };
    holds(generator, lags[0].1.as_ref())
        && lags[1..].iter().all(|(lag, bound)| at(*lag).is_some_and(|generator| holds(&generator, bound.as_ref())))
}
