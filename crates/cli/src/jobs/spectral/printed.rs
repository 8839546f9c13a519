//! A score as a table prints it, which claims the true score to so many digits.

use std::f64::consts::LN_10;

/// A number such as `0.750`, `.75`, `0,750`, `2.57828e-5` or `2.6×10^-5`.
pub(super) struct PrintedScore {
    /// The printed digits, as a whole number.
    units: f64,
    /// The power of ten of the last of them.
    place: i32,
}

impl PrintedScore {
    pub(super) fn parse(text: &str) -> Option<Self> {
        let text = plain(text)?;
        let split = ["e", "*10^"].into_iter().find_map(|mark| text.split_once(mark));
        let (mantissa, exponent) = split.unwrap_or((&text, "0"));
        let (whole, decimals) = mantissa.split_once(['.', ',']).unwrap_or((mantissa, ""));
        let digits = format!("{whole}{decimals}");
        let units = digits.bytes().all(|byte| byte.is_ascii_digit()).then(|| digits.parse().ok())??;
        Some(Self { units, place: exponent.parse::<i32>().ok()?.checked_sub(decimals.len().try_into().ok()?)? })
    }

    /// Whether the score with this natural logarithm rounds to it. Logarithms hold the scores that underflow a double.
    pub(super) fn admits(&self, ln_score: f64) -> bool {
        let true_units = (ln_score - f64::from(self.place) * LN_10).exp();
        // The score is itself a double, so its last few bits decide nothing.
        let slack = true_units * 1e-13 * ln_score.abs().max(1.0);
        true_units.is_finite() && (true_units - self.units).abs() <= 0.5 + slack
    }
}

/// Without the marks of a typesetter. None if it has a footnote, which must not become a digit.
fn plain(text: &str) -> Option<String> {
    let mut plain = String::new();
    let spelt = text.replace("\\times", "*").replace("\\cdot", "*");
    for letter in spelt.chars() {
        match ("⁰¹²³⁴⁵⁶⁷⁸⁹".chars().position(|raised| raised == letter), letter) {
            (Some(_), _) | (_, '(') if !plain.contains('^') => return None,
            (Some(digit), _) => plain.push(char::from(b'0' + digit as u8)),
            (_, '⁻') => plain.push_str("^-"),
            (_, '−' | '–') => plain.push('-'),
            (_, '×' | 'x' | '·' | '⋅') => plain.push('*'),
            (_, '$' | '{' | '}' | '(' | ')') => {}
            _ => plain.push(letter.to_ascii_lowercase()),
        }
    }
    Some(plain.split('*').map(str::trim).collect::<Vec<_>>().join("*"))
}
