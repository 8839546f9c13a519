//! A claimed period: an expression, after a sign if it is an approximation or a bound.

use mwckit_model::PeriodClaim;
use rug::Integer;
use rug::ops::DivRounding;

use super::expression::Evaluator;
use super::value::{Precision, Value};
use super::{Cause, NumberError, Variables, remark, rounded, token};

#[derive(Clone, Copy)]
enum Relation {
    About,
    Above,
    AtLeast,
    Below,
    AtMost,
    Equal,
}

/// Each sign comes before those that it starts with.
const SIGNS: [(Relation, &[&str]); 6] = [
    (
        Relation::About,
        &[
            "~=",
            "~",
            "≈",
            "∼",
            "≃",
            "≅",
            "～",
            "\\approx",
            "\\simeq",
            "\\sim",
            "approximately",
            "approx.",
            "about",
            "ca.",
        ],
    ),
    (Relation::AtLeast, &[">=", "≥", "\\geq", "\\ge", "at least"]),
    (Relation::Above, &[">", "more than", "over"]),
    (Relation::AtMost, &["<=", "≤", "\\leq", "\\le", "at most"]),
    (Relation::Below, &["<", "less than"]),
    (Relation::Equal, &["="]),
];

/// The precisions tried in turn for an irrational bound of w bits, as (k, c) for k w + c bits. The k-th root of an
/// integer may need k w.
const PRECISIONS: [(u32, u32); 3] = [(1, 64), (2, 256), (8, 4096)];

/// A period as a paper states it: `(m-1)/2`, `>10^30`, `~2^127` or `7.644 x 10^84`.
///
/// An approximation that is a power of a base from 2 to 10 holds when its exponent is off by less than 1, and a power of 100 or
/// 1000 as that of 10; any other holds within a factor of 2. A period that [`is_rounded_period`] holds when the true
/// one rounds to it. The ends of the claim are exact, also for fractional powers. Where they cannot be found, the
/// claim is [`PeriodClaim::Enclosed`].
///
/// [`is_rounded_period`]: super::is_rounded_period
pub fn parse_period(text: &str, variables: &Variables) -> Result<PeriodClaim, NumberError> {
    let claim = match rounded::ends(text.trim()) {
        Some([low, high]) => between(&low, &high, variables),
        None if rounded::has_ambiguous_comma(text.trim()) => Err(Cause::AmbiguousComma),
        None => {
            let (relation, expression) = split_sign(text.trim());
            decide(relation, expression, variables).and_then(|claim| unmarked(claim, expression, variables))
        }
    };
    claim.map_err(|cause| NumberError::new(text, cause))
}

/// No period reaches the modulus, so `589823999a` and `589823999^{3}` are more likely footnotes than false claims.
fn unmarked(claim: PeriodClaim, expression: &str, variables: &Variables) -> Result<PeriodClaim, Cause> {
    let is_too_long =
        matches!((&claim, variables.get('m')), (PeriodClaim::Exactly(period), Ok(modulus)) if period > modulus);
    if is_too_long && remark::may_end_in_mark(&token::normalise(expression)) {
        Err(Cause::MarkedPeriod)
    } else {
        Ok(claim)
    }
}

fn between(low: &str, high: &str, variables: &Variables) -> Result<PeriodClaim, Cause> {
    match (decide(Relation::AtLeast, low, variables)?, decide(Relation::AtMost, high, variables)?) {
        (PeriodClaim::Within { least, .. }, PeriodClaim::Within { most: Some(most), .. }) if least <= most => {
            Ok(PeriodClaim::Within { least, most: Some(most) })
        }
        (PeriodClaim::Enclosed { .. }, _) | (_, PeriodClaim::Enclosed { .. }) => Err(Cause::Undecided),
        _ => Ok(PeriodClaim::NotWhole),
    }
}

/// Narrows the interval around the expression until both its ends make the same claim. The ends of a claim are
/// monotone in the value, so every value between makes that claim too.
fn decide(relation: Relation, expression: &str, variables: &Variables) -> Result<PeriodClaim, Cause> {
    let mut evaluator = Evaluator::new(variables);
    let mut finer = PRECISIONS.into_iter();
    let mut enclosed = None;
    loop {
        let whole_bits = match evaluator.value(expression) {
            Ok(value) => {
                let slack = slack(value.low.power_of.as_ref());
                let low = claim(relation, &value.low, slack)?;
                let high = if value.is_exact() { return Ok(low) } else { claim(relation, value.high(), slack)? };
                if low == high {
                    return Ok(low);
                }
                enclosed = enclosure(low, high);
                value.high().numerator.significant_bits().saturating_sub(value.high().denominator.significant_bits())
            }
            Err(Cause::Undecided) => 0,
            Err(cause) => return Err(cause),
        };
        let Some((factor, extra_bits)) = finer.next() else { return enclosed.ok_or(Cause::Undecided) };
        evaluator.budget.root_bits = factor * whole_bits + extra_bits;
    }
}

/// What can be said of a claim that lies between these two.
fn enclosure(low: PeriodClaim, high: PeriodClaim) -> Option<PeriodClaim> {
    use PeriodClaim::Within;
    let (Within { least: low_least, most: low_most }, Within { least, most }) = (low, high) else { return None };
    let (narrowest, widest) = (Within { least, most: low_most }, Within { least: low_least, most });
    Some(PeriodClaim::Enclosed { narrowest: narrowest.into(), widest: widest.into() })
}

/// The factor that `~` allows before a power of this base. It is at most 10, so `~b^2` says no less than `~2^64`.
fn slack(base: Option<&Integer>) -> u32 {
    match base.and_then(Integer::to_u32) {
        Some(base @ 3..=10) => base,
        Some(100 | 1000) => 10,
        _ => 2,
    }
}

fn split_sign(text: &str) -> (Relation, &str) {
    let text = text.strip_prefix("\\(").unwrap_or(text).trim_start_matches(['$', ' ']);
    let starts_with = |sign: &&&str| {
        text.get(..sign.len()).is_some_and(|start| start.eq_ignore_ascii_case(sign)) && !text.starts_with("\\left")
    };
    SIGNS
        .iter()
        .find_map(|(relation, signs)| Some((*relation, &text[signs.iter().find(starts_with)?.len()..])))
        .unwrap_or((Relation::Equal, text))
}

fn claim(relation: Relation, value: &Value, slack: u32) -> Result<PeriodClaim, Cause> {
    let Value { numerator, denominator, precision, .. } = value;
    let floor = || numerator.clone().div_floor(denominator);
    let ceiling = || numerator.clone().div_ceil(denominator);
    let (least, most) = match relation {
        Relation::Equal => {
            return match precision {
                Precision::Exact if *denominator == 1 => Ok(PeriodClaim::Exactly(numerator.clone())),
                Precision::Exact => Ok(PeriodClaim::NotWhole),
                Precision::Rounded => Err(Cause::Rounded),
                Precision::Decimal | Precision::Irrational => Err(Cause::Approximate),
            };
        }
        Relation::About => {
            let least = numerator.clone().div_floor(Integer::from(denominator * slack)) + 1;
            (least, Some(Integer::from(numerator * slack).div_ceil(denominator) - 1))
        }
        Relation::Above => (floor() + 1, None),
        Relation::AtLeast => (ceiling(), None),
        Relation::Below => (1.into(), Some(ceiling() - 1)),
        Relation::AtMost => (1.into(), Some(floor())),
    };
    Ok(PeriodClaim::Within { least, most })
}
