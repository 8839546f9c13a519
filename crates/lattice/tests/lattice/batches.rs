//! Batches of lattices with one modulus, against PARI and against the scores one by one.

use mwckit_lattice::{Aggregate, Criteria, Lattice, Scorer, Screen};
use rug::Integer;

use crate::cases::Random;
use crate::oracle::ask_pari;
use crate::two_to;

fn batch(random: &mut Random, modulus: &Integer, count: usize) -> Vec<Lattice> {
    (0..count).map(|_| Lattice::lcg(modulus.clone(), random.sized(80)).unwrap()).collect()
}

#[test]
fn a_batch_agrees_with_pari() {
    let mut random = Random(13);
    for modulus in [two_to(32), two_to(61) - 1, two_to(64)] {
        let lattices = batch(&mut random, &modulus, 46);
        let all = Scorer::new(Criteria::new("2..24".parse().unwrap())).score_all(&lattices, None).unwrap();
        let dimensions = || (2..=24).cycle();
        let answers = ask_pari(lattices.iter().zip(dimensions()).map(|(lattice, t)| (lattice, (1..=t).collect())));
        let length = |(scores, t): (Option<_>, u64)| {
            let mwckit_lattice::Scores { dimensions, .. } = scores.unwrap();
            dimensions[t as usize - 2].nu_squared.to_string()
        };
        assert_eq!(Vec::from_iter(all.into_iter().zip(dimensions()).map(length)), Vec::from_iter(answers.lines()));
    }
}

#[test]
fn a_batch_has_the_scores_of_its_lattices_under_any_criteria() {
    let mut random = Random(14);
    let mut batches = [two_to(8), two_to(32), two_to(64), two_to(64) + 1].map(|m| batch(&mut random, &m, 150)).to_vec();
    batches.push((0..40).map(|_| random.lattice()).collect());
    batches.push(Vec::new());
    for (dimensions, projections, floor) in [("2..14", "", 0.5), ("2", "", 0.0), ("4..9", "{1,3,4}", 0.3)] {
        for (&aggregate, lattices) in Aggregate::ALL.iter().flat_map(|a| batches.iter().map(move |batch| (a, batch))) {
            let mut criteria = Criteria::new(dimensions.parse().unwrap());
            criteria.aggregate = Some(aggregate);
            criteria.projections = projections.parse().unwrap();
            criteria.floor = floor;
            criteria.dimension_floors = vec![(6, 0.55)];
            let mut scorer = Scorer::new(criteria);
            let unranked = scorer.score_all(lattices, None).unwrap();
            let value = unranked.iter().flatten().next().map(|scores| scores.aggregate(aggregate));
            for bar in [None, value, value.map(f64::next_up)] {
                let one_by_one: Result<Vec<_>, _> = lattices.iter().map(|lattice| scorer.score(lattice, bar)).collect();
                assert_eq!(scorer.score_all(lattices, bar), one_by_one, "{dimensions}, {aggregate}, {bar:?}");
            }
        }
    }
}

#[test]
fn a_screen_keeps_a_score_that_equals_its_floor_and_drops_one_just_below() {
    let mut random = Random(15);
    let mut dropped = 0;
    for case in 0..300 {
        let lattice = batch(&mut random, &two_to([16, 32, 62, 64][case % 4]), 1).remove(0);
        let mut criteria = Criteria::new(["2..6", "3..6", "5"][case % 3].parse().unwrap());
        let least = Scorer::new(criteria.clone()).scores(&lattice).unwrap().min;
        let mut may_pass = |floor| {
            criteria.floor = floor;
            let screen = Screen::new(&criteria, lattice.modulus(), 8);
            screen.is_none_or(|screen| screen.may_pass(&[lattice.multiplier().to_u64().unwrap()])[0])
        };
        assert!(may_pass(least), "{lattice:?}");
        dropped += usize::from(!may_pass(least * 1.0001));
    }
    #[cfg(target_arch = "x86_64")]
    let has_vectors = pulp::x86::V3::is_available();
    #[cfg(not(target_arch = "x86_64"))]
    let has_vectors = cfg!(target_arch = "aarch64");
    assert_eq!(dropped > 280, has_vectors, "{dropped}");
    assert!(Screen::new(&Criteria::default(), &two_to(64), 8).is_none());
}
