//! The sieve against trial division of each candidate.

use mwckit_model::Family;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use rug::Integer;
use rug::integer::IsPrime;

use super::{Sieve, Target, factor_terms, primes_to};
use crate::base::Base;
use crate::space::Line;
use crate::{Candidates, Kernel, Spec};

/// The offsets that trial division leaves. With `all_primes` unset it skips the primes that meet every candidate
/// alike, which the sieve need not notice.
fn by_trial_division(line: &Line, target: &Target, depth: u32, all_primes: bool) -> Vec<u32> {
    let mut kept = vec![true; line.len as usize];
    for &power in &target.powers {
        let (first, step) = line.moduli(power);
        for p in primes_to(depth.max(if all_primes { 7 } else { 0 })).map(|p| if p == 2 { 4 } else { p }) {
            let (mut m, step) = (first.mod_u(p), step.mod_u(p));
            for kept in kept.iter_mut().filter(|_| all_primes || step != 0) {
                *kept &= m != 0 && !(p == 4 && m == 2) && !(target.safe && m == 1);
                m = (m + step) % p;
            }
        }
    }
    (0..line.len).filter(|&offset| kept[offset as usize]).collect()
}

fn check(line: &Line, target: &Target, depth: u32) {
    let base = Base::new(&Spec::new(line.family, line.base.clone(), 1, Candidates::List(Vec::new())));
    let sieve = |kernel| Sieve::new(line, &base, target.clone(), depth, kernel).survivors(line, kernel);
    let mut survivors = sieve(Kernel::default());
    for kernel in Kernel::available() {
        assert_eq!(sieve(kernel), survivors, "{kernel}: {line:?}");
    }
    survivors.sort_unstable();
    let (must, may) = (by_trial_division(line, target, depth, true), by_trial_division(line, target, depth, false));
    assert!(must.iter().all(|offset| survivors.binary_search(offset).is_ok()), "struck too much: {line:?} {target:?}");
    assert!(survivors.iter().all(|offset| may.binary_search(offset).is_ok()), "struck too little: {line:?} {target:?}");
    assert!(survivors.is_sorted_by(|a, b| a < b), "a survivor twice: {line:?}");
}

fn line(base: Integer, constant: i64, first: Integer, step: i32, len: u32) -> Line {
    let (constant, step) = (constant.into(), step.into());
    Line { family: Family::Gmwc, base, constant, power: 1, first, step, len, coefficients: Vec::new() }
}

#[test]
fn the_whole_wheel_and_the_patterns() {
    let base = Integer::from(1) << 64;
    let top = Integer::from(&base - 1);
    check(&line(base, -1, top, -1, 4_000_003), &Target { powers: vec![3], safe: true }, 300);
}

#[test]
fn primes_of_every_size_over_several_chunks() {
    // Trial division would take too long, so GMP gives each root.
    let line = line(1_000_000_000.into(), -1, 999_999_999.into(), -2, 110_000_000);
    let (target, depth) = (Target { powers: vec![2], safe: true }, 1_500_000);
    let base = Base::new(&Spec::new(line.family, line.base.clone(), 1, Candidates::List(Vec::new())));
    let mut survivors = Sieve::new(&line, &base, target, depth, Kernel::default()).survivors(&line, Kernel::default());
    survivors.sort_unstable();
    let (first, step) = line.moduli(2);
    for start in [0, 55_000_000, line.len - 3_000_000] {
        let mut kept = vec![true; 3_000_000];
        for p in primes_to(depth).map(Integer::from) {
            let Ok(inverse) = step.clone().invert(&p) else { continue };
            for residue in [0u32, 1] {
                let root = ((residue - first.clone()) * &inverse - start).modulo(&p).to_usize().unwrap();
                kept.iter_mut().skip(root).step_by(p.to_usize().unwrap()).for_each(|kept| *kept = false);
            }
        }
        let window = start..start + kept.len() as u32;
        let expected: Vec<u32> = window.clone().filter(|offset| kept[(offset - start) as usize]).collect();
        assert!(survivors.iter().filter(|&offset| window.contains(offset)).eq(&expected), "from {start}");
    }
}

#[test]
fn factored_terms_are_products_of_ascending_primes() {
    let top = i128::from(u64::MAX);
    let semiprime = 4_294_967_291 * 4_294_967_279;
    let lines =
        [(1, 1), (top, -1), (top, -3 * 5 * 17), (semiprime, -1), (4_294_967_291i128.pow(2), -2), (6 << 32, 6 << 32)];
    for ((first, step), spacing) in lines.into_iter().flat_map(|line| [(line, 1), (line, 97)]) {
        let offsets: Vec<u32> = (0..1000).map(|k| k * spacing).collect();
        let factored = factor_terms(&first.into(), &step.into(), &offsets);
        assert_eq!(factored.len(), offsets.len());
        for (&offset, factors) in offsets.iter().zip(factored) {
            let product: i128 = factors.iter().map(|&(prime, exponent)| i128::from(prime).pow(exponent)).product();
            assert_eq!(product, first + step * i128::from(offset));
            assert!(factors.is_sorted_by(|a, b| a.0 < b.0), "{factors:?}");
            assert!(factors.iter().all(|&(p, _)| Integer::from(p).is_probably_prime(24) != IsPrime::No), "{factors:?}");
        }
    }
}

proptest! {
    #![proptest_config(Config { cases: 200, rng_seed: RngSeed::Fixed(2), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_line(
        base in prop_oneof![2..40u128, Just(1 << 32), Just((1 << 32) - 1), Just(1 << 64), any::<u128>()],
        constant in prop_oneof![Just(-1), Just(1), any::<i64>()],
        first in any::<i128>(),
        step in prop_oneof![Just(-1), Just(1), 1..500],
        len in prop_oneof![1..200u32, 1..5000u32, 49_000..70_000u32],
        powers in prop::collection::vec(0..5usize, 1..3),
        safe: bool,
        depth in 3..700u32,
    ) {
        check(&line(base.into(), constant, first.into(), step, len), &Target { powers, safe }, depth);
    }
}
