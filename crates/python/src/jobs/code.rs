//! The jobs that write source code.

use std::path::{Path, PathBuf};

use mwckit::certificate::Writer;
use mwckit::{EmitRequest, Emitted, Files, Language, NewRequest};

use super::Call;
use super::certificates::text_of;
use crate::Result;
use crate::output::{Output, OutputChoice};
use crate::sender::ColumnChoice;
use crate::worker::Caller;

#[derive(clap::Args)]
pub(super) struct Emit {
    #[command(flatten)]
    request: EmitRequest,
    #[command(flatten)]
    output: OutputChoice,
}

impl Call for Emit {
    fn run(mut self, _: &[String], caller: &Caller) -> Result<()> {
        Files::writing(&self.output.path).reading(&self.request.table).refuse_overwriting()?;
        let path = self.output.path.as_deref();
        self.request.lang = self.request.lang.or_else(|| Language::of_path(path?));
        let output = Output::open(path)?;
        let Emitted { code, refusals, .. } = self.request.run(&caller.monitor)?;
        output.finish(&code.ok_or_else(|| refusals.join("\n"))?, caller)
    }
}

#[derive(clap::Args)]
pub(super) struct New {
    #[command(flatten)]
    request: NewRequest,
    /// Also write a certificate of the period to this file
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    #[command(flatten)]
    output: OutputChoice,
    #[command(flatten)]
    columns: ColumnChoice,
}

impl Call for New {
    /// The code is the last text that is sent.
    fn run(mut self, _: &[String], caller: &Caller) -> Result<()> {
        Files::writing(self.certificate.iter().chain(&self.output.path)).refuse_overwriting()?;
        let path = self.output.path.as_deref();
        self.request.certify = self.certificate.is_some();
        self.request.file_name = path.and_then(Path::file_name).map(|name| name.to_string_lossy().into_owned());
        let (source, proof) = (Output::open(path)?, Output::open(self.certificate.as_deref())?);
        let made = self.request.run(&caller.monitor)?;
        self.columns.table(made.columns, caller)?.finish(&[made.hit])?;
        if let Some(certificate) = made.certificate {
            let mut writer = Writer::new(Vec::new());
            writer.write(&certificate)?;
            proof.finish(&text_of(writer)?, caller)?;
        }
        source.finish(&made.code, caller)
    }
}
