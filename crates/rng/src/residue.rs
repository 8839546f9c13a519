//! Arithmetic modulo m = a b^r + short b^s + a0, on digits of the generator's own base.
//!
//! The digits that a generator holds and goes on to make are the b-adic expansion of -h/m, for an integer h that each
//! step divides by b modulo m. Montgomery's reduction in base b does the same, and m has three terms, so it is cheap.

use core::cmp::Ordering;
use core::marker::PhantomData;

use crate::rule::{Rule, truncate};

/// One place of a number under construction, worth `low + high b`. Two parts keep sums of 128-bit products exact.
struct ColumnSum<R> {
    low: i128,
    high: i128,
    rule: PhantomData<R>,
}

impl<R: Rule> ColumnSum<R> {
    const BASE: i128 = R::SHAPE.base as i128;

    fn new(low: i128) -> Self {
        Self { low, high: 0, rule: PhantomData }
    }

    #[inline(always)]
    fn add(&mut self, coefficient: i128, digit: impl Into<u64>) {
        let product = u128::from(coefficient.unsigned_abs() as u64) * u128::from(digit.into());
        let sign = if coefficient < 0 { -1 } else { 1 };
        if R::SHAPE.base <= 1 << 32 {
            self.low += sign * product as i128;
        } else {
            self.low += sign * (product % R::SHAPE.base) as i128;
            self.high += sign * (product / R::SHAPE.base) as i128;
        }
    }

    /// Adds the multiple of a0 that clears this place, and returns the factor.
    fn cancel(&mut self) -> R::Word {
        let digit = R::SHAPE.cancel(const { R::SHAPE.digit_factor() }, self.low.rem_euclid(Self::BASE) as u64);
        self.add(R::SHAPE.a0, digit);
        truncate(digit)
    }

    /// Returns the digit of this place, and becomes the carry into the next.
    fn shift(&mut self) -> R::Word {
        let digit = self.low.rem_euclid(Self::BASE);
        *self = Self::new(self.high + self.low.div_euclid(Self::BASE));
        truncate(digit as u64)
    }
}

fn wide(digit: impl Into<u64>) -> i128 {
    i128::from(digit.into())
}

/// The number `top b^LAG + low`. It lies in 0..m, but for [`Self::one_step`], which is below 2m.
#[derive(Clone, Debug)]
pub(crate) struct Residue<R: Rule, const LAG: usize> {
    low: [R::Word; LAG],
    top: R::Word,
}

impl<R: Rule, const LAG: usize> Residue<R, LAG> {
    /// b^LAG: the factor that makes [`Self::times`] divide by b.
    pub(crate) fn one_step() -> Self {
        Self { low: [R::Word::default(); LAG], top: truncate(1) }
    }

    /// b^(LAG+2): the factor that makes [`Self::times`] multiply by b.
    pub(crate) fn one_step_back() -> Self {
        Self::one_step().times_base().times_base()
    }

    /// By double-and-add, since a shift by one digit would overflow the top.
    fn times_base(&self) -> Self {
        (0..R::SHAPE.base.ilog2()).rev().fold(self.clone(), |half, bit| {
            let doubled = half.plus(&half);
            if R::SHAPE.base >> bit & 1 == 1 { doubled.plus(self) } else { doubled }
        })
    }

    fn plus(&self, other: &Self) -> Self {
        let mut column = ColumnSum::<R>::new(0);
        let low = core::array::from_fn(|place| {
            column.low += wide(self.low[place]) + wide(other.low[place]);
            column.shift()
        });
        Self::reduced(low, column.low + wide(self.top) + wide(other.top))
    }

    /// h modulo m, for digits given oldest first.
    pub(crate) fn of_state(digits: &[R::Word; LAG], carry: R::Word) -> Self {
        let mut column = ColumnSum::<R>::new(0);
        let low = core::array::from_fn(|place| {
            column.add(-R::SHAPE.a0, digits[place]);
            if let Some(earlier) = place.checked_sub(R::SHAPE.short_lag) {
                column.add(-R::SHAPE.short, digits[earlier]);
            }
            column.shift()
        });
        Self::reduced(low, column.low + wide(carry) + R::SHAPE.carry_offset)
    }

    /// The digits, oldest first, and the carry of the one state on a cycle that has this residue.
    pub(crate) fn to_state(&self) -> ([R::Word; LAG], R::Word) {
        let mut digits = [R::Word::default(); LAG];
        let mut column = ColumnSum::<R>::new(0);
        for place in 0..LAG {
            column.low += wide(self.low[place]);
            if let Some(earlier) = place.checked_sub(R::SHAPE.short_lag) {
                column.add(R::SHAPE.short, digits[earlier]);
            }
            digits[place] = column.cancel();
            column.shift();
        }
        (digits, truncate((column.low + wide(self.top) - R::SHAPE.carry_offset) as u64))
    }

    /// The Montgomery product: `self other / b^(LAG+1)` modulo m.
    pub(crate) fn times(&self, other: &Self) -> Self {
        Self::montgomery(|column, place| {
            let first = (place + 1).saturating_sub(LAG);
            let end = LAG.min(place + 1);
            if first < end {
                for (&x, &y) in self.low[first..end].iter().zip(other.low[first..end].iter().rev()) {
                    column.add(wide(x), y);
                }
            }
            if let Some(rest) = place.checked_sub(LAG) {
                column.add(wide(self.top), other.digit(rest));
                if rest < LAG {
                    column.add(wide(other.top), self.low[rest]);
                }
            }
        })
    }

    /// The product with [`Self::one_step`], in linear time.
    pub(crate) fn over_base(&self) -> Self {
        Self::montgomery(|column, place| {
            if let Some(rest) = place.checked_sub(LAG) {
                column.low += wide(self.digit(rest));
            }
        })
    }

    fn digit(&self, place: usize) -> R::Word {
        match place.cmp(&LAG) {
            Ordering::Less => self.low[place],
            Ordering::Equal => self.top,
            Ordering::Greater => R::Word::default(),
        }
    }

    /// Divides by b^(LAG+1), modulo m, the number whose places 0..=2 LAG are given by `add_place`.
    fn montgomery(add_place: impl Fn(&mut ColumnSum<R>, usize)) -> Self {
        let mut quotient = Self { low: [R::Word::default(); LAG], top: R::Word::default() };
        let mut low = [R::Word::default(); LAG];
        let mut column = ColumnSum::<R>::new(0);
        for place in 0..=2 * LAG {
            add_place(&mut column, place);
            for (coefficient, lag) in [(R::SHAPE.short, R::SHAPE.short_lag), (i128::from(R::SHAPE.a), LAG)] {
                if let Some(earlier) = place.checked_sub(lag) {
                    column.add(coefficient, quotient.digit(earlier));
                }
            }
            match place.cmp(&LAG) {
                Ordering::Less => quotient.low[place] = column.cancel(),
                Ordering::Equal => quotient.top = column.cancel(),
                Ordering::Greater => {}
            }
            let digit = column.shift();
            if place > LAG {
                low[place - LAG - 1] = digit;
            }
        }
        Self::reduced(low, column.low)
    }

    /// `top b^LAG + low` modulo m.
    fn reduced(mut low: [R::Word; LAG], mut top: i128) -> Self {
        // One more m than the top digits suggest leaves a negative number or nearly; the loops settle the rest.
        let estimate = top.div_euclid(i128::from(R::SHAPE.a)) + 1;
        Self::add_moduli(&mut low, &mut top, -estimate);
        while top >= 0 {
            Self::add_moduli(&mut low, &mut top, -1);
        }
        while top < 0 {
            Self::add_moduli(&mut low, &mut top, 1);
        }
        Self { low, top: truncate(top as u64) }
    }

    fn add_moduli(low: &mut [R::Word; LAG], top: &mut i128, count: i128) {
        let mut column = ColumnSum::<R>::new(count * R::SHAPE.a0);
        for (place, digit) in low.iter_mut().enumerate() {
            column.low += wide(*digit);
            if place == R::SHAPE.short_lag {
                column.low += count * R::SHAPE.short;
            }
            *digit = column.shift();
        }
        *top += column.low + count * i128::from(R::SHAPE.a);
    }
}
