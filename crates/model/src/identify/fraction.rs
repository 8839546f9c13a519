//! The small fraction whose b-adic expansion starts with a window of outputs.
//!
//! Of all windows of n digits, about 2^-e have a fraction h/m with |h| m < b^n / 2^e. So e bits are the evidence that
//! a fraction is no chance.

use rug::Integer;
use rug::ops::RemRounding;

use super::euclid::half_remainder;
use crate::radix::{from_digits, log2, power};

/// By chance, a fraction may be this many bits shorter in one base than in the next.
const MIN_SLACK_BITS: u32 = 8;

/// What a window shows in one base.
pub(super) enum Shown {
    Nothing,
    /// The outputs repeat, count, or obey a recurrence that never carries. Such digits are a fraction in every base.
    Pattern,
    /// The modulus of the stream, which is coprime to b.
    Modulus(Integer),
}

/// Looks for a fraction with at least `evidence` bits in its favour.
pub(super) fn examine(window: &[Integer], base: &Integer, evidence: f64) -> Shown {
    let Some([numerator, denominator]) = fraction(window, base, evidence) else { return Shown::Nothing };
    // A slip among the last digits multiplies both parts by a power of b. An earlier one only lengthens the numerator.
    let modulus = &denominator / numerator.gcd(&denominator);
    // A short cycle, or a few carries that happen to repeat, is a fraction in the next base too, but a longer one.
    let slack = (base.significant_bits() / 2).max(MIN_SLACK_BITS);
    let is_as_short = |[_, other]: [Integer; 2]| other.significant_bits() < denominator.significant_bits() + slack;
    if Integer::from(base - 1).is_divisible(&modulus)
        || fraction(window, &Integer::from(base + 1), evidence / 2.0).is_some_and(is_as_short)
    {
        Shown::Pattern
    } else if Integer::from(modulus.gcd_ref(base)) == 1 {
        Shown::Modulus(modulus)
    } else {
        Shown::Nothing
    }
}

/// The bits that each of these outputs would hold if they were noise.
pub(super) fn bits_each<'o>(outputs: impl IntoIterator<Item = &'o Integer>) -> f64 {
    outputs.into_iter().max().map_or(0.0, |greatest| log2(&Integer::from(greatest + 1)))
}

fn fraction(window: &[Integer], base: &Integer, evidence: f64) -> Option<[Integer; 2]> {
    let span = power(base, window.len());
    let (numerator, denominator) = half_remainder(&span, from_digits(window, base).rem_euc(&span));
    let denominator = denominator.abs();
    let information = window.len() as f64 * bits_each(window).min(log2(base));
    let size = log2(&Integer::from(&numerator + 1)) + log2(&denominator);
    (information - size >= evidence).then_some([numerator, denominator])
}
