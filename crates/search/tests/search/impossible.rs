//! Each statement that a search can have no hit, against brute force on small bases and perfect powers.

use std::cell::RefCell;
use std::collections::BTreeMap;

use mwckit_lattice::{Criteria, Scorer};
use mwckit_model::spectral::LatticeKind;
use mwckit_model::{Family, Generator};
use mwckit_search::{Candidates, Progression, Require, Scoring, Search, Spec};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use rug::Integer;
use rug::ops::Pow;

use crate::brute_force::{ends, index, vectors};
use crate::{is_prime, is_safe, multipliers, range};

/// A search, and all its generators.
type Case = (Spec, Vec<Generator>);

/// How often each statement was made and checked.
#[derive(Default)]
struct Statements(RefCell<BTreeMap<&'static str, u32>>);

impl Statements {
    /// If `message` has these words, it is counted, and the number after them is returned, or 0.
    fn find(&self, message: &str, words: &'static str) -> Option<u64> {
        let (_, rest) = message.split_once(words)?;
        *self.0.borrow_mut().entry(words).or_default() += 1;
        Some(rest.trim_start().split([',', ' ']).next().unwrap().parse().unwrap_or(0))
    }

    fn check(&self, (spec, generators): &Case) {
        let primes: Vec<&Generator> = generators.iter().filter(|generator| is_prime(generator.modulus())).collect();
        let index_of = |generator: &Generator| index(&spec.base, generator.modulus());
        let least = primes.iter().map(|generator| index_of(generator)).min().unwrap_or(u64::MAX);
        let search = match Search::new(spec.clone()) {
            Ok(search) => search,
            Err(error) => {
                let message = error.to_string();
                if let Some(floor) = self.find(&message, "is never below") {
                    assert!(floor <= least && spec.max_index.as_ref().is_some_and(|asked| *asked < floor), "{spec:?}");
                }
                if self.find(&message, "has no safe prime").is_some() {
                    assert!(!primes.iter().any(|generator| is_safe(generator.modulus())), "{spec:?}");
                }
                return;
            }
        };
        assert!(search.index_floor() <= least, "{spec:?}");
        let Some(message) = search.why_hopeless() else { return };
        let reaches_floor = |generator: &Generator, scoring: &Scoring| {
            let lattice = scoring.lattice.of(generator, 1).unwrap();
            Scorer::new(scoring.criteria.clone()).scores(&lattice).unwrap().min >= scoring.criteria.floor
        };
        let is_hit = |generator: &&Generator| {
            (spec.require == Require::Prime || is_safe(generator.modulus()))
                && spec.max_index.as_ref().is_none_or(|asked| index_of(generator) <= *asked)
                && spec.scoring.as_ref().is_none_or(|scoring| reaches_floor(generator, scoring))
        };
        assert!(!primes.iter().any(is_hit), "{message}: {spec:?}");

        // A cause that stands alone is claimed of every candidate.
        let cause = if message.contains("; or ") { "" } else { &message };
        let all_multiples = |p: u64, less: u32| {
            generators.iter().all(|generator| Integer::from(generator.modulus() - less).is_divisible(&p.into()))
        };
        assert!(self.find(cause, "m is always a multiple of").is_none_or(|p| all_multiples(p, 0)), "{spec:?}");
        assert!(self.find(cause, "(m-1)/2 is always a multiple of").is_none_or(|p| all_multiples(p, 1)), "{spec:?}");
        if let Some(forced) = self.find(cause, "force an index of at least") {
            let is_meant = |prime: &&&Generator| !cause.contains("on a safe prime") || is_safe(prime.modulus());
            assert!(primes.iter().filter(is_meant).all(|prime| forced <= index_of(prime)), "{spec:?}");
        }
        self.find(cause, "below --min-score");
    }
}

fn base() -> impl Strategy<Value = i64> {
    let powers = vec![4, 8, 9, 16, 25, 27, 32, 36, 49, 64, 81, 100, 125, 144, 216, 243, 256, 729, 1024, 4096];
    prop_oneof![2..40i64, prop::sample::select(powers)]
}

fn multiplier_case() -> impl Strategy<Value = Case> {
    let family = prop::sample::select(vec![Family::Mwc, Family::Cmwc]);
    let floor = prop::option::weighted(0.1, 0.1..0.9);
    let lags = prop::collection::vec(1..=3usize, 1..=2);
    (family, base(), lags, 1..7i64, 1..13i64, floor).prop_map(|(family, base, lags, first, step, floor)| {
        let (first, last) = (first.min(base - 1), (base - 1).min(300));
        let mut spec = multipliers(family, base, 1, Progression::new(first.into(), &last.into(), step.into()).unwrap());
        let at_lag = |&lag: &usize| (first..=last).step_by(step as usize).map(move |a| (lag, a));
        let generator = |(lag, a): (usize, i64)| Generator::with_multiplier(family, base.into(), lag, a.into()).ok();
        let generators = lags.iter().flat_map(at_lag).filter_map(generator).collect();
        spec.lags = lags;
        spec.scoring = floor.map(|floor| {
            let mut criteria = Criteria::new("2..3".parse().unwrap());
            criteria.floor = floor;
            Scoring::new(LatticeKind::Generator, criteria)
        });
        (spec, generators)
    })
}

fn coefficient_case(base: i64, ends: &[(i64, i64)]) -> Case {
    let ranges = ends.iter().map(|&(from, to)| range(from, to)).collect();
    let mut spec = Spec::new(Family::Gmwc, base.into(), ends.len() - 1, Candidates::Coefficients(ranges));
    spec.allow_wide = true;
    let generator = |vector: Vec<i64>| {
        Generator::with_coefficients(base.into(), vector.into_iter().map(Integer::from).collect()).ok()
    };
    (spec, vectors(ends).into_iter().filter_map(generator).collect())
}

fn two_lag_case() -> impl Strategy<Value = Case> {
    let family = prop::sample::select(vec![Family::Awc, Family::AwcC, Family::SwbI, Family::SwbIi]);
    (family, base()).prop_map(|(family, base)| {
        let longest = (36 / base.ilog2()).min(16) as usize;
        let mut spec = Spec::new(family, base.into(), 2, Candidates::ShortLags(1..=longest));
        spec.lags = (2..=longest).collect();
        let pairs = (2..=longest).flat_map(|r| (1..r).map(move |s| (r, s)));
        (spec, pairs.filter_map(|(r, s)| Generator::with_short_lag(family, base.into(), r, s).ok()).collect())
    })
}

#[test]
fn what_is_called_impossible_does_not_occur() {
    let grid = (base(), prop::collection::vec(ends(), 2..=3)).prop_map(|(base, ends)| coefficient_case(base, &ends));
    let case = prop_oneof![3 => multiplier_case(), 3 => grid, 1 => two_lag_case()];
    let config = Config { cases: 2500, rng_seed: RngSeed::Fixed(22), failure_persistence: None, ..Config::default() };
    let statements = Statements::default();
    let asked = prop::option::weighted(0.7, prop_oneof![1..3u32, 1..25u32]);
    let outcome = TestRunner::new(config).run(&(case, any::<bool>(), asked), |(mut case, safe, asked)| {
        case.0.require = if safe { Require::SafePrime } else { Require::Prime };
        case.0.max_index = asked.map(Integer::from);
        statements.check(&case);
        Ok(())
    });
    outcome.unwrap();
    let counts = statements.0.into_inner();
    assert!(counts.len() == 6 && counts.values().all(|&count| count >= 5), "{counts:?}");
}

#[test]
fn a_prime_of_the_exponent_escapes_the_least_index() {
    // m = 2 has index 1 in a square base.
    for base in [9, 25, 729] {
        let (mut spec, generators) = coefficient_case(base, &[(2 - base, 2 - base), (1, 1)]);
        spec.require = Require::FullOrder;
        assert_eq!(Search::new(spec).unwrap().hits().unwrap()[0].generator, generators[0]);
    }
}

#[test]
fn the_least_index_is_reached_where_the_exponent_has_many_primes() {
    // The forced index of the first 4,000 members of each form, by its definition.
    for (root, exponent) in [(13u32, 2310u32), (2, 2310), (6, 630), (7, 420), (10, 72), (21, 1155), (3, 96)] {
        let base = Integer::from(root).pow(exponent);
        let conductor = Integer::from(8 * root * exponent);
        for (family, constant) in [(Family::Mwc, -1i32), (Family::Cmwc, 1)] {
            let moduli = (1..=4000u32).map(|a| (Integer::from(&base * a) + constant).modulo(&conductor));
            let forced = |m: Integer| {
                let power = exponent << u32::from(Integer::from(root).jacobi(&m) == 1);
                (m - 1u32).gcd_u(power)
            };
            let least = moduli.filter(|m| m.clone().gcd(&conductor) == 1).map(forced).min().unwrap();
            let mut spec = multipliers(family, &base, 1, range(2, 2));
            spec.require = Require::Prime;
            assert_eq!(Search::new(spec).unwrap().least_index(), least, "{family} {root}^{exponent}");
        }
    }
}

#[test]
fn a_limit_is_named_where_a_hit_lies_beyond_it() {
    // Of all a 1019 + 1, only a = 2 gives a safe prime.
    let mut spec = multipliers(Family::Cmwc, 1019, 1, range(1018, 2));
    spec.require = Require::SafePrime;
    assert_eq!(Search::new(spec.clone()).unwrap().hits().unwrap().len(), 1);
    spec.limit = Some(100);
    let message = Search::new(spec).unwrap().why_hopeless().unwrap();
    assert!(message.starts_with("among the first 100 candidates"), "{message}");
}
