//! The kernels' orders and proofs, and the deep sieve, in whole searches against GMP's primality test and powers.

use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use mwckit_model::Family;
use mwckit_numtheory::{Effort, factor};
use mwckit_search::{Candidates, Kernel, Require, Search, Spec};
use rug::Integer;
use rug::integer::IsPrime;
use rug::ops::Pow;

use crate::{hits, multipliers, options, range};

fn is_prime(n: &Integer) -> bool {
    n.is_probably_prime(24) != IsPrime::No
}

fn modulus(family: Family, base: &Integer, lag: usize, a: &Integer) -> Integer {
    base.clone().pow(lag as u32) * a + if family == Family::Cmwc { 1 } else { -1 }
}

/// (m - 1) / ord(b), where each prime of m - 1 divides one of `parts`.
fn index(base: &Integer, m: &Integer, parts: &[&Integer]) -> Integer {
    let mut order = Integer::from(m - 1);
    for (prime, _) in parts.iter().flat_map(|part| factor(part, &Effort::new()).unwrap().primes) {
        while order.is_divisible(&prime) && base.clone().pow_mod(&(order.clone() / &prime), m).unwrap() == 1 {
            order /= &prime;
        }
    }
    Integer::from(m - 1) / order
}

/// The multipliers and indices that every kernel finds, all proved. A search that is refused finds none.
fn assert_finds(spec: &Spec, expected: &[(Integer, Integer)]) {
    let search = Search::new(spec.clone());
    for kernel in Kernel::available() {
        let found = search.as_ref().map_or(Vec::new(), |search| hits(search, &options(kernel, 1)));
        assert!(found.iter().all(|hit| hit.proved), "{kernel}: {spec:?}");
        let found: Vec<_> =
            found.into_iter().map(|hit| (hit.generator.multiplier().unwrap().clone(), hit.index.unwrap())).collect();
        assert_eq!(found, expected, "{kernel}: {spec:?}");
    }
}

/// Every bound on the index, for the `len` largest multipliers.
fn check_indices(family: Family, base: Integer, lags: &[usize], len: u32) {
    let index_at = |lag: usize, a: &Integer| {
        let m = Some(modulus(family, &base, lag, a)).filter(is_prime)?;
        let size = Integer::from(&m - 1);
        Some(index(&base, &m, &if family == Family::Cmwc { vec![a, &base] } else { vec![&size] }))
    };
    let with_indices = |a: Integer| Some((lags.iter().map(|&lag| index_at(lag, &a)).collect::<Option<Vec<_>>>()?, a));
    let primes: Vec<_> = (1..=len).map(|k| Integer::from(&base - k)).filter_map(with_indices).collect();
    assert!(primes.len() >= 3, "{base}, {lags:?}");

    let mut spec = multipliers(family, &base, lags[0], range(Integer::from(&base - 1), Integer::from(&base - len)));
    spec.require = Require::Prime;
    spec.also_lags = lags[1..].to_vec();
    for bound in [None, Some(1), Some(2), Some(6), Some(63), Some(64), Some(128), Some(200), Some(5000)] {
        spec.max_index = bound.map(Integer::from);
        let within = primes.iter().filter(|(indices, _)| bound.is_none_or(|bound| indices.iter().all(|i| *i <= bound)));
        assert_finds(&spec, &within.map(|(indices, a)| (a.clone(), indices[0].clone())).collect::<Vec<_>>());
    }
}

#[test]
fn the_indices_of_cmwc() {
    let bases: [u128; 8] =
        [1 << 64, 1 << 32, 1 << 24, u32::MAX.into(), u64::MAX.into(), 1_000_000_000, 6u128.pow(10), 65521];
    for (base, lag) in bases.into_iter().flat_map(|base| [1, 2, 3, 9].map(|lag| (base, lag))) {
        check_indices(Family::Cmwc, base.into(), &[lag], 2500);
    }
    check_indices(Family::Cmwc, u32::MAX.into(), &[2, 1], 40_000);
}

#[test]
fn the_indices_of_one_word_moduli() {
    for (base, lag) in [(1 << 32, 1), (1 << 16, 3), (1_000_000_000, 1), (u64::from(u32::MAX), 1), (3u64.pow(13), 2)] {
        check_indices(Family::Mwc, base.into(), &[lag], 4000);
    }
}

#[test]
fn safe_primes_are_proved_in_any_base_that_can_be_factored() {
    let prime_base = (Integer::from(1) << 89) - 1;
    let bases = [1_000_000_000u64, u32::MAX.into(), u64::MAX, 3u64.pow(21), (1 << 61) - 1].map(Integer::from);
    for (base, lag) in bases.into_iter().chain([prime_base]).flat_map(|base| [(base.clone(), 1), (base, 2)]) {
        let safe = |a: Integer| {
            let m =
                Some(modulus(Family::Mwc, &base, lag, &a)).filter(|m| is_prime(m) && is_prime(&(m.clone() >> 1)))?;
            Some((a, Integer::from(if base.jacobi(&m) == 1 { 2 } else { 1 })))
        };
        let expected: Vec<_> = (1..=40_000u32).map(|k| Integer::from(&base - k)).filter_map(safe).collect();
        assert!(!expected.is_empty(), "{base}^{lag}");
        let range = range(Integer::from(&base - 1), Integer::from(&base - 40_000));
        assert_finds(&multipliers(Family::Mwc, &base, lag, range), &expected);
    }
}

#[test]
fn the_deep_sieve_and_each_kernels_limit_lose_no_prime() {
    // 3 2^k + 1 is prime for k = 2208, 2816, 3168, 3189 and 3912, and for no other k from 2048 to 4000 (OEIS A002253).
    let mut spec = Spec::new(Family::Cmwc, 256.into(), 1, Candidates::List(vec![3.into(), 96.into()]));
    spec.require = Require::Prime;
    spec.lags = (256..500).collect();
    for candidates in [
        spec.candidates.clone(),
        Candidates::Range(mwckit_search::Progression::new(3.into(), &96.into(), 93.into()).unwrap()),
    ] {
        spec.candidates = candidates;
        for kernel in Kernel::available().into_iter().step_by(3) {
            let found = hits(&Search::new(spec.clone()).unwrap(), &options(kernel, 2));
            let exponents: Vec<_> = found.iter().map(|hit| hit.generator.modulus().significant_bits() - 2).collect();
            assert_eq!(exponents, [2208, 2816, 3168, 3189, 3912], "{kernel}");
        }
    }
}

#[test]
fn a_test_of_days_can_be_stopped() {
    let base = Integer::from(1) << (1 << 22);
    let mut spec = multipliers(Family::Mwc, &base, 1, range(Integer::from(&base - 1), 2));
    spec.count = Some(1);
    let (search, options, start) = (Search::new(spec).unwrap(), options(Kernel::default(), 2), Instant::now());
    let summary = std::thread::scope(|scope| {
        scope.spawn(|| {
            std::thread::sleep(Duration::from_millis(500));
            options.stop.store(true, Ordering::Relaxed);
        });
        search.run(&options, |_| Ok(())).unwrap()
    });
    assert!(!summary.finished && start.elapsed() < Duration::from_secs(60));
}
