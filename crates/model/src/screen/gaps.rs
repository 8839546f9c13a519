//! The gap test (Kendall and Babington Smith 1938; Knuth, TAOCP 2, 3.3.2 D).
//!
//! A hit is an output whose top bits are 0, and a gap is the number of outputs between two hits. A gap that reaches the
//! last class ends there, so the counts are exactly multinomial, and a stream without hits ends too.

use super::sample::{End, Sample};
use super::tail;

const HIT_BITS: u32 = 3;
/// With so many in every class, the chi-square distribution holds far into its tail.
const MIN_EXPECTED: f64 = 256.0;

/// The p-value of so many gaps, each within one stream.
pub(super) fn test(sample: &mut Sample, gaps: usize) -> Option<f64> {
    let field = sample.field(End::Top, HIT_BITS);
    let hit = 0.5_f64.powi(field.bits as i32);
    let at_least = |length: usize| gaps as f64 * (1.0 - hit).powi(length as i32);
    let longest = (1..).find(|&length| at_least(length) * hit < MIN_EXPECTED).expect("the counts fall to 0");

    // Every stream gives a number of gaps that is fixed beforehand, or short gaps would be favoured.
    let streams = sample.streams;
    let mut wanted: Vec<usize> = (0..streams).map(|stream| (gaps + stream) / streams).collect();
    let mut lengths = vec![0; streams];
    let mut counts = vec![0_u32; longest + 1];
    let mut left = gaps;
    while left > 0 {
        for round in sample.batch(1)?.chunks_exact(streams) {
            for ((&output, length), wanted) in round.iter().zip(&mut lengths).zip(&mut wanted) {
                let is_hit = field.of(output) == 0;
                *length += usize::from(!is_hit);
                if is_hit || *length == longest {
                    if *wanted > 0 {
                        counts[*length] += 1;
                        *wanted -= 1;
                        left -= 1;
                    }
                    *length = 0;
                }
            }
        }
    }
    let expected = (0..longest).map(|length| at_least(length) * hit).chain([at_least(longest)]);
    Some(tail::chi_square(tail::pearson(counts.into_iter().zip(expected)), longest))
}
