//! Multipliers that are too near a simple fraction of the base for folding to hide it.
//!
//! If k a = p b + e with small k and e, then k times the carry is p times the old digit, but for a small term. So the
//! carry brings only a few bits of its own into the XOR. The multipliers just below b are the case k = p = 1.

use super::Caution;
use crate::Generator;

/// At lag 1, k and e are small below 2 to this power. A lag of r divides the exponent by r.
const SMALL_BITS: u32 = 9;

pub(super) fn caution(generator: &Generator) -> Option<Caution> {
    let base = generator.base().to_u128()?;
    // Every multiplier has k and e below sqrt(b), so in a small base only much smaller ones stand out.
    let bits = SMALL_BITS.min(generator.output_width() / 3) / u32::try_from(generator.lag()).ok()?;
    let bound = 1_u128 << bits;

    // The remainders of Euclid's algorithm are the least |e|, for k up to their cofactors.
    let mut older = (base, 0);
    let mut newer = (generator.multiplier()?.to_u128()?, 1);
    while newer.1 < bound {
        if newer.0 < bound {
            return Some(Caution::NearFraction);
        }
        let quotient = older.0 / newer.0;
        let next = (older.0 - quotient * newer.0, older.1 + quotient * newer.1);
        older = newer;
        newer = next;
    }
    None
}
