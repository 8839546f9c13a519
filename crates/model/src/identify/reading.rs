//! The shortest reading of a modulus as a generator.

use rug::Integer;

use crate::radix::{log2, power, to_digits};
use crate::{Family, Generator, Parameter};

/// A multiple of the stream's modulus is taken only if its parameters are this many bits shorter than that modulus.
/// Every number divides some a b - 1. A longer factor must gain its own length, as one seed in k shares the factor k.
const MULTIPLE_GAIN_BITS: f64 = 12.0;

/// The longest factor that a seed is supposed to share with m.
const MAX_SHARED_BITS: f64 = 128.0;

/// The factors that are tried one by one, for bases in which even these have more digits than the short lag.
const SMALL_FACTORS: u32 = 256;

/// The simplest generator that makes the streams of this modulus, which must be coprime to the base.
pub(super) fn shortest(modulus: &Integer, base: &Integer) -> Option<Generator> {
    (in_sparse_family(modulus, base).or_else(|| sparse_multiple(modulus, base)))
        .or_else(|| Generator::with_coefficients(base.clone(), signed_digits(modulus, base)).ok())
}

/// The generator with a multiplier or a short lag that has this modulus.
fn in_sparse_family(modulus: &Integer, base: &Integer) -> Option<Generator> {
    let read_as = |family: Family| {
        let descriptor = family.descriptor();
        let (upper, low_lag) = Integer::from(modulus - descriptor.constant).remove_factor(base);
        match descriptor.parameter {
            Parameter::Multiplier => Generator::with_multiplier(family, base.clone(), low_lag as usize, upper).ok(),
            Parameter::ShortLag => {
                let (rest, gap) = (upper - descriptor.short_coefficient).remove_factor(base);
                let lag = (rest == 1).then_some((low_lag + gap) as usize)?;
                Generator::with_short_lag(family, base.clone(), lag, low_lag as usize).ok()
            }
            Parameter::Coefficients => None,
        }
    };
    // Where two families share a modulus, as the multiplier b - 1 and a subtraction do, the lesser lag is taken.
    Family::ALL.into_iter().filter_map(read_as).min_by_key(Generator::lag)
}

/// A seed that shares the factor k with m shows only m/k. In the sparse families m = ±1 modulo a power of b, which
/// gives k.
fn sparse_multiple(modulus: &Integer, base: &Integer) -> Option<Generator> {
    let mut factors: Vec<Integer> = (2..SMALL_FACTORS).map(Integer::from).collect();
    for digits in 1..=(MAX_SHARED_BITS / log2(base)).ceil() as usize {
        let span = power(base, digits);
        let inverse = Integer::from(modulus % &span).invert(&span).ok()?;
        factors.extend([span - &inverse, inverse]);
    }
    factors.sort();
    factors.dedup();
    let parameter_bits =
        |generator: &Generator| generator.multiplier().map_or(2.0 * (generator.lag() as f64).log2(), log2);
    factors.into_iter().find_map(|factor| {
        let gain = log2(&factor).max(MULTIPLE_GAIN_BITS);
        in_sparse_family(&(factor * modulus), base).filter(|found| parameter_bits(found) + gain <= log2(modulus))
    })
}

/// Digits between -b and b, with many zeros, and otherwise small. The last is positive.
fn signed_digits(modulus: &Integer, base: &Integer) -> Vec<Integer> {
    let count = (log2(modulus) / log2(base)) as usize + 2;
    let mut digits = to_digits(modulus.clone(), base, count + 1);
    let top = Integer::from(base - 1);
    for index in 0..count {
        let digit = &digits[index];
        let next = &digits[index + 1];
        let is_large = Integer::from(digit << 1) > *base;
        if digit == base || (!digit.is_zero() && !next.is_zero() && (is_large || *next == top)) {
            digits[index] -= base;
            digits[index + 1] += 1;
        }
    }
    let length = digits.iter().rposition(|digit| !digit.is_zero()).map_or(0, |last| last + 1);
    digits.truncate(length);
    if let [only] = digits.as_slice() {
        // A generator has two coefficients at least.
        return vec![Integer::from(only - base), 1.into()];
    }
    digits
}
