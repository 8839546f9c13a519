//! Coefficients that are too small, or have too few bits set, to mix the digits.
//!
//! PractRand sees these in the Hamming weights of the outputs, whether they are folded or not. Some generators of each class
//! pass, and no figure that we know tells which. So the whole class has the caution.

use rug::Integer;

use super::Caution;
use crate::{Generator, Parameter};

/// Coefficients whose magnitudes add up to less than 2 to this power are small.
pub(super) const MIN_BITS: u32 = 9;
/// Coefficients that are made of so many powers of 2 in all, a_0 included, are sparse.
const MAX_SPARSE_WEIGHT: u32 = 3;

pub(super) fn caution(generator: &Generator) -> Option<Caution> {
    let weights = generator.terms().iter().map(|(_, coefficient)| signed_weight(coefficient));
    if generator.family().parameter() == Parameter::ShortLag {
        Some(Caution::ThreeTerms)
    } else if magnitude_log2(generator) < f64::from(MIN_BITS) {
        Some(Caution::SmallMultiplier)
    } else {
        (weights.sum::<u32>() <= MAX_SPARSE_WEIGHT).then_some(Caution::SparseMultiplier)
    }
}

/// The logarithm of the sum of the magnitudes of the coefficients. A carry is about as large as that sum.
pub(super) fn magnitude_log2(generator: &Generator) -> f64 {
    let coefficients = || generator.terms().iter().map(|(_, coefficient)| coefficient);
    match coefficients().map(|coefficient| coefficient.to_f64().abs()).sum::<f64>() {
        sum if sum.is_finite() => libm::log2(sum),
        // Beyond the range of a double, the longest coefficient stands for the sum.
        _ => coefficients().map(Integer::significant_bits).max().unwrap_or(0).into(),
    }
}

/// The fewest powers of 2 that give a number by addition and subtraction: the weight of its non-adjacent form.
fn signed_weight(number: &Integer) -> u32 {
    // A word needs no allocation, which would show in the time of `verify`.
    match number.as_abs().to_u64().map(u128::from) {
        Some(word) => ((3 * word) ^ word).count_ones(),
        None => Integer::from(number * 3).hamming_dist(number).expect("the two have the same sign"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_weight_counts_signed_powers_of_two_at_any_size() {
        // 7 = 8 - 1, 11 = 16 - 4 - 1, 85 = 64 + 16 + 4 + 1
        for (number, weight) in [(1, 1), (7, 2), (-7, 2), (11, 3), (85, 4), (i64::MAX, 2)] {
            assert_eq!(signed_weight(&number.into()), weight, "{number}");
            assert_eq!(signed_weight(&(Integer::from(number) << 100)), weight, "{number} * 2^100");
        }
    }
}
