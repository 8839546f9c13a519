//! Modular products by floating-point convolution: a weighted transform for `h 2^k ± 1` with a small `h`, a zero-padded
//! one for a modulus with few nonzero digits, and McLaughlin's method for any other.
//!
//! The convolution is not trusted. A product whose terms are not all close to integers is done again by GMP, and every
//! chain in this ring is verified as a whole.

mod buffer;
mod convolution;
mod fft;
mod mclaughlin;
mod padded;
mod rounding;
mod simd;
#[cfg(test)]
mod tests;
mod weighted;
mod words;

use std::mem::swap;

use rug::Integer;

use super::monitor::Monitor;
use super::ring::{Adjustment, Ring};
use crate::effort::Stopped;
use buffer::Buffer;
use fft::Task;
use mclaughlin::McLaughlin;
use padded::Padded;
use simd::{Isa, Simd, Vector};
use weighted::Weighted;

/// A way to multiply modulo `m` by convolution. Elements are balanced words, in the rows that [`fft`] describes.
trait Method: Send + Sync {
    /// The element for `0 <= x < m`.
    fn encode(&mut self, x: &Integer, monitor: &Monitor) -> Result<Buffer, Stopped>;

    /// An integer that is congruent to the element `x`.
    fn decode(&mut self, x: &[f64], work: &mut [f64], monitor: &Monitor) -> Result<Integer, Stopped>;

    /// The length of every `work`, and of a spectrum.
    fn work_size(&self) -> usize;

    /// Does `task` on `x` in `work`, which already holds its spectrum if the task starts from that.
    fn convolve(&self, x: &[f64], work: &mut [f64], task: Task);

    /// Turns the convolution of `operands` in `work` into their adjusted product. False if a guard refused it.
    fn finish(
        &mut self,
        work: &mut [f64],
        operands: [&[f64]; 2],
        adjustment: Adjustment<&[f64]>,
        result: &mut [f64],
    ) -> bool;
}

pub(super) struct Transform {
    modulus: Integer,
    method: Box<dyn Method>,
    work: Buffer,
    /// The spectrum of a second operand that was not prepared.
    spectrum: Buffer,
    /// A product is built here, so that its operands are still there if it is refused.
    result: Buffer,
}

pub(super) struct Element {
    words: Buffer,
    /// Valid if `is_prepared`. Otherwise only its memory is kept.
    spectrum: Buffer,
    is_prepared: bool,
}

impl Element {
    fn new(words: Buffer) -> Self {
        Self { words, spectrum: Buffer::default(), is_prepared: false }
    }
}

impl Clone for Element {
    fn clone(&self) -> Self {
        Self::new(self.words.clone())
    }
}

impl Transform {
    /// `None` unless `modulus` has a form that a method needs, in `base` or in base 2.
    pub(super) fn special(modulus: &Integer, base: &Integer, monitor: &Monitor) -> Result<Option<Self>, Stopped> {
        Self::with_isa(Isa::fastest(), modulus, base, monitor)
    }

    /// For an odd modulus of no special form.
    pub(super) fn general(modulus: &Integer) -> Option<Self> {
        McLaughlin::new(Isa::fastest(), modulus).map(|method| Self::with_method(modulus, method))
    }

    fn with_isa(isa: Isa, modulus: &Integer, base: &Integer, monitor: &Monitor) -> Result<Option<Self>, Stopped> {
        let weighted = weighted::Plan::new(modulus, isa.width());
        let two = Integer::from(2);
        for base in [base].into_iter().chain((!base.is_power_of_two()).then_some(&two)) {
            if let Some(plan) = padded::Plan::new(modulus, base, isa.width())
                && weighted.is_none_or(|weighted| plan.cost <= weighted.cost)
                && let Some(method) = Padded::new(isa, plan, modulus, monitor)?
            {
                return Ok(Some(Self::with_method(modulus, method)));
            }
        }
        Ok(weighted.map(|plan| Self::with_method(modulus, Weighted::new(isa, plan, modulus))))
    }

    fn with_method(modulus: &Integer, method: impl Method + 'static) -> Self {
        let (work, spectrum, result) = (Buffer::zeros(method.work_size()), Buffer::default(), Buffer::default());
        Self { modulus: modulus.clone(), method: Box::new(method), work, spectrum, result }
    }

    /// [`Ring::product`] by convolution. False, with the value of `x` unchanged, if a guard refused it.
    fn try_product(&mut self, x: &mut Element, y: Option<&Element>, adjustment: Adjustment<&Element>) -> bool {
        let task = match y {
            Some(y) if y.is_prepared => Task::Multiply(&y.spectrum),
            Some(y) => {
                self.spectrum.set_length(self.work.len());
                self.method.convolve(&y.words, &mut self.spectrum, Task::Forward);
                Task::Multiply(&self.spectrum)
            }
            None if x.is_prepared => {
                swap(&mut self.work, &mut x.spectrum);
                Task::SquareSpectrum
            }
            None => Task::Square,
        };
        x.is_prepared = false;
        self.method.convolve(&x.words, &mut self.work, task);
        self.result.set_length(x.words.len());
        let (operands, adjustment) = ([&*x.words, &y.unwrap_or(x).words], adjustment.map(|y| &*y.words));
        let passed = self.method.finish(&mut self.work, operands, adjustment, &mut self.result);
        if passed {
            swap(&mut x.words, &mut self.result);
        }
        passed
    }

    /// For operands whose words repeat, as those of `1 / h` do, so that their errors add up instead of cancelling.
    #[cold]
    fn exact_product(
        &mut self,
        x: &Element,
        y: Option<&Element>,
        adjustment: Adjustment<&Element>,
        monitor: &Monitor,
    ) -> Result<Element, Stopped> {
        let x = self.leave(x, monitor)?;
        let product = match y {
            Some(y) => x * self.leave(y, monitor)?,
            None => x.square(),
        };
        let adjusted = match adjustment {
            Adjustment::None => product,
            Adjustment::Double => product << 1,
            Adjustment::Subtract(y) => product - self.leave(y, monitor)?,
        };
        monitor.charge_product()?;
        let residue = adjusted.modulo(&self.modulus);
        monitor.charge_product()?;
        self.enter(&residue, monitor)
    }
}

impl Ring for Transform {
    type Element = Element;

    const EXACT: bool = false;

    fn enter(&mut self, x: &Integer, monitor: &Monitor) -> Result<Element, Stopped> {
        self.method.encode(x, monitor).map(Element::new)
    }

    fn leave(&mut self, x: &Element, monitor: &Monitor) -> Result<Integer, Stopped> {
        self.method.decode(&x.words, &mut self.work, monitor)
    }

    fn prepare(&mut self, x: &mut Element) {
        x.spectrum.set_length(self.work.len());
        self.method.convolve(&x.words, &mut x.spectrum, Task::Forward);
        x.is_prepared = true;
    }

    fn product(
        &mut self,
        x: &mut Element,
        y: Option<&Element>,
        adjustment: Adjustment<&Element>,
        monitor: &Monitor,
    ) -> Result<(), Stopped> {
        if !self.try_product(x, y, adjustment) {
            *x = self.exact_product(x, y, adjustment, monitor)?;
        }
        Ok(())
    }
}

/// Adjusts the rows of a product from row `start`, before their carries.
#[inline(always)]
fn adjust<S: Simd>(simd: S, rows: &mut [[S::Array; 2]], adjustment: Adjustment<&[f64]>, start: usize) {
    match adjustment {
        Adjustment::None => {}
        Adjustment::Double => {
            for x in rows.as_flattened_mut() {
                *x = (simd.load(x) + simd.load(x)).store();
            }
        }
        Adjustment::Subtract(y) => {
            for (x, y) in rows.as_flattened_mut().iter_mut().zip(S::rows(y)[start..].as_flattened()) {
                *x = (simd.load(x) - simd.load(y)).store();
            }
        }
    }
}
