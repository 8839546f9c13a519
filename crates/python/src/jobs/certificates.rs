//! `certify` and `check`.

use mwckit::certificate::{self, Writer};
use mwckit::{Certification, CertifyRequest, CheckRequest, CheckedCertificate, Files};

use super::Call;
use crate::Result;
use crate::output::{Output, OutputChoice};
use crate::sender::ColumnChoice;
use crate::worker::Caller;

#[derive(clap::Args)]
pub(super) struct Certify {
    #[command(flatten)]
    request: CertifyRequest,
    #[command(flatten)]
    output: OutputChoice,
}

impl Call for Certify {
    fn run(self, _: &[String], caller: &Caller) -> Result<()> {
        Files::writing(&self.output.path)
            .reading(&self.request.file)
            .saving(&self.request.checkpoint)
            .refuse_overwriting()?;
        let (output, mut writer) = (Output::open(self.output.path.as_deref())?, Writer::new(Vec::new()));
        self.request.prepare(&caller.monitor)?.run(&mut |Certification { generator, certificate, gaps, .. }| {
            gaps.iter().for_each(|gap| caller.remark("undecided", format!("{generator}: {gap}")));
            Ok(certificate.map_or(Ok(()), |certificate| writer.write(&certificate))?)
        })?;
        output.finish(&text_of(writer)?, caller)
    }
}

pub(super) fn text_of(writer: Writer<Vec<u8>>) -> Result<String> {
    Ok(String::from_utf8(writer.finish()?.ok_or("nothing was proved, so no certificate is written")?)?)
}

#[derive(clap::Args)]
pub(super) struct Check {
    #[command(flatten)]
    request: CheckRequest,
    #[command(flatten)]
    columns: ColumnChoice,
}

impl Call for Check {
    fn run(mut self, texts: &[String], caller: &Caller) -> Result<()> {
        for text in texts {
            self.request.certificates.extend(certificate::read(text).map_err(|error| format!("the text: {error}"))?);
        }
        let job = self.request.prepare(&caller.monitor);
        if let Some(failure) = job.unread().first() {
            return Err(failure.to_string().into());
        }
        let mut table = self.columns.table(job.columns(), caller)?;
        job.run(&mut |row: CheckedCertificate| table.push(&row))?;
        table.flush()
    }
}
