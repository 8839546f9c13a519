//! `mwckit merge`.

use std::path::PathBuf;

use mwckit_search::Spec;

use super::front::{Files, ListingArgs, ListingFormat, Outcome, Status, Subcommand, say};
use super::search::stages;
use crate::jobs::search::UNDECIDED;
use crate::{Merge, MergedRow, Monitor};

const EXAMPLES: &str = "\
Examples:
  mwckit search --base 2^32 --to 2^32-2^20 --top 3 --shard 0/2 -o part0.csv
  mwckit search --base 2^32 --to 2^32-2^20 --top 3 --shard 1/2 -o part1.csv
  mwckit merge part0.csv part1.csv";

/// Join the outputs of a search's shards into what one run would print
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The output of every shard, in any order
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    #[command(flatten)]
    output: ListingArgs,
}

impl Subcommand for Args {
    fn files(&self) -> Files<'_> {
        Files::writing(&self.output.output).reading(&self.files)
    }

    fn run(&self, _: &Monitor) -> Outcome {
        let merge = Merge::open(&self.files)?;
        let safe = merge.label().safe_primes;
        let has_floor = Spec::identity_has_floor(&merge.label().search);
        let is_ranked = merge.label().top.is_some();
        let mut listing = self.output.open(merge.columns(), !is_ranked)?;
        let mut rows = 0;
        let mut first_lag = None;
        let summary = merge.run(&mut |row: MergedRow| {
            if !matches!(self.output.format(), ListingFormat::Table(_)) {
                let generator = row.generator()?;
                let lags = [*first_lag.get_or_insert(generator.lag()), generator.lag()];
                self.output.check(safe, generator.family(), generator.base(), &lags)?;
            }
            rows += 1;
            Ok(listing.row(&row)?)
        })?;
        listing.commit()?;

        say!("{} shards: {}", self.files.len(), stages(summary.counts, safe, has_floor, rows));
        if summary.may_lack_hits {
            say!("{UNDECIDED}");
            return Ok(Status::Undecided);
        } else if rows == 0 {
            say!("No hit in any shard.");
        }
        Ok(Status::Done)
    }
}
