//! Seeding: frozen, never stuck, and without relations between neighbours.

use mwckit_rng::rand_core::{Rng, SeedableRng};
use mwckit_rng::rule::Rule;
use mwckit_rng::*;

/// The oldest digit, the newest, and the carry.
fn ends<R: Rule, const LAG: usize>(rng: CarryRng<R, LAG>) -> [u64; 3] {
    let (digits, carry) = rng.state();
    [digits[0], digits[LAG - 1], carry].map(Into::into)
}

/// Computed by a separate Python program. A change here changes every user's results.
#[test]
fn the_state_of_a_seed_is_frozen() {
    let bytes = std::array::from_fn(|index| index as u8);
    assert_eq!(ends(Fmc256::seed_from_u64(0)), [16294208416658607535, 487617019471545679, 17909611376780542445]);
    assert_eq!(ends(Gmwc128::seed_from_u64(0)), [16294208416658607535, 16294208416658607535, 7960286522194355701]);
    assert_eq!(ends(Cmwc4096::seed_from_u64(0)), [1564374505, 281874834, 15913]);
    assert_eq!(ends(Ranlux24Base::seed_from_u64(0)), [1953199, 13787980, 0]);
    assert_eq!(ends(Fmc256::from_seed(bytes)), [14840664097860004443, 12909669655884958009, 3340074553201462722]);
    assert_eq!(ends(Gmwc128::from_seed(bytes)), [14840664097860004443, 14840664097860004443, 14634897298806467786]);
    assert_eq!(ends(Cmwc4096::from_seed(bytes)), [4123741113, 3826761684, 14391]);
    assert_eq!(ends(Ranlux24Base::from_seed(bytes)), [14068315, 11240540, 0]);
    assert_eq!(Ranluxpp::from_seed(bytes), Ranluxpp::new(&Ranlux24Base::from_seed(bytes)));
    assert_eq!(Ranlux24::from_seed(bytes), Ranlux24::new(Ranlux24Base::from_seed(bytes)));
}

#[test]
fn the_most_regular_words_give_no_stuck_state() {
    for word in [0, u64::MAX] {
        let (digits, carry) = Fmc256::from_words(|| word).state();
        assert!(Fmc256::from_state(digits, carry).is_ok());
        let (digits, carry) = Gmwc128::from_words(|| word).state();
        assert!(Gmwc128::from_state(digits, carry).is_ok());
    }
    let mut words = [0; 3].into_iter().chain(1..);
    assert_eq!(Awc110::from_words(|| words.next().unwrap()).state(), ([1, 2], 0));
}

/// Unrelated words differ in half of their bits: 131072 of these 262144, give or take 256.
fn check_unrelated<G: Rng + SeedableRng<Seed = [u8; 32]>>() {
    let one_bit = |bit: usize| G::from_seed(std::array::from_fn(|byte| u8::from(byte == bit / 8) << (bit % 8)));
    let pairings: [&dyn Fn(usize) -> (G, G); 3] = [
        &|seed| (G::seed_from_u64(seed as u64), G::seed_from_u64(seed as u64 + 1)),
        &|seed| (G::seed_from_u64(seed as u64 + 1), G::seed_from_u64(2 * seed as u64 + 2)),
        &|bit| (G::from_seed([0; 32]), one_bit(bit)),
    ];
    for pairing in pairings {
        let differing =
            |(mut x, mut y): (G, G)| (0..16).map(|_| (x.next_u64() ^ y.next_u64()).count_ones()).sum::<u32>();
        let total: u32 = (0..256).map(pairing).map(differing).sum();
        assert!(total.abs_diff(131_072) < 5 * 256, "{}: {total}", std::any::type_name::<G>());
    }
}

#[test]
fn neighbouring_seeds_are_unrelated() {
    check_unrelated::<Fmc256>();
    check_unrelated::<Mwc128>();
    check_unrelated::<Gmwc256>();
    check_unrelated::<Mwc64x>();
    check_unrelated::<Cmwc4096>();
    check_unrelated::<Awc110>();
    check_unrelated::<Ranlux48>();
    check_unrelated::<Ranluxpp>();
}

#[test]
fn states_that_are_multiples_give_streams_that_are_multiples() {
    let mut once = Mwc128::from_state([12345], 1).unwrap();
    let mut twice = Mwc128::from_state([24690], 2).unwrap();
    assert!((0..1000).all(|_| twice.next_u64().wrapping_sub(once.next_u64() << 1) <= 1));
}
