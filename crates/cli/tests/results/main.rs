//! Checks every row of results/ again, by other routes than the search that found it.

#[path = "../harness/mod.rs"]
mod harness;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use harness::{Runs, mwckit, repository};
use mwckit_lattice::{Criteria, Dimensions, MAX_DIMENSION, Scorer};
use mwckit_model::spectral::LatticeKind;
use mwckit_tables::parameters::GENERATOR_COLUMNS;
use mwckit_tables::read::Table;
use mwckit_tables::write::Cell;

/// Tables with a modulus longer than this take more than seconds.
const QUICK_BITS: u32 = 33_000;

/// The tables that `results/remake` knows. Other tests cover the audits and the runs of batteries.
fn results() -> Vec<(PathBuf, Table)> {
    let folder = repository().join("results");
    let names = Command::new(folder.join("remake")).text();
    let paths: Vec<PathBuf> = names.lines().map(|name| folder.join(format!("{name}.csv"))).collect();
    for path in fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_name().unwrap().to_string_lossy();
        assert!(
            !name.ends_with(".csv") || name.starts_with("audit-") || name == "batteries.csv" || paths.contains(&path),
            "{name} has no command"
        );
    }
    paths.into_iter().map(|path| (path.clone(), Table::read(&path, &GENERATOR_COLUMNS).unwrap())).collect()
}

fn is_quick(table: &Table) -> bool {
    table.rows().iter().all(|row| row.generator().unwrap().modulus().significant_bits() <= QUICK_BITS)
}

/// Runs `verify` or `check`, which must find every row true.
fn confirm(command: &str, path: &Path) -> Table {
    let text = mwckit(&format!("{command} --format csv")).arg(path).text();
    Table::parse(command, text.as_bytes(), &GENERATOR_COLUMNS).unwrap()
}

fn check_periods(path: &Path, table: &Table) {
    assert!(!table.rows().is_empty(), "{}", path.display());
    assert_eq!(confirm("verify", path).rows().len(), table.rows().len());
    let certified = confirm("check", &path.with_extension("json"));
    assert_eq!(certified.rows().len(), table.rows().len(), "{}", path.display());
    for (row, certificate) in table.rows().iter().zip(certified.rows()) {
        assert_eq!(row.text("proof"), "proved", "{}", row.error("unproved"));
        assert_eq!(certificate.generator().unwrap(), row.generator().unwrap());
        assert_eq!(certificate.text("period"), row.text("period"), "{}", row.error("another period"));
    }
}

fn check_tables(is_chosen: impl Fn(&Table) -> bool) {
    let chosen = Vec::from_iter(results().into_iter().filter(|(_, table)| is_chosen(table)));
    assert!(!chosen.is_empty());
    for (path, table) in chosen {
        check_periods(&path, &table);
    }
}

#[test]
fn the_periods_of_the_quick_tables_hold_and_are_certified() {
    check_tables(is_quick);
}

#[test]
#[ignore = "slow"]
fn the_periods_of_the_large_lags_hold_and_are_certified() {
    check_tables(|table| !is_quick(table));
}

#[test]
fn each_named_generator_is_the_first_row_of_its_table() {
    let read = |path: &str| Table::read(&repository().join(path), &GENERATOR_COLUMNS).unwrap();
    let records = read("results/records.csv");
    assert!(!records.rows().is_empty());
    for record in records.rows() {
        let source = read(record.text("source").strip_prefix("mwckit ").unwrap());
        assert_eq!(record.generator().unwrap(), source.rows()[0].generator().unwrap());
        assert_eq!(record.text("period"), source.rows()[0].text("period"));
    }
}

#[test]
fn every_score_is_that_of_the_full_spectral_test() {
    let scored: Vec<_> = results().into_iter().filter(|(_, table)| table.has_column("lattice")).collect();
    assert!(scored.len() > 10);
    for (_, table) in scored {
        let dimensions: Vec<usize> = (2..=MAX_DIMENSION).filter(|t| table.has_column(&format!("f{t}"))).collect();
        for row in table.rows() {
            let mut criteria = Criteria::new(Dimensions::new(dimensions[0], dimensions[dimensions.len() - 1]).unwrap());
            criteria.projections = row.text("projections").parse().unwrap();
            let lattice = row.text("lattice").parse::<LatticeKind>().unwrap().of(&row.generator().unwrap(), 1).unwrap();
            let scores = Scorer::new(criteria).scores(&lattice).unwrap();
            let aggregates = [("min", scores.min), ("harmonic", scores.harmonic), ("geometric", scores.geometric)];
            let named = aggregates.map(|(name, value)| (name.to_owned(), value)).into_iter();
            for (column, value) in named.chain(scores.dimensions.iter().map(|score| (format!("f{}", score.t), score.f)))
            {
                assert_eq!(row.text(&column), Cell::float(value).to_string(), "{}", row.error(&column));
            }
        }
    }
}
