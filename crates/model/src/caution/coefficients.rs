//! Coefficients that are too small, or too regular in their bits, to mix the digits.
//!
//! PractRand sees these in the Hamming weights of the outputs, whether they are folded or not. Some generators of each class
//! pass, and no figure that we know tells which. So the whole class has the caution.

use rug::Integer;

use super::Caution;
use crate::{Generator, Parameter};

/// Coefficients whose magnitudes add up to less than 2 to this power are small.
pub(super) const MIN_BITS: u32 = 9;
/// Coefficients that are made of so many powers of 2 in all, a_0 included, are sparse.
const MAX_SPARSE_WEIGHT: u32 = 4;

pub(super) fn caution(generator: &Generator) -> Option<Caution> {
    let weights = generator.terms().iter().map(|(_, coefficient)| signed_weight(coefficient));
    if generator.family().parameter() == Parameter::ShortLag {
        Some(Caution::ThreeTerms)
    } else if magnitude_log2(generator) < f64::from(MIN_BITS) {
        Some(Caution::SmallMultiplier)
    } else if weights.sum::<u32>() <= MAX_SPARSE_WEIGHT {
        Some(Caution::SparseMultiplier)
    } else {
        has_repeating_bits(generator.multiplier()?.to_u64()?).then_some(Caution::RepeatingMultiplier)
    }
}

/// Whether the odd part of a multiplier is (2^n ± 1) / (2^j ± 1), as 0x01010101 and 683 are. The recurrence times
/// 2^j ± 1 is then sparse.
fn has_repeating_bits(multiplier: u64) -> bool {
    let odd = u128::from(multiplier >> multiplier.trailing_zeros());
    // The odd part is ±1 modulo 2^j, and modulo no higher power. A j above 61 leaves it sparse by itself.
    let periods = [odd - 1, odd + 1].map(u128::trailing_zeros);
    let mut factors = periods.into_iter().filter(|j| (2..=61).contains(j)).flat_map(|j| [(1 << j) - 1, (1 << j) + 1]);
    factors.any(|factor: u128| word_weight(factor * odd) == 2)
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
        Some(word) => word_weight(word),
        None => Integer::from(number * 3).hamming_dist(number).expect("the two have the same sign"),
    }
}

/// The signed weight of a number below 2^126.
fn word_weight(number: u128) -> u32 {
    ((3 * number) ^ number).count_ones()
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

    #[test]
    fn repeating_bits_are_found_as_by_trying_every_period() {
        let is_near_power = |number: u64| (number - 1).is_power_of_two() || (number + 1).is_power_of_two();
        for odd in (513_u64..1 << 16).step_by(2).filter(|&odd| word_weight(odd.into()) >= MAX_SPARSE_WEIGHT) {
            let expected = (2..20).flat_map(|j| [(1 << j) - 1, (1 << j) + 1]).any(|factor| is_near_power(factor * odd));
            assert_eq!([odd, odd << 40].map(has_repeating_bits), [expected; 2], "{odd}");
        }
        assert!(has_repeating_bits(0x0101_0101_0101_0101) && !has_repeating_bits(0xffff_1aa1_c69c_8d92));
    }
}
