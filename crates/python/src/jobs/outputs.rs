//! The jobs that make, test and identify outputs.

use mwckit::{IdentifyRequest, StreamRequest, TestRequest};
use mwckit_tables::number;

use super::Call;
use crate::Result;
use crate::numpy::Recipe;
use crate::sender::ColumnChoice;
use crate::worker::{Caller, Message};

/// About the most words in one message.
const BATCH_WORDS: usize = 1 << 16;

#[derive(clap::Args)]
pub(super) struct Stream {
    #[command(flatten)]
    request: StreamRequest,
    /// How many outputs
    #[arg(long, value_name = "N", value_parser = number::parse_u64)]
    count: u64,
}

impl Call for Stream {
    fn run(self, _: &[String], caller: &Caller) -> Result<()> {
        let mut source = self.request.open(false, &caller.monitor)?;
        let words_each = source.width().div_ceil(64) as usize;
        caller.send(Message::Shape(self.count, words_each))?;
        let batch = BATCH_WORDS.div_ceil(words_each);
        let mut words = Vec::new();
        for done in (0..self.count).step_by(batch) {
            caller.monitor.count(done, self.count, "outputs");
            words.resize((self.count - done).min(batch as u64) as usize * words_each, 0);
            source.fill(&mut words);
            caller.send(Message::Words(words.iter().flat_map(|word| word.to_le_bytes()).collect()))?;
        }
        Ok(())
    }
}

#[derive(clap::Args)]
pub(super) struct BitGenerator {
    #[command(flatten)]
    request: StreamRequest,
}

impl Call for BitGenerator {
    fn run(self, _: &[String], caller: &Caller) -> Result<()> {
        caller.send(Message::Recipe(Recipe::new(self.request.for_whole_bits(&caller.monitor)?)?))
    }
}

#[derive(clap::Args)]
pub(super) struct Test {
    #[command(flatten)]
    request: TestRequest,
    #[command(flatten)]
    columns: ColumnChoice,
}

impl Call for Test {
    fn run(self, _: &[String], caller: &Caller) -> Result<()> {
        let table = self.columns.table(self.request.columns(), caller)?;
        let report = self.request.run(&caller.monitor)?;
        table.finish(&report.rows)?;
        caller.remark("note", report.summary);
        Ok(())
    }
}

#[derive(clap::Args)]
pub(super) struct Identify {
    #[command(flatten)]
    request: IdentifyRequest,
    #[command(flatten)]
    columns: ColumnChoice,
}

impl Call for Identify {
    fn run(self, outputs: &[String], caller: &Caller) -> Result<()> {
        let request = if self.request.file.is_some() { self.request } else { self.request.outputs(outputs) };
        let found = request.run(&caller.monitor)?;
        if let Some(reason) = &found.reason {
            caller.remark("undecided", reason);
            return Ok(());
        }
        self.columns.table(found.columns(), caller)?.finish(&[found])
    }
}
