//! Several streams as one: an output of each in turn.

use super::Source;

/// The limbs that are made ahead, unless one output of each stream takes more.
const BUFFER_LIMBS: usize = 1 << 20;
/// So many outputs of a stream at a time hide the cost of turning to it.
const MAX_ROUNDS: usize = 256;

/// The first output of each stream, then the second of each, and so on.
#[doc(hidden)]
pub struct Interleaved {
    sources: Vec<Box<dyn Source + Send>>,
    limbs_each: usize,
    /// The outputs that one stream has just made.
    column: Vec<u64>,
    buffer: Vec<u64>,
    used: usize,
}

impl Interleaved {
    /// There must be a source, and all must have the same width.
    pub fn new(sources: Vec<Box<dyn Source + Send>>) -> Self {
        let limbs_each = sources[0].width().div_ceil(64) as usize;
        let rounds = (BUFFER_LIMBS / (sources.len() * limbs_each)).clamp(1, MAX_ROUNDS);
        let length = rounds * limbs_each * sources.len();
        Self { sources, limbs_each, column: vec![0; rounds * limbs_each], buffer: vec![0; length], used: length }
    }

    fn refill(&mut self) {
        let round_limbs = self.sources.len() * self.limbs_each;
        for (place, source) in self.sources.iter_mut().enumerate() {
            source.fill(&mut self.column);
            let rounds = self.buffer[place * self.limbs_each..].chunks_mut(round_limbs);
            if self.limbs_each == 1 {
                rounds.zip(&self.column).for_each(|(round, &output)| round[0] = output);
            } else {
                let outputs = self.column.chunks_exact(self.limbs_each);
                rounds.zip(outputs).for_each(|(round, output)| round[..output.len()].copy_from_slice(output));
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
