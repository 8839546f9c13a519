//! Between digits and integers in any base, by halving, so that a lag in the millions stays quick.

use rug::Integer;
use rug::ops::Pow;

/// The base-2 logarithm of a positive integer of any size, the same on every platform.
pub fn log2(value: &Integer) -> f64 {
    let (mantissa, exponent) = value.to_f64_exp();
    libm::log2(mantissa) + f64::from(exponent)
}

/// [`log2`] to two decimals, such as `63.00`. None below 2^10, and so near a rounding edge that doubles could disagree.
#[doc(hidden)]
pub fn log2_hundredths(value: u64) -> Option<[u8; 5]> {
    let hundredths = 100.0 * (value as f64).log2();
    let rounded = (hundredths + 0.5) as u32;
    let digit = |place: u32| b'0' + (rounded / place % 10) as u8;
    (rounded >= 1000 && (hundredths.fract() - 0.5).abs() > 1e-6)
        .then(|| [digit(1000), digit(100), b'.', digit(10), digit(1)])
}

/// `base` to a power that the size limit of a generator keeps within 32 bits.
pub(crate) fn power(base: &Integer, exponent: usize) -> Integer {
    Integer::from(base.pow(exponent as u32))
}

/// The sum of `digits[i] * base^i`. The digits may have any size and sign.
pub(crate) fn from_digits(digits: &[Integer], base: &Integer) -> Integer {
    if digits.len() <= 16 {
        return digits.iter().rev().fold(Integer::new(), |value, digit| value * base + digit);
    }
    let (low, high) = digits.split_at(digits.len() / 2);
    from_digits(high, base) * power(base, low.len()) + from_digits(low, base)
}

/// The `count` digits of `value`, which must be from 0 to `base^count - 1`, least significant first.
pub fn to_digits(value: Integer, base: &Integer, count: usize) -> Vec<Integer> {
    let mut digits = Vec::with_capacity(count);
    push_digits(value, base, count, &mut digits);
    digits
}

fn push_digits(value: Integer, base: &Integer, count: usize, digits: &mut Vec<Integer>) {
    if count <= 1 {
        digits.push(value);
        return;
    }
    let (high, low) = value.div_rem(power(base, count / 2));
    push_digits(low, base, count / 2, digits);
    push_digits(high, base, count - count / 2, digits);
}

/// A base as people write it: `2^32-1` near a power of two from 2^8 up, else in decimal.
pub fn base_text(base: &Integer) -> String {
    let bits = base.significant_bits();
    if bits > 8 && base.is_power_of_two() {
        return ["2^", itoa::Buffer::new().format(bits - 1)].concat();
    }
    for exponent in [bits - 1, bits].into_iter().filter(|&exponent| exponent >= 8) {
        match (base - (Integer::from(1) << exponent)).to_i32() {
            Some(offset) if offset.unsigned_abs() <= exponent / 2 => return format!("2^{exponent}{offset:+}"),
            _ => {}
        }
    }
    base.to_string()
}
