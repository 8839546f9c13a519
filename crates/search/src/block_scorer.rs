//! The scores of a block's probable primes. Where their lattices share a modulus, many are scored at once, ahead of
//! their turn.

use std::collections::VecDeque;

use mwckit_lattice::{Scorer, Scores};
use mwckit_model::Generator;
use mwckit_model::spectral::{LatticeKind, SpectralError};

use crate::hit::Figures;
use crate::space::Line;
use crate::spec::Scoring;
use crate::survivor::{Stage, Survivor};

/// Batches double in length from here, so that little is scored in vain before a count is reached or a bar is set.
const FIRST_BATCH: usize = 64;
/// A batch fills the lanes well at this length, and takes at most a tenth of a second in up to 24 dimensions.
const MAX_BATCH: usize = 1024;
const MAX_DIMENSION_OF_LONG_BATCHES: usize = 24;

pub(crate) struct BlockScorer<'b> {
    scoring: &'b Scoring,
    scorer: Scorer,
    /// The block's line, if it is scored in batches.
    line: Option<&'b Line>,
    batch_len: usize,
    /// The offsets of the current batch that have not had their turn, with their scores unless they failed.
    ahead: VecDeque<(u32, Option<Scores>)>,
}

impl<'b> BlockScorer<'b> {
    pub(crate) fn new(scoring: &'b Scoring, line: Option<&'b Line>) -> Self {
        // Projections are scored one by one in any case, and then the freshest bar saves the most.
        let has_batches = scoring.lattice != LatticeKind::Generator && scoring.criteria.projections.is_empty();
        Self {
            scoring,
            scorer: Scorer::new(scoring.criteria.clone()),
            line: line.filter(|line| has_batches && line.base <= 1u128 << 64),
            batch_len: FIRST_BATCH,
            ahead: VecDeque::new(),
        }
    }

    /// The figures of `generator`, which is the first of `survivors`, unless it misses a floor or the bar. The calls
    /// come in scan order, and the bar only rises.
    pub(crate) fn figures(
        &mut self,
        generator: &Generator,
        survivors: &[Survivor],
        bar: Option<f64>,
    ) -> Result<Option<Figures>, SpectralError> {
        let Scoring { lattice, stride, criteria } = self.scoring;
        // A negative bar is the logarithm of a score that a double cannot hold.
        let scores = if bar.is_some_and(|bar| bar < 0.0) {
            self.scorer.score_above_ln(&lattice.of(generator, *stride)?, bar)?
        } else if let Some(line) = self.line.filter(|_| survivors[0].stage != Stage::Untested) {
            let is_below_bar =
                |scores: &Scores| criteria.aggregate.zip(bar).is_some_and(|(by, bar)| scores.aggregate(by) < bar);
            self.next_in_batch(line, survivors, bar)?.filter(|scores| !is_below_bar(scores))
        } else {
            self.scorer.score(&lattice.of(generator, *stride)?, bar)?
        };
        Ok(scores.as_ref().map(Figures::of))
    }

    /// The scores of the first of `survivors`, by the bar at the start of its batch.
    fn next_in_batch(
        &mut self,
        line: &Line,
        survivors: &[Survivor],
        bar: Option<f64>,
    ) -> Result<Option<Scores>, SpectralError> {
        loop {
            match self.ahead.pop_front() {
                Some((offset, scores)) if offset == survivors[0].offset => return Ok(scores),
                Some(_) => {}
                None => self.score_batch(line, survivors, bar)?,
            }
        }
    }

    fn score_batch(&mut self, line: &Line, survivors: &[Survivor], bar: Option<f64>) -> Result<(), SpectralError> {
        let Scoring { lattice, stride, criteria } = self.scoring;
        let is_probable = |survivor: &&Survivor| !matches!(survivor.stage, Stage::Untested | Stage::Rejected);
        let offsets = survivors.iter().filter(is_probable).take(self.batch_len).map(|survivor| survivor.offset);
        let lattices = offsets.clone().map(|offset| lattice.of_lcg(&line.base, &line.value(offset), *stride));
        let all_scores = self.scorer.score_all(&lattices.collect::<Result<Vec<_>, _>>()?, bar)?;
        self.ahead.extend(offsets.zip(all_scores));
        if criteria.dimensions.last() <= MAX_DIMENSION_OF_LONG_BATCHES {
            self.batch_len = MAX_BATCH.min(2 * self.batch_len);
        }
        Ok(())
    }
}
