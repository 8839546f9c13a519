//! Keeps the deadline and the stop flag in force for numbers of millions of bits. A call into GMP cannot be
//! interrupted, and at 2^25 bits a product or a quotient takes up to half a second, while a gcd, a test for a perfect
//! power or the removal of a high power takes many. So those three are avoided or cut into steps.

use rug::Integer;

use crate::Effort;
use crate::effort::Stopped;

/// Up to this size even a gcd takes under a second.
pub(crate) const HUGE_BITS: u32 = 1 << 21;

pub(crate) fn is_huge(n: &Integer) -> bool {
    n.significant_bits() > HUGE_BITS
}

/// Stops work on a huge `n` if the effort is spent. Short steps on smaller numbers are still done then.
pub(crate) fn check(n: &Integer, effort: &Effort) -> Result<(), Stopped> {
    if is_huge(n) { effort.check() } else { Ok(()) }
}

/// `(n / f^v, v)` for the greatest such `v`, where `f > 1` and `n > 0`. It divides by `f`, `f^2`, `f^4` and so on while
/// that is exact, and then by the same powers in reverse.
pub(crate) fn remove_factor(n: &Integer, f: &Integer, effort: &Effort) -> Result<(Integer, u32), Stopped> {
    if !is_huge(n) || *f == 2 {
        return Ok(n.clone().remove_factor(f));
    }
    let (mut rest, mut valuation) = (n.clone(), 0);
    let mut divide = |power: &Integer, exponent: u32| {
        effort.check()?;
        let (quotient, remainder) = <(Integer, Integer)>::from(rest.div_rem_ref(power));
        if remainder == 0 {
            rest = quotient;
            valuation += exponent;
        }
        Ok(remainder == 0)
    };
    let (mut powers, mut power) = (Vec::new(), f.clone());
    while divide(&power, 1 << powers.len())? {
        effort.check()?;
        let square = Integer::from(power.square_ref());
        powers.push(std::mem::replace(&mut power, square));
    }
    for (index, power) in powers.iter().enumerate().rev() {
        divide(power, 1 << index)?;
    }
    Ok((rest, valuation))
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use rug::ops::Pow;

    use super::*;

    #[test]
    fn a_power_is_removed_from_a_huge_number_unless_the_time_is_up() {
        let (rest, f) = (Integer::from(1) << HUGE_BITS, Integer::from(15));
        for valuation in [0, 1, 2, 3, 6, 7, 8, 100] {
            let n = f.clone().pow(valuation) * &rest;
            assert_eq!(remove_factor(&n, &f, &Effort::new()).unwrap(), (rest.clone(), valuation));
            assert!(remove_factor(&n, &f, &Effort::new().with_time_limit(Duration::ZERO)).is_err());
        }
    }
}
