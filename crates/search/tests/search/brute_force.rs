//! Small searches of every family against brute force: rows, refusals, the least index, and the estimate.

use mwckit_model::{Family, Generator};
use mwckit_search::{Candidates, Kernel, Progression, Require, Search, Spec};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use rug::Integer;
use rug::ops::Pow;

use crate::{hits, is_prime, is_safe, multipliers, options, range};

const REQUIREMENTS: [Require; 4] = [Require::SafePrime, Require::Prime, Require::MaxOrder, Require::FullOrder];

/// (m - 1) / order for a prime m, by trial division and GMP's powers.
pub(crate) fn index(base: &Integer, m: &Integer) -> u64 {
    let size = m.to_u64().unwrap() - 1;
    let is_multiple = |exponent: u64| base.clone().pow_mod(&exponent.into(), m).unwrap() == 1;
    let (mut index, mut rest, mut p) = (1, size, 2);
    while rest > 1 {
        p = if p * p > rest { rest } else { p };
        while rest.is_multiple_of(p) {
            rest /= p;
            index *= if is_multiple(size / index / p) { p } else { 1 };
        }
        p += 1;
    }
    index
}

/// The least index of the first primes of a form, but for the few that are small enough to divide the base's exponent.
fn least_index(base: i64, moduli: impl Iterator<Item = i64>) -> Option<u64> {
    let primes = moduli.filter(|&m| m > 7 && base % m != 0).map(Integer::from).filter(is_prime);
    least(primes.take(60).map(|m| index(&base.into(), &m)))
}

/// The minimum, which is known as soon as it is 1.
fn least(indices: impl Iterator<Item = u64>) -> Option<u64> {
    let mut least = u64::MAX;
    indices.map_while(|index| (least > 1).then(|| least = least.min(index)).map(|()| least)).last()
}

/// Holds a search against the moduli of `generators`, under each requirement. Returns the searches that were accepted,
/// with their number of hits.
fn check(spec: &Spec, generators: &[Generator], least: impl Fn(usize) -> Option<u64>) -> Vec<(Search, usize)> {
    let at_lag = |generator: &Generator, lag| {
        Generator::with_multiplier(spec.family, spec.base.clone(), lag, generator.multiplier()?.clone()).ok()
    };
    let primes: Vec<_> = generators.iter().filter(|generator| is_prime(generator.modulus())).collect();
    let lags: Vec<usize> = spec.lags.iter().chain(&spec.also_lags).copied().collect();
    let least: Vec<_> = lags.iter().map(|&lag| (lag, least(lag))).collect();
    let mut accepted = Vec::new();
    for require in REQUIREMENTS {
        let meets = |generator: &Generator| {
            let (m, index) = (generator.modulus(), || index(&spec.base, generator.modulus()));
            let least = least.iter().find(|(lag, _)| *lag == generator.lag()).unwrap().1;
            is_prime(m)
                && spec.max_index.as_ref().is_none_or(|most| index() <= *most)
                && match require {
                    Require::SafePrime => is_safe(m),
                    Require::MaxOrder => least.is_none_or(|least| index() <= least),
                    Require::FullOrder => index() == 1,
                    _ => true,
                }
        };
        let meets_all = |generator: &&&Generator| {
            meets(generator)
                && spec.also_lags.iter().all(|&lag| at_lag(generator, lag).is_some_and(|other| meets(&other)))
        };
        let expected: Vec<_> = primes
            .iter()
            .filter(meets_all)
            .map(|&generator| (generator.clone(), index(&spec.base, generator.modulus())))
            .collect();

        let mut spec = spec.clone();
        spec.require = require;
        let Ok(search) = Search::new(spec.clone()) else {
            assert_eq!(expected, [], "refused: {spec:?}");
            continue;
        };
        let found = hits(&search, &options(Kernel::default(), 1));
        assert!(found.iter().all(|hit| hit.proved), "{spec:?}");
        let found: Vec<_> =
            found.into_iter().map(|hit| (hit.generator, hit.index.unwrap().to_u64().unwrap())).collect();
        // A form without primes has no least index.
        if require != Require::MaxOrder || least.iter().all(|(_, least)| least.is_some()) {
            assert_eq!(found, expected, "{spec:?}");
        }
        assert!(search.why_hopeless().is_none_or(|cause| found.is_empty() && !cause.is_empty()), "{spec:?}");
        accepted.push((search, found.len()));
    }
    accepted
}

fn check_estimates(searches: Vec<(Search, usize)>) {
    for (search, found) in searches {
        let (expected, found) = (search.estimate(&options(Kernel::default(), 1)).unwrap().hits, found as f64);
        assert!(
            expected < 4.0 * found + 30.0 && found < 4.0 * expected + 30.0,
            "{expected} for {found}: {:?}",
            search.spec()
        );
    }
}

fn least_index_of_multipliers(family: Family, base: i64, lag: usize) -> Option<u64> {
    let constant = if family == Family::Cmwc { 1 } else { -1 };
    least_index(base, (1..).map(|a| a * base.pow(lag as u32) + constant))
}

/// The vectors of a grid in scan order: the widest range runs fastest, then the others from a_0 up.
pub(crate) fn vectors(ends: &[(i64, i64)]) -> Vec<Vec<i64>> {
    let values = |(from, to): (i64, i64)| (0..=(to - from).abs()).map(move |k| from + k * (to - from).signum());
    let fastest = (0..ends.len()).max_by_key(|&place| values(ends[place]).count()).unwrap();
    let places = (0..ends.len()).rev().filter(|&place| place != fastest).chain([fastest]);
    places.fold(vec![vec![0; ends.len()]], |vectors, place| {
        let with = |vector: Vec<i64>| {
            values(ends[place]).map(move |value| [&vector[..place], &[value], &vector[place + 1..]].concat())
        };
        vectors.into_iter().flat_map(with).collect()
    })
}

fn check_grid(base: i64, ends: &[(i64, i64)], allow_wide: bool) -> Vec<(Search, usize)> {
    let ranges = ends.iter().map(|&(from, to)| range(from, to)).collect();
    let mut spec = Spec::new(Family::Gmwc, base.into(), ends.len() - 1, Candidates::Coefficients(ranges));
    spec.allow_wide = allow_wide;
    let fits = |vector: &Vec<i64>| {
        let total = |sign: i64| vector.iter().filter(|a| a.signum() == sign).map(|a| a.abs()).sum::<i64>();
        let is_signed = vector[1..].iter().any(|&a| a < 0);
        allow_wide || base >= if is_signed { 2 * total(1).max(total(-1)) } else { total(1) + total(-1) }
    };
    let generator = |vector: Vec<i64>| {
        Generator::with_coefficients(base.into(), vector.into_iter().map(Integer::from).collect()).ok()
    };
    let generators: Vec<_> = vectors(ends).into_iter().filter(fits).filter_map(generator).collect();

    // The widest of a_1..a_r runs on, as a multiplier does.
    let free = (1..ends.len()).max_by_key(|&place| (ends[place].1 - ends[place].0).abs()).unwrap();
    let others = vectors(&[&ends[..free], &[(0, 0)], &ends[free + 1..]].concat());
    let modulus = |vector: &Vec<i64>| vector.iter().rev().fold(0, |sum, a| sum * base + a);
    let line = |vector| {
        let (start, step) = (modulus(vector), base.pow(free as u32));
        least_index(base, (0..200).map(|k| start.rem_euclid(step) + k * step))
    };
    let least = least(others.iter().filter_map(line));
    check(&spec, &generators, |_| least)
}

#[test]
fn every_multiplier_of_the_small_bases() {
    for family in [Family::Mwc, Family::Cmwc] {
        for (base, lag) in
            (2..=40).chain([64, 81, 100, 125, 216, 256]).flat_map(|base| (1..=3).map(move |lag| (base, lag)))
        {
            let generators: Vec<_> =
                (1..base).filter_map(|a| Generator::with_multiplier(family, base.into(), lag, a.into()).ok()).collect();
            let least = least_index_of_multipliers(family, base, lag);
            let searches = check(&multipliers(family, base, lag, range(1, base - 1)), &generators, |_| least);
            assert_eq!(searches[0].0.least_index().to_u64(), least, "{family} {base}^{lag}");
        }
    }
}

#[test]
fn the_least_index_of_the_usual_bases() {
    // Marsaglia's periods: (m-1)/2 for MWC, (m-1)/64 for CMWC4827, and m-1 for CMWC4096.
    let of = |family, base: u64| Search::new(multipliers(family, base, 4, range(2, 2))).unwrap().least_index();
    assert_eq!([of(Family::Mwc, 1 << 32), of(Family::Cmwc, 1 << 32), of(Family::Cmwc, u32::MAX.into())], [2, 64, 1]);
}

#[test]
fn the_families_with_two_lags() {
    for (family, middle, constant) in
        [(Family::Awc, 1, -1), (Family::AwcC, 1, 1), (Family::SwbI, -1, 1), (Family::SwbIi, -1, -1)]
    {
        for base in 2..=16i64 {
            let pairs = |most: u32| (2..=most).flat_map(|r| (1..r).map(move |s| (r, s)));
            let longest = (28 / base.ilog2()).min(9);
            let mut spec = Spec::new(family, base.into(), 2, Candidates::ShortLags(1..=100));
            spec.lags = (1..=longest as usize).collect();
            let generator = |(r, s)| Generator::with_short_lag(family, base.into(), r as usize, s as usize).ok();
            // Few trinomials are prime, so these are too long to factor m - 1. Only the index's small primes are found.
            let power = |exponent| Integer::from(base).pow(exponent);
            let trinomials = pairs(36).map(|(r, s)| power(r) + power(s) * middle + constant);
            let smooth_index = |m: Integer| {
                let divides = |index: &u64| {
                    let (exponent, rest) = Integer::from(&m - 1).div_rem((*index).into());
                    rest == 0 && Integer::from(base).pow_mod(&exponent, &m).unwrap() == 1
                };
                (1..=64).rfind(divides).unwrap()
            };
            let least = trinomials.filter(|m| *m > 7 && is_prime(m)).map(smooth_index).min();
            check(&spec, &Vec::from_iter(pairs(longest).filter_map(generator)), |_| least);
        }
    }
}

#[test]
fn vectors_of_coefficients_with_any_signs() {
    check_grid(16, &[(-5, 5), (-20, 20), (-1, 9)], true);
    check_grid(15, &[(30, -30), (0, 2), (1, 7)], true);
    check_grid(256, &[(-1, -1), (0, 9), (1, 300)], true);
    check_grid(10, &[(-201, -1), (1, 9)], true);
    check_grid(10, &[(-1, -1), (0, 0), (0, 0), (1, 9)], false);
}

#[test]
fn a_long_range_of_constants_in_either_direction() {
    // The base is a square modulo every prime with one of the first 48 constants.
    check_grid(9240, &[(1434, 1500), (1, 50)], false);
    check_grid(9240, &[(1500, 1434), (50, 1)], false);
    check_grid(6, &[(-4100, 100), (1, 1)], true);
}

fn base() -> impl Strategy<Value = i64> {
    prop_oneof![2..40i64, prop::sample::select(vec![64, 81, 100, 216, 256, 729, 1000, 1024, 4096])]
}

/// A fixed value, a short range or a long one, of either sign and direction.
pub(crate) fn ends() -> impl Strategy<Value = (i64, i64)> {
    let length = prop_oneof![3 => Just(0), 2 => -4..5i64, 1 => -30..30i64];
    (prop_oneof![-2..3i64, -40..40i64], length).prop_map(|(from, length)| (from, from + length))
}

proptest! {
    #![proptest_config(Config { cases: 120, rng_seed: RngSeed::Fixed(12), failure_persistence: None, ..Config::default() })]

    #[test]
    fn random_grids(base in base(), ends in prop::collection::vec(ends(), 2..=3), allow_wide: bool) {
        check_estimates(check_grid(base, &ends, allow_wide));
    }

    #[test]
    fn random_classes_and_steps(
        family in prop::sample::select(vec![Family::Mwc, Family::Fmc, Family::Cmwc]),
        base in prop_oneof![base(), Just(1 << 15), Just(3i64.pow(9))],
        (lag, also_lag) in (1..=2usize, prop::option::weighted(0.2, 1..=2usize)),
        (from, to) in (0.0..1.0, 0.0..1.0).prop_map(|(from, to): (f64, f64)| (from * from, 1.0 - to * to)),
        (step, residue, modulus) in (prop_oneof![Just(1), 1..13i64], 0..24i64, 1..25i64),
        max_index in prop::option::weighted(0.2, 1..13u32),
    ) {
        let [from, to] = [from, to].map(|share| 1 + (share * (base - 2) as f64) as i64);
        let values = (0..=(to - from).abs() / step).map(|k| from + k * step * (to - from).signum());
        let values: Vec<i64> = values.filter(|a| (a - residue) % modulus == 0).collect();
        let class = Progression::new(from.into(), &to.into(), step.into()).unwrap().in_class(&residue.into(), &modulus.into());
        prop_assert_eq!(class.is_err(), values.is_empty());
        let Ok(class) = class else { return Ok(()) };

        let mut spec = multipliers(family, base, lag, class);
        spec.also_lags = Vec::from_iter(also_lag);
        spec.max_index = max_index.map(Integer::from);
        let generators = values.into_iter().filter_map(|a| Generator::with_multiplier(family, base.into(), lag, a.into()).ok());
        check_estimates(check(&spec, &Vec::from_iter(generators), |lag| least_index_of_multipliers(family, base, lag)));
    }
}
