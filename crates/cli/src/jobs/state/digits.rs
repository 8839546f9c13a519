//! The value of a flag that takes a list of digits: the list itself, or `@FILE`.

use std::path::Path;

use mwckit_tables::number::{self, Variables};
use mwckit_tables::read::{input_name, read_text};
use rug::Integer;

use crate::Result;

/// The file that a flag's value names, if it does.
pub(super) fn file_of(text: &str) -> Option<&Path> {
    text.strip_prefix('@').map(Path::new)
}

/// A file has any number of them on a line. Braces around them and comments after `#` or `//` are passed over.
pub(super) fn numbers(flag: &str, text: &str, variables: &Variables) -> Result<Vec<Integer>> {
    let Some(path) = file_of(text) else {
        return Ok(number::parse_list(text, variables).map_err(|error| format!("{flag} {error}"))?);
    };
    if path.as_os_str().is_empty() {
        return Err(format!("{flag}: write the name of a file after `@`").into());
    }
    let mut numbers = Vec::new();
    for (line, place) in read_text(path).map_err(|error| format!("{flag}: {error}"))?.lines().zip(1..) {
        let code = line.split('#').next().and_then(|code| code.split("//").next()).unwrap_or_default();
        let is_separator = |letter: char| letter.is_whitespace() || ",;[]{}".contains(letter);
        for item in code.split(is_separator).filter(|item| !item.is_empty()) {
            let fault = |error| {
                format!("{flag}: {}, line {place}: {error}; the file must hold only the numbers", input_name(path))
            };
            numbers.push(number::parse_with(item, variables).map_err(fault)?);
        }
    }
    Ok(numbers)
}

/// In a base 2^w, a negative digit is a signed integer of w bits, as Java holds it. Any other stays out of range.
pub(super) fn unsigned(digit: Integer, base: &Integer) -> Integer {
    let is_signed = digit.is_negative() && base.is_power_of_two() && digit.signed_bits() < base.significant_bits();
    if is_signed { digit + base } else { digit }
}

pub(super) fn digits(flag: &str, text: &str, base: &Integer, variables: &Variables) -> Result<Vec<Integer>> {
    Ok(numbers(flag, text, variables)?.into_iter().map(|digit| unsigned(digit, base)).collect())
}

/// The numbers with spaces between them.
pub(super) fn text(numbers: &[Integer]) -> String {
    let mut text = String::new();
    for number in numbers {
        text += if text.is_empty() { "" } else { " " };
        match number.to_u64() {
            Some(word) => text += itoa::Buffer::new().format(word),
            None => text += &number.to_string(),
        }
    }
    text
}
