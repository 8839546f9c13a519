//! The bases that outputs may have.

use rug::Integer;

use crate::radix::{log2, power};

/// A base is not tried if digits in it would all be as small as these less than once in 2^16 streams.
const MAX_SURPRISE_BITS: f64 = 16.0;

/// Outputs below this may have any base, as dice do.
const SMALL_OUTPUTS: u32 = 128;

/// One output in this many may lie far above the base, as when a port forgets a mask.
const STRAY_SHARE: usize = 16;

/// Marsaglia and Zaman's base for subtract-with-borrow in 32 bits.
const PRIME_BASE: u32 = u32::MAX - 4;

/// The usual bases that suit these outputs, the likeliest first.
pub(super) fn likely(outputs: &[Integer]) -> Vec<Integer> {
    let mut bases = Vec::new();
    for greatest in [greatest_but_strays(outputs), outputs.iter().max()].into_iter().flatten() {
        for base in above(greatest, outputs.len()) {
            if base >= 2 && !bases.contains(&base) {
                bases.push(base);
            }
        }
    }
    bases
}

/// The greatest output, but for a few that have more bits than all the others.
pub(super) fn greatest_but_strays(outputs: &[Integer]) -> Option<&Integer> {
    let mut widths: Vec<u32> = outputs.iter().map(Integer::significant_bits).collect();
    widths.sort_unstable();
    let width = *widths.iter().nth_back(outputs.len() / STRAY_SHARE)?;
    outputs.iter().filter(|output| output.significant_bits() <= width).max()
}

/// The bases for `count` outputs up to `greatest`.
fn above(greatest: &Integer, count: usize) -> Vec<Integer> {
    let width = greatest.significant_bits();
    let least = Integer::from(greatest + 1);
    let binary = |width: u32| [Integer::from(1) << width, (Integer::from(1) << width) - 1];
    let mut others: Vec<Integer> = (width + 1..width + 4).flat_map(binary).collect();
    others.extend([power(&10.into(), greatest.to_string().len()), PRIME_BASE.into()]);
    others.extend(least.to_u32().into_iter().flat_map(|least| least..SMALL_OUTPUTS).map(Integer::from));
    others.retain(|base| *base >= least && count as f64 * (log2(base) - log2(&least)) <= MAX_SURPRISE_BITS);
    binary(width).into_iter().chain(others).collect()
}
