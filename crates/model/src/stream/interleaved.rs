//! Several streams as one: an output of each in turn.

use super::Source;

/// The limbs that are made ahead, unless one output of each stream takes more.
const BUFFER_LIMBS: usize = 1 << 20;
/// So many outputs of a stream at a time hide the cost of turning to it.
const MAX_ROUNDS: usize = 256;
/// So many streams are copied together, which writes whole cache lines. Rounds that lie a power of 2 apart would else
/// evict one another.
const TILE: usize = 8;

/// The first output of each stream, then the second of each, and so on.
#[doc(hidden)]
pub struct Interleaved {
    sources: Vec<Box<dyn Source + Send>>,
    limbs_each: usize,
    /// The outputs that the streams of a tile have just made, one stream after another.
    columns: Vec<u64>,
    buffer: Vec<u64>,
    used: usize,
}

impl Interleaved {
    /// There must be a source, and all must have the same width.
    pub fn new(sources: Vec<Box<dyn Source + Send>>) -> Self {
        let limbs_each = sources[0].width().div_ceil(64) as usize;
        let rounds = (BUFFER_LIMBS / (sources.len() * limbs_each)).clamp(1, MAX_ROUNDS);
        let length = rounds * limbs_each * sources.len();
        Self {
            sources,
            limbs_each,
            columns: vec![0; TILE * rounds * limbs_each],
            buffer: vec![0; length],
            used: length,
        }
    }

    fn refill(&mut self) {
        let round_limbs = self.sources.len() * self.limbs_each;
        let column_limbs = self.columns.len() / TILE;
        for (tile, start) in self.sources.chunks_mut(TILE).zip((0..).step_by(TILE * self.limbs_each)) {
            let columns = &mut self.columns[..tile.len() * column_limbs];
            tile.iter_mut()
                .zip(columns.chunks_exact_mut(column_limbs))
                .for_each(|(source, column)| source.fill(column));
            for (round, first) in self.buffer.chunks_exact_mut(round_limbs).zip((0..).step_by(self.limbs_each)) {
                for (slot, column) in round[start..].chunks_mut(self.limbs_each).zip(columns.chunks(column_limbs)) {
                    match slot {
                        [limb] => *limb = column[first],
                        _ => slot.copy_from_slice(&column[first..][..self.limbs_each]),
                    }
                }
            }
        }
        self.used = 0;
    }
}

impl Source for Interleaved {
    fn width(&self) -> u32 {
        self.sources[0].width()
    }

    fn fill(&mut self, mut limbs: &mut [u64]) {
        while !limbs.is_empty() {
            if self.used == self.buffer.len() {
                self.refill();
            }
            let (now, later) = limbs.split_at_mut(limbs.len().min(self.buffer.len() - self.used));
            now.copy_from_slice(&self.buffer[self.used..][..now.len()]);
            self.used += now.len();
            limbs = later;
        }
    }
}
