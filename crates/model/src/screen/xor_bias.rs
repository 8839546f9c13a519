//! The largest bias of any XOR of a few bits at given lags, by the Walsh-Hadamard transform (Yuen 1977).
//!
//! An XOR that takes a bit of the newest output is a fresh fair coin at every step, so its sum is exactly binomial
//! although the steps overlap. The sums of two such XORs are uncorrelated.

use super::sample::{End, Sample};
use super::tail;

/// The bits that are taken of all the outputs together.
const PATTERN_BITS: u32 = 16;
/// The most lags that leave each output a few of those bits.
pub(super) const MAX_LAGS: usize = 4;

/// The p-value of so many steps. The `lags` are positive and rising, and count outputs as they are interleaved.
pub(super) fn test(sample: &mut Sample, end: End, lags: &[usize], steps: usize) -> Option<f64> {
    let field = sample.field(end, PATTERN_BITS / (lags.len() as u32 + 1));
    let reach = *lags.last().expect("there is a lag");
    let mut sums = vec![0_i32; 1 << (field.bits * (lags.len() as u32 + 1))];
    let mut history: Vec<u8> = Vec::with_capacity(reach + steps);
    while history.len() < reach + steps {
        let wanted = reach + steps - history.len();
        history.extend(sample.batch(1)?.iter().take(wanted).map(|&output| field.of(output) as u8));
    }
    for newest in reach..history.len() {
        let append = |pattern: usize, lag: &usize| pattern << field.bits | usize::from(history[newest - lag]);
        sums[lags.iter().fold(usize::from(history[newest]), append)] += 1;
    }
    transform(&mut sums);
    // An XOR without the newest output may be another one in disguise, a few steps later.
    let with_newest = &sums[sums.len() >> field.bits..];
    let largest = with_newest.iter().map(|sum| sum.abs()).max().expect("an output has a bit");
    Some(tail::largest_normal(f64::from(largest) / (steps as f64).sqrt(), with_newest.len()))
}

/// From the count of each pattern to the sum of (-1)^XOR for each set of bits.
fn transform(values: &mut [i32]) {
    for half in (0..values.len().ilog2()).map(|level| 1 << level) {
        for block in values.chunks_exact_mut(2 * half) {
            let (zeros, ones) = block.split_at_mut(half);
            for (zero, one) in zeros.iter_mut().zip(ones) {
                let difference = *zero - *one;
                *zero += *one;
                *one = difference;
            }
        }
    }
}
