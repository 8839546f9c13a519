//! A family's step as statements on unsigned double-width numbers, which read alike in every language.

use mwckit_model::stream::{JumpConstants, Operand};
use mwckit_model::{Family, Generator, Parameter};
use rug::Integer;

use super::{Entry, Language};

/// What a stored carry exceeds the family's own by. Negative coefficients of `gmwc` need that to keep it unsigned;
/// a_0 = -1 does not, as the sum that it is added to is a multiple of b above -b.
pub(super) fn carry_bias(generator: &Generator) -> Integer {
    if generator.family() != Family::Gmwc {
        return Integer::new();
    }
    let negative = generator.terms().iter().filter(|(_, coefficient)| coefficient.is_negative());
    negative.map(|(index, coefficient)| coefficient.clone().abs() - u32::from(*index == 0)).sum()
}

/// The largest stored carry that is accepted. Marsaglia published a `cmwc` with a carry above its multiplier.
pub(super) fn largest_carry(generator: &Generator) -> Integer {
    let family = generator.family().descriptor();
    match family.parameter {
        Parameter::Multiplier if family.complements => Integer::from(generator.base() - 1),
        Parameter::Coefficients => {
            let coefficients = generator.terms().iter().map(|(_, coefficient)| coefficient);
            coefficients.filter(|coefficient| coefficient.is_positive()).sum::<Integer>() + carry_bias(generator)
        }
        _ => generator.carry_range().into_inner().1,
    }
}

/// The values whose XOR a step returns.
pub(super) fn operands(entry: &Entry) -> &'static [Operand] {
    entry.returns.operands(entry.generator.family())
}

/// The lags of the digits that the step reads, which it calls `x1`, `x2` and so on.
pub(super) fn taps(entry: &Entry) -> Vec<usize> {
    let mut taps: Vec<usize> = entry.generator.terms()[1..].iter().map(|(lag, _)| *lag).collect();
    if operands(entry).contains(&Operand::PreviousDigit) && !taps.contains(&1) {
        taps.insert(0, 1);
    }
    taps
}

/// The values of `t`, `digit`, `next_carry` and `output`, in that order, from the taps and `carry`.
pub(super) fn assignments(entry: &Entry, language: Language, base: &str) -> [(&'static str, String); 4] {
    let generator = &entry.generator;
    let over = if language == Language::Python { "//" } else { "/" };
    let long = generator.lag();
    let short = generator.short_lag().unwrap_or_default();
    let low = format!("t % {base}");
    let high = format!("t {over} {base}");
    let product = format!("{} * x{long} + carry", language.literal(generator.multiplier().unwrap_or(&Integer::ZERO)));
    let (sum, digit, carry) = match generator.family() {
        Family::Mwc | Family::Fmc => (product, low, high.clone()),
        Family::Cmwc => (product, format!("{base} - 1 - {low}"), high.clone()),
        Family::Awc => (format!("x{short} + x{long} + carry"), low, high.clone()),
        Family::AwcC => (format!("x{short} + x{long} + carry"), format!("{base} - 1 - {low}"), high.clone()),
        Family::SwbI => (format!("{base} + x{short} - x{long} - carry"), low, format!("1 - {high}")),
        Family::SwbIi => (format!("{base} + x{long} - x{short} - carry"), low, format!("1 - {high}")),
        Family::Gmwc => general(generator, language, base, over),
    };
    [
        ("t", sum),
        ("digit", digit),
        ("next_carry", carry),
        ("output", output(entry, &|value| language.literal(value), &high)),
    ]
}

/// The lag of the digit that subtract-with-borrow subtracts.
pub(super) fn subtracted_lag(generator: &Generator) -> Option<usize> {
    match generator.family() {
        Family::SwbI => Some(generator.lag()),
        Family::SwbIi => generator.short_lag(),
        _ => None,
    }
}

/// The a_0 of a `gmwc` whose step must divide by it modulo b.
pub(super) fn leading_divisor(generator: &Generator) -> Option<&Integer> {
    let constant = &generator.terms()[0].1;
    (generator.family().parameter() == Parameter::Coefficients && *constant != -1).then_some(constant)
}

/// The t of [`assignments`], but for the carry, as products of a positive factor and a digit. `top` is b - 1.
///
/// Subtract-with-borrow adds b + x - y - borrow, which is x + (b - 1 - y) + (1 - borrow).
pub(super) fn summands(generator: &Generator, top: &str) -> Vec<(Integer, String)> {
    let summand = |(lag, coefficient): &(usize, Integer)| {
        let is_subtracted =
            subtracted_lag(generator).map_or(coefficient.is_negative(), |subtracted| subtracted == *lag);
        (coefficient.clone().abs(), if is_subtracted { format!("{top} - x{lag}") } else { format!("x{lag}") })
    };
    let negative = leading_divisor(generator).filter(|constant| constant.is_negative());
    let offset = negative.map(|constant| (constant.clone().abs() - 1, top.to_owned()));
    generator.terms()[1..].iter().map(summand).chain(offset).collect()
}

/// What the step returns, from the taps, `carry`, `digit` and the expression for t div b.
pub(super) fn output(entry: &Entry, literal: &dyn Fn(&Integer) -> String, high: &str) -> String {
    let bias = carry_bias(&entry.generator);
    let mask = (Integer::from(1) << entry.generator.output_width()) - 1u32;
    let negated = literal(&(mask.clone() + 1 - &bias));
    let unbiased = |value: &str| format!("(({value} + {negated}) & {})", literal(&mask));
    let expression = |operand: &Operand| match operand {
        Operand::NewDigit => "digit".to_owned(),
        Operand::PreviousDigit => "x1".to_owned(),
        Operand::Carry if bias.is_zero() => "carry".to_owned(),
        Operand::Carry => unbiased("carry"),
        Operand::SumQuotient if bias.is_zero() => format!("({high})"),
        Operand::SumQuotient => unbiased(high),
    };
    operands(entry).iter().map(expression).collect::<Vec<_>>().join(" ^ ")
}

/// Here t exceeds the general step's sum by b times the carry's bias.
fn general(generator: &Generator, language: Language, base: &str, over: &str) -> (String, String, String) {
    let magnitude = |coefficient: &Integer| language.literal(&coefficient.as_abs());
    let term = |(lag, coefficient): &(usize, Integer)| {
        let digit = if coefficient.is_negative() { format!("({base} - 1 - x{lag})") } else { format!("x{lag}") };
        format!("{} * {digit} + ", magnitude(coefficient))
    };
    let constant = &generator.terms()[0].1;
    let mut sum = generator.terms()[1..].iter().map(term).collect::<String>() + "carry";
    if *constant == -1 {
        return (sum, format!("t % {base}"), format!("t {over} {base}"));
    }
    if constant.is_negative() {
        sum += &format!(" + {} * ({base} - 1)", magnitude(&(constant.clone() + 1)));
    }
    let sign = if constant.is_negative() { '-' } else { '+' };
    let digit = format!("t % {base} * {} % {base}", language.literal(&JumpConstants::of(generator).digit_factor));
    (sum, digit, format!("(t {sign} {} * digit) {over} {base}", magnitude(constant)))
}
