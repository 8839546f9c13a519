//! The least index that a form of modulus allows, which is what `max-order` asks for.
//!
//! If b = root^e, the index of a prime m is a multiple of gcd(m - 1, e), or of gcd(m - 1, 2e) if the root is a square
//! modulo m. By quadratic reciprocity that depends on m modulo 8 e root alone, and Lenstra (1977) showed, under the
//! Riemann hypothesis, that nothing else is forced. So a few dozen residues of the form show the least index.

use std::collections::HashSet;

use mwckit_model::{Family, Parameter};
use rug::Integer;

use crate::{Candidates, Progression, Spec};

/// The values that are tried of each coefficient, and the most residues that are kept of their sums.
const VALUES: u32 = 48;
const MAX_RESIDUES: usize = 1 << 12;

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

impl ModulusForm {
    pub(crate) fn of(spec: &Spec) -> Self {
        let coefficients =
            if let Candidates::Coefficients(ranges) = &spec.candidates { ranges.clone() } else { Vec::new() };
        Self { family: spec.family, base: spec.base.clone(), coefficients }
    }

    /// The residues that the moduli take at one lag.
    pub(crate) fn residues(&self, lag: usize, modulus: &Integer) -> Vec<Integer> {
        let base = Integer::from(&self.base % modulus);
        let power = |exponent: usize| base.clone().pow_mod(&exponent.into(), modulus).unwrap_or_default();
        let free = || (1..=VALUES).map(Integer::from).collect::<Vec<_>>();
        let given = |range: &Progression| {
            (0..VALUES).map(Integer::from).filter(|k| *k < range.len).map(|k| range.at(&k)).collect()
        };
        let family = self.family.descriptor();
        let terms: Vec<(usize, Vec<Integer>)> = match family.parameter {
            Parameter::ShortLag => {
                let lags = (2..=12).flat_map(|r| (1..r).map(move |s| (r, s)));
                let trinomial =
                    |(r, s)| (power(r) + power(s) * family.short_coefficient + family.constant).modulo(modulus);
                return lags.map(trinomial).collect();
            }
            Parameter::Coefficients => {
                let ranges = &self.coefficients;
                let widest = (1..ranges.len()).max_by_key(|&place| &ranges[place].len);
                let values = |(place, range)| (place, if Some(place) == widest { free() } else { given(range) });
                ranges.iter().enumerate().map(values).collect()
            }
            Parameter::Multiplier => vec![(0, vec![family.constant.into()]), (lag, free())],
        };
        terms.into_iter().fold(vec![Integer::new()], |sums, (place, values)| {
            let (weight, mut seen) = (power(place), HashSet::new());
            let all = values.iter().flat_map(|value| {
                sums.iter().map(|sum| (Integer::from(&weight * value) + sum).modulo(modulus)).collect::<Vec<_>>()
            });
            all.filter(|sum| seen.insert(sum.clone())).take(MAX_RESIDUES).collect()
        })
    }
}
