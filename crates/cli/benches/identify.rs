//! `identify` against the reading of its input alone, and the time in which it names or refuses a long lag.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;
use std::time::Duration;

use mwckit::{GeneratorChoice, IdentifyRequest, Monitor, StreamRequest, Verdict};
use mwckit_bench::{Result, best_of, duration, header, row, selected};
use mwckit_tables::outputs::{Outputs, OutputsOptions};

const CHECKED_OUTPUTS: usize = 10_000_000;
const BATCH: usize = 1 << 13;

fn write_outputs(path: &Path, preset: &str, count: usize) -> Result<()> {
    let request = StreamRequest::default().generator(GeneratorChoice::preset(preset));
    let mut source = request.open(false, &Monitor::default()).map_err(|error| error.to_string())?;
    let mut file = BufWriter::new(File::create(path)?);
    let mut words = vec![0; BATCH];
    for done in (0..count).step_by(BATCH) {
        source.fill(&mut words);
        words.iter().take(count - done).try_for_each(|word| writeln!(file, "{word}"))?;
    }
    Ok(file.flush()?)
}

/// The seconds that `identify` takes without the period, if its verdict is the one expected.
fn identify(request: IdentifyRequest, expected: Verdict) -> Result<f64> {
    let request = request.time_limit(Duration::ZERO);
    let (found, seconds) = best_of(3, || mwckit::identify(&request).map_err(|error| error.to_string()));
    if found?.verdict() == expected { Ok(seconds) } else { Err(format!("{request:?} is not {expected}").into()) }
}

fn read_alone(path: &Path) -> Result<()> {
    let mut outputs = Outputs::open(path, OutputsOptions::default())?;
    let mut batch = Vec::new();
    loop {
        outputs.read(&mut batch, BATCH)?;
        if batch.is_empty() {
            return Ok(());
        }
    }
}

/// The most memory that this process has held, where Linux tells it.
fn peak_memory() -> Option<String> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    status.lines().find_map(|line| Some(line.strip_prefix("VmHWM:")?.trim().to_owned()))
}

fn main() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("outputs.txt");
    let request = || IdentifyRequest::default().file(&path);

    header();
    let mut memory = Vec::new();
    for preset in ["opencv", "mwc256", "cmwc4096", "cong"].into_iter().filter(|preset| selected(preset)) {
        let mut seconds = 0.0;
        for count in [CHECKED_OUTPUTS / 100, CHECKED_OUTPUTS] {
            write_outputs(&path, preset, count)?;
            seconds = identify(request().generator(GeneratorChoice::preset(preset)), Verdict::True)?;
            memory.extend(peak_memory().map(|peak| format!("peak memory after {count} outputs of {preset}: {peak}")));
        }
        let (read, reading) = best_of(3, || read_alone(&path));
        read?;
        row(&format!("check {CHECKED_OUTPUTS} outputs of {preset}"), seconds, "reading them", reading);
    }
    println!("\n{}\n", memory.join("\n"));

    let searches = [
        ("cmwc4096", 8200, "named", Verdict::True),
        ("superkiss32", 82_535, "named", Verdict::True),
        ("mwc64x", 8200, "refused", Verdict::Unknown),
        ("mwc64x", 1_000_000, "refused", Verdict::Unknown),
    ];
    for (preset, count, outcome, verdict) in searches.into_iter().filter(|(preset, ..)| selected(preset)) {
        write_outputs(&path, preset, count)?;
        println!("{count} outputs of {preset} are {outcome} in {}", duration(identify(request(), verdict)?));
    }
    Ok(())
}
