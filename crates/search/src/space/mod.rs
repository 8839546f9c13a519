//! The candidates of a search, numbered in scan order: lag by lag, and within a lag as the range or the sample runs.

mod line;
mod sample;

use mwckit_model::{Family, Generator};
use rug::Integer;
use rug::ops::Pow;

pub(crate) use line::Line;
use sample::Sample;
pub(crate) use sample::random_below;

use crate::spec::{Candidates, Spec};
use crate::{Error, Progression};

/// Positions stop here within a lag. No scan gets that far, and sums over the lags still fit.
pub(crate) const MAX_POSITIONS: u128 = 1 << 100;

/// The candidates of one lag.
#[derive(Debug)]
pub(crate) struct Section {
    pub(crate) lag: usize,
    pub(crate) start: u128,
    pub(crate) len: u128,
    /// How many candidates the lag has, before any sample or limit.
    pub(crate) size: Integer,
    sample: Option<Sample>,
}

impl Section {
    pub(crate) fn end(&self) -> u128 {
        self.start + self.len
    }

    pub(crate) fn is_sampled(&self) -> bool {
        self.sample.is_some()
    }

    /// The index among all candidates of the lag, and how many positions go on from there without a gap.
    pub(crate) fn locate(&self, position: u128) -> (Integer, u128) {
        let offset = position - self.start;
        self.sample.as_ref().map_or_else(|| (offset.into(), self.len - offset), |sample| sample.locate(offset))
    }
}

#[derive(Debug)]
pub(crate) struct Space {
    family: Family,
    base: Integer,
    candidates: Candidates,
    sections: Vec<Section>,
}

impl Space {
    pub(crate) fn new(spec: &Spec) -> Result<Self, Error> {
        let (mut sections, mut start) = (Vec::new(), 0);
        for &lag in &spec.lags {
            let size: Integer = match &spec.candidates {
                Candidates::Range(range) => range.len.clone(),
                Candidates::List(list) => list.len().into(),
                Candidates::ShortLags(range) => (*range.start()..lag.min(range.end().saturating_add(1))).len().into(),
                Candidates::Coefficients(ranges) => ranges.iter().map(|range| &range.len).product(),
            };
            let sample = spec.sample.and_then(|wanted| {
                let wanted = wanted.div_ceil(spec.lags.len() as u128);
                // The vectors of one block have coefficients of the same sizes, which bound their scores. So many
                // short blocks are worth more there than a deep sieve.
                let fewest_blocks = if spec.family == Family::Gmwc { wanted.isqrt().max(64) } else { 64 };
                Sample::new(&size, wanted, spec.seed, fewest_blocks)
            });
            let len = sample.as_ref().map_or(size.to_u128().unwrap_or(u128::MAX), Sample::len).min(MAX_POSITIONS);
            let len = len.min(spec.limit.map_or(u128::MAX, |limit| limit - start));
            if len > 0 {
                sections.push(Section { lag, start, len, size, sample });
                start += len;
            }
        }
        if sections.is_empty() {
            return Err(Error::invalid(
                "the range is empty: a short lag must be less than the lag, so give larger lags",
            ));
        }
        Ok(Self { family: spec.family, base: spec.base.clone(), candidates: spec.candidates.clone(), sections })
    }

    pub(crate) fn len(&self) -> u128 {
        self.sections.last().map_or(0, Section::end)
    }

    pub(crate) fn sections(&self) -> &[Section] {
        &self.sections
    }

    /// The section of a position below `len`.
    pub(crate) fn section(&self, position: u128) -> &Section {
        &self.sections[self.sections.partition_point(|section| section.end() <= position)]
    }

    /// The range of the value that runs fastest, where the candidates form lines.
    fn axis(&self) -> Option<&Progression> {
        match &self.candidates {
            Candidates::Range(range) => Some(range),
            Candidates::Coefficients(ranges) => Some(&ranges[fastest_coefficient(ranges)]),
            Candidates::List(_) | Candidates::ShortLags(_) => None,
        }
    }

    pub(crate) fn longest_line(&self, section: &Section) -> u32 {
        let axis = self.axis().and_then(|axis| axis.len.to_u32()).unwrap_or(u32::MAX);
        section.locate(section.start).1.min(axis.into()) as u32
    }

    /// How many positions from this one on may share a block.
    pub(crate) fn contiguous(&self, position: u128) -> u128 {
        let section = self.section(position);
        let (index, contiguous) = section.locate(position);
        let to_line_end = self.axis().and_then(|axis| (&axis.len - index % &axis.len).to_u128());
        contiguous.min(section.end() - position).min(to_line_end.unwrap_or(u128::MAX))
    }

    /// `len` contiguous candidates from `position` on, if the candidates form lines.
    pub(crate) fn line(&self, position: u128, len: u32) -> Option<Line> {
        let section = self.section(position);
        self.line_at(section.lag, section.locate(position).0, len)
    }

    /// As [`Self::line`], from an index among all the candidates of a lag.
    pub(crate) fn line_at(&self, lag: usize, mut index: Integer, len: u32) -> Option<Line> {
        let mut coefficients = Vec::new();
        let (range, power, constant) = match &self.candidates {
            Candidates::Range(range) => (range, lag, self.family.descriptor().constant.into()),
            Candidates::Coefficients(ranges) => {
                let power = fastest_coefficient(ranges);
                let mut rest;
                (rest, index) = index.div_rem(ranges[power].len.clone());
                for (place, range) in ranges.iter().enumerate() {
                    coefficients.push(if place == power {
                        Integer::new()
                    } else {
                        let digit;
                        (rest, digit) = rest.div_rem(range.len.clone());
                        range.at(&digit)
                    });
                }
                let terms = coefficients.iter().enumerate().filter(|(_, value)| !value.is_zero());
                (&ranges[power], power, terms.map(|(place, value)| self.base.clone().pow(place as u32) * value).sum())
            }
            Candidates::List(_) | Candidates::ShortLags(_) => return None,
        };
        Some(Line {
            family: self.family,
            base: self.base.clone(),
            constant,
            power,
            first: range.at(&index),
            step: range.step.clone(),
            len,
            coefficients,
        })
    }

    /// `None` where the parameters describe no generator, such as an a_0 that shares a factor with the base.
    pub(crate) fn generator(&self, position: u128) -> Option<Generator> {
        let section = self.section(position);
        let (base, index) = (self.base.clone(), || section.locate(position).0.to_usize());
        match &self.candidates {
            Candidates::List(list) => {
                Generator::with_multiplier(self.family, base, section.lag, list[index()?].clone()).ok()
            }
            Candidates::ShortLags(range) => {
                Generator::with_short_lag(self.family, base, section.lag, range.start() + index()?).ok()
            }
            Candidates::Range(range) => {
                Generator::with_multiplier(self.family, base, section.lag, range.at(&section.locate(position).0)).ok()
            }
            Candidates::Coefficients(_) => self.line(position, 1)?.generator(0),
        }
    }
}

/// The places of the coefficients, from the one that runs slowest to the fastest.
pub(crate) fn scan_order(ranges: &[Progression]) -> impl Iterator<Item = usize> + use<> {
    let fastest = fastest_coefficient(ranges);
    (0..ranges.len()).rev().filter(move |&place| place != fastest).chain([fastest])
}

/// The coefficient that runs fastest: the one with the most values, and of equals the last.
fn fastest_coefficient(ranges: &[Progression]) -> usize {
    (0..ranges.len()).max_by_key(|&place| &ranges[place].len).unwrap_or(0)
}
