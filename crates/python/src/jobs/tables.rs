//! The jobs that only give rows.

use std::path::PathBuf;

use mwckit::{
    CombinedState, Comparison, Files, Finding, GeneratorChoice, PresetsRequest, PublishedTable, ReproduceRequest,
    SpectralOutcome, SpectralRequest, StateOutcome, StateRequest, TableJob, VerifyRequest, combined_preset_columns,
    preset_columns, presets,
};

use super::Call;
use crate::Result;
use crate::sender::ColumnChoice;
use crate::worker::{Caller, Message};

#[derive(clap::Args)]
pub(super) struct Verify {
    #[command(flatten)]
    request: VerifyRequest,
    #[command(flatten)]
    columns: ColumnChoice,
}

impl Call for Verify {
    fn run(self, _: &[String], caller: &Caller) -> Result<()> {
        Files::default().reading(&self.request.file).saving(&self.request.checkpoint).refuse_overwriting()?;
        let job = self.request.prepare(&caller.monitor)?;
        let mut table = self.columns.table(job.columns(), caller)?;
        job.run(&mut |finding: Finding| table.push(&finding))?;
        table.flush()
    }
}

#[derive(clap::Args)]
pub(super) struct Spectral {
    #[command(flatten)]
    request: SpectralRequest,
    #[command(flatten)]
    columns: ColumnChoice,
}

impl Call for Spectral {
    fn run(self, _: &[String], caller: &Caller) -> Result<()> {
        match self.request.prepare(&caller.monitor)? {
            SpectralOutcome::One(test) => {
                self.columns.table(test.columns, caller)?.finish(&test.rows)?;
                test.notes.iter().for_each(|note| caller.remark("note", note));
                Ok(())
            }
            SpectralOutcome::Table(job) => send_table(&job, &self.columns, caller),
        }
    }
}

fn send_table<R: Send + 'static>(job: &TableJob<R>, columns: &ColumnChoice, caller: &Caller) -> Result<()> {
    let mut table = columns.table(job.columns(), caller)?;
    job.run(&mut |row: R| table.push(&row))?;
    table.flush()
}

#[derive(clap::Args)]
pub(super) struct StateCall {
    #[command(flatten)]
    request: StateRequest,
    #[command(flatten)]
    columns: ColumnChoice,
}

impl Call for StateCall {
    fn run(self, _: &[String], caller: &Caller) -> Result<()> {
        match self.request.prepare(&caller.monitor)? {
            StateOutcome::One(row) => self.columns.table(self.request.columns(), caller)?.finish(&[row]),
            StateOutcome::Combined(row) => self.columns.table(CombinedState::columns(), caller)?.finish(&[row]),
            StateOutcome::Table(job) => send_table(&job, &self.columns, caller),
        }
    }
}

#[derive(clap::Args)]
pub(super) struct Presets {
    #[command(flatten)]
    request: PresetsRequest,
    #[command(flatten)]
    columns: ColumnChoice,
}

impl Call for Presets {
    fn run(self, _: &[String], caller: &Caller) -> Result<()> {
        if self.request.combined {
            self.columns.table(combined_preset_columns(), caller)?.finish(&presets::all_combined())
        } else {
            self.columns.table(preset_columns(), caller)?.finish(&self.request.presets())
        }
    }
}

#[derive(clap::Args)]
pub(super) struct Reproduce {
    #[command(flatten)]
    request: ReproduceRequest,
    /// List the tables, and compute nothing
    #[arg(long, conflicts_with = "tables")]
    list: bool,
    #[command(flatten)]
    columns: ColumnChoice,
}

impl Call for Reproduce {
    fn run(self, _: &[String], caller: &Caller) -> Result<()> {
        if self.list {
            return self.columns.table(PublishedTable::columns(), caller)?.finish(&PublishedTable::all());
        }
        let mut table = self.columns.table(Comparison::columns(), caller)?;
        for published in self.request.chosen()? {
            published.compute(&caller.monitor)?.iter().try_for_each(|row| table.push(row))?;
        }
        table.flush()
    }
}

/// No job of the command: it gives the flags that stand for a first argument, as JSON.
#[derive(clap::Args)]
pub(super) struct OneGenerator {
    argument: PathBuf,
    #[command(flatten)]
    generator: GeneratorChoice,
}

impl Call for OneGenerator {
    fn run(self, _: &[String], caller: &Caller) -> Result<()> {
        let flags = self.generator.flags_of(self.argument, &caller.monitor)?;
        caller.send(Message::Text(serde_json::to_string(&flags)?))
    }
}
