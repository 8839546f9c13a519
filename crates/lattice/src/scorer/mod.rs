//! The spectral test of many lattices by fixed criteria, with early exit for a search.

mod batch;

use rug::Integer;

use crate::early_exit::{EarlyExit, ln_threshold};
use crate::engine::{IncrementalSvp, LaneSvp};
use crate::scores::ln;
use crate::{Aggregate, Criteria, Lattice, Projection, Result, Score, Scores};

/// Scores lattices by fixed criteria. Keep one for each thread: it reuses its memory, and no result depends on what
/// it scored before.
#[derive(Clone)]
pub struct Scorer {
    criteria: Criteria,
    early_exit: EarlyExit,
    svp: IncrementalSvp,
    /// The tuned path, from the first batch on, if the CPU has vectors.
    lanes: Option<Box<LaneSvp>>,
    /// `nu_t^2` of each dimension of the current candidate.
    lengths: Vec<Integer>,
}

impl Scorer {
    /// A scorer for these criteria.
    pub fn new(criteria: Criteria) -> Self {
        let lengths = criteria.dimensions.iter().map(|_| Integer::new()).collect();
        Self {
            early_exit: EarlyExit::new(&criteria),
            svp: IncrementalSvp::new(Default::default()),
            lanes: None,
            lengths,
            criteria,
        }
    }

    /// The criteria that it was made with.
    pub fn criteria(&self) -> &Criteria {
        &self.criteria
    }

    /// All the scores, whatever the floors say.
    pub fn scores(&mut self, lattice: &Lattice) -> Result<Scores> {
        self.svp.start(lattice, self.criteria.dimensions.last());
        for (t, length) in self.criteria.dimensions.iter().zip(&mut self.lengths) {
            self.svp.shortest(lattice, t, length)?;
        }
        let projections = self.criteria.projections.sets().iter().map(|set| project(&mut self.svp, lattice, set));
        let projections = projections.collect::<Result<_>>()?;
        Ok(Scores::new(self.successive(lattice), projections))
    }

    /// The scores, or `None` exactly when one of them is below its floor or the aggregate is strictly below `bar`.
    /// The work stops as soon as that is certain.
    ///
    /// This compares doubles, so it cannot tell apart scores below 1e-308. To rank, use [`Self::score_above_ln`].
    pub fn score(&mut self, lattice: &Lattice, bar: Option<f64>) -> Result<Option<Scores>> {
        let bar = bar.unwrap_or(0.0);
        if self.find_lengths(lattice, ln_threshold(bar))? { self.scores_above(lattice, bar) } else { Ok(None) }
    }

    /// The scores, or `None` exactly when one of them is below its floor or [`Scores::ln_aggregate`] is strictly below
    /// `ln_bar`, the natural logarithm of the bar. The work stops as soon as that is certain.
    ///
    /// No comparison rests on a double that has underflowed, as the scores of a long lag do.
    pub fn score_above_ln(&mut self, lattice: &Lattice, ln_bar: Option<f64>) -> Result<Option<Scores>> {
        let ln_bar = ln_bar.filter(|ln_bar| !ln_bar.is_nan()).unwrap_or(f64::NEG_INFINITY);
        if !self.find_lengths(lattice, ln_bar)? {
            return Ok(None);
        }
        let scores = self.score_unless_dropped(lattice, Score::is_below, |score| score.ln_f < ln_bar)?;
        let aggregate = self.criteria.aggregate;
        Ok(scores.filter(|scores| aggregate.is_none_or(|aggregate| scores.ln_aggregate(aggregate) >= ln_bar)))
    }

    /// Fills `lengths` by the plain path, unless early exit shows that the lattice must fail. Says whether it did.
    fn find_lengths(&mut self, lattice: &Lattice, ln_bar: f64) -> Result<bool> {
        self.early_exit.start(ln(lattice.modulus()), ln_bar);
        self.svp.start(lattice, self.criteria.dimensions.last());
        for (t, length) in self.criteria.dimensions.iter().zip(&mut self.lengths) {
            self.svp.shortest(lattice, t, length)?;
            if !self.early_exit.admits(ln(length) / 2.0) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The result of [`Self::score`], once `lengths` is filled.
    fn scores_above(&mut self, lattice: &Lattice, bar: f64) -> Result<Option<Scores>> {
        let scores = self.score_unless_dropped(lattice, |score, floor| score.f < floor, |score| score.f < bar)?;
        Ok(scores.filter(|scores| !self.criteria.aggregate.is_some_and(|aggregate| scores.aggregate(aggregate) < bar)))
    }

    /// The scores of `lengths` and of the projections. It applies the floors exactly, and the bar as far as it saves
    /// work: the caller makes the last comparison with it.
    fn score_unless_dropped(
        &mut self,
        lattice: &Lattice,
        is_below_floor: impl Fn(&Score, f64) -> bool,
        is_below_bar: impl Fn(&Score) -> bool,
    ) -> Result<Option<Scores>> {
        let ranks_by_min = self.criteria.aggregate == Some(Aggregate::Min);
        let mut projections = Vec::new();
        for set in self.criteria.projections.sets() {
            let score = project(&mut self.svp, lattice, set)?;
            if is_below_floor(&score, self.criteria.floor) || ranks_by_min && is_below_bar(&score) {
                return Ok(None);
            }
            projections.push(score);
        }

        let dimensions = self.successive(lattice);
        let fails = dimensions.iter().any(|score| is_below_floor(score, self.criteria.floor_of(score.t)));
        Ok((!fails).then(|| Scores::new(dimensions, projections)))
    }

    fn successive(&self, lattice: &Lattice) -> Vec<Score> {
        let lengths = self.criteria.dimensions.iter().zip(&self.lengths);
        lengths.map(|(t, length)| Score::new(t, length.clone(), lattice.modulus())).collect()
    }
}

fn project(svp: &mut IncrementalSvp, lattice: &Lattice, set: &Projection) -> Result<Score> {
    let (modulus, residues) = lattice.congruence(set);
    let mut length = Integer::new();
    svp.shortest_in_congruence(&modulus, &residues, &mut length)?;
    Ok(Score::new(set.dimension(), length, &modulus))
}
