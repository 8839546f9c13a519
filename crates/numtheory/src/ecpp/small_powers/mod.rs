//! Modular powers of small bases, several at a time. Most of ECPP's time goes into these: the Fermat tests of the
//! candidates, and the square roots of the prime discriminants.

#[cfg(target_arch = "x86_64")]
mod ifma;

use rug::Integer;

/// Every base is below 2 to this power.
const BASE_BITS: u32 = 21;

/// `base^exponent` modulo the odd `modulus`.
pub(super) struct SmallPower<'a> {
    pub(super) base: u32,
    pub(super) exponent: &'a Integer,
    pub(super) modulus: &'a Integer,
}

impl SmallPower<'_> {
    fn by_gmp(&self) -> Integer {
        Integer::from(self.base).pow_mod(self.exponent, self.modulus).unwrap_or_default()
    }
}

/// How many powers modulo numbers of this size take about the time of one. It changes no result.
pub(super) fn lanes(bits: u32) -> usize {
    #[cfg(target_arch = "x86_64")]
    if ifma::Ifma::for_size(bits).is_some() {
        return ifma::LANES;
    }
    _ = bits;
    1
}

/// The least residues, for at most [`lanes`] powers.
pub(super) fn evaluate(powers: &[SmallPower]) -> Vec<Integer> {
    debug_assert!(powers.iter().all(|power| power.base >> BASE_BITS == 0));
    #[cfg(target_arch = "x86_64")]
    if let Some(bits) = powers.iter().map(|power| power.modulus.significant_bits()).max()
        && let Some(simd) = ifma::Ifma::for_size(bits).filter(|_| powers.len() > 1)
    {
        return simd.powers(powers, bits);
    }
    powers.iter().map(SmallPower::by_gmp).collect()
}

#[cfg(test)]
mod tests {
    use rug::ops::Pow;

    use super::*;

    /// Not GMP's `pow_mod`, which is what `evaluate` itself calls on a CPU without IFMA.
    fn square_and_multiply(power: &SmallPower) -> Integer {
        (0..power.exponent.significant_bits()).rev().fold(Integer::from(1), |x, bit| {
            x.square() * if power.exponent.get_bit(bit) { power.base } else { 1 } % power.modulus
        })
    }

    #[test]
    fn ragged_batches_agree_with_square_and_multiply_at_every_length_of_the_top_limb() {
        for bits in (200..310).chain([1024, 2048]) {
            let full = (Integer::from(1) << bits) - 1u32;
            let mixed = |lane: u32| Integer::from(7).pow(bits + lane).keep_bits(bits - 9 * lane) | 1u32;
            let moduli: Vec<_> = [full.clone()].into_iter().chain((0..7).map(mixed)).collect();
            let exponents: Vec<_> = [full, Integer::new()].into_iter().chain((1..7).map(mixed)).collect();
            let bases = [(1 << BASE_BITS) - 1, 5, 2, 2, 3, 1, 163, 1_000_003];
            let power =
                |lane: usize| SmallPower { base: bases[lane], exponent: &exponents[lane], modulus: &moduli[lane] };
            let powers: Vec<_> = (0..2 + bits as usize % 7).map(power).collect();
            assert_eq!(evaluate(&powers), powers.iter().map(square_and_multiply).collect::<Vec<_>>(), "{bits}");
        }
    }
}
