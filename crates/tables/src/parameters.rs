//! A generator's parameters as text: from flags or cells to a [`Generator`], and back to cells.

use std::borrow::Cow;

use mwckit_model::{Family, Generator, GeneratorError, Parameter, UnknownFamily};
use rug::Integer;

use crate::number::{self, NumberError, Variables, base_looks_cut, cut_message, has_one_point_group, looks_cut};
use crate::read::{Row, RowError};
use crate::write::Cell;

/// The columns that describe a generator of any family.
pub const GENERATOR_COLUMNS: [&str; 6] = ["family", "base", "lag", "short_lag", "multiplier", "coefficients"];

/// The base that is meant when none is given.
pub const DEFAULT_BASE: &str = "2^64";

/// Parameters as a user gave them. The family defaults to `mwc`, or to `gmwc` with coefficients; the base to 2^64.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[allow(missing_docs, reason = "each field is the column of its name")]
pub struct Parameters<'t> {
    pub family: Option<&'t str>,
    pub base: Option<&'t str>,
    pub lag: Option<&'t str>,
    pub short_lag: Option<&'t str>,
    pub multiplier: Option<&'t str>,
    pub coefficients: Option<&'t str>,
}

/// Why parameters describe no generator.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum ParameterError {
    #[error("the {name} {error}")]
    Number { name: &'static str, error: NumberError },
    #[error(transparent)]
    Family(#[from] UnknownFamily),
    #[error(transparent)]
    Generator(#[from] GeneratorError),
    #[error("the family {0} needs a {parameter}", parameter = .0.parameter())]
    Missing(Family),
    #[error("a short lag needs a family: awc, awc-c, swb-i or swb-ii")]
    FamilyNeeded,
    #[error("the lag is {lag}, which takes one coefficient more than that, but there are {count}")]
    CoefficientCount { lag: usize, count: usize },
}

impl Parameters<'_> {
    /// The generator. A multiplier or a coefficient may use the base as `b`, and the coefficients may be given as a
    /// polynomial in b.
    pub fn generator(&self) -> Result<Generator, ParameterError> {
        let named = |name| move |error| ParameterError::Number { name, error };
        let family = self.family()?;
        // A base is whole, so the point of `65.536` marks thousands. Then so does that of the multiplier.
        let has_points = self.base.is_some_and(has_point_groups);
        let ungrouped = |text| {
            if has_points && has_one_point_group(text) {
                Cow::Owned(text.replace('.', ""))
            } else {
                Cow::Borrowed(text)
            }
        };
        let base = number::parse(&ungrouped(self.base.unwrap_or(DEFAULT_BASE))).map_err(named("base"))?;
        let lag = self.lag.map(number::parse_usize).transpose().map_err(named("lag"))?;

        let mut text = None;
        for (parameter, given) in self.by_parameter() {
            if parameter == family.parameter() {
                text = given;
            } else if given.is_some() {
                return Err(GeneratorError::WrongParameter { family, given: parameter }.into());
            }
        }
        let text = text.ok_or(ParameterError::Missing(family))?;
        Ok(match family.parameter() {
            Parameter::Multiplier => {
                let multiplier = parse_with_base(&ungrouped(text), &base).map_err(named("multiplier"))?;
                Generator::with_multiplier(family, base, lag.unwrap_or(family.default_lag()), multiplier)?
            }
            Parameter::ShortLag => {
                let short_lag = number::parse_usize(text).map_err(named("short lag"))?;
                Generator::with_short_lag(family, base, lag.unwrap_or(family.default_lag()), short_lag)?
            }
            Parameter::Coefficients => {
                let coefficients = number::parse_coefficients(text, &base).map_err(named("coefficient"))?;
                if let Some(lag) = lag.filter(|&lag| lag != coefficients.len() - 1) {
                    return Err(ParameterError::CoefficientCount { lag, count: coefficients.len() });
                }
                Generator::with_coefficients(base, coefficients)?
            }
        })
    }

    fn family(&self) -> Result<Family, ParameterError> {
        match self.family {
            Some(name) => Ok(parse_family(name)?),
            None if self.short_lag.is_some() && self.coefficients.is_none() => Err(ParameterError::FamilyNeeded),
            None => Ok(Family::implied(self.coefficients.is_some())),
        }
    }

    fn by_parameter(&self) -> [(Parameter, Option<&str>); 3] {
        [
            (Parameter::Multiplier, self.multiplier),
            (Parameter::ShortLag, self.short_lag),
            (Parameter::Coefficients, self.coefficients),
        ]
    }
}

/// Whether a text is like `65.536` or `4.294.967.296`. `10.000` may be 10.
fn has_point_groups(text: &str) -> bool {
    match text.match_indices('.').nth(1) {
        Some((second, _)) => has_one_point_group(&text[..second]),
        None => has_one_point_group(text) && !text.ends_with(".000"),
    }
}

/// Most multipliers are plain numbers, for which the base need not be copied.
fn parse_with_base(text: &str, base: &Integer) -> Result<Integer, NumberError> {
    match number::plain_u128(text) {
        Some(value) => Ok(value.into()),
        None => number::parse_with(text, &Variables::default().with('b', base.clone())),
    }
}

impl Row {
    /// The generator in the [`GENERATOR_COLUMNS`]. Cells that its family does not use are ignored.
    pub fn generator(&self) -> Result<Generator, RowError> {
        self.check()?;
        let mut parameters = Parameters {
            family: self.get("family"),
            base: self.get("base"),
            lag: self.get("lag"),
            short_lag: self.get("short_lag"),
            multiplier: self.multiplier_text()?,
            coefficients: self.get("coefficients"),
        };
        if parameters.base.is_none() && self.has_column("base") {
            return Err(self.error("the base is missing"));
        }
        if let Some(base) = parameters.base.filter(|base| base_looks_cut(base) && self.has_own_column("base")) {
            return Err(self.error(cut_message("base", base)));
        }
        if parameters.family.is_some() {
            let used = parameters.family().map_err(|error| self.error(error))?.parameter();
            parameters.multiplier.take_if(|_| used != Parameter::Multiplier);
            parameters.short_lag.take_if(|_| used != Parameter::ShortLag);
            parameters.coefficients.take_if(|_| used != Parameter::Coefficients);
        }
        if let Some(multiplier) = parameters.multiplier {
            let in_hex = || self.get("multiplier_hex").map(number::parse);
            if looks_cut(multiplier) && in_hex() != Some(number::parse(multiplier)) {
                return Err(self.error(cut_message("multiplier", multiplier)));
            }
        }
        parameters.generator().map_err(|error| self.error(error))
    }

    /// The cell of the multiplier. Under a heading that says hexadecimal, bare digits must not pass for decimal.
    pub(crate) fn multiplier_text(&self) -> Result<Option<&str>, RowError> {
        if let Some(text) = self.get("multiplier") {
            return Ok(Some(text));
        }
        match self.get("multiplier_hex") {
            Some(text) if text.bytes().all(|byte| byte.is_ascii_hexdigit()) => {
                let text = number::excerpt(text);
                Err(self.error(format!("the multiplier `{text}` is in a column of hexadecimals: write `0x` before it")))
            }
            text => Ok(text),
        }
    }
}

/// The family of a name in any letter case and with any dash.
pub(crate) fn parse_family(name: &str) -> Result<Family, UnknownFamily> {
    let exact = Family::ALL.into_iter().find(|family| family.name() == name);
    exact.map_or_else(|| name.chars().map(number::plain_twin).collect::<String>().parse(), Ok)
}

/// The four of the [`GENERATOR_COLUMNS`] that one family uses.
pub fn family_columns(family: Family) -> [&'static str; 4] {
    let last = match family.parameter() {
        Parameter::Multiplier => "multiplier",
        Parameter::ShortLag => "short_lag",
        Parameter::Coefficients => "coefficients",
    };
    ["family", "base", "lag", last]
}

/// A generator's cell in one of the [`GENERATOR_COLUMNS`] or in `multiplier_hex`. Any other is empty.
pub fn generator_cell(generator: &Generator, column: &str) -> Cell {
    match column {
        "family" => Cell::plain(generator.family().name()),
        "base" => Cell::plain(generator.base_text()),
        "lag" => generator.lag().into(),
        "short_lag" => generator.short_lag().into(),
        "multiplier" => generator.multiplier().into(),
        "multiplier_hex" => generator.multiplier().map(|a: &Integer| Cell::plain(format!("{a:#x}"))).into(),
        "coefficients" if generator.family().parameter() == Parameter::Coefficients => {
            Cell::plain(generator.coefficients_text())
        }
        _ => Cell::Empty,
    }
}

/// A generator's cells in the given columns; see [`generator_cell`].
pub fn generator_cells(generator: &Generator, columns: &[&str]) -> Vec<Cell> {
    columns.iter().map(|column| generator_cell(generator, column)).collect()
}
