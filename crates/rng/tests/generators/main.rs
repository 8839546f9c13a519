//! The generators against published outputs, GMP and each other.

mod lcg;
mod published;
mod ranlux;
mod saved;
mod seeds;

use mwckit_rng::rand_core::{Rng, SeedableRng};
use mwckit_rng::{Jump, Jumpable};

/// Holds jumps against steps, from several places in a block, and large jumps against each other.
fn check_jumps<G: Jumpable + PartialEq, O>(mut start: G, step: impl Fn(&mut G) -> O, distances: &[u128]) {
    let name = std::any::type_name::<G>();
    for _ in 0..3 {
        for &distance in distances {
            let mut stepped = start.clone();
            let mut jumped = start.clone();
            (0..distance).for_each(|_| _ = step(&mut stepped));
            jumped.advance(distance);
            assert!(jumped == stepped, "{name}, {distance}");

            // Both are then on a cycle, where a state has one predecessor.
            jumped.advance(distance + (1 << 20));
            stepped.advance(1 << 20);
            jumped.rewind(distance);
            assert!(jumped == stepped, "{name}, back {distance}");
        }
        (0..10).for_each(|_| _ = step(&mut start));
    }
    let mut in_one = start.clone();
    let mut in_parts = start.clone();
    in_one.jump(&Jump::from_limbs(&[77, 0, 1, 0]));
    in_parts.jump(&Jump::power_of_two(127));
    in_parts.advance((1 << 127) + 77);
    assert!(in_one == in_parts, "{name}");
    in_one.jump(&Jump::back_from_limbs(&[77, 0, 1, 0]));
    in_one.advance(1 << 20);
    start.advance(1 << 20);
    assert!(in_one == start, "{name}, there and back");
}

/// Holds the words and bytes of `Rng` against outputs of `bits` bits.
fn check_words<G: Rng + SeedableRng + Clone, O: Into<u64>>(bits: u32, next: impl Fn(&mut G) -> O) {
    let mut rng = G::seed_from_u64(3);
    let mut plain = rng.clone();
    let mut joined = |wanted: u32| {
        (0..wanted.div_ceil(bits)).map(|index| u128::from(next(&mut plain).into()) << (index * bits)).sum::<u128>()
    };
    for length in 0..160 {
        assert_eq!(rng.next_u32(), joined(32) as u32);
        assert_eq!(rng.next_u64(), joined(64) as u64);
        let mut bytes = vec![0; length];
        rng.fill_bytes(&mut bytes);
        for chunk in bytes.chunks(bits as usize / 8) {
            assert_eq!(chunk, &joined(1).to_le_bytes()[..chunk.len()]);
        }
    }
}

#[test]
fn words_and_bytes_are_made_of_the_outputs() {
    use mwckit_rng::*;
    check_words(64, Fmc256::next_output);
    check_words(32, Mwc64x::next_output);
    check_words(32, Cmwc4096::next_output);
    check_words(55, Awc110::next_output);
    check_words(48, Ranlux48::next_output);
    check_words(24, Ranlux24Base::next_output);
    check_words(24, Ranluxpp::next_output);
}
