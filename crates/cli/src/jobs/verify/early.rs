//! What is known of one generator while the work on it goes on.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use mwckit_model::{Certainty, ModulusKind};
use mwckit_numtheory::{Effort, Fact};
use rug::Integer;

use super::Finding;

/// A longer factor would bury the rest of the reason.
const SHOWN_BITS: u32 = 256;

/// The finding so far, and the factors that its reason names.
#[derive(Clone, Default)]
pub(super) struct EarlyFinding(Arc<Mutex<Option<Known>>>);

type Known = (Finding, Vec<Integer>);

impl EarlyFinding {
    fn lock(&self) -> MutexGuard<'_, Option<Known>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn get(&self) -> Option<Finding> {
        Some(self.lock().as_ref()?.0.clone())
    }

    pub(super) fn set(&self, named_factor: Option<Integer>, finding: Finding) {
        *self.lock() = Some((finding, Vec::from_iter(named_factor)));
    }

    /// The effort, made to add the facts about m that turn up within a long stage.
    pub(super) fn listen(&self, effort: Effort, m: Integer) -> Effort {
        let early = self.clone();
        effort.with_listener(move |fact| {
            let Some((finding, named)) = &mut *early.lock() else { return };
            let is_open = |n: &Integer| *n == m && finding.modulus_kind == ModulusKind::Unknown;
            let (kind, clause) = match fact {
                Fact::Composite(n) if is_open(n) => (ModulusKind::Composite, "m is composite"),
                Fact::ProbablePrime(n) if is_open(n) => {
                    (ModulusKind::Prime(Certainty::Probable), "m is a probable prime")
                }
                Fact::Factor { factor, .. } if factor.significant_bits() <= SHOWN_BITS && !named.contains(factor) => {
                    named.push(factor.clone());
                    if m.is_divisible(factor) {
                        finding.add_clause(&format!("{factor} divides m"));
                    } else if m.is_congruent(Integer::ONE, factor) {
                        finding.add_clause(&format!("{factor} divides m-1"));
                    }
                    return;
                }
                _ => return,
            };
            finding.modulus_kind = kind;
            finding.primality = kind.name().into();
            finding.add_clause(clause);
        })
    }
}
