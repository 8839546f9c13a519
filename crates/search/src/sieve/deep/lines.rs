//! The deep sieve on lines: p divides constant + (first + step k) b^power at k = -(constant / b^power + first) / step.
//!
//! The lines of a window share the inverses of b and of the step, so a further lag costs a few products.

use rug::Integer;

use super::further_lags;
use crate::Search;
use crate::base::Base;
use crate::modular::PrimeFields;

/// With more, the sieve would deepen too slowly for the tests that come first.
const MAX_RUNS: usize = 1 << 10;
/// The words of all the runs' numbers, which bound the memory and the time for a chunk of primes.
const MAX_WORDS: usize = 1 << 18;

/// A line at one power.
struct Run {
    start: u128,
    len: u32,
    power: usize,
    constant: Integer,
    first: Integer,
}

pub(super) struct Lines {
    /// By rising power.
    runs: Vec<Run>,
    step: Integer,
    safe: bool,
}

fn words(value: &Integer) -> usize {
    value.significant_digits::<u64>()
}

impl Lines {
    /// The candidates from `start` on, which form lines. It lowers `end` if there are too many lines up to there.
    pub(super) fn new(search: &Search, start: u128, end: &mut u128) -> Self {
        let (mut runs, mut step, mut position, mut size) = (Vec::new(), Integer::new(), start, 0);
        while position < *end && runs.len() < MAX_RUNS && size < MAX_WORDS {
            let len = search.space.contiguous(position).min(*end - position) as u32;
            let Some(line) = search.space.line(position, len) else { break };
            for power in [line.power].into_iter().chain(further_lags(&search.spec)) {
                runs.push(Run {
                    start: position,
                    len,
                    power,
                    constant: line.constant.clone(),
                    first: line.first.clone(),
                });
                size += words(&line.constant) + words(&line.first);
            }
            step = line.step;
            position += u128::from(len);
        }
        *end = position;
        runs.sort_by_key(|run| run.power);
        Self { runs, step, safe: search.requirement.is_safe() }
    }

    pub(super) fn prime_ns(&self, base: &Base) -> f64 {
        let run_ns = |run: &Run| 4.0 + 1.5 * (words(&run.constant) + words(&run.first)) as f64;
        50.0 + base.inverse_ns() + self.runs.iter().map(run_ns).sum::<f64>()
    }

    pub(super) fn strike(&self, chunk: &PrimeFields, base: &Base, strike: &mut dyn FnMut(u128)) {
        let (inverse_base, inverse_step) = (base.inverse_powers(chunk, 1), chunk.reciprocals(&self.step));
        let plain_inverse_step = chunk.plain(&inverse_step);
        // 1 / (step b^power), which is 0 where p has no root. Like the two terms below, it is not in Montgomery form.
        let (mut gaps, mut power) = (plain_inverse_step.clone(), 0);
        let (mut constants, mut firsts, mut previous) = (Vec::new(), Vec::new(), None::<&Run>);
        for run in &self.runs {
            if run.power > power {
                gaps = chunk.products(&gaps, &chunk.powers(&inverse_base, (run.power - power) as u64));
                power = run.power;
            }
            if previous.is_none_or(|previous| previous.constant != run.constant) {
                constants = chunk.residues(&run.constant);
            }
            if previous.is_none_or(|previous| previous.first != run.first) {
                firsts = chunk.products(&chunk.residues(&run.first), &plain_inverse_step);
            }
            previous = Some(run);
            for (i, field) in chunk.fields.iter().enumerate().filter(|&(i, _)| gaps[i] != 0) {
                let zero = field.subtract(0, field.add(field.multiply(constants[i], gaps[i]), firsts[i]));
                for mut k in [zero, field.add(zero, gaps[i])].into_iter().take(1 + usize::from(self.safe)) {
                    while k < u64::from(run.len) {
                        strike(run.start + u128::from(k));
                        k += field.n;
                    }
                }
            }
        }
    }
}
