//! The commonest row of a long table, judged in machine words: a safe prime below 2^64, of which all that is claimed holds.

use super::{Judgement, ModulusKind, Verdict};
use crate::Certainty::Proved;
use crate::claim::{Claim, PeriodClaim};
use crate::generator::Generator;
use crate::radix::log2_hundredths;

/// None for any other row. The period is (m-1)/2 if b is a square modulo m, and else m - 1.
pub(super) fn judgement(generator: &Generator, claim: &Claim) -> Option<Judgement> {
    let (base, m) = (generator.base(), generator.modulus());
    let group_order = m.to_u64().filter(|&m| m > 1 << 33)? - 1;
    let is_even_power_of_two = base.is_power_of_two() && base.significant_bits() % 2 == 1;
    let index = if is_even_power_of_two || base.jacobi(m) == 1 { 2 } else { 1 };
    let length = group_order / index;
    match &claim.period {
        None => {}
        Some(PeriodClaim::Exactly(claimed)) if *claimed == length => {}
        Some(_) => return None,
    }
    let mut reason = String::with_capacity(96);
    reason += "m is a safe prime; the period is ";
    reason += itoa::Buffer::new().format(length);
    reason += " (2^";
    reason.extend(log2_hundredths(length)?.map(char::from));
    reason += if index == 2 { "), index 2" } else { "), index 1" };
    let modulus_kind = ModulusKind::SafePrime(Proved);
    Some(Judgement {
        verdict: Verdict::True,
        certainty: Some(Proved),
        period: Some(length.into()),
        index: Some(index.into()),
        modulus_kind,
        primality: modulus_kind.name(),
        reason,
        factor: None,
        unsplit: Vec::new(),
        unproved: Vec::new(),
    })
}

#[cfg(test)]
mod tests {
    use mwckit_numtheory::is_prime_u64;

    use super::*;
    use crate::{Family, PrimalityClaim};

    #[test]
    fn it_is_the_general_judgement() {
        let mut count = 0;
        for base in [1_u64 << 32, 1 << 31, (1 << 32) - 1, 1 << 20, 1_000_000_007] {
            let is_safe = |a: &u64| is_prime_u64(a * base - 1) && is_prime_u64((a * base - 1) / 2);
            for a in (base / 4..base).step_by((base >> 18) as usize + 1).filter(is_safe) {
                let generator = Generator::with_multiplier(Family::Mwc, base.into(), 1, a.into()).unwrap();
                let exactly = |divisor: u64| Some(PeriodClaim::Exactly(((a * base - 2) / divisor).into()));
                for period in [None, exactly(1), exactly(2)] {
                    let claim = Claim { period, primality: (a % 5 < 2).then_some(PrimalityClaim::SafePrime) };
                    if let Some(quick) = judgement(&generator, &claim) {
                        assert_eq!(quick, generator.judge_any_safe_prime(&claim));
                        count += 1;
                    }
                }
            }
        }
        assert!(count > 1000, "{count}");
    }
}
