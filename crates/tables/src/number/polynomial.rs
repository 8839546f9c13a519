//! The coefficients of a modulus that is written as a polynomial in b, such as `b^14-b^2+1`.

use rug::Integer;
use rug::ops::Pow;

use super::expression::Evaluator;
use super::{Cause, MAX_LENGTH, NumberError, Variables, parse_list, token};

/// More than any lag.
const MAX_DEGREE: u32 = 1 << 21;

/// The coefficients a_0 to a_r: from a list, whose items may use the base as `b`, or from a polynomial in b.
pub(crate) fn parse_coefficients(text: &str, base: &Integer) -> Result<Vec<Integer>, NumberError> {
    let list = parse_list(text, &Variables::default().with('b', base.clone()));
    if list.as_ref().is_ok_and(|list| list.len() > 1) || text.len() > MAX_LENGTH {
        return list;
    }
    let plain = token::normalise(text);
    let plain = plain.split_once('=').filter(|(name, _)| name.trim() == "m").map_or(&*plain, |(_, sum)| sum);
    if !plain.contains('b') || plain.contains(';') || plain.contains(", ") {
        return list;
    }
    parse_polynomial(plain)
}

/// A term c b^k is c at b = 1 and c 2^k at b = 2. Its value at b = 3 shows whether it is such a term.
fn parse_polynomial(sum: &str) -> Result<Vec<Integer>, NumberError> {
    let variables = [1, 2, 3].map(|base| Variables::default().with('b', base.into()));
    let [mut at_one, mut at_two, mut at_three] = variables.each_ref().map(Evaluator::new);
    let mut coefficients: Vec<Integer> = Vec::new();
    for term in terms(sum) {
        let fault = |cause| NumberError::new(term, cause);
        let coefficient = at_one.integer(term)?;
        let doubled = at_two.integer(term)?;
        let degree = doubled.significant_bits().saturating_sub(coefficient.significant_bits());
        if degree > MAX_DEGREE {
            return Err(fault(Cause::TooLarge));
        }
        if doubled != coefficient.clone() << degree
            || at_three.integer(term)? != Integer::from(3).pow(degree) * &coefficient
        {
            return Err(fault(Cause::NoMonomial));
        }
        coefficients.resize(coefficients.len().max(degree as usize + 1), Integer::new());
        coefficients[degree as usize] += coefficient;
    }
    Ok(coefficients)
}

/// The terms of a sum, each with its sign.
fn terms(sum: &str) -> Vec<&str> {
    let mut terms = Vec::new();
    let mut start = 0;
    let mut depth = 0;
    let mut follows_operand = false;
    for (at, letter) in sum.char_indices().filter(|(_, letter)| *letter != ' ') {
        depth += i32::from("([{".contains(letter)) - i32::from(")]}".contains(letter));
        if depth == 0 && follows_operand && "+-".contains(letter) {
            terms.push(&sum[start..at]);
            start = at;
        }
        follows_operand = !"+-*/^".contains(letter);
    }
    terms.push(&sum[start..]);
    terms
}
