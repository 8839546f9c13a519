//! `mwckit identify`.

use super::front::{
    Files, Outcome, OutputArgs, Subcommand, check_writable, despite_closed_pipe, say, terminal, write_labelled,
};
use crate::{Identification, IdentifyRequest, Monitor, Result};

const EXAMPLES: &str = "Examples:
  mwckit stream --preset mwc256 --count 20 | mwckit identify -
  mwckit stream --preset opencv --count 1000 --format raw | mwckit identify - --raw-bits 32
  mwckit stream --preset cmwc4096 --count 5000 | mwckit identify - --preset cmwc4096 --columns outputs,departs_at

Exit status: 0 every output follows the generator; 1 the outputs depart; 2 bad input; 3 no generator was found.";

/// Name the generator behind a program's outputs, and find where they leave it
///
/// A lag r takes about 2r + 5 outputs, and the limit is 50,000, or less for outputs of more than 32 bits. Given a
/// whole generator, the outputs are checked against that one, at any lag.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("base", |base| base.help("The base b [default: the usual ones; 2^64 in a whole generator]")))]
#[command(mut_arg("lines", |lines| lines.hide(true)), mut_arg("fields", |fields| fields.hide(true)))]
pub(super) struct Args {
    #[command(flatten)]
    request: IdentifyRequest,

    #[command(flatten)]
    output: OutputArgs,
}

impl Subcommand for Args {
    fn files(&self) -> Files<'_> {
        Files::writing(&self.output.output).reading(&self.request.file)
    }

    fn run(&self, monitor: &Monitor) -> Outcome {
        check_writable(self.output.output.as_deref())?;
        let chosen = self.output.columns.select(Identification::all_columns())?;
        let mut row = self.request.without_period(monitor)?;
        if chosen.names().iter().any(|name| Identification::PERIOD_COLUMNS.contains(name)) {
            row = self.request.with_period(row, monitor)?;
        }
        terminal::clear_progress();
        despite_closed_pipe(self.write(&row))?;
        if let Some(reason) = &row.reason {
            say!("{reason}");
        }
        Ok(row.verdict().into())
    }
}

impl Args {
    /// A terminal gets a line for each cell that is filled. A table has no row if nothing was found.
    fn write(&self, row: &Identification) -> Result<()> {
        let columns = if self.output.columns.are_given() { Identification::all_columns() } else { row.columns() };
        let is_on_screen = self.output.is_for_people() && self.output.output.is_none();
        if row.reason.is_some() && is_on_screen {
            return Ok(());
        }
        if let Some(width) = terminal::width().filter(|_| is_on_screen) {
            let labels = columns.names().into_iter().map(|name| name.trim_start_matches("true_"));
            let lines = labels.zip(columns.cells(row).into_iter().map(|cell| cell.to_string()));
            let mut out = self.output.destination()?;
            write_labelled(&mut out, lines.filter(|(_, text)| !text.is_empty()).collect(), Some(width))?;
            return Ok(out.commit()?);
        }
        let mut table = self.output.table("identify", columns)?;
        if row.reason.is_none() {
            table.row(row)?;
        }
        Ok(table.commit()?)
    }
}
