//! Which candidates can be hits at all. The others are passed over in whole lines and boxes, without being sieved.

mod grid;
mod obstruction;

use std::f64::consts::LN_2;
use std::ops::Range;

use mwckit_lattice::hermite_constant;
use mwckit_model::log2;
use mwckit_model::spectral::LatticeKind;
use rug::Integer;

use grid::Grid;
use obstruction::{MAX_CAUSES, Obstruction};

use crate::space::Section;
use crate::{Candidates, Search};

/// The lags that are looked at before a search starts.
const MAX_LAGS: usize = 1 << 10;

/// The admissible candidates of one lag.
pub(crate) struct Admissible<'s> {
    pub(crate) section: &'s Section,
    grid: Option<Grid<'s>>,
    /// What rules out the whole lag, if a floor does.
    low_score: Option<Obstruction>,
}

impl<'s> Admissible<'s> {
    pub(crate) fn new(search: &'s Search, section: &'s Section) -> Self {
        let grid = Grid::new(&search.spec, &search.requirement, section.lag, |lag| search.requirement.index_bound(lag));
        Self { section, grid, low_score: low_score(search, section.lag) }
    }

    /// Those that may be primes, or safe primes, whatever their index and their scores.
    pub(crate) fn as_primes(search: &'s Search, section: &'s Section) -> Self {
        Self { section, grid: Grid::new(&search.spec, &search.requirement, section.lag, |_| None), low_score: None }
    }

    /// The first run of admissible positions of this lag from `start` on. If it is empty, ask again from there.
    pub(crate) fn next_run(&self, start: u128) -> Range<u128> {
        let end = self.section.end();
        let Some(grid) = self.grid.as_ref().filter(|_| self.low_score.is_none()) else {
            return if self.low_score.is_some() { end..end } else { start..end };
        };
        let (index, contiguous) = self.section.locate(start);
        let Some(run) = grid.next_run(&index) else { return end..end };
        let position =
            |at: Integer| (start + (at - &index).to_u128().map_or(contiguous, |ahead| ahead.min(contiguous))).min(end);
        position(run.start)..position(run.end)
    }

    /// The index of a random admissible candidate, and how many it stands for among all of the lag. The mean of that
    /// number, with 0 for None, is their count. `choose` picks a number below a bound.
    pub(crate) fn probe(&self, mut choose: impl FnMut(&Integer) -> Integer) -> Option<(Integer, f64)> {
        match &self.grid {
            _ if self.low_score.is_some() => None,
            Some(grid) => grid.probe(choose),
            None => Some((choose(&self.section.size), self.section.size.to_f64())),
        }
    }

    /// Why no candidate is admissible, if one walk shows that, and whether that holds past the lag's last position too.
    fn causes(self) -> Option<(Vec<Obstruction>, bool)> {
        if self.low_score.is_some() {
            return Some((Vec::from_iter(self.low_score), true));
        }
        let grid = self.grid?;
        let run = grid.next_run(&Integer::new());
        let is_beyond = |run: &Range<Integer>| !self.section.is_sampled() && run.start >= self.section.len;
        run.as_ref().is_none_or(is_beyond).then(|| (grid.causes.into_inner(), run.is_none()))
    }
}

/// (b, -1, 0, ...) is in the dual lattice of every generator, so f_t^2 <= (b^2 + 1) / (gamma_t m^(2/t)).
fn low_score(search: &Search, lag: usize) -> Option<Obstruction> {
    let spec = &search.spec;
    let scoring =
        spec.scoring.as_ref().filter(|scoring| scoring.lattice == LatticeKind::Generator && scoring.stride == 1)?;
    let Candidates::Range(multipliers) = &spec.candidates else { return None };
    // m >= a b^r / 2, and b^2 + 1 <= 2 b^2. That slack is far above any rounding.
    let (base_bits, criteria) = (log2(&spec.base), &scoring.criteria);
    let modulus_bits = log2(&multipliers.ends().0) + base_bits * lag as f64 - 1.0;
    let is_too_low = |&t: &usize| {
        let own = criteria.dimension_floors.iter().filter(|(dimension, _)| *dimension == t);
        let floor = own.fold(criteria.floor, |floor, (_, own)| floor.max(*own));
        let ln_gamma = hermite_constant(t).map_or(0.0, libm::log);
        (base_bits + 0.5 - modulus_bits / t as f64) * LN_2 - ln_gamma / 2.0 < libm::log(floor)
    };
    criteria.dimensions.iter().find(is_too_low).map(Obstruction::Score)
}

impl Search {
    /// Why this search can have no hit, if that follows from its candidates alone. Such a search ends at once.
    pub fn why_hopeless(&self) -> Option<String> {
        let sections = Some(self.space.sections()).filter(|sections| sections.len() <= MAX_LAGS)?;
        let mut causes: Vec<String> = Vec::new();
        let mut covers_range = sections.len() == self.spec.lags.len();
        for section in sections {
            let (obstructions, covers_lag) = Admissible::new(self, section).causes()?;
            covers_range &= covers_lag;
            for cause in obstructions.iter().map(Obstruction::to_string) {
                if !causes.contains(&cause) {
                    causes.push(cause);
                }
            }
            if obstructions.len() > MAX_CAUSES || causes.len() > MAX_CAUSES {
                causes.truncate(MAX_CAUSES);
                causes.push("another such cause holds".to_owned());
            }
        }
        let place = match self.spec.limit {
            _ if covers_range => String::new(),
            Some(limit) if limit == self.space.len() => format!("among the first {limit} candidates, "),
            _ => "among the first 2^100 candidates, which are all that a search takes, ".to_owned(),
        };
        Some(format!("{place}{}", causes.join("; or ")))
    }
}
