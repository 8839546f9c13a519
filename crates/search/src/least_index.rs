//! The least index that a form of modulus allows, which is what `max-order` asks for.
//!
//! If b = root^e, the index of a prime m is a multiple of gcd(m - 1, e), or of gcd(m - 1, 2e) if the root is a square
//! modulo m. By quadratic reciprocity this forced index depends on m modulo 8 e root alone. The moduli of a form lie in
//! a few residue classes, and the Chinese remainder theorem gives the least forced index of each. That bounds the index
//! of every prime of the form that does not divide 2e. Lenstra (1977) showed, under the Riemann hypothesis, that nothing
//! else is forced in a class.

use std::collections::BTreeSet;
use std::iter::successors;

use mwckit_model::{Family, Parameter};
use rug::Integer;

use crate::{Candidates, Progression, Spec};

/// From this power on, b^k is a multiple of all that 8 e root has of the primes of b.
pub(crate) const STABLE_LAG: usize = 4;
/// Both lags of a trinomial are taken modulo this. Any number gives a bound, and this one leaves none of the primes
/// up to 13 out of account.
const LAG_PERIOD: usize = 24;
/// An a_0 with more values than this runs freely. That can only lower the bound.
const MAX_CONSTANTS: u32 = 1 << 12;

/// What a search fixes of its moduli.
///
/// The multiplier runs freely, and so do both lags of a two-lag family. In `gmwc` the coefficients are as given, but
/// the one of a_1..a_r that has the most values runs freely, as a multiplier does.
#[derive(Debug)]
pub(crate) struct ModulusForm {
    family: Family,
    base: Integer,
    coefficients: Vec<Progression>,
}

/// The numbers that are a sum of one of `constants` and one of `residues`, modulo `modulus`.
struct Classes {
    constants: Vec<Integer>,
    residues: BTreeSet<Integer>,
    modulus: Integer,
}

impl ModulusForm {
    pub(crate) fn of(spec: &Spec) -> Self {
        let coefficients =
            if let Candidates::Coefficients(ranges) = &spec.candidates { ranges.clone() } else { Vec::new() };
        Self { family: spec.family, base: spec.base.clone(), coefficients }
    }

    /// The least lag that has the same least index as `lag`. It is at most [`STABLE_LAG`].
    pub(crate) fn equivalent_lag(&self, lag: usize) -> usize {
        if self.family.parameter() == Parameter::Multiplier { lag.min(STABLE_LAG) } else { 0 }
    }

    /// The least forced index at one lag, where b = `root`^`exponent`. It is 1 if the form has no primes.
    pub(crate) fn least_index(&self, lag: usize, root: &Integer, exponent: u32) -> u32 {
        let Classes { constants, residues, modulus } = self.classes(lag, &(Integer::from(root * exponent) * 8u32));
        let sums = constants.iter().flat_map(|a| residues.iter().map(move |rest| Integer::from(a + rest)));
        let mut least = None;
        for index in sums.filter_map(|sum| least_in_class(&sum.modulo(&modulus), &modulus, root, exponent)) {
            if index <= 2 - exponent % 2 {
                return index;
            }
            least = Some(index.min(least.unwrap_or(index)));
        }
        least.unwrap_or(1)
    }

    /// Residue classes that hold all the moduli at one lag. Their modulus divides `conductor`.
    fn classes(&self, lag: usize, conductor: &Integer) -> Classes {
        let base = Integer::from(&self.base % conductor);
        let next_power = |power: &Integer| Some(Integer::from(power * &base) % conductor);
        let powers = || successors(Some(Integer::from(1)), next_power);
        let power = |exponent: usize| base.clone().pow_mod(&exponent.into(), conductor).unwrap_or_default();
        let family = self.family.descriptor();
        let constants = vec![family.constant.into()];
        match family.parameter {
            Parameter::Multiplier => {
                Classes { constants, residues: [0.into()].into(), modulus: power(lag).gcd(conductor) }
            }
            Parameter::ShortLag => {
                // From `STABLE_LAG` on, the powers of b have the period `LAG_PERIOD` modulo this.
                let modulus = (power(STABLE_LAG) * (power(LAG_PERIOD) - 1u32)).gcd(conductor);
                let span = STABLE_LAG + LAG_PERIOD;
                let powers: Vec<Integer> = powers().take(2 * span).collect();
                let lags = (1..span).flat_map(|s| (s + 1..s + span).map(move |r| (r, s)));
                let binomial = |(r, s): (usize, usize)| powers[s].clone() * family.short_coefficient + &powers[r];
                Classes { constants, residues: lags.map(|lags| binomial(lags).modulo(&modulus)).collect(), modulus }
            }
            Parameter::Coefficients => {
                let ranges = &self.coefficients;
                let free = (1..ranges.len()).max_by_key(|&place| &ranges[place].len).unwrap_or(1);
                let mut modulus = power(free).gcd(conductor);
                let mut constants = first_values(&ranges[0], MAX_CONSTANTS);
                if ranges[0].len > MAX_CONSTANTS {
                    modulus.gcd_mut(&ranges[0].step);
                    constants.truncate(1);
                }
                // The modulus divides 8b, so a_1..a_r matter modulo 8 alone. From a_free on they do not matter.
                let mut residues = BTreeSet::from([Integer::new()]);
                for (range, weight) in ranges.iter().zip(powers()).take(free.min(STABLE_LAG)).skip(1) {
                    let terms: Vec<Integer> = first_values(range, 8).into_iter().map(|a| a * &weight).collect();
                    let sums = residues.iter().flat_map(|sum| terms.iter().map(move |term| Integer::from(sum + term)));
                    residues = sums.map(|sum| sum.modulo(&modulus)).collect();
                }
                Classes { constants, residues, modulus }
            }
        }
    }
}

fn first_values(range: &Progression, count: u32) -> Vec<Integer> {
    (0..count).map(Integer::from).take_while(|k| *k < range.len).map(|k| range.at(&k)).collect()
}

/// The least forced index of the numbers m = `residue` modulo `modulus` that are coprime to 2 e root, if there are any.
///
/// An odd prime of e that the class leaves free can be kept out of m - 1. So the odd part of the index is that of
/// gcd(residue - 1, modulus, e). The even part depends on the Jacobi symbol and on the twos of m - 1, and 16 successive
/// members show each remainder modulo 8 with its fewest twos.
fn least_in_class(residue: &Integer, modulus: &Integer, root: &Integer, exponent: u32) -> Option<u32> {
    if Integer::from(residue.gcd_ref(modulus)) != 1 {
        return None;
    }
    let twos = exponent.trailing_zeros();
    let odd_part = Integer::from(residue - 1).gcd(modulus).gcd_u(exponent >> twos).to_u32_wrapping();

    // If the root has an odd power of a prime that the class leaves free, the Jacobi symbol can be -1.
    let mut free_part = root.clone();
    let mut common = Integer::from(modulus * 2u32).gcd(root);
    while common > 1 {
        free_part.remove_factor_mut(&common);
        common.gcd_mut(&free_part);
    }
    let fixed_part = free_part.is_perfect_square().then(|| root / free_part);
    let even_part = |m: Integer| {
        let is_square = fixed_part.as_ref().is_some_and(|fixed_part| fixed_part.jacobi(&m) == 1);
        1 << (m - 1u32).find_one(0).unwrap_or(u32::MAX).min(twos + u32::from(is_square))
    };
    let members = (0..16u32).map(|k| Integer::from(modulus * k) + residue).filter(Integer::is_odd);
    members.map(even_part).min().map(|even_part: u32| even_part * odd_part)
}
