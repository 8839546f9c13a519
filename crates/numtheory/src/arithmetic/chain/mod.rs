//! Left-to-right exponentiation that verifies itself, and can be stopped and resumed.
//!
//! The exponent is taken in segments. Each starts from a verified state and ends with a test: the Gerbicz-Li check for
//! a power, and the norm equation for a Lucas chain. A segment that fails is run again. Only a state that has passed
//! is saved or returned.

mod gerbicz_li;
mod lucas;
mod residues;
mod segment;
#[cfg(test)]
mod tests;
mod window;

use std::sync::Arc;
use std::time::Duration;

use rug::Integer;

use super::Group;
use super::monitor::{Monitor, UNWATCHED_BITS};
use super::plain::Plain;
use super::ring::Ring;
use crate::checkpoint::chain_key;
use crate::effort::Stopped;
use crate::{ChainState, ChainStore, Effort};
use residues::Residues;
use segment::{CheckOutcome, ChecksummedState, Segment};

/// A chain with a shorter exponent is cheaper to repeat than to store.
const LONG_EXPONENT_BITS: u32 = 4096;

/// The bounds on the time between two checks, which is otherwise the time between two saves. The lower one is for each
/// bit of the modulus, and keeps the conversions that a check needs to a small share of the time.
const SHORTEST_SEGMENT_PER_BIT: Duration = Duration::from_micros(5);
const LONGEST_SEGMENT: Duration = Duration::from_secs(300);

/// A segment that has failed this often is left to GMP, since an error of rounding would only repeat itself.
const FAILURES_BEFORE_GMP: u32 = 2;

/// When GMP fails as well, the state that the segment starts from is wrong, and the chain starts again.
const FAILURES_BEFORE_RESTART: u32 = 4;

/// The power `exponent > 1` of `0 <= element < n` in `group`.
pub(super) struct Chain<'a> {
    group: Group,
    n: &'a Integer,
    element: &'a Integer,
    exponent: &'a Integer,
    /// Whether the chain reports progress, is stored, and is verified even in an exact ring.
    is_long: bool,
    /// Where the chain is kept, and under which key.
    store: Option<(&'a Arc<dyn ChainStore>, String)>,
    segment_time: Duration,
    pub(super) monitor: Monitor<'a>,
}

impl<'a> Chain<'a> {
    pub(super) fn new(
        group: Group,
        n: &'a Integer,
        element: &'a Integer,
        exponent: &'a Integer,
        effort: &'a Effort,
    ) -> Self {
        let (bits, total) = (n.significant_bits(), exponent.significant_bits() - 1);
        let is_long = bits > UNWATCHED_BITS && total >= LONG_EXPONENT_BITS;
        let store = effort.store.as_ref().filter(|_| is_long);
        let kind = if group == Group::Units { "power" } else { "lucas" };
        let interval = store.map_or(LONGEST_SEGMENT, |(_, interval)| *interval);
        Self {
            group,
            n,
            element,
            exponent,
            is_long,
            store: store.map(|(store, _)| (store, chain_key(kind, [n, element, exponent]))),
            segment_time: interval.min(LONGEST_SEGMENT).max(SHORTEST_SEGMENT_PER_BIT * bits),
            monitor: Monitor::new(effort, bits, is_long.then_some(total)),
        }
    }

    /// `ring` works modulo a multiple of `n`.
    pub(super) fn run<R: Ring>(&self, ring: &mut R) -> Result<Integer, Stopped> {
        if R::EXACT && !self.is_long {
            let ring = &mut Residues::new(ring, self);
            return match self.group {
                Group::Units => window::unverified_power(ring, self),
                Group::Lucas => lucas::unverified_term(ring, self),
            };
        }
        let start = self.load().map_or_else(|| self.first_state(), Ok)?;
        self.run_from(ring, start)
    }

    fn run_from<R: Ring>(&self, ring: &mut R, mut state: ChecksummedState) -> Result<Integer, Stopped> {
        let (mut failures, mut was_vacuous) = (0, false);
        loop {
            if !state.is_intact() {
                state = self.load().map_or_else(|| self.first_state(), Ok)?;
            } else if failures == FAILURES_BEFORE_RESTART {
                state = self.first_state()?;
                failures = 0;
            }
            if state.bits_left == 0 {
                self.monitor.set_bits_left(0);
                self.monitor.report();
                return Ok(state.residues.swap_remove(0));
            }
            if self.monitor.is_stopped() {
                return Err(Stopped);
            }
            let Segment { end, outcome } =
                if failures < FAILURES_BEFORE_GMP && state.bits_left >= gerbicz_li::SHORTEST_EXPONENT_BITS {
                    self.segment(ring, &state)?
                } else {
                    self.segment(&mut Plain(self.n), &state)?
                };
            match outcome {
                // A start that was damaged before it was read gives a segment that is consistent, but wrong.
                _ if !state.is_intact() || !end.is_intact() => {}
                CheckOutcome::Failed => failures += 1,
                CheckOutcome::Vacuous if !was_vacuous => was_vacuous = true,
                CheckOutcome::Passed | CheckOutcome::Vacuous => {
                    self.save(&end);
                    state = end;
                    failures = 0;
                    was_vacuous = false;
                }
            }
        }
    }

    fn segment<R: Ring>(&self, ring: &mut R, start: &ChecksummedState) -> Result<Segment, Stopped> {
        let ring = &mut Residues::new(ring, self);
        match self.group {
            Group::Units => gerbicz_li::segment(ring, self, start),
            Group::Lucas => lucas::segment(ring, self, start),
        }
    }

    /// The least residue of `x y` modulo `n`, by GMP.
    fn multiply(&self, x: &Integer, y: &Integer) -> Result<Integer, Stopped> {
        self.monitor.charge_product()?;
        let product = Integer::from(x * y);
        self.monitor.charge_product()?;
        Ok(product.modulo(self.n))
    }

    /// The bits of the exponent below its leading one.
    fn total_bits(&self) -> u32 {
        self.exponent.significant_bits() - 1
    }

    fn first_state(&self) -> Result<ChecksummedState, Stopped> {
        let mut residues = vec![self.element.clone()];
        if self.group == Group::Lucas {
            residues.push(lucas::second_term(self, self.element)?);
        }
        Ok(ChecksummedState::new(self.total_bits(), residues))
    }

    fn load(&self) -> Option<ChecksummedState> {
        let (store, key) = self.store.as_ref()?;
        let saved = store.load(key)?;
        let residues = saved.residues()?.into_iter().map(|residue| residue.modulo(self.n)).collect();
        let state = ChecksummedState::new(saved.bits_left(), residues);
        let count = if self.group == Group::Units { 1 } else { 2 };
        let fits = saved.key() == key && state.bits_left <= self.total_bits() && state.residues.len() == count;
        (fits && saved.is_intact()).then_some(state)
    }

    fn save(&self, state: &ChecksummedState) {
        if let Some((store, key)) = &self.store {
            let saved = ChainState::new(key, state.bits_left, &state.residues);
            // The two checksums overlap in time, so the residues are never without one.
            if state.is_intact() {
                store.save(saved);
            }
        }
    }
}
