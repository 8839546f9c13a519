//! The frequency test (Knuth, TAOCP 2, 3.3.2 A) of the n-th outputs of many streams, which finds states that were
//! seeded alike.

use super::sample::{End, Sample};
use super::tail;

/// The first outputs of each stream that are tested.
const ROUNDS: usize = 8;
const MAX_CLASS_BITS: u32 = 8;
/// The streams that are expected in a class.
const MIN_EXPECTED: usize = 64;
/// Fewer streams would fill too few classes.
pub(super) const MIN_STREAMS: usize = 4 * MIN_EXPECTED;

/// The p-value of the top bits and the low bits of the next rounds.
pub(super) fn test(sample: &mut Sample) -> Option<f64> {
    let streams = sample.streams;
    let bits = (streams / MIN_EXPECTED).ilog2().min(MAX_CLASS_BITS);
    // The two ends are independent only if they share no bit.
    let ends: &[End] = if 2 * bits <= sample.width() { &[End::Top, End::Low] } else { &[End::Top] };
    let fields: Vec<_> = ends.iter().map(|&end| sample.field(end, bits)).collect();
    let mut statistic = 0.0;
    let mut freedom = 0;
    for _ in 0..ROUNDS {
        let round = sample.rounds(1)?;
        for field in &fields {
            let mut counts = vec![0_u32; 1 << field.bits];
            round.iter().for_each(|&output| counts[field.of(output) as usize] += 1);
            let expected = streams as f64 / counts.len() as f64;
            statistic += tail::pearson(counts.iter().map(|&count| (count, expected)));
            freedom += counts.len() - 1;
        }
    }
    Some(tail::chi_square(statistic, freedom))
}
