//! The cautions, against every run of an outside battery in `results/batteries.csv`.

use std::collections::BTreeMap;
use std::fs;

use crate::harness::{records, repository, run_in};

/// A caution with these words is about a whole class, some of which pass.
const OF_A_CLASS: &str = "often fail";

#[test]
fn what_fails_a_battery_has_a_caution_and_what_passes_has_none() {
    let mut results: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for mut row in records(&fs::read_to_string(repository().join("results/batteries.csv")).unwrap()) {
        // A run on some of the bits speaks for the whole generator.
        let flags = row["flags"].split(" --shift").next().unwrap().to_owned();
        results.entry(flags).or_default().push(row.remove("result").unwrap());
    }
    assert!(results.len() > 60);
    let folder = tempfile::tempdir().unwrap();
    let mut faults = Vec::new();
    for (flags, results) in results {
        let said = run_in(folder.path(), &format!("stream {flags} --seed 1 --count 1")).success().stderr;
        let has_caution = said.contains("warning: ");
        let is_right = match results.iter().all(|result| result == "pass") {
            true => !has_caution || said.contains(OF_A_CLASS),
            false => has_caution || !results.contains(&"fail".to_owned()),
        };
        faults.extend((!is_right).then(|| format!("{flags}: {results:?}, {said}")));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
