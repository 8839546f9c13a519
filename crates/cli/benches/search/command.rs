//! Timed runs of a `mwckit` binary, and the scripts that build what it is compared with.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::process::Command;

use mwckit_bench::{Result, run};

/// The binary of this tree.
pub(crate) const MWCKIT: &str = env!("CARGO_BIN_EXE_mwckit");

/// Runs `binary` with these words and CSV output. Returns its CPU seconds and what it printed.
pub(crate) fn timed_csv(binary: &Path, words: &str) -> Result<(f64, Vec<u8>)> {
    let script = format!("TIMEFORMAT='%U %S'; time \"$0\" {words} --format csv");
    let output = Command::new("bash").args(["-c", &script]).arg(binary).env("LC_ALL", "C").output()?;
    let messages = String::from_utf8(output.stderr)?;
    if !output.status.success() {
        return Err(messages.into());
    }
    let times = messages.lines().last().unwrap_or_default().split(' ');
    Ok((times.map(str::parse::<f64>).sum::<std::result::Result<f64, _>>()?, output.stdout))
}

/// Each row's cells, by the names of their columns.
pub(crate) fn rows(csv: &[u8]) -> impl Iterator<Item = csv::Result<HashMap<String, String>>> {
    csv::Reader::from_reader(csv).into_deserialize()
}

/// The folder `name` under `target/`, after one of `scripts/` has filled it. The folder is the script's first argument.
pub(crate) fn built_by(script: &str, name: &str, arguments: &[&str]) -> Result<PathBuf> {
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../scripts").join(script);
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    run(Command::new(script).arg(&folder).args(arguments), "")?;
    Ok(folder)
}
