//! The lanes on every instruction set, held against the plain path.

use super::*;
use crate::{Criteria, Dimensions, Lattice, Scorer};

const MODULI: [u128; 10] =
    [2, 69, 1 << 16, (1 << 31) - 1, 1 << 32, 10u128.pow(15), 1 << 53, 1 << 62, (1 << 64) - 59, 1 << 64];

/// Seeded multipliers. Every fourth is skewed: near a simple fraction of the modulus, or with many factors of 2.
fn multipliers(modulus: u128, count: u32) -> Vec<u64> {
    let mut state = modulus;
    let multiplier = |case: u32| {
        state = state.wrapping_mul(0xda942042e4dd58b5).wrapping_add(0x9e3779b97f4a7c15 << 64 | 1);
        let word = state >> 64;
        let multiplier = match case % 8 {
            0 => modulus * (word % 7) / 6 + (word >> (case % 61 + 4)),
            4 => word << (case % 13),
            _ => word,
        };
        (multiplier % modulus) as u64
    };
    (0..count).map(multiplier).chain([0, 1, (modulus - 1) as u64]).collect()
}

fn plain_lengths(modulus: u128, multipliers: &[u64], dimensions: Dimensions) -> Vec<Vec<u128>> {
    let mut scorer = Scorer::new(Criteria::new(dimensions));
    let lengths = |&multiplier: &u64| {
        let scores = scorer.scores(&Lattice::lcg(modulus.into(), multiplier.into()).unwrap()).unwrap();
        scores.dimensions.iter().map(|score| score.nu_squared.to_u128().unwrap()).collect()
    };
    multipliers.iter().map(lengths).collect()
}

impl Judge for Vec<Vec<u128>> {
    fn admits(&mut self, index: usize, length: u128) -> bool {
        self[index].push(length);
        true
    }
}

fn assert_lanes_agree(modulus: u128, count: u32, dimensions: &str) {
    let dimensions: Dimensions = dimensions.parse().unwrap();
    let multipliers = multipliers(modulus, count);
    let expected = plain_lengths(modulus, &multipliers, dimensions);
    for isa in Isa::available() {
        let mut found = vec![Vec::new(); multipliers.len()];
        let may_pass = LaneSvp::new(isa).run(modulus, &multipliers, &[], dimensions, &mut found);
        assert!(may_pass.iter().all(|&may_pass| may_pass));
        for ((found, expected), multiplier) in found.iter().zip(&expected).zip(&multipliers) {
            assert_eq!(found[..], expected[..found.len()], "{isa:?}, {multiplier} mod {modulus}");
        }
        // The plain path would hide lanes that settle nothing.
        let settled = found.iter().zip(&expected).filter(|(found, expected)| found == expected).count();
        assert!(settled >= count as usize * 2 / 3, "{isa:?} settles {settled} of {count} mod {modulus}");
    }
}

#[test]
fn the_lengths_are_those_of_the_plain_path() {
    for modulus in MODULI {
        assert_lanes_agree(modulus, 100, "2..24");
        assert_lanes_agree(modulus, 1000, "2..7");
        assert_lanes_agree(modulus, 50, "9..11");
    }
    assert_lanes_agree(1 << 32, 21, "2..32");
    assert_lanes_agree(1 << 64, 21, "30..32");
}

#[test]
#[ignore = "slow"]
fn many_lengths_are_those_of_the_plain_path() {
    for modulus in MODULI {
        assert_lanes_agree(modulus, 10_000, "2..24");
    }
}

#[test]
fn sifting_drops_no_lattice_that_passes_and_most_that_fail() {
    for modulus in MODULI {
        let multipliers = multipliers(modulus, 1000);
        let lengths = plain_lengths(modulus, &multipliers, "2..8".parse().unwrap());
        let floors: Vec<f64> = (2..=8).map(|t| 0.4 * (modulus as f64).powf(2.0 / f64::from(t)) + 1.0).collect();
        for (isa, last) in Isa::available().flat_map(|isa| (2..=8).map(move |last| (isa, last))) {
            let mut may_pass = vec![true; multipliers.len()];
            sift(isa, modulus, &multipliers, &floors[..last - 1], &mut may_pass);
            let mut missed = 0;
            for ((lengths, may_pass), multiplier) in lengths.iter().zip(may_pass).zip(&multipliers) {
                let passes = lengths.iter().zip(&floors[..last - 1]).all(|(&length, &floor)| length as f64 >= floor);
                assert!(may_pass || !passes, "{isa:?}, {multiplier} mod {modulus}, t = {last}");
                missed += usize::from(may_pass && !passes);
            }
            assert!(missed < 50, "{isa:?} misses {missed} mod {modulus}, t = {last}");
        }
    }
}
