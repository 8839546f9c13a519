//! Complex numbers, one to a lane, and the roots of unity.

use std::f64::consts::FRAC_PI_2;
use std::ops::{Add, Mul, Sub};

use crate::arithmetic::transform::simd::{Simd, Vector};

#[derive(Clone, Copy)]
pub(super) struct Complex<T> {
    pub(super) re: T,
    pub(super) im: T,
}

impl Complex<f64> {
    /// `exp(2 pi i angle / turn)`, where 4 divides `turn`. The argument is reduced to an octant exactly, since the
    /// error of a root adds to that of every product.
    pub(super) fn root_of_unity(angle: usize, turn: usize) -> Self {
        let quarter = turn / 4;
        let quarters = (angle + quarter / 2) / quarter;
        let (im, re) = (FRAC_PI_2 * ((angle as f64 - (quarters * quarter) as f64) / quarter as f64)).sin_cos();
        match quarters % 4 {
            0 => Self { re, im },
            1 => Self { re: -im, im: re },
            2 => Self { re: -re, im: -im },
            _ => Self { re: im, im: -re },
        }
    }

    #[inline(always)]
    pub(super) fn splat<S: Simd>(&self, simd: S) -> Complex<S::Vector> {
        Complex { re: simd.splat(self.re), im: simd.splat(self.im) }
    }
}

impl<V: Vector> Add for Complex<V> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { re: self.re + other.re, im: self.im + other.im }
    }
}

impl<V: Vector> Sub for Complex<V> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self { re: self.re - other.re, im: self.im - other.im }
    }
}

impl<V: Vector> Mul for Complex<V> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self {
            re: (self.re * other.re).minus_product(self.im, other.im),
            im: (self.re * other.im).plus_product(self.im, other.re),
        }
    }
}

impl<V: Vector> Complex<V> {
    #[inline(always)]
    pub(super) fn load<S: Simd<Vector = V>>(simd: S, re: &S::Array, im: &S::Array) -> Self {
        Self { re: simd.load(re), im: simd.load(im) }
    }

    #[inline(always)]
    pub(super) fn store(self, re: &mut V::Array, im: &mut V::Array) {
        *re = self.re.store();
        *im = self.im.store();
    }

    /// `self + x y`.
    #[inline(always)]
    pub(super) fn plus_product(self, x: Self, y: Self) -> Self {
        Self {
            re: self.re.plus_product(x.re, y.re).minus_product(x.im, y.im),
            im: self.im.plus_product(x.re, y.im).plus_product(x.im, y.re),
        }
    }

    /// `self + i x y`.
    #[inline(always)]
    pub(super) fn plus_i_product(self, x: Self, y: Self) -> Self {
        Self {
            re: self.re.minus_product(x.re, y.im).minus_product(x.im, y.re),
            im: self.im.plus_product(x.re, y.re).minus_product(x.im, y.im),
        }
    }

    /// `self + c x` for a real `c`.
    #[inline(always)]
    pub(super) fn plus_multiple(self, c: V, x: Self) -> Self {
        Self { re: self.re.plus_product(c, x.re), im: self.im.plus_product(c, x.im) }
    }

    /// `2 self - x`.
    #[inline(always)]
    pub(super) fn twice_minus(self, x: Self) -> Self {
        Self { re: self.re.twice_minus(x.re), im: self.im.twice_minus(x.im) }
    }

    /// `self / root`, for a root of unity.
    #[inline(always)]
    pub(super) fn over(self, root: Self) -> Self {
        Self {
            re: (self.re * root.re).plus_product(self.im, root.im),
            im: (self.im * root.re).minus_product(self.re, root.im),
        }
    }

    /// `self + i c x` and `self - i c x` for a real `c`.
    #[inline(always)]
    pub(super) fn plus_minus_i(self, c: V, x: Self) -> (Self, Self) {
        (
            Self { re: self.re.minus_product(c, x.im), im: self.im.plus_product(c, x.re) },
            Self { re: self.re.plus_product(c, x.im), im: self.im.minus_product(c, x.re) },
        )
    }

    /// [`Vector::interleave`] on both parts.
    #[inline(always)]
    pub(super) fn interleave(self, other: Self, run: usize) -> (Self, Self) {
        let (re, im) = (self.re.interleave(other.re, run), self.im.interleave(other.im, run));
        (Self { re: re.0, im: im.0 }, Self { re: re.1, im: im.1 })
    }
}
