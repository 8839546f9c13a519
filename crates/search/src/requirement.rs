//! Whether a probable prime m meets the requirement, and with which index (m - 1) / ord(b).
//!
//! The index has a part that is known without any power, because b is a perfect power or a quadratic residue modulo m.
//! That part gives the least index of a family, which is what `max-order` asks for.

use std::sync::OnceLock;

use mwckit_model::Generator;
use mwckit_numtheory::{Effort, Order, Primality, least_root};
use rug::Integer;

use crate::hit::Judgement;
use crate::least_index::{ModulusForm, STABLE_LAG};
use crate::sieve::primes_to;
use crate::spec::{Candidates, Require, Spec};

/// A lag, and the largest index allowed there.
pub(crate) type LagBound = (usize, Option<Integer>);

#[derive(Debug)]
pub(crate) struct Requirement {
    form: ModulusForm,
    require: Require,
    max_index: Option<Integer>,
    /// The base is root^exponent, with the least root.
    root: Integer,
    exponent: u32,
    /// The least index of each of the form's equivalent lags, once it has been asked for.
    least_indices: [OnceLock<u32>; STABLE_LAG + 1],
}

impl Requirement {
    pub(crate) fn new(spec: &Spec) -> Self {
        let root = least_root(&spec.base);
        let (_, exponent) = spec.base.clone().remove_factor(&root);
        Self {
            form: ModulusForm::of(spec),
            require: spec.require,
            max_index: spec.max_index.clone(),
            root,
            exponent,
            least_indices: Default::default(),
        }
    }

    pub(crate) fn is_safe(&self) -> bool {
        self.require == Require::SafePrime
    }

    /// The e of b = root^e.
    pub(crate) fn exponent(&self) -> u32 {
        self.exponent
    }

    /// 8 e root: by quadratic reciprocity, the forced index depends on m modulo this alone.
    pub(crate) fn conductor(&self) -> Integer {
        Integer::from(&self.root * self.exponent) * 8u32
    }

    /// Whether the least root of the base is a quadratic residue modulo a prime m.
    pub(crate) fn root_is_square(&self, m: &Integer) -> bool {
        m.is_odd() && self.root.jacobi(m) == 1
    }

    /// A divisor of the index of a prime m. For b = root^e it is gcd(m - 1, e), or gcd(m - 1, 2e) if (root/m) = 1.
    pub(crate) fn forced_index(&self, m: &Integer) -> u32 {
        let power = self.exponent << u32::from(self.root_is_square(m));
        Integer::from(m - 1).gcd_u(power).to_u32_wrapping()
    }

    /// Whether the index of m can be within `bound`. One Jacobi symbol rules out half of the primes or more.
    pub(crate) fn may_meet(&self, m: &Integer, bound: Option<&Integer>) -> bool {
        bound.is_none_or(|bound| *bound >= self.forced_index(m))
    }

    /// The least `forced_index` of any prime of the form that does not divide 2e.
    pub(crate) fn least_index(&self, lag: usize) -> Integer {
        let lag = self.form.equivalent_lag(lag);
        (*self.least_indices[lag].get_or_init(|| self.form.least_index(lag, &self.root, self.exponent))).into()
    }

    /// A bound below the index of every prime among the candidates of `spec`, at any of its lags.
    ///
    /// A prime of 2e can have less than the least index, as m = 2 has in base 9. Other families than `gmwc` have no
    /// modulus so small, but for m = 2 in base 3, where the least index is 1.
    pub(crate) fn index_floor(&self, spec: &Spec) -> Integer {
        let least = spec.lags.iter().map(|&lag| self.least_index(lag)).min().unwrap_or(1.into());
        let Candidates::Coefficients(ranges) = &spec.candidates else { return least };
        let least_modulus = ranges.iter().rev().fold(Integer::new(), |sum, range| sum * &spec.base + range.ends().0);
        let is_exception =
            |&p: &u32| (2 * self.exponent).is_multiple_of(p) && !self.root.is_divisible_u(p) && least_modulus <= p;
        let exceptions = primes_to(self.exponent.max(2)).filter(is_exception);
        exceptions.map(|p| Integer::from(self.forced_index(&p.into()))).fold(least, Integer::min)
    }

    /// The largest index allowed at a lag.
    pub(crate) fn index_bound(&self, lag: usize) -> Option<Integer> {
        let required = match self.require {
            Require::MaxOrder => Some(self.least_index(lag)),
            Require::FullOrder => Some(1.into()),
            Require::SafePrime | Require::Prime => None,
        };
        required.into_iter().chain(self.max_index.clone()).min()
    }

    /// The verdict on a proved safe prime above b + 1. The order of b is (m-1)/2 if (b/m) = 1, and else m - 1.
    pub(crate) fn of_safe_prime(&self, m: &Integer, bound: Option<&Integer>) -> Option<Judgement> {
        let index = if self.exponent.is_multiple_of(2) || self.root_is_square(m) { 2 } else { 1 };
        bound.is_none_or(|bound| *bound >= index).then(|| Judgement::Hit { index: Some(index.into()), proved: true })
    }

    /// Proves what `effort` allows. `None` if the generator misses the requirement.
    pub(crate) fn judge(&self, generator: &Generator, bound: Option<&Integer>, effort: &Effort) -> Option<Judgement> {
        let m = generator.modulus();
        if !self.may_meet(m, bound) {
            return None;
        }
        let effort = bound.map_or_else(|| effort.clone(), |bound| effort.clone().with_index_bound(bound.clone()));
        let analysis = generator.analyse(&effort);

        let (index, exact, mut proved) = match &analysis.order {
            Order::Exact(order) => (Integer::from(m - 1) / &order.value, true, order.proof.is_some()),
            Order::Partial(order) => {
                (order.multiple.as_ref().map_or(1.into(), |multiple| Integer::from(m - 1) / multiple), false, true)
            }
        };
        if bound.is_some_and(|bound| index > *bound) {
            return None;
        }
        let half = self.is_safe().then_some(analysis.half_primality.as_ref());
        for primality in [Some(&analysis.primality)].into_iter().chain(half) {
            match primality? {
                Primality::Proved(_) => {}
                Primality::Probable => proved = false,
                Primality::Composite(_) => return None,
                Primality::Unknown => return Some(Judgement::Undecided),
            }
        }
        if exact || bound.is_none() {
            return Some(Judgement::Hit { index: exact.then_some(index), proved });
        }
        Some(Judgement::Undecided)
    }
}

/// Whether t + a_0 x always fits in two digits: unsigned if a_1..a_r are not negative, and else signed.
pub(crate) fn fits_double_width(base: &Integer, terms: &[(usize, Integer)]) -> bool {
    let total = |negative: bool| {
        terms.iter().filter(|(_, a)| a.is_negative() == negative).map(|(_, a)| a.clone().abs()).sum::<Integer>()
    };
    if terms.iter().any(|(place, a)| *place > 0 && a.is_negative()) {
        total(false).max(total(true)) * 2u32 <= *base
    } else {
        total(false) + total(true) <= *base
    }
}
