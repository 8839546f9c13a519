//! Generators are recovered from their outputs, and noise is never named.

use mwckit_model::combined::Lcg;
use mwckit_model::identify::{Check, Recurrence, Unidentified};
use mwckit_model::{Family, Generator, Parameter, State};
use proptest::prelude::*;
use proptest::test_runner::{RngAlgorithm, RngSeed, TestRng};
use rug::Integer;
use rug::integer::Order;

fn identify(outputs: &[Integer]) -> Result<Check, Unidentified> {
    mwckit_model::identify::identify(outputs, None, &|| false)
}

fn random(seed: u8) -> TestRng {
    TestRng::from_seed(RngAlgorithm::ChaCha, &[seed; 32])
}

fn below(bound: &Integer, rng: &mut TestRng) -> Integer {
    Integer::from_digits(&[0; 4].map(|_| rng.next_u64()), Order::Lsf) % bound
}

fn two_to(bits: u32) -> Integer {
    Integer::from(1) << bits
}

fn mwc(base: Integer, lag: usize, multiplier: u64) -> Generator {
    Generator::with_multiplier(Family::Mwc, base, lag, multiplier.into()).unwrap()
}

/// A state on a cycle whose residue is coprime to m.
fn sound_state(generator: &Generator, rng: &mut TestRng) -> State {
    loop {
        let digits = (0..generator.lag()).map(|_| below(generator.base(), rng)).collect();
        let residue = generator.residue(&State { digits, carry: rng.next_u32().into() });
        if Integer::from(residue.gcd_ref(generator.modulus())) == 1 {
            return generator.state_from_residue(&residue);
        }
    }
}

/// The new digits. Before each step, `slip` may change the state; it gets the place of that output, counted from 1.
fn digits(
    generator: &Generator,
    mut state: State,
    count: usize,
    mut slip: impl FnMut(usize, &mut State),
) -> Vec<Integer> {
    let next = |place| {
        slip(place, &mut state);
        generator.step(&mut state);
        state.digits[generator.lag() - 1].clone()
    };
    (1..=count).map(next).collect()
}

fn generator_of(check: &Check) -> &Generator {
    match check.recurrence() {
        Recurrence::Carry(generator) => generator,
        other => panic!("{other:?} has no carry"),
    }
}

fn drawn(family: Family, base: Integer, lag: usize, rng: &mut TestRng) -> Generator {
    let half = Integer::from(&base >> 1);
    let large = below(&Integer::from(&half - 1), rng) + &half;
    match family.parameter() {
        Parameter::Multiplier => Generator::with_multiplier(family, base, lag, large).unwrap(),
        Parameter::ShortLag => {
            Generator::with_short_lag(family, base, lag + 2, 1 + rng.next_u32() as usize % lag).unwrap()
        }
        Parameter::Coefficients => loop {
            let signed = |_| below(&half, rng) - Integer::from(&half >> 1);
            let coefficients = (0..lag).map(signed).chain([large.clone()]).collect();
            // A slip often gives the state a small factor of m, and only a sparse family tells m from its divisors.
            if let Ok(generator) = Generator::with_coefficients(base.clone(), coefficients)
                && !(2..1000).any(|factor| generator.modulus().is_divisible_u(factor))
            {
                return generator;
            }
        },
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 60, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    })]

    /// The digits of `fmc` are those of `mwc`.
    #[test]
    fn every_family_is_recovered_with_and_without_a_slip(
        bits in prop::sample::select(vec![16_u32, 24, 31, 32, 48, 64, 128]),
        less in 0..2,
        lag in prop_oneof![1..5_usize, 1..60_usize],
        seed: u8,
    ) {
        let rng = &mut random(seed);
        for family in Family::ALL {
            let generator = drawn(family, two_to(bits) - less, lag, rng);
            let lag = generator.lag();
            let state = sound_state(&generator, rng);
            let right = digits(&generator, state.clone(), 5 * lag + 40, |_, _| {});
            let slip = lag + 4 + rng.next_u32() as usize % (4 * lag + 30);
            let slipped = digits(&generator, state, right.len(), |place, state| state.carry += i32::from(place == slip));

            let least = 2 * lag + if bits < 24 { 6 } else { 5 };
            for (outputs, slip) in [(&right[..least], None), (&right[..], None), (&slipped[..], Some(slip))] {
                let check = identify(outputs).unwrap_or_else(|_| panic!("{generator}, {} outputs", outputs.len()));
                let found = generator_of(&check);
                prop_assert_eq!((found.base(), found.terms()), (generator.base(), generator.terms()));
                prop_assert!(found.family().has_states_of(family), "{} as {}", generator, found);
                let departure = check.departure().map(|departure| (departure.first, departure.expected.clone()));
                prop_assert_eq!(departure, slip.map(|place| (place as u64, Some(right[place - 1].clone()))));
            }
        }
    }
}

#[test]
fn ten_thousand_files_of_noise_are_not_named() {
    let rng = &mut random(1);
    let ranges = [two_to(32), two_to(64), two_to(16), two_to(24), two_to(31) - 1, two_to(8), 10.into(), 2.into()];
    for file in 0..10_000 {
        let range = &ranges[file % ranges.len()];
        // Most files are just long enough for a short lag, where chance would show first.
        let bits = if file % 1000 < ranges.len() / 4 { 4000 } else { 100 + rng.next_u32() % 200 };
        let count = (bits / range.significant_bits()).max(7);
        let outputs: Vec<Integer> = (0..count).map(|_| below(range, rng)).collect();
        assert!(identify(&outputs).is_err(), "{outputs:?}");
    }
}

#[test]
fn patterns_that_fit_every_base_are_not_named() {
    let fibonacci = std::iter::successors(Some([1_u64, 1]), |&[x, y]| Some([y, x + y])).map(|[x, _]| x);
    let cycle = [693_968_569, 3_776_248_345, 1_429_218_845, 44_760_066, 4_136_716_891];
    let patterns: [Vec<u64>; 6] = [
        vec![u64::from(u32::MAX) / 3; 100],
        (1..1000).collect(),
        (1..300).map(|n| n * n).collect(),
        (0..60).map(|n| 1 << n).collect(),
        fibonacci.take(80).collect(),
        cycle.repeat(20),
    ];
    assert!(identify(&vec![Integer::new(); 100]).is_err());
    for pattern in patterns {
        let outputs: Vec<Integer> = pattern.iter().map(|&output| output.into()).collect();
        assert!(identify(&outputs).is_err_and(|search| search.has_pattern), "{pattern:?}");
    }
}

#[test]
fn other_bases_and_the_shortest_reading_are_found() {
    let rng = &mut random(2);
    let short_lag = |family, base: u64, lag, short| Generator::with_short_lag(family, base.into(), lag, short).unwrap();
    let general = |base, coefficients: &[i128]| {
        Generator::with_coefficients(base, coefficients.iter().map(|&coefficient| coefficient.into()).collect())
            .unwrap()
    };
    for generator in [
        mwc(two_to(16), 1, 65274),
        mwc(10.into(), 1, 7),
        mwc(1000.into(), 2, 672),
        mwc(two_to(8), 3, 207),
        short_lag(Family::Awc, 6, 21, 2),
        short_lag(Family::SwbI, 2, 9, 2),
        short_lag(Family::SwbI, (1 << 32) - 5, 43, 22),
        general(two_to(32), &[-1, 5115, 1776, 1492, 2_111_111_111]),
        general(two_to(64), &[0xf054_c3da_46af_b70f, 0, 0, 0xff96_3a86_efd0_88a2]),
    ] {
        let outputs = digits(&generator, sound_state(&generator, rng), 300, |_, _| {});
        assert_eq!(*generator_of(&identify(&outputs).unwrap()), generator);
    }
}

#[test]
fn a_signed_carry_is_seen_through() {
    let rng = &mut random(3);
    for generator in [mwc(two_to(32), 1, 4_294_957_665), mwc(two_to(32), 3, 4_291_611_750)] {
        let state = sound_state(&generator, rng);
        let outputs = digits(&generator, state, 2000, |_, state| state.carry.keep_signed_bits_mut(32));
        let check = identify(&outputs).unwrap();
        assert_eq!(*generator_of(&check), generator);
        assert!((900..1100).contains(&check.departure().unwrap().count));
    }
}

#[test]
fn a_seed_that_shares_a_factor_with_the_modulus_is_reported() {
    let rng = &mut random(4);
    let awc = Generator::with_short_lag(Family::Awc, two_to(32), 7, 2).unwrap();
    for generator in [mwc(two_to(32), 1, 4_294_957_666), mwc(two_to(64), 3, 0xff00_0000_0000_0001), awc] {
        let factor = (3..).find(|&factor| generator.modulus().is_divisible_u(factor)).unwrap();
        let state = generator.state_from_residue(&(generator.residue(&sound_state(&generator, rng)) * factor));
        let check = identify(&digits(&generator, state, 30, |_, _| {})).unwrap();
        assert_eq!((generator_of(&check), check.shared_factor()), (&generator, Some(factor.into())));
    }
}

#[test]
fn the_generator_that_filled_the_seed_is_not_taken_for_the_generator() {
    let seeder = mwc(two_to(32), 1, 698_769_069);
    let generator = mwc(two_to(32), 256, 809_430_660);
    let seed = digits(&seeder, sound_state(&seeder, &mut random(5)), 256, |_, _| {});
    let outputs = digits(&generator, State { digits: seed, carry: 362_436.into() }, 600, |_, _| {});
    assert_eq!(*generator_of(&identify(&outputs).unwrap()), generator);
}

#[test]
fn plain_lcgs_are_recovered_with_and_without_a_slip() {
    for (modulus, multiplier, increment) in [
        (1_u128 << 32, 69069_u128, 362_437_u128),
        ((1 << 31) - 1, 16807, 0),
        (1 << 31, 65539, 0),
        (233_280, 9301, 49297),
        (1 << 48, 0x5_deec_e66d, 11),
        (1 << 64, 6_364_136_223_846_793_005, 1_442_695_040_888_963_407),
    ] {
        let lcg = Recurrence::Lcg(Lcg::new(modulus.into(), multiplier.into(), increment.into()).unwrap());
        let right = std::iter::successors(Some(1), |x| Some((multiplier * x + increment) % modulus));
        let mut outputs: Vec<Integer> = right.take(40).map(Integer::from).collect();
        let check = identify(&outputs).unwrap();
        assert_eq!((check.recurrence(), check.departure()), (&lcg, None));

        let lost = outputs.remove(3);
        let check = identify(&outputs).unwrap();
        let departure = check.departure().unwrap();
        assert_eq!((check.recurrence(), departure.first, departure.count), (&lcg, 4, 1));
        assert_eq!(departure.expected, Some(lost));
    }
}

/// Single outputs take the plain path, and long batches leap.
#[test]
fn a_check_does_not_depend_on_its_batches() {
    let rng = &mut random(6);
    for (family, base) in Family::ALL.into_iter().flat_map(|family| [(family, two_to(64)), (family, 1000.into())]) {
        let generator = drawn(family, base, 5, rng);
        let slips = |place, state: &mut State| state.carry += i32::from(place == 777 || place == 1801);
        let outputs = digits(&generator, sound_state(&generator, rng), 3000, slips);
        let [single, batched] = [1, 100].map(|size| {
            let mut check = Check::new(Recurrence::Carry(generator.clone()));
            outputs.chunks(size).for_each(|batch| check.take(batch));
            (check.outputs(), check.following(), check.departure().cloned().unwrap())
        });
        assert!(single.2.first == 777 && single.2.last >= 1801 && single.2.count <= 4, "{generator}: {single:?}");
        assert_eq!(single, batched, "{generator}");
    }
}
