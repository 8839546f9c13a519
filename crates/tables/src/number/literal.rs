//! One written number: its radix, digit groups, decimals, exponent and type suffix.

use rug::Integer;

use super::Cause;
use super::value::{Precision, Value};

/// The type suffixes of C, Rust and JavaScript, each before those that it starts with.
const SUFFIXES: [&str; 18] = [
    "usize", "u128", "i128", "ui64", "u64", "i64", "u32", "i32", "u16", "ull", "llu", "u8", "ul", "lu", "ll", "u", "l",
    "n",
];

/// The sizes in bytes that Fortran writes after a literal, as in `18000_8`.
pub(crate) const FORTRAN_KINDS: [&str; 4] = ["2", "4", "8", "16"];

/// The most digits that survive in a spreadsheet or a double.
pub(super) const SAFE_DIGITS: usize = 15;

/// A whole text of the forms `123`, `0x7bULL` or `2^32`. Most cells of a long table are, and so they bypass the parser.
pub(super) fn plain(text: &str) -> Option<Integer> {
    plain_u128(text).map(Integer::from).or_else(|| {
        let exponent = u16::try_from(digits(text.strip_prefix("2^")?, 10)?).ok()?;
        Some(Integer::from(1) << u32::from(exponent))
    })
}

/// As [`plain`], without allocating, for a value that fits.
pub(crate) fn plain_u128(text: &str) -> Option<u128> {
    let text = match text.as_bytes() {
        [bare @ .., b'u' | b'U', b'l' | b'L', b'l' | b'L']
        | [bare @ .., b'u' | b'U' | b'l' | b'L', b'l' | b'L']
        | [bare @ .., b'u' | b'U' | b'l' | b'L'] => &text[..bare.len()],
        _ => text,
    };
    match text.as_bytes() {
        [b'2', b'^', ..] => 1_u128.checked_shl(digits(&text[2..], 10)?.try_into().ok()?),
        [b'0', b'x', ..] => digits(&text[2..], 16),
        _ => digits(text, 10),
    }
}

fn digits(text: &str, radix: u32) -> Option<u128> {
    match text.len() {
        _ if text.starts_with('+') => None,
        // One word is far quicker, and holds any 16 digits.
        ..=16 => u64::from_str_radix(text, radix).ok().map(u128::from),
        _ => u128::from_str_radix(text, radix).ok(),
    }
}

/// Takes a number off text that starts with a digit.
pub(super) fn take(rest: &mut &str) -> Result<Value, Cause> {
    let prefixed = [("0x", 16), ("0o", 8), ("0b", 2)].into_iter().find(|(prefix, _)| rest.starts_with(prefix));
    let value = match prefixed {
        Some((prefix, radix)) => {
            *rest = rest[prefix.len()..].trim_start_matches('_');
            Value::from(integer(&take_digits(rest, radix), radix)?)
        }
        None => take_decimal(rest)?,
    };
    if let Some(after) = SUFFIXES.iter().find_map(|suffix| rest.trim_start_matches('_').strip_prefix(suffix)) {
        *rest = after;
    }
    Ok(value)
}

fn integer(digits: &str, radix: u32) -> Result<Integer, Cause> {
    Integer::from_str_radix(digits, radix as i32).map_err(|_| Cause::Unfinished)
}

/// Takes digits, with `_` or `'` anywhere between them.
fn take_digits(rest: &mut &str, radix: u32) -> String {
    let mut digits = String::new();
    loop {
        let length = rest.find(|letter: char| !letter.is_digit(radix)).unwrap_or(rest.len());
        digits.push_str(&rest[..length]);
        *rest = &rest[length..];
        match rest.strip_prefix(['_', '\'']) {
            Some(after) if after.starts_with(|letter: char| letter.is_digit(radix)) => *rest = after,
            _ => return digits,
        }
    }
}

/// Takes groups of exactly three digits. One group after a point is left, as decimals.
fn take_thousands(rest: &mut &str, digits: &mut String) {
    if digits.len() > 3 || digits.starts_with('0') {
        return;
    }
    for (separator, least_groups) in [(',', 1), (' ', 1), ('.', 2)] {
        let (mut after, mut groups) = (*rest, String::new());
        while let Some(group) = after.strip_prefix(separator) {
            if group.bytes().take_while(u8::is_ascii_digit).count() != 3 {
                break;
            }
            groups.push_str(&group[..3]);
            after = &group[3..];
        }
        // In `1,845e+19` the comma is a decimal one.
        if groups.len() >= 3 * least_groups && !after.starts_with('e') {
            digits.push_str(&groups);
            *rest = after;
            return;
        }
    }
}

fn take_decimal(rest: &mut &str) -> Result<Value, Cause> {
    let text = *rest;
    let mut whole = take_digits(rest, 10);
    if text[..text.len() - rest.len()].split_once('_').is_some_and(|(_, kind)| FORTRAN_KINDS.contains(&kind)) {
        return Err(Cause::AmbiguousKind);
    }
    take_thousands(rest, &mut whole);
    let decimals = take_after(rest, &[".", ","]).map(|(_, digits)| digits).unwrap_or_default();
    let exponent = take_after(rest, &["e+", "e"]);

    let only_zeros = decimals.bytes().all(|digit| digit == b'0');
    if only_zeros && decimals.len() == 3 && whole.len() <= 3 && exponent.is_none() {
        return Err(Cause::AmbiguousPoint);
    }
    let rounded = match &exponent {
        // People type `1e6` and `2.5e9`. Programs that round write a plus sign or many decimals.
        Some((mark, exponent)) => {
            let has_every_digit =
                exponent.parse().is_ok_and(|shift: usize| shift <= decimals.len().min(SAFE_DIGITS - 1));
            (*mark == "e+" || decimals.len() > 2) && !has_every_digit
        }
        None => only_zeros && !decimals.is_empty() && whole.len() > SAFE_DIGITS && is_double(&integer(&whole, 10)?),
    };

    let ten_to = |exponent: Integer| Value::from(Integer::from(10)).power(Value::from(exponent));
    let mut value = Value::from(integer(&whole, 10)?);
    if !only_zeros {
        value = value.add(Value::from(integer(&decimals, 10)?).divide(ten_to(decimals.len().into())?)?)?;
        value.precision = Precision::Decimal;
    }
    if let Some((_, digits)) = exponent {
        let scale = ten_to(integer(&digits, 10)?)?;
        value = if whole == "1" && only_zeros { scale } else { value.multiply(scale)? };
    }
    if rounded {
        value.precision = Precision::Rounded;
    }
    Ok(value)
}

/// Takes one of the marks and the digits after it, if there are any.
fn take_after<'m>(rest: &mut &str, marks: &[&'m str]) -> Option<(&'m str, String)> {
    let (mark, after) = marks.iter().find_map(|mark| Some((*mark, rest.strip_prefix(mark)?)))?;
    after.starts_with(|letter: char| letter.is_ascii_digit()).then(|| {
        *rest = after;
        (mark, take_digits(rest, 10))
    })
}

/// A long number that no double holds exactly has not been through one.
fn is_double(value: &Integer) -> bool {
    value.significant_bits() - value.find_one(0).unwrap_or(0) <= f64::MANTISSA_DIGITS
}
