//! Footnotes, years and remarks beside a number, which the grammar would take for a factor or a power.

use std::ops::RangeInclusive;

use super::Cause;
use super::token::lower_superscript;

/// The numbers that are more likely a year than an operand, where a comment could stand.
pub(crate) const YEARS: RangeInclusive<u32> = 1950..=2099;

/// A literal of this many digits is a result, and no factor or base that someone has left to be worked out.
const LONG_DIGITS: usize = 4;

const DATE: &str = "yyyy-mm-dd";

/// Fails if a text ends in a mark that is no arithmetic: `589823999[3]`, `18000 (1999)`, `18000²` or `18000 -- 5`.
///
/// `plain` is the text once it is normalised.
pub(super) fn check(text: &str, plain: &str) -> Result<(), Cause> {
    let has_dash = plain.match_indices("--").any(|(at, _)| !plain[..at].trim_matches([' ', '-', '(']).is_empty());
    if has_raised_mark(text.trim()) {
        Err(Cause::RaisedMark)
    } else if has_dash || has_bracketed_remark(plain.trim()) || ends_in_year(plain.trim()) {
        Err(Cause::Remark)
    } else if is_date(plain.trim()) {
        Err(Cause::Date)
    } else {
        Ok(())
    }
}

/// `18000 - 1999` and `18000 // 1999`, but not `65536 - 1999`.
fn ends_in_year(plain: &str) -> bool {
    plain.rsplit_once(" - ").or_else(|| plain.rsplit_once("// ")).is_some_and(|(body, year)| {
        year.parse().is_ok_and(|year: u32| YEARS.contains(&year))
            && long_literal(body).is_some_and(|digits| !is_usual_base(&digits))
    })
}

/// `1949-04-12` is what a spreadsheet shows for 18000 in a column of dates.
fn is_date(plain: &str) -> bool {
    let is_mark = |byte| matches!(byte, b'-' | b'/');
    let fits = |(byte, form): (u8, u8)| if form == b'-' { is_mark(byte) } else { byte.is_ascii_digit() };
    plain.len() == DATE.len() && plain.bytes().zip(DATE.bytes()).all(fits)
}

fn has_raised_mark(text: &str) -> bool {
    let unraised = text.trim_end_matches(|letter| lower_superscript(letter).is_some());
    let body = if unraised.len() < text.len() { unraised } else { text.rsplit_once("$^").map_or("", |(body, _)| body) };
    // The mark follows a long literal, or an exponent that was written in another way.
    let before_digits = body.trim_end_matches(|letter: char| letter.is_ascii_digit());
    (before_digits.ends_with('^') && before_digits.len() < body.len())
        || long_literal(body).is_some_and(|digits| !is_usual_base(&digits))
}

fn has_bracketed_remark(plain: &str) -> bool {
    plain.match_indices(['(', '[', '{']).any(|(at, _)| {
        let before = plain[..at].trim_end();
        let is_factor =
            before.ends_with(|last: char| (last.is_ascii_alphanumeric() && last != 'x') || ")]}".contains(last));
        let rest = &plain[at + 1..];
        let content = rest[..rest.find(['(', '[', '{', ')', ']', '}']).unwrap_or(rest.len())].trim();
        let is_innermost = rest.trim_start()[content.len()..].trim_start().starts_with([')', ']', '}']);
        let is_mark = content.len() == 1
            || content.starts_with("0x") && content.bytes().all(|byte| byte.is_ascii_alphanumeric())
            || content.bytes().all(|byte| byte.is_ascii_digit() || b" ,.-".contains(&byte));
        let is_aside = || before.len() < at && plain.ends_with([')', ']']) && long_literal(before).is_some();
        is_factor && ((is_innermost && is_mark) || is_aside())
    })
}

/// Whether a text is a long literal and then one letter or a short exponent, as `589823999a` and `589823999^{3}` are.
pub(super) fn may_end_in_mark(plain: &str) -> bool {
    let plain = plain.trim();
    let body = match plain.rsplit_once('^') {
        Some((body, mark)) if mark.trim_matches(['{', '}', '(', ')']).len() <= 2 => Some(body),
        _ => plain.strip_suffix(|last: char| last.is_ascii_lowercase()),
    };
    body.and_then(long_literal).is_some_and(|digits| !is_usual_base(&digits))
}

/// The digits of a text that is one long literal, in decimal with or without groups or in hexadecimal.
fn long_literal(text: &str) -> Option<String> {
    let text = text.trim();
    let is_hexadecimal =
        text.strip_prefix("0x").is_some_and(|digits| digits.bytes().all(|byte| byte.is_ascii_hexdigit()));
    let is_decimal =
        || text.chars().all(|letter| letter.is_ascii_digit() || letter.is_whitespace() || ",_'".contains(letter));
    let digits =
        (is_hexadecimal || is_decimal()).then(|| text.chars().filter(char::is_ascii_alphanumeric).collect::<String>());
    digits.filter(|digits| digits.len() >= LONG_DIGITS)
}

/// Whether it is a power of 2 or of 10, whose powers people do write.
fn is_usual_base(digits: &str) -> bool {
    digits.trim_end_matches('0') == "1" || super::plain_u128(digits).is_some_and(u128::is_power_of_two)
}
