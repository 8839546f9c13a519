//! RANLUX three ways: by subtract-with-borrow, by the 576-bit LCG, and with GMP.

use mwckit_rng::rand_core::SeedableRng;
use mwckit_rng::*;
use rug::Integer;
use rug::integer::Order;

use crate::check_jumps;

fn two_to(exponent: u32) -> Integer {
    Integer::from(1) << exponent
}

fn modulus() -> Integer {
    two_to(576) - two_to(240) + 1
}

/// a^steps for Sibidanov's a = m - (m-1)/2^24.
fn multiplier(steps: Integer) -> Integer {
    let a: Integer = modulus() - (modulus() - 1) / two_to(24);
    a.pow_mod(&steps, &modulus()).unwrap()
}

fn big(limbs: [u64; 9]) -> Integer {
    Integer::from_digits(&limbs, Order::Lsf)
}

fn check_level<const P: u64, const BLOCK: usize>() {
    let base = Ranlux24Base::from_cpp_seed(P as u32);
    let mut fast = RanluxLcg::<P>::new(&base);
    let mut plain = Discard::<_, BLOCK, 24>::new(base);
    let mut x = big(fast.lcg_state());
    for _ in 0..50 {
        let fraction = x.clone() * two_to(576) / modulus();
        for place in 0..24 {
            let output = fast.next_output();
            assert_eq!(output, plain.next_output(), "p = {P}");
            assert_eq!(output, (fraction.clone() >> (24 * place as u32)).keep_bits(24), "p = {P}");
        }
        x = x * multiplier(P.into()) % modulus();
    }
}

#[test]
fn every_luxury_level_is_the_decimated_recurrence() {
    check_level::<24, 24>();
    check_level::<48, 48>();
    check_level::<97, 97>();
    check_level::<223, 223>();
    check_level::<389, 389>();
    check_level::<2048, 2048>();
}

#[test]
fn the_cpp_engines_are_their_lcg() {
    fn check<const BITS: u32>(mut next: impl FnMut() -> u64, block: u32, keep: u32) {
        // Both have the same modulus. Ranlux24 keeps one digit too few for a state, so start from its base's.
        let mut base24 = Ranlux24Base::from_cpp_seed(0);
        let mut base48 = Ranlux48Base::from_cpp_seed(0);
        let mut first = || if BITS == 24 { base24.next_output().into() } else { base48.next_output() };
        let digits: Integer = (0..576 / BITS).map(|place| Integer::from(first()) << (BITS * place)).sum();
        let mut x = (digits * modulus() + two_to(576) - 1) / two_to(576);
        for _ in 0..20 {
            let fraction: Integer = Integer::clone(&x) * two_to(576) / modulus();
            (0..keep).for_each(|place| assert_eq!(next(), (fraction.clone() >> (BITS * place)).keep_bits(BITS)));
            x = x * multiplier((block * BITS / 24).into()) % modulus();
        }
    }
    let mut ranlux24 = Ranlux24::from_cpp_seed(0);
    let mut ranlux48 = Ranlux48::from_cpp_seed(0);
    check::<24>(|| ranlux24.next_output().into(), 223, 23);
    check::<48>(|| ranlux48.next_output(), 389, 11);
}

#[test]
fn states_convert_both_ways() {
    let mut base = Ranlux24Base::seed_from_u64(1);
    base.advance(30);
    for _ in 0..200 {
        let (digits, borrow) = base.state();
        let number = |digits: &[u32]| digits.iter().rev().fold(Integer::new(), |sum, &digit| (sum << 24) + digit);
        assert_eq!(big(base.lcg_state()), number(&digits) - number(&digits[14..]) + borrow);
        assert_eq!(Ranlux24Base::from_lcg_state(base.lcg_state()).as_ref(), Ok(&base));
        base.next_output();
    }
    assert_eq!(Ranluxpp::from_lcg_state([0; 9]), Err(StateError::Stuck));
    assert_eq!(Ranluxpp::from_lcg_state([u64::MAX; 9]), Err(StateError::Residue));
}

#[test]
fn jumps_equal_steps() {
    let distances = [0, 1, 10, 11, 22, 23, 24, 25, 47, 48, 1000];
    check_jumps(Ranluxpp::seed_from_u64(1), Ranluxpp::next_output, &distances);
    check_jumps(Ranlux24::seed_from_u64(1), Ranlux24::next_output, &distances);
    check_jumps(Ranlux48::seed_from_u64(1), Ranlux48::next_output, &distances);
    check_jumps(Discard::<Fmc256, 2, 1>::seed_from_u64(1), |rng| rng.next_output(), &distances);
}

/// The expected values of the test of ROOT's `RanluxppEngine2048`.
#[test]
fn a_seed_gives_the_doubles_of_root() {
    let mut rng = Ranluxpp::seed_from_u64(314_159_265);
    for (skip, bits, double) in [
        (0, 39_378_223_178_113_u64, 0.570_722_411_465_762_7),
        (8, 52_221_857_391_813, 0.168_125_430_810_789_57),
        (0, 185_005_245_121_693, 0.284_033_027_828_954_23),
        (10, 89_237_874_214_503, 0.799_698_424_958_059_2),
        (42, 49_145_148_745_150, 0.746_706_612_840_824_8),
    ] {
        rng.advance(2 * skip);
        assert_eq!((rng.next_f64() * 2_f64.powi(48), rng.next_f64()), (bits as f64, double));
    }
}

#[test]
fn a_million_streams_take_one_multiplication_each() {
    let start = |seed: Integer| multiplier(seed * two_to(96) * 2048);
    let last = Ranluxpp::seed_from_u64(1).streams(Ranluxpp::seed_jump()).nth(999_999).unwrap();
    assert_eq!(big(last.lcg_state()), start(1_000_000.into()));
    assert_eq!(last, Ranluxpp::seed_from_u64(1_000_000));
    assert_eq!(big(Ranluxpp::seed_from_u64(0).lcg_state()), start(two_to(64)));
}

#[test]
fn there_are_48_cycles_and_13_is_the_least_offset_to_a_primitive_root() {
    // The primes of m - 1 = 2^240 (2^336 - 1), from PARI/GP.
    let primes = "2 3 5 7 13 17 29 43 97 113 127 241 257 337 673 1429 2017 3361 5153 5419 14449 15790321 25629623713 \
        54410972897 88959882481 1538595959564161";
    let primes: Vec<Integer> = primes.split(' ').map(|prime| prime.parse().unwrap()).collect();
    let group: Integer = modulus() - 1;
    assert_eq!(primes.iter().fold(group.clone(), |rest, prime| rest.remove_factor(prime).0), 1);
    let has_order = |x: &Integer, order: &Integer| {
        let is_one = |exponent: &Integer| x.clone().pow_mod(exponent, &modulus()).unwrap() == 1;
        is_one(order) && primes.iter().all(|prime| !order.is_divisible(prime) || !is_one(&(order.clone() / prime)))
    };
    // The multiplier of the crate's own step is the residue that follows 1.
    let mut engine = Ranlux24Base::from_lcg_state([1, 0, 0, 0, 0, 0, 0, 0, 0]).unwrap();
    engine.next_output();
    assert!(has_order(&big(engine.lcg_state()), &(group.clone() / 48)));
    engine.advance(2047);
    assert_eq!((0..).find(|&offset: &u32| has_order(&(big(engine.lcg_state()) + offset), &group)), Some(13));
}
