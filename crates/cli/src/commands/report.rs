//! `mwckit report`: a table as one page for a browser.

use std::io::Write;
use std::path::PathBuf;

use mwckit_tables::write::Destination;

use super::front::{Files, Outcome, Status, Subcommand};
use crate::{Monitor, ReportRequest};

const EXAMPLES: &str = "Examples:
  mwckit search --base 2^32 --from 2^32-1 --to 2^32-2^20 --rank geometric --top 200 -o search.csv
  mwckit report search.csv -o report.html
  mwckit verify --preset fmc256 --period '(m-1)/2' --format csv | mwckit report - -o audit.html";

/// Write one self-contained HTML page for a search or an audit
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    #[command(flatten)]
    request: ReportRequest,

    /// Write to this file, which appears only when it is complete
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    output: Option<PathBuf>,
}

impl Subcommand for Args {
    fn files(&self) -> Files<'_> {
        Files::writing(&self.output).reading([&self.request.table])
    }

    fn run(&self, monitor: &Monitor) -> Outcome {
        let mut destination = Destination::open(self.output.as_deref())?;
        destination.write_all(self.request.run(monitor)?.as_bytes())?;
        destination.commit()?;
        Ok(Status::Done)
    }
}
