//! The sieve for tests that take milliseconds to hours: one bit array over many blocks and lags, which deepens as the
//! run goes on.
//!
//! A prime p saves 1/p of the tests that are left, so the best depth is their time over the cost of one prime, and can
//! pass 2^40. Sieving so far at the start would delay the first row, and be lost with each restart. So each test is
//! preceded by a slice of further primes, in whichever thread runs it, until that depth is reached.

mod join;
mod lines;
#[cfg(test)]
mod tests;

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use join::Join;
use lines::Lines;

use super::segment::Segment;
use super::{MAX_POWERS, primes_to};
use crate::base::Base;
use crate::cost::Costs;
use crate::modular::PrimeFields;
use crate::{Kernel, Search, Shard, Spec};

/// The primes up to this are left to each block's own sieve or trial division.
pub(crate) const SHALLOW: u32 = 1 << 10;
/// The primes stay below this, so a modulus of more than 64 bits is none of them, and nor is its half.
const DEEPEST: u64 = 1 << 48;
/// The share of a test's time that the sieve may take before it.
const SHARE: f64 = 0.5;
/// The bounds on the width of a slice of primes. The bits of the widest stay in the L2 cache.
const SLICE: Range<f64> = 256.0..(1 << 23) as f64;
/// A window ends at so many candidates, so many lags, or so many nanoseconds of tests.
const LONGEST_WINDOW: u128 = 1 << 24;
const MAX_LAGS: usize = 1 << 13;
const WINDOW_NS: f64 = 1e15;

/// How the candidates that a prime divides are found.
enum Roots {
    Lines(Lines),
    Join(Join),
}

pub(crate) struct DeepSieve {
    window: Range<u128>,
    roots: Roots,
    struck: Vec<AtomicU64>,
    /// Every prime below this has been given to a thread.
    next: AtomicU64,
    /// The time for testing all of the shard's candidates in the window, without any sieve.
    unsieved_ns: f64,
}

impl DeepSieve {
    /// For the candidates from `start` on. `None` if their kind or their size gains nothing by it.
    pub(crate) fn new(search: &Search, kernel: Kernel, shard: Shard, start: u128) -> Option<Self> {
        let Search { spec, space, .. } = search;
        let (mut end, mut unsieved_ns, mut sieved_ns, mut hits) = (start, 0.0, 0.0, 0.0);
        let passed = space.sections().partition_point(|section| section.end() <= start);
        for section in space.sections()[passed..].iter().take(MAX_LAGS) {
            let costs = Costs::new(spec, section.lag, kernel);
            let by_count = spec.count.map_or(f64::MAX, |count| (2.0 * count as f64 - hits) / costs.density());
            let wanted = by_count.min((WINDOW_NS - sieved_ns) / costs.candidate_ns()).max(0.0) as u128;
            let len = (section.end() - end).min(wanted.max(u128::from(end == start) << 12));
            let len = len.min(LONGEST_WINDOW - (end - start));
            if !costs.deserves_deep_sieve() {
                break;
            }
            end += len;
            unsieved_ns += len as f64 * costs.tested_share() * costs.test_ns;
            sieved_ns += len as f64 * costs.candidate_ns();
            hits += len as f64 * costs.density();
            if end < section.end() {
                break;
            }
        }
        let whole = (end - start) as f64;
        let roots = match space.line(start, 1) {
            _ if end == start => return None,
            Some(_) => Roots::Lines(Lines::new(search, start, &mut end)),
            None => Roots::Join(Join::new(search, start..end)?),
        };
        Some(Self {
            window: start..end,
            roots,
            struck: (0..(end - start).div_ceil(64)).map(|_| AtomicU64::new(0)).collect(),
            next: AtomicU64::new(SHALLOW.into()),
            unsieved_ns: unsieved_ns * (end - start) as f64 / whole / f64::from(shard.count()),
        })
    }

    pub(crate) fn end(&self) -> u128 {
        self.window.end
    }

    /// Whether a prime so far divides the candidate's modulus, or for a safe prime its half.
    pub(crate) fn is_struck(&self, position: u128) -> bool {
        let place = position.wrapping_sub(self.window.start) as usize;
        self.window.contains(&position) && self.struck[place / 64].load(Relaxed) >> (place % 64) & 1 == 1
    }

    /// Sieves for a share of the time that the test at `position` will take, while that pays.
    pub(crate) fn deepen(&self, position: u128, costs: &Costs, base: &Base, stopped: &dyn Fn() -> bool) {
        let left = self.window.end.saturating_sub(position) as f64 / (self.window.end - self.window.start) as f64;
        let prime_ns = match &self.roots {
            Roots::Lines(lines) => lines.prime_ns(base),
            Roots::Join(join) => join.prime_ns(base),
        };
        let mut budget = SHARE * costs.test_ns;
        while budget > 0.0 && !self.is_struck(position) && !stopped() {
            let depth = self.next.load(Relaxed) as f64;
            let tests_ns = costs.test_ns + left * self.unsieved_ns * costs.survivors(depth);
            if depth * prime_ns >= tests_ns || depth >= DEEPEST as f64 {
                return;
            }
            let width = (budget / prime_ns * libm::log(depth)).min(depth).clamp(SLICE.start, SLICE.end) as u64;
            let from = self.next.fetch_add(width, Relaxed);
            self.sieve(from..from + width, base, stopped);
            budget -= width as f64 / libm::log(depth) * prime_ns + 1.0;
        }
    }

    fn sieve(&self, slice: Range<u64>, base: &Base, stopped: &dyn Fn() -> bool) {
        let mut strike = |position: u128| {
            if self.window.contains(&position) {
                let place = (position - self.window.start) as usize;
                self.struck[place / 64].fetch_or(1 << (place % 64), Relaxed);
            }
        };
        for primes in primes_in(slice).chunks(PrimeFields::CHUNK).take_while(|_| !stopped()) {
            let chunk = PrimeFields::new(primes.iter().copied());
            match &self.roots {
                Roots::Lines(lines) => lines.strike(&chunk, base, &mut strike),
                Roots::Join(join) => join.strike(&chunk, base, &mut strike),
            }
        }
    }
}

/// The further lags that are sieved: those whose moduli are sure to have more than 64 bits.
fn further_lags(spec: &Spec) -> impl Iterator<Item = usize> {
    let is_large = |&lag: &usize| lag as u64 * u64::from(spec.base.significant_bits() - 1) > 64;
    spec.also_lags.iter().copied().filter(is_large).take(MAX_POWERS - 1)
}

/// The segmented sieve of Eratosthenes on the odd numbers of `range`, which starts above the root of its end.
fn primes_in(range: Range<u64>) -> Vec<u64> {
    let (first, mut segment, mut primes) = (range.start | 1, Segment::default(), Vec::new());
    segment.reset((range.end - first).div_ceil(2) as u32);
    for p in primes_to(range.end.isqrt() as u32).skip(1) {
        let gap = (u64::from(p) - first % u64::from(p)) as u32 % p;
        segment.strike(p, (gap + gap % 2 * p) / 2);
    }
    segment.for_each_survivor(|index| primes.push(first + 2 * u64::from(index)));
    primes
}
