//! Gathers the rows of a job on its own thread, and sends them to Python in batches.

use std::sync::Arc;

use mwckit::{Cell, Columns};
use mwckit_tables::number;

use crate::Result;
use crate::rows::{Heading, Rows};
use crate::worker::{Caller, Message};

/// The most rows in one message.
const BATCH_ROWS: usize = 256;
/// About the most text of rows in one message. Their dicts still fit in the second-level cache.
const BATCH_BYTES: usize = 1 << 16;

#[derive(clap::Args)]
pub(crate) struct ColumnChoice {
    /// Give only these columns, in this order
    #[arg(long, value_name = "NAME")]
    columns: Vec<String>,
}

pub(crate) struct RowSender<'c, R> {
    columns: Columns<R>,
    heading: Heading,
    /// The place of each chosen column among all.
    places: Arc<[usize]>,
    batch: Vec<Cell>,
    caller: &'c Caller,
}

impl ColumnChoice {
    pub(crate) fn table<'c, R: 'static>(&self, all: Columns<R>, caller: &'c Caller) -> Result<RowSender<'c, R>> {
        let names: Vec<&str> = self.columns.iter().flat_map(|list| number::split_list(list)).collect();
        let all_names = all.names();
        let columns = all.select(if names.is_empty() { &all_names } else { &names })?;
        let heading = columns.names().into_iter().map(str::to_owned).zip(columns.types()).collect();
        let place = |name| all_names.iter().position(|known| *known == name);
        let places = columns.names().into_iter().filter_map(place).collect();
        Ok(RowSender { columns, heading, places, batch: Vec::new(), caller })
    }
}

impl<R: 'static> RowSender<'_, R> {
    pub(crate) fn push(&mut self, row: &R) -> Result<()> {
        self.batch.extend(self.columns.cells(row));
        if self.batch.len() < BATCH_ROWS * self.heading.len() { Ok(()) } else { self.flush() }
    }

    /// Sends rows that are lines of CSV, with all the columns and no quotes.
    pub(crate) fn push_lines(&mut self, lines: &[u8]) -> Result<()> {
        if !self.batch.is_empty() {
            self.flush()?;
        }
        let mut rest = str::from_utf8(lines)?;
        while !rest.is_empty() {
            let line_end = rest.get(BATCH_BYTES..).and_then(|tail| tail.find('\n'));
            let (text, tail) = rest.split_at(line_end.map_or(rest.len(), |end| BATCH_BYTES + end + 1));
            let (heading, places) = (Arc::clone(&self.heading), Arc::clone(&self.places));
            self.caller.send(Message::Rows(Rows::Lines { heading, places, text: text.to_owned() }))?;
            rest = tail;
        }
        Ok(())
    }

    /// Sends the rows so far, even if there are none, and so waits until Python asks for more.
    pub(crate) fn flush(&mut self) -> Result<()> {
        let cells = std::mem::take(&mut self.batch);
        self.caller.send(Message::Rows(Rows::Cells { heading: Arc::clone(&self.heading), cells }))
    }

    pub(crate) fn finish(mut self, rows: &[R]) -> Result<()> {
        rows.iter().try_for_each(|row| self.push(row))?;
        self.flush()
    }
}
