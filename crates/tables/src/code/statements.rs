//! The body of a step in the languages that have double-width numbers: Rust, C and Python.

use mwckit_model::stream::JumpConstants;
use rug::Integer;

use super::step::{assignments, leading_divisor, output, subtracted_lag, summands, taps};
use super::types::Widths;
use super::{Entry, Language};

/// Up to this lag the digits move down a place each step and so stay in registers. Longer lags use a ring.
pub(super) const MAX_SHIFTED_LAG: usize = 4;

/// Statements that read the state and define `digit`, `next_carry` and `output`.
pub(super) fn of_step(entry: &Entry, language: Language, prefix: &str) -> String {
    let widths = Widths::of(entry);
    let in_words = widths.step == widths.word;
    let base = match language {
        Language::Python => "self.BASE".to_owned(),
        _ if in_words => language.literal(entry.generator.base()),
        Language::Rust => "BASE".to_owned(),
        _ => format!("{}_BASE", prefix.to_ascii_uppercase()),
    };
    let c_type = format!("{prefix}_{}", if in_words { "word" } else { "wide" });
    let declare = |name: &str, value: &str, is_input: bool| match language {
        Language::Rust if is_input && !in_words => format!("            let {name} = Wide::from({value});"),
        Language::Rust => format!("            let {name} = {value};"),
        Language::C | Language::Cpp if is_input || widths.step >= 32 => format!("    const {c_type} {name} = {value};"),
        // C computes in int at least.
        Language::C | Language::Cpp => format!("    const {c_type} {name} = ({c_type})({value});"),
        _ => format!("        {name} = {value}"),
    };
    let reads = inputs(entry, language).into_iter().map(|(name, field)| declare(&name, &field, true));
    let results = assignments(entry, language, &base).map(|(name, value)| declare(name, &value, false));
    let body = reads.chain(results).collect::<Vec<_>>().join("\n");
    match (language, widths.step) {
        (Language::C | Language::Cpp, 128) => {
            format!("#ifdef __SIZEOF_INT128__\n{body}\n#else\n{}\n#endif", without_wide_type(entry, prefix))
        }
        _ => body,
    }
}

/// The names of the taps and of the carry, each with its field of the state.
pub(super) fn inputs(entry: &Entry, language: Language) -> Vec<(String, String)> {
    let lag = entry.generator.lag();
    let owner = match language {
        Language::Rust => "self.",
        Language::C | Language::Cpp => "rng->",
        Language::Python => "self._",
        Language::JavaScript => "this.#",
    };
    let tap = |age: usize| {
        let place = match lag - age {
            place if lag <= MAX_SHIFTED_LAG || language == Language::Python => place.to_string(),
            0 => format!("{owner}oldest"),
            place => format!("({owner}oldest + {place}) % {lag}"),
        };
        (format!("x{age}"), format!("{owner}digits[{place}]"))
    };
    let carry = format!("{owner}carry{}", if language == Language::JavaScript { "[0]" } else { "" });
    taps(entry).into_iter().map(tap).chain([("carry".to_owned(), carry)]).collect()
}

/// The step in C with words alone. The t of [`assignments`] is `high` b + `low`, and is summed term by term.
fn without_wide_type(entry @ Entry { generator, .. }: &Entry, prefix: &str) -> String {
    let top = format!("{}_LARGEST_DIGIT", prefix.to_ascii_uppercase());
    let magnitude = |value: &Integer| Language::C.literal(&value.as_abs());
    let add = |sum: &str, factor: &Integer, digit: &str| {
        format!("{prefix}_add_product(&{sum}, {}, {digit}, 0)", magnitude(factor))
    };
    let subtrahend = subtracted_lag(generator);
    let mut lines: Vec<String> =
        inputs(entry, Language::C).iter().map(|(name, field)| format!("const uint64_t {name} = {field};")).collect();
    lines.push(format!("uint64_t low = {}carry, high = 0;", if subtrahend.is_some() { "1 - " } else { "" }));
    lines.extend(
        summands(generator, &top).iter().map(|(factor, digit)| format!("high += {};", add("low", factor, digit))),
    );
    if let Some(constant) = leading_divisor(generator) {
        lines.push("uint64_t digit = 0;".to_owned());
        lines.push(format!("{};", add("digit", &JumpConstants::of(generator).digit_factor, "low")));
        // a_0 times the digit cancels `low`, so only what it carries or borrows is left.
        lines.extend(constant.is_negative().then(|| "low = 0;".to_owned()));
        let sign = if constant.is_negative() { '-' } else { '+' };
        lines.push(format!("const uint64_t next_carry = high {sign} {};", add("low", constant, "digit")));
    } else {
        let complement = if generator.family().descriptor().complements { format!("{top} - ") } else { String::new() };
        lines.push(format!("const uint64_t digit = {complement}low;"));
        lines.push(format!("const uint64_t next_carry = {}high;", if subtrahend.is_some() { "1 - " } else { "" }));
    }
    lines.push(format!("const uint64_t output = {};", output(entry, &|value| Language::C.literal(value), "high")));
    format!("    {}", lines.join("\n    "))
}
