//! Combined generators as text: parts such as `lcg modulus=2^32 multiplier=69069 increment=1`, between semicolons.

use mwckit_model::combined::{Combined, Lcg, MAX_PARTS, Part, PartError, Shift, Xorshift};
use mwckit_model::prng::Prng;
use mwckit_model::{Family, PeriodClaim};

use crate::number::{self, NumberError, Variables, cut_message, excerpt, looks_cut};
use crate::parameters::Parameters;
use crate::presets;
use crate::read::{Row, RowError, fold_name};

/// Text that describes no combined generator, with the part at fault.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct PartsError(String);

const CARRY_FIELDS: [&str; 5] = ["base", "lag", "short-lag", "multiplier", "coefficients"];

type Cause = Box<dyn std::error::Error>;

/// The generator of these parts. Each text has one part or several; a part is a preset, or a kind and its parameters.
pub fn parse<'t>(texts: impl IntoIterator<Item = &'t str>) -> Result<Combined, PartsError> {
    let mut parts = Vec::new();
    for (index, text) in texts.into_iter().flat_map(|text| text.trim().trim_end_matches(';').split(';')).enumerate() {
        let fault = |cause| PartsError(format!("part {}, `{}`: {cause}", index + 1, excerpt(text)));
        parts.extend(parse_part(text.trim()).map_err(fault)?);
        if parts.len() > MAX_PARTS {
            break;
        }
    }
    Combined::new(parts).map_err(|error| PartsError(error.to_string()))
}

/// Whether one of the parts in this text has a carry and leaves its base to the default.
pub fn assumes_base(text: &str) -> bool {
    text.split(';').filter_map(|part| part.trim().split_once(char::is_whitespace)).any(|(kind, rest)| {
        kind.parse::<Family>().is_ok() && fields(rest, CARRY_FIELDS).is_ok_and(|[base, ..]| base.is_none())
    })
}

/// A claimed period of a combined generator. If that has only one part, it may use the letters of that part.
pub fn parse_period(text: &str, combined: &Combined) -> Result<PeriodClaim, NumberError> {
    number::parse_period(text, &variables(&combined.clone().into()))
}

/// The letters that expressions about a generator may use. An LCG has `a` and `m`, and several parts have none.
#[doc(hidden)]
pub fn variables(prng: &Prng) -> Variables {
    match (prng, prng.parts()) {
        (Prng::Carry { generator, .. }, _) | (_, [Part::Carry(generator)]) => Variables::of(generator),
        (_, [Part::Lcg(lcg)]) => {
            Variables::default().with('a', lcg.multiplier().clone()).with('m', lcg.modulus().clone())
        }
        _ => Variables::default(),
    }
}

/// A combined preset gives all its parts.
fn parse_part(text: &str) -> Result<Vec<Part>, Cause> {
    let (kind, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    let family = kind.parse::<Family>().ok();
    let part = match fold_name(kind).as_str() {
        "" => return Err("it is empty".into()),
        "lcg" => Part::Lcg(parse_lcg(rest)?),
        "xorshift" => Part::Xorshift(parse_xorshift(rest)?),
        _ if !text.contains('=') => match presets::combined(text) {
            Some(preset) => return Ok(preset.generator.parts().to_vec()),
            None => match (presets::find(text), family) {
                (Err(_), Some(family)) => return Err(format!("give its {} as name=value", family.parameter()).into()),
                (preset, _) => Part::Carry(preset?.generator),
            },
        },
        _ if family.is_some() => {
            let [base, lag, short_lag, multiplier, coefficients] = fields(rest, CARRY_FIELDS)?;
            Part::Carry(Parameters { family: Some(kind), base, lag, short_lag, multiplier, coefficients }.generator()?)
        }
        _ => return Err("it must start with lcg, xorshift or a family such as mwc".into()),
    };
    Ok(vec![part])
}

fn parse_lcg(text: &str) -> Result<Lcg, Cause> {
    let [modulus, multiplier, increment] = fields(text, ["modulus", "multiplier", "increment"])?;
    let value = |name, text: Option<&str>, variables: &Variables| {
        let text = text.ok_or_else(|| format!("the {name} is missing"))?;
        number::parse_with(text, variables).map_err(|error| format!("the {name} {error}"))
    };
    let modulus = value("modulus", modulus, &Variables::default())?;
    let variables = Variables::default().with('m', modulus.clone());
    let multiplier = value("multiplier", multiplier, &variables)?;
    Ok(Lcg::new(modulus, multiplier, value("increment", increment.or(Some("0")), &variables)?)?)
}

fn parse_xorshift(text: &str) -> Result<Xorshift, Cause> {
    let [bits, words, shifts, newest] = fields(text, ["bits", "words", "shifts", "newest"])?;
    let count = |name, text| -> Result<u32, Cause> {
        Ok(number::parse(text).map_err(|error| format!("the {name} {error}"))?.to_u32().ok_or(PartError::StateSize)?)
    };
    Ok(Xorshift::with_words(
        count("bits", bits.ok_or("the bits of a word are missing, as in bits=32")?)?,
        count("words", words.unwrap_or("1"))?,
        parse_shifts(shifts.ok_or("the shifts are missing, as in shifts=L13,R17,L5")?)?,
        parse_shifts(newest.unwrap_or_default())?,
    )?)
}

fn parse_shifts(text: &str) -> Result<Vec<Shift>, String> {
    let shift = |word: &str| {
        let amount = |letters: [char; 2]| word.strip_prefix(letters)?.parse().ok();
        let shift = amount(['L', 'l']).map(Shift::Left).or_else(|| amount(['R', 'r']).map(Shift::Right));
        shift.ok_or_else(|| {
            format!("`{}` is no shift: write L13 for x ^= x << 13, and R17 for x ^= x >> 17", excerpt(word))
        })
    };
    text.split(|letter: char| letter == ',' || letter.is_whitespace())
        .filter(|word| !word.is_empty())
        .map(shift)
        .collect()
}

/// The value of each name in `name=value name=value ...`. A value runs up to the next name, so it may have spaces.
fn fields<'t, const N: usize>(text: &'t str, names: [&str; N]) -> Result<[Option<&'t str>; N], String> {
    let mut values = [None; N];
    let mut rest = text.trim();
    while let Some((before, value)) = rest.rsplit_once('=') {
        let before = before.trim_end();
        let (earlier, name) = before.rsplit_once(char::is_whitespace).unwrap_or(("", before));
        let unknown = || format!("there is no parameter `{}` here: choose from {}", excerpt(name), names.join(", "));
        let place = names.iter().position(|known| fold_name(known) == fold_name(name)).ok_or_else(unknown)?;
        if values[place].replace(value.trim().trim_end_matches(',').trim_matches(['"', '\''])).is_some() {
            return Err(format!("`{}` is given twice", names[place]));
        }
        rest = earlier.trim_end();
    }
    if rest.is_empty() { Ok(values) } else { Err(format!("`{}` is not of the form name=value", excerpt(rest))) }
}

impl Row {
    /// The generator in the column `parts`, and the period that is claimed of it.
    pub fn combined(&self) -> Result<(Combined, Option<PeriodClaim>), RowError> {
        self.check()?;
        let others = ["multiplier", "short_lag", "coefficients", "primality"];
        if let Some(column) = others.into_iter().find(|column| self.get(column).is_some()) {
            return Err(self.error(format!("a row with parts cannot have a `{column}` too")));
        }
        let parts = self.get("parts").ok_or_else(|| self.error("the parts are missing"))?;
        let combined = parse([parts]).map_err(|error| self.error(error))?;
        let period = |text| {
            if looks_cut(text) {
                return Err(self.error(cut_message("period", text)));
            }
            parse_period(text, &combined).map_err(|error| self.error(format!("the period {error}")))
        };
        let period = self.get("period").map(period).transpose()?;
        Ok((combined, period))
    }
}
