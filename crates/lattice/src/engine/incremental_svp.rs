//! SVP in the dual lattices of one LCG, for t = 2, 3, ... in turn.
//!
//! A reduced basis in dimension t, with a zero appended to each row, needs one more row to be a basis in dimension t +
//! 1, and LLL then has little left to do (as in Knuth, TAOCP 2, 3.3.4, algorithm S). Each dimension takes the cheapest
//! method that applies: a closed form, a basis in doubles, or a basis in big integers.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use rug::{Assign, Integer};

use super::basis_f64::{BasisF64, ENTRY_BITS};
use super::lll_bigint::LllBigint;
use super::partial_euclid::partial_euclid;
use super::radix_expansion::{RadixExpansion, SingleMultiplier};
use super::{Failure, Outcome, bkz};
use crate::{Lattice, MAX_DIMENSION, MAX_ENUMERATED_DIMENSION, Result};

/// Where the current dimension's shortest vector comes from.
#[derive(Clone, Copy)]
enum Stage {
    /// M <= 2^64, in dimension 1: the first basis will come from [`partial_euclid`].
    Word { modulus: u128, multiplier: u64 },
    /// The closed form x - A.
    Shift,
    /// The closed form P of a [`SingleMultiplier`].
    Polynomial(SingleMultiplier),
    /// A basis in doubles, of the shifts of a reduced basis of the span of P and Q. Those two vectors are given by
    /// their terms in 1, x^r and x^(r+1).
    ShiftedPair(SingleMultiplier, [[i128; 3]; 2]),
    /// A full basis in doubles.
    F64,
    /// A full basis in big integers.
    Bigint,
}

/// Finds shortest vectors in rising dimensions.
#[derive(Clone)]
pub(crate) struct IncrementalSvp {
    stage: Stage,
    dimension: usize,
    last: usize,
    /// Cleared once the basis in doubles has overflowed on this lattice, or has no room for more dimensions.
    may_use_f64: bool,
    digits: RadixExpansion,
    doubles: Box<BasisF64>,
    bigint: Box<LllBigint<MAX_ENUMERATED_DIMENSION>>,
    /// A vector v such that (v, 1) completes the basis in big integers to one of the next dimension.
    next_row: Vec<Integer>,
}

impl IncrementalSvp {
    /// Once `stop` is raised, long work ends with [`Error::Stopped`](crate::Error::Stopped).
    pub(crate) fn new(stop: Arc<AtomicBool>) -> Self {
        Self {
            stage: Stage::Shift,
            dimension: 1,
            last: 1,
            may_use_f64: true,
            digits: RadixExpansion::NEW,
            doubles: Box::new(BasisF64::NEW),
            bigint: Box::new(LllBigint::new(stop)),
            next_row: vec![Integer::new(); MAX_ENUMERATED_DIMENSION + 1],
        }
    }

    /// Begins a lattice that will be followed up to dimension `last`.
    pub(crate) fn start(&mut self, lattice: &Lattice, last: usize) {
        self.last = last;
        self.may_use_f64 = true;
        self.dimension = 1;
        match lattice.modulus().to_u128().zip(lattice.multiplier().to_u64()) {
            Some((modulus, multiplier)) if modulus <= 1 << 64 && multiplier > 0 => {
                self.stage = Stage::Word { modulus, multiplier };
            }
            _ => self.start_from_digits(lattice),
        }
    }

    fn start_from_digits(&mut self, lattice: &Lattice) {
        self.digits.expand(lattice, self.last);
        self.stage = Stage::Shift;
        self.dimension = 1;
    }

    /// Sets `length` to `nu_t^2` of the lattice that was started. t must rise from call to call.
    pub(crate) fn shortest(&mut self, lattice: &Lattice, t: usize, length: &mut Integer) -> Result<()> {
        while self.dimension < t {
            self.dimension += 1;
            match self.extend() {
                Ok(()) => {}
                Err(Failure::Overflow) => {
                    self.may_use_f64 = matches!(self.stage, Stage::Word { .. });
                    self.start_from_digits(lattice);
                }
                Err(Failure::Error(error)) => return Err(error),
            }
        }
        match self.stage {
            Stage::Word { .. } | Stage::Shift => {
                length.assign(self.digits.base.square_ref());
                *length += 1;
            }
            Stage::Polynomial(form) => length.assign(u128::from(form.a).pow(2) + 1),
            Stage::ShiftedPair(..) | Stage::F64 => length.assign(self.doubles.shortest()),
            Stage::Bigint => bkz::shortest(&mut self.bigint, length)?,
        }
        Ok(())
    }

    /// Sets `length` to the least squared length of a nonzero h with `h_1 + h_2 residues[0] + ... = 0 mod modulus`.
    pub(crate) fn shortest_in_congruence(
        &mut self,
        modulus: &Integer,
        residues: &[Integer],
        length: &mut Integer,
    ) -> Result<()> {
        self.stage = Stage::Bigint;
        self.bigint.clear(residues.len() + 1);
        self.bigint.push()[0].assign(modulus);
        for (i, residue) in residues.iter().enumerate() {
            let row = self.bigint.push();
            row[0].assign(residue);
            row[i + 1].assign(-1);
        }
        self.bigint.reduce_from(0)?;
        bkz::shortest(&mut self.bigint, length)
    }

    /// The vector whose length was found last, in t dimensions.
    pub(crate) fn vector(&self, t: usize) -> Vec<Integer> {
        let mut vector = match self.stage {
            Stage::Word { .. } | Stage::Shift => vec![self.digits.base.clone(), Integer::from(-1)],
            Stage::Polynomial(_) => self.digits.polynomial().to_vec(),
            Stage::ShiftedPair(..) | Stage::F64 => self.doubles.vector().iter().map(|&entry| entry.into()).collect(),
            Stage::Bigint => self.bigint.vector().to_vec(),
        };
        vector.resize(t, Integer::new());
        vector
    }

    /// Brings the basis up to `self.dimension` from the dimension below.
    fn extend(&mut self) -> Outcome {
        let fits_f64 = self.dimension <= MAX_DIMENSION;
        self.may_use_f64 &= fits_f64;
        match self.stage {
            Stage::Polynomial(_) | Stage::ShiftedPair(..) | Stage::F64 if !fits_f64 => Err(Failure::Overflow),
            Stage::Word { modulus, multiplier } => self.begin_f64(modulus, multiplier),
            Stage::Shift if self.dimension <= self.digits.degree => Ok(()),
            Stage::Shift => match self.digits.single_multiplier().filter(|_| self.may_use_f64) {
                Some(form) => {
                    self.stage = Stage::Polynomial(form);
                    Ok(())
                }
                None => self.begin_bigint(),
            },
            Stage::Polynomial(form) => self.begin_shifted_pair(form),
            Stage::ShiftedPair(form, pair) => self.extend_shifted_pair(form, pair),
            Stage::F64 => self.doubles.extend(),
            Stage::Bigint => self.extend_bigint(),
        }
    }

    fn begin_f64(&mut self, modulus: u128, multiplier: u64) -> Outcome {
        self.doubles.clear();
        for convergent in partial_euclid(modulus, multiplier) {
            self.doubles.push([(0, convergent.remainder), (1, -convergent.p)])?;
        }
        self.doubles.reduce()?;
        self.doubles.set_next_row(&mut [0, -i128::from(multiplier)])?;
        self.stage = Stage::F64;
        Ok(())
    }

    fn begin_shifted_pair(&mut self, form: SingleMultiplier) -> Outcome {
        let columns = [0, form.lag, form.lag + 1];
        self.doubles.clear();
        for convergent in partial_euclid(form.b, form.a) {
            // p P + s Q
            self.doubles.push(columns.into_iter().zip([
                form.unit * convergent.p,
                convergent.remainder,
                convergent.s,
            ]))?;
        }
        self.doubles.reduce()?;
        self.stage = Stage::ShiftedPair(form, [0, 1].map(|row| columns.map(|column| self.doubles.entry(row, column))));
        Ok(())
    }

    fn extend_shifted_pair(&mut self, form: SingleMultiplier, pair: [[i128; 3]; 2]) -> Outcome {
        let shift = self.dimension - form.lag - 2;
        if shift <= form.lag {
            for vector in pair {
                self.doubles.push([shift, shift + form.lag, shift + form.lag + 1].into_iter().zip(vector))?;
            }
            return self.doubles.reduce();
        }
        let mut next_row = [0; MAX_DIMENSION];
        next_row[self.dimension - 2] = -(form.b as i128);
        self.doubles.set_next_row(&mut next_row[..self.dimension - 1])?;
        self.stage = Stage::F64;
        self.doubles.extend()
    }

    fn begin_bigint(&mut self) -> Outcome {
        let t = self.dimension;
        self.stage = Stage::Bigint;
        self.bigint.clear(t);
        for shift in 0..t - 1 {
            let row = self.bigint.push();
            row[shift].assign(&self.digits.base);
            row[shift + 1].assign(-1);
        }
        self.bigint.push().iter_mut().zip(self.digits.polynomial()).for_each(|(to, from)| to.assign(from));
        self.next_row[..t].iter_mut().for_each(|entry| entry.assign(0));
        self.next_row[t - 1] -= &self.digits.base;
        Ok(self.bigint.reduce_from(0)?)
    }

    /// Adds a dimension to the basis in big integers, and moves to doubles as soon as the entries fit.
    fn extend_bigint(&mut self) -> Outcome {
        let k = self.dimension - 1;
        self.bigint.add_column();
        let row = self.bigint.push();
        row[..k].swap_with_slice(&mut self.next_row[..k]);
        row[k].assign(1);
        self.bigint.size_reduce(k)?;
        if self.may_use_f64 && self.bigint.bits() < i64::from(ENTRY_BITS) - 3 {
            return self.move_to_f64(k);
        }
        self.next_row[0].assign(0);
        self.next_row[1..=k].clone_from_slice(&self.bigint.row(k)[..k]);
        Ok(self.bigint.reduce_from(k)?)
    }

    /// Moves the first k rows to doubles, and extends them there by row k.
    fn move_to_f64(&mut self, k: usize) -> Outcome {
        let entries = |row: usize| self.bigint.row(row)[..k].iter().map(Integer::to_i128_wrapping);
        self.stage = Stage::F64;
        self.doubles.clear();
        (0..k).try_for_each(|row| self.doubles.push(entries(row).enumerate()))?;
        self.doubles.reduce()?;
        let mut next_row = [0; MAX_DIMENSION];
        next_row.iter_mut().zip(entries(k)).for_each(|(to, from)| *to = from);
        self.doubles.set_next_row(&mut next_row[..k])?;
        self.doubles.extend()
    }
}
