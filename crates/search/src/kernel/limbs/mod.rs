//! The vector ring: Montgomery arithmetic in a reduced radix with lazy carries, one modulus in each SIMD lane.
//!
//! Moduli stay below R/16, so no final subtraction is needed (Walter 1999), and residues stay at most R/4. For a
//! doubled square of such a residue is at most R/8 + n, and a product plus an addend of up to 2n at most R/16 + 3n.
//!
//! The products of short moduli are in `unrolled`, and those of any length in `rolled`.

mod rolled;
mod unrolled;

pub(super) use unrolled::{Routines, for_29_bit_limbs, for_52_bit_limbs};

use super::layout::{Bit, Lanes, Layout, LinearLimbs};
use super::moduli::Moduli;
use super::ring::{Ring, Shape};
use super::simd::Simd;

/// R is at least 2 to this power times a modulus.
const SPARE_BITS: u32 = 4;
/// A call works on about this many vectors of limbs, so that one carry chain overlaps the products of the next.
const LIMBS_IN_FLIGHT: usize = 40;
const MAX_VECTORS: usize = 8;

pub(super) struct LimbRing<S: Simd> {
    simd: S,
    layout: Layout,
    shape: Shape,
    routines: Routines<S>,
    /// What a quotient digit multiplies: n if it is dense, and else the sparse n - sign.
    reducer: LinearLimbs,
    reducers: Lanes,
    /// -1/n modulo a limb, if n is dense.
    inverses: Lanes,
    scratch: Lanes,
}

/// The shape of `moduli` in the widest limbs whose sums of products fit in a 64-bit column.
fn shape_of<S: Simd>(moduli: &Moduli) -> (Shape, u32) {
    let (bits, (sign, twos)) = (moduli.bits() + SPARE_BITS, moduli.two_adic_form());
    let mut limb_bits = S::LIMB_BITS;
    loop {
        let limbs = bits.div_ceil(limb_bits) as usize;
        let shape = Shape { limbs, zero_limbs: ((twos / limb_bits) as usize).min(limbs - 1), sign };
        // A column takes 2N products for a doubled square, those of the reduction, and a carry.
        let terms = 3 * limbs - rolled::shape_for(shape).zero_limbs + 1;
        if !S::WHOLE_PRODUCTS || terms as u64 <= 1 << (64 - 2 * limb_bits) {
            return (shape, limb_bits);
        }
        limb_bits -= 1;
    }
}

impl<S: Simd> LimbRing<S> {
    /// For `count` of `moduli`. It takes the first of the `unrolled` routines that fits them.
    pub(super) fn new(simd: S, moduli: &Moduli, count: usize, unrolled: &[(Shape, Routines<S>)]) -> Self {
        let (needed, limb_bits) = shape_of::<S>(moduli);
        let fits = |(shape, _): &&(Shape, _)| {
            (needed.limbs..=(needed.limbs + 1).max(3)).contains(&shape.limbs) && needed.has_zero_limbs_of(*shape)
        };
        let (shape, routines) =
            unrolled.iter().find(fits).copied().unwrap_or((rolled::shape_for(needed), Routines::ROLLED));
        let vectors = (LIMBS_IN_FLIGHT / shape.limbs).min(count.div_ceil(S::WIDTH)).clamp(1, MAX_VECTORS);
        let layout = Layout { vectors, width: S::WIDTH, limbs: shape.limbs, limb_bits };
        Self {
            simd,
            layout,
            shape,
            routines,
            reducer: layout.split(&moduli.values.plus(if shape.zero_limbs > 0 { -shape.sign } else { 0 })),
            reducers: layout.zeroed(),
            inverses: Lanes::zeroed(layout.lanes()),
            scratch: Lanes::zeroed(rolled::scratch_vectors(shape.limbs) * S::WIDTH),
        }
    }

    /// The limbs of one vector of `x`.
    #[inline(always)]
    fn limbs<'x>(&self, x: &'x [u64], vector: usize) -> &'x [S::Lanes] {
        &S::vectors(x)[vector * self.layout.limbs..][..self.layout.limbs]
    }

    #[inline(always)]
    fn limbs_mut<'x>(&self, x: &'x mut [u64], vector: usize) -> &'x mut [S::Lanes] {
        &mut S::vectors_mut(x)[vector * self.layout.limbs..][..self.layout.limbs]
    }

    /// 0 or 1 in each lane.
    #[inline(always)]
    fn flag(&self, bit: Bit, vector: usize) -> S::Vector {
        self.simd.bit(S::vectors(bit.words)[vector * self.layout.limbs + bit.limb], bit.shift)
    }

    /// All ones in the lanes where `bit` is set.
    #[inline(always)]
    fn flag_mask(&self, bit: Bit, vector: usize) -> S::Vector {
        self.simd.sub(self.simd.splat(0), self.flag(bit, vector))
    }

    /// Stores the low limb of `column`, and returns the carry.
    #[inline(always)]
    fn store_limb(&self, limb: &mut S::Lanes, column: S::Vector) -> S::Vector {
        let simd = self.simd;
        *limb = simd.unpack(simd.and(column, simd.splat(self.layout.mask())));
        simd.shift_right(column, simd.splat(self.layout.limb_bits.into()))
    }
}

/// Runs the body for each vector, compiled for the ring's instructions.
macro_rules! each_vector {
    ($ring:ident, $vector:ident => $body:block) => {
        $ring.simd.enter(
            #[inline(always)]
            || {
                for $vector in 0..$ring.layout.vectors $body
            },
        )
    };
}
use each_vector;

impl<S: Simd> Ring for LimbRing<S> {
    fn layout(&self) -> Layout {
        self.layout
    }

    fn set_moduli(&mut self, indices: &[u64]) {
        let mut reducers = std::mem::take(&mut self.reducers);
        self.evaluate(&mut reducers, &self.reducer, indices);
        self.reducers = reducers;
        if self.shape.zero_limbs > 0 {
            return;
        }
        let simd = self.simd;
        each_vector!(self, v => {
            // Newton's step y = y (2 + n y) doubles the correct bits of y = -1/n, and -n has 3 of them.
            let (zero, mask) = (simd.splat(0), simd.splat(self.layout.mask()));
            let n = simd.pack(self.limbs(&self.reducers, v)[0]);
            let mut y = simd.sub(zero, n);
            for _ in 0..5 {
                let [factor, _] = simd.multiply_add([simd.splat(2), zero], n, y);
                [y, _] = simd.multiply_add([zero; 2], y, factor);
            }
            S::vectors_mut(&mut self.inverses)[v] = simd.unpack(simd.and(y, mask));
        });
    }

    fn evaluate(&self, x: &mut [u64], linear: &LinearLimbs, indices: &[u64]) {
        let simd = self.simd;
        each_vector!(self, v => {
            let (index, mut carry) = (simd.pack(S::vectors(indices)[v]), simd.splat(0));
            for (limb, &[first, step]) in self.limbs_mut(x, v).iter_mut().zip(&linear.0) {
                let sum = [simd.add(carry, simd.splat(first)), simd.splat(0)];
                let [low, high] = simd.multiply_add(sum, index, simd.splat(step));
                carry = simd.add(self.store_limb(limb, low), high);
            }
        });
    }

    fn square(&mut self, x: &mut [u64], addend: Option<&[u64]>) {
        (self.routines.square)(self, x, addend);
    }

    fn square_and_double(&mut self, x: &mut [u64], bit: Bit) {
        (self.routines.square_and_double)(self, x, bit);
    }

    fn multiply(&mut self, x: &mut [u64], y: &[u64], addend: Option<&[u64]>) {
        (self.routines.multiply)(self, x, y, addend);
    }

    fn double(&self, x: &mut [u64], n: &[u64]) {
        let simd = self.simd;
        each_vector!(self, v => {
            // 2x + (R - n) carries out of the top limb exactly if 2x >= n. If it does not, n is added back.
            let (x, n) = (self.limbs_mut(x, v), self.limbs(n, v));
            let mut carry = simd.splat(1);
            for (x, &n) in x.iter_mut().zip(n) {
                let (limb, complement) = (simd.pack(*x), simd.xor(simd.pack(n), simd.splat(self.layout.mask())));
                carry = self.store_limb(x, simd.add(simd.add(simd.add(limb, limb), complement), carry));
            }
            let is_negative = simd.sub(carry, simd.splat(1));
            carry = simd.splat(0);
            for (x, &n) in x.iter_mut().zip(n) {
                let sum = simd.add(simd.pack(*x), simd.and(simd.pack(n), is_negative));
                carry = self.store_limb(x, simd.add(sum, carry));
            }
        });
    }

    fn equal_lanes(&self, x: &[u64], y: &[u64]) -> u64 {
        const { assert!(MAX_VECTORS * S::WIDTH <= 64) };
        let (simd, mut equal) = (self.simd, 0);
        each_vector!(self, v => {
            // No sum of the limbs' differing bits overflows.
            let mut differing = simd.splat(0);
            for (&x, &y) in self.limbs(x, v).iter().zip(self.limbs(y, v)) {
                differing = simd.add(differing, simd.xor(simd.pack(x), simd.pack(y)));
            }
            for (lane, &bits) in simd.unpack(differing).as_ref().iter().enumerate() {
                equal |= u64::from(bits == 0) << (v * S::WIDTH + lane);
            }
        });
        equal
    }

    fn swap(&self, x: &mut [u64], y: &mut [u64], bits: [Bit; 2]) {
        let simd = self.simd;
        each_vector!(self, v => {
            let mask = simd.xor(self.flag_mask(bits[0], v), self.flag_mask(bits[1], v));
            for (x, y) in self.limbs_mut(x, v).iter_mut().zip(self.limbs_mut(y, v)) {
                let (old_x, old_y) = (simd.pack(*x), simd.pack(*y));
                *x = simd.unpack(simd.blend(old_x, old_y, mask));
                *y = simd.unpack(simd.blend(old_y, old_x, mask));
            }
        });
    }

    fn look_up(&self, x: &mut [u64], table: [&[u64]; 4], [low, high]: [Bit; 2]) {
        let simd = self.simd;
        each_vector!(self, v => {
            let (low, high) = (self.flag_mask(low, v), self.flag_mask(high, v));
            let rows = [self.limbs(table[0], v), self.limbs(table[1], v), self.limbs(table[2], v), self.limbs(table[3], v)];
            for (i, x) in self.limbs_mut(x, v).iter_mut().enumerate() {
                let lower = simd.blend(simd.pack(rows[0][i]), simd.pack(rows[1][i]), low);
                let upper = simd.blend(simd.pack(rows[2][i]), simd.pack(rows[3][i]), low);
                *x = simd.unpack(simd.blend(lower, upper, high));
            }
        });
    }
}
