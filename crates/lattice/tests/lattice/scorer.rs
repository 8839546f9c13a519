//! Early exit, the fast paths and the notation.

use mwckit_lattice::{Aggregate, Criteria, Dimensions, Lattice, Projections, Scorer};
use rug::Integer;
use rug::ops::Pow;

use crate::cases::Random;
use crate::{carry, scores, two_to};

#[test]
fn a_bar_drops_exactly_the_candidates_below_it() {
    let mut random = Random(3);
    for dimensions in ["2..8", "3..12", "9..11", "2..2"] {
        for &aggregate in Aggregate::ALL {
            let mut criteria = Criteria::new(dimensions.parse().unwrap());
            criteria.aggregate = Some(aggregate);
            criteria.projections = "{1,3,4}".parse().unwrap();
            let mut scorer = Scorer::new(criteria.clone());
            for _ in 0..100 {
                let lattice = random.lattice();
                let all = Scorer::new(criteria.clone()).scores(&lattice).unwrap();
                let value = all.aggregate(aggregate);
                assert_eq!(scorer.score(&lattice, Some(value.next_up())), Ok(None), "{lattice:?}");
                assert_eq!(scorer.score(&lattice, Some(value)), Ok(Some(all.clone())), "{lattice:?}");
                assert_eq!(scorer.score(&lattice, Some(0.6)).unwrap().is_some(), value >= 0.6, "{lattice:?}");
                assert_eq!(scorer.score(&lattice, None), Ok(Some(all)), "{lattice:?}");
            }
        }
    }
}

/// The lattice of CMWC with base 2^16 and a long lag, whose low dimensions score below the least double.
fn long_cmwc(multiplier: u32, lag: u32) -> Lattice {
    Lattice::lcg(two_to(16 * lag) * multiplier + 1, two_to(16)).unwrap()
}

#[test]
fn a_logarithmic_bar_drops_exactly_the_candidates_below_it() {
    let mut random = Random(7);
    for dimensions in ["2..8", "3..12", "2..3", "2..2"] {
        for &aggregate in Aggregate::ALL {
            let mut criteria = Criteria::new(dimensions.parse().unwrap());
            criteria.aggregate = Some(aggregate);
            criteria.projections = "{1,3,4}".parse().unwrap();
            let mut scorer = Scorer::new(criteria.clone());
            for case in 0..100 {
                let long = long_cmwc(random.between(2, 65535), random.between(120, 1500));
                let lattice = if case % 4 == 0 { long } else { random.lattice() };
                let all = Scorer::new(criteria.clone()).scores(&lattice).unwrap();
                let ln = all.ln_aggregate(aggregate);
                for ln_bar in [ln.next_up(), ln, ln - 1e-3, ln + 1e-3, ln - 900.0, ln + 900.0, -0.5, -f64::INFINITY] {
                    let expected = (ln >= ln_bar).then(|| all.clone());
                    assert_eq!(scorer.score_above_ln(&lattice, Some(ln_bar)), Ok(expected), "{ln_bar} {lattice:?}");
                }
                assert_eq!(scorer.score_above_ln(&lattice, None), Ok(Some(all)), "{lattice:?}");
            }
        }
    }
}

#[test]
fn scores_that_underflow_keep_their_order() {
    let mut criteria = Criteria::new("2..3".parse().unwrap());
    criteria.aggregate = Some(Aggregate::Min);
    let mut scorer = Scorer::new(criteria.clone());
    let lattices = [588, 703, 2641].map(|multiplier| long_cmwc(multiplier, 137));
    let middle = scorer.scores(&lattices[1]).unwrap();
    assert_eq!(middle.min, 0.0);
    let bar = Some(middle.ln_aggregate(Aggregate::Min));
    let kept = lattices.each_ref().map(|lattice| scorer.score_above_ln(lattice, bar).unwrap());
    assert_eq!(kept.each_ref().map(Option::is_some), [true, true, false]);
    // f_2 = sqrt(2^32 + 1) / ((4/3)^(1/4) sqrt(m)) = 2.96e-327
    let log10 = kept[0].as_ref().unwrap().ln_aggregate(Aggregate::Min) / std::f64::consts::LN_10;
    assert_eq!(format!("{:.2}", 10f64.powf(log10 + 327.0)), "2.96");

    // f_2 = 0.84 * 2^-1074, which as a double is rounded up to the floor.
    criteria.floor = f64::from_bits(1);
    let [below, above] = [1_280_000, 800_000].map(|multiplier| long_cmwc(multiplier, 135));
    let mut scorer = Scorer::new(criteria.clone());
    assert_eq!(scorer.scores(&below).unwrap().min, criteria.floor);
    assert_eq!(scorer.score_above_ln(&below, None), Ok(None));
    assert!(scorer.score_above_ln(&above, None).unwrap().is_some());
}

#[test]
fn floors_drop_exactly_the_candidates_below_them() {
    let mut random = Random(4);
    for _ in 0..300 {
        let (lattice, mut criteria) = (random.lattice(), Criteria::default());
        criteria.projections = "3:4".parse().unwrap();
        let all = Scorer::new(criteria.clone()).scores(&lattice).unwrap();
        let own = &all.dimensions[random.between(0, 6) as usize];
        for (floor, own_floor, passes) in
            [(all.min, own.f, true), (all.min.next_up(), 0.0, false), (0.0, own.f.next_up(), false)]
        {
            criteria.floor = floor;
            criteria.dimension_floors = vec![(own.t, own_floor), (30, 2.0)];
            let mut scorer = Scorer::new(criteria.clone());
            assert_eq!(scorer.score(&lattice, None).unwrap().is_some(), passes, "{lattice:?}");
            assert_eq!(scorer.score_above_ln(&lattice, None).unwrap().is_some(), passes, "{lattice:?}");
        }
    }
}

/// A projection takes no closed form and no basis in doubles, so it is a second route to the successive dimensions.
#[test]
fn the_fast_paths_agree_with_plain_reduction() {
    let mut criteria = Criteria::new("2..10".parse().unwrap());
    criteria.projections = Vec::from_iter((2..=10).map(|t| format!("{t}:{t}"))).join(",").parse().unwrap();
    let (mut scorer, mut random) = (Scorer::new(criteria), Random(5));
    let edges = [66, 128, 256, 257].into_iter().flat_map(|b| (1..b).map(move |a| (Integer::from(b), a)));
    let edges = edges
        .flat_map(|(b, a)| [carry(&b, &[1, a]), carry(&b, &[-1, 0, 0, 0, 0, 0, 0, 0, a][..]), carry(&b, &[-1, 0, a])]);
    for lattice in edges.chain((0..1000).map(|_| random.lattice())) {
        let scores = scorer.scores(&lattice).unwrap();
        assert_eq!(scores.dimensions, scores.projections, "{lattice:?}");
    }
}

#[test]
fn a_long_lag_has_its_forced_defect_in_every_dimension() {
    let base = two_to(32) - 1u32;
    let cmwc4096 = scores(&Lattice::lcg(base.clone().pow(4096) * 18782 + 1, base.clone()).unwrap(), "2..32");
    assert!(cmwc4096.dimensions.iter().all(|score| score.nu_squared == base.clone().square() + 1 && score.f == 0.0));
    // ln f_2 = (log(b^2 + 1) - log(m) - log(4/3) / 2) / 2
    assert!((cmwc4096.ln_aggregate(Aggregate::Min) + 45409.0).abs() < 1.0, "{}", cmwc4096.dimensions[0].ln_f);
}

#[test]
fn dimensions_are_read_and_checked() {
    for text in ["2..8", " 2 ..= 8", "2-8"] {
        assert_eq!(text.parse::<Dimensions>().unwrap().to_string(), "2..8");
    }
    assert_eq!("32".parse(), Dimensions::new(32, 32));
    for text in ["", "1..8", "8..2", "2..33", "2..", "two", "-3"] {
        assert!(text.parse::<Dimensions>().is_err(), "{text}");
    }
}

#[test]
fn projections_are_read_and_checked() {
    let list: Projections = "3..4:10; 5:8 {7, 4, 1},{2,100}".parse().unwrap();
    assert_eq!(list.sets().len(), 36 + 84 + 35 + 1);
    assert_eq!(list.to_string(), "3..4:10,5:8,{1,4,7},{2,100}");
    assert_eq!(list.to_string().parse(), Ok(list));
    let triples: Projections = "3:4".parse().unwrap();
    assert_eq!(Vec::from_iter(triples.sets().iter().map(ToString::to_string)), ["{1,2,3}", "{1,2,4}", "{1,3,4}"]);
    for text in ["1", "{1}", "{0,1}", "{1,1}", "{1,2", "5:4", "1:4", "3:x", "16:32", "2:18446744073709551615", "{é}"] {
        assert!(text.parse::<Projections>().is_err(), "{text}");
    }
}
