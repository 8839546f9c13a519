//! The lattice code against published figures and other programs.

mod batches;
mod beyer;
mod cases;
mod oracle;
mod published;
mod scorer;
mod spectrum;

use mwckit_lattice::{Criteria, Lattice, Scorer, Scores};
use rug::Integer;

fn data(name: &str) -> Vec<std::collections::HashMap<String, String>> {
    let path = format!("{}/../../data/{name}", env!("CARGO_MANIFEST_DIR"));
    let rows: Vec<_> = csv::Reader::from_path(path).unwrap().deserialize().collect::<Result<_, _>>().unwrap();
    assert!(!rows.is_empty(), "{name} has no rows, so nothing would be compared");
    rows
}

/// The lattice of the carry generator with these coefficients, a_0 first.
fn carry(base: &Integer, coefficients: &[i128]) -> Lattice {
    let modulus = coefficients.iter().rev().fold(Integer::new(), |sum, &coefficient| sum * base + coefficient);
    Lattice::lcg(modulus, base.clone()).unwrap()
}

fn scores(lattice: &Lattice, dimensions: &str) -> Scores {
    Scorer::new(Criteria::new(dimensions.parse().unwrap())).scores(lattice).unwrap()
}

fn two_to(exponent: u32) -> Integer {
    Integer::from(1) << exponent
}
