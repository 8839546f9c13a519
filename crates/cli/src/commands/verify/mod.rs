//! `mwckit verify`.

mod description;
mod tally;

use mwckit_tables::write::TableFormat;

use super::front::{
    Files, Outcome, OutputArgs, OutputTable, Status, Subcommand, despite_closed_pipe, is_closed_pipe, say,
    say_how_to_resume, terminal,
};
use crate::jobs::verify::FindingRow;
use crate::{Finding, Monitor, Result, Sink, Stopped, VerifyJob, VerifyRequest};
use description::Description;
use tally::Tally;

const EXAMPLES: &str = "Examples:
  mwckit verify fmc256
  mwckit verify --base 2^32 --multiplier 4294967118 --period '(m-1)/2' --primality safe-prime
  mwckit verify --base 2^16 --multiplier 36969 --state 1234 --carry 5
  echo 18000, 36969 | mwckit verify - --base 2^16 --primality safe-prime

Exit status: 0 every claim holds; 1 a claim is false; 2 bad input; 3 none false, but one undecided.";

/// Settle claims of period and primality, or describe a generator
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    #[command(flatten)]
    request: VerifyRequest,

    #[command(flatten)]
    output: OutputArgs,
}

impl Subcommand for Args {
    fn files(&self) -> Files<'_> {
        Files::writing(&self.output.output)
            .reading(&self.request.file)
            .reading_state(&self.request.start)
            .saving(&self.request.checkpoint)
    }

    fn stops_in_order(&self) -> bool {
        true
    }

    fn run(&self, monitor: &Monitor) -> Outcome {
        let job = self.request.prepare(monitor)?;
        let is_usual_csv = self.output.format() == TableFormat::Csv && !self.output.columns.are_given();
        let csv_row = (is_usual_csv && job.is_table() && !job.has_parts()).then(FindingRow::default);
        let mut audit = Audit { job: &job, output: self.open(&job)?, csv_row, tally: Tally::default() };
        let outcome = job.run(&mut audit);
        terminal::clear_progress();
        let Audit { output, tally, .. } = audit;
        match outcome {
            Ok(()) => despite_closed_pipe(match output {
                Output::Rows(table) => table.commit(),
                Output::Lines(description) => description.commit(),
            })?,
            // Status 0 would say that every row held, and some were never judged.
            Err(failure) if is_closed_pipe(&*failure) && tally.rows() < job.rows() => {
                return Ok(tally.status().max(Status::Undecided));
            }
            Err(failure) if failure.is::<Stopped>() => {
                match (job.known_so_far(), output) {
                    (Some(known), Output::Lines(mut description)) if self.output.output.is_none() => {
                        despite_closed_pipe(description.write(&known).and_then(|()| description.commit()))?;
                    }
                    (Some(known), _) if !known.reason.is_empty() => say!("known so far: {}", known.reason),
                    _ => {}
                }
                say_how_to_resume(self.request.checkpoint.as_deref());
                return Err(failure);
            }
            failure => despite_closed_pipe(failure)?,
        }
        if job.is_table() {
            tally.say_counts(job.assumes_base());
        }
        tally.say_advice();
        Ok(tally.status())
    }
}

impl Args {
    fn open(&self, job: &VerifyJob) -> Result<Output> {
        Ok(match (self.output.is_for_people(), job.is_table()) {
            (true, false) => Output::Lines(Description::new(&self.output)?),
            (true, true) => Output::Rows(self.output.table("verify", job.columns_for_people())?),
            (false, _) => Output::Rows(self.output.table("verify", job.columns())?),
        })
    }
}

enum Output {
    Rows(OutputTable<Finding>),
    Lines(Description),
}

/// The findings on their way out, and their count.
struct Audit<'j> {
    job: &'j VerifyJob,
    output: Output,
    /// The short way to write a row, for a CSV of a file's usual columns.
    csv_row: Option<FindingRow>,
    tally: Tally,
}

impl Sink<Finding> for Audit<'_> {
    fn take(&mut self, finding: Finding) -> Result<()> {
        self.tally.add(&finding);
        match &mut self.output {
            Output::Rows(table) => match self.csv_row.as_mut().and_then(|row| row.of(&finding)) {
                Some(line) => Ok(table.csv_row(line)?),
                None => table.take(finding),
            },
            Output::Lines(description) => Ok(description.write(&finding)?),
        }
    }

    fn flush(&mut self) -> Result<()> {
        match &mut self.output {
            Output::Rows(table) => table.flush(),
            Output::Lines(description) => Ok(description.show_early(|| self.job.known_so_far())?),
        }
    }
}
