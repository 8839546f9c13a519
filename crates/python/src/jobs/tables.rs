//! The jobs that only give rows.

use mwckit::{
    Files, Finding, PresetsRequest, SpectralRequest, StateRequest, VerifyRequest, combined_preset_columns,
    preset_columns, presets,
};

use super::Call;
use crate::Result;
use crate::sender::ColumnChoice;
use crate::worker::Caller;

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
        let test = self.request.run(&caller.monitor)?;
        self.columns.table(test.columns, caller)?.finish(&test.rows)?;
        test.notes.iter().for_each(|note| caller.remark("note", note));
        Ok(())
    }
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
        self.columns.table(self.request.columns(), caller)?.finish(&[self.request.run(&caller.monitor)?])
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
