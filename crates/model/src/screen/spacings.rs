//! The birthday spacings test (Marsaglia 1985; Knuth, TAOCP 2, 3.3.2 J; L'Ecuyer and Simard 2001).
//!
//! Some bits of t outputs make a birthday in a year of k days. Among the sorted spacings between n birthdays, the number
//! of repeats is nearly Poisson, with the mean n^3 / 4k. Points on a coarse lattice have far more.

use super::sample::{End, Sample};
use super::tail;

/// The mean of the repeats. With it, 2.3 times as many fail. The time and the memory grow with its cube root.
const MEAN: f64 = 32.0;

/// Which outputs make a birthday.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Direction {
    /// Successive outputs of one stream.
    Along,
    /// Successive outputs as they are interleaved.
    Across,
}

/// The p-value for `dimension` outputs to a birthday, which has at most `year_bits` bits.
pub(super) fn test(
    sample: &mut Sample,
    end: End,
    direction: Direction,
    dimension: usize,
    year_bits: u32,
) -> Option<f64> {
    let field = sample.field(end, year_bits / dimension as u32);
    let days = f64::from(field.bits * dimension as u32).exp2();
    let count = (4.0 * MEAN * days).cbrt() as usize;
    let stride = if direction == Direction::Along { sample.streams } else { 1 };

    let mut values = Vec::with_capacity(count);
    while values.len() < count {
        for group in sample.batch(dimension)?.chunks_exact(dimension * stride) {
            let append = |birthday: u64, output: u64| birthday.unbounded_shl(field.bits) | field.of(output);
            let birthday = |first: usize| (0..dimension).map(|index| group[first + index * stride]).fold(0, append);
            values.extend((0..stride.min(count - values.len())).map(birthday));
        }
    }
    values.sort_unstable();
    for index in 1..count {
        values[index - 1] = values[index] - values[index - 1];
    }
    values.pop();
    values.sort_unstable();
    values.dedup();
    Some(tail::poisson(count - 1 - values.len(), (count as f64).powi(3) / (4.0 * days), sample.fraction()?))
}
