//! Signs that a spreadsheet or a double has changed the digits of a decimal number.

use rug::Integer;

use super::excerpt;
use super::literal::SAFE_DIGITS;

pub(crate) const DOUBLE_BITS: u32 = f64::MANTISSA_DIGITS;

/// Whether a decimal number has only zeros, three or more, after the 15 digits that a spreadsheet keeps.
pub(crate) fn looks_cut(text: &str) -> bool {
    let digits = || text.chars().filter(char::is_ascii_digit);
    text.len() >= SAFE_DIGITS + 3
        && text.trim_end_matches(|letter: char| !letter.is_ascii_digit()).ends_with('0')
        && is_decimal(text)
        && digits().count() >= SAFE_DIGITS + 3
        && digits().skip(SAFE_DIGITS).all(|digit| digit == '0')
}

/// Whether a base is a power of 2 that has lost its last digits, or is cut and no round number. 10^18 is neither.
pub(crate) fn base_looks_cut(text: &str) -> bool {
    if text.len() < 10 || !text.ends_with('0') || !is_decimal(text) {
        return false;
    }
    let digits: String = text.chars().filter(char::is_ascii_digit).collect();
    let kept = digits.trim_end_matches('0').len();
    let zeros = digits.len() - kept;
    if kept < 3 || digits.len() < 10 || (zeros < 3 && !(SAFE_DIGITS - 1..=SAFE_DIGITS + 2).contains(&kept)) {
        return false;
    }
    let Ok(base) = digits.parse::<Integer>() else { return false };
    let unit = Integer::from(Integer::u_pow_u(10, zeros as u32));
    let is_near = |bits: u32| ((Integer::from(1) << bits) - &base).abs() < unit;
    let bits = base.significant_bits();
    (digits.len() > SAFE_DIGITS || zeros >= 3) && (is_near(bits) || is_near(bits - 1) || (kept > 12 && looks_cut(text)))
}

fn is_decimal(text: &str) -> bool {
    text.chars().all(|letter| letter.is_ascii_digit() || letter.is_whitespace() || ",.".contains(letter))
}

/// The bits that a double uses, if these digits are one: in full, or in the shortest form, padded with zeros.
pub(crate) fn double_width(digits: &str) -> Option<u32> {
    let double: f64 = digits.parse().ok().filter(|_| digits.bytes().all(|byte| byte.is_ascii_digit()))?;
    let mantissa = double.to_bits() | 1 << (DOUBLE_BITS - 1);
    (format!("{double:.0}") == digits || double.to_string() == digits).then(|| DOUBLE_BITS - mantissa.trailing_zeros())
}

pub(crate) fn cut_message(name: &str, text: &str) -> String {
    format!(
        "the {name} `{}` looks rounded, as spreadsheets do to long numbers: restore its digits, \
         or, if the zeros are meant, write it in hexadecimal or with a power",
        excerpt(text)
    )
}
