//! How far a search has come: the blocks' reports, folded in scan order.

use std::ops::AddAssign;

use mwckit_lattice::Scorer;
use serde::{Deserialize, Serialize};

use crate::block::{BlockReport, Cutoffs};
use crate::hit::{Figures, Found, Judgement};
use crate::{Ranking, Search};

/// The counts of each stage. Unlike the rows, they may depend on the number of threads and on the CPU.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Tally {
    /// Candidates looked at.
    pub candidates: u128,
    /// Those that passed the sieve. Where it is cheaper, a search first drops most of those that miss a least score,
    /// and then this count and the next ones leave them out.
    pub sieved: u64,
    /// Those that passed the base-2 tests.
    pub probable: u64,
    /// Those that were proved to meet the requirement. A candidate with too low a score may go unproved.
    pub proved: u64,
    /// Hits passed on to the listing or the ranking.
    pub hits: u64,
}

impl AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        self.candidates += other.candidates;
        self.sieved += other.sieved;
        self.probable += other.probable;
        self.proved += other.proved;
        self.hits += other.hits;
    }
}

/// A [`ScanState`] as a checkpoint stores it.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Snapshot {
    pub(crate) next: u128,
    pub(crate) finished: bool,
    pub(crate) tally: Tally,
    pub(crate) ranked: Vec<Found>,
}

pub(crate) struct ScanState<'s> {
    search: &'s Search,
    /// Every candidate of the shard before this position has been folded in.
    pub(crate) next: u128,
    pub(crate) finished: bool,
    pub(crate) tally: Tally,
    pub(crate) best: Ranking<Found>,
    /// Undecided candidates matter only if they would be among the best.
    undecided: Ranking<Found>,
}

impl<'s> ScanState<'s> {
    pub(crate) fn new(search: &'s Search, snapshot: Snapshot) -> Self {
        let Snapshot { next, finished, tally, ranked } = snapshot;
        let [best, undecided] = [(); 2].map(|()| Ranking::new(search.spec.top));
        let mut state = Self { search, next, finished, tally, best, undecided };
        ranked.into_iter().for_each(|found| state.rank(search.with_logarithms(found)));
        state
    }

    pub(crate) fn snapshot(&self) -> Snapshot {
        let ranked = self.best.best().chain(self.undecided.best()).cloned().collect();
        Snapshot { next: self.next, finished: self.finished, tally: self.tally, ranked }
    }

    pub(crate) fn cutoffs(&self) -> Cutoffs {
        Cutoffs {
            score_to_beat: self.best.bar(),
            hits_wanted: self.search.spec.count.map(|count| count.saturating_sub(self.tally.hits)),
        }
    }

    pub(crate) fn has_enough(&self) -> bool {
        self.cutoffs().hits_wanted == Some(0)
    }

    /// Takes in the next block's report, and returns what it adds to a listing.
    pub(crate) fn fold(&mut self, report: BlockReport) -> Vec<Found> {
        self.next = report.end;
        self.tally += report.tally;
        let mut listed = Vec::new();
        for found in report.found {
            if self.has_enough() {
                break;
            }
            self.tally.hits += u64::from(found.verdict != Judgement::Undecided);
            if self.search.spec.is_ranked() { self.rank(found) } else { listed.push(found) }
        }
        listed
    }

    /// The ranking, best first, then the undecided candidates that would have entered it.
    pub(crate) fn into_ranked(self) -> impl Iterator<Item = Found> {
        let bar = self.best.bar().unwrap_or(f64::NEG_INFINITY);
        self.best.into_best().chain(self.undecided.into_best().filter(move |found| self.search.score(found) >= bar))
    }

    fn rank(&mut self, found: Found) {
        let ranking = if found.verdict == Judgement::Undecided { &mut self.undecided } else { &mut self.best };
        if let Some(generator) = self.search.space.generator(found.position) {
            ranking.offer(self.search.score(&found), &generator, found.position, found);
        }
    }
}

impl Search {
    /// What the ranking sorts by.
    pub(crate) fn score(&self, found: &Found) -> f64 {
        let aggregate = self.spec.scoring.as_ref().and_then(|scoring| scoring.criteria.aggregate);
        aggregate.zip(found.figures.as_ref()).map_or(0.0, |(aggregate, figures)| figures.rank_key(aggregate))
    }

    /// Scores a stored row again if it is from the first release and its scores had underflowed.
    pub(crate) fn with_logarithms(&self, mut found: Found) -> Found {
        if let (Some(figures), Some(scoring)) = (&mut found.figures, &self.spec.scoring)
            && figures.lacks_logarithms()
            && let Some(generator) = self.space.generator(found.position)
            && let Ok(lattice) = scoring.lattice.of(&generator, scoring.stride)
            && let Ok(scores) = Scorer::new(scoring.criteria.clone()).scores(&lattice)
        {
            **figures = Figures::of(&scores);
        }
        found
    }
}
