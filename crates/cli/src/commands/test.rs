//! `mwckit test`.

use std::io::Write;

use super::front::{Files, Outcome, OutputArgs, Status, Subcommand, despite_closed_pipe, say};
use crate::{Monitor, Result, TestReport, TestRequest, TestResult};

const EXAMPLES: &str = "Examples:
  mwckit test --preset fmc256 --seed 1

Exit status: 0 no test fails; 1 a test fails; 2 bad usage or input.";

/// Screen a generator's outputs with a few seconds of statistical tests
///
/// It takes what `mwckit stream` takes, and aims its tests at the dimension and the lags in which the generator is
/// weakest. A test fails below p = 1e-9, and is suspect below 1e-4. This is a screen and no battery: a pass shows little. Outputs of more than 64 bits, or very many streams, take minutes.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    #[command(flatten)]
    request: TestRequest,

    #[command(flatten)]
    output: OutputArgs,
}

impl Subcommand for Args {
    fn files(&self) -> Files<'_> {
        Files::writing(&self.output.output)
            .reading(&self.request.stream.table)
            .reading_state(&self.request.stream.start)
    }

    fn run(&self, monitor: &Monitor) -> Outcome {
        // A bad file or column is refused before the work.
        let mut table = self.output.table("test", self.request.columns())?;
        let TestReport { rows, result, summary } = self.request.run(monitor)?;
        let write = || -> Result<()> {
            rows.iter().try_for_each(|row| table.row(row))?;
            let mut destination = table.finish()?;
            if self.output.is_for_people() {
                writeln!(destination, "\n{summary}")?;
            }
            Ok(destination.commit()?)
        };
        despite_closed_pipe(write())?;
        if !self.output.is_for_people() {
            say!("{summary}");
        }
        Ok(if result == TestResult::Fail { Status::ClaimFalse } else { Status::Done })
    }
}
