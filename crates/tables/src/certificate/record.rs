//! The fields of a certificate, as they stand in the file.

use std::fmt;

use mwckit_model::MAX_MODULUS_BITS;
use mwckit_numtheory::{EllipticStep, Power, Step, Witness};
use rug::Integer;
use rug::integer::Order::Msf;
use serde::de::{self, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// The largest prime below 2^64.
const CHECKSUM_MODULUS: u64 = u64::MAX - 58;

/// Just above the digits of the largest modulus.
const MAX_DIGITS: usize = (MAX_MODULUS_BITS as f64 * std::f64::consts::LOG10_2) as usize + 2;

type Factors = Vec<(Decimal, u32)>;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Record {
    pub(super) family: String,
    pub(super) base: Decimal,
    pub(super) lag: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) multiplier: Option<Decimal>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) short_lag: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) coefficients: Option<Vec<Decimal>>,
    pub(super) modulus: Decimal,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) primality: Option<Standing>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) factor: Option<Decimal>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) witness: Option<Decimal>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) period: Option<Decimal>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) period_factors: Option<Factors>,
    pub(super) steps: Vec<StepRecord>,
    pub(super) checksum: Decimal,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Standing {
    Prime,
    SafePrime,
    Composite,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct StepRecord {
    pub(super) prime: Decimal,
    #[serde(skip_serializing_if = "Option::is_none")]
    n_minus_1: Option<WitnessRecord>,
    #[serde(skip_serializing_if = "Option::is_none")]
    n_plus_1: Option<WitnessRecord>,
    /// Since version 2.
    #[serde(skip_serializing_if = "Option::is_none")]
    elliptic: Option<EllipticRecord>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct EllipticRecord {
    a: Decimal,
    x: Decimal,
    y: Decimal,
    cofactor: Decimal,
    factor: Decimal,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct WitnessRecord {
    witness: Decimal,
    factors: Factors,
}

impl Record {
    /// The first version of the format that can hold it.
    pub(super) fn version(&self) -> u64 {
        if self.steps.iter().any(|step| step.elliptic.is_some()) { 2 } else { 1 }
    }

    pub(super) fn to_json(&self) -> serde_json::Map<String, serde_json::Value> {
        match serde_json::to_value(self) {
            Ok(serde_json::Value::Object(fields)) => fields,
            _ => unreachable!("a struct of strings and numbers is a JSON object"),
        }
    }

    /// The other fields as JSON with sorted keys and no spaces, read as a number in base 256, modulo a prime.
    pub(super) fn computed_checksum(&self) -> Integer {
        let mut fields = self.to_json();
        fields.remove("checksum");
        let mut value = serde_json::Value::Object(fields);
        value.sort_all_objects();
        Integer::from_digits(value.to_string().as_bytes(), Msf) % CHECKSUM_MODULUS
    }
}

impl Standing {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Prime => "prime",
            Self::SafePrime => "safe-prime",
            Self::Composite => "composite",
        }
    }
}

pub(super) fn to_factors(powers: &[Power]) -> Factors {
    powers.iter().map(|(prime, exponent)| (prime.into(), *exponent)).collect()
}

pub(super) fn to_powers(factors: &Factors) -> Vec<Power> {
    factors.iter().map(|(prime, exponent)| (prime.0.clone(), *exponent)).collect()
}

impl From<&Step> for StepRecord {
    fn from(step: &Step) -> Self {
        if let Some(EllipticStep { prime, a, point: (x, y), cofactor, factor, .. }) = step.elliptic() {
            let [prime, a, x, y, cofactor, factor] = [prime, a, x, y, cofactor, factor].map(Decimal);
            let elliptic = Some(EllipticRecord { a, x, y, cofactor, factor });
            return Self { prime, n_minus_1: None, n_plus_1: None, elliptic };
        }
        let record =
            |side: &Witness| WitnessRecord { witness: (&side.element).into(), factors: to_factors(&side.factors) };
        let n_minus_1 = step.minus.as_ref().map(record);
        let n_plus_1 = step.plus.as_ref().map(record);
        Self { prime: (&step.prime).into(), n_minus_1, n_plus_1, elliptic: None }
    }
}

/// A step of a file, as the checker takes it.
pub(super) enum StatedStep {
    Classical(Step),
    Elliptic(EllipticStep),
}

impl StepRecord {
    /// The step, or what is wrong with its form.
    pub(super) fn to_step(&self) -> Result<StatedStep, &'static str> {
        let prime = self.prime.0.clone();
        let side =
            |side: &WitnessRecord| Witness { element: side.witness.0.clone(), factors: to_powers(&side.factors) };
        let minus = self.n_minus_1.as_ref().map(side);
        let plus = self.n_plus_1.as_ref().map(side);
        match &self.elliptic {
            // `Step` would read a negative witness as a curve, which the format does not allow.
            None if plus.as_ref().is_some_and(|side| side.element < 0) => Err("a witness is out of range"),
            None => Ok(StatedStep::Classical(Step { prime, minus, plus })),
            Some(_) if minus.is_some() || plus.is_some() => Err("an elliptic step has a witness of another kind"),
            Some(EllipticRecord { a, x, y, cofactor, factor }) => {
                let [a, x, y, cofactor, factor] = [a, x, y, cofactor, factor].map(|number| number.0.clone());
                Ok(StatedStep::Elliptic(EllipticStep::new(prime, a, (x, y), cofactor, factor)))
            }
        }
    }
}

/// An integer as a JSON string, in its one decimal spelling.
#[derive(Clone, Debug, Default)]
pub(super) struct Decimal(pub(super) Integer);

impl From<&Integer> for Decimal {
    fn from(value: &Integer) -> Self {
        Self(value.clone())
    }
}

impl Serialize for Decimal {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}

impl<'de> Deserialize<'de> for Decimal {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_str(DecimalVisitor)
    }
}

struct DecimalVisitor;

impl Visitor<'_> for DecimalVisitor {
    type Value = Decimal;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a string of decimal digits")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Decimal, E> {
        let digits = text.strip_prefix('-').unwrap_or(text);
        if digits.len() > MAX_DIGITS {
            return Err(E::custom("a number has more than 2^25 bits, which is the limit"));
        }
        let is_plain = digits.bytes().all(|byte| byte.is_ascii_digit()) && (text == "0" || !digits.starts_with('0'));
        let value = is_plain.then(|| text.parse().ok()).flatten();
        value.map(Decimal).ok_or_else(|| E::custom("a number must be plain decimal digits with no leading zero"))
    }
}
