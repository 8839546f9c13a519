//! Complete generators: the values that fill the templates.

use std::collections::HashMap;

use mwckit_model::stream::{JumpConstants, Operand, Stream};
use mwckit_model::{Generator, log2, to_digits};
use rug::Integer;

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
    if language != Language::Python && width > 64 {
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

/// One entry's part of such a file.
pub(super) fn complete(entry: &Entry, language: Language, prefix: &str) -> Result<String, CodeError> {
    check_generator(&entry.generator, language)?;
    let template = match language {
        Language::Rust => include_str!("templates/rust.txt"),
        Language::C => include_str!("templates/c.txt"),
        Language::Cpp => concat!(include_str!("templates/c.txt"), include_str!("templates/cpp.txt")),
        Language::Python => include_str!("templates/python.txt"),
    };
    let returns = language.comment(&format!("Returns: {}. Not for secrets.", entry.returns));
    let gap = if language == Language::Python { "\n\n" } else { "\n" };
    let code = fill(template, &values(entry, language, prefix)?, &conditions(entry));
    Ok(format!("{gap}{}{returns}{code}", language.provenance(entry)))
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

fn conditions(entry @ Entry { generator, .. }: &Entry) -> Vec<(&'static str, bool)> {
    let word = Widths::of(entry).word;
    let is_binary = generator.base().is_power_of_two();
    let is_stepped = entry.jump.as_ref().is_some_and(|steps| is_short(generator, steps));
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

/// A multiplication lands on the cycle, which a state may not have reached after so few steps.
fn is_short(generator: &Generator, steps: &Integer) -> bool {
    !steps.is_negative() && *steps < generator.lag() + JumpConstants::SETTLING_STEPS
}

/// The comment on a jump.
fn jump_text(steps: &Integer) -> String {
    let distance = steps.clone().abs();
    let count = match distance.significant_bits() {
        bits @ 2.. if distance.is_power_of_two() => format!("2^{} outputs", bits - 1),
        1 => "one output".to_owned(),
        ..=256 => format!("{distance} outputs"),
        _ => format!("about 2^{:.2} outputs", log2(&distance)),
    };
    format!("{} {count}", if steps.is_negative() { "Goes back" } else { "Skips" })
}

/// From seed 1: outputs 1 and 1000, the next after a jump, and the next after a long jump.
fn expected_outputs(entry @ Entry { generator, .. }: &Entry, jumps: &[Integer; 2]) -> Result<Vec<Integer>, CodeError> {
    let mut state = generator.seeded(1)?;
    let output = |steps: &Integer| {
        state = generator.skipped(state.clone(), steps);
        let mut stream = Stream::new(generator, state.clone(), entry.returns).expect("it came from the generator");
        generator.step(&mut state);
        stream.next_integer()
    };
    Ok([Integer::new(), 998.into()].iter().chain(jumps).map(output).collect())
}

fn values(entry: &Entry, language: Language, prefix: &str) -> Result<HashMap<&'static str, String>, CodeError> {
    let generator = &entry.generator;
    let base = generator.base();
    let JumpConstants { length, digit_factor, carry_factor, exponents, .. } = JumpConstants::of(generator);
    let literal = |value: &Integer| language.literal(value);
    let literals = |values: &[Integer]| values.iter().map(literal).collect::<Vec<_>>();
    let indent = if language == Language::Rust { 8 } else { 4 };
    let big = |value: &Integer| match language {
        Language::Python => literal(value),
        _ => array_lines(&literals(&to_digits(value.clone(), base, length)), indent),
    };

    let [usual_jump, long_jump] = exponents.map(|exponent| Integer::from(1) << exponent);
    let jumps = [entry.jump.clone().unwrap_or(usual_jump), long_jump];
    // The steps that a jump takes apart from its multiplication. The templates settle for 3 steps too.
    let settling = JumpConstants::SETTLING_STEPS;
    let taken = if language == Language::Python { settling - 1 } else { settling + generator.lag() + 2 * length };
    let factor = |steps: &Integer| big(&generator.jump_multiplier(&Integer::from(steps - taken)));

    let bias = carry_bias(generator);
    let top = Integer::from(base - 1);
    let (least_carry, greatest_carry) = generator.seed_carries().into_inner();
    let all_ones = (Integer::from(1) << generator.output_width()) - 1;
    let Widths { word, index, .. } = Widths::of(entry);
    Ok(HashMap::from([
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
        ("largest_output", literal(if folds_unevenly(entry) { &all_ones } else { &top })),
        ("lag", generator.lag().to_string()),
        ("length", length.to_string()),
        ("modulus", big(generator.modulus())),
        ("jump", factor(&jumps[0])),
        ("long_jump", factor(&jumps[1])),
        ("jump_is", jump_text(&jumps[0])),
        ("jump_steps", jumps[0].to_usize().unwrap_or_default().to_string()),
        ("long_jump_exponent", exponents[1].to_string()),
        ("digit_factor", literal(&digit_factor)),
        ("carry_factor", literal(&carry_factor)),
        ("largest_carry", literal(&largest_carry(generator))),
        ("seed_carries", literal(&(greatest_carry - &least_carry + 1))),
        ("least_seed_carry", literal(&(least_carry + &bias))),
        ("carry_is", if bias.is_zero() { "the carry".to_owned() } else { format!("the carry plus {bias}") }),
        ("step", statements::of_step(entry, language, prefix)),
        ("expected", literals(&expected_outputs(entry, &jumps)?).join(", ")),
    ]))
}
