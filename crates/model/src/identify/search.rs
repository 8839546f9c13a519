//! The search for a recurrence: cheap windows first, until one gives a recurrence from which no output departs.

use std::ops::ControlFlow;

use rug::Integer;

use super::check::{Check, Recurrence};
use super::fraction::{Shown, bits_each, examine};
use super::windows::{LATER_EVIDENCE_BITS, Plan, START_EVIDENCE_BITS, Window};
use super::{bases, congruential, reading};
use crate::log2;

/// The later outputs at which an LCG is sought.
const LCG_STARTS: usize = 256;

/// What a search has ruled out.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Unidentified {
    /// The bases that were tried.
    pub bases: Vec<Integer>,
    /// No carry generator up to this lag makes the outputs in those bases. It is 0 if they are too few.
    pub lag: usize,
    /// The limit on the lag, for outputs of this width.
    pub max_lag: usize,
    /// The lag r needs 2r outputs and this many more.
    pub margin: usize,
    /// Whether some outputs repeat, count or grow in a way that fits every base.
    pub has_pattern: bool,
}

/// The recurrence that makes these outputs, with its check of them. No output may be negative.
///
/// Without a `base`, the usual ones are tried. If `is_stopped` ever holds, the search ends and its answer is void.
pub fn identify(
    outputs: &[Integer],
    base: Option<&Integer>,
    is_stopped: &dyn Fn() -> bool,
) -> Result<Check, Unidentified> {
    let bases = base.map_or_else(|| bases::likely(outputs), |base| vec![base.clone()]);
    let width = base.map_or_else(|| bits_each(outputs), log2).ceil() as u32;
    let plan = Plan::new(outputs.len(), bits_each(bases::greatest_but_strays(outputs)), width);
    let mut search =
        Search { outputs, bases, is_stopped, tried: Vec::new(), best: None, holds: false, has_pattern: false };
    let _ = search.run(plan);
    let Search { bases, best, has_pattern, .. } = search;
    best.ok_or(Unidentified {
        bases,
        lag: plan.lag_shown(),
        max_lag: plan.max_lag(),
        margin: plan.margin(),
        has_pattern,
    })
}

struct Search<'s> {
    outputs: &'s [Integer],
    bases: Vec<Integer>,
    is_stopped: &'s dyn Fn() -> bool,
    tried: Vec<Recurrence>,
    /// The check with the fewest departures so far.
    best: Option<Check>,
    /// Whether some recurrence still holds in the last quarter of the outputs, but for slips.
    holds: bool,
    has_pattern: bool,
}

impl Search<'_> {
    fn run(&mut self, plan: Plan) -> ControlFlow<()> {
        let (short, long) = plan.at_start();
        self.seek_lcg(0, START_EVIDENCE_BITS)?;
        short.into_iter().try_for_each(|window| self.seek_carry(window))?;
        for start in 1..self.outputs.len().min(LCG_STARTS) {
            if !self.holds {
                self.seek_lcg(start, LATER_EVIDENCE_BITS)?;
            }
        }
        for window in plan.later() {
            if !self.holds {
                self.seek_carry(window)?;
            }
        }
        // A generator that filled the seed of a long lag, in the same base, shows through with a slip at every round.
        match self.best.as_ref().filter(|_| self.holds).map(Check::recurrence) {
            Some(Recurrence::Lcg(_)) => return ControlFlow::Break(()),
            Some(Recurrence::Carry(generator)) => self.bases = vec![generator.base().clone()],
            None => {}
        }
        long.into_iter().try_for_each(|window| self.seek_carry(window))
    }

    fn seek_lcg(&mut self, start: usize, evidence: f64) -> ControlFlow<()> {
        match congruential::at_start(&self.outputs[start..], evidence) {
            Some(lcg) => self.consider(Recurrence::Lcg(lcg)),
            None => ControlFlow::Continue(()),
        }
    }

    fn seek_carry(&mut self, Window { places, evidence }: Window) -> ControlFlow<()> {
        let mut found = Vec::new();
        for base in &self.bases {
            if (self.is_stopped)() {
                return ControlFlow::Break(());
            }
            match examine(&self.outputs[places.clone()], base, evidence) {
                Shown::Nothing => {}
                Shown::Pattern => self.has_pattern |= places.start == 0,
                Shown::Modulus(modulus) => found.push((modulus, base.clone())),
            }
        }
        // A few outputs of an add-with-carry may be a longer fraction in another base as well.
        found.sort_by_key(|(modulus, _)| modulus.significant_bits());
        (found.iter().filter_map(|(modulus, base)| reading::shortest(modulus, base)))
            .try_for_each(|generator| self.consider(Recurrence::Carry(generator)))
    }

    /// Checks all the outputs, and ends the search if none departs.
    fn consider(&mut self, recurrence: Recurrence) -> ControlFlow<()> {
        if self.tried.contains(&recurrence) {
            return ControlFlow::Continue(());
        }
        self.tried.push(recurrence.clone());
        let departures = |check: &Check| check.departure().map_or(0, |departure| departure.count);
        let (early, late) = self.outputs.split_at(self.outputs.len() - self.outputs.len() / 4);
        let mut check = Check::new(recurrence);
        check.take(early);
        let early_departures = departures(&check);
        check.take(late);
        // Noise departs at all but one in b of its outputs, and a signed carry at half.
        let share_of_noise = 1.0 - (-bits_each(late)).exp2();
        self.holds |= (departures(&check) - early_departures) as f64 <= 0.75 * share_of_noise * late.len() as f64;
        let is_flawless = check.departure().is_none();
        if self.best.as_ref().is_none_or(|best| departures(&check) < departures(best)) {
            self.best = Some(check);
        }
        if is_flawless { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}
