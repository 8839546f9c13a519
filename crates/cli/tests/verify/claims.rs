//! The two claims files, whose expected values come from PARI/GP.

use std::fs;

use mwckit_tables::claims::CLAIM_COLUMNS;
use mwckit_tables::number::{Variables, parse_with};
use mwckit_tables::read::{Row, Table};

use crate::harness::{Record, data, records, run_with};

fn bits(row: &Row) -> u32 {
    row.text("modulus_bits").parse().unwrap()
}

fn may_stay_unknown(row: &Row) -> bool {
    row.get("hard").is_some() || matches!(row.text("expected_verdict"), "unchecked" | "unknown")
}

fn rows(file: &str) -> Vec<Row> {
    Table::read(&data(file), &CLAIM_COLUMNS).unwrap().into_rows()
}

/// Verifies the chosen rows of a file, and returns what it said of them.
fn settle(file: &str, flags: &str, is_chosen: impl Fn(&Row) -> bool) -> Vec<Record> {
    let text = fs::read_to_string(data(file)).unwrap();
    let lines: Vec<&str> = text.lines().collect();
    let chosen: Vec<Row> = rows(file).into_iter().filter(is_chosen).collect();
    let input: Vec<&str> = [lines[0]].into_iter().chain(chosen.iter().map(|row| lines[row.line() - 1])).collect();
    let found = run_with(&format!("verify - --format csv{flags}"), input.join("\n")).rows();
    assert!(!chosen.is_empty());
    check_all(&chosen, &found);
    found
}

fn check_all(rows: &[Row], found: &[Record]) {
    assert_eq!(found.len(), rows.len());
    for (row, found) in rows.iter().zip(found) {
        assert_eq!(found["name"], row.text("name"));
        assert_eq!(found["modulus_bits"], row.text("modulus_bits"));
        let (expected, verdict) = (row.text("expected_verdict"), found["verdict"].as_str());
        let is_allowed = verdict == expected || (verdict == "unknown" && may_stay_unknown(row));
        assert!(is_allowed || (expected == "unchecked" && verdict == "true"), "{found:?}");

        let variables = Variables::of(&row.generator().unwrap());
        let period = |text: &str| parse_with(text, &variables).unwrap_or_else(|error| panic!("{found:?}: {error}"));
        if let Some(expected) = row.get("expected_period").filter(|_| !found["true_period"].is_empty()) {
            assert_eq!(period(&found["true_period"]), period(expected), "{found:?}");
        }
    }
}

fn assert_all_proved(found: &[Record]) {
    assert!(!found.is_empty());
    for row in found {
        assert_eq!(row["proof"], "proved", "{row:?}");
        assert!(!row["true_period"].is_empty() || row["true_primality"] == "composite", "{row:?}");
    }
}

#[test]
fn the_quick_core_claims_are_proved_or_refuted() {
    let is_quick =
        |row: &Row| bits(row) < 10_000 || matches!(row.text("name"), "wikipedia-c-example" | "cmwc1024-109111");
    assert_all_proved(&settle("claims-core.csv", "", is_quick));
}

#[test]
fn the_quick_published_claims_get_their_verdicts() {
    // Their proofs take seconds each.
    let slow = ["mwcfp512", "gk-25", "gk-32", "main-13"];
    let is_quick = |row: &Row| {
        bits(row) < 5_000 && !may_stay_unknown(row) && !slow.iter().any(|name| row.text("name").contains(name))
    };
    assert!(settle("claims-published.csv", "", is_quick).len() > 130);
}

#[test]
fn in_a_hurry_no_hard_claim_is_misjudged_and_those_that_need_no_long_work_are_settled() {
    let found = settle("claims-published.csv", " --time-limit 0.1", |row| may_stay_unknown(row) && bits(row) < 70_000);
    // A size, a trial division and a short power settle these, and no clock interrupts those.
    for (name, column, expected) in [
        ("brahe-mwc1038", "verdict", "false"),
        ("boost-ranlux64", "true_primality", "composite"),
        ("smokerand-mwcfp2048u64", "verdict", "true"),
        ("smokerand-mwcfp2048u64", "true_period", "m-1"),
    ] {
        assert_eq!(found.iter().find(|row| row["name"] == name).unwrap()[column], expected, "{name}");
    }
}

#[test]
fn the_audits_agree_with_the_expected_verdicts() {
    let audit = |name| {
        let path = format!("{}/../../results/audit-{name}.csv", env!("CARGO_MANIFEST_DIR"));
        records(&fs::read_to_string(path).unwrap())
    };
    let published = audit("published");
    check_all(&rows("claims-published.csv"), &published);
    let unknown = published.iter().filter(|row| row["verdict"] == "unknown").map(|row| &row["name"]);
    assert_eq!(Vec::from_iter(unknown), ["mwc4691", "tu-random-approx-256", "boost-ranlux64"]);
    let core = audit("core");
    check_all(&rows("claims-core.csv"), &core);
    assert_all_proved(&core);
    assert_all_proved(&audit("4160-bits"));
}

#[test]
#[ignore = "slow"]
fn every_core_claim_but_the_largest_is_settled_with_the_default_limits() {
    assert_all_proved(&settle("claims-core.csv", "", |row| row.text("name") != "cmwc42658"));
}

#[test]
#[ignore = "slow"]
fn every_published_claim_gets_its_verdict() {
    settle("claims-published.csv", "", |row| row.text("expected_verdict") != "unchecked");
}
