//! `state TABLE` beside `verify` on the same rows, and the memory that each holds as the table grows.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use mwckit_bench::{Result, header, row, selected};

const ROWS: [usize; 2] = [50_000, 500_000];
const RUNS: usize = 5;

/// The seconds that a command takes, and the most memory that it was seen to hold, in kB.
fn measure(folder: &Path, line: &str) -> Result<(f64, u64)> {
    let start = Instant::now();
    let mut command = Command::new(env!("CARGO_BIN_EXE_mwckit"));
    let mut child =
        command.args(line.split(' ')).current_dir(folder).stdout(Stdio::null()).stderr(Stdio::null()).spawn()?;
    let mut peak = 0;
    loop {
        match child.try_wait()? {
            Some(status) if status.success() => return Ok((start.elapsed().as_secs_f64(), peak)),
            Some(status) => return Err(format!("`mwckit {line}` failed: {status}").into()),
            None => peak = peak.max(peak_memory(child.id()).unwrap_or(0)),
        }
        std::thread::sleep(Duration::from_millis(2));
    }
}

fn peak_memory(process: u32) -> Option<u64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.trim().strip_suffix(" kB")?.parse().ok())
}

fn main() -> Result<()> {
    if !selected("state-table") {
        return Ok(());
    }
    let folder = tempfile::tempdir()?;
    let mut memory = Vec::new();
    header();
    for rows in ROWS {
        measure(folder.path(), &format!("search --base 2^32 --count {rows} -o table.csv"))?;
        let mut pairs = Vec::new();
        for _ in 0..RUNS {
            let [state, verify] = ["state table.csv --seed 1", "verify table.csv"]
                .map(|line| measure(folder.path(), &format!("{line} --threads 1 --format csv")));
            pairs.push((state?, verify?));
        }
        pairs.sort_by(|one, other| (one.0.0 / one.1.0).total_cmp(&(other.0.0 / other.1.0)));
        let ((ours, state_peak), (theirs, verify_peak)) = pairs[RUNS / 2];
        row(&format!("state-table, {rows} rows of base 2^32"), ours, "`mwckit verify`", theirs);
        memory.push(format!("peak memory at {rows} rows: state {state_peak} kB, verify {verify_peak} kB"));
    }
    println!("\n{}", memory.join("\n"));
    Ok(())
}
