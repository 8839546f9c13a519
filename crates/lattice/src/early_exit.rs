//! Early exit: upper bounds on the scores of the later dimensions, which prove that a candidate must fail.
//!
//! For s > t, `nu_s <= nu_t`, so `f_s <= nu_t / (sqrt(gamma_s) M^(1/s))`. Also `f_s <= 1` where Hermite's constant is
//! known, and Blichfeldt's bound holds elsewhere.

use crate::hermite::{ln_gamma, ln_highest_score};
use crate::scores::weight;
use crate::{Aggregate, Criteria};

/// A candidate is dropped only when it misses by this much in the logarithm. Rounding stays far below it: the
/// logarithm of a modulus of 2^25 bits is off by less than 10^-8.
const SLACK: f64 = 1e-6;

/// A double below this may be compared with a score that was rounded as a subnormal number, so it drops nothing early.
const MIN_THRESHOLD: f64 = 1e-300;

/// The constants of one dimension.
#[derive(Clone, Debug)]
struct Level {
    inverse_t: f64,
    ln_root_gamma: f64,
    ln_floor: f64,
    ln_ceiling: f64,
    weight: f64,
    /// The weighted sum of the ceilings of this and all later dimensions: of `f_t` for the harmonic score, else of
    /// `ln f_t`.
    ceilings_from_here: f64,
}

/// An upper bound on one candidate's scores, which tightens with each dimension.
///
/// The harmonic score is summed as `f_t / bar`, so that it does not underflow however small the bar is.
#[derive(Clone, Debug)]
pub(crate) struct EarlyExit {
    aggregate: Option<Aggregate>,
    levels: Vec<Level>,
    ln_modulus: f64,
    /// What every `ln f_t` must reach, when ranking by the minimum.
    ln_least: f64,
    /// What the logarithm of the mean must reach, when ranking by a mean.
    ln_least_mean: Option<f64>,
    /// The weighted sum over the dimensions seen so far.
    sum: f64,
    seen: usize,
}

impl EarlyExit {
    pub(crate) fn new(criteria: &Criteria) -> Self {
        let total: f64 = criteria.dimensions.iter().map(weight).sum();
        let (aggregate, mut ceilings_from_here) = (criteria.aggregate, 0.0);
        let level = |t| {
            let (weight, ln_ceiling) = (weight(t) / total, ln_highest_score(t));
            let ceiling = if aggregate == Some(Aggregate::Harmonic) { ln_ceiling.exp() } else { ln_ceiling };
            ceilings_from_here += weight * ceiling;
            let (ln_root_gamma, ln_floor) = (ln_gamma(t) / 2.0, ln_threshold(criteria.floor_of(t)) - SLACK);
            Level { inverse_t: 1.0 / t as f64, ln_root_gamma, ln_floor, ln_ceiling, weight, ceilings_from_here }
        };
        let mut levels: Vec<Level> = criteria.dimensions.iter().rev().map(level).collect();
        levels.reverse();
        let ln_least = f64::NEG_INFINITY;
        Self { aggregate, levels, ln_modulus: 0.0, ln_least, ln_least_mean: None, sum: 0.0, seen: 0 }
    }

    /// Begins a candidate whose aggregate must have a logarithm of at least `ln_bar`, which may be minus infinity.
    pub(crate) fn start(&mut self, ln_modulus: f64, ln_bar: f64) {
        self.ln_modulus = ln_modulus;
        self.sum = 0.0;
        self.seen = 0;
        match self.aggregate {
            Some(Aggregate::Min) => self.ln_least = ln_bar - SLACK,
            Some(_) => self.ln_least_mean = (ln_bar > f64::NEG_INFINITY).then_some(ln_bar - SLACK),
            None => {}
        }
    }

    /// Takes `ln nu_t` of the next dimension, and says whether the candidate may still pass.
    #[inline(always)]
    pub(crate) fn admits(&mut self, ln_nu: f64) -> bool {
        match self.ln_least_mean {
            None => self.bound_mean(ln_nu, |_| 0.0).is_some(),
            Some(ln_least) if self.aggregate == Some(Aggregate::Harmonic) => {
                let bound = self.bound_mean(ln_nu, |ln_f| (ln_f - ln_least).exp());
                bound.is_some_and(|(sum, rest)| sum >= 1.0 || rest > 0.0 && rest >= (1.0 - sum) * ln_least.exp())
            }
            Some(ln_least) => self.bound_mean(ln_nu, |ln_f| ln_f).is_some_and(|(sum, rest)| sum + rest >= ln_least),
        }
    }

    /// An upper bound on the mean in two parts: the weighted sum of `term(ln f_t)` over the dimensions that `nu`
    /// bounds, and that of the ceilings of the rest. `None` if some score must be below its floor.
    #[inline(always)]
    fn bound_mean(&mut self, ln_nu: f64, term: impl Fn(f64) -> f64) -> Option<(f64, f64)> {
        let (mut sum, levels) = (self.sum, &self.levels[self.seen..]);
        self.seen += 1;
        for (ahead, level) in levels.iter().enumerate() {
            let ln_f = ln_nu - self.ln_modulus * level.inverse_t - level.ln_root_gamma;
            if ln_f < level.ln_floor || ln_f < self.ln_least {
                return None;
            }
            if ahead > 0 && ln_f >= level.ln_ceiling {
                return Some((sum, level.ceilings_from_here));
            }
            sum += level.weight * term(ln_f);
            if ahead == 0 {
                self.sum = sum;
            }
        }
        Some((sum, 0.0))
    }
}

/// The logarithm of a floor or a bar that is given as a double, as far as early exit may rely on it.
pub(crate) fn ln_threshold(threshold: f64) -> f64 {
    if threshold >= MIN_THRESHOLD { threshold.ln() } else { f64::NEG_INFINITY }
}

/// For t from 2 to at most `last`, a squared length such that any shorter vector in dimension t puts the score of t,
/// or of a later dimension, below its floor. The list ends with the last floor.
pub(crate) fn squared_floors(criteria: &Criteria, modulus: u128, last: usize) -> Vec<f64> {
    let ln_modulus = (modulus as f64).ln();
    let mut floors = vec![0.0; criteria.dimensions.last() - 1];
    for t in criteria.dimensions.iter() {
        let own = (2.0 * (ln_threshold(criteria.floor_of(t)) - SLACK + ln_modulus / t as f64) + ln_gamma(t)).exp();
        floors[..t - 1].iter_mut().for_each(|floor| *floor = own.max(*floor));
    }
    floors.into_iter().take(last.saturating_sub(1)).take_while(|&floor| floor > 0.0).collect()
}
