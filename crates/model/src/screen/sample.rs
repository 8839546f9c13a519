//! The outputs that the tests read, and the bits that they take of each.

use crate::stream::Source;

/// About so many outputs are made at a time. They stay in the second-level cache.
const BATCH: usize = 1 << 14;

/// Which bits of an output a test takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum End {
    Top,
    Low,
}

/// Some adjacent bits of an output.
#[derive(Clone, Copy, Debug)]
pub(super) struct Field {
    shift: u32,
    pub(super) bits: u32,
}

impl Field {
    #[inline]
    pub(super) fn of(self, output: u64) -> u64 {
        output >> self.shift & u64::MAX >> (64 - self.bits)
    }
}

/// The outputs of one or more streams, interleaved. A round is one output of each stream.
pub(super) struct Sample<'s> {
    source: &'s mut dyn Source,
    go_on: &'s dyn Fn() -> bool,
    pub(super) streams: usize,
    /// The outputs that have been read.
    pub(super) count: u64,
    outputs: Vec<u64>,
}

impl<'s> Sample<'s> {
    pub(super) fn new(source: &'s mut dyn Source, streams: usize, go_on: &'s dyn Fn() -> bool) -> Self {
        Self { source, go_on, streams, count: 0, outputs: Vec::new() }
    }

    /// The bits of an output. Of a wider one, the low 64 are tested.
    pub(super) fn width(&self) -> u32 {
        self.source.width().min(64)
    }

    /// So many bits from one end of an output, or all that it has.
    pub(super) fn field(&self, end: End, bits: u32) -> Field {
        let bits = bits.min(self.width());
        Field { shift: if end == End::Top { self.width() - bits } else { 0 }, bits }
    }

    /// The next rounds, or none if the caller has said to stop.
    pub(super) fn rounds(&mut self, rounds: usize) -> Option<&[u64]> {
        self.outputs.resize(rounds * self.streams, 0);
        self.count += self.outputs.len() as u64;
        match self.source.width().div_ceil(64) as usize {
            1 => self.source.fill(&mut self.outputs),
            limbs_each => {
                let mut limbs = vec![0; limbs_each];
                for output in &mut self.outputs {
                    (self.go_on)().then(|| self.source.fill(&mut limbs))?;
                    *output = limbs[0];
                }
            }
        }
        (self.go_on)().then_some(&self.outputs)
    }

    /// The next outputs, in a convenient number of whole groups of so many rounds.
    pub(super) fn batch(&mut self, group: usize) -> Option<&[u64]> {
        self.rounds(BATCH.div_ceil(group * self.streams) * group)
    }

    /// A number in (0, 1) from fresh outputs, which is uniform if they are.
    pub(super) fn fraction(&mut self) -> Option<f64> {
        let digit = self.field(End::Top, 32);
        let count = 32_u32.div_ceil(digit.bits) as usize;
        let radix = (1_u64 << digit.bits) as f64;
        let digits = &self.rounds(count.div_ceil(self.streams))?[..count];
        Some(digits.iter().fold(0.5, |fraction, &output| (digit.of(output) as f64 + fraction) / radix))
    }
}
