//! The reason for a verdict: what is known of m, what is known of the period, and where the claim goes wrong.

use mwckit_numtheory::{Compositeness, Primality};
use rug::Integer;

use super::facts::Facts;
use super::ruling::Ruling;
use crate::analysis::Certainty;
use crate::claim::{Claim, PeriodClaim, PrimalityClaim};
use crate::radix::log2;

/// A longer number is given by its size.
pub(crate) const SHOWN_BITS: u32 = 256;

/// Only a final reason says what was not finished.
pub(super) fn reason(facts: &Facts, claim: &Claim, near_misses: &[String], is_final: bool) -> String {
    let refuted = claim.period.as_ref().filter(|claim| matches!(facts.rule_period(claim), Ruling::Fails(_)));
    let mut clauses = Vec::new();
    clauses.extend(about_modulus(facts, claim));
    // Beside a refutation, what little is known of a composite modulus's period would only be in the way.
    if facts.multiple.is_some() || !matches!(facts.rule(claim), Ruling::Fails(_)) {
        clauses.extend(about_period(facts));
    }
    clauses.extend(refuted.map(|claim| discrepancy(facts, claim)));
    if facts.period().is_some()
        && claim.period.as_ref().is_some_and(|claim| facts.rule_period(claim) == Ruling::Undecided)
    {
        clauses.push("the bound is too near the period to be compared: simplify its fractional powers".to_owned());
    }
    clauses.extend_from_slice(near_misses);
    if is_final {
        clauses.extend(about_missing_proofs(facts));
        clauses.extend(about_unfinished_test(facts, claim));
    }
    clauses.join("; ")
}

fn about_unfinished_test(facts: &Facts, claim: &Claim) -> Option<String> {
    let bits = facts.generator.modulus().significant_bits();
    let needs_half = claim.primality == Some(PrimalityClaim::SafePrime);
    let (name, bits) = match (&facts.primality, &facts.half_primality) {
        (Primality::Unknown, _) => ("m", bits),
        (_, Primality::Unknown) if needs_half => ("(m-1)/2", bits - 1),
        _ => return None,
    };
    (facts.rule(claim) == Ruling::Undecided)
        .then(|| format!("{name} has {bits} bits, and the test of {name} did not finish"))
}

fn about_missing_proofs(facts: &Facts) -> Option<String> {
    let name = |prime: &Integer| {
        let bits = prime.significant_bits();
        match facts.generator.index_of(prime).filter(|index| index.significant_bits() <= SHOWN_BITS.min(bits)) {
            _ if prime == facts.generator.modulus() => format!("m ({bits} bits)"),
            Some(index) => format!("(m-1)/{index} ({bits} bits)"),
            None if bits <= 2 * SHOWN_BITS => format!("the factor {prime} ({bits} bits)"),
            None => format!("a factor of the period ({bits} bits)"),
        }
    };
    let names: Vec<String> = facts.unproved().iter().map(name).collect();
    (!names.is_empty()).then(|| format!("no proof was found for {}", names.join(" or ")))
}

fn about_modulus(facts: &Facts, claim: &Claim) -> Option<String> {
    let not_safe = match &facts.half_primality {
        Primality::Composite(why) if claim.primality == Some(PrimalityClaim::SafePrime) => {
            Some(not_prime("(m-1)/2", why))
        }
        _ => None,
    };
    let prime = match (&facts.primality, &facts.half_primality) {
        (Primality::Composite(why), _) => return Some(format!("m is composite: {}", not_prime("m", why))),
        (Primality::Unknown, _) => return not_safe.map(|why| format!("m is no safe prime: {why}")),
        (Primality::Proved(_), Primality::Proved(_)) => "m is a safe prime",
        (Primality::Proved(_), Primality::Probable) => "m is prime and (m-1)/2 is a probable prime",
        (Primality::Probable, half) if half.is_prime() => "m is a probable safe prime",
        (Primality::Proved(_), _) => "m is prime",
        (Primality::Probable, _) => "m is a probable prime",
    };
    Some(not_safe.map_or_else(|| prime.to_owned(), |why| format!("{prime}, but not safe: {why}")))
}

fn not_prime(name: &str, why: &Compositeness) -> String {
    match why {
        Compositeness::One => format!("{name} is less than 2"),
        Compositeness::Factor(factor) => format!("{} divides {name}", number(factor)),
        Compositeness::Witness(base) => format!("{name} fails the strong test to base {}", number(base)),
    }
}

fn about_period(facts: &Facts) -> Option<String> {
    let proviso = if facts.divisor_certainty == Certainty::Probable { ", given probable primes" } else { "" };
    if let Some(period) = facts.period() {
        let index = facts.generator.index_of(period).filter(|_| facts.primality.is_prime());
        let index = index.map(|index| format!(", index {}", number(&index))).unwrap_or_default();
        return Some(format!("the period is {}{index}{proviso}", period_with_size(facts, period)));
    }
    let sizes: Vec<String> = facts.unsplit.iter().map(|part| part.significant_bits().to_string()).collect();
    let cofactors = match &facts.unsplit[..] {
        [only] if only.significant_bits() <= 2 * SHOWN_BITS => {
            format!("the unsplit cofactor {only} ({} bits)", sizes[0])
        }
        [_] => format!("an unsplit cofactor of {} bits", sizes[0]),
        _ => format!("the unsplit cofactors of {} bits", sizes.join(", ")),
    };
    let lower = (facts.divisor > 1).then(|| format!("is a multiple of {}{proviso}, and ", number(&facts.divisor)));
    let lower = lower.unwrap_or_default();
    match &facts.multiple {
        Some(multiple) => Some(format!(
            "the period {lower}divides P = {}; it is P unless b^(P/q) = 1 mod m for a prime q in {cofactors}",
            period_with_size(facts, multiple)
        )),
        None if !facts.unsplit.is_empty() => Some(format!("the period {lower}depends on the factors of {cofactors}")),
        None => None,
    }
}

fn discrepancy(facts: &Facts, claim: &PeriodClaim) -> String {
    let longest = facts.longest_period();
    let too_long = || format!("the claim is too long: the period is at most {}", number(&longest));
    match (claim, facts.period()) {
        (PeriodClaim::Enclosed { widest, .. }, _) => discrepancy(facts, widest),
        (PeriodClaim::NotWhole, _) => "the claimed period is not a whole number".to_owned(),
        (PeriodClaim::Exactly(claimed), _) if !claimed.is_positive() => "the claimed period is not positive".to_owned(),
        (PeriodClaim::Exactly(claimed), Some(period)) => compare(claimed, period),
        (PeriodClaim::Exactly(_), None) if facts.power_is_not_one => {
            "b to the claimed period is not 1 modulo m".to_owned()
        }
        (PeriodClaim::Exactly(claimed), None)
            if *claimed > facts.max_units() && facts.is_composite() && facts.multiple.is_none() =>
        {
            "the claim exceeds the number of residues coprime to m".to_owned()
        }
        (PeriodClaim::Exactly(claimed), None) if *claimed > longest => too_long(),
        (PeriodClaim::Exactly(claimed), None) if !claimed.is_divisible(&facts.divisor) => {
            format!("the claim is no multiple of {}, which divides the period", number(&facts.divisor))
        }
        (PeriodClaim::Exactly(_), None) => "the claim does not divide P".to_owned(),
        (PeriodClaim::Within { least, .. }, None) if *least > longest => too_long(),
        (PeriodClaim::Within { least, .. }, Some(_)) if *least > longest => {
            format!("the claim needs at least {}", size(least))
        }
        (PeriodClaim::Within { most, .. }, _) => {
            format!("the claim allows at most {}", size(most.as_ref().unwrap_or(&longest)))
        }
    }
}

fn compare(claimed: &Integer, period: &Integer) -> String {
    let difference = Integer::from(claimed - period);
    let is_short = |ratio: &Integer| ratio.significant_bits() <= 64;
    let ratio =
        |larger: &Integer, smaller| larger.is_divisible(smaller).then(|| larger.clone() / smaller).filter(is_short);
    if let Some(ratio) = ratio(claimed, period) {
        format!("the claim is {ratio} times that")
    } else if let Some(ratio) = ratio(period, claimed) {
        format!("the claim is 1/{ratio} of that")
    } else {
        let direction = if difference.is_positive() { "long" } else { "short" };
        format!("the claim is too {direction} by {}", number(&difference.abs()))
    }
}

fn period_with_size(facts: &Facts, period: &Integer) -> String {
    let text = facts.generator.period_text(period);
    match text.len() {
        0..=6 if period.significant_bits() < 32 => text,
        0..=80 => format!("{text} ({})", size(period)),
        _ => number(period),
    }
}

pub(crate) fn size(value: &Integer) -> String {
    if value.significant_bits() <= 20 || value.is_negative() {
        value.to_string()
    } else {
        format!("2^{:.2}", log2(value))
    }
}

fn number(value: &Integer) -> String {
    if value.significant_bits() <= SHOWN_BITS { value.to_string() } else { format!("a number near {}", size(value)) }
}
