use rug::Integer;

use super::*;
use crate::stream::{Returns, Stream};
use crate::{Family, Generator};

/// Samples of 1/128 of the usual size.
const HALVINGS: u32 = 7;

fn generator(family: Family, word_bits: u32, lag: usize, multiplier: u64) -> Generator {
    Generator::with_multiplier(family, Integer::from(1) << word_bits, lag, multiplier.into()).unwrap()
}

fn fmc256() -> Generator {
    generator(Family::Fmc, 64, 3, 0xffff_1aa1_c69c_8d92)
}

fn stream(generator: &Generator, seed: u64, skip: u64) -> Stream {
    let state = generator.skipped(generator.seeded(seed).unwrap(), &skip.into());
    Stream::new(generator, state, Returns::of(generator.family())).unwrap()
}

/// The low bits of some streams, in turn.
struct InTurn {
    streams: Vec<Stream>,
    width: u32,
}

impl Source for InTurn {
    fn width(&self) -> u32 {
        self.width
    }

    fn fill(&mut self, outputs: &mut [u64]) {
        let count = self.streams.len();
        let mut own = vec![0; outputs.len() / count];
        for (index, stream) in self.streams.iter_mut().enumerate() {
            stream.fill(&mut own);
            for (output, word) in outputs[index..].iter_mut().step_by(count).zip(&own) {
                *output = word & u64::MAX >> (64 - self.width);
            }
        }
    }
}

fn rows(generator: &Generator, mut source: InTurn, streams: usize) -> Vec<TestRow> {
    let screen = Screen::halved(&generator.clone().into(), source.width, streams, HALVINGS);
    screen.run(&mut source, &|| true).collect()
}

fn failures(generator: &Generator, streams: Vec<Stream>) -> Vec<String> {
    let count = streams.len();
    let rows = rows(generator, InTurn { streams, width: generator.output_width() }, count);
    rows.into_iter().filter(|row| row.result == TestResult::Fail).map(|row| row.test).collect()
}

/// The rows of FMC-256, cut to a width and dealt out to so many streams.
fn good_rows(seed: u64, width: u32, streams: usize) -> Vec<TestRow> {
    rows(&fmc256(), InTurn { streams: vec![stream(&fmc256(), seed, 0)], width }, streams)
}

#[test]
fn a_good_source_passes_at_any_width() {
    for (width, streams, tests) in [(64, 1, 6), (33, 2, 8), (13, 300, 9), (3, 256, 9), (1, 1, 6)] {
        let rows = good_rows(1, width, streams);
        assert_eq!(rows.len(), tests);
        assert!(rows.iter().all(|row| row.result == TestResult::Pass), "{width} bits: {rows:?}");
    }
}

#[test]
fn spacings_are_aimed_at_the_short_vector() {
    let near_base = generator(Family::Mwc, 64, 1, 742_u64.wrapping_neg());
    assert_eq!(failures(&near_base, vec![stream(&near_base, 1, 0)]), ["spacings-top-3d", "spacings-low-3d"]);
    let folded = generator(Family::Fmc, 64, 1, 742_u64.wrapping_neg());
    assert_eq!(failures(&folded, vec![stream(&folded, 1, 0)]), [""; 0]);
}

#[test]
fn three_terms_show_in_the_xors_at_their_lags() {
    let swb = Generator::with_short_lag(Family::SwbI, Integer::from(1) << 64, 13, 7).unwrap();
    let failures = failures(&swb, vec![stream(&swb, 1, 0)]);
    assert!(failures.ends_with(&["xor-bias-top".into(), "xor-bias-low".into()]), "{failures:?}");
}

#[test]
fn streams_that_overlap_at_any_offset_fail() {
    for skip in [1, 1001, 20_000] {
        let failures = failures(&fmc256(), vec![stream(&fmc256(), 1, 0), stream(&fmc256(), 1, skip)]);
        assert!(failures.contains(&"overlaps".into()), "{skip}: {failures:?}");
    }
    assert_eq!(failures(&fmc256(), vec![stream(&fmc256(), 1, 0), stream(&fmc256(), 2, 0)]), [""; 0]);
}

#[test]
fn streams_in_a_small_ratio_fail_as_a_pair() {
    let mwc = generator(Family::Mwc, 64, 3, 0xfff6_2cf2_ccc0_cdaf);
    let multiple = |factor: u32| {
        let residue = mwc.residue(&mwc.seeded(1).unwrap()) * factor;
        Stream::new(&mwc, mwc.state_from_residue(&residue), Returns::NewDigit).unwrap()
    };
    assert_eq!(failures(&mwc, vec![multiple(1), multiple(3)]), ["pairs", "spacings-across"]);
}

#[test]
fn one_seed_for_many_multipliers_shows_in_the_first_outputs() {
    let nth = |index: u64| generator(Family::Fmc, 32, 1, 0xffff_0000 - 6 * 167 * index);
    let failures = |seed: fn(u64) -> u64| failures(&nth(0), (0..1024).map(|n| stream(&nth(n), seed(n), 0)).collect());
    assert!(failures(|_| 1).contains(&"first-outputs".into()));
    assert_eq!(failures(|index| index), [""; 0]);
}

#[test]
fn a_stream_that_is_stuck_fails_every_test_and_a_stopped_screen_ends() {
    let generator = fmc256();
    let stuck = Stream::new(&generator, generator.state_from_residue(&0.into()), Returns::Folded).unwrap();
    assert_eq!(failures(&generator, vec![stuck.clone()]).len(), 6);
    assert_eq!(Screen::new(&generator.into(), 64, 1).run(&mut { stuck }, &|| false).count(), 0);
}

/// Kolmogorov's statistic is above 1.95 once in 1,000 times.
#[test]
#[ignore = "takes minutes"]
fn p_values_are_uniform() {
    const SEEDS: u64 = 1000;
    for (width, streams) in [(64, 1), (16, 256)] {
        let runs: Vec<_> = (0..SEEDS).map(|seed| good_rows(seed, width, streams)).collect();
        for (index, row) in runs[0].iter().enumerate() {
            let mut p_values: Vec<f64> = runs.iter().map(|rows| rows[index].p_value).collect();
            p_values.sort_by(f64::total_cmp);
            let count = SEEDS as f64;
            let distance = |(rank, p): (usize, &f64)| (p - (rank as f64 + 0.5) / count).abs() + 0.5 / count;
            let statistic = p_values.iter().enumerate().map(distance).fold(0.0, f64::max) * count.sqrt();
            println!("{width} bits, {streams} streams, {}: {statistic:.2}, least p {:.1e}", row.test, p_values[0]);
            assert!(statistic < 1.95 && p_values[0] > 1e-6, "{}", row.test);
        }
    }
}
