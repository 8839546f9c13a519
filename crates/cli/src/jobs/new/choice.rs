//! Which multipliers are tried for a size, and which of them wins.
//!
//! Every bound here counts candidates or operations, never time, so that all machines choose alike.

use mwckit_lattice::Dimensions;
use mwckit_model::{Certainty, Claim, Family, Judgement, PeriodClaim, Verdict};
use mwckit_numtheory::Effort;
use mwckit_search::{Candidates, Event, Hit, Progression, Require, Search, Spec, defaults};
use rug::Integer;

use super::size::{MAX_STATE_BITS, Size, caution};
use crate::{Columns, Monitor, NewRequest, Result, SearchRequest};

/// FMC's floor (ziap 2025). About one multiplier in six has no score below it.
pub(super) const GOOD_SCORE: f64 = 0.5;
/// A multiplier with a score below this is called weak. About a third are.
pub(super) const WEAK_SCORE: f64 = 0.3;
const MAX_DIMENSIONS: usize = 24;

/// The safe primes that a sample is expected to hold. One of n bits costs about n^4, so larger states get fewer.
const MAX_HITS: u64 = 600;
const HITS_AT_LARGEST_STATE: u64 = 10;

/// `max-order` needs the factors of m - 1 and a proof for each. Above this size, a second seldom finds them.
const MAX_FACTORED_BITS: usize = 512;
/// Up to this size, the whole choice is cheap enough to make for every nearby size.
const MAX_PROBED_BITS: usize = 128;
/// The primes that `max-order` tries, and the seconds of factoring that they share.
const FACTORED_PRIMES: u64 = 32;
const FACTORING_SECONDS: f64 = 1.0;
/// How many hits that a search left `probable` get a proof attempt, and the work of each, in about nanoseconds.
const PROOF_ATTEMPTS: usize = 2;
const PROOF_WORK: u64 = 600_000_000;

/// A hit whose period (m-1)/2 has been proved apart from the search.
pub(super) struct Choice {
    pub(super) hit: Hit,
    pub(super) columns: Columns<Hit>,
    pub(super) judgement: Judgement,
}

pub(super) struct Chooser<'c> {
    pub(super) wanted: &'c NewRequest,
    pub(super) monitor: &'c Monitor,
}

pub(super) fn least_score(hit: &Hit) -> f64 {
    hit.figures.as_ref().map_or(0.0, |figures| figures.min)
}

/// Past 3w/4 dimensions the shortest vectors have only a few small entries, and the scores are too coarse to rank by.
pub(super) fn dimensions(size: Size) -> Dimensions {
    Dimensions::new(2, MAX_DIMENSIONS.min(size.word_bits * 3 / 4)).expect("they can be scored")
}

/// About one candidate in n^2 / 6 gives a safe prime of n bits.
fn safe_prime_sample(size: Size) -> u64 {
    let bits = size.state_bits as u64;
    let hits = MAX_HITS.min(HITS_AT_LARGEST_STATE * (MAX_STATE_BITS as u64).pow(4) / bits.pow(4));
    hits * bits * bits / 6
}

/// Whether the sample is every multiplier of the size, so that the seed chooses nothing.
pub(super) fn is_exhaustive(size: Size) -> bool {
    1 << (size.carry_bits() - 1) <= safe_prime_sample(size)
}

/// Greater is better: the least score up to the floor, then a carry that fills 3/4 of its bits, then the harmonic score.
fn merit(size: Size, hit: &Hit) -> [f64; 3] {
    let is_full =
        hit.generator.multiplier().is_some_and(|a| Integer::from(a * 4) > Integer::from(3) << size.carry_bits());
    let harmonic = hit.figures.as_ref().map_or(0.0, |figures| figures.harmonic);
    [least_score(hit).min(GOOD_SCORE), is_full.into(), harmonic]
}

impl Chooser<'_> {
    /// The best safe prime. If there is none, or only weak ones, any prime with the same period may do better.
    pub(super) fn best(&self, size: Size) -> Result<Option<Choice>> {
        let safe = self.best_of(size, Require::SafePrime)?;
        let is_strong =
            |choice: &Option<Choice>| choice.as_ref().is_some_and(|choice| least_score(&choice.hit) >= WEAK_SCORE);
        if is_strong(&safe) || size.state_bits > MAX_FACTORED_BITS {
            return Ok(safe);
        }
        let other = self.best_of(size, Require::MaxOrder)?;
        Ok(if is_strong(&other) { other } else { safe.or(other) })
    }

    /// The nearest smaller and larger states for which [`Self::best`] finds a multiplier that is not weak, and has no
    /// caution. If there is neither, a wider word.
    pub(super) fn nearby(&self, size: Size) -> Result<Vec<Size>> {
        let mut sizes = Vec::new();
        for direction in [-1, 1] {
            sizes.extend(self.first_that_works(size.neighbours(direction))?);
        }
        if sizes.is_empty() {
            sizes.extend(self.first_that_works(size.on_wider_words())?);
        }
        Ok(sizes)
    }

    fn first_that_works(&self, sizes: impl Iterator<Item = Size>) -> Result<Option<Size>> {
        for size in sizes.filter(|size| size.is_promising()) {
            if self.works(size)? {
                return Ok(Some(size));
            }
        }
        Ok(None)
    }

    /// In a large state, the multipliers that are not weak all have the caution of their size. So the first one will do.
    fn works(&self, size: Size) -> Result<bool> {
        let is_good = |hit: &Hit| hit.proved && least_score(hit) >= WEAK_SCORE && caution(&hit.generator).is_none();
        if size.state_bits <= MAX_PROBED_BITS {
            return Ok(self.best(size)?.is_some_and(|choice| is_good(&choice.hit)));
        }
        let mut spec = self.spec(size, Require::SafePrime, WEAK_SCORE)?;
        spec.count = Some(1);
        Ok(self.search(spec)?.0.iter().any(is_good))
    }

    fn best_of(&self, size: Size, require: Require) -> Result<Option<Choice>> {
        // A carry of one bit means a = 1, and then b - 1 divides m.
        if size.carry_bits() == 1 {
            return Ok(None);
        }
        let (mut hits, columns) = self.search(self.spec(size, require, 0.0)?)?;
        // The sort is stable, so ties go to the larger multiplier.
        hits.sort_by(|one, other| merit(size, other).partial_cmp(&merit(size, one)).expect("scores are numbers"));
        let mut attempts = 0;
        for mut hit in hits {
            attempts += usize::from(!hit.proved);
            if !hit.proved && attempts > PROOF_ATTEMPTS {
                continue;
            }
            if let Some(judgement) = self.prove(&hit)? {
                hit.proved = true;
                return Ok(Some(Choice { hit, columns, judgement }));
            }
        }
        Ok(None)
    }

    fn prove(&self, hit: &Hit) -> Result<Option<Judgement>> {
        let period = PeriodClaim::Exactly(Integer::from(hit.generator.modulus() - 1) / 2);
        let claim = Claim { period: Some(period), primality: None };
        let effort = Effort::new().with_work((FACTORING_SECONDS * 1e9) as u64).with_proof_work(PROOF_WORK);
        let judgement = hit.generator.judge(&claim, &effort.with_stop_flag(self.monitor.stop_flag()));
        self.monitor.check_stop()?;
        Ok((judgement.verdict == Verdict::True && judgement.certainty == Some(Certainty::Proved)).then_some(judgement))
    }

    /// Multipliers of k bits, and only those above 3/4 of 2^k if there are enough of them.
    fn spec(&self, size: Size, require: Require, floor: f64) -> Result<Spec> {
        let (bits, half) = (size.state_bits as u64, 1_u64 << (size.carry_bits() - 1));
        // About one candidate in n / 3 gives a prime.
        let sample = if require == Require::MaxOrder { FACTORED_PRIMES * bits / 3 } else { safe_prime_sample(size) };
        let least = half + if half / 2 >= sample { half / 2 } else { 0 } + 1;
        let range = Progression::new((half - 1 + half).into(), &least.into(), 1.into())?;
        let mut spec = Spec::new(Family::Fmc, size.base(), size.lag(), Candidates::Range(range));
        spec.sample = Some(sample.into());
        spec.seed = self.wanted.seed.unwrap_or(spec.seed);
        spec.require = require;
        if require == Require::MaxOrder {
            spec.effort = FACTORING_SECONDS / (sample.min(half) * 3 / bits + 2) as f64;
        }
        let criteria = &mut spec.scoring.insert(defaults::scoring(Family::Fmc, None)).criteria;
        criteria.aggregate = None;
        criteria.dimensions = dimensions(size);
        criteria.floor = floor;
        Ok(spec)
    }

    /// The hits in scan order, with their columns. A prime whose order stays undecided is passed over.
    fn search(&self, spec: Spec) -> Result<(Vec<Hit>, Columns<Hit>)> {
        let running = SearchRequest { threads: self.wanted.threads, kernel: self.wanted.kernel, ..Default::default() };
        let job = running.job(Search::new(spec)?, false, self.monitor);
        let mut hits = Vec::new();
        job.run(|event| {
            if let Event::Hit(hit) = event {
                hits.push(hit);
            }
            Ok(())
        })?;
        Ok((hits, job.columns()))
    }
}
