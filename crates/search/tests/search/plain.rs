//! The fast path against a loop that tests one candidate after another.

use mwckit_lattice::{Aggregate, Criteria, Scorer};
use mwckit_model::Family;
use mwckit_model::spectral::LatticeKind;
use mwckit_search::{Candidates, Kernel, Progression, Require, Scoring, Search, Spec};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use rug::Integer;
use rug::ops::Pow;

use crate::{hits, is_prime, is_safe, multipliers, options, range};

#[test]
fn a_narrow_step_never_overflows_two_digits() {
    let ranges = vec![range(-9, 9), range(-20, 20), range(1, 20)];
    let mut spec = Spec::new(Family::Gmwc, 16.into(), 2, Candidates::Coefficients(ranges));
    spec.require = Require::Prime;
    let found = Search::new(spec).unwrap().hits().unwrap();
    assert!(found.len() > 100);
    for hit in found {
        // The extremes of t + a_0 x, with the carry at the fixed point of each.
        let coefficients: Vec<i32> = hit.generator.coefficients().iter().map(|a| a.to_i32().unwrap()).collect();
        let extreme = |sign: i32| 16 * coefficients.iter().filter(|a| a.signum() == sign).sum::<i32>();
        assert!(extreme(1) - extreme(-1) <= 256, "{}", hit.generator);
    }
}

#[test]
fn base_2_pseudoprimes_are_never_rows() {
    // Fermat pseudoprimes (OEIS A001567) whose least factor is above the depth of a short sieve.
    for n in [3_215_031_751u64, 2_152_302_898_747, 3_825_123_056_546_413_051, (1 << 59) - 1] {
        let base = Integer::from(n / 2 + 1);
        let mut spec = multipliers(Family::Mwc, base, 1, range(2, 2));
        spec.require = Require::Prime;
        let summary = Search::new(spec).unwrap().run(&Default::default(), |_| Ok(())).unwrap();
        assert_eq!((summary.tally.probable, summary.tally.proved, summary.tally.hits), (1, 0, 0), "{n}");
    }
}

#[test]
fn a_ranking_is_the_top_of_the_sorted_listing() {
    let listing = multipliers(Family::Mwc, 1u64 << 32, 2, range(4_000_000_000u32, 4_001_000_000u32));
    let all = Search::new(listing.clone()).unwrap().hits().unwrap();
    for (kind, floor) in [(LatticeKind::Generator, 0.0), (LatticeKind::Multiplier, 0.4)] {
        for &aggregate in Aggregate::ALL {
            let mut criteria = Criteria::new("2..9".parse().unwrap());
            let mut scorer = Scorer::new(criteria.clone());
            let scored = all.iter().map(|hit| (scorer.scores(&kind.of(&hit.generator, 1).unwrap()).unwrap(), hit));
            let kept = scored.filter(|(scores, _)| scores.min >= floor);
            let mut expected: Vec<_> = kept.map(|(scores, hit)| (scores.aggregate(aggregate), hit.position)).collect();
            expected.sort_by(|a, b| b.partial_cmp(a).unwrap());
            assert!(expected.len() > 7, "{kind} {aggregate}");
            expected.truncate(7);

            criteria.floor = floor;
            criteria.aggregate = Some(aggregate);
            let mut spec = listing.clone();
            spec.scoring = Some(Scoring::new(kind, criteria));
            spec.top = 7;
            let found = hits(&Search::new(spec).unwrap(), &options(Kernel::default(), 3));
            let found: Vec<_> =
                found.into_iter().map(|hit| (hit.figures.unwrap().aggregate(aggregate), hit.position)).collect();
            assert_eq!(found, expected, "{kind} {aggregate}");
        }
    }
}

fn bases_at_limb_edges() -> impl Strategy<Value = (Integer, usize)> {
    let bits = prop::sample::select(vec![
        (29u32, 1usize),
        (31, 1),
        (32, 1),
        (33, 1),
        (42, 1),
        (52, 1),
        (32, 3),
        (64, 1),
        (64, 2),
        (64, 3),
        (65, 3),
        (128, 1),
        (64, 4),
        (256, 1),
        (64, 8),
        (290, 1),
    ]);
    (bits, prop_oneof![3 => Just(0), 1 => -3..=3])
        .prop_map(|((bits, lag), offset)| ((Integer::from(1) << bits) + offset, lag))
}

proptest! {
    #![proptest_config(Config { cases: 40, rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..Config::default() })]

    #[test]
    fn sieve_and_kernel_find_the_primes_that_gmp_finds(
        (base, lag) in bases_at_limb_edges(),
        shift in 0..4u32,
        step in prop_oneof![Just(1u32), 1..40u32],
        len in 1..6000u32,
        upward: bool,
        mode in 0..4,
    ) {
        // The range straddles a power of two where it can, so that the moduli change their length within a batch.
        let top = (Integer::from(&base >> shift) + len * step / 2).min(Integer::from(&base - 1));
        let mut values: Vec<Integer> = (0..len).map(|k| Integer::from(&top - k * step)).collect();
        if upward {
            values.reverse();
        }
        let progression = Progression::new(values[0].clone(), &values[values.len() - 1], step.into()).unwrap();
        let (family, constant) = if mode == 0 { (Family::Cmwc, 1) } else { (Family::Mwc, -1) };
        let mut spec = multipliers(family, &base, lag, progression);
        spec.require = if mode == 3 { Require::SafePrime } else { Require::Prime };
        spec.effort = 0.0;
        spec.also_lags = if mode == 2 { vec![lag + 1] } else { Vec::new() };

        let lags = [&spec.lags[..], &spec.also_lags].concat();
        let passes = if mode == 3 { is_safe } else { is_prime };
        values.retain(|a| lags.iter().all(|&lag| passes(&(base.clone().pow(lag as u32) * a + constant))));
        let search = Search::new(spec).unwrap();
        for kernel in Kernel::available() {
            let found = hits(&search, &options(kernel, 1));
            let found: Vec<_> = found.iter().map(|hit| hit.generator.multiplier().unwrap().clone()).collect();
            prop_assert_eq!(&found, &values, "{}", kernel);
        }
    }
}
