//! Samples and shards: which candidates a run takes.

use std::collections::BTreeSet;

use mwckit_model::Family;
use mwckit_search::{Candidates, Kernel, Require, Search, Spec};

use crate::{hits, multipliers, options, range};

fn primes(mut spec: Spec) -> Search {
    spec.require = Require::Prime;
    Search::new(spec).unwrap()
}

#[test]
fn shards_share_out_every_candidate_once_and_evenly() {
    let mut over_lags = multipliers(Family::Mwc, 1000, 1, range(999, 2));
    over_lags.lags = vec![1, 3, 2];
    let mut sampled = multipliers(Family::Cmwc, 1 << 20, 1, range(2, (1 << 20) - 1));
    sampled.sample = Some(3000);
    let mut pairs = Spec::new(Family::Awc, 2.into(), 2, Candidates::ShortLags(1..=100));
    pairs.lags = (2..=40).collect();
    for search in [over_lags, sampled, pairs].map(primes) {
        let whole = search.hits().unwrap();
        assert!(whole.len() > 64, "{:?}", search.spec());
        for count in [1, 2, 7, 64] {
            let (mut joined, mut sizes) = (Vec::new(), Vec::new());
            for index in 0..count {
                let mut options = options(Kernel::default(), 1);
                options.shard = Some(format!("{index}/{count}").parse().unwrap());
                joined.extend(hits(&search, &options));
                sizes.push(search.run(&options, |_| Ok(())).unwrap().tally.candidates);
            }
            joined.sort_by_key(|hit| hit.position);
            assert_eq!(joined, whole, "{count} shards of {:?}", search.spec());
            assert_eq!(sizes.iter().sum::<u128>(), search.candidates());
            let spread = sizes.iter().max().unwrap() - sizes.iter().min().unwrap();
            assert!(spread <= search.spec().lags.len() as u128, "{sizes:?}");
        }
    }
}

#[test]
fn a_sample_is_part_of_the_range_spread_over_it_and_fixed_by_its_seed() {
    let whole = multipliers(Family::Mwc, 1 << 16, 1, range(2, 65535));
    let sample = |size, seed| {
        let mut spec = whole.clone();
        spec.sample = size;
        spec.seed = seed;
        let found = primes(spec).hits().unwrap();
        found.iter().map(|hit| hit.generator.multiplier().unwrap().to_u32().unwrap()).collect::<Vec<_>>()
    };
    let (all, some) = (sample(None, 0), sample(Some(6400), 1));
    assert!(some.is_sorted_by(|a, b| a < b) && some.iter().all(|a| all.binary_search(a).is_ok()));
    assert_eq!(some.iter().map(|a| a >> 11).collect::<BTreeSet<_>>().len(), 32);
    assert!((all.len() / 12..all.len() / 8).contains(&some.len()), "{} of {}", some.len(), all.len());
    assert_ne!(some, sample(Some(6400), 2));
    assert_eq!(all, sample(Some(70_000), 1));
    // Worked out in Python from the rule in docs/search.md.
    assert_eq!(some[..4], [8, 12, 14, 17]);
}
