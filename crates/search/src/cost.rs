//! A rough model of what a candidate costs. It chooses the order of the filters, the depth of the sieve and the size
//! of a block, and so changes no row.
//!
//! A sieve to depth D leaves a share (2 e^-gamma / ln D)^k of the candidates, where k numbers must be prime (Mertens'
//! theorem), and has about D / ln D primes. Times are nanoseconds on one core of a Granite Rapids Xeon.

use std::f64::consts::LN_2;

use mwckit_model::{Family, log2};
use rug::Integer;

use crate::Kernel;
use crate::early_scores::EarlyScores;
use crate::sieve::{DEEPEST, MAX_POWERS};
use crate::spec::{Candidates, Require, Spec};

/// A class of the wheel then has 160 KB of bits, which stay in the L2 cache.
const LONGEST_BLOCK: f64 = (1 << 27) as f64;
/// The rows, the progress bar and the checkpoint wait for a whole block.
const BLOCK_NS: f64 = 1e9;
/// These two bound the memory of a block.
const BLOCK_HITS: f64 = (1 << 16) as f64;
const BLOCK_SURVIVORS: f64 = (1 << 20) as f64;

/// For one sieving prime: its row of the table, each word of a line's numbers, and its turn in one class of the wheel.
const TABLE_NS: f64 = 25.0;
const WORD_NS: f64 = 1.0;
const CLASS_NS: f64 = 1.5;
/// 2 / e^gamma, from Mertens' theorem for odd numbers.
const MERTENS: f64 = 1.12;
/// The tests of the halves and of further lags add a little to the first one.
const TESTS_OF_A_SURVIVOR: f64 = 1.2;
/// From this size on, candidates that form no line are sieved together, not divided one by one.
const JOINED_BITS: f64 = 2048.0;

/// About log2 of the moduli at a lag.
pub(crate) fn modulus_bits(spec: &Spec, lag: usize) -> f64 {
    top_bits(spec) + lag as f64 * log2(&spec.base.clone().max(2.into()))
}

fn top_bits(spec: &Spec) -> f64 {
    let largest = |values: [&Integer; 2]| log2(&values[0].clone().abs().max(values[1].clone().abs()).max(2.into()));
    match &spec.candidates {
        Candidates::Range(range) => largest([&range.first, &range.last()]),
        Candidates::Coefficients(all) => all.last().map_or(1.0, |top| largest([&top.first, &top.last()])),
        Candidates::List(list) => list.first().map_or(1.0, |a| largest([a, a])),
        Candidates::ShortLags(_) => 1.0,
    }
}

/// The share of the candidates that a sieve to `depth` leaves, if `conditions` numbers must be prime.
pub(crate) fn survivors(depth: f64, conditions: i32) -> f64 {
    (MERTENS / libm::log(depth)).powi(conditions)
}

pub(crate) struct Costs {
    pub(crate) bits: f64,
    /// One base-2 test.
    pub(crate) test_ns: f64,
    /// The scores that come before the tests, if that is cheaper.
    pub(crate) early_scores: Option<EarlyScores>,
    /// How many numbers must be prime.
    conditions: i32,
    moduli: f64,
    /// The words of the numbers that place a line.
    line_words: f64,
    hit_ns: f64,
    forms_lines: bool,
    in_kernel: bool,
    holds_hits: bool,
}

impl Costs {
    pub(crate) fn new(spec: &Spec, lag: usize, kernel: Kernel) -> Self {
        let (bits, top_bits, is_gmwc) = (modulus_bits(spec, lag), top_bits(spec), spec.family == Family::Gmwc);
        let forms_lines = matches!(spec.candidates, Candidates::Range(_) | Candidates::Coefficients(_));
        let in_kernel = forms_lines && bits <= f64::from(kernel.max_bits(spec.base.is_power_of_two()));
        // The low bits of m + 1 or m - 1 that are zero cost a reduction nothing.
        let zeros = if is_gmwc { 0.0 } else { lag as f64 * f64::from(spec.base.find_one(0).unwrap_or(0)) };
        let test_ns = if in_kernel { kernel.test_ns(bits, zeros) } else { 0.2 * bits * bits + 2e3 };

        let safe = spec.require == Require::SafePrime;
        let needs_factoring = if safe { is_gmwc } else { spec.family != Family::Cmwc };
        let share = if spec.require == Require::Prime || safe { 0.02 } else { 0.4 };
        let factoring_ns = (share * 1e9 * spec.effort).min(libm::exp2(bits / 6.0) * 20.0);
        let ranks = spec.is_ranked() && spec.count.is_none();
        let proof_ns = match (in_kernel, needs_factoring) {
            (true, false) if safe => 300.0 + 3.0 * test_ns,
            (true, _) if ranks => 0.0,
            (true, _) if !needs_factoring || bits <= 64.0 => 3e3 + 4.0 * test_ns,
            _ => 2e4 + 4.0 * bits * bits + if needs_factoring { factoring_ns } else { 0.0 },
        };
        let score_ns =
            spec.scoring.as_ref().map_or(0.0, |scoring| 40.0 * scoring.criteria.dimensions.last().pow(2) as f64);
        let moduli = (1 + spec.also_lags.len()).min(MAX_POWERS) as i32;
        Self {
            bits,
            test_ns,
            early_scores: EarlyScores::new(spec, test_ns * TESTS_OF_A_SURVIVOR),
            conditions: moduli * if safe { 2 } else { 1 },
            moduli: moduli.into(),
            line_words: 1.0 + if is_gmwc { bits } else { top_bits } / 64.0,
            hit_ns: score_ns + proof_ns,
            forms_lines,
            in_kernel,
            holds_hits: !ranks,
        }
    }

    /// About the share of the candidates that are prime, or safe primes.
    pub(crate) fn density(&self) -> f64 {
        (1.7 / (self.bits * LN_2)).min(1.0).powi(self.conditions)
    }

    pub(crate) fn survivors(&self, depth: f64) -> f64 {
        survivors(depth, self.conditions)
    }

    /// About the share of the sieve's survivors that are tested.
    pub(crate) fn tested_share(&self) -> f64 {
        self.early_scores.as_ref().map_or(1.0, |early| early.screen.passing_share())
    }

    /// The early scores and the tests of a candidate that passed the sieve.
    fn survivor_ns(&self) -> f64 {
        let scores_ns = self.early_scores.as_ref().map_or(0.0, |early| early.screen.multiplier_ns());
        scores_ns + self.tested_share() * self.test_ns * TESTS_OF_A_SURVIVOR
    }

    /// How many candidates pass a sieve to `depth` for each one that is prime. One odd number in ln(m)/2 is prime.
    pub(crate) fn survivors_per_prime(&self, depth: f64) -> f64 {
        self.survivors(depth) * (self.bits * LN_2 / 2.0).powi(self.conditions)
    }

    /// Whether a block has so few tests that a sieve of its own would be too shallow.
    pub(crate) fn deserves_deep_sieve(&self) -> bool {
        !self.in_kernel && self.bits >= JOINED_BITS
    }

    pub(crate) fn candidate_ns(&self) -> f64 {
        let unsieved = if self.forms_lines { 0.4 } else { 1e3 + 10.0 * self.bits };
        let deepest = if self.deserves_deep_sieve() { f64::MAX } else { DEEPEST.into() };
        let survivors = self.survivors((self.test_ns * 1e4).min(deepest));
        unsieved + survivors * self.survivor_ns() + self.density() * self.tested_share() * self.hit_ns
    }

    pub(crate) fn longest_block(&self) -> u32 {
        let by_hits = if self.holds_hits { BLOCK_HITS / self.density() } else { f64::MAX };
        let bounds = [BLOCK_NS / self.candidate_ns(), BLOCK_SURVIVORS / self.survivors(1e6), by_hits];
        bounds.into_iter().fold(LONGEST_BLOCK, f64::min).max(1.0) as u32
    }

    /// The cheapest depth for lines of `line` candidates, `total` in all.
    pub(crate) fn depth(&self, line: u32, total: u128) -> u32 {
        let line = f64::from(line);
        // Past a few long blocks the tables are paid for, and a longer range should not take more memory.
        let total = (total as f64).min((4.0 * line).max(4.0 * BLOCK_NS / self.candidate_ns()).min(4.0 * LONGEST_BLOCK));
        let classes = (line / 1e5).clamp(1.0, if self.conditions > 1 { 15.0 } else { 48.0 });
        let root_ns = self.line_words * WORD_NS;
        let per_prime = self.moduli * ((TABLE_NS + root_ns) / total + (root_ns + classes * CLASS_NS) / line);
        let cost = |depth: &f64| depth / libm::log(*depth) * per_prime + self.survivors(*depth) * self.survivor_ns();
        let deepest = (f64::from(DEEPEST) / self.moduli).min(libm::exp2(self.bits / 2.0));
        let depths = (8..=52).map(|half_bits| libm::exp2(f64::from(half_bits) / 2.0)).filter(|&depth| depth <= deepest);
        depths.min_by(|a, b| cost(a).total_cmp(&cost(b))).unwrap_or(7.0) as u32
    }
}
