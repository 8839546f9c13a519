//! Arithmetic modulo m = 2^576 - 2^240 + 1. As 2^576 = 2^240 - 1 there, a remainder takes shifts and additions only.

pub(super) const LIMBS: usize = 9;

/// A 576-bit number, least significant limb first.
pub(super) type Limbs = [u64; LIMBS];

pub(super) const ONE: Limbs = [1, 0, 0, 0, 0, 0, 0, 0, 0];
const MODULUS: Limbs = [1, 0, 0, u64::MAX << 48, u64::MAX, u64::MAX, u64::MAX, u64::MAX, u64::MAX];

/// 2^-24 = m - (m - 1) / 2^24: one step of RANLUX's subtract-with-borrow.
pub(super) const STEP: Limbs = {
    let mut step = MODULUS;
    step[3] += 1 << 24;
    step[8] -= 1 << 40;
    step
};

/// 2^24: the inverse of [`STEP`].
pub(super) const STEP_BACK: Limbs = [1 << 24, 0, 0, 0, 0, 0, 0, 0, 0];

/// A `for` loop that a `const fn` may contain.
macro_rules! each_limb {
    ($index:ident, $body:block) => {
        let mut $index = 0;
        while $index < LIMBS {
            $body
            $index += 1;
        }
    };
}

/// `x >> 336`: the ten newest digits.
#[inline(always)]
const fn top_240(x: &Limbs) -> Limbs {
    [x[5] >> 16 | x[6] << 48, x[6] >> 16 | x[7] << 48, x[7] >> 16 | x[8] << 48, x[8] >> 16, 0, 0, 0, 0, 0]
}

/// `x << 240`, modulo 2^576.
#[inline(always)]
const fn shift_240(x: &Limbs) -> Limbs {
    let mut shifted = [0; LIMBS];
    shifted[3] = x[0] << 48;
    each_limb!(i, {
        if i > 3 {
            shifted[i] = x[i - 4] >> 16 | x[i - 3] << 48;
        }
    });
    shifted
}

/// Adds `y` to `x` and returns the carry.
#[inline(always)]
const fn add(x: &mut Limbs, y: &Limbs) -> i64 {
    let mut carry = false;
    each_limb!(i, {
        let (sum, first) = x[i].overflowing_add(y[i]);
        let (sum, second) = sum.overflowing_add(carry as u64);
        x[i] = sum;
        carry = first | second;
    });
    carry as i64
}

/// Subtracts `y` from `x` and returns the borrow.
#[inline(always)]
const fn subtract(x: &mut Limbs, y: &Limbs) -> i64 {
    let mut borrow = false;
    each_limb!(i, {
        let (difference, first) = x[i].overflowing_sub(y[i]);
        let (difference, second) = difference.overflowing_sub(borrow as u64);
        x[i] = difference;
        borrow = first | second;
    });
    borrow as i64
}

/// A small signed number in two's complement.
#[inline(always)]
const fn extend(small: i64) -> Limbs {
    let mut limbs = [(small >> 63) as u64; LIMBS];
    limbs[0] = small as u64;
    limbs
}

/// Adds `count (2^240 - 1)` to `x`, for a small `count`, and returns the signed overflow.
#[inline(always)]
const fn fold(x: &mut Limbs, count: i64) -> i64 {
    let mut term = extend(-count);
    let sign = (count >> 63) as u64;
    term[3] = term[3].wrapping_add((count as u64) << 48);
    each_limb!(i, {
        if i > 3 {
            term[i] = sign;
        }
    });
    add(x, &term) + (count >> 63)
}

#[inline(always)]
pub(super) const fn is_reduced(x: &Limbs) -> bool {
    x[LIMBS - 1] != u64::MAX || {
        let mut difference = *x;
        subtract(&mut difference, &MODULUS) == 1
    }
}

/// `high + (high >> 336)`: within 2 of the quotient by m of a number whose upper half is `high`, itself below m.
#[inline(always)]
const fn estimate(high: &Limbs) -> Limbs {
    let mut quotient = top_240(high);
    add(&mut quotient, high);
    quotient
}

/// Divides `high 2^576 + low` by m. Returns the remainder, and what the quotient exceeds its [`estimate`] by.
#[inline(always)]
const fn divide(mut low: Limbs, high: &Limbs) -> (Limbs, i64) {
    let quotient = estimate(high);
    // Taking away quotient times m leaves this 0 or 1 of the upper half.
    let mut overflow = top_240(&quotient)[0].wrapping_sub(top_240(high)[0]) as i64;
    overflow += add(&mut low, &shift_240(&quotient)) - subtract(&mut low, &quotient);
    let mut excess = 0;
    // One round is all but always enough, and is cheaper than a branch on its overflow.
    loop {
        excess += overflow;
        overflow = fold(&mut low, overflow);
        if overflow == 0 {
            break;
        }
    }
    if !is_reduced(&low) {
        subtract(&mut low, &MODULUS);
        excess += 1;
    }
    (low, excess)
}

/// `x y` modulo m, for x and y below m.
#[inline(always)]
pub(super) const fn multiply(x: &Limbs, y: &Limbs) -> Limbs {
    let mut low = [0; LIMBS];
    let mut high = [0; LIMBS];
    each_limb!(row, {
        // `high` is a window on the product that moves up a limb with each row.
        let mut carry = 0;
        each_limb!(i, {
            let sum = x[row] as u128 * y[i] as u128 + high[i] as u128 + carry as u128;
            carry = (sum >> 64) as u64;
            if i == 0 {
                low[row] = sum as u64;
            } else {
                high[i - 1] = sum as u64;
            }
        });
        high[LIMBS - 1] = carry;
    });
    divide(low, &high).0
}

/// `x^exponent` modulo m.
pub(super) const fn power(x: &Limbs, exponent: u128) -> Limbs {
    let mut result = ONE;
    let mut bit = u128::BITS - exponent.leading_zeros();
    while bit > 0 {
        bit -= 1;
        result = multiply(&result, &result);
        if exponent >> bit & 1 == 1 {
            result = multiply(&result, x);
        }
    }
    result
}

/// The first 576 bits of the fraction x / m: the 24 digits of RANLUX, oldest lowest (Sibidanov 2017).
#[inline(always)]
pub(super) fn to_digits(x: &Limbs) -> Limbs {
    let mut digits = estimate(x);
    // The top limb of the remainder in `divide` decides the excess, unless a carry from below could tip it over.
    let (top, borrow) = shift_240(&digits)[LIMBS - 1].overflowing_sub(digits[LIMBS - 1]);
    let excess = if top.wrapping_add(2) > 4 {
        top_240(&digits)[0].wrapping_sub(top_240(x)[0]) as i64 - borrow as i64
    } else {
        exact_excess(x)
    };
    add(&mut digits, &extend(excess));
    digits
}

#[cold]
fn exact_excess(x: &Limbs) -> i64 {
    divide([0; LIMBS], x).1
}

/// The LCG state of RANLUX's digits and borrow: all the digits, less the ten newest, plus the borrow.
pub(super) fn from_digits(digits: &Limbs, borrow: bool) -> Limbs {
    let mut x = *digits;
    subtract(&mut x, &top_240(digits));
    add(&mut x, &extend(i64::from(borrow)));
    x
}

#[cfg(test)]
mod tests {
    extern crate std;

    use rug::Integer;
    use rug::integer::Order;
    use std::vec::Vec;

    use super::*;

    fn big(limbs: &Limbs) -> Integer {
        Integer::from_digits(limbs, Order::Lsf)
    }

    #[test]
    fn edges_agree_with_gmp() {
        let power = |exponent: u32| Integer::from(1) << exponent;
        let m = power(576) - power(240) + 1_u32;
        assert_eq!(big(&MODULUS), m);
        assert_eq!(big(&STEP), &m - (m.clone() - 1_u32) / power(24));
        let mut edges = Vec::new();
        for exponent in [0, 1, 64, 96, 239, 240, 241, 288, 335, 336, 337, 480, 575] {
            for near in [power(exponent) - 1_u32, power(exponent), power(exponent) + 1_u32] {
                let inverse = near.clone().invert(&m).unwrap_or_default();
                edges.extend([(&m - near.clone()) % &m, (&m - inverse.clone()) % &m, inverse, near]);
            }
        }
        let limbs = |x: &Integer| {
            let mut limbs = [0; LIMBS];
            x.write_digits(&mut limbs, Order::Lsf);
            limbs
        };
        for x in &edges {
            assert_eq!(big(&to_digits(&limbs(x))), x * power(576) / &m, "{x:#x}");
            for y in &edges {
                assert_eq!(big(&multiply(&limbs(x), &limbs(y))), x.clone() * y % &m, "{x:#x} {y:#x}");
            }
        }
    }
}
