//! The scores of many lattices at once, which the lanes speed up if they share a modulus of up to 64 bits.

use rug::Assign;

use super::Scorer;
use crate::early_exit::{EarlyExit, ln_threshold, squared_floors};
use crate::engine::{Isa, Judge, LaneSvp};
use crate::scores::ln;
use crate::screen::word_modulus;
use crate::{Lattice, MAX_DIMENSION, Result, Scores};

/// Fewer lattices than this are scored faster one by one.
const MIN_BATCH: usize = 32;

/// Up to this dimension, a batch is sifted before any enumeration, so that the lanes fill with likely survivors.
const LAST_SIFTED_DIMENSION: usize = 10;

impl Scorer {
    /// [`Self::score`] of each lattice. Hundreds that share a modulus of up to 64 bits take a fraction of the time.
    #[doc(hidden)]
    pub fn score_all(&mut self, lattices: &[Lattice], bar: Option<f64>) -> Result<Vec<Option<Scores>>> {
        let Some((may_pass, candidates)) = self.run_lanes(lattices, bar.unwrap_or(0.0)) else {
            return lattices.iter().map(|lattice| self.score(lattice, bar)).collect();
        };
        let mut all = Vec::with_capacity(lattices.len());
        for ((lattice, may_pass), candidate) in lattices.iter().zip(may_pass).zip(candidates) {
            all.push(match candidate {
                _ if !may_pass => None,
                Some(Candidate { lengths, .. }) if lengths.len() == self.lengths.len() => {
                    self.lengths.iter_mut().zip(lengths).for_each(|(to, from)| to.assign(from));
                    self.scores_above(lattice, bar.unwrap_or(0.0))?
                }
                _ => self.score(lattice, bar)?,
            });
        }
        Ok(all)
    }

    /// Whether each lattice may pass, and the lengths that the lanes found. `None` if they do not serve this batch.
    fn run_lanes(&mut self, lattices: &[Lattice], bar: f64) -> Option<(Vec<bool>, Vec<Option<Candidate>>)> {
        let shared = lattices.first()?.modulus();
        let modulus = word_modulus(shared)?;
        if lattices.len() < MIN_BATCH || lattices.iter().any(|lattice| lattice.modulus() != shared) {
            return None;
        }
        let isa = Isa::available().last()?;
        let lanes = self.lanes.get_or_insert_with(|| Box::new(LaneSvp::new(isa)));
        let multipliers: Vec<u64> = lattices.iter().map(|lattice| lattice.multiplier().to_u64_wrapping()).collect();
        let floors = squared_floors(&self.criteria, modulus, LAST_SIFTED_DIMENSION);
        self.early_exit.start(ln(shared), ln_threshold(bar));
        let mut judge = Candidates { start: &self.early_exit, candidates: vec![None; lattices.len()] };
        let may_pass = lanes.run(modulus, &multipliers, &floors, self.criteria.dimensions, &mut judge);
        Some((may_pass, judge.candidates))
    }
}

/// A lattice that has reached the enumerations.
#[derive(Clone)]
struct Candidate {
    early_exit: EarlyExit,
    /// `nu_t^2` of the dimensions so far.
    lengths: Vec<u128>,
}

/// The lattices of a batch, each of which begins with the early exit `start`.
struct Candidates<'a> {
    start: &'a EarlyExit,
    candidates: Vec<Option<Candidate>>,
}

impl Judge for Candidates<'_> {
    fn admits(&mut self, index: usize, length: u128) -> bool {
        let start = || Candidate { early_exit: self.start.clone(), lengths: Vec::with_capacity(MAX_DIMENSION) };
        let candidate = self.candidates[index].get_or_insert_with(start);
        candidate.lengths.push(length);
        candidate.early_exit.admits((length as f64).ln() / 2.0)
    }
}
