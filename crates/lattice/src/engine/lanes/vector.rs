//! The instruction sets of the tuned path, and a vector of doubles on any of them.

use std::ops::{Add, Div, Mul, Sub};

use pulp::bytemuck::{cast_slice, cast_slice_mut};
use pulp::{Simd, WithSimd};

/// The instruction sets. Holding a value shows that the CPU has it.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Isa {
    #[cfg(target_arch = "x86_64")]
    Avx2(pulp::x86::V3),
    #[cfg(target_arch = "x86_64")]
    Avx512(pulp::x86::V4),
    #[cfg(target_arch = "aarch64")]
    Neon(pulp::aarch64::Neon),
}

impl Isa {
    /// The instruction sets that this CPU has, the fastest last.
    pub(crate) fn available() -> impl Iterator<Item = Self> {
        let found: [Option<Self>; _] = [
            #[cfg(target_arch = "x86_64")]
            pulp::x86::V3::try_new().map(Self::Avx2),
            #[cfg(target_arch = "x86_64")]
            pulp::x86::V4::try_new().map(Self::Avx512),
            #[cfg(target_arch = "aarch64")]
            pulp::aarch64::Neon::try_new().map(Self::Neon),
        ];
        found.into_iter().flatten()
    }

    /// How many times as long as with AVX-512 a reduction takes: a guess from the number of lanes.
    pub(super) fn slowness(self) -> f64 {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => 1.6,
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(_) => 1.0,
            #[cfg(target_arch = "aarch64")]
            Self::Neon(_) => 3.0,
        }
    }

    /// Runs `work` with these instructions enabled. It must be `#[inline(always)]`, as must all that it calls.
    ///
    /// Unlike `pulp::Arch`, this compiles no scalar copy: a CPU without vectors takes the plain path.
    pub(super) fn enable<W: WithSimd>(self, work: W) -> W::Output {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(simd) => Simd::vectorize(simd, work),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(simd) => Simd::vectorize(simd, work),
            #[cfg(target_arch = "aarch64")]
            Self::Neon(simd) => Simd::vectorize(simd, work),
        }
    }
}

/// One double for each of several lattices, in `R` registers.
#[derive(Clone, Copy)]
pub(super) struct Vector<S: Simd, const R: usize> {
    simd: S,
    registers: [S::f64s; R],
}

/// The lanes in which a comparison holds.
#[derive(Clone, Copy)]
pub(super) struct Mask<S: Simd, const R: usize> {
    simd: S,
    registers: [S::m64s; R],
}

/// `[$body; R]`, with `$i` as the index. `array::from_fn` would not always be inlined.
macro_rules! each_register {
    (|$i:ident| $body:expr) => {{
        let $i = 0;
        let mut registers = [$body; R];
        for $i in 1..R {
            registers[$i] = $body;
        }
        registers
    }};
}

/// A method that applies an operation of `pulp` to its arguments, with `self` last.
macro_rules! method {
    ($name:ident($($other:ident),*) = $operation:ident) => {
        #[inline(always)]
        pub(super) fn $name(self $(, $other: Self)*) -> Self {
            let registers = each_register!(|i| self.simd.$operation($($other.registers[i],)* self.registers[i]));
            Self { registers, ..self }
        }
    };
}

impl<S: Simd, const R: usize> Vector<S, R> {
    pub(super) const LANES: usize = R * S::F64_LANES;

    #[inline(always)]
    pub(super) fn splat(simd: S, value: f64) -> Self {
        Self { simd, registers: [simd.splat_f64s(value); R] }
    }

    #[inline(always)]
    pub(super) fn lanes(&self) -> &[f64] {
        cast_slice(&self.registers)
    }

    #[inline(always)]
    pub(super) fn lanes_mut(&mut self) -> &mut [f64] {
        cast_slice_mut(&mut self.registers)
    }

    // Both products are fused with their sums.
    method!(plus_product(x, y) = mul_add_f64s);
    method!(minus_product(x, y) = negate_mul_add_f64s);
    method!(abs() = abs_f64s);
    method!(sqrt() = sqrt_f64s);

    /// The larger of the two, or `self` if either is NaN.
    #[inline(always)]
    pub(super) fn max(self, other: Self) -> Self {
        self.is_below(other).select(other, self)
    }

    /// The smaller of the two, or `self` if either is NaN.
    #[inline(always)]
    pub(super) fn min(self, other: Self) -> Self {
        other.is_below(self).select(other, self)
    }

    /// The nearest integer, for |x| < 2^51.
    #[inline(always)]
    pub(super) fn round(self) -> Self {
        let shift = Self::splat(self.simd, crate::engine::ROUNDING_SHIFT);
        (self + shift) - shift
    }

    #[inline(always)]
    pub(super) fn is_below(self, other: Self) -> Mask<S, R> {
        let registers = each_register!(|i| self.simd.less_than_f64s(self.registers[i], other.registers[i]));
        Mask { simd: self.simd, registers }
    }
}

macro_rules! operator {
    ($trait:ident, $name:ident, $operation:ident) => {
        impl<S: Simd, const R: usize> $trait for Vector<S, R> {
            type Output = Self;

            #[inline(always)]
            fn $name(self, other: Self) -> Self {
                let registers = each_register!(|i| self.simd.$operation(self.registers[i], other.registers[i]));
                Self { registers, ..self }
            }
        }
    };
}
operator!(Add, add, add_f64s);
operator!(Sub, sub, sub_f64s);
operator!(Mul, mul, mul_f64s);
operator!(Div, div, div_f64s);

impl<S: Simd, const R: usize> Mask<S, R> {
    #[inline(always)]
    pub(super) fn any(self) -> bool {
        let mut union = self.registers[0];
        for i in 1..R {
            union = self.simd.or_m64s(union, self.registers[i]);
        }
        self.simd.first_true_m64s(union) < S::F64_LANES
    }

    #[inline(always)]
    pub(super) fn select(self, if_set: Vector<S, R>, otherwise: Vector<S, R>) -> Vector<S, R> {
        let registers =
            each_register!(|i| self.simd.select_f64s(self.registers[i], if_set.registers[i], otherwise.registers[i]));
        Vector { simd: self.simd, registers }
    }
}
