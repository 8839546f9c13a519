//! The order of an invertible linear map T over GF(2), which is the length of its longest cycle.
//!
//! It is the order of x modulo the minimal polynomial f of T, since some vector has f as its own. Modulo an irreducible
//! factor of degree d that order divides 2^d - 1, and a factor that occurs e times multiplies it by the least power of 2
//! that is at least e (Lidl and Niederreiter, Finite Fields, chapter 3).

use mwckit_numtheory::{Effort, Modulus, Primality, factor, primality};
use rug::Integer;

use super::gf2::Polynomial;
use crate::Certainty;
use crate::period_bounds::Bounds;

/// A linear map on vectors that are the bits of an integer.
type Map<'m> = &'m dyn Fn(&Integer) -> Integer;

/// The order of `map` on vectors of so many bits.
pub(super) fn order(bits: u32, map: Map, effort: &Effort) -> Bounds {
    let longest = (Integer::from(1) << bits) - 1_u32;
    let found = minimal_polynomial(bits, map, effort).and_then(|polynomial| order_of_x(polynomial, effort));
    found.unwrap_or_else(|| Bounds::at_most(longest))
}

/// The length of the cycle of one vector.
pub(super) fn cycle(bits: u32, map: Map, vector: &Integer, effort: &Effort) -> Option<Bounds> {
    order_of_x(annihilator(vector.clone(), bits, map), effort)
}

/// T^n v, for n of either sign. With f(T) v = 0, it is g(T) v for g = x^n modulo f. None if the effort ends first.
pub(super) fn power(bits: u32, map: Map, n: &Integer, vector: &Integer, effort: &Effort) -> Option<Integer> {
    Some(apply(&annihilator(vector.clone(), bits, map).x_power(n, effort)?, map, vector))
}

/// f(T) v, by Horner's rule.
fn apply(polynomial: &Polynomial, map: Map, vector: &Integer) -> Integer {
    polynomial.coefficients().fold(Integer::new(), |sum, is_set| if is_set { map(&sum) ^ vector } else { map(&sum) })
}

/// The least common multiple of the minimal polynomials of the unit vectors. None if the effort ends first.
fn minimal_polynomial(bits: u32, map: Map, effort: &Effort) -> Option<Polynomial> {
    let mut minimal = Polynomial::monomial(0);
    for place in 0..bits {
        if minimal.degree() == Some(bits as usize) {
            break;
        } else if effort.is_spent() {
            return None;
        }
        // What f lacks for a vector v is the minimal polynomial of f(T) v.
        let image = apply(&minimal, map, &(Integer::from(1) << place));
        minimal = minimal.times(&annihilator(image, bits, map));
    }
    Some(minimal)
}

/// The first linear relation among v, T v, T^2 v, ..., by Gaussian elimination (Krylov's method).
fn annihilator(mut vector: Integer, bits: u32, map: Map) -> Polynomial {
    // By its length in bits, each row so far: g(T) v and g.
    let mut rows: Vec<Option<(Integer, Polynomial)>> = vec![None; bits as usize + 1];
    let mut degree = 0;
    loop {
        let (mut rest, mut relation) = (vector.clone(), Polynomial::monomial(degree));
        while let Some((row, polynomial)) = &rows[rest.significant_bits() as usize] {
            rest ^= row;
            relation.add_shifted(polynomial, 0);
        }
        match rest.significant_bits() as usize {
            0 => return relation,
            length => rows[length] = Some((rest, relation)),
        }
        vector = map(&vector);
        degree += 1;
    }
}

/// By distinct-degree factorisation: x^(2^d) - x is the product of the irreducibles whose degree divides d.
fn order_of_x(mut rest: Polynomial, effort: &Effort) -> Option<Bounds> {
    let x = Polynomial::monomial(1);
    let (mut bounds, mut frobenius, mut degree) = (Bounds::exactly(1.into()), x.clone(), 0);
    while !rest.is_one() {
        if effort.is_spent() {
            return None;
        }
        degree += 1;
        frobenius = frobenius.square().modulo(&rest);
        let mut difference = frobenius.clone();
        difference.add_shifted(&x, 0);
        let mut factors = rest.clone().gcd(difference);
        if factors.is_one() {
            continue;
        }
        bounds = bounds.lcm(&order_modulo_squarefree(&factors, degree, effort)?);
        let mut multiplicity = 0_u32;
        while !factors.is_one() {
            rest = rest.quotient(&factors);
            factors = factors.gcd(rest.clone());
            multiplicity += 1;
        }
        bounds = bounds.lcm(&Bounds::exactly(multiplicity.next_power_of_two().into()));
    }
    Some(bounds)
}

/// The order of x modulo a product of distinct irreducibles of one degree d, from the factors of 2^d - 1.
fn order_modulo_squarefree(polynomial: &Polynomial, degree: u32, effort: &Effort) -> Option<Bounds> {
    let mut multiple = (Integer::from(1) << degree) - 1_u32;
    let factors = factor(&multiple, effort).expect("2^d - 1 is positive");
    let (mut divisor, mut certainty) = (Integer::from(1), Certainty::Proved);
    let primes = factors.primes.iter().map(|power| (power, true));
    for ((number, exponent), is_prime) in primes.chain(factors.unsplit.iter().map(|power| (power, false))) {
        let mut needed = *exponent;
        while needed > 0 && polynomial.x_power(&Integer::from(&multiple / number), effort)?.is_one() {
            multiple /= number;
            needed -= 1;
        }
        if is_prime && needed > 0 {
            (0..needed).for_each(|_| divisor *= number);
            let proof = primality(&Modulus::new(number.clone()).expect("a prime is positive"), effort);
            certainty = certainty.min(Certainty::proved_if(matches!(proof, Primality::Proved(_))));
        }
    }
    Some(Bounds { divisor, certainty, longest: multiple.clone(), multiple: Some(multiple) })
}
