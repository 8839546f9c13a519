//! A plain LCG from its whole outputs.
//!
//! The differences t_n of successive outputs obey t_(n+1) = a t_n modulo m, so m divides each t_n t_(n+2) - t_(n+1)^2
//! (Marsaglia 2003). If the differences have the gcd g, the gcd of those determinants is g m.

use rug::Integer;

use super::fraction::bits_each;
use crate::combined::Lcg;

/// More outputs than this add nothing to the gcd.
const MAX_OUTPUTS: usize = 96;

/// The LCG that makes the first of these outputs, if it has at least `evidence` bits in its favour.
pub(super) fn at_start(outputs: &[Integer], evidence: f64) -> Option<Lcg> {
    let (modulus, run) = modulus_of_run(outputs, evidence)?;
    let difference = |index: usize| Integer::from(&run[index + 1] - &run[index]);
    // Where the outputs leave a choice of multipliers, one that needs no increment is preferred.
    let multipliers = [quotient(&run[1], &run[0], &modulus), quotient(&difference(1), &difference(0), &modulus)];
    multipliers.into_iter().flatten().find_map(|multiplier| {
        let increment = &run[1] - Integer::from(&multiplier * &run[0]);
        let lcg = Lcg::new(modulus.clone(), multiplier, increment).ok()?;
        run.windows(2).all(|pair| lcg.step(&pair[0]) == pair[1]).then_some(lcg)
    })
}

/// The modulus of the longest run of first outputs that has one above them all, and that run.
fn modulus_of_run(outputs: &[Integer], evidence: f64) -> Option<(Integer, &[Integer])> {
    let mut differences_gcd = Integer::new();
    let mut determinants_gcd = Integer::new();
    let mut witnesses = 0_u32;
    let mut found = None;
    for end in 4..=outputs.len().min(MAX_OUTPUTS) {
        let run = &outputs[..end];
        let [first, second, third] = [3, 2, 1].map(|back| Integer::from(&run[end - back] - &run[end - back - 1]));
        differences_gcd = differences_gcd.gcd(&first).gcd(&second).gcd(&third);
        let determinant = first * third - second.square();
        if determinant.is_zero() {
            continue;
        }
        determinants_gcd.gcd_mut(&determinant);
        let modulus = Integer::from(&determinants_gcd / &differences_gcd);
        let greatest = run.iter().max()?;
        if modulus <= *greatest {
            break;
        }
        // The first determinant is no evidence. Above twice the outputs, a divisor of the modulus might fit as well.
        if f64::from(witnesses) * bits_each(run) >= evidence && Integer::from(&modulus >> 1) <= *greatest {
            found = Some((modulus, run));
        }
        witnesses += 1;
    }
    found
}

/// The least a for which a `divisor` = `dividend` modulo `modulus`, if there is one.
fn quotient(dividend: &Integer, divisor: &Integer, modulus: &Integer) -> Option<Integer> {
    let (common, inverse) = <(Integer, Integer)>::from(divisor.extended_gcd_ref(modulus));
    let spacing = Integer::from(modulus / &common);
    dividend.is_divisible(&common).then(|| (dividend / common * inverse).modulo(&spacing))
}
