//! What each release printed is still printed, and what it stored still opens.
//!
//! `scripts/record-transcript` recorded `transcript.txt` from commit 7f4dd71, and `ed8b3c9.txt` from the commit of that
//! name, whose binary also wrote the files in `stored-ed8b3c9` (all but `claims.csv`). Never make one with a later binary.

#[path = "../harness/mod.rs"]
mod harness;

use std::fs;
use std::path::Path;

use harness::{Runs, bash, records, repository};
use serde_json::Value;

/// Prose for people, whose wording may improve.
const PROSE: [&str; 2] = ["reason", "note"];

/// Every recorded column is still there, in its place, with its cells. New columns may follow.
fn same_csv(recorded: &str, printed: &str) -> bool {
    let header = |text: &str| text.lines().next().unwrap_or_default().to_owned() + ",";
    let (old, new) = (records(recorded), records(printed));
    header(printed).starts_with(&header(recorded))
        && old.len() == new.len()
        && old
            .iter()
            .zip(&new)
            .all(|(old, new)| old.iter().all(|(name, cell)| PROSE.contains(&&**name) || *cell == new[name]))
}

/// Every recorded key is still there, with its value.
fn same_json(recorded: &Value, printed: &Value) -> bool {
    match (recorded, printed) {
        (Value::Object(old), Value::Object(new)) => {
            old.iter().all(|(key, old)| new.get(key).is_some_and(|new| PROSE.contains(&&**key) || same_json(old, new)))
        }
        (Value::Array(old), Value::Array(new)) => {
            old.len() == new.len() && old.iter().zip(new).all(|(old, new)| same_json(old, new))
        }
        _ => recorded == printed,
    }
}

fn same(command: &str, recorded: &str, printed: &str) -> bool {
    if command.ends_with("--format csv") {
        same_csv(recorded, printed)
    } else if let Ok(recorded @ Value::Object(_)) = serde_json::from_str(recorded) {
        serde_json::from_str(printed).is_ok_and(|printed| same_json(&recorded, &printed))
    } else {
        recorded == printed
    }
}

/// Runs the commands of a transcript in turn, in one folder.
fn replay(transcript: &str, folder: &Path) {
    let entries: Vec<&str> = transcript.strip_prefix("$ ").unwrap().split("\n$ ").collect();
    assert!(entries.len() > 50);
    let mut faults = Vec::new();
    for entry in entries {
        let (command, rest) = entry.split_once('\n').unwrap();
        let (recorded, status) = rest.trim_end().trim_end_matches(']').rsplit_once("[exit ").unwrap();
        let run = bash(folder, command).run();
        if run.status.to_string() != status || !same(command, recorded, &run.stdout) {
            faults.push(format!("$ {command}\n{}{}[exit {}]", run.stdout, run.stderr, run.status));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn the_transcript_of_7f4dd71_still_holds() {
    replay(include_str!("transcript.txt"), tempfile::tempdir().unwrap().path());
}

#[test]
fn the_transcript_of_ed8b3c9_still_holds_and_its_files_still_open() {
    let folder = tempfile::tempdir().unwrap();
    for file in fs::read_dir(repository().join("crates/cli/tests/release/stored-ed8b3c9")).unwrap() {
        let file = file.unwrap();
        fs::copy(file.path(), folder.path().join(file.file_name())).unwrap();
    }
    replay(include_str!("ed8b3c9.txt"), folder.path());
}

#[test]
fn a_new_key_is_no_break_but_any_other_change_is() {
    let recorded = r#"{"rows": [{"a": 1, "b": "2"}]}"#;
    assert!(same("", recorded, r#"{"rows": [{"a": 1, "b": "2", "c": 3}]}"#));
    for changed in [r#"{"rows": [{"a": 1}]}"#, r#"{"rows": [{"a": 1, "b": 2}]}"#, r#"{"rows": []}"#, ""] {
        assert!(!same("", recorded, changed), "{changed}");
    }
}

#[test]
fn a_new_last_column_is_no_break_but_any_other_change_is() {
    assert!(same_csv("a,b\n1,2\n", "a,b,c\n1,2,3\n"));
    for changed in ["a,c,b\n1,3,2\n", "a,bb\n1,2\n", "a,b\n1,3\n", "a,b\n1, 2\n", "a,b\n", "a,b\n1,2\n1,2\n"] {
        assert!(!same_csv("a,b\n1,2\n", changed), "{changed}");
    }
}
