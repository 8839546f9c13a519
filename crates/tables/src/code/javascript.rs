//! The step in JavaScript, whose only fast numbers are doubles and 32-bit integers.
//!
//! Up to base 2^32 a sum t is below 2^64. In general it is computed twice: in doubles, and modulo 2^32 with `Math.imul`.
//! With n terms, rounding costs at most (n + 3) b^2 / 2^53. As n is about 2^16 at most, that is below b / 16 and 2^28.
//! So the low bits give t mod b, and the quotient of a multiple of b is the integer nearest to its rounded value.

use mwckit_model::Generator;
use mwckit_model::stream::JumpConstants;
use rug::Integer;

use super::statements::{MAX_SHIFTED_LAG, inputs};
use super::step::{carry_bias, leading_divisor, output, subtracted_lag, summands};
use super::types::largest_in_step;
use super::{Entry, Language};

/// The numbers that a step computes with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Arithmetic {
    /// Doubles that hold every value exactly.
    Exact,
    /// The 16-bit halves of one product in base 2^32. They take less than half the time of rounded doubles.
    Halves,
    /// Rounded doubles, and their low 32 bits.
    Rounded,
    BigInt,
}

impl Arithmetic {
    pub(super) fn of(generator: &Generator) -> Self {
        if generator.output_width() > 32 {
            Self::BigInt
        } else if largest_in_step(generator).significant_bits() < f64::MANTISSA_DIGITS {
            Self::Exact
        } else if generator.multiplier().is_some() && *generator.base() == 1_u64 << 32 {
            Self::Halves
        } else {
            Self::Rounded
        }
    }

    /// A number of the type that digits have.
    pub(super) fn literal(self, value: &Integer) -> String {
        let literal = Language::JavaScript.literal(value);
        if self == Self::BigInt { literal } else { literal.trim_end_matches('n').to_owned() }
    }
}

/// Statements that advance the state and define `output`.
pub(super) fn step(entry: &Entry, class: &str) -> String {
    let generator = &entry.generator;
    let arithmetic = Arithmetic::of(generator);
    let expressions = Expressions { arithmetic, base: generator.base(), class };
    let literal = |value: &Integer| arithmetic.literal(value);
    let top = literal(&(generator.base().clone() - 1));
    let borrow =
        if subtracted_lag(generator).is_some() { format!("{} - ", literal(Integer::ONE)) } else { String::new() };
    let summands = summands(generator, &top);
    let sum = |product: &dyn Fn(&Integer, &str) -> String| {
        let term = |(factor, digit): &(Integer, String)| {
            let digit = if digit.contains(' ') { format!("({digit})") } else { digit.clone() };
            if *factor == 1 { digit } else { product(factor, &digit) }
        };
        summands.iter().map(term).chain([format!("{borrow}carry")]).collect::<Vec<_>>().join(" + ")
    };
    let product = |factor: &Integer, digit: &str| format!("{} * {digit}", literal(factor));
    let wrapped_product = |factor: &Integer, digit: &str| format!("Math.imul({}, {digit})", literal(factor));

    let mut values = inputs(entry, Language::JavaScript);
    let mut define = |name: &str, value: String| values.push((name.to_owned(), value));
    let high = if let (Arithmetic::Halves, Some(multiplier)) = (arithmetic, generator.multiplier()) {
        for (name, value) in long_multiplication(multiplier, &format!("x{}", generator.lag())) {
            define(name, value);
        }
        "high".to_owned()
    } else {
        define("t", sum(&product));
        expressions.quotient(if arithmetic == Arithmetic::BigInt { "t" } else { "(t - low)" })
    };
    define("low", expressions.remainder("t", &sum(&wrapped_product)));
    if let Some(constant) = leading_divisor(generator) {
        let factor = JumpConstants::of(generator).digit_factor;
        if arithmetic == Arithmetic::BigInt || !generator.base().is_power_of_two() {
            define("scaled", product(&factor, "low"));
        }
        define("digit", expressions.remainder("scaled", &wrapped_product(&factor, "low")));
        let sign = if constant.is_negative() { '-' } else { '+' };
        define("nextCarry", expressions.quotient(&format!("(t {sign} {})", product(&constant.as_abs(), "digit"))));
    } else {
        let complements = generator.family().descriptor().complements;
        define("digit", if complements { format!("{top} - low") } else { "low".to_owned() });
        define("nextCarry", if borrow.is_empty() { high.clone() } else { format!("{borrow}({high})") });
    }
    // A bias is added to the quotient, and + binds tighter than a shift.
    let output = output(entry, &literal, &if carry_bias(generator).is_zero() { high } else { format!("({high})") });
    let is_signed = arithmetic != Arithmetic::BigInt && output.contains(' ');
    define("output", if is_signed { format!("({output}) >>> 0") } else { output });

    let note = match arithmetic {
        Arithmetic::Halves => Some("// Long multiplication on 16-bit halves gives the high word."),
        Arithmetic::Rounded => {
            Some("// A double rounds t, but Math.imul has its low 32 bits. The two give exact results.")
        }
        Arithmetic::Exact | Arithmetic::BigInt => None,
    };
    let definitions = values.iter().map(|(name, value)| format!("const {name} = {value};"));
    let lines: Vec<String> =
        note.map(str::to_owned).into_iter().chain(definitions).chain(stores(generator.lag())).collect();
    format!("    {}", lines.join("\n    "))
}

/// The values that lead to `high`, the upper word of `multiplier * digit + carry`. Each is below 2^32.
fn long_multiplication(multiplier: &Integer, digit: &str) -> [(&'static str, String); 4] {
    let upper = format!("{:#x}", Integer::from(multiplier >> 16));
    let lower = format!("{:#x}", multiplier.clone().keep_bits(16));
    [
        ("p0", format!("Math.imul({lower}, {digit} & 0xffff) + (carry & 0xffff)")),
        ("p1", format!("Math.imul({upper}, {digit} & 0xffff) + (carry >>> 16) + (p0 >>> 16)")),
        ("p2", format!("Math.imul({lower}, {digit} >>> 16) + (p1 & 0xffff)")),
        ("high", format!("Math.imul({upper}, {digit} >>> 16) + (p1 >>> 16) + (p2 >>> 16)")),
    ]
    .map(|(name, value)| (name, format!("({value}) >>> 0")))
}

/// Statements that put `digit` and `nextCarry` into the state.
fn stores(lag: usize) -> Vec<String> {
    let mut lines = Vec::new();
    if lag <= MAX_SHIFTED_LAG {
        lines.extend((1..lag).map(|place| format!("this.#digits[{}] = this.#digits[{place}];", place - 1)));
        lines.push(format!("this.#digits[{}] = digit;", lag - 1));
    } else {
        lines.push("this.#digits[this.#oldest] = digit;".to_owned());
        lines.push(format!("this.#oldest = this.#oldest === {} ? 0 : this.#oldest + 1;", lag - 1));
    }
    lines.push("this.#carry[0] = nextCarry;".to_owned());
    lines
}

/// Division by the base.
struct Expressions<'e> {
    arithmetic: Arithmetic,
    base: &'e Integer,
    class: &'e str,
}

impl Expressions<'_> {
    /// The variable `name` modulo b. The expression `wrapped` equals it modulo 2^32.
    fn remainder(&self, name: &str, wrapped: &str) -> String {
        let base = self.arithmetic.literal(self.base);
        let top = self.arithmetic.literal(&(self.base.clone() - 1));
        match (self.arithmetic, self.base.is_power_of_two()) {
            (Arithmetic::BigInt, true) => format!("{name} & {top}"),
            (Arithmetic::BigInt, false) => format!("{name} % {base}"),
            (_, true) if *self.base == 1_u64 << 32 => format!("({wrapped}) >>> 0"),
            (_, true) => format!("({wrapped}) & {top}"),
            // The operator % is a slow library call on doubles.
            (Arithmetic::Exact, false) => format!("{name} - Math.floor({name} / {base}) * {base}"),
            (_, false) => format!("{}.#remainder({name}, {wrapped})", self.class),
        }
    }

    /// `value` div b. In doubles, `value` must be a multiple of b.
    fn quotient(&self, value: &str) -> String {
        let base = self.arithmetic.literal(self.base);
        match self.arithmetic {
            Arithmetic::BigInt if self.base.is_power_of_two() => {
                format!("{value} >> {}n", self.base.significant_bits() - 1)
            }
            Arithmetic::BigInt | Arithmetic::Exact => format!("{value} / {base}"),
            Arithmetic::Halves | Arithmetic::Rounded => format!("({value} / {base} + 0.5) >>> 0"),
        }
    }
}
