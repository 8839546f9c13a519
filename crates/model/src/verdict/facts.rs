//! What is known of a generator so far: the primality of m and (m-1)/2, and a divisor, a multiple and an upper bound of
//! the period. Each pass only adds to it.

use mwckit_numtheory::{Compositeness, Effort, Order, Primality, order_upper_bound};
use rug::Integer;

use crate::analysis::{Analysis, Certainty};
use crate::generator::Generator;

pub(super) struct Facts<'g> {
    pub(super) generator: &'g Generator,
    pub(super) primality: Primality,
    /// Of (m-1)/2.
    pub(super) half_primality: Primality,
    /// It divides the period.
    pub(super) divisor: Integer,
    pub(super) divisor_certainty: Certainty,
    /// The period divides it, for certain.
    pub(super) multiple: Option<Integer>,
    /// The period is at most this, for certain, by the part of a composite m that is factored.
    upper_bound: Option<Integer>,
    /// The numbers whose factors are missing for the period.
    pub(super) unsplit: Vec<Integer>,
    /// The probable primes that the divisor rests on.
    unproved: Vec<Integer>,
    /// b to the claimed period is not 1.
    pub(super) power_is_not_one: bool,
}

/// Up to this size trial division and a neighbour's modulus take a fraction of a second, and need not watch the clock.
pub(crate) const UNWATCHED_BITS: u32 = 1 << 18;

/// The proper prime factors of `n` below a bound that grows with it, so that they cost little beside a power.
pub(super) fn small_factors(n: &Integer) -> Vec<u32> {
    small_factors_within(n, &Effort::new())
}

/// The same, or none if the effort is spent on the way.
fn small_factors_within(n: &Integer, effort: &Effort) -> Vec<u32> {
    let is_late = || n.significant_bits() > UNWATCHED_BITS && effort.is_spent();
    let bound = n.significant_bits().saturating_mul(16).min(1 << 20);
    let primorial = Integer::from(Integer::primorial(bound));
    let remainder = (!is_late()).then(|| Integer::from(n % &primorial));
    let Some(mut rest) = remainder.filter(|_| !is_late()).map(|remainder| primorial.gcd(&remainder)) else {
        return Vec::new();
    };
    let mut factors = Vec::new();
    for candidate in 2..=bound {
        if rest == 1 || *n == candidate {
            break;
        }
        if rest.is_divisible_u(candidate) {
            rest /= candidate;
            factors.push(candidate);
        }
    }
    factors
}

/// The highest power of `prime` that divides `m`, if it is below 2^64.
fn full_power(prime: u32, m: &Integer) -> Option<Integer> {
    let beyond = Integer::from(Integer::u_pow_u(prime, u64::MAX.ilog(prime.into()) + 1));
    Some(Integer::from(m.gcd_ref(&beyond))).filter(|power| *power != beyond)
}

fn primality_by(factors: &[u32]) -> Primality {
    factors.first().map_or(Primality::Unknown, |&least| Primality::Composite(Compositeness::Factor(least.into())))
}

impl<'g> Facts<'g> {
    pub(super) fn by_trial_division(generator: &'g Generator, effort: &Effort) -> Self {
        let m = generator.modulus();
        let factors = small_factors_within(m, effort);
        // The part of m that is made of those primes, as far as their powers are short, and the order of b modulo it.
        let prime_powers: Vec<Integer> = factors.iter().filter_map(|&prime| full_power(prime, m)).collect();
        let moduli = factors.iter().map(|&prime| prime.into()).chain(prime_powers.iter().cloned());
        let orders: Option<Vec<_>> = moduli.map(|modulus| generator.order_modulo(modulus, &Effort::new())).collect();
        let order = orders.map(|orders| orders.iter().fold(Integer::from(1), |joint, order| joint.lcm(order)));
        let upper_bound = (order.as_ref().filter(|_| !prime_powers.is_empty()))
            .map(|order| order_upper_bound(order, &(m / prime_powers.iter().product::<Integer>())));
        Self {
            generator,
            primality: primality_by(&factors),
            half_primality: if *m <= 3 {
                Primality::Composite(Compositeness::One)
            } else if factors.is_empty() {
                primality_by(&small_factors_within(&Integer::from(m >> 1), effort))
            } else {
                Primality::Unknown
            },
            divisor: order.unwrap_or(Integer::from(1)),
            divisor_certainty: Certainty::Proved,
            multiple: None,
            upper_bound,
            unsplit: Vec::new(),
            unproved: Vec::new(),
            power_is_not_one: false,
        }
    }

    /// Modulo a safe prime, an element other than 1 and -1 has order (m-1)/2 if it is a square, and else m - 1.
    pub(super) fn of_safe_prime(generator: &'g Generator) -> Self {
        let m = generator.modulus();
        let period = Integer::from(m - 1) >> u32::from(generator.base().jacobi(m) == 1);
        Self {
            generator,
            primality: Primality::Proved(Default::default()),
            half_primality: Primality::Proved(Default::default()),
            multiple: Some(period.clone()),
            upper_bound: None,
            divisor: period,
            divisor_certainty: Certainty::Proved,
            unsplit: Vec::new(),
            unproved: Vec::new(),
            power_is_not_one: false,
        }
    }

    pub(super) fn learn(&mut self, analysis: Analysis) {
        keep_better(&mut self.primality, analysis.primality);
        keep_better(&mut self.half_primality, analysis.half_primality.unwrap_or(Primality::Unknown));
        self.learn_order(analysis.order);
    }

    pub(super) fn learn_order(&mut self, order: Order) {
        let (divisor, unproved, multiple, unsplit) = match order {
            Order::Exact(order) => (order.value.clone(), order.unproved, Some(order.value), Vec::new()),
            Order::Partial(order) => {
                self.upper_bound = self.upper_bound.take().into_iter().chain(order.upper_bound).min();
                (order.divisor, order.unproved, order.multiple, order.unsplit)
            }
        };
        let joint = Integer::from(self.divisor.lcm_ref(&divisor));
        let (old, new) = (self.divisor_certainty, Certainty::proved_if(unproved.is_empty()));
        self.divisor_certainty = match (joint == self.divisor, joint == divisor) {
            (true, true) => old.max(new),
            (true, false) => old,
            (false, true) => new,
            (false, false) => old.min(new),
        };
        if joint == divisor {
            self.unproved.clear();
        }
        self.unproved.extend(unproved);
        self.divisor = joint;
        if multiple.is_some() || (self.multiple.is_none() && !unsplit.is_empty()) {
            self.unsplit = unsplit;
        }
        self.multiple = self.multiple.take().into_iter().chain(multiple).reduce(|old, new| old.gcd(&new));
    }

    pub(super) fn is_composite(&self) -> bool {
        matches!(self.primality, Primality::Composite(_))
    }

    pub(super) fn period(&self) -> Option<&Integer> {
        self.multiple.as_ref().filter(|&multiple| *multiple == self.divisor)
    }

    /// A bound on the number of units modulo m.
    pub(super) fn max_units(&self) -> Integer {
        let m = self.generator.modulus();
        match &self.primality {
            Primality::Composite(Compositeness::Factor(factor)) => m - Integer::from(m / factor),
            Primality::Composite(_) => Integer::from(m - 2),
            _ => Integer::from(m - 1),
        }
    }

    /// The period is at most this, for certain.
    pub(super) fn longest_period(&self) -> Integer {
        self.multiple.iter().chain(&self.upper_bound).cloned().fold(self.max_units(), Integer::min)
    }

    /// The probable primes that a proof is missing for, ascending: factors of the period, (m-1)/2 and m.
    pub(super) fn unproved(&self) -> Vec<Integer> {
        let m = self.generator.modulus();
        let mut primes = if self.divisor_certainty == Certainty::Probable { self.unproved.clone() } else { Vec::new() };
        primes.extend((self.half_primality == Primality::Probable).then(|| Integer::from(m >> 1)));
        primes.extend((self.primality == Primality::Probable).then(|| m.clone()));
        primes.sort();
        primes.dedup();
        primes
    }
}

fn keep_better(known: &mut Primality, found: Primality) {
    let rank = |primality: &Primality| match primality {
        Primality::Unknown => 0,
        Primality::Probable => 1,
        Primality::Composite(Compositeness::Witness(_)) => 2,
        Primality::Composite(_) | Primality::Proved(_) => 3,
    };
    if rank(&found) > rank(known) {
        *known = found;
    }
}
