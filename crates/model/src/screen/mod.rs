//! A screen of a few textbook tests, aimed at the dimension and the lags in which a generator is weakest.
//!
//! A test fails below p = 10^-9, and there are at most nine. So independent uniform outputs fail less than once in
//! 10^8 runs if the limiting distributions are exact, and less than once in 10^6 if their tails are too light by a factor
//! of 100. They are much closer: the spacings and the collisions are Poisson to within n^2 / k and n / k of their means,
//! a binomial sum has a lighter tail than the normal, and every class of a chi-square test expects 64 or more.

mod first_outputs;
mod gaps;
mod overlaps;
mod sample;
mod spacings;
mod tail;
#[cfg(test)]
mod tests;
mod xor_bias;

use std::fmt;

use crate::caution::{BIRTHDAY_BITS, coarsest_dimension};
use crate::prng::Prng;
use crate::stream::Source;
use sample::{End, Sample};
use spacings::Direction;

const FAIL_BELOW: f64 = 1e-9;
const SUSPECT_BELOW: f64 = 1e-4;

/// The sizes of the samples. Each test then takes a second or less, and about 100 MB at most.
const GAPS: usize = 1 << 22;
const XOR_STEPS: usize = 1 << 25;
const BALLS: usize = 1 << 23;
/// A longer lag, in interleaved outputs, would cost more than the test itself.
const MAX_LAG: usize = 1 << 25;

/// What a p-value means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum TestResult {
    /// The p-value is 10^-4 or more.
    Pass,
    /// The p-value is from 10^-9 to 10^-4. It may be chance, which another seed will tell.
    Suspect,
    /// The p-value is below 10^-9.
    Fail,
}

impl fmt::Display for TestResult {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Pass => "pass",
            Self::Suspect => "suspect",
            Self::Fail => "fail",
        })
    }
}

/// The outcome of one statistical test.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TestRow {
    /// The name of the test, such as `spacings-top-4d`.
    pub test: String,
    /// The size of the outputs that it read.
    pub bytes: u64,
    /// The chance that independent uniform outputs do as badly.
    pub p_value: f64,
    /// What that means.
    pub result: TestResult,
}

#[derive(Clone, Debug)]
enum Test {
    FirstOutputs,
    Overlaps,
    Spacings { end: End, direction: Direction, dimension: usize },
    Gaps,
    XorBias { end: End, lags: Vec<usize> },
    Pairs,
}

impl fmt::Display for Test {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = |end: &End| if *end == End::Top { "top" } else { "low" };
        match self {
            Self::FirstOutputs => write!(formatter, "first-outputs"),
            Self::Overlaps => write!(formatter, "overlaps"),
            Self::Spacings { direction: Direction::Across, .. } => write!(formatter, "spacings-across"),
            Self::Spacings { end, dimension, .. } => write!(formatter, "spacings-{}-{dimension}d", name(end)),
            Self::Gaps => write!(formatter, "gaps"),
            Self::XorBias { end, .. } => write!(formatter, "xor-bias-{}", name(end)),
            Self::Pairs => write!(formatter, "pairs"),
        }
    }
}

/// The tests that suit some interleaved streams.
pub struct Screen {
    tests: Vec<Test>,
    streams: usize,
    /// How often the samples are halved.
    halvings: u32,
}

impl Screen {
    /// For one or more streams whose outputs have `width` bits. It is aimed at `prng`, which stands for them all.
    pub fn new(prng: &Prng, width: u32, streams: usize) -> Self {
        Self::halved(prng, width, streams, 0)
    }

    fn halved(prng: &Prng, width: u32, streams: usize, halvings: u32) -> Self {
        // A year that is much shorter would have too few birthdays to show anything.
        let least_dimension = (year_bits(halvings) - 8).div_ceil(width).max(2) as usize;
        let dimension = coarsest_dimension(prng).unwrap_or(0).max(least_dimension);
        let ends = [End::Top, End::Low];
        let mut tests = Vec::new();
        // This one comes first, as it reads the start of each stream.
        tests.extend((streams >= first_outputs::MIN_STREAMS).then_some(Test::FirstOutputs));
        tests.push(Test::Overlaps);
        tests.extend(ends.map(|end| Test::Spacings { end, direction: Direction::Along, dimension }));
        tests.push(Test::Gaps);
        tests.extend(ends.map(|end| Test::XorBias { end, lags: lags(prng, streams) }));
        if streams > 1 {
            tests.push(Test::Pairs);
            tests.push(Test::Spacings { end: End::Top, direction: Direction::Across, dimension: least_dimension });
        }
        Self { tests, streams, halvings }
    }

    /// How many tests there are.
    pub fn test_count(&self) -> usize {
        self.tests.len()
    }

    /// Runs each test on fresh outputs. `go_on` is called often, and the rows end early if it returns false.
    pub fn run<'s>(
        &'s self,
        source: &'s mut dyn Source,
        go_on: &'s dyn Fn() -> bool,
    ) -> impl Iterator<Item = TestRow> + 's {
        let width = u64::from(source.width());
        let mut sample = Sample::new(source, self.streams, go_on);
        self.tests.iter().map_while(move |test| {
            let start = sample.count;
            let p_value = self.p_value(test, &mut sample)?;
            let result = match p_value {
                SUSPECT_BELOW.. => TestResult::Pass,
                FAIL_BELOW.. => TestResult::Suspect,
                _ => TestResult::Fail,
            };
            Some(TestRow { test: test.to_string(), bytes: (sample.count - start) * width / 8, p_value, result })
        })
    }

    fn p_value(&self, test: &Test, sample: &mut Sample) -> Option<f64> {
        let Self { streams, halvings, .. } = *self;
        match test {
            Test::FirstOutputs => first_outputs::test(sample),
            Test::Overlaps => overlaps::test(sample, BALLS >> halvings),
            &Test::Spacings { end, direction, dimension } => {
                spacings::test(sample, end, direction, dimension, year_bits(halvings))
            }
            Test::Gaps => gaps::test(sample, GAPS >> halvings),
            Test::XorBias { end, lags } => xor_bias::test(sample, *end, lags, XOR_STEPS >> halvings),
            // Two successive outputs of a stream, and the same two of its neighbour.
            Test::Pairs => xor_bias::test(sample, End::Top, &[1, streams, streams + 1], XOR_STEPS >> halvings),
        }
    }
}

/// A year of an eighth of the days takes half the birthdays.
fn year_bits(halvings: u32) -> u32 {
    BIRTHDAY_BITS - 3 * halvings
}

/// The lags of the recurrence, and the two through which a carry acts, in interleaved outputs.
fn lags(prng: &Prng, streams: usize) -> Vec<usize> {
    let mut lags = match prng.generator() {
        Some(generator) => generator.terms()[1..].iter().map(|(lag, _)| *lag).chain([1, generator.lag() + 1]).collect(),
        None => vec![1, 2, 3],
    };
    lags.sort_unstable();
    lags.dedup();
    lags.retain(|&lag| lag == 1 || lag.saturating_mul(streams) <= MAX_LAG);
    lags[lags.len().saturating_sub(xor_bias::MAX_LAGS)..].iter().map(|lag| lag * streams).collect()
}
