//! The rows of a claims file.

use mwckit_model::{Claim, Generator, PeriodClaim, PrimalityClaim};
use rug::Integer;

use crate::number::{self, Variables, cut_message, looks_cut};
use crate::read::{HALF_MODULUS, Row, RowError};

/// The columns of a claims file. Only those that a row's family needs must be there.
pub const CLAIM_COLUMNS: [&str; 9] =
    ["name", "family", "base", "lag", "short_lag", "multiplier", "coefficients", "period", "primality"];

impl Row {
    /// What the columns `period` and `primality` claim of this row's generator.
    ///
    /// A `modulus` that cannot be read is an error too. A wrong one is a [`Row::contradiction`].
    pub fn claim(&self, generator: &Generator) -> Result<Claim, RowError> {
        let period = |text| {
            if let Some(period) = period_by_index(text, generator) {
                return Ok(PeriodClaim::Exactly(period));
            }
            if looks_cut(text) && !may_be_period(text, generator) {
                return Err(self.error(cut_message("period", text)));
            }
            if let Some(period) = number::plain_u128(text) {
                return Ok(PeriodClaim::Exactly(period.into()));
            }
            number::parse_period(text, &Variables::of(generator))
                .map_err(|error| self.error(format!("the period {error}")))
        };
        let primality = |text| parse_primality(text).map_err(|error| self.error(error));
        for column in ["modulus", HALF_MODULUS] {
            self.listed(column, generator).transpose()?;
        }
        Ok(Claim {
            period: self.get("period").map(period).transpose()?,
            primality: self.get("primality").map(primality).transpose()?,
        })
    }

    /// The multiplier alone, which needs no base. It may use the base as `b` if the row has one.
    pub fn multiplier(&self) -> Result<Integer, RowError> {
        self.check()?;
        let text = self.multiplier_text()?.ok_or_else(|| self.error("the multiplier is missing"))?;
        let with_base = |error| match self.get("base").map(number::parse) {
            Some(Ok(base)) => number::parse_with(text, &Variables::default().with('b', base)),
            _ => Err(error),
        };
        number::parse(text).or_else(with_base).map_err(|error| self.error(format!("the multiplier {error}")))
    }

    /// Why the row is false on its face: it lists a modulus or an (m-1)/2 that is not that of its generator.
    pub fn contradiction(&self, generator: &Generator) -> Option<String> {
        let (unit, modulus) = (self.unit(), generator.modulus());
        let differing = |column, value: &Integer| {
            let claim = self.listed(column, generator)?.ok()?;
            self.get(column).filter(|_| !claim.admits(value)).map(number::excerpt)
        };
        if let Some(listed) = differing("modulus", modulus) {
            let formula = generator.family().modulus_formula();
            let formula = match generator.base_text() {
                base if generator.lag() == 1 && !base.contains(['+', '-']) => formula.replace("b^r", &base),
                _ => formula.to_owned(),
            };
            return Some(format!("the {unit} gives m as {listed}, but {formula} is {}", shown(modulus)));
        }
        let half = self.get(HALF_MODULUS).map(|_| Integer::from(modulus >> 1))?;
        differing(HALF_MODULUS, &half)
            .map(|listed| format!("the {unit} gives (m-1)/2 as {listed}, but it is {}", shown(&half)))
    }

    /// Whether it lists a modulus. That is a claim, which holds if there is no [`Row::contradiction`].
    #[doc(hidden)]
    pub fn lists_modulus(&self) -> bool {
        self.get("modulus").or(self.get(HALF_MODULUS)).is_some()
    }

    /// What a column says of the modulus or of its half: a number, a formula, or a size such as `~2^64`.
    fn listed(&self, column: &str, generator: &Generator) -> Option<Result<PeriodClaim, RowError>> {
        let modulus = generator.modulus();
        let text = self.get(column).filter(|text| *text != generator.family().modulus_formula())?;
        let is_true = |value: Integer| value == *modulus || value == Integer::from(modulus >> 1);
        Some(match number::plain_u128(text) {
            _ if looks_cut(text) && !number::parse(text).is_ok_and(is_true) => {
                Err(self.error(cut_message(column, text)))
            }
            Some(value) => Ok(PeriodClaim::Exactly(value.into())),
            None => number::parse_period(text, &Variables::of(generator))
                .map_err(|error| self.error(format!("the {column} {error}"))),
        })
    }
}

fn shown(value: &Integer) -> String {
    let bits = value.significant_bits();
    if bits <= 256 { value.to_string() } else { format!("a number of {bits} bits") }
}

/// `m-1` or a whole `(m-1)/k`. Most rows of a long table claim one of these, and so they bypass the parser.
fn period_by_index(text: &str, generator: &Generator) -> Option<Integer> {
    let index: u32 = if text == "m-1" { 1 } else { text.strip_prefix("(m-1)/")?.parse().ok()? };
    let group_order = Integer::from(generator.modulus() - 1);
    (index > 0 && group_order.is_divisible_u(index)).then(|| group_order.div_exact_u(index))
}

pub(crate) fn parse_primality(text: &str) -> Result<PrimalityClaim, String> {
    match text {
        "prime" => Ok(PrimalityClaim::Prime),
        "safe-prime" => Ok(PrimalityClaim::SafePrime),
        _ => (text.chars().map(number::plain_twin).collect::<String>().parse())
            .map_err(|error| format!("{error}, not `{}`", number::excerpt(text))),
    }
}

/// A true period may end in zeros too, but a rounded one fails this test. No spreadsheet holds more than 1024 bits.
fn may_be_period(text: &str, generator: &Generator) -> bool {
    let Ok(period) = number::parse(text) else { return true };
    let is_small = period.significant_bits() <= 1024 && generator.modulus().significant_bits() <= 2048;
    !is_small || generator.base().clone().pow_mod(&period, generator.modulus()).is_ok_and(|power| power == 1)
}
