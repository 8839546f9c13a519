//! The numbers that enter a kernel: terms of an arithmetic progression, so that lanes are filled without GMP.

use rug::Integer;

/// The integers first + step i.
#[derive(Clone, Debug)]
pub(super) struct Linear {
    pub(super) first: Integer,
    pub(super) step: Integer,
}

impl Linear {
    pub(super) fn constant(value: impl Into<Integer>) -> Self {
        Self { first: value.into(), step: Integer::new() }
    }

    pub(super) fn at(&self, index: u64) -> Integer {
        Integer::from(&self.step * index) + &self.first
    }

    /// The index of `value`, if it is a term. The step is not 0.
    pub(super) fn index_of(&self, value: &Integer) -> Option<u64> {
        let (index, rest) = Integer::from(value - &self.first).div_rem(self.step.clone());
        index.to_u64().filter(|_| rest == 0)
    }

    pub(super) fn plus(&self, addend: i32) -> Self {
        Self { first: Integer::from(&self.first + addend), step: self.step.clone() }
    }

    /// `divisor` must divide every term.
    pub(super) fn divided_by(&self, divisor: &Integer) -> Self {
        Self { first: self.first.clone().div_exact(divisor), step: self.step.clone().div_exact(divisor) }
    }

    /// Each term over 2^`bits`, rounded down. 2^`bits` must divide the step.
    pub(super) fn shifted_right(&self, bits: u32) -> Self {
        Self { first: Integer::from(&self.first >> bits), step: Integer::from(&self.step >> bits) }
    }

    /// The largest v such that 2^v divides every term.
    pub(super) fn twos(&self) -> u32 {
        self.first.find_one(0).into_iter().chain(self.step.find_one(0)).min().unwrap_or(0)
    }
}

/// Odd numbers n >= 3 of the form first + step k, for some offsets k.
#[derive(Clone, Debug)]
pub(crate) struct Moduli {
    /// In terms of the index k >> `shift`. The offsets agree in their low bits, and leaving those out shows the whole
    /// power of 2 that divides every n + 1 or n - 1.
    pub(super) values: Linear,
    shift: u32,
    pub(super) least: Integer,
    pub(super) greatest: Integer,
}

impl Moduli {
    /// `offsets` is not empty. The result serves for any subset of them.
    pub(crate) fn new(first: &Integer, step: &Integer, offsets: &[u32]) -> Self {
        let (mut lowest, mut highest, mut differing) = (u32::MAX, 0, 0);
        for &offset in offsets {
            lowest = lowest.min(offset);
            highest = highest.max(offset);
            differing |= offset ^ offsets[0];
        }
        let shift = differing.trailing_zeros();
        let line = Linear { first: first.clone(), step: step.clone() };
        let mut ends = [lowest, highest].map(|offset| line.at(offset.into()));
        ends.sort();
        let [least, greatest] = ends;
        let values = Linear { first: line.at(u64::from(lowest) % (1 << shift)), step: line.step << shift };
        assert!(least >= 3 && values.plus(1).twos() >= 1, "Montgomery arithmetic needs odd moduli above 1");
        Self { values, shift, least, greatest }
    }

    /// (n - 1) / 2 for each n, which must be 3 modulo 4 and at least 7.
    pub(crate) fn halves(&self) -> Self {
        assert!(self.least >= 7 && self.values.plus(1).twos() >= 2, "the halves must be odd and above 1");
        let [least, greatest] = [&self.least, &self.greatest].map(|n| Integer::from(n >> 1));
        Self { values: self.values.shifted_right(1), shift: self.shift, least, greatest }
    }

    pub(crate) fn greatest(&self) -> &Integer {
        &self.greatest
    }

    /// The largest v such that 2^v divides every n - 1.
    pub(crate) fn twos_in_predecessors(&self) -> u32 {
        self.values.plus(-1).twos()
    }

    pub(super) fn index(&self, offset: u32) -> u64 {
        u64::from(offset) >> self.shift
    }

    /// The size of the largest n + 1.
    pub(super) fn bits(&self) -> u32 {
        Integer::from(&self.greatest + 1).significant_bits()
    }

    /// The sign s = 1 or -1 and the largest v for which every n is s modulo 2^v.
    pub(super) fn two_adic_form(&self) -> (i32, u32) {
        let [minus, plus] = [1, -1].map(|addend| self.values.plus(addend).twos());
        if minus >= plus { (-1, minus) } else { (1, plus) }
    }
}
