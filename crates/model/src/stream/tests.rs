use super::start::SplitMix;
use super::*;
use crate::Family;

/// Generators of every family, with bases and coefficients at the edges of a word.
fn generators() -> Vec<Generator> {
    let mut words = SplitMix(5);
    let mut generators = Vec::new();
    for base in [2, 3, 10, 256, (1 << 32) - 1, 1 << 32, (1 << 63) + 9, (1 << 64) - 1, 1 << 64, (1_u128 << 64) + 2] {
        for lag in [1, 2, 5] {
            for family in Family::ALL {
                for multiplier in [1, base / 3, base - 1] {
                    generators.extend(Generator::with_multiplier(family, base.into(), lag, multiplier.into()));
                }
                generators.extend(Generator::with_short_lag(family, base.into(), lag, lag / 2));
            }
            for _ in 0..12 {
                let coefficient = |_| Integer::from(words.word() as i64 >> (words.word() % 8 * 9));
                generators.extend(Generator::with_coefficients(base.into(), (0..=lag).map(coefficient).collect()));
            }
        }
    }
    generators
}

/// Seeded states, and the corners, which are stuck or off every cycle.
fn states(generator: &Generator) -> Vec<State> {
    let (least, greatest) = generator.carry_range().into_inner();
    let mut states: Vec<State> = generator.seeded(1).into_iter().collect();
    for digit in [Integer::new(), Integer::from(generator.base() - 1)] {
        for carry in [least.clone(), greatest.clone(), greatest.clone() + 1000, least.clone() - 1000] {
            states.push(State { digits: vec![digit.clone(); generator.lag()], carry });
        }
    }
    states
}

#[test]
fn words_agree_with_the_plain_step() {
    let mut word_streams = 0;
    for generator in generators() {
        for state in states(&generator) {
            for returns in [Returns::NewDigit, Returns::PreviousDigit, Returns::Folded] {
                let mut fast = Stream::new(&generator, state.clone(), returns).unwrap();
                word_streams += usize::from(matches!(fast.engine, Engine::Words(_)));
                let mut plain = Stream { engine: Engine::Integers(state.clone()), ..fast.clone() };
                for length in [2, 0, 4, 18] {
                    let (mut ours, mut expected) = (vec![0; length], vec![0; length]);
                    fast.fill(&mut ours);
                    plain.fill(&mut expected);
                    assert_eq!(ours, expected, "{generator}, {state:?}, {returns}");
                }
            }
        }
    }
    assert!(word_streams > 5000, "only {word_streams} streams ran on words");
}

#[test]
fn a_skip_of_n_is_n_steps() {
    for generator in generators() {
        for start in states(&generator) {
            let mut state = start.clone();
            for steps in 0..12 {
                assert_eq!(generator.skipped(start.clone(), &steps.into()), state, "{generator}, {start:?}, {steps}");
                generator.step(&mut state);
            }
        }
    }
}

#[test]
fn no_seed_is_stuck_even_with_a_composite_modulus() {
    // m = 69 shares 3 with b - 1, so it has four stuck states.
    let generator = Generator::with_multiplier(Family::Mwc, 10.into(), 1, 7.into()).unwrap();
    for seed in 0..500 {
        let mut stream = Stream::new(&generator, generator.seeded(seed).unwrap(), Returns::NewDigit).unwrap();
        let mut digits = [0; 10];
        stream.fill(&mut digits);
        assert!(digits[5..].iter().any(|&digit| digit != digits[5]), "seed {seed}");
    }
    assert_eq!(Generator::with_multiplier(Family::Mwc, 10.into(), 1, 1.into()).unwrap().seeded(0), Err(AllStuck));
}

#[test]
fn seeding_in_words_draws_what_the_general_seeding_does() {
    let small = (3..10).filter_map(|a| Generator::with_multiplier(Family::Mwc, 10.into(), a % 2 + 1, a.into()).ok());
    for generator in generators().into_iter().chain(small) {
        for seed in 0..40 {
            assert_eq!(generator.seeded(seed), generator.drawn(&mut SplitMix(seed)), "{generator}, seed {seed}");
        }
    }
}
