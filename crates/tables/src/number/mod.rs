//! Integer expressions as people write them: `0xfeb3_4465`, `4,294,967,118`, `2⁶⁴ − 742`, `8193b^4691-1`.

mod expression;
mod interval;
mod list;
mod literal;
mod lossy;
mod period;
mod polynomial;
mod remark;
mod root;
mod rounded;
mod token;
mod value;

pub use list::{split_list, split_range};
pub(crate) use literal::{FORTRAN_KINDS, plain_u128};
pub(crate) use lossy::{DOUBLE_BITS, base_looks_cut, cut_message, double_width, looks_cut};
use mwckit_lattice::Projections;
use mwckit_model::Generator;
pub use period::parse_period;
pub(crate) use polynomial::parse_coefficients;
pub(crate) use remark::YEARS;
pub use rounded::is_rounded_period;
use rug::Integer;
pub(crate) use token::{plain_twin, raised};

/// The deepest nesting of brackets, signs and powers.
const MAX_DEPTH: usize = 64;
/// The longest text. The largest modulus has about ten million decimal digits.
const MAX_LENGTH: usize = 1 << 24;

/// The values of the letters that an expression may use.
#[derive(Clone, Debug, Default)]
pub struct Variables(Vec<(char, Integer)>);

impl Variables {
    /// The letters of a generator: `b`, `r`, `m`, and `a` or `s` where its family has them.
    pub fn of(generator: &Generator) -> Self {
        let values = [
            ('a', generator.multiplier().cloned()),
            ('b', Some(generator.base().clone())),
            ('r', Some(generator.lag().into())),
            ('s', generator.short_lag().map(Integer::from)),
            ('m', Some(generator.modulus().clone())),
        ];
        Self(values.into_iter().filter_map(|(letter, value)| Some((letter, value?))).collect())
    }

    /// Adds a lower-case letter.
    pub fn with(mut self, letter: char, value: Integer) -> Self {
        self.0.push((letter, value));
        self
    }

    fn get(&self, letter: char) -> Result<&Integer, Cause> {
        self.0.iter().find(|(known, _)| *known == letter).map(|(_, value)| value).ok_or(Cause::UnknownLetter(letter))
    }
}

/// Text that is no integer, and why.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{excerpt}` {cause}")]
pub struct NumberError {
    excerpt: String,
    cause: Cause,
}

impl NumberError {
    fn new(text: &str, cause: Cause) -> Self {
        Self { excerpt: excerpt(text), cause }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
enum Cause {
    #[error("is empty, where a number is needed")]
    Empty,
    #[error("is no number: `{}` is not expected there", .0.escape_debug())]
    Unexpected(char),
    #[error("is no number: it ends too early")]
    Unfinished,
    #[error("is no number: its brackets do not match")]
    Brackets,
    #[error("is no number: an operator is missing between two numbers")]
    MissingOperator,
    #[error("is no number: the letter `{0}` has no value here (hexadecimal needs `0x` in front)")]
    UnknownLetter(char),
    #[error("is ambiguous: put brackets around a shift that stands beside + or -, as in (1<<32)-1")]
    BareShift,
    #[error("is ambiguous: the point may mark thousands or decimals, so leave it out")]
    AmbiguousPoint,
    #[error("is ambiguous: the comma may mark thousands or decimals, so write a point or leave it out")]
    AmbiguousComma,
    #[error("was rounded, as spreadsheets do to long numbers: restore its digits, and keep the column as text")]
    Rounded,
    #[error("is ambiguous: Fortran reads what follows `_` as a kind, and other languages as digits, so leave one out")]
    AmbiguousKind,
    #[error("has what looks like a footnote or a remark: remove it, or write `*` before a factor")]
    Remark,
    #[error("has what looks like a footnote: remove it, or write a power with `^`")]
    RaisedMark,
    #[error("looks like a date, which a spreadsheet may have made of a number: keep the column as text")]
    Date,
    #[error("is far above the modulus, so its end looks like a footnote: remove it")]
    MarkedPeriod,
    #[error("has two sides that differ: keep the one that is meant")]
    UnequalSides,
    #[error("is no term of a polynomial in b: write a sum of terms such as 5b^2")]
    NoMonomial,
    #[error("is not a whole number; if the point marks thousands, leave it out")]
    PointedThousands,
    #[error("is not a whole number")]
    Fraction,
    #[error("has decimals, so it is no exact period: put `~` before an approximation")]
    Approximate,
    #[error("divides by zero")]
    DivisionByZero,
    #[error("has an exponent or shift that is negative, or a fractional power of a number that is not positive")]
    BadExponent,
    #[error("is too large: the limit is 2^25 bits")]
    TooLarge,
    #[error("is too long to work out")]
    TooLong,
    #[error("has a fractional power that is too large to bound exactly: give its exponent fewer decimals")]
    OutOfReach,
    #[error("is too near a whole number to be bounded exactly: simplify its fractional powers")]
    Undecided,
    #[error("is nested more than {MAX_DEPTH} deep")]
    TooDeep,
    #[error("must be from 0 to {0}")]
    OutOfRange(u64),
}

/// The start of a user's text, on one line, for a message.
#[doc(hidden)]
pub fn excerpt(text: &str) -> String {
    let mut letters = text.trim().chars().map(|letter| if letter.is_control() { ' ' } else { letter });
    let start: String = letters.by_ref().take(60).collect();
    if letters.next().is_some() { start + "..." } else { start }
}

/// Whether a text is like `65.536`, which is whole only if its point marks thousands, or else is like `18.000`.
pub(crate) fn has_one_point_group(text: &str) -> bool {
    text.split_once('.').is_some_and(|(whole, group)| {
        (1..=3).contains(&whole.len())
            && group.len() == 3
            && !whole.starts_with('0')
            && whole.bytes().chain(group.bytes()).all(|byte| byte.is_ascii_digit())
    })
}

/// The value of an expression without letters.
pub fn parse(text: &str) -> Result<Integer, NumberError> {
    parse_with(text, &Variables::default())
}

/// The value of an expression that may use the given letters.
pub fn parse_with(text: &str, variables: &Variables) -> Result<Integer, NumberError> {
    expression::Evaluator::new(variables).integer(text)
}

/// The value of an expression that must fit in 64 bits.
pub fn parse_u64(text: &str) -> Result<u64, NumberError> {
    parse(text)?.to_u64().ok_or_else(|| NumberError::new(text, Cause::OutOfRange(u64::MAX)))
}

/// The value of an expression that must fit in a `usize`.
pub fn parse_usize(text: &str) -> Result<usize, NumberError> {
    if let Some(value) = plain_u128(text).and_then(|value| usize::try_from(value).ok()) {
        return Ok(value);
    }
    parse(text)?.to_usize().ok_or_else(|| NumberError::new(text, Cause::OutOfRange(usize::MAX as u64)))
}

/// The values of a list such as `-1 0 5`, `-1,0,5` or `[-1, 0, 2^32 - 5]`.
pub fn parse_list(text: &str, variables: &Variables) -> Result<Vec<Integer>, NumberError> {
    if text.len() > MAX_LENGTH {
        return Err(NumberError::new(text, Cause::TooLong));
    }
    let mut evaluator = expression::Evaluator::new(variables);
    list::items(text).into_iter().map(|item| evaluator.integer(item)).collect()
}

/// Projections whose coordinates may be expressions, as in `{1,2,2^64+1}`.
#[doc(hidden)]
pub fn parse_projections(text: &str, variables: &Variables) -> Result<Projections, mwckit_lattice::Error> {
    Projections::parse_with(text, |set| parse_list(set, variables).map_err(|error| error.to_string()))
}
