//! A period that was printed to a few digits, such as `7.644 x 10^84`, `7.644e84` or `2^281.98`.

use rug::Integer;

use super::literal::SAFE_DIGITS;
use super::token;

/// Whether a period was printed to a few digits, so that [`parse_period`](super::parse_period) admits every period
/// that rounds to it.
///
/// A formula such as `0.5*(m-1)` is not, and nor is what a spreadsheet (`9.22337E+18`) or a double has left of a
/// period that was exact.
pub fn is_rounded_period(text: &str) -> bool {
    ends(text).is_some()
}

/// Expressions for the least and the greatest value that round to the text: half a unit off in its last place.
pub(super) fn ends(text: &str) -> Option<[String; 2]> {
    if !text.contains(['.', ',', '．']) || text.contains("E+") || text.len() > 200 {
        return None;
    }
    let plain = token::normalise(text).replace([' ', '(', ')', '{', '}'], "").replace('x', "*");
    let plain = plain.strip_prefix('=').unwrap_or(&plain);
    // The power may stand first, as in `2^62 * 1.3970`.
    let swapped = plain.split_once('*').filter(|(power, _)| power.starts_with("2^") || power.starts_with("10^"));
    let plain = &swapped.map_or_else(|| plain.to_owned(), |(power, mantissa)| format!("{mantissa}*{power}"));
    if let Some((base @ ("2" | "10"), exponent)) = plain.split_once('^') {
        return Some(decimal_ends(exponent)?.map(|exponent| format!("{base}^({exponent})")));
    }
    let (mantissa, base, exponent) = [("e+", 10), ("e", 10), ("*10^", 10), ("*2^", 2)]
        .into_iter()
        .find_map(|(mark, base)| plain.split_once(mark).map(|(mantissa, exponent)| (mantissa, base, exponent)))?;
    // In `1,024*2^20` the comma marks thousands.
    let has_thousands = !plain.contains('e') && mantissa.split_once(',').is_some_and(|(_, group)| group.len() == 3);
    let is_from_double = plain.contains('e') && mantissa.len() > SAFE_DIGITS;
    let ends = decimal_ends(mantissa).filter(|_| is_digits(exponent) && !has_thousands && !is_from_double)?;
    Some(ends.map(|mantissa| format!("{mantissa}*{base}^{exponent}")))
}

/// Whether it is like `7,644 x 10^84`, which is exact in English and rounded in German.
pub(super) fn has_ambiguous_comma(text: &str) -> bool {
    text.contains(',') && ends(&text.replace(',', ".")).is_some_and(|[low, _]| low.contains("*10^"))
}

/// `7.64` becomes `7635/10^3` and `7645/10^3`.
fn decimal_ends(text: &str) -> Option<[String; 2]> {
    let (whole, decimals) = text.split_once(['.', ',']).filter(|(left, right)| is_digits(left) && is_digits(right))?;
    let tenfold = format!("{whole}{decimals}0").parse::<Integer>().ok().filter(Integer::is_positive)?;
    Some([-5, 5].map(|offset| format!("{}/10^{}", Integer::from(&tenfold + offset), decimals.len() + 1)))
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}
