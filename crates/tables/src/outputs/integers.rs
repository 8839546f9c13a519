//! Outputs that are written as integers: decimal, hexadecimal or binary, and signed or not.

use rug::{Assign, Integer};

use super::MAX_OUTPUT_BITS;
use super::error::Fault;

/// The signed types of programming languages.
const SIGNED_WIDTHS: [u32; 5] = [8, 16, 32, 64, 128];

/// How the integers of a text are written.
pub(super) struct Integers {
    /// The radix of those without `0x`.
    radix: u32,
    /// A negative output is a signed word of this width, if there may be any.
    signed_width: Option<u32>,
}

impl Integers {
    /// The notation of these first outputs. Negative ones are as wide as the base, or else as the narrowest type that
    /// holds them all.
    pub(super) fn of(head: &[&[u8]], radix: u32, base: Option<&Integer>, notes: &mut Vec<String>) -> Self {
        let values = head.iter().filter_map(|text| value_of(text, radix));
        let widths = values.map(|value| match value.is_negative() {
            true => (value.signed_bits(), true),
            false => (value.significant_bits(), false),
        });
        let (width, is_signed) = widths.fold((0, false), |all, one| (all.0.max(one.0), all.1 || one.1));
        let signed_width = match base {
            Some(base) => Some(Integer::from(base - 1).significant_bits()),
            None => SIGNED_WIDTHS.into_iter().find(|&bits| bits >= width),
        };
        let signed_width = signed_width.filter(|_| is_signed);
        if radix != 10 {
            notes.push(format!("the outputs are read as {}", if radix == 2 { "binary" } else { "hexadecimal" }));
        }
        notes.extend(signed_width.map(|bits| format!("negative outputs are read as signed words of {bits} bits")));
        Self { radix, signed_width }
    }

    pub(super) fn read(&self, text: &[u8], output: &mut Integer) -> Result<(), Fault> {
        parse(text, self.radix, output)?;
        if output.is_negative() {
            let width = self.signed_width.filter(|&width| output.signed_bits() <= width).ok_or(Fault::TooNegative)?;
            output.keep_bits_mut(width);
        }
        Ok(())
    }
}

pub(super) fn value_of(text: &[u8], radix: u32) -> Option<Integer> {
    let mut value = Integer::new();
    parse(text, radix, &mut value).ok().map(|()| value)
}

fn parse(text: &[u8], radix: u32, value: &mut Integer) -> Result<(), Fault> {
    let (is_negative, unsigned) = match text {
        [b'-', rest @ ..] => (true, rest),
        [b'+', rest @ ..] => (false, rest),
        _ => (false, text),
    };
    let (radix, digits) = match unsigned {
        [b'0', b'x' | b'X', rest @ ..] => (16, rest),
        [b'0', b'b', rest @ ..] if radix == 2 => (2, rest),
        _ => (radix, unsigned),
    };
    match word(digits, radix) {
        Some(word) => value.assign(word),
        None => *value = long_or_decorated(digits, radix)?,
    }
    if is_negative {
        *value *= -1;
    }
    Ok(())
}

/// Plain digits that fit a word, as nearly all outputs are.
fn word(digits: &[u8], radix: u32) -> Option<u64> {
    let append =
        |word: u64, &byte: &u8| word.checked_mul(radix.into())?.checked_add(char::from(byte).to_digit(radix)?.into());
    digits.iter().try_fold(0, append).filter(|_| !digits.is_empty())
}

/// Any number of digits, with the `_` and the type suffixes of source code, or written as a floating-point number.
fn long_or_decorated(digits: &[u8], radix: u32) -> Result<Integer, Fault> {
    let text = str::from_utf8(digits).map_err(|_| Fault::NotANumber)?;
    let bare = text.trim_end_matches(['u', 'U', 'l', 'L', 'n']);
    if !bare.starts_with('_') && bare.chars().all(|letter| letter.is_digit(radix) || letter == '_') {
        let value = Integer::from_str_radix(bare, radix as i32).map_err(|_| Fault::NotANumber)?;
        return if value.significant_bits() > MAX_OUTPUT_BITS { Err(Fault::TooLong) } else { Ok(value) };
    }
    let is_decimal = radix == 10 && text.starts_with(|letter: char| letter.is_ascii_digit() || letter == '.');
    let real: f64 = text.parse().ok().filter(|_| is_decimal).ok_or(Fault::NotANumber)?;
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let decimals = mantissa.split_once('.').map_or(0, |(_, decimals)| decimals.len());
    if real >= f64::from(f64::MANTISSA_DIGITS).exp2() || exponent.parse().is_ok_and(|shift: usize| shift > decimals) {
        Err(Fault::Rounded)
    } else if real.fract() != 0.0 {
        Err(Fault::Fractional)
    } else {
        Ok(Integer::from(real as u64))
    }
}
