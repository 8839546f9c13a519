//! Vectors of doubles: AVX-512, AVX2 with FMA, NEON, or plain arrays, chosen at run time.

#[cfg(target_arch = "aarch64")]
mod neon;
mod portable;
#[cfg(target_arch = "x86_64")]
mod x86;

use std::ops::{Add, Mul, Sub};

pub(super) use portable::Portable;

/// The instruction sets. Holding a value shows that the CPU has it.
#[derive(Clone, Copy, Debug)]
pub(super) enum Isa {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2(pulp::x86::V3),
    #[cfg(target_arch = "x86_64")]
    Avx512(pulp::x86::V4),
    #[cfg(target_arch = "aarch64")]
    Neon(pulp::aarch64::Neon),
}

/// Evaluates `$body` with `$simd` bound to the [`Simd`] of `$isa`.
macro_rules! dispatch {
    ($isa:expr, |$simd:ident| $body:expr) => {
        match $isa {
            Isa::Portable => {
                let $simd = $crate::arithmetic::transform::simd::Portable;
                $body
            }
            #[cfg(target_arch = "x86_64")]
            Isa::Avx2($simd) => $body,
            #[cfg(target_arch = "x86_64")]
            Isa::Avx512($simd) => $body,
            #[cfg(target_arch = "aarch64")]
            Isa::Neon($simd) => $body,
        }
    };
}
pub(super) use dispatch;

impl Isa {
    /// The instruction sets that this CPU has, the fastest last.
    pub(super) fn available() -> impl Iterator<Item = Self> {
        #[cfg(target_arch = "x86_64")]
        let native = [pulp::x86::V3::try_new().map(Self::Avx2), pulp::x86::V4::try_new().map(Self::Avx512)];
        #[cfg(target_arch = "aarch64")]
        let native = [pulp::aarch64::Neon::try_new().map(Self::Neon)];
        #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
        let native: [Option<Self>; 0] = [];
        std::iter::once(Self::Portable).chain(native.into_iter().flatten())
    }

    pub(super) fn fastest() -> Self {
        Self::available().last().unwrap_or(Self::Portable)
    }

    /// The doubles in a vector.
    pub(super) fn width(self) -> usize {
        fn width<S: Simd>(_: S) -> usize {
            S::WIDTH
        }
        dispatch!(self, |simd| width(simd))
    }
}

/// One instruction set.
pub(super) trait Simd: Copy {
    const WIDTH: usize;
    /// `[f64; WIDTH]`.
    type Array: Copy + AsRef<[f64]>;
    type Vector: Vector<Array = Self::Array>;

    /// Runs `work` with these instructions enabled. It must be `#[inline(always)]`, as must all that it calls.
    fn enable<T>(self, work: impl FnOnce() -> T) -> T;
    fn arrays(values: &[f64]) -> &[Self::Array];
    fn arrays_mut(values: &mut [f64]) -> &mut [Self::Array];
    fn load(self, values: &Self::Array) -> Self::Vector;
    fn splat(self, value: f64) -> Self::Vector;

    /// Pairs of arrays.
    #[inline(always)]
    fn rows(values: &[f64]) -> &[[Self::Array; 2]] {
        Self::arrays(values).as_chunks().0
    }

    #[inline(always)]
    fn rows_mut(values: &mut [f64]) -> &mut [[Self::Array; 2]] {
        Self::arrays_mut(values).as_chunks_mut().0
    }
}

/// Doubles in a register. Products with a sum may be fused or not.
pub(super) trait Vector: Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> {
    type Array;

    fn store(self) -> Self::Array;
    /// `self + x y`.
    fn plus_product(self, x: Self, y: Self) -> Self;
    /// `self - x y`.
    fn minus_product(self, x: Self, y: Self) -> Self;
    /// `2 self - x`.
    fn twice_minus(self, x: Self) -> Self;
    /// The larger of `self >= 0` and `|x|`.
    fn max_magnitude(self, x: Self) -> Self;
    /// `1 / self`, for powers of 2.
    fn exact_reciprocal(self) -> Self;
    /// The last lane of `before`, then all but the last of `self`.
    fn after(self, before: Self) -> Self;
    /// In runs of `run` lanes, `(a0 a1 a2 a3 ..., b0 b1 b2 b3 ...)` becomes `(a0 b0 a2 b2 ..., a1 b1 a3 b3 ...)`.
    /// That is its own inverse.
    fn interleave(self, other: Self, run: usize) -> (Self, Self);
}

/// The bits of a power of 2 and those of its reciprocal add up to this.
const RECIPROCAL_BITS: u64 = 2 * 1f64.to_bits();

/// The items of [`Simd`] that depend on the width alone.
macro_rules! arrays_of {
    ($width:literal) => {
        const WIDTH: usize = $width;
        type Array = [f64; $width];

        #[inline(always)]
        fn arrays(values: &[f64]) -> &[Self::Array] {
            values.as_chunks().0
        }

        #[inline(always)]
        fn arrays_mut(values: &mut [f64]) -> &mut [Self::Array] {
            values.as_chunks_mut().0
        }
    };
}
use arrays_of;

macro_rules! operator {
    ($type:ty, $trait:ident, $method:ident, |$x:ident, $y:ident| $body:expr) => {
        impl std::ops::$trait for $type {
            type Output = Self;

            #[inline(always)]
            fn $method(self, $y: Self) -> Self {
                let $x = self;
                $body
            }
        }
    };
}
use operator;
