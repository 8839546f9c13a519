//! From a request to the spec of a search.

use mwckit_lattice::Aggregate;
use mwckit_model::spectral::LatticeKind;
use mwckit_model::{Family, GeneratorError, Parameter};
use mwckit_search::{Candidates, Progression, Require, Scoring, Spec, defaults};
use mwckit_tables::number::{self, Variables};
use mwckit_tables::parameters::DEFAULT_BASE;
use rug::Integer;

use super::SearchRequest;
use super::syntax::{self, Rank};
use crate::{Error, Monitor, Result};

fn named<T>(flag: &str, result: std::result::Result<T, impl Into<Error>>) -> Result<T> {
    result.map_err(|error| format!("{flag}: {}", error.into()).into())
}

pub(super) fn of(request: &SearchRequest, monitor: &Monitor) -> Result<Spec> {
    let family = request.family.unwrap_or(Family::implied(request.coefficients.is_some()));
    let base = request.base.clone().map_or_else(|| number::parse(DEFAULT_BASE), Ok)?;
    if base < 2 {
        return Err(GeneratorError::BaseTooSmall.into());
    }
    check_flags_fit(request, family)?;
    check_flags_agree(request)?;
    let scoring = scoring(request, family)?;
    let lags_of = |flag, text: &Option<String>| {
        text.as_deref().map(|text| named(flag, syntax::lags(flag, text, monitor))).transpose()
    };
    let lags = lags_of("--lag", &request.lag)?;
    let candidates = match family.parameter() {
        Parameter::Multiplier => multipliers(request, family, &base, scoring.as_ref(), monitor)?,
        Parameter::Coefficients => {
            let text = request.coefficients.as_deref();
            let text = text
                .ok_or("gmwc needs a value or a range for each coefficient, as in --coefficients \"-1 0 1..2^62\"")?;
            let variables = Variables::default().with('b', base.clone());
            Candidates::Coefficients(named("--coefficients", syntax::coefficient_ranges(text, &variables))?)
        }
        Parameter::ShortLag if lags.is_none() => {
            return Err(format!("{family} has only its lags to search: give them, as in --lag 2..24").into());
        }
        Parameter::ShortLag => match &request.short_lag {
            Some(text) => Candidates::ShortLags(named("--short-lag", syntax::lag_range(text))?),
            None => Candidates::ShortLags(1..=u32::MAX as usize),
        },
    };
    let default_lag = match &candidates {
        Candidates::Coefficients(ranges) => ranges.len().saturating_sub(1),
        _ => family.default_lag(),
    };

    let mut spec = Spec::new(family, base, default_lag, candidates);
    spec.lags = lags.unwrap_or(spec.lags);
    spec.sample = request.sample.as_ref().map(|size| size.to_u128().unwrap_or(0));
    spec.seed = request.seed.unwrap_or(spec.seed);
    spec.count = request.count;
    spec.require = request.require.or(request.max_index.as_ref().map(|_| Require::Prime)).unwrap_or(spec.require);
    spec.max_index = request.max_index.clone();
    spec.also_lags = lags_of("--also-lags", &request.also_lags)?.unwrap_or_default();
    spec.allow_wide = request.allow_wide;
    spec.scoring = scoring;
    spec.top = request.top.or(request.count.and_then(|count| count.max(1).try_into().ok())).unwrap_or(spec.top);
    spec.effort = request.effort.unwrap_or(spec.effort);
    Ok(spec)
}

fn check_flags_fit(request: &SearchRequest, family: Family) -> Result<()> {
    let flags = [
        ("--from", request.from.is_some(), Parameter::Multiplier),
        ("--to", request.to.is_some(), Parameter::Multiplier),
        ("--step", request.step.is_some(), Parameter::Multiplier),
        ("--residue", request.residue.is_some(), Parameter::Multiplier),
        ("--multipliers", request.multipliers.is_some(), Parameter::Multiplier),
        ("--multipliers-file", request.multipliers_file.is_some(), Parameter::Multiplier),
        ("--coefficients", request.coefficients.is_some(), Parameter::Coefficients),
        ("--allow-wide", request.allow_wide, Parameter::Coefficients),
        ("--short-lag", request.short_lag.is_some(), Parameter::ShortLag),
    ];
    match flags.into_iter().find(|&(_, given, parameter)| given && parameter != family.parameter()) {
        Some((flag, _, parameter)) => Err(format!(
            "{flag} is about a {parameter}, which {family} does not have: leave it out, or change --family"
        )
        .into()),
        None => Ok(()),
    }
}

/// The command line refuses these pairs as it parses them. A request that was filled in Rust has not been parsed.
fn check_flags_agree(request: &SearchRequest) -> Result<()> {
    let has_range = request.from.is_some() || request.to.is_some() || request.step.is_some();
    let sources = [has_range, request.multipliers.is_some(), request.multipliers_file.is_some()];
    if sources.into_iter().filter(|is_given| *is_given).count() > 1 {
        Err("give one of --multipliers, --multipliers-file, and a range by --from, --to and --step".into())
    } else if request.all && (request.count.is_some() || request.sample.is_some()) {
        Err("--all tries every candidate: leave out --count and --sample".into())
    } else {
        Ok(())
    }
}

fn multipliers(
    request: &SearchRequest,
    family: Family,
    base: &Integer,
    scoring: Option<&Scoring>,
    monitor: &Monitor,
) -> Result<Candidates> {
    let for_mcg = scoring.filter(|scoring| scoring.lattice == LatticeKind::Mcg).map(|_| (5.into(), 8.into()));
    let classes: Vec<(Integer, Integer)> = request.residue.clone().into_iter().chain(for_mcg).collect();

    let listed =
        request.multipliers.as_deref().map(|text| named("--multipliers", syntax::multipliers(text, base, monitor)));
    let from_file = || request.multipliers_file.as_deref().map(|path| syntax::multipliers_in(path, request, monitor));
    if let Some(list) = listed.or_else(from_file) {
        let mut list = list?;
        list.retain(|a| classes.iter().all(|(residue, modulus)| a.is_congruent(residue, modulus)));
        return Ok(Candidates::List(list));
    }

    let variables = Variables::default().with('b', base.clone());
    let given = |flag, text: &Option<String>| {
        text.as_deref().map(|text| named(flag, number::parse_with(text, &variables))).transpose()
    };
    let (from, to) = (given("--from", &request.from)?, given("--to", &request.to)?);
    let covers_range = to.is_some() || request.sample.is_some() || request.all;
    let from =
        from.unwrap_or_else(|| defaults::first_multiplier(base, scoring.filter(|_| !covers_range), request.count));
    let to = to.unwrap_or_else(|| defaults::last_multiplier(family, base, &from));
    let range = Progression::new(from, &to, request.step.clone().unwrap_or(1.into()))?;
    Ok(Candidates::Range(classes.iter().try_fold(range, |range, (residue, modulus)| range.in_class(residue, modulus))?))
}

/// Nothing is scored unless the family is ranked by default, or a flag asks for it.
fn scoring(request: &SearchRequest, family: Family) -> Result<Option<Scoring>> {
    let SearchRequest { lattice, dims, stride, projections, min_score, rank, top, .. } = request;
    let mut scoring = defaults::scoring(family, *lattice);
    let is_default = scoring.criteria.aggregate.is_some();
    let criteria = &mut scoring.criteria;
    criteria.aggregate = match rank {
        Some(Rank(None)) if top.is_some() => return Err("--top needs a ranking: leave out --rank none".into()),
        Some(Rank(aggregate)) => *aggregate,
        None => criteria.aggregate.or(top.map(|_| Aggregate::Harmonic)),
    };
    let is_asked =
        lattice.is_some() || dims.is_some() || stride.is_some() || projections.is_some() || min_score.is_some();
    if !is_asked && !is_default && criteria.aggregate.is_none() {
        return Ok(None);
    }
    let floors = min_score.clone().unwrap_or_default();
    criteria.dimensions = dims.unwrap_or(criteria.dimensions);
    criteria.projections = projections.clone().unwrap_or_default();
    criteria.floor = floors.everywhere.unwrap_or(criteria.floor);
    criteria.dimension_floors = floors.by_dimension;
    scoring.stride = stride.unwrap_or(scoring.stride);
    Ok(Some(scoring))
}
