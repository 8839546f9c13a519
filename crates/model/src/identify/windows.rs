//! Which runs of outputs are examined, in which order, and how much each must show.

use std::ops::Range;

/// The longest lag that is sought in outputs of up to 32 bits. The longest in print is 42,658.
const MAX_LAG: usize = 50_000;

/// The outputs that a search can use.
pub const MAX_SEARCHED_OUTPUTS: usize = 2 * MAX_LAG + 128;

/// Wider outputs have a lesser limit on the lag, as the time depends on the bits of m.
const MAX_SOUGHT_BITS: usize = 32 * MAX_LAG;

/// The evidence that a window at the start needs. There are a few hundred at most, in all bases.
pub(super) const START_EVIDENCE_BITS: f64 = 44.0;

/// The evidence that a later window needs. There are under a million, so noise passes in less than one file of 10^9.
pub(super) const LATER_EVIDENCE_BITS: f64 = 60.0;

/// Longer windows take seconds, so they come last, and only at the start.
const MAX_SHORT_BITS: usize = 1 << 19;

/// The later windows of one length hold about this many bits together. A signed carry at lag 3 leaves one in a hundred.
const LATER_BITS: usize = 1 << 18;

/// Successive outputs, and the bits by which a fraction must beat chance there.
pub(super) struct Window {
    pub(super) places: Range<usize>,
    pub(super) evidence: f64,
}

/// The sizes of windows for outputs of some width.
#[derive(Clone, Copy)]
pub(super) struct Plan {
    count: usize,
    /// What a usual output tells.
    bits_each: f64,
    /// What a digit costs.
    width: u32,
}

impl Plan {
    pub(super) fn new(count: usize, bits_each: f64, width: u32) -> Self {
        Self { count, bits_each: bits_each.max(1.0), width: width.max(1) }
    }

    pub(super) fn max_lag(self) -> usize {
        MAX_LAG.min(self.outputs_in(MAX_SOUGHT_BITS))
    }

    /// The outputs that a lag needs beyond twice itself: 2 for the last digits of h and m, the evidence, and 1 to spare.
    pub(super) fn margin(self) -> usize {
        3 + ((START_EVIDENCE_BITS / self.bits_each).ceil() as usize).max(2)
    }

    /// The longest lag that the windows at the start would show.
    pub(super) fn lag_shown(self) -> usize {
        self.longest().saturating_sub(self.margin()) / 2
    }

    /// The windows at the start that are quickly examined, and the others. Each is four times the one before.
    pub(super) fn at_start(self) -> (Vec<Window>, Vec<Window>) {
        let shorter = |&length: &usize| (length / 4 > self.margin()).then_some(length / 4);
        let lengths: Vec<usize> = std::iter::successors(Some(self.longest()), shorter).collect();
        (lengths.into_iter().rev().map(|length| Window { places: 0..length, evidence: START_EVIDENCE_BITS }))
            .partition(|window| window.places.end <= self.outputs_in(MAX_SHORT_BITS))
    }

    /// Windows all over the outputs, short ones first, in the hope that one lies between two slips.
    pub(super) fn later(self) -> impl Iterator<Item = Window> {
        let shortest = 4 + (LATER_EVIDENCE_BITS / self.bits_each).ceil() as usize;
        let longer = move |&length: &usize| Some(length + if length < 4 * shortest { length / 4 } else { length / 2 });
        let lengths = std::iter::successors(Some(shortest), longer)
            .take_while(move |&length| length < self.count.min(self.outputs_in(MAX_SHORT_BITS)));
        lengths.flat_map(move |length| {
            let last = self.count - length;
            let gaps = last.div_ceil(length.div_ceil(16)).min((self.outputs_in(LATER_BITS) / length).max(2));
            (0..=gaps).map(move |index| {
                let start = index * last / gaps;
                Window { places: start..start + length, evidence: LATER_EVIDENCE_BITS }
            })
        })
    }

    fn longest(self) -> usize {
        self.count.min(2 * self.max_lag() + self.margin())
    }

    fn outputs_in(self, bits: usize) -> usize {
        bits / self.width as usize
    }
}
