//! One segment of the sieve: a bit for each candidate of a wheel class, set once a small prime divides it.
//!
//! How a prime strikes depends on its size, as in primesieve (Walisch). The smallest lay a repeating pattern over
//! whole vectors. The next go through the segment a chunk at a time, within the L1 cache. Those above its length
//! strike at most once for each root.

use super::table::{SievingPrimes, add};

/// Below this, laying a prime's pattern beats setting its bits one by one.
const PATTERN_LIMIT: u32 = 512;
/// The bytes of a pattern that are laid at once.
const PIECE: usize = 256;
/// Lines with shorter classes than this do not pay for their patterns.
const SHORTEST_PATTERNED: u32 = 1 << 14;
/// The bytes of a chunk: within the L1 cache of any current CPU.
const CHUNK: usize = 24 << 10;
/// A larger prime has too few multiples in a chunk to pay for its turn there.
const CHUNKED_LIMIT: u32 = 1 << 15;
/// Primes whose roots are found together.
const BATCH: usize = 512;

/// For each of the first primes p of a table, p + `PIECE` bytes with the bits 0 and, if asked, its gap set modulo p.
pub(super) fn patterns(table: &SievingPrimes, has_two_roots: bool, class_len: u32) -> Vec<Vec<u8>> {
    let limit = if class_len < SHORTEST_PATTERNED { 0 } else { PATTERN_LIMIT };
    let pattern = |(&p, &gap): (&u32, &u32)| {
        let mut bytes = vec![0; p as usize + PIECE];
        strike_multiples(&mut bytes, p, [0, if has_two_roots { gap } else { 0 }]);
        bytes
    };
    table.primes.iter().zip(&table.gaps).take_while(|&(&p, _)| p < limit).map(pattern).collect()
}

#[derive(Clone, Default)]
pub(super) struct Segment {
    len: u32,
    bytes: Vec<u8>,
}

impl Segment {
    pub(super) fn reset(&mut self, len: u32) {
        self.len = len;
        self.bytes.clear();
        self.bytes
            .resize((len.div_ceil(8) as usize).next_multiple_of(if len < SHORTEST_PATTERNED { 8 } else { PIECE }), 0);
    }

    /// Strikes every index that is `root` modulo p.
    pub(super) fn strike(&mut self, p: u32, root: u32) {
        strike_multiples(&mut self.bytes, p, [root]);
    }

    /// Strikes m = 0 and, with two roots, m = 1 modulo each prime below `longest`, which is at least the length.
    /// `roots` are those of m = 0 in class 0.
    #[inline(always)]
    pub(super) fn strike_class<const ROOTS: usize>(
        &mut self,
        table: &SievingPrimes,
        patterns: &[Vec<u8>],
        roots: &[u32],
        class: u32,
        longest: u32,
    ) {
        let both = |zero: u32, p: u32, gap: u32| -> [u32; ROOTS] {
            std::array::from_fn(|which| if which == 0 { zero } else { add(zero, gap, p) })
        };
        let patterns = if self.len < SHORTEST_PATTERNED { &[] } else { patterns };
        let chunked = table.primes.partition_point(|&p| p < CHUNKED_LIMIT.min(longest));
        let mut zeros = vec![0; chunked];
        table.roots_in_class(class, roots, 0..chunked, &mut zeros);

        let (phases, zeros) = zeros.split_at_mut(patterns.len());
        for (phase, &p) in phases.iter_mut().zip(&table.primes) {
            // The pattern is read from the byte -root / 8 modulo p.
            *phase = (0..3).fold(p - *phase, |x, _| (x + x % 2 * p) / 2) % p;
        }
        for chunk in self.bytes.chunks_mut(CHUNK) {
            for (pattern, phase) in patterns.iter().zip(&mut *phases) {
                *phase = lay_pattern(chunk, pattern, *phase);
            }
            let rows = table.primes[patterns.len()..].iter().zip(&table.gaps[patterns.len()..]);
            for (zero, (&p, &gap)) in zeros.iter_mut().zip(rows) {
                *zero = strike_multiples(chunk, p, both(*zero, p, gap));
            }
        }

        let (mut zeros, large) = ([0; BATCH], table.primes.partition_point(|&p| p < longest));
        for start in (chunked..large).step_by(BATCH) {
            let range = start..large.min(start + BATCH);
            let zeros = &mut zeros[..range.len()];
            table.roots_in_class(class, roots, range.clone(), zeros);
            for (&zero, (&p, &gap)) in zeros.iter().zip(table.primes[range.clone()].iter().zip(&table.gaps[range])) {
                strike_multiples(&mut self.bytes, p, both(zero, p, gap));
            }
        }
    }

    /// Strikes those of `indices` that lie inside, which few do. A mask of them takes the branch out of the loop.
    #[inline(always)]
    fn strike_inside(&mut self, indices: &[u32]) {
        let (len, bytes) = (self.len, &mut self.bytes[..]);
        for indices in indices.as_chunks::<64>().0 {
            let mut halves = [0u32; 2];
            for (half, indices) in halves.iter_mut().zip(indices.as_chunks::<32>().0) {
                for (place, &index) in indices.iter().enumerate() {
                    *half |= if index < len { 1 << place } else { 0 };
                }
            }
            let mut inside = u64::from(halves[0]) | u64::from(halves[1]) << 32;
            while inside != 0 {
                let index = indices[inside.trailing_zeros() as usize % 64] as usize;
                bytes[index / 8] |= BITS[index % 8];
                inside &= inside - 1;
            }
        }
    }

    /// Calls `visit` with each index that was not struck, in order.
    #[inline(always)]
    pub(super) fn for_each_survivor(&self, mut visit: impl FnMut(u32)) {
        for (&word, first) in self.bytes.as_chunks().0.iter().zip((0..self.len).step_by(64)) {
            let mut rest = !u64::from_le_bytes(word) & u64::MAX >> 64u32.saturating_sub(self.len - first);
            while rest != 0 {
                visit(first + rest.trailing_zeros());
                rest &= rest - 1;
            }
        }
    }
}

/// Strikes with the primes from `longest` on, which no segment is longer than. Their table is too large for any cache,
/// so each part of it serves all the `segments`, which belong to `classes`, before the next is read.
#[inline(always)]
pub(super) fn strike_large_primes(
    segments: &mut [Segment],
    classes: &[u32],
    table: &SievingPrimes,
    roots: &[u32],
    has_two_roots: bool,
    longest: u32,
) {
    for start in (table.primes.partition_point(|&p| p < longest)..table.primes.len()).step_by(BATCH) {
        let range = start..table.primes.len().min(start + BATCH);
        let (primes, gaps, mut indices) = (&table.primes[range.clone()], &table.gaps[range.clone()], [u32::MAX; BATCH]);
        let padded = range.len().next_multiple_of(64);
        for (segment, &class) in segments.iter_mut().zip(classes) {
            table.roots_in_class(class, roots, range.clone(), &mut indices[..range.len()]);
            segment.strike_inside(&indices[..padded]);
            if has_two_roots {
                for (index, (&p, &gap)) in indices.iter_mut().zip(primes.iter().zip(gaps)) {
                    *index = add(*index, gap, p);
                }
                segment.strike_inside(&indices[..padded]);
            }
        }
    }
}

/// Lays `pattern`, read from the byte `phase` on, and returns the phase after `bytes`.
#[inline(always)]
fn lay_pattern(bytes: &mut [u8], pattern: &[u8], mut phase: u32) -> u32 {
    let p = (pattern.len() - PIECE) as u32;
    let advance = PIECE as u32 % p;
    for piece in bytes.as_chunks_mut::<PIECE>().0 {
        piece.iter_mut().zip(&pattern[phase as usize..][..PIECE]).for_each(|(byte, pattern)| *byte |= pattern);
        phase = add(phase, advance, p);
    }
    phase
}

/// Sets each bit that is congruent to one of `roots`, which are below p. Returns the first root after `bytes`.
#[inline(always)]
fn strike_multiples<const ROOTS: usize>(bytes: &mut [u8], p: u32, roots: [u32; ROOTS]) -> u32 {
    // The roots share one loop, and so one mispredicted exit.
    let (end, p) = (8 * bytes.len(), p as usize);
    let (mut indices, mut next_round) = (roots.map(|root| root as usize), p);
    while next_round <= end {
        for index in &mut indices {
            bytes[*index / 8] |= BITS[*index % 8];
            *index = index.wrapping_add(p);
        }
        next_round = next_round.wrapping_add(p);
    }
    // A branch on whether the last multiple lies inside would be mispredicted, so one outside sets no bit instead.
    for index in indices {
        bytes[index.min(end - 1) / 8] |= u8::from(index < end) << (index % 8);
    }
    let beyond = indices[0].wrapping_sub(end);
    beyond.min(beyond.wrapping_add(p)) as u32
}

/// A load is cheaper than a shift by a register, on x86 without BMI2.
const BITS: [u8; 8] = [1, 2, 4, 8, 16, 32, 64, 128];
