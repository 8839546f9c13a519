//! `mwckit search`.

mod estimate;
mod rows;

use std::io;
use std::time::Instant;

use mwckit_search::{Spec, Tally};
use mwckit_tables::write::TableFormat;

use super::front::{
    Files, ListingArgs, ListingFormat, Outcome, Status, Subcommand, check_writable, say, terminal, with_commas,
};
use crate::jobs::search::finds_safe_primes;
use crate::values::{duration_text, roughly};
use crate::{Event, Monitor, Result, SearchJob, SearchRequest, Stopped};
use rows::Rows;

const EXAMPLES: &str = "\
Examples:
  mwckit search --base 2^32 --count 5
  mwckit search --family fmc --sample 2^26 --seed 1 --top 3
  mwckit search --base 2^32 --from 2^32-1 --to 2^32-2^24 --rank geometric --top 2
  mwckit search --family cmwc --base 2^32-1 --lag 4 --require full-order --count 3 -o cmwc.csv
  mwckit search --family swb-i --base 2^24 --lag 20..24
  mwckit search --coefficients '-1 1..2^60 1..2^62' --sample 10^6 --rank min --dims 3..8 --top 2

With no bound (--to, --count, --sample or --all) a search takes a first look of a few seconds.";

/// Find multipliers, coefficients or lags: proved periods, exact scores
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    #[command(flatten)]
    request: SearchRequest,

    /// Print the expected hits and CPU time, and search nothing
    #[arg(long, help_heading = "Running")]
    estimate: bool,

    #[command(flatten)]
    output: ListingArgs,
}

impl Subcommand for Args {
    fn files(&self) -> Files<'_> {
        Files::writing(&self.output.output).reading(&self.request.multipliers_file).saving(&self.request.checkpoint)
    }

    fn stops_in_order(&self) -> bool {
        !self.estimate
    }

    fn run(&self, monitor: &Monitor) -> Outcome {
        if self.estimate {
            return estimate::print(&self.request, &self.output, monitor);
        }
        let mut job = self.request.prepare(monitor)?;
        self.check_output(&job)?;
        if self.output.is_whole_csv() && self.request.shard.is_none() {
            job.write_csv_on_workers();
        }
        let is_ranked = job.spec().is_ranked();
        let shard = self.request.shard;

        // The output is opened once the checkpoint is accepted. A ranking has no rows before its end, and a
        // checkpoint can give a listing's rows again, so those open it only then.
        let from_checkpoint = self.request.checkpoint.is_some() && self.output.output.is_some();
        let open = || Rows::open(&job, &self.output, shard);
        let mut rows = None;
        let mut held = Vec::new();
        let started = Instant::now();
        let summary = job.run(|event| {
            match &mut rows {
                _ if is_ranked => held.extend((!matches!(event, Event::Progress(_))).then_some(event)),
                _ if from_checkpoint => {}
                Some(rows) => Rows::take(rows, event)?,
                None => rows.insert(open().map_err(io::Error::other)?).take(event)?,
            }
            Ok(())
        });
        terminal::clear_progress();
        if summary.as_ref().is_err_and(|failure| failure.is::<Stopped>()) {
            self.say_stopped(&job, held)?;
            return Err(Stopped.into());
        }
        let tally = summary?.tally;

        let mut rows = rows.map_or_else(open, Ok)?;
        if from_checkpoint && !is_ranked {
            job.run(|event| rows.take(event))?;
        }
        held.into_iter().try_for_each(|event| rows.take(event))?;
        let (written, undecided) = rows.commit(&tally)?;

        let has_floor = Spec::identity_has_floor(&job.spec().identity());
        let elapsed = duration_text(started.elapsed().as_secs_f64());
        say!("{}, in {elapsed}", stages(counts(&tally), finds_safe_primes(job.spec()), has_floor, written));
        if undecided > 0 {
            say!("{}", job.about_undecided(undecided));
        } else if written == 0 && shard.is_none() {
            say!("{}", job.why_no_hit(&tally));
        }
        if let Some(note) = job.about_the_start().filter(|_| written > 0 && shard.is_none()) {
            say!("note: {note}");
        }
        if let Some(advice) = job.how_to_go_on() {
            say!("{advice}");
        }
        // A shard leaves the verdict to the merge: its undecided candidates may not matter in the whole.
        Ok(if undecided > 0 && shard.is_none() { Status::Undecided } else { Status::Done })
    }
}

impl Args {
    /// Fails now, not after the work, if the rows cannot be written as asked.
    fn check_output(&self, job: &SearchJob) -> Result<()> {
        let output = &self.output;
        let spec = job.spec();
        let is_csv = output.format() == ListingFormat::Table(TableFormat::Csv)
            || output.format.is_none() && output.format() == ListingFormat::Table(TableFormat::Table);
        if self.request.shard.is_some() && !is_csv {
            return Err(
                "a shard is always CSV: give its file another name, and give the format to `mwckit merge`".into()
            );
        } else if self.request.shard.is_some() && output.columns.are_given() {
            return Err("a shard has all the columns: give --columns to `mwckit merge`".into());
        }
        output.check(finds_safe_primes(spec), spec.family, &spec.base, &spec.lags)?;
        output.select(job.columns())?;
        Ok(check_writable(output.output.as_deref())?)
    }

    /// After a signal: shows the best so far, and says how to go on.
    fn say_stopped(&self, job: &SearchJob, best: Vec<Event>) -> Result<()> {
        match &self.request.checkpoint {
            Some(path) => say!("Stopped. {} holds the progress: run the same command again to resume.", path.display()),
            None => say!("Stopped. With --checkpoint FILE, a search can be resumed."),
        }
        if let Some(path) = &self.output.output {
            say!("{} was not written.", path.display());
        }
        if !best.is_empty() && self.request.shard.is_none() {
            say!("The best so far:");
            let format = self.output.format.filter(|_| self.output.output.is_none());
            let mut rows = Rows::open(job, &ListingArgs { output: None, format, ..self.output.clone() }, None)?;
            best.into_iter().try_for_each(|event| rows.take(event))?;
            rows.commit(&Tally::default())?;
        }
        Ok(())
    }
}

fn counts(tally: &Tally) -> [u128; 4] {
    [tally.candidates, tally.sieved.into(), tally.probable.into(), tally.proved.into()]
}

/// The counts of each stage, in words. With a floor, a search may have dropped primes by their scores, untested.
pub(super) fn stages(counts: [u128; 4], safe: bool, has_floor: bool, rows: u64) -> String {
    let [candidates, sieved, probable, proved] =
        counts.map(|count| count.try_into().map_or_else(|_| roughly(count as f64), with_commas));
    let filters = if has_floor { "the sieve and any early scores" } else { "the sieve" };
    let kind = if safe { "safe primes" } else { "primes" };
    let noun = if rows == 1 { "row" } else { "rows" };
    let rows = with_commas(rows);
    format!(
        "{candidates} candidates, {sieved} past {filters}, {probable} probable {kind}, {proved} proved, {rows} {noun}"
    )
}
