//! Local obstructions: congruences that keep a whole arithmetic progression of moduli from meeting the requirement.
//!
//! A family of linear forms with no such obstruction is admissible, in the sense of Hardy and Littlewood, and is then
//! expected to give infinitely many hits (Dickson's conjecture).

use std::fmt;

use mwckit_numtheory::is_prime_u64;
use rug::Integer;
use rug::integer::IsPrime;
use rug::ops::RemRounding;

use crate::requirement::Requirement;

/// A longer period is not searched to its end, and the progression is then taken to be admissible.
const LONGEST_PERIOD: u32 = 1 << 12;
/// A larger fixed divisor is not tested, and may be a prime.
const TESTED_BITS: u32 = 2048;
/// A message names no more obstructions than this.
pub(super) const MAX_CAUSES: usize = 3;

/// The moduli first + k step for all integers k, and the largest index that they may have.
pub(super) struct Form {
    pub(super) first: Integer,
    pub(super) step: Integer,
    pub(super) bound: Option<Integer>,
}

/// Why some candidates cannot be hits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Obstruction {
    Divisor(Integer),
    DivisorOfHalf(Integer),
    /// For each k, this number has a factor in common with one of those that must be prime.
    Covering(u32),
    Index {
        forced: u32,
        allowed: Integer,
        /// Whether it is forced on safe primes alone.
        safe: bool,
    },
    /// The modulus is below 2, or a_r is 0, or the step is too wide.
    NoGenerator,
    /// The score of this dimension cannot reach its floor.
    Score(usize),
}

impl Obstruction {
    /// The largest modulus that escapes it: a prime is its own fixed divisor.
    pub(super) fn largest_exception(&self, forms: &[Form], requirement: &Requirement) -> Integer {
        let may_be_prime = |n: &Integer| n.significant_bits() > TESTED_BITS || n.is_probably_prime(1) != IsPrime::No;
        let largest = match self {
            Self::Divisor(divisor) if may_be_prime(divisor) => divisor.clone(),
            Self::DivisorOfHalf(divisor) if may_be_prime(divisor) => Integer::from(divisor * 2u32) + 1,
            Self::Covering(primes) => Integer::from(*primes) * 2u32 + 1,
            Self::Index { .. } => Integer::from(requirement.exponent().max(3)) * 2u32 + 1,
            _ => Integer::new(),
        };
        let least_member = |form: &Form| Integer::from(&form.first - 2u32).rem_euc(&*form.step.as_abs()) + 2u32;
        if forms.iter().any(|form| least_member(form) <= largest) { largest } else { Integer::new() }
    }
}

/// What keeps the forms from meeting the requirement all at the same k.
pub(super) fn find(forms: &[Form], requirement: &Requirement) -> Option<Obstruction> {
    let safe = requirement.is_safe();
    let fixed = forms.iter().find_map(|form| fixed_divisor(form, safe));
    // n numbers can cover the classes of a prime only if it is at most n.
    let numbers = (forms.len() << usize::from(safe)) as u32;
    let covering = || (5..=numbers).find(|&p| is_prime_u64(p.into()) && !(0..p).any(|k| escapes(forms, k, p, safe)));
    fixed.or_else(|| covering().map(Obstruction::Covering)).or_else(|| forced_index(forms, requirement))
}

fn fixed_divisor(Form { first, step, .. }: &Form, safe: bool) -> Option<Obstruction> {
    let (divisor, below) = (Integer::from(first.gcd_ref(step)), Integer::from(first - 1u32).gcd(step));
    if divisor > 1 {
        Some(Obstruction::Divisor(divisor))
    } else {
        (safe && below > 2).then(|| Obstruction::DivisorOfHalf(if below.is_even() { below >> 1 } else { below }))
    }
}

/// Whether at this k no modulus, nor its half where that must be prime, has a factor in common with `primes`.
fn escapes(forms: &[Form], k: u32, primes: u32, safe: bool) -> bool {
    let modulus = 2 * primes;
    let is_coprime = |n: u64| Integer::from(n).gcd_u(primes) == 1;
    forms.iter().all(|form| {
        let m = u64::from(form.first.mod_u(modulus)) + u64::from(k) * u64::from(form.step.mod_u(modulus));
        is_coprime(m) && (!safe || is_coprime((m + u64::from(modulus) - 1) >> u32::from(primes.is_multiple_of(2))))
    })
}

/// The primes 2 and 3 and the forced index, together: they all depend on m modulo 24 e root alone.
fn forced_index(forms: &[Form], requirement: &Requirement) -> Option<Obstruction> {
    let is_bounded = forms.iter().any(|form| form.bound.is_some());
    let (modulus, primes) = match is_bounded {
        true => (requirement.conductor() * 3u32, 6 * requirement.exponent()),
        false => (12.into(), 6),
    };
    let common_step = forms.iter().fold(modulus.clone(), |common, form| common.gcd(&form.step));
    let period = Integer::from(&modulus / &common_step).to_u32().filter(|&period| period <= LONGEST_PERIOD)?;

    let mut least: Option<(u32, &Integer)> = None;
    for k in (0..period).filter(|&k| escapes(forms, k, primes, requirement.is_safe())) {
        // One k at which no form exceeds its bound makes the family admissible.
        let excess = forms.iter().find_map(|form| {
            let bound = form.bound.as_ref()?;
            let forced = requirement.forced_index(&(Integer::from(&form.step * k) + &form.first).rem_euc(&modulus));
            (*bound < forced).then_some((forced, bound))
        })?;
        least = least.into_iter().chain([excess]).min();
    }
    Some(match least {
        Some((forced, allowed)) => Obstruction::Index { forced, allowed: allowed.clone(), safe: requirement.is_safe() },
        None => Obstruction::Covering(primes),
    })
}

impl fmt::Display for Obstruction {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        // The least prime factor says more than a long number.
        let shown = |n: &Integer| match crate::sieve::primes_to(1 << 16).find(|&p| n.is_divisible_u(p)) {
            Some(p) => p.to_string(),
            None if n.significant_bits() <= 128 => n.to_string(),
            None => format!("a number of {} bits", n.significant_bits()),
        };
        match self {
            Self::Divisor(divisor) => write!(out, "m is always a multiple of {}", shown(divisor)),
            Self::DivisorOfHalf(divisor) => {
                write!(out, "(m-1)/2 is always a multiple of {}, so no m is a safe prime", shown(divisor))
            }
            Self::Covering(primes) => {
                write!(out, "one of the numbers that must be prime always has a factor in common with {primes}")
            }
            Self::Index { forced, allowed, safe } => write!(
                out,
                "these candidates force an index of at least {forced}{}, where {allowed} is required; \
                 --max-index {forced} allows it",
                if *safe { " on a safe prime" } else { "" }
            ),
            Self::NoGenerator => {
                write!(out, "the modulus is below 2, or a_r is 0, or the step does not fit in two digits")
            }
            Self::Score(t) => write!(
                out,
                "the vector (b, -1) keeps f{t} below --min-score at this lag; lower that, or start --dims higher"
            ),
        }
    }
}
