//! Complete generators: the values that fill the templates.

use std::collections::HashMap;

use mwckit_model::stream::{JumpConstants, Operand};
use mwckit_model::{Generator, to_digits};
use rug::Integer;

use super::javascript::{self, Arithmetic};
use super::jumps::{Jump, Jumps};
use super::names::camel_case;
use super::statements::{self, MAX_SHIFTED_LAG};
use super::step::{carry_bias, largest_carry, operands};
use super::text::array_lines;
use super::types::Widths;
use super::{CodeError, Entry, Language, Writer};

/// A jump keeps a few copies of the state on the stack.
const MAX_DIGITS: u64 = 1 << 16;

/// Whether a complete generator can be written in this language.
pub fn check_generator(generator: &Generator, language: Language) -> Result<(), CodeError> {
    let width = u64::from(generator.output_width());
    if !language.has_big_integers() && width > 64 {
        Err(CodeError::BaseTooLarge(language))
    } else if u64::from(generator.modulus().significant_bits()) > MAX_DIGITS * width {
        Err(CodeError::TooLong)
    } else if largest_carry(generator) >= *generator.base() {
        Err(CodeError::CarryTooLarge)
    } else {
        Ok(generator.seeded(0).map(drop)?)
    }
}

/// A file with a complete generator for each entry: seeding, jumps and a self-test. `name` stands in for missing names.
pub fn generators(entries: &[Entry], language: Language, name: Option<&str>) -> Result<String, CodeError> {
    Writer::generators(language, name).text_of(entries)
}

/// One entry's part of such a file. It has passed [`check_generator`].
pub(super) fn complete(entry: &Entry, jumps: &Jumps, language: Language, prefix: &str) -> String {
    let template = match language {
        Language::Rust => include_str!("templates/rust.txt"),
        Language::C => include_str!("templates/c.txt"),
        Language::Cpp => concat!(include_str!("templates/c.txt"), include_str!("templates/cpp.txt")),
        Language::Python => include_str!("templates/python.txt"),
        Language::JavaScript => include_str!("templates/javascript.txt"),
    };
    let returns = language.comment(&format!("Returns: {}. Not for secrets.", entry.returns));
    let gap = if language == Language::Python { "\n\n" } else { "\n" };
    let code = fill(template, &values(entry, jumps, language, prefix), &conditions(entry, jumps));
    format!("{gap}{}{returns}{code}", language.provenance(entry))
}

/// Replaces each `@key@`, and `@@` by `@`. A line that starts with the label of a condition is kept only if that holds.
fn fill(template: &str, values: &HashMap<&str, String>, conditions: &[(&str, bool)]) -> String {
    let lines = template.split_inclusive('\n').filter_map(|line| {
        let labelled = conditions.iter().find_map(|(label, holds)| Some((line.strip_prefix(label)?, *holds)));
        labelled.map_or(Some(line), |(rest, holds)| holds.then_some(rest))
    });
    let pieces = lines.flat_map(|line| line.split('@').enumerate());
    pieces.map(|(index, piece)| if index % 2 == 1 { &values[piece] } else { piece }).collect()
}

fn conditions(entry @ Entry { generator, .. }: &Entry, jumps: &Jumps) -> Vec<(&'static str, bool)> {
    let word = Widths::of(entry).word;
    let is_binary = generator.base().is_power_of_two();
    let arithmetic = Arithmetic::of(generator);
    let is_stepped = jumps.usual.is_stepped(generator);
    let fills_word = |largest: Integer| (largest + 1u32).significant_bits() > word;
    let digits_fill_word = fills_word(Integer::from(generator.base() - 1));
    vec![
        ("ring:", generator.lag() > MAX_SHIFTED_LAG),
        ("shift:", generator.lag() <= MAX_SHIFTED_LAG),
        ("stepped:", is_stepped),
        ("leap:", !is_stepped),
        // Compilers warn of a comparison that cannot fail.
        ("check-digit:", !digits_fill_word),
        ("check-carry:", !fills_word(largest_carry(generator))),
        ("uneven:", folds_unevenly(entry)),
        ("number:", arithmetic != Arithmetic::BigInt),
        ("bigint:", arithmetic == Arithmetic::BigInt),
        ("rounded:", arithmetic == Arithmetic::Rounded && !is_binary),
        ("word64:", word == 64),
        ("word64-whole:", word == 64 && digits_fill_word),
        ("word64-binary:", word == 64 && is_binary && !digits_fill_word),
        ("word64-other:", word == 64 && !is_binary),
    ]
}

/// Whether an output may be the base or more.
fn folds_unevenly(entry: &Entry) -> bool {
    let is_a_digit = matches!(operands(entry), [Operand::NewDigit | Operand::PreviousDigit]);
    !is_a_digit && !entry.generator.base().is_power_of_two()
}

fn values(entry: &Entry, jumps: &Jumps, language: Language, prefix: &str) -> HashMap<&'static str, String> {
    let generator = &entry.generator;
    let base = generator.base();
    let JumpConstants { length, digit_factor, carry_factor, exponents, .. } = JumpConstants::of(generator);
    let literal = |value: &Integer| language.literal(value);
    let literals = |values: &[Integer]| values.iter().map(literal).collect::<Vec<_>>();
    let indent = if language == Language::Rust { 8 } else { 4 };
    let big = |value: &Integer| match language {
        _ if language.has_big_integers() => literal(value),
        _ => array_lines(&literals(&to_digits(value.clone(), base, length)), indent),
    };

    // The steps that a jump takes apart from its multiplication. The templates settle for 3 steps too.
    let settling = JumpConstants::SETTLING_STEPS;
    let taken = if language.has_big_integers() { settling - 1 } else { settling + generator.lag() + 2 * length };
    let scale = generator.jump_multiplier(&-Integer::from(taken));
    let factor = |jump: &Jump| big(&(Integer::from(&jump.multiplier * &scale) % generator.modulus()));

    let bias = carry_bias(generator);
    let top = Integer::from(base - 1);
    let (least_carry, greatest_carry) = generator.seed_carries().into_inner();
    let all_ones = (Integer::from(1) << generator.output_width()) - 1;
    let largest_output = if folds_unevenly(entry) { &all_ones } else { &top };
    let arithmetic = Arithmetic::of(generator);
    let digit_type = if arithmetic == Arithmetic::BigInt { "BigInt" } else { "Number" };
    let step = match language {
        Language::JavaScript => javascript::step(entry, &format!("{}Rng", camel_case(prefix))),
        Language::Rust | Language::C | Language::Cpp | Language::Python => statements::of_step(entry, language, prefix),
    };
    let Widths { word, index, .. } = Widths::of(entry);
    HashMap::from([
        ("", "@".to_owned()),
        ("name", prefix.to_owned()),
        ("NAME", prefix.to_ascii_uppercase()),
        ("Name", camel_case(prefix)),
        ("word", language.unsigned(word)),
        ("wide", language.unsigned(2 * word)),
        ("extension", if word == 64 { "__extension__ " } else { "" }.to_owned()),
        ("index", language.unsigned(index)),
        ("seed_wide", language.unsigned(64.max(2 * word))),
        ("width", generator.output_width().to_string()),
        ("top", literal(&top)),
        ("base_mod_2_64", literal(&base.clone().keep_bits(64))),
        ("largest_output", literal(largest_output)),
        ("largest_output_digit", arithmetic.literal(largest_output)),
        ("base", literal(base)),
        ("base_digit", arithmetic.literal(base)),
        ("DigitType", digit_type.to_owned()),
        ("digit_type", digit_type.to_ascii_lowercase()),
        ("lag", generator.lag().to_string()),
        ("length", length.to_string()),
        ("modulus", big(generator.modulus())),
        ("jump", factor(&jumps.usual)),
        ("long_jump", factor(&jumps.long)),
        ("jump_scale", format!("The constant of a jump by n outputs is scaled: it is b^({taken} - n) mod m.")),
        ("plain_jump", format!("Divide it by b^{taken} modulo m for the plain multiplier of the residue, b^-n.")),
        ("jump_is", jumps.usual.text()),
        ("jump_steps", jumps.usual.steps.to_usize().unwrap_or_default().to_string()),
        ("long_jump_exponent", exponents[1].to_string()),
        ("digit_factor", literal(&digit_factor)),
        ("carry_factor", literal(&carry_factor)),
        ("largest_carry", literal(&largest_carry(generator))),
        ("seed_carries", literal(&(greatest_carry - &least_carry + 1))),
        ("least_seed_carry", literal(&(least_carry + &bias))),
        ("carry_is", if bias.is_zero() { "the carry".to_owned() } else { format!("the carry plus {bias}") }),
        ("step", step),
        ("expected", literals(&jumps.expected).join(", ")),
    ])
}
