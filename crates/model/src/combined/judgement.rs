//! The verdict on the claimed period of a combined generator, and its reason.

use mwckit_numtheory::Effort;
use rug::Integer;

use super::lcg::{is_near_power, near_power_text};
use super::{Combined, Part};
use crate::period_bounds::Bounds;
use crate::verdict::wording::{SHOWN_BITS, size};
use crate::verdict::{QUICK_WORK, UNWATCHED_BITS};
use crate::{Certainty, PeriodClaim, Verdict};

/// A verdict on a combined generator, and what was learnt on the way to it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CombinedJudgement {
    /// Whether the claim holds. With no claim it is true once the period is found.
    pub verdict: Verdict,
    /// The weaker of what the verdict and the period rest on. None if the verdict is unknown.
    pub certainty: Option<Certainty>,
    /// The period of the joint state, if it was found.
    pub period: Option<Integer>,
    /// The longest cycle of each part, where it was found.
    pub part_periods: Vec<Option<Integer>>,
    /// What is known and why, in a line.
    pub reason: String,
}

impl Combined {
    /// Settles a claimed period, as far as the effort allows.
    pub fn judge(&self, claim: Option<&PeriodClaim>, effort: &Effort) -> CombinedJudgement {
        // No hard part may use up the time before the easy ones have had their turn.
        let quick = effort.clone().with_work(QUICK_WORK).with_proof_work(QUICK_WORK);
        let mut cycles: Vec<Bounds> = self.parts().iter().map(|part| part.longest_cycle(&quick)).collect();
        let joint = |cycles: &[Bounds]| cycles.iter().fold(Bounds::exactly(1.into()), Bounds::lcm);
        for (index, part) in self.parts().iter().enumerate() {
            let is_settled = || rule(claim, &joint(&cycles)).1 == Some(Certainty::Proved);
            let is_known = cycles[index].length().is_some() && cycles[index].certainty == Certainty::Proved;
            if !is_known && !effort.is_spent() && !is_settled() {
                let again = part.longest_cycle(effort);
                if again.divisor >= cycles[index].divisor && again.longest <= cycles[index].longest {
                    cycles[index] = again;
                }
            }
        }
        let joint = joint(&cycles);
        let (verdict, certainty) = rule(claim, &joint);
        let mut clauses = vec![about_period(&joint)];
        clauses.extend(self.parts().iter().zip(&cycles).filter_map(|(part, cycle)| about_part(part, cycle)));
        clauses.extend(about_shared_factors(&cycles, &joint));
        clauses.extend(claim.filter(|_| verdict == Verdict::False).map(|claim| discrepancy(claim, &joint)));
        CombinedJudgement {
            verdict,
            certainty: certainty.map(|certainty| joint.length().map_or(certainty, |_| joint.certainty)),
            period: joint.length().cloned(),
            part_periods: cycles.iter().map(|cycle| cycle.length().cloned()).collect(),
            reason: clauses.join("; "),
        }
    }
}

impl Part {
    fn longest_cycle(&self, effort: &Effort) -> Bounds {
        match self {
            // Even to start on a huge modulus takes a second.
            Self::Carry(generator) if generator.modulus().significant_bits() > UNWATCHED_BITS && effort.is_spent() => {
                Bounds::at_most(generator.modulus().clone())
            }
            Self::Carry(generator) => {
                Bounds::of_order(generator.analyse(effort).order, (generator.modulus() - 1_u32).into())
            }
            Self::Lcg(lcg) => lcg.longest_cycle(effort),
            Self::Xorshift(xorshift) => xorshift.longest_cycle(effort),
        }
    }

    /// The longest cycle of a well-chosen part of this size, and its name.
    fn attainable_cycle(&self) -> Option<(Integer, String)> {
        let length = match self {
            Self::Carry(generator) => return Some((Integer::from(generator.modulus() - 1) / 2, "(m-1)/2".into())),
            Self::Lcg(lcg) => lcg.attainable_cycle()?,
            Self::Xorshift(xorshift) => (Integer::from(1) << xorshift.state_bits()) - 1,
        };
        let name = number(&length);
        Some((length, name))
    }
}

fn rule(claim: Option<&PeriodClaim>, period: &Bounds) -> (Verdict, Option<Certainty>) {
    match claim {
        Some(claim) => period.rule(claim).verdict(),
        None if period.length().is_some() => (Verdict::True, Some(period.certainty)),
        None => (Verdict::Unknown, None),
    }
}

fn about_period(period: &Bounds) -> String {
    let proviso = if period.certainty == Certainty::Probable { ", given probable primes" } else { "" };
    match period.length() {
        Some(length) if (21..=SHOWN_BITS).contains(&length.significant_bits()) && !is_near_power(length) => {
            format!("the period is {} ({}){proviso}", number(length), size(length))
        }
        Some(length) => format!("the period is {}{proviso}", number(length)),
        None if period.divisor == 1 => format!("the period is at most {}", number(&period.longest)),
        None => {
            format!(
                "the period is a multiple of {}{proviso}, and at most {}",
                number(&period.divisor),
                number(&period.longest)
            )
        }
    }
}

fn about_part(part: &Part, cycle: &Bounds) -> Option<String> {
    let Some(length) = cycle.length() else { return Some(format!("the longest cycle of `{part:#}` was not found")) };
    let (_, attainable) = part.attainable_cycle().filter(|(attainable, _)| length < attainable)?;
    Some(format!("`{part:#}` falls short: its longest cycle is {}, not {attainable}", number(length)))
}

fn about_shared_factors(cycles: &[Bounds], joint: &Bounds) -> Option<String> {
    let product: Integer = cycles.iter().map(Bounds::length).product::<Option<Integer>>()?;
    let loss = product / joint.length()?;
    (loss > 1).then(|| format!("the parts' periods share factors, so their product is {} times as long", number(&loss)))
}

fn discrepancy(claim: &PeriodClaim, period: &Bounds) -> String {
    match claim {
        PeriodClaim::Enclosed { widest, .. } => discrepancy(widest, period),
        PeriodClaim::NotWhole => "the claimed period is not a whole number".to_owned(),
        PeriodClaim::Exactly(claimed) if !claimed.is_positive() => "the claimed period is not positive".to_owned(),
        PeriodClaim::Exactly(claimed) => format!("the claim is {}", number(claimed)),
        PeriodClaim::Within { least, .. } if *least > period.longest => {
            format!("the claim needs at least {}", size(least))
        }
        PeriodClaim::Within { most, .. } => {
            format!("the claim allows at most {}", size(most.as_ref().unwrap_or(&period.longest)))
        }
    }
}

fn number(value: &Integer) -> String {
    if is_near_power(value) || value.significant_bits() <= SHOWN_BITS {
        near_power_text(value)
    } else {
        format!("a number near {}", size(value))
    }
}
