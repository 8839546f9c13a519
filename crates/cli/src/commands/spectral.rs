//! `mwckit spectral`.

use std::io::Write;

use super::front::{
    Files, Outcome, OutputArgs, OutputTable, Status, Subcommand, check_writable, despite_closed_pipe, is_closed_pipe,
    say,
};
use crate::{Aggregate, Monitor, Result, ScoredRow, Sink, SpectralOutcome, SpectralRequest, SpectralTest, TableJob};

const EXAMPLES: &str = "Examples:
  mwckit spectral mwc128x
  mwckit spectral --preset fmc256 --lattice multiplier --dims 2..24
  mwckit spectral --preset ranlux --stride 389
  mwckit spectral --preset mwc128 --stride 2^96 --dims 2..4
  mwckit spectral --preset cmwc4096 --dims r+1..r+8
  mwckit spectral --modulus 2^31 --multiplier 65539 --dims 2..4 --vector --beyer
  mwckit spectral --preset latmrg-search-safe-3 --dims 3..12 --projections 3..4:10,5:8
  echo 4294967118 4294966893 | mwckit spectral - --base 2^32 --lattice multiplier

Exit status: 0 done; 1 a table has a wrong score; 2 bad input, or a row that cannot be scored.";

/// The rows whose true scores are said one by one.
const CORRECTED_ROWS: u64 = 10;

/// Run the spectral test, exactly; or score a table, and check the scores that it prints
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    #[command(flatten)]
    request: SpectralRequest,

    #[command(flatten)]
    output: OutputArgs,
}

impl Subcommand for Args {
    fn files(&self) -> Files<'_> {
        Files::writing(&self.output.output).reading(&self.request.table)
    }

    fn run(&self, monitor: &Monitor) -> Outcome {
        check_writable(self.output.output.as_deref())?;
        match self.request.prepare(monitor)? {
            SpectralOutcome::One(test) => self.write_test(test),
            SpectralOutcome::Table(job) => self.write_table(&job),
        }
    }
}

impl Args {
    fn write_table(&self, job: &TableJob<ScoredRow>) -> Outcome {
        let mut review =
            Review { table: self.output.table("scores", job.columns())?, wrong: 0, corrections: Vec::new() };
        let outcome = job.run_past_faults(&mut review);
        let Review { table, wrong, corrections } = review;
        let status = if wrong > 0 { Status::ClaimFalse } else { Status::Done };
        let faults = match outcome {
            // Status 0 would say that every score holds, and some were never checked.
            Err(failure) if is_closed_pipe(&*failure) => return Ok(status.max(Status::Undecided)),
            outcome => outcome?,
        };
        despite_closed_pipe(table.commit())?;
        corrections.iter().for_each(|line| say!("{line}"));
        if wrong + faults > 0 {
            let left_out = if faults > 0 { format!(", {faults} not scored") } else { String::new() };
            say!(
                "{} {}: {wrong} with a wrong score{left_out}",
                job.rows(),
                if job.rows() == 1 { "row" } else { "rows" }
            );
        }
        Ok(if faults > 0 { Status::BadInput } else { status })
    }

    fn write_test(&self, SpectralTest { rows, columns, notes, scores }: SpectralTest) -> Outcome {
        // People get the aggregates once, under the table. Programs get them in every row.
        let aggregates: Vec<&str> = Aggregate::ALL.iter().map(|aggregate| aggregate.name()).collect();
        let footer = self.output.is_for_people().then(|| columns.select(&aggregates)).transpose()?;
        let mut table =
            self.output.table("spectral", if footer.is_some() { columns.without(&aggregates) } else { columns })?;
        rows.iter().try_for_each(|row| table.row(row))?;
        let mut destination = table.finish()?;
        if let Some(footer) = footer {
            let figures = aggregates.iter().zip(footer.cells(&rows[0])).map(|(name, cell)| format!("{name} {cell}"));
            writeln!(destination)?;
            if scores.is_some() {
                writeln!(destination, "{}", figures.collect::<Vec<_>>().join(", "))?;
            }
            notes.iter().try_for_each(|note| writeln!(destination, "note: {note}"))?;
        } else {
            notes.iter().for_each(|note| say!("note: {note}"));
        }
        destination.commit()?;
        Ok(Status::Done)
    }
}

/// The rows on their way out, and what is wrong in them.
struct Review {
    table: OutputTable<ScoredRow>,
    wrong: u64,
    corrections: Vec<String>,
}

impl Sink<ScoredRow> for Review {
    fn take(&mut self, row: ScoredRow) -> Result<()> {
        self.wrong += u64::from(!row.differs.is_empty());
        if !row.differs.is_empty() && self.wrong <= CORRECTED_ROWS {
            self.corrections.push(format!("{}: {}", row.name, row.corrections.join("; ")));
        }
        self.table.take(row)
    }

    fn flush(&mut self) -> Result<()> {
        self.table.flush()
    }
}
