//! Whole commands beside the same commands of an earlier release, which must print the same cells.

use std::path::{Path, PathBuf};

use mwckit_bench::{Result, row};

use crate::command::{MWCKIT, built_by, rows, timed_csv};

const RELEASE: &str = "ed8b3c9";

/// The two binaries take turns for so many rounds. A further round starts only within the time below.
const MIN_ROUNDS: usize = 3;
const MAX_ROUNDS: usize = 7;
const CASE_SECONDS: f64 = 12.0;

/// Prose for people, whose wording may differ.
const PROSE: [&str; 2] = ["reason", "note"];

/// The binary that `MWCKIT_BASELINE` names, or else a build of the release.
fn binary() -> Result<PathBuf> {
    match std::env::var_os("MWCKIT_BASELINE") {
        Some(path) => Ok(path.into()),
        None => Ok(built_by("build-release", RELEASE, &[RELEASE])?.join("mwckit")),
    }
}

/// Whether there are rows, and each cell of the old ones is still there.
fn has_same_cells(old: &[u8], new: &[u8]) -> Result<bool> {
    let mut new_rows = rows(new);
    for old_row in rows(old) {
        let Some(new_row) = new_rows.next().transpose()? else { return Ok(false) };
        if old_row?.iter().any(|(name, cell)| !PROSE.contains(&name.as_str()) && new_row.get(name) != Some(cell)) {
            return Ok(false);
        }
    }
    Ok(new_rows.next().is_none() && rows(old).next().is_some())
}

/// Prints the times of the round with the median ratio, on one thread.
pub(crate) fn compare(work: &str, words: &str) -> Result<()> {
    let baseline = binary()?;
    let words = format!("{words} --threads 1");
    let mut rounds: Vec<(f64, f64)> = Vec::new();
    let has_time =
        |rounds: &[(f64, f64)]| rounds.iter().map(|(ours, theirs)| ours + theirs).sum::<f64>() < CASE_SECONDS;
    while rounds.len() < MIN_ROUNDS || rounds.len().is_multiple_of(2) || rounds.len() < MAX_ROUNDS && has_time(&rounds)
    {
        let (theirs, old) = timed_csv(&baseline, &words)?;
        let (ours, new) = timed_csv(Path::new(MWCKIT), &words)?;
        if rounds.is_empty() && !has_same_cells(&old, &new)? {
            return Err(format!("{RELEASE} prints other rows for {words}").into());
        }
        rounds.push((ours, theirs));
    }
    rounds.sort_by(|a, b| (a.1 / a.0).total_cmp(&(b.1 / b.0)));
    let (ours, theirs) = rounds[rounds.len() / 2];
    row(work, ours, RELEASE, theirs);
    Ok(())
}

pub(crate) fn screened_listing() -> Result<()> {
    let words = "search --family fmc --base 2^32 --lag 1 --count 65536 --rank none";
    compare("65,536 FMC multipliers of base 2^32, with their scores", words)
}

pub(crate) fn verify() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let table = folder.path().join("rows.csv");
    std::fs::write(&table, timed_csv(Path::new(MWCKIT), "search --base 2^32 --count 500000")?.1)?;
    compare("`verify` of a search's 500,000 rows of base 2^32", &format!("verify '{}'", table.display()))
}
