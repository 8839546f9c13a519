//! A search: a [`Spec`] that has been checked, with its candidates numbered.

use mwckit_model::spectral::LatticeKind;
use mwckit_model::{Family, Generator, GeneratorError, Parameter};
use rug::Integer;
use rug::integer::IsPrime;

use crate::requirement::{Requirement, fits_double_width};
use crate::space::{MAX_POSITIONS, Space};
use crate::spec::{Candidates, Require, Spec};
use crate::{Error, Progression};

/// A search that is ready to run.
#[derive(Debug)]
pub struct Search {
    pub(crate) spec: Spec,
    pub(crate) space: Space,
    pub(crate) requirement: Requirement,
}

impl Search {
    /// Refuses a spec that is contradictory or can have no hit, with a sentence that says what to change.
    pub fn new(spec: Spec) -> Result<Self, Error> {
        check_bounds(&spec)?;
        check_candidates(&spec)?;
        check_scoring(&spec)?;
        let requirement = Requirement::new(&spec);
        check_requirement(&spec, &requirement)?;
        Ok(Self { space: Space::new(&spec)?, requirement, spec })
    }

    /// What it looks for.
    pub fn spec(&self) -> &Spec {
        &self.spec
    }

    /// How many candidates it has, in all shards together. A lag counts for 2^100 at most.
    pub fn candidates(&self) -> u128 {
        self.space.len()
    }

    /// The least index that the base, the family and the fixed coefficients allow, at the first lag.
    pub fn least_index(&self) -> Integer {
        self.requirement.least_index(self.spec.lags[0])
    }

    /// No prime among the candidates has a smaller index than this, at any of the lags.
    #[doc(hidden)]
    pub fn index_floor(&self) -> Integer {
        self.requirement.index_floor(&self.spec)
    }
}

fn ensure(holds: bool, message: &str) -> Result<(), Error> {
    if holds { Ok(()) } else { Err(Error::invalid(message)) }
}

fn check_bounds(spec: &Spec) -> Result<(), Error> {
    ensure(!spec.lags.is_empty(), "give at least one lag")?;
    ensure(spec.count != Some(0), "the count must be at least 1")?;
    ensure(spec.top > 0, "the top must hold at least 1 row")?;
    ensure(spec.limit != Some(0), "the limit must be at least 1")?;
    ensure(spec.sample.is_none_or(|size| (1..=MAX_POSITIONS).contains(&size)), "the sample must be from 1 to 2^100")?;
    ensure(spec.max_index.as_ref().is_none_or(|index| *index >= 1), "the bound on the index must be at least 1")?;
    ensure((0.0..=1e9).contains(&spec.effort), "the effort must be from 0 to 10^9")
}

/// The generators at the corners of the space must exist; then, but for single vectors of `gmwc`, all do.
fn check_candidates(spec: &Spec) -> Result<(), Error> {
    let (family, base) = (spec.family, &spec.base);
    let lags = || spec.lags.iter().chain(&spec.also_lags).copied();
    let (shortest, longest) = (lags().min().unwrap_or(0), lags().max().unwrap_or(0));
    let check_multiplier = |a: &Integer, lag| match Generator::with_multiplier(family, base.clone(), lag, a.clone()) {
        Err(GeneratorError::MultiplierTooLarge | GeneratorError::MultiplierTooSmall) => Err(Error::invalid(format!(
            "the multiplier {} is outside the base: give multipliers from 1 to b-1, or a larger base",
            abridged(a)
        ))),
        Ok(_) | Err(GeneratorError::ModulusTooSmall) => Ok(()),
        Err(error) => Err(error.into()),
    };
    let check_multipliers = |ends: [&Integer; 2]| {
        [shortest, longest].into_iter().try_for_each(|lag| ends.iter().try_for_each(|a| check_multiplier(a, lag)))
    };
    let has_multiplier = family.parameter() == Parameter::Multiplier;
    ensure(has_multiplier || spec.also_lags.is_empty(), "further lags need a family with one multiplier")?;
    match &spec.candidates {
        Candidates::Range(range) => check_multipliers([&range.first, &range.last()]),
        Candidates::List(list) => match list.iter().min().zip(list.iter().max()) {
            Some(ends) => check_multipliers(ends.into()),
            None => Err(Error::invalid("the list of multipliers is empty")),
        },
        Candidates::ShortLags(range) => {
            ensure(*range.start() >= 1, "the short lag must be at least 1")?;
            ensure(shortest >= 1, "the lag must be at least 1")?;
            Ok(Generator::with_short_lag(family, base.clone(), longest.max(2), 1).map(drop)?)
        }
        Candidates::Coefficients(ranges) => check_coefficients(spec, ranges),
    }
}

fn check_coefficients(spec: &Spec, ranges: &[Progression]) -> Result<(), Error> {
    if spec.family != Family::Gmwc {
        return Err(GeneratorError::WrongParameter { family: spec.family, given: Parameter::Coefficients }.into());
    }
    // The vector with the greatest modulus: each value at its top, but a_0 coprime to the base and a_r not 0.
    let greatest = |(place, range): (usize, &Progression)| {
        let (least, most) = range.ends();
        let mut values =
            (0..1000u32).map(|k| &most - Integer::from(&*range.step.as_abs() * k)).take_while(|value| *value >= least);
        let is_allowed = |value: &Integer| match place {
            0 => Integer::from(value.gcd_ref(&spec.base)) == 1,
            _ => place + 1 < ranges.len() || !value.is_zero(),
        };
        values.find(is_allowed).unwrap_or_else(|| most.clone())
    };
    let largest = ranges.iter().enumerate().map(greatest).collect();
    Generator::with_coefficients(spec.base.clone(), largest)?;
    ensure(spec.lags == [ranges.len() - 1], "the lag must be one less than the number of coefficients")?;
    let nearest_zero = |range: &Progression| {
        let (least, most) = range.ends();
        Integer::new().clamp(&least, &most)
    };
    let smallest: Vec<_> = ranges.iter().map(nearest_zero).enumerate().collect();
    ensure(
        spec.allow_wide || fits_double_width(&spec.base, &smallest),
        "no step with these coefficients fits in two digits: make their sum at most the base, or allow wide steps",
    )
}

fn check_scoring(spec: &Spec) -> Result<(), Error> {
    let Some(scoring) = &spec.scoring else { return Ok(()) };
    let criteria = &scoring.criteria;
    let mut floors = criteria.dimension_floors.iter().map(|(_, floor)| floor).chain([&criteria.floor]);
    ensure(floors.all(|floor| (0.0..=1.0).contains(floor)), "a least score must be from 0 to 1")?;
    if let Some((t, _)) =
        criteria.dimension_floors.iter().find(|(t, _)| !criteria.dimensions.iter().any(|scored| scored == *t))
    {
        return Err(Error::invalid(format!("f{t} has a least score but is not scored: widen the dimensions")));
    }
    if scoring.lattice != LatticeKind::Generator && spec.family.parameter() != Parameter::Multiplier {
        let (family, kind) = (spec.family, scoring.lattice);
        return Err(mwckit_model::spectral::SpectralError::NoMultiplier { family, kind }.into());
    }
    let multipliers = match &spec.candidates {
        Candidates::Range(range) => &[range.first.clone(), range.at(&u8::from(range.len > 1).into())][..],
        Candidates::List(list) if scoring.lattice == LatticeKind::Mcg => list,
        _ => &[Integer::from(1)],
    };
    for multiplier in multipliers {
        scoring.lattice.of_lcg(&spec.base, multiplier, scoring.stride)?;
    }
    Ok(())
}

fn check_requirement(spec: &Spec, requirement: &Requirement) -> Result<(), Error> {
    let family = spec.family;
    let base = &spec.base;
    let scope = match family.parameter() {
        Parameter::Multiplier if spec.lags.len() == 1 => "in this base at this lag",
        Parameter::Multiplier => "in this base at these lags",
        Parameter::Coefficients => "in this base with these coefficients",
        Parameter::ShortLag => "in this base",
    };
    // (m - 1) / 2 is a b^r / 2 for cmwc, a multiple of b / 2 for awc-c and swb-i, and of (b - 1) / 2 for awc.
    let can_be_safe = match family {
        Family::Cmwc => {
            let odd_part = Integer::from(base >> u32::from(base.is_even()));
            let tiny = *base == 2 && spec.lags.contains(&2);
            tiny || spec.lags.contains(&1) && odd_part.is_probably_prime(24) != IsPrime::No
        }
        Family::Awc | Family::AwcC | Family::SwbI => *base <= 3,
        _ => true,
    };
    if spec.require == Require::SafePrime && !can_be_safe {
        return Err(Error::invalid(format!(
            "{family} has no safe prime {scope}, because (m-1)/2 is never prime: require max-order instead"
        )));
    }
    let asked = if spec.require == Require::FullOrder { Some(Integer::from(1)) } else { spec.max_index.clone() };
    let Some(asked) = asked else { return Ok(()) };
    let floor = requirement.index_floor(spec);
    if floor <= asked {
        return Ok(());
    }
    Err(Error::invalid(format!(
        "{scope}, the index of {family} is never below {floor}, so it cannot be {asked}: require max-order instead"
    )))
}

fn abridged(value: &Integer) -> String {
    let bits = value.significant_bits();
    if bits <= 256 { value.to_string() } else { format!("of {bits} bits") }
}
