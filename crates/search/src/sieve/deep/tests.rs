//! The deep sieve against the gcd of each modulus with the product of the primes.

use mwckit_model::{Family, Generator};
use rug::Integer;

use super::{DeepSieve, SHALLOW, primes_in};
use crate::base::Base;
use crate::{Candidates, Kernel, Progression, Require, Search, Shard, Spec};

/// Above every kernel's limit, in a base of 32 bits.
const LAG: usize = 400;

fn primes_by_gmp(from: u64, to: u64) -> Vec<Integer> {
    let after = |n: &Integer| Some(n.clone().next_prime());
    std::iter::successors(after(&(from - 1).into()), after).take_while(|p| *p < to).collect()
}

fn range(from: i64, to: i64, step: u32) -> Progression {
    Progression::new(from.into(), &to.into(), step.into()).unwrap()
}

fn check(mut spec: Spec, require: Require) {
    spec.require = require;
    let (search, slice) = (Search::new(spec.clone()).unwrap(), SHALLOW.into()..2000);
    let deep = DeepSieve::new(&search, Kernel::default(), Shard::WHOLE, 1).unwrap();
    assert_eq!(deep.end(), search.candidates(), "{spec:?}");
    deep.sieve(slice.clone(), &Base::new(&spec), &|| false);

    let product: Integer = primes_by_gmp(slice.start, slice.end).iter().product();
    let has_factor = |generator: &Generator| {
        let halvings = 0..=u32::from(require == Require::SafePrime);
        halvings.into_iter().any(|t| Integer::from(generator.modulus() - t).gcd(&product) != 1)
    };
    let mut struck = 0;
    for (position, generator) in
        (1..deep.end()).filter_map(|position| Some((position, search.space.generator(position)?)))
    {
        let at = |&lag| {
            Generator::with_multiplier(spec.family, spec.base.clone(), lag, generator.multiplier()?.clone()).ok()
        };
        let expected = has_factor(&generator) || spec.also_lags.iter().filter_map(at).any(|other| has_factor(&other));
        assert_eq!(deep.is_struck(position), expected, "{generator}");
        struck += u32::from(expected);
    }
    assert!(struck >= 10, "{spec:?}");
}

#[test]
fn slices_hold_exactly_the_primes() {
    for (from, to) in [(1024, 2048), (1031, 1290), (1 << 32, (1 << 32) + 5000), ((1 << 44) + 1, (1 << 44) + 3001)] {
        assert_eq!(primes_in(from..to), primes_by_gmp(from, to));
    }
}

#[test]
fn lines_across_lags_samples_and_vectors() {
    let mut spec = Spec::new(Family::Cmwc, u32::MAX.into(), LAG, Candidates::Range(range(9000, 2, 3)));
    check(spec.clone(), Require::Prime);
    spec.family = Family::Mwc;
    spec.sample = Some(400);
    spec.lags = vec![LAG + 9, LAG, LAG + 1];
    check(spec.clone(), Require::SafePrime);
    spec.base = Integer::from(3) << 70;
    spec.also_lags = vec![LAG + 30, 5];
    check(spec, Require::Prime);

    let mut ranges = vec![range(0, 0, 1); LAG + 1];
    ranges[0] = range(-5, 3, 2);
    ranges[7] = range(-100, 100, 1);
    ranges[LAG] = range(4, 5, 1);
    check(Spec::new(Family::Gmwc, (1u64 << 32).into(), LAG, Candidates::Coefficients(ranges)), Require::SafePrime);
}

#[test]
fn lists_across_lags() {
    let list = Candidates::List((2..12).map(|i| (Integer::from(1) << (3 * i - 2)) - 1).collect());
    let mut spec = Spec::new(Family::Cmwc, (1u64 << 32).into(), LAG, list);
    spec.lags = (LAG..LAG + 100).chain([LAG + 500, LAG - 100]).collect();
    check(spec.clone(), Require::Prime);
    spec.family = Family::Mwc;
    spec.base = u32::MAX.into();
    spec.also_lags = vec![LAG + 3];
    spec.limit = Some(555);
    check(spec, Require::SafePrime);
}

#[test]
fn both_lags_of_each_trinomial() {
    for family in [Family::Awc, Family::AwcC, Family::SwbI, Family::SwbIi] {
        let mut spec = Spec::new(family, (1 << 24).into(), 2, Candidates::ShortLags(3..=101));
        spec.lags = vec![100, 105, 101];
        check(spec, if family == Family::SwbIi { Require::SafePrime } else { Require::Prime });
    }
}
