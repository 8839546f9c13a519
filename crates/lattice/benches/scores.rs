//! Exact scores beside NTL's LLL and fplll, and what early exit saves in a ranked search.

use std::fmt::Write;
use std::path::Path;

use mwckit_bench::{Result, best_of, cpp, header, row, selected, timed};
use mwckit_lattice::{Aggregate, Criteria, Dimensions, Lattice, Scorer, Scores};
use rug::Integer;

/// Makes a lattice from a source of random words.
type Shape = fn(&mut dyn FnMut() -> u64) -> Lattice;

const MULTIPLIER: Shape = |word| lcg(Integer::from(1) << 64, (word() | 3 << 62).into());
const MWC64: Shape = |word| lcg((Integer::from(word() >> 32 | 0xff << 24) << 32) - 1, Integer::from(1) << 32);
const MWC128: Shape = |word| carry(&[word() | 0xff << 56]);
const MWC192: Shape = |word| carry(&[0, word() | 0xff << 56]);
const MWC256: Shape = |word| carry(&[0, 0, word() | 0xff << 56]);
const GMWC128: Shape =
    |word| lcg((Integer::from(word() | 0xff << 56) << 64) + (word() >> 33 | 1), Integer::from(1) << 64);
const GMWC192: Shape = |word| carry(&[word() >> 4, word() >> 2]);
const GMWC256: Shape = |word| carry(&[word() >> 6, word() >> 6, word() >> 3]);

fn lcg(modulus: Integer, multiplier: Integer) -> Lattice {
    Lattice::lcg(modulus, multiplier).expect("the modulus is large")
}

/// Base 2^64, with a_0 = -1 and these further coefficients.
fn carry(coefficients: &[u64]) -> Lattice {
    let modulus = coefficients.iter().rev().fold(Integer::new(), |sum, &coefficient| (sum + coefficient) << 64);
    lcg(modulus - 1, Integer::from(1) << 64)
}

fn candidates(shape: Shape, count: usize) -> Vec<Lattice> {
    let mut state = 1u128;
    let mut word = || {
        state = state.wrapping_mul(0xda942042e4dd58b5).wrapping_add(0x9e3779b97f4a7c15 << 64 | 1);
        (state >> 64) as u64
    };
    (0..count).map(|_| shape(&mut word)).collect()
}

/// Runs a peer on the first lattices, checks its lengths, and returns its time for one.
fn peer_time(peer: &str, lattices: &[Lattice], scores: &[Scores]) -> Result<f64> {
    let mut input = String::new();
    for lattice in lattices {
        writeln!(input, "{} {}", lattice.modulus(), lattice.multiplier())?;
    }
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/peers/scores.cpp");
    let last = (scores[0].dimensions.len() + 1).to_string();
    let output = cpp(&source, &["ntl", "fplll", "mpfr", "gmp"], &[peer, &last], &input)?;
    let (lengths, seconds) = output.trim_end().rsplit_once('\n').ok_or("the peer printed no time")?;
    let mut theirs = lengths.split_whitespace();
    for ours in scores[..lattices.len()].iter().flat_map(|scores| &scores.dimensions) {
        let theirs: Integer = theirs.next().ok_or("the peer printed too little")?.parse()?;
        // LLL alone may miss the shortest vector, but not in two dimensions, and never by much.
        let excess = if peer == "ntl" && ours.t > 2 { ours.nu_squared.clone() } else { Integer::new() };
        if theirs < ours.nu_squared || theirs > excess + &ours.nu_squared {
            return Err(format!("{peer} finds {theirs}, we find {ours:?}").into());
        }
    }
    Ok(seconds.parse::<f64>()? / lattices.len() as f64)
}

fn every_candidate(name: &str, shape: Shape, last: usize, count: usize) -> Result<()> {
    let work = format!("exact scores in 2..{last}, every candidate, {name}");
    if !selected(&work) {
        return Ok(());
    }
    let (lattices, mut scorer) = (candidates(shape, count), Scorer::new(Criteria::new(Dimensions::new(2, last)?)));
    let (scores, seconds) = best_of(3, || lattices.iter().map(|lattice| scorer.scores(lattice)).collect());
    let scores: Vec<Scores> = mwckit_lattice::Result::map_err(scores, Box::new)?;
    for (peer, label) in [("ntl", "NTL's LLL"), ("fplll", "fplll's SVP")] {
        row(&work, seconds / count as f64, label, peer_time(peer, &lattices[..count / 40], &scores)?);
    }
    Ok(())
}

/// Times FMC's criteria with no bar, on multipliers of this size, in batches and one by one.
fn batched(bits: u32, count: usize) -> Result<()> {
    let work = format!("exact scores in 2..24 with the floor 0.5, in batches, modulus 2^{bits}");
    if !selected(&work) {
        return Ok(());
    }
    let narrow = |wide: &Lattice| lcg(Integer::from(1) << bits, Integer::from(wide.multiplier() >> (64 - bits)));
    let lattices: Vec<Lattice> = candidates(MULTIPLIER, count).iter().map(narrow).collect();
    let mut scorer = Scorer::new(criteria(Aggregate::Harmonic, "2..24", "", 0.5)?);
    let (together, seconds) = best_of(3, || scorer.score_all(&lattices, None));
    let (apart, plain) = best_of(3, || lattices.iter().map(|lattice| scorer.score(lattice, None)).collect());
    if together != apart {
        return Err("a batch has other scores than its lattices".into());
    }
    row(&work, seconds / count as f64, "mwckit one by one", plain / count as f64);
    Ok(())
}

/// Times a pass over the candidates with the bar at the tenth best of them.
fn ranked(name: &str, shape: Shape, criteria: Criteria, count: usize) -> Result<()> {
    let aggregate = criteria.aggregate.ok_or("nothing to rank by")?;
    let work = format!("top 10 of {count} by {aggregate} in {}, {name}", criteria.dimensions);
    if !selected(&work) {
        return Ok(());
    }
    let (lattices, mut scorer) = (candidates(shape, count), Scorer::new(criteria));
    let (top, seconds) = timed(|| -> Result<Vec<f64>> {
        let mut top = Vec::new();
        for lattice in &lattices {
            if let Some(scores) = scorer.score(lattice, top.get(9).copied())? {
                let value = scores.aggregate(aggregate);
                top.insert(top.partition_point(|&other| other > value), value);
            }
        }
        Ok(top)
    });
    let (top, sample) = (top?, &lattices[..count / 200]);
    let (all, plain) = timed(|| sample.iter().map(|lattice| scorer.scores(lattice)).collect::<Vec<_>>());
    for scores in all {
        let (scores, floor) = (scores?, scorer.criteria().floor);
        if scores.min >= floor && scores.aggregate(aggregate) > top[9] && !top.contains(&scores.aggregate(aggregate)) {
            return Err(format!("early exit lost {scores:?}").into());
        }
    }
    row(&work, seconds / count as f64, "mwckit without early exit", plain / sample.len() as f64);
    Ok(())
}

fn criteria(aggregate: Aggregate, dimensions: &str, projections: &str, floor: f64) -> Result<Criteria> {
    let mut criteria = Criteria::new(dimensions.parse()?);
    criteria.aggregate = Some(aggregate);
    criteria.projections = projections.parse()?;
    criteria.floor = floor;
    Ok(criteria)
}

fn main() -> Result<()> {
    header();
    every_candidate("modulus 2^64", MULTIPLIER, 8, 40_000)?;
    every_candidate("MWC with a 64-bit modulus", MWC64, 8, 40_000)?;
    every_candidate("modulus 2^64", MULTIPLIER, 24, 1200)?;
    batched(32, 8000)?;
    batched(64, 8000)?;
    let geometric = criteria(Aggregate::Geometric, "2..8", "", 0.0)?;
    for (name, shape) in [("MWC128", MWC128), ("MWC192", MWC192), ("MWC256", MWC256)] {
        ranked(name, shape, geometric.clone(), 500_000)?;
    }
    ranked("GMWC128", GMWC128, geometric, 100_000)?;
    ranked("FMC", MULTIPLIER, criteria(Aggregate::Harmonic, "2..24", "", 0.5)?, 200_000)?;
    ranked("LatMRG's lag 2", GMWC192, criteria(Aggregate::Min, "3..12", "3..4:10,5:8", 0.0)?, 50_000)?;
    ranked("LatMRG's lag 3", GMWC256, criteria(Aggregate::Min, "4..12", "4:10,5:8", 0.0)?, 50_000)
}
