//! A partial factorization over a coprime base: a product of powers of pairwise coprime parts. Any divisor that turns
//! up splits the parts further, by factor refinement (Bach, Driscoll and Shallit 1993).

use rug::Integer;

use crate::effort::Stopped;
use crate::trial_division::small_factors;
use crate::{Effort, Power, huge, word};

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Prime,
    Composite,
    Untested,
}

#[derive(Clone)]
struct Part {
    value: Integer,
    exponent: u32,
    kind: Kind,
    /// The last level of factoring that was finished on this part, or on a multiple of it.
    done: u32,
}

impl Part {
    fn new(value: Integer, exponent: u32, done: u32) -> Self {
        let kind = match value.to_u64() {
            Some(value) if word::is_prime(value) => Kind::Prime,
            Some(_) => Kind::Composite,
            None => Kind::Untested,
        };
        Self { value, exponent, kind, done }
    }
}

#[derive(Clone, Default)]
pub(crate) struct CoprimeBase {
    parts: Vec<Part>,
}

impl CoprimeBase {
    /// The one part `n > 1`.
    pub(crate) fn unsplit_number(n: &Integer) -> Self {
        Self { parts: vec![Part::new(n.clone(), 1, 0)] }
    }

    pub(crate) fn by_trial_division(n: &Integer, effort: &Effort) -> Result<Self, Stopped> {
        let mut parts = Vec::new();
        let mut rest = n.clone();
        for value in small_factors(n, effort)? {
            let (cofactor, exponent) = huge::remove_factor(&rest, &value, effort)?;
            rest = cofactor;
            parts.push(Part { value, exponent, kind: Kind::Prime, done: 0 });
        }
        if rest > 1 {
            parts.push(Part::new(rest, 1, 0));
        }
        Ok(Self { parts })
    }

    fn select(&self, wanted: impl Fn(Kind) -> bool) -> Vec<Power> {
        let chosen = self.parts.iter().filter(|part| wanted(part.kind));
        let mut powers: Vec<_> = chosen.map(|part| (part.value.clone(), part.exponent)).collect();
        powers.sort();
        powers
    }

    pub(crate) fn parts(&self) -> Vec<Power> {
        self.select(|_| true)
    }

    pub(crate) fn primes(&self) -> Vec<Power> {
        self.select(|kind| kind == Kind::Prime)
    }

    pub(crate) fn unsplit(&self) -> Vec<Power> {
        self.select(|kind| kind != Kind::Prime)
    }

    pub(crate) fn is_complete(&self) -> bool {
        self.parts.iter().all(|part| part.kind == Kind::Prime)
    }

    fn smallest(&self, wanted: impl Fn(&Part) -> bool) -> Option<Integer> {
        self.parts.iter().filter(|part| wanted(part)).map(|part| &part.value).min().cloned()
    }

    pub(crate) fn untested(&self) -> Option<Integer> {
        self.smallest(|part| part.kind == Kind::Untested)
    }

    /// The smallest part on which `level` is still to be done.
    pub(crate) fn pending(&self, level: u32) -> Option<Integer> {
        self.smallest(|part| part.kind != Kind::Prime && part.done < level)
    }

    pub(crate) fn pending_composite(&self, level: u32) -> Option<Integer> {
        self.smallest(|part| part.kind == Kind::Composite && part.done < level)
    }

    pub(crate) fn mark_done(&mut self, value: &Integer, level: u32) {
        self.parts.iter_mut().filter(|part| part.value == *value).for_each(|part| part.done = level);
    }

    pub(crate) fn mark_tested(&mut self, value: &Integer, is_prime: bool) {
        let kind = if is_prime { Kind::Prime } else { Kind::Composite };
        self.parts.iter_mut().filter(|part| part.value == *value).for_each(|part| part.kind = kind);
    }

    /// Factors the parts below 2^64 completely.
    pub(crate) fn split_words(&mut self, effort: &Effort) {
        while let Some(part) = self.parts.iter().filter(|part| part.kind != Kind::Prime).find_map(|a| a.value.to_u64())
        {
            self.split_by(&Integer::from(word::split(part)), effort);
        }
    }

    /// Splits every part that has a proper factor in common with `hint`. A huge hint is ignored, and a huge part
    /// stays whole if the effort is spent.
    pub(crate) fn split_by(&mut self, hint: &Integer, effort: &Effort) {
        if huge::is_huge(hint) {
            return;
        }
        while let Some((index, common)) = self.parts.iter().enumerate().find_map(|(index, part)| {
            let common = (part.kind != Kind::Prime && huge::check(&part.value, effort).is_ok())
                .then(|| Integer::from(part.value.gcd_ref(hint)))?;
            (common != 1 && common != part.value).then_some((index, common))
        }) {
            let Ok((rest, count)) = huge::remove_factor(&self.parts[index].value, &common, effort) else { return };
            let Part { exponent, done, .. } = self.parts.swap_remove(index);
            let mut pieces = Self::default();
            pieces.insert(Part::new(common, exponent * count, done));
            pieces.insert(Part::new(rest, exponent, done));
            self.parts.append(&mut pieces.parts);
        }
    }

    pub(crate) fn multiply(&mut self, other: &Self) {
        other.parts.iter().for_each(|part| self.insert(part.clone()));
    }

    pub(crate) fn multiply_by_prime(&mut self, prime: &Integer, exponent: u32) {
        self.insert(Part { value: prime.clone(), exponent, kind: Kind::Prime, done: 0 });
    }

    /// Multiplies by `part`, splitting parts until all are coprime again.
    fn insert(&mut self, part: Part) {
        let mut pending = vec![part];
        while let Some(new) = pending.pop() {
            if new.value == 1 || new.exponent == 0 {
                continue;
            }
            let mut gcds = self.parts.iter().map(|old| Integer::from(old.value.gcd_ref(&new.value))).enumerate();
            let Some((index, common)) = gcds.find(|(_, common)| *common != 1) else {
                self.parts.push(new);
                continue;
            };
            let old = self.parts.swap_remove(index);
            let mut shared = Part::new(common, 0, old.done.max(new.done));
            for part in [old, new] {
                if part.value == shared.value && part.kind != Kind::Untested {
                    shared.kind = part.kind;
                }
                let (rest, count) = part.value.remove_factor(&shared.value);
                shared.exponent += part.exponent * count;
                pending.push(Part::new(rest, part.exponent, part.done));
            }
            pending.push(shared);
        }
    }
}
