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
    } else if magnitude(generator).significant_bits() <= MIN_BITS {
        Some(Caution::SmallMultiplier)
    } else {
        (weights.sum::<u32>() <= MAX_SPARSE_WEIGHT).then_some(Caution::SparseMultiplier)
    }
}

/// The sum of the magnitudes of the coefficients. A carry is about as large.
pub(super) fn magnitude(generator: &Generator) -> Integer {
    generator.terms().iter().fold(Integer::new(), |sum, (_, coefficient)| sum + &*coefficient.as_abs())
}

/// The fewest powers of 2 that give a number by addition and subtraction: the weight of its non-adjacent form.
fn signed_weight(number: &Integer) -> u32 {
    Integer::from(number * 3).hamming_dist(number).expect("the two have the same sign")
}
