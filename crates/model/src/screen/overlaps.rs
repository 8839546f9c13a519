//! The collision test (Knuth, TAOCP 2, 3.3.2 I), which here finds streams that overlap, or one that repeats.
//!
//! At every step, the last 64 bits of a stream are hashed to one of k cells. Of n such balls, the number that fall into
//! a cell already taken is nearly Poisson, with the mean n^2 / 2k. Each shared output adds one, whatever the offset.

use super::sample::Sample;
use super::tail;
use crate::stream::SplitMix;

/// The mean of the collisions is about 2 to this power.
const MEAN_LOG2: u32 = 5;

/// The p-value of about so many balls, shared among the streams.
pub(super) fn test(sample: &mut Sample, balls: usize) -> Option<f64> {
    let width = sample.width();
    let streams = sample.streams;
    let balls = balls.next_multiple_of(streams);
    let cell_bits = 2 * balls.ilog2() - 1 - MEAN_LOG2;

    let mut windows = vec![0_u64; streams];
    let mut unfilled = 63 / width;
    let mut cells = Vec::with_capacity(balls);
    while cells.len() < balls {
        for round in sample.batch(1)?.chunks_exact(streams) {
            for (window, output) in windows.iter_mut().zip(round) {
                *window = window.unbounded_shl(width) | output;
            }
            if unfilled > 0 {
                unfilled -= 1;
            } else if cells.len() < balls {
                cells.extend(windows.iter().map(|&window| SplitMix(window).word() >> (64 - cell_bits)));
            }
        }
    }
    cells.sort_unstable();
    cells.dedup();
    let pairs = balls as f64 * (balls - 1) as f64 / 2.0;
    Some(tail::poisson(balls - cells.len(), pairs / f64::from(cell_bits).exp2(), sample.fraction()?))
}
