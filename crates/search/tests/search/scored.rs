//! Early scores and batches of scores, against the plain score of each hit of an unscored search.

use mwckit_lattice::{Aggregate, Criteria, Scorer, Screen};
use mwckit_model::Family;
use mwckit_model::spectral::LatticeKind;
use mwckit_search::{Candidates, Hit, Kernel, Progression, Require, Scoring, Search, Spec};
use rug::Integer;

use crate::{hits, multipliers, options, range};

const TOP: usize = 5;

fn criteria() -> Criteria {
    let mut criteria = Criteria::new("2..12".parse().unwrap());
    criteria.floor = 0.5;
    criteria.dimension_floors = vec![(3, 0.6)];
    criteria
}

/// The position of each row, its harmonic score, and its score in each dimension.
type Rows = Vec<(u128, f64, Vec<f64>)>;

fn rows(spec: &Spec, kernel: Kernel) -> Rows {
    let row = |hit: Hit| hit.figures.map(|figures| (hit.position, figures.harmonic, figures.dimensions)).unwrap();
    hits(&Search::new(spec.clone()).unwrap(), &options(kernel, 2)).into_iter().map(row).collect()
}

/// Checks a listing, its first rows and a ranking. Says whether the scores left any prime untested.
fn check(unscored: &Spec, lattice: LatticeKind, stride: u64) -> bool {
    let primes = Search::new(unscored.clone()).unwrap().hits().unwrap();
    let mut scorer = Scorer::new(criteria());
    let mut expected = Rows::new();
    for hit in &primes {
        let scores = scorer.scores(&lattice.of(&hit.generator, stride).unwrap()).unwrap();
        if scores.min >= 0.5 && scores.dimensions[1].f >= 0.6 {
            expected.push((hit.position, scores.harmonic, scores.dimensions.iter().map(|score| score.f).collect()));
        }
    }
    assert!(expected.len() > TOP, "{} of {} in {unscored:?}", expected.len(), primes.len());

    let mut scoring = Scoring::new(lattice, criteria());
    scoring.stride = stride;
    let mut spec = unscored.clone();
    spec.scoring = Some(scoring.clone());
    // The kernel decides how many dimensions come before the tests.
    for kernel in Kernel::available() {
        assert_eq!(rows(&spec, kernel), expected, "{kernel}: {spec:?}");
    }
    let tally = Search::new(spec.clone()).unwrap().run(&Default::default(), |_| Ok(())).unwrap().tally;

    spec.count = Some(TOP as u64);
    assert_eq!(rows(&spec, Kernel::default()), expected[..TOP], "{spec:?}");

    scoring.criteria.aggregate = Some(Aggregate::Harmonic);
    spec.scoring = Some(scoring);
    spec.count = None;
    spec.top = TOP;
    expected.sort_by(|a, b| b.1.total_cmp(&a.1));
    assert_eq!(rows(&spec, Kernel::default()), expected[..TOP], "{spec:?}");
    tally.probable < primes.len() as u64
}

fn primes(base: u128, lag: usize, candidates: Candidates) -> Spec {
    let mut spec = Spec::new(Family::Mwc, base.into(), lag, candidates);
    spec.require = Require::Prime;
    spec.effort = 0.0;
    spec
}

#[test]
fn scores_before_the_tests_drop_only_what_the_exact_scores_drop() {
    let has_vectors = Screen::new(&criteria(), &Integer::from(1u64 << 32), 2).is_some();
    let line = |first: i128, step: i128| {
        let range = Progression::new(first.into(), &(first + 30_000 * step).into(), step.abs().into());
        Candidates::Range(range.unwrap())
    };
    let list = (1..20_000u64).map(|k| Integer::from(k.wrapping_mul(0x9e37_79b9_7f4a_7c15))).collect();
    let cases = [
        (primes(1 << 64, 5, line(0xfe95_f619_980c_4336, -0x1234_5677)), LatticeKind::Multiplier, 1),
        (primes(1 << 64, 5, line(0xc000_f619_980c_4335, 0x1234_5678)), LatticeKind::Mcg, 1),
        (primes(1_000_000_000, 10, line(700_000_000, 7)), LatticeKind::Multiplier, 1),
        (primes(1 << 64, 2, Candidates::List(list)), LatticeKind::Multiplier, 1),
        (primes(1 << 32, 10, line(3_000_000_000, 1)), LatticeKind::Multiplier, 3),
    ];
    for (spec, lattice, stride) in cases {
        assert_eq!(check(&spec, lattice, stride), has_vectors && stride == 1, "{lattice}, base {}", spec.base);
    }
}

#[test]
fn batches_of_every_length_give_the_plain_scores() {
    let dense = multipliers(Family::Mwc, 1u64 << 32, 1, range(4_002_000_000u32, 4_000_000_000u32));
    check(&dense, LatticeKind::Multiplier, 1);
}

#[test]
fn an_estimate_allows_for_the_primes_that_are_never_tested() {
    let mut spec = multipliers(Family::Mwc, 1u64 << 32, 11, range(4_010_000_000u32, 4_000_000_000u32));
    spec.scoring = Some(Scoring::new(LatticeKind::Multiplier, criteria()));
    let search = Search::new(spec).unwrap();
    let ratio = search.estimate(&Default::default()).unwrap().hits / search.hits().unwrap().len() as f64;
    assert!((0.5..2.0).contains(&ratio), "{ratio}");
}
