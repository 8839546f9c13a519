//! A run of multipliers, and mwckit's time on it.

use std::path::Path;

use mwckit_bench::Result;
use mwckit_model::Family;
use mwckit_search::{Candidates, Kernel, Progression, Require, Spec};
use rug::Integer;

use crate::command::{MWCKIT, rows, timed_csv};

/// Multipliers downward from `first`.
pub(crate) struct Scan {
    pub(crate) family: Family,
    pub(crate) base: Integer,
    pub(crate) lag: usize,
    pub(crate) require: Require,
    pub(crate) first: Integer,
}

impl Scan {
    /// Safe primes, from a place near the top that has no special lattice.
    pub(crate) fn new(base: u128, lag: usize) -> Self {
        let first = (Integer::from(base) * 0xfe95_f619_980c_4336_u64) >> 64;
        Self { family: Family::Mwc, base: base.into(), lag, require: Require::SafePrime, first }
    }

    pub(crate) fn cmwc(base: u128, lag: usize, require: Require) -> Self {
        Self { family: Family::Cmwc, require, ..Self::new(base, lag) }
    }

    pub(crate) fn spec(&self, len: u32) -> Result<Spec> {
        let range = Progression::new(self.first.clone(), &Integer::from(&self.first - (len - 1)), 1.into())?;
        let mut spec = Spec::new(self.family, self.base.clone(), self.lag, Candidates::Range(range));
        spec.require = self.require;
        Ok(spec)
    }

    /// The words of `mwckit` that search `len` candidates.
    pub(crate) fn words(&self, len: u32) -> String {
        let Self { family, base, lag, require, first } = self;
        let last = Integer::from(first - (len - 1));
        format!("search --family {family} --base {base} --lag {lag} --require {require} --from {first} --to {last}")
    }

    /// Runs `mwckit search` on `len` candidates, with CSV output. Returns its CPU seconds and the multipliers.
    /// Fails if any row is unproved.
    pub(crate) fn run(&self, len: u32, flags: &str) -> Result<(f64, Vec<Integer>)> {
        let (seconds, csv) = timed_csv(Path::new(MWCKIT), &format!("{} {flags}", self.words(len)))?;
        let mut found = Vec::new();
        for row in rows(&csv) {
            let row = row?;
            if row["proof"] != "proved" {
                return Err("a hit was not proved".into());
            }
            found.push(row["multiplier"].parse()?);
        }
        Ok((seconds, found))
    }

    /// The seconds for one of `len` candidates on one thread, and the hits among the first `keep`.
    pub(crate) fn time(&self, kernel: Kernel, len: u32, keep: u32) -> Result<(f64, Vec<Integer>)> {
        let (seconds, mut found) = self.run(len, &format!("--threads 1 --kernel {kernel}"))?;
        found.retain(|multiplier| Integer::from(&self.first - multiplier) < keep);
        Ok((seconds / f64::from(len), found))
    }
}
