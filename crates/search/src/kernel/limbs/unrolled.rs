//! Montgomery products of a fixed, short length, written out so that the columns stay in registers.
//!
//! Each shape costs build time as the square of its length, so only those of the usual bases and lags are here.

#![allow(clippy::needless_range_loop, reason = "indices are columns of a product, and the loops must unroll")]

use std::marker::PhantomData;

use super::{LimbRing, rolled};
use crate::kernel::layout::Bit;
use crate::kernel::ring::{Shape, unrolled};
use crate::kernel::simd::Simd;

/// Longer moduli have few hits to prove, and leave all products but squares to the rolled loops.
const LONGEST_MULTIPLY: usize = 6;

/// The products of one shape.
#[derive(Clone, Copy)]
#[allow(clippy::type_complexity, reason = "these are the signatures of the methods of `Ring`")]
pub(in crate::kernel) struct Routines<S: Simd> {
    pub(super) square: fn(&mut LimbRing<S>, &mut [u64], Option<&[u64]>),
    pub(super) square_and_double: fn(&mut LimbRing<S>, &mut [u64], Bit),
    pub(super) multiply: fn(&mut LimbRing<S>, &mut [u64], &[u64], Option<&[u64]>),
}

impl<S: Simd> Routines<S> {
    pub(super) const ROLLED: Self =
        Self { square: rolled::square, square_and_double: rolled::square_and_double, multiply: rolled::multiply };
}

/// A table of (limbs, zero limbs, sign), the cheapest first.
macro_rules! shapes {
    ($(($limbs:literal, $zero_limbs:literal, $sign:literal))*) => {
        const { &[$(Fixed::<S, $limbs, $zero_limbs, $sign>::ENTRY),*] }
    };
}

pub(in crate::kernel) fn for_29_bit_limbs<S: Simd>() -> &'static [(Shape, Routines<S>)] {
    shapes!((3, 1, -1)(3, 0, 0)(4, 2, -1)(4, 0, 0)(5, 2, -1)(5, 2, 1)(5, 0, 0)(6, 0, 0)(7, 4, -1)(7, 4, 1)(9, 6, -1)(
        9, 6, 1
    )(12, 8, -1))
}

pub(in crate::kernel) fn for_52_bit_limbs<S: Simd>() -> &'static [(Shape, Routines<S>)] {
    shapes!((2, 0, 0)(3, 1, -1)(3, 0, 0)(4, 2, -1)(4, 0, 0)(5, 3, -1)(5, 3, 1)(5, 0, 0)(6, 0, 0)(7, 4, -1)(8, 6, -1)(
        9, 7, -1
    )(10, 8, -1))
}

type Limbs<S, const N: usize> = [<S as Simd>::Vector; N];
type Columns<S, const N: usize> = [Limbs<S, N>; 2];

/// Calls `Fixed::replace`, compiled for the ring's instructions.
macro_rules! replace {
    ($ring:ident, $x:ident, $addend:expr, $product:expr) => {
        $ring.simd.enter(
            #[inline(always)]
            || {
                Self::replace(
                    $ring,
                    $x,
                    $addend,
                    #[inline(always)]
                    $product,
                )
            },
        )
    };
}

/// Moduli of `N` limbs that are `SIGN` modulo the lowest `Z`.
struct Fixed<S, const N: usize, const Z: usize, const SIGN: i32>(PhantomData<S>);

impl<S: Simd, const N: usize, const Z: usize, const SIGN: i32> Fixed<S, N, Z, SIGN> {
    const MASK: u64 = (1 << S::LIMB_BITS) - 1;
    const SHAPE: Shape = Shape { limbs: N, zero_limbs: Z, sign: SIGN };
    const ENTRY: (Shape, Routines<S>) = {
        let is_short = N <= LONGEST_MULTIPLY;
        assert!(is_short || rolled::shape_for(Self::SHAPE).zero_limbs == Z, "the rolled product must take the shape");
        let multiply = if is_short { Self::multiply } else { rolled::multiply };
        (Self::SHAPE, Routines { square: Self::square, square_and_double: Self::square_and_double, multiply })
    };

    /// The first `count` vectors of x. A known length keeps bounds checks out of the loops.
    #[inline(always)]
    fn vectors(x: &[u64], count: usize) -> &[[S::Lanes; N]] {
        &S::vectors(x).as_chunks().0[..count]
    }

    #[inline(always)]
    fn load(simd: S, x: &[S::Lanes; N]) -> Limbs<S, N> {
        let mut limbs = [simd.splat(0); N];
        for i in 0..N {
            limbs[i] = simd.pack(x[i]);
        }
        limbs
    }

    /// Moves all but the low limb of a column into the next one.
    #[inline(always)]
    fn carry(simd: S, t: &mut [S::Vector], column: usize) {
        t[column + 1] = simd.add(t[column + 1], simd.shift_right(t[column], simd.splat(S::LIMB_BITS.into())));
    }

    /// Replaces each vector of x by Montgomery's reduction of its `product`, plus `addend`.
    #[inline(always)]
    fn replace(
        ring: &LimbRing<S>,
        x: &mut [u64],
        addend: Option<&[u64]>,
        product: impl Fn(usize, Limbs<S, N>) -> Columns<S, N>,
    ) {
        let (simd, count) = (ring.simd, ring.layout.vectors);
        let x = &mut S::vectors_mut(x).as_chunks_mut().0[..count];
        let (reducers, inverses) = (Self::vectors(&ring.reducers, count), &S::vectors(&ring.inverses)[..count]);
        let addend = addend.map(|addend| Self::vectors(addend, count));
        // The last carries of a vector are one long chain, so they run beside the next vector's product. The first
        // round has none, and what it stores is overwritten.
        let mut high = [simd.splat(0); N];
        for v in 0..count {
            let columns = product(v, Self::load(simd, &x[v]));
            let before = v.saturating_sub(1);
            Self::store(simd, &mut x[before], high, addend.map(|addend| &addend[before]));
            high = Self::reduce(simd, columns, &reducers[v], simd.pack(inverses[v]));
        }
        Self::store(simd, &mut x[count - 1], high, addend.map(|addend| &addend[count - 1]));
    }

    /// The upper columns, after a multiple of n has cleared the lower ones.
    #[inline(always)]
    fn reduce(simd: S, mut columns: Columns<S, N>, reducer: &[S::Lanes; N], inverse: S::Vector) -> Limbs<S, N> {
        let (t, mask, reducer) = (columns.as_flattened_mut(), simd.splat(Self::MASK), Self::load(simd, reducer));
        unrolled!(i in N => {
            // The quotient digit is -t/n modulo a limb: t for n = -1, and ~(t + mask) for n = 1.
            let digit = if const { Z == 0 } {
                simd.multiply_add([simd.splat(0); 2], t[i], inverse)[0]
            } else if const { SIGN > 0 } {
                t[i] = simd.add(t[i], mask);
                simd.xor(t[i], mask)
            } else {
                t[i]
            };
            // IFMA reads only the low limb of a factor.
            let digit = if const { S::WHOLE_PRODUCTS } { simd.and(digit, mask) } else { digit };
            for j in Z..N {
                simd.accumulate(t, i + j, digit, reducer[j]);
            }
            Self::carry(simd, t, i);
        });
        columns[1]
    }

    #[inline(always)]
    fn store(simd: S, x: &mut [S::Lanes; N], mut columns: Limbs<S, N>, addend: Option<&[S::Lanes; N]>) {
        if let Some(addend) = addend {
            for i in 0..N {
                columns[i] = simd.add(columns[i], simd.pack(addend[i]));
            }
        }
        for i in 0..N - 1 {
            Self::carry(simd, &mut columns, i);
            x[i] = simd.unpack(simd.and(columns[i], simd.splat(Self::MASK)));
        }
        x[N - 1] = simd.unpack(columns[N - 1]);
    }

    /// x^2 2^`doubling`, with each cross product taken once.
    #[inline(always)]
    fn squared(simd: S, x: Limbs<S, N>, doubling: S::Vector) -> Columns<S, N> {
        let mut columns = [[simd.splat(0); N]; 2];
        let t = columns.as_flattened_mut();
        if const { S::WHOLE_PRODUCTS } {
            // A factor may be two bits wider than a limb, and doubling it is half the work of doubling the columns.
            unrolled!(i in N => {
                let once = simd.shift_left(x[i], doubling);
                let twice = simd.add(once, once);
                simd.accumulate(t, 2 * i, once, x[i]);
                for j in i + 1..N {
                    simd.accumulate(t, i + j, twice, x[j]);
                }
            });
        } else {
            unrolled!(i in N => {
                for j in i + 1..N {
                    simd.accumulate(t, i + j, x[i], x[j]);
                }
            });
            for i in 0..2 * N {
                t[i] = simd.add(t[i], t[i]);
            }
            for i in 0..N {
                simd.accumulate(t, 2 * i, x[i], x[i]);
            }
            for i in 0..2 * N {
                t[i] = simd.shift_left(t[i], doubling);
            }
        }
        columns
    }

    #[inline(always)]
    fn multiplied(simd: S, x: Limbs<S, N>, y: Limbs<S, N>) -> Columns<S, N> {
        let mut columns = [[simd.splat(0); N]; 2];
        unrolled!(i in N => {
            for j in 0..N {
                simd.accumulate(columns.as_flattened_mut(), i + j, x[i], y[j]);
            }
        });
        columns
    }

    fn square(ring: &mut LimbRing<S>, x: &mut [u64], addend: Option<&[u64]>) {
        let simd = ring.simd;
        replace!(ring, x, addend, |_, limbs| Self::squared(simd, limbs, simd.splat(0)));
    }

    fn square_and_double(ring: &mut LimbRing<S>, x: &mut [u64], bit: Bit) {
        let (simd, flags) = (ring.simd, Self::vectors(bit.words, ring.layout.vectors));
        replace!(ring, x, None, |v, limbs| Self::squared(simd, limbs, simd.bit(flags[v][bit.limb], bit.shift)));
    }

    fn multiply(ring: &mut LimbRing<S>, x: &mut [u64], y: &[u64], addend: Option<&[u64]>) {
        let (simd, y) = (ring.simd, Self::vectors(y, ring.layout.vectors));
        replace!(ring, x, addend, |v, limbs| Self::multiplied(simd, limbs, Self::load(simd, &y[v])));
    }
}
