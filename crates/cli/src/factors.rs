//! The one rule for `--factors`, applied before any long work rests on them.

use std::time::Duration;

use mwckit_model::Generator;
use mwckit_numtheory::Effort;
use mwckit_tables::number::{self, Variables};
use rug::Integer;

use crate::input::Generators;
use crate::{Monitor, Result};

/// A longer cofactor is beyond every factoring program, so its digits would help nobody.
pub(crate) const FACTORABLE_BITS: u32 = 1024;

/// Up to this size, a brief analysis shows which numbers a proof has to factor further down.
const ANALYSED_BITS: u32 = 1 << 13;
/// About a third of a second.
const BRIEF_WORK: u64 = 300_000_000;

/// The numbers of all the lists. Each must divide a number that a period or a proof depends on: m, m ± 1,
/// (m-1)/2 ± 1, p ± 1 for another accepted factor p, or one that a brief analysis meets. Whether it is prime is
/// tested when it is used.
pub(crate) fn checked(lists: &[String], generators: &Generators, monitor: &Monitor) -> Result<Vec<Integer>> {
    let factors = parse(lists)?;
    let mut unplaced = factors.clone();
    for place in [place_by_division, place_by_analysis] {
        if !unplaced.is_empty() {
            generators.for_each_sound(monitor, |generator| {
                place(&generator, &factors, &mut unplaced);
                Ok(())
            })?;
        }
    }
    match unplaced.first() {
        Some(factor) => Err(format!(
            "the factor {} does not divide m, m-1 or m+1, nor p-1 or p+1 for a prime p that a proof needs",
            brief(factor)
        )
        .into()),
        None => Ok(factors),
    }
}

/// The numbers of all the lists, unchecked.
pub(crate) fn numbers(lists: &[String]) -> Result<Vec<Integer>> {
    let mut factors = Vec::new();
    for list in lists {
        factors.extend(number::parse_list(list, &Variables::default()).map_err(|error| format!("the factor {error}"))?);
    }
    Ok(factors)
}

fn parse(lists: &[String]) -> Result<Vec<Integer>> {
    let factors = numbers(lists)?;
    match factors.iter().find(|&factor| *factor < 2) {
        Some(factor) => Err(format!("the factor {} is less than 2", brief(factor)).into()),
        None => Ok(factors),
    }
}

fn place_by_division(generator: &Generator, _: &[Integer], unplaced: &mut Vec<Integer>) {
    let mut centres = vec![generator.modulus().clone(), Integer::from(generator.modulus() / 2)];
    while let Some(centre) = centres.pop() {
        let numbers = [Integer::from(&centre - 1), Integer::from(&centre + 1), centre];
        centres.extend(
            unplaced.extract_if(.., |factor| numbers.iter().any(|n| n.is_positive() && n.is_divisible(factor))),
        );
    }
}

fn place_by_analysis(generator: &Generator, factors: &[Integer], unplaced: &mut Vec<Integer>) {
    if !unplaced.is_empty() && generator.modulus().significant_bits() <= ANALYSED_BITS {
        let effort =
            Effort::new().with_work(BRIEF_WORK).with_proof_work(BRIEF_WORK).with_known_factors(factors.to_vec());
        let unused = generator.analyse(&effort.with_time_limit(Duration::from_secs(2))).unused_factors;
        unplaced.retain(|factor| unused.contains(factor));
    }
}

/// A long number is named by its size.
fn brief(factor: &Integer) -> String {
    let bits = factor.significant_bits();
    if bits <= FACTORABLE_BITS { factor.to_string() } else { format!("of {bits} bits") }
}
