//! The grammar, evaluated as it is read.
//!
//! ```text
//! text    = sum {"=" sum}                         all sides must be equal
//! sum     = product {("+" | "-") product} | product ("<<" | ">>") product
//! product = signed {["*" | "/" | "//"] signed}   the "*" may be left out before a letter or a bracket
//! signed  = ("+" | "-") signed | atom ["^" signed]
//! atom    = number | letter | "(" sum ")" | "[" sum "]" | "{" sum "}"
//! ```

use rug::Integer;

use super::interval::{Budget, Interval};
use super::token::{self, Token};
use super::{Cause, MAX_DEPTH, MAX_LENGTH, NumberError, Variables, has_one_point_group, literal, remark};

/// The work of an evaluator: eight of the largest values.
const WORK_LIMIT: u64 = 1 << 28;

/// Evaluates expressions, which share one limit on their work.
pub(super) struct Evaluator<'v> {
    variables: &'v Variables,
    pub(super) budget: Budget,
}

impl<'v> Evaluator<'v> {
    pub(super) fn new(variables: &'v Variables) -> Self {
        Self { variables, budget: Budget { work_left: WORK_LIMIT, root_bits: 128 } }
    }

    pub(super) fn integer(&mut self, text: &str) -> Result<Integer, NumberError> {
        let integer = match literal::plain(text) {
            Some(integer) => self.budget.spend(integer.significant_bits().into()).map(|()| integer),
            None => self.value(text).and_then(|value| value.low.into_integer()),
        };
        integer.map_err(|cause| match cause {
            Cause::Fraction if has_one_point_group(text.trim()) => NumberError::new(text, Cause::PointedThousands),
            _ => NumberError::new(text, cause),
        })
    }

    pub(super) fn value(&mut self, text: &str) -> Result<Interval, Cause> {
        if text.len() > MAX_LENGTH {
            return Err(Cause::TooLong);
        }
        let plain = token::normalise(text);
        let mut sides = plain.split('=');
        let value = self.side(sides.next().unwrap_or_default(), &plain)?;
        for side in sides {
            let other = self.side(side, &plain)?;
            if !(value.is_exact() && other.is_exact() && value.low.compare(&other.low).is_eq()) {
                return Err(Cause::UnequalSides);
            }
        }
        remark::check(text, &plain)?;
        Ok(value)
    }

    fn side(&mut self, side: &str, whole: &str) -> Result<Interval, Cause> {
        let mut parser = Parser { evaluator: self, rest: side, ahead: None, depth: 0 };
        parser.advance()?;
        if parser.ahead.is_none() {
            return Err(if side.len() < whole.len() { Cause::Unexpected('=') } else { Cause::Empty });
        }
        let value = parser.sum()?;
        if parser.ahead.is_some() { Err(Cause::Brackets) } else { Ok(value) }
    }
}

struct Parser<'p, 'v> {
    evaluator: &'p mut Evaluator<'v>,
    rest: &'p str,
    ahead: Option<Token>,
    depth: usize,
}

impl Parser<'_, '_> {
    fn advance(&mut self) -> Result<Option<Token>, Cause> {
        let next = token::next(&mut self.rest)?;
        Ok(std::mem::replace(&mut self.ahead, next))
    }

    fn take(&mut self, symbols: &str) -> Result<Option<char>, Cause> {
        match self.ahead {
            Some(Token::Symbol(symbol)) if symbols.contains(symbol) => self.advance().map(|_| Some(symbol)),
            _ => Ok(None),
        }
    }

    fn counted(&mut self, value: Interval) -> Result<Interval, Cause> {
        self.evaluator.budget.spend(value.bits()).map(|()| value)
    }

    /// Languages disagree on `1<<32-1`, and people with most of them, so it is refused.
    fn sum(&mut self) -> Result<Interval, Cause> {
        let mut value = self.product()?;
        if let Some(direction) = self.take("<>")? {
            let scale = Interval::from(Integer::from(2)).power(self.product()?, &mut self.evaluator.budget)?;
            let scale = self.counted(scale)?;
            value = if direction == '<' { value.multiply(scale)? } else { value.divide(scale)?.floor() };
        } else {
            while let Some(sign) = self.take("+-")? {
                let term = self.product()?;
                value = self.counted(value.add(if sign == '-' { term.negate() } else { term })?)?;
            }
        }
        if self.take("+-<>")?.is_some() { Err(Cause::BareShift) } else { Ok(value) }
    }

    fn product(&mut self) -> Result<Interval, Cause> {
        let mut value = self.signed()?;
        loop {
            let operator = match self.ahead {
                Some(Token::Number(_)) => return Err(Cause::MissingOperator),
                Some(Token::Letter(_) | Token::Symbol('(' | '[' | '{')) => Some('*'),
                _ => self.take("*/|")?,
            };
            let result = match operator {
                Some('*') => value.multiply(self.signed()?)?,
                Some('/') => value.divide(self.signed()?)?,
                Some(_) => value.divide(self.signed()?)?.floor(),
                None => return Ok(value),
            };
            value = self.counted(result)?;
        }
    }

    fn signed(&mut self) -> Result<Interval, Cause> {
        if self.depth == MAX_DEPTH {
            return Err(Cause::TooDeep);
        }
        self.depth += 1;
        let value = match self.take("+-")? {
            Some('-') => self.signed()?.negate(),
            Some(_) => self.signed()?,
            None => self.power()?,
        };
        self.depth -= 1;
        Ok(value)
    }

    fn power(&mut self) -> Result<Interval, Cause> {
        let atom = self.atom()?;
        let base = self.counted(atom)?;
        if self.take("^")?.is_none() {
            return Ok(base);
        }
        let power = base.power(self.signed()?, &mut self.evaluator.budget)?;
        self.counted(power)
    }

    fn atom(&mut self) -> Result<Interval, Cause> {
        let close = match self.advance()?.ok_or(Cause::Unfinished)? {
            Token::Number(value) => return Ok(value.into()),
            Token::Letter(letter) => return Ok(self.evaluator.variables.get(letter)?.clone().into()),
            Token::Symbol('(') => ")",
            Token::Symbol('[') => "]",
            Token::Symbol('{') => "}",
            Token::Symbol('|') => return Err(Cause::Unexpected('/')),
            Token::Symbol(symbol) => return Err(Cause::Unexpected(symbol)),
        };
        let value = self.sum()?;
        self.take(close)?.map(|_| value).ok_or(Cause::Brackets)
    }
}
