//! The deep sieve across lags, for candidates that form no line: a hash join of two lists of residues modulo p.
//!
//! For a list of multipliers it is the baby-step giant-step method (Shanks 1971). With r = g s + j, the prime divides
//! a b^r + c if a b^j = -c / b^(g s). So n multipliers at L neighbouring lags cost n s + L/s products, not n L.
//! For two lags, p divides b^r ± b^s + c if b^s = ∓(b^r + c).

use std::ops::Range;

use mwckit_numtheory::WordMontgomery;
use rug::Integer;

use super::further_lags;
use crate::base::Base;
use crate::modular::PrimeFields;
use crate::{Candidates, Search};

/// With more residues for each prime, trial division of the candidates that are left is as good.
const MAX_KEYS: usize = 1 << 15;
/// The words of all multipliers, which bound the time for a chunk of primes.
const MAX_WORDS: usize = 1 << 15;

enum Columns {
    /// The multipliers, and the number s of baby steps for each.
    Multipliers(Vec<Integer>, usize),
    /// The short lags, and whether their term is negative.
    ShortLags(Range<usize>, bool),
}

/// A lag, and the positions of the candidates that a factor at that lag rules out.
struct Row {
    lag: usize,
    positions: Range<u128>,
}

pub(super) struct Join {
    columns: Columns,
    /// By rising lag.
    rows: Vec<Row>,
    /// -c and, for safe primes, 1 - c.
    targets: Vec<Integer>,
}

impl Join {
    /// `None` for a sample, and for too many candidates at one lag.
    pub(super) fn new(search: &Search, window: Range<u128>) -> Option<Self> {
        let Search { spec, space, .. } = search;
        let sections =
            space.sections().iter().filter(|section| window.start < section.end() && section.start < window.end);
        let mut rows = Vec::new();
        for section in sections {
            let lags = [section.lag].into_iter().chain(further_lags(spec));
            rows.extend(lags.map(|lag| Row { lag, positions: section.start..section.end() }));
        }
        rows.sort_by_key(|row| row.lag);
        let span = rows.last()?.lag - rows[0].lag + 1;

        let generator = space.generator(window.start).filter(|_| spec.sample.is_none())?;
        let [(_, constant), (_, next), ..] = generator.terms() else { return None };
        let columns = match &spec.candidates {
            Candidates::List(list)
                if list.iter().map(|a| a.significant_digits::<u64>()).sum::<usize>() <= MAX_WORDS =>
            {
                let cost = |steps: &usize| list.len() * steps + rows.len().min(span.div_ceil(*steps));
                Columns::Multipliers(list.clone(), (1..=MAX_KEYS / list.len()).take(span).min_by_key(cost)?)
            }
            Candidates::ShortLags(range) => {
                let short_lags = *range.start()..rows.last()?.lag.min(range.end().saturating_add(1));
                Columns::ShortLags(Some(short_lags).filter(|lags| lags.len() <= MAX_KEYS)?, next.is_negative())
            }
            _ => return None,
        };
        let targets = (0..=u8::from(search.requirement.is_safe())).map(|t| Integer::from(t - constant)).collect();
        Some(Self { columns, rows, targets })
    }

    pub(super) fn prime_ns(&self, base: &Base) -> f64 {
        let (keys, probes) = match &self.columns {
            Columns::Multipliers(list, steps) => {
                (list.len() * steps, self.rows.chunk_by(|a, b| a.lag / steps == b.lag / steps).count())
            }
            Columns::ShortLags(lags, _) => (lags.len(), self.rows.len()),
        };
        100.0 + base.inverse_ns() + 5.0 * (keys + probes * self.targets.len()) as f64
    }

    pub(super) fn strike(&self, chunk: &PrimeFields, base: &Base, strike: &mut dyn FnMut(u128)) {
        let mut strike = |row: &Row, column: usize| {
            Some(row.positions.start + column as u128)
                .filter(|position| row.positions.contains(position))
                .map(&mut *strike)
        };
        let (bases, mut keys) = (base.powers(chunk, 1), Keys::default());
        let targets: Vec<_> = self.targets.iter().map(|target| chunk.residues(target)).collect();
        let (ones, primes) = (chunk.powers(&bases, 0), chunk.fields.iter().enumerate().filter(|&(i, _)| bases[i] != 0));
        match &self.columns {
            Columns::Multipliers(list, steps) => {
                let giants = base.inverse_powers(chunk, *steps);
                let groups: Vec<_> = self
                    .rows
                    .chunk_by(|a, b| a.lag / steps == b.lag / steps)
                    .map(|rows| (rows[0].lag / steps, rows))
                    .collect();
                for (i, &field) in primes {
                    keys.values.clear();
                    keys.values.extend(list.iter().map(|a| chunk.residue(i, a)));
                    for key in list.len()..list.len() * steps {
                        keys.values.push(field.multiply(keys.values[key - list.len()], bases[i]));
                    }
                    keys.index();
                    let mut power = RisingPower { field, base: giants[i], exponent: 0, value: ones[i] };
                    for &(giant, rows) in &groups {
                        let power = power.at(giant);
                        for key in targets.iter().flat_map(|target| keys.matches(field.multiply(target[i], power))) {
                            let at_lag = rows.iter().filter(|row| row.lag % steps == key / list.len());
                            at_lag.for_each(|row| _ = strike(row, key % list.len()));
                        }
                    }
                }
            }
            Columns::ShortLags(short_lags, is_negative) => {
                for (i, &field) in primes {
                    let powers = RisingPower { field, base: bases[i], exponent: 0, value: ones[i] };
                    let (mut short, mut long) = (powers, powers);
                    keys.values.clear();
                    keys.values.extend(short_lags.clone().map(|lag| short.at(lag)));
                    keys.index();
                    for row in &self.rows {
                        for target in &targets {
                            let (x, y) = (target[i], long.at(row.lag));
                            let wanted = if *is_negative { field.subtract(y, x) } else { field.subtract(x, y) };
                            keys.matches(wanted).for_each(|key| _ = strike(row, key));
                        }
                    }
                }
            }
        }
    }
}

/// The powers of one base, for exponents that never fall.
#[derive(Clone, Copy)]
struct RisingPower {
    field: WordMontgomery,
    base: u64,
    exponent: usize,
    value: u64,
}

impl RisingPower {
    fn at(&mut self, exponent: usize) -> u64 {
        let (mut square, mut rest) = (self.base, exponent - self.exponent);
        while rest > 0 {
            if rest % 2 == 1 {
                self.value = self.field.multiply(self.value, square);
            }
            rest /= 2;
            if rest > 0 {
                square = self.field.multiply(square, square);
            }
        }
        self.exponent = exponent;
        self.value
    }
}

/// A hash table with chaining from residues to their places in `values`.
#[derive(Default)]
struct Keys {
    values: Vec<u64>,
    /// One more than the first place with each hash, and than the next one with the same hash; 0 for none.
    heads: Vec<u16>,
    links: Vec<u16>,
}

const _: () = assert!(MAX_KEYS < u16::MAX as usize, "places are stored as u16");

impl Keys {
    /// The residues are spread evenly, so their low bits serve as the hash. Most heads stay empty, which keeps the
    /// branch of a failed search predictable.
    fn index(&mut self) {
        self.heads.clear();
        self.heads.resize((16 * self.values.len()).next_power_of_two(), 0);
        self.links.clear();
        let mask = self.heads.len() - 1;
        for (place, &value) in (1..).zip(&self.values) {
            self.links.push(std::mem::replace(&mut self.heads[value as usize & mask], place));
        }
    }

    fn matches(&self, value: u64) -> impl Iterator<Item = usize> {
        let place = |link: u16| usize::from(link).checked_sub(1);
        let first = place(self.heads[value as usize & (self.heads.len() - 1)]);
        std::iter::successors(first, move |&key| place(self.links[key])).filter(move |&key| self.values[key] == value)
    }
}
