//! Gathers the rows of a job on its own thread, and sends them to Python in batches.

use std::sync::Arc;

use mwckit::Columns;
use mwckit_tables::number;

use crate::Result;
use crate::rows::Rows;
use crate::worker::{Caller, Message};

/// The most rows in one message.
const BATCH_ROWS: usize = 256;

#[derive(clap::Args)]
pub(crate) struct ColumnChoice {
    /// Give only these columns, in this order
    #[arg(long, value_name = "NAME")]
    columns: Vec<String>,
}

pub(crate) struct RowSender<'c, R> {
    columns: Columns<R>,
    batch: Rows,
    caller: &'c Caller,
}

impl ColumnChoice {
    pub(crate) fn table<'c, R: 'static>(&self, all: Columns<R>, caller: &'c Caller) -> Result<RowSender<'c, R>> {
        let names: Vec<&str> = self.columns.iter().flat_map(|list| number::split_list(list)).collect();
        let columns = if names.is_empty() { all } else { all.select(&names)? };
        let heading = columns.names().into_iter().map(str::to_owned).zip(columns.types()).collect();
        Ok(RowSender { columns, batch: Rows { heading, cells: Vec::new() }, caller })
    }
}

impl<R: 'static> RowSender<'_, R> {
    pub(crate) fn push(&mut self, row: &R) -> Result<()> {
        self.batch.cells.extend(self.columns.cells(row));
        if self.batch.cells.len() < BATCH_ROWS * self.batch.heading.len() { Ok(()) } else { self.flush() }
    }

    /// Sends the rows so far, even if there are none, and so waits until Python asks for more.
    pub(crate) fn flush(&mut self) -> Result<()> {
        let cells = std::mem::take(&mut self.batch.cells);
        self.caller.send(Message::Rows(Rows { heading: Arc::clone(&self.batch.heading), cells }))
    }

    pub(crate) fn finish(mut self, rows: &[R]) -> Result<()> {
        rows.iter().try_for_each(|row| self.push(row))?;
        self.flush()
    }
}
