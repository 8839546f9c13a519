//! What the benchmarks share: timing, peer programs and the table of ratios.
//!
//! Times are CPU times of one thread, so that other load on the machine disturbs a ratio little. Each peer program
//! times its own work, which keeps its start-up out of the comparison.

use std::error::Error;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use cpu_time::ThreadTime;

/// A benchmark fails when a peer cannot run or gives another answer.
pub type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// The result of `work`, and the CPU seconds that the calling thread spent on it.
pub fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = ThreadTime::now();
    let result = work();
    (result, start.elapsed().as_secs_f64())
}

/// As [`timed`], keeping the fastest of `runs` runs.
pub fn best_of<T>(runs: usize, mut work: impl FnMut() -> T) -> (T, f64) {
    (1..runs).fold(timed(&mut work), |best, _| {
        let next = timed(&mut work);
        if next.1 < best.1 { next } else { best }
    })
}

/// Whether the command line (`cargo bench -- WORD...`) selects the case called `name`.
pub fn selected(name: &str) -> bool {
    let words: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    words.is_empty() || words.iter().any(|word| name.contains(word))
}

/// Runs `command` on `input` and returns what it printed.
pub fn run(command: &mut Command, input: &str) -> Result<String> {
    let program = command.get_program().to_string_lossy().into_owned();
    let mut child = (command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn())
        .map_err(|error| format!("cannot start {program} ({error}); `scripts/setup bench` installs the peers"))?;
    let mut stdin = child.stdin.take().ok_or("no pipe to the peer")?;
    let output = std::thread::scope(|scope| {
        // A peer that stops reading shows in its exit status.
        scope.spawn(move || stdin.write_all(input.as_bytes()));
        child.wait_with_output()
    })?;
    if !output.status.success() {
        return Err(format!("{program} failed: {}", output.status).into());
    }
    Ok(String::from_utf8(output.stdout)?)
}

/// Runs a PARI/GP script on one thread.
pub fn gp(script: &str) -> Result<String> {
    run(Command::new("gp").args(["-q", "-f", "-D", "parisize=512M", "-D", "nbthreads=1"]), script)
}

/// Compiles the C++ file `source` against `libraries`, then runs it.
pub fn cpp(source: &Path, libraries: &[&str], arguments: &[&str], input: &str) -> Result<String> {
    cpp_with_flags(source, &Vec::from_iter(libraries.iter().map(|library| format!("-l{library}"))), arguments, input)
}

/// As [`cpp`], with any flags for the compiler and the linker.
pub fn cpp_with_flags(source: &Path, flags: &[String], arguments: &[&str], input: &str) -> Result<String> {
    let folder = tempfile::tempdir()?;
    let program = folder.path().join("peer");
    let mut compiler = Command::new("g++");
    compiler.args(["-O2", "-std=c++17", "-Wall", "-Wextra", "-Werror", "-pthread", "-o"]).arg(&program).arg(source);
    run(compiler.args(flags), "")?;
    run(Command::new(program).args(arguments), input)
}

/// Prints the head of the Markdown table that [`row`] fills.
pub fn header() {
    println!("| work | mwckit | peer | peer's time | ratio |\n|---|---|---|---|---|");
}

/// Prints one comparison. Both times are seconds per unit of the same work.
pub fn row(work: &str, ours: f64, peer: &str, theirs: f64) {
    let ratio = theirs / ours;
    let digits = if ratio < 10.0 { 2 } else { 0 };
    println!("| {work} | {} | {peer} | {} | {ratio:.digits$}x |", duration(ours), duration(theirs));
}

/// Three significant digits in a unit that suits them.
pub fn duration(seconds: f64) -> String {
    let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")];
    let (scale, unit) = units.into_iter().find(|(scale, _)| seconds >= *scale).unwrap_or((1e-9, "ns"));
    let value = seconds / scale;
    let digits = usize::from(value < 100.0) + usize::from(value < 10.0);
    format!("{value:.digits$} {unit}")
}
