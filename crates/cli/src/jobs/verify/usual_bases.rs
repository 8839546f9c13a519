//! A multiplier that came without a base is judged in base 2^64. Its author may well have meant a smaller one.

use mwckit_model::Generator;
use mwckit_numtheory::{Effort, Modulus, Primality, primality};
use mwckit_tables::parameters::DEFAULT_BASE;
use rug::Integer;

use crate::Monitor;

const USUAL_BASES: [u64; 4] = [1 << 8, 1 << 16, 1 << 32, (1 << 32) - 1];
/// Up to this lag the tests take a moment.
const MAX_LAG: usize = 64;

/// If m is composite, names the first usual base in which it is a safe prime, or else a prime.
pub(super) fn note_better(generator: &Generator, monitor: &Monitor) {
    let effort = Effort::new().with_work(0).with_proof_work(0);
    let is_prime = |generator: &Generator| primality(&generator.special_modulus(), &effort);
    let Some(multiplier) = generator.multiplier() else { return };
    if generator.lag() > MAX_LAG || is_prime(generator).is_prime() {
        return;
    }
    let in_base = |base: u64| {
        let other =
            Generator::with_multiplier(generator.family(), base.into(), generator.lag(), multiplier.clone()).ok()?;
        let whole = Some(is_prime(&other)).filter(Primality::is_prime)?;
        let half = primality(&Modulus::new(Integer::from(other.modulus() >> 1)).ok()?, &effort);
        let is_probable = whole == Primality::Probable || half == Primality::Probable;
        Some((half.is_prime(), is_probable, other.base_text()))
    };
    if let Some((is_safe, is_probable, base)) =
        USUAL_BASES.into_iter().filter_map(in_base).min_by_key(|(is_safe, ..)| !is_safe)
    {
        let kind = [if is_probable { "probable " } else { "" }, if is_safe { "safe prime" } else { "prime" }].concat();
        monitor.note(format!("no base was given, so it is {DEFAULT_BASE}; with --base {base}, m is a {kind}"));
    }
}
