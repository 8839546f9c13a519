//! `mwckit search --estimate`.

use std::io::Write;

use mwckit_runtime::thread_count;
use mwckit_tables::write::{Cell, Destination, TableFormat};

use crate::ColumnType::Real;
use crate::commands::front::{ListingArgs, ListingFormat, Outcome, OutputArgs, Status};
use crate::jobs::search::finds_safe_primes;
use crate::values::{duration_text, roughly};
use crate::{Columns, Estimate, Monitor, SearchRequest};

/// Prints to standard output, so that `--estimate` can be added to a command without touching its result file.
pub(super) fn print(request: &SearchRequest, output: &ListingArgs, monitor: &Monitor) -> Outcome {
    let (spec, estimate) = request.estimate(monitor)?;
    if let Some(ListingFormat::Table(format)) = output.format
        && format != TableFormat::Table
    {
        let columns = Columns::<Estimate>::new()
            .with("candidates", Real, |row| Cell::Number(roughly(row.candidates)))
            .with("primes", Real, |row| Cell::Number(roughly(row.primes)))
            .with("hits", Real, |row| Cell::Number(roughly(row.hits)))
            .with("cpu_seconds", Real, |row| Cell::Number(roughly(row.cpu_seconds)));
        let mut table = OutputArgs { format: Some(format), ..OutputArgs::default() }.table("estimate", columns)?;
        table.row(&estimate)?;
        table.commit()?;
        return Ok(Status::Done);
    }
    let mut out = Destination::stdout();
    let threads = thread_count(request.threads);
    let kind = if finds_safe_primes(&spec) { "safe primes" } else { "primes" };
    writeln!(out, "candidates     {}", roughly(estimate.candidates))?;
    writeln!(out, "{kind:<14} {}", roughly(estimate.primes))?;
    writeln!(out, "expected hits  {}", roughly(estimate.hits))?;
    writeln!(out, "CPU time       {}", duration_text(estimate.cpu_seconds))?;
    writeln!(out, "wall time      {} with --threads {threads}", duration_text(estimate.cpu_seconds / threads as f64))?;
    out.commit()?;
    Ok(Status::Done)
}
