//! The longest cycle of the affine map x -> a x + c modulo m (Knuth, The Art of Computer Programming, 3.2.1.2).
//!
//! Modulo a prime power that shares its prime with a, every x runs into one fixed point. Modulo the rest of m, n steps
//! move x by (1 + a + ... + a^(n-1)) ((a-1) x + c). The second factor shares at least gcd(a-1, c, m) with m, and no
//! more for some x. With d for m without that gcd, the longest cycle is the least n with a^n = 1 modulo d (a-1).

use std::fmt;

use mwckit_numtheory::{Effort, Modulus, order};
use rug::Integer;
use rug::ops::RemRounding;

use super::PartError;
use crate::period_bounds::Bounds;
use crate::prng::SkipError;

/// The generator x -> a x + c modulo m.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lcg {
    modulus: Integer,
    multiplier: Integer,
    increment: Integer,
}

impl Lcg {
    /// The multiplier and the increment are reduced modulo m.
    pub fn new(modulus: Integer, multiplier: Integer, increment: Integer) -> Result<Self, PartError> {
        if modulus < 2 {
            return Err(PartError::ModulusTooSmall);
        }
        Ok(Self { multiplier: multiplier.rem_euc(&modulus), increment: increment.rem_euc(&modulus), modulus })
    }

    /// The modulus m.
    pub fn modulus(&self) -> &Integer {
        &self.modulus
    }

    /// The multiplier a.
    pub fn multiplier(&self) -> &Integer {
        &self.multiplier
    }

    /// The increment c.
    pub fn increment(&self) -> &Integer {
        &self.increment
    }

    /// The state so many steps on or back, by squaring the affine map.
    pub(crate) fn skipped(&self, x: &Integer, steps: &Integer, effort: &Effort) -> Result<Integer, SkipError> {
        let Self { modulus, mut multiplier, mut increment } = self.clone();
        if steps.is_negative() {
            multiplier = multiplier.invert(&modulus).map_err(|_| SkipError::NotInvertible)?;
            increment = (-increment * &multiplier).rem_euc(&modulus);
        }
        let mut x = x.clone();
        for bit in 0..steps.significant_bits() {
            if effort.is_spent() {
                return Err(SkipError::Unfinished);
            } else if steps.as_abs().get_bit(bit) {
                x = (x * &multiplier + &increment) % &modulus;
            }
            increment = Integer::from(&multiplier + 1) * increment % &modulus;
            multiplier = multiplier.square() % &modulus;
        }
        Ok(x)
    }

    /// A function that returns the states after `x` in turn, for m up to 2^64.
    pub(crate) fn word_steps(&self, mut x: u64) -> impl FnMut() -> u64 + use<> {
        let [m, a, c] = [&self.modulus, &self.multiplier, &self.increment].map(Integer::to_u128_wrapping);
        move || {
            let sum = a * u128::from(x) + c;
            x = if m.is_power_of_two() { sum & (m - 1) } else { sum % m } as u64;
            x
        }
    }

    pub(crate) fn step(&self, x: &Integer) -> Integer {
        (Integer::from(&self.multiplier * x) + &self.increment) % &self.modulus
    }

    /// Whether x is a fixed point, or runs into one.
    pub(super) fn gets_stuck(&self, x: &Integer) -> bool {
        self.moved_modulus(&(self.step(x) - x)) == 1
    }

    /// The cycle that x lies on or runs into.
    pub(super) fn cycle(&self, x: &Integer, effort: &Effort) -> Bounds {
        self.cycle_modulo(self.moved_modulus(&(self.step(x) - x)), effort)
    }

    pub(super) fn longest_cycle(&self, effort: &Effort) -> Bounds {
        self.cycle_modulo(self.moved_modulus(&Integer::from(&self.multiplier - 1).gcd(&self.increment)), effort)
    }

    /// The d of a state that its first step moves by so much.
    fn moved_modulus(&self, first_move: &Integer) -> Integer {
        let invertible = coprime_part(self.modulus.clone(), &self.multiplier);
        Integer::from(&invertible / &Integer::from(first_move.gcd_ref(&invertible)))
    }

    fn cycle_modulo(&self, d: Integer, effort: &Effort) -> Bounds {
        let less_one = Integer::from(&self.multiplier - 1);
        // Hull and Dobell's conditions for the full period. They hold for d = 1 and for a = 1 too.
        if coprime_part(d.clone(), &less_one) == 1 && (!d.is_divisible_u(4) || less_one.is_divisible_u(4)) {
            return Bounds::exactly(d);
        }
        // The other primes of a - 1 divide every a^n - 1, and need not be found.
        let shared = &less_one / coprime_part(less_one.clone(), &d);
        let modulus = Modulus::new(shared * &d).expect("it is positive");
        Bounds::of_order(order(&modulus, &self.multiplier, effort).expect("a is coprime to d"), d)
    }

    /// The longest cycle that a better multiplier would give, where that needs no factors of m.
    pub(super) fn attainable_cycle(&self) -> Option<Integer> {
        let m = &self.modulus;
        if !self.increment.is_zero() && m.is_power_of_two() {
            Some(m.clone())
        } else if m.is_power_of_two() {
            Some(Integer::from(m >> 2))
        } else if m.significant_bits() <= 1024 && m.is_probably_prime(24) != rug::integer::IsPrime::No {
            Some(Integer::from(m - 1))
        } else {
            (Integer::from(self.increment.gcd_ref(m)) == 1).then(|| m.clone())
        }
    }
}

/// `number` without the primes that it shares with `other`.
fn coprime_part(mut number: Integer, other: &Integer) -> Integer {
    let mut common = Integer::from(number.gcd_ref(other));
    while common != 1 {
        number /= &common;
        common = common.square().gcd(&number);
    }
    number
}

impl fmt::Display for Lcg {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { modulus, multiplier, increment } = self;
        let modulus = if is_near_power(modulus) { near_power_text(modulus) } else { decimal(modulus, formatter) };
        write!(formatter, "lcg modulus={modulus} multiplier={}", decimal(multiplier, formatter))?;
        if increment.is_zero() { Ok(()) } else { write!(formatter, " increment={}", decimal(increment, formatter)) }
    }
}

/// For people, as `{:#}` asks, a number whose digits would not fit on a screen is given by its size.
pub(super) fn decimal(number: &Integer, formatter: &fmt::Formatter<'_>) -> String {
    match number.significant_bits() {
        bits @ 4097.. if formatter.alternate() => format!("({bits} bits)"),
        _ => number.to_string(),
    }
}

/// 2^k or 2^k - 1.
pub(super) fn is_near_power(value: &Integer) -> bool {
    value.is_power_of_two() || value.count_ones() == Some(value.significant_bits())
}

/// `2^32` and `2^32-1` as such, from 2^16 up, and any other number in decimal.
pub fn near_power_text(number: &Integer) -> String {
    match number.significant_bits() {
        bits @ 17.. if number.is_power_of_two() => format!("2^{}", bits - 1),
        bits @ 16.. if number.count_ones() == Some(bits) => format!("2^{bits}-1"),
        _ => number.to_string(),
    }
}
