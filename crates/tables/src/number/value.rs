//! Exact fractions whose size is checked before each operation.

use std::cmp::Ordering;

use mwckit_model::{MAX_MODULUS_BITS, log2};
use rug::Integer;
use rug::ops::Pow;

use super::Cause;

/// A little above the largest modulus, so that it can be written as a power less a constant.
pub(super) const MAX_BITS: u32 = MAX_MODULUS_BITS + 64;

/// How far a value can be trusted. A result is as doubtful as its most doubtful operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Precision {
    Exact,
    /// Written with decimals, as `0.75*2^64`.
    Decimal,
    /// An end of an interval around an irrational power.
    Irrational,
    /// Written as a program writes a number whose last digits it lost.
    Rounded,
}

#[derive(Clone)]
pub(super) struct Value {
    pub(super) numerator: Integer,
    /// Positive, and 1 exactly when the value is whole.
    pub(super) denominator: Integer,
    pub(super) precision: Precision,
    /// The base, if the last operation was a power of a whole number.
    pub(super) power_of: Option<Integer>,
}

impl From<Integer> for Value {
    fn from(numerator: Integer) -> Self {
        Self { numerator, denominator: 1.into(), precision: Precision::Exact, power_of: None }
    }
}

impl Value {
    fn fraction(mut numerator: Integer, mut denominator: Integer, precision: Precision) -> Self {
        if denominator.is_negative() {
            numerator = -numerator;
            denominator = -denominator;
        }
        if denominator != 1 && numerator.is_divisible(&denominator) {
            numerator = numerator.div_exact(&denominator);
            denominator = 1.into();
        }
        Self { numerator, denominator, precision, power_of: None }
    }

    /// mantissa 2^exponent.
    pub(super) fn dyadic(mantissa: Integer, exponent: i64, precision: Precision) -> Result<Self, Cause> {
        check_size(exponent as f64 + f64::from(mantissa.significant_bits()))?;
        let (up, down) = (exponent.max(0) as u32, (-exponent).max(0) as u32);
        Ok(Self::fraction(mantissa << up, Integer::from(1) << down, precision))
    }

    pub(super) fn lowest_terms(self) -> (Integer, Integer) {
        let common = Integer::from(self.numerator.gcd_ref(&self.denominator));
        (self.numerator.div_exact(&common), self.denominator.div_exact(&common))
    }

    pub(super) fn compare(&self, other: &Self) -> Ordering {
        Integer::from(&self.numerator * &other.denominator).cmp(&Integer::from(&other.numerator * &self.denominator))
    }

    pub(super) fn bits(&self) -> u64 {
        u64::from(self.numerator.significant_bits()) + u64::from(self.denominator.significant_bits())
    }

    pub(super) fn into_integer(self) -> Result<Integer, Cause> {
        match self.precision {
            Precision::Rounded => Err(Cause::Rounded),
            Precision::Irrational => Err(Cause::Fraction),
            _ if self.denominator != 1 => Err(Cause::Fraction),
            _ => check_size(self.bits() as f64).map(|()| self.numerator),
        }
    }

    pub(super) fn negate(self) -> Self {
        Self { numerator: -self.numerator, power_of: None, ..self }
    }

    pub(super) fn add(self, other: Self) -> Result<Self, Cause> {
        let numerator = product(&self.numerator, &other.denominator)? + product(&other.numerator, &self.denominator)?;
        let denominator = product(&self.denominator, &other.denominator)?;
        Ok(Self::fraction(numerator, denominator, self.precision.max(other.precision)))
    }

    pub(super) fn multiply(self, other: Self) -> Result<Self, Cause> {
        let numerator = product(&self.numerator, &other.numerator)?;
        let denominator = product(&self.denominator, &other.denominator)?;
        Ok(Self::fraction(numerator, denominator, self.precision.max(other.precision)))
    }

    pub(super) fn divide(self, other: Self) -> Result<Self, Cause> {
        if other.numerator.is_zero() {
            return Err(Cause::DivisionByZero);
        }
        self.multiply(Self { numerator: other.denominator, denominator: other.numerator, ..other })
    }

    /// Rounds down, as `>>` and `//` do.
    pub(super) fn floor(self) -> Self {
        Self { precision: self.precision, ..Self::from(self.numerator.div_rem_floor(self.denominator).0) }
    }

    /// The power to an exponent that is whole and not negative.
    pub(super) fn power(self, exponent: Self) -> Result<Self, Cause> {
        debug_assert!(exponent.denominator == 1 && !exponent.numerator.is_negative());
        let numerator = whole_power(&self.numerator, &exponent.numerator)?;
        let denominator = whole_power(&self.denominator, &exponent.numerator)?;
        let power = Self::fraction(numerator, denominator, self.precision.max(exponent.precision));
        Ok(Self { power_of: (self.denominator == 1).then_some(self.numerator), ..power })
    }
}

fn check_size(bits: f64) -> Result<(), Cause> {
    if bits <= f64::from(MAX_BITS) { Ok(()) } else { Err(Cause::TooLarge) }
}

fn product(left: &Integer, right: &Integer) -> Result<Integer, Cause> {
    check_size(f64::from(left.significant_bits()) + f64::from(right.significant_bits()))?;
    Ok(Integer::from(left * right))
}

fn whole_power(base: &Integer, exponent: &Integer) -> Result<Integer, Cause> {
    if base.significant_bits() <= 1 {
        // For 0, 1 and -1 only the parity of a positive exponent matters, however large it is.
        let small = if exponent.is_zero() { 0 } else { 2 - u32::from(exponent.is_odd()) };
        return Ok(base.pow(small).into());
    }
    let exponent = exponent.to_u32().ok_or(Cause::TooLarge)?;
    check_size(log2(&base.as_abs()) * f64::from(exponent))?;
    Ok(base.pow(exponent).into())
}
