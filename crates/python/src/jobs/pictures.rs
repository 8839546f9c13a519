//! `plot` and `report`, which give SVG and HTML as text.

use mwckit::{Files, ImageFormat, PairsRequest, Plot, ReportRequest, ScoresRequest};

use super::Call;
use crate::Result;
use crate::output::{Output, OutputChoice};
use crate::worker::Caller;

#[derive(clap::Args)]
pub(super) struct Drawing<R: clap::Args> {
    #[command(flatten)]
    request: R,
    #[command(flatten)]
    output: OutputChoice,
}

fn send_plot(plot: &Plot, output: &OutputChoice, caller: &Caller) -> Result<()> {
    if output.path.as_ref().is_some_and(|path| path.extension().is_some_and(|extension| extension != "svg")) {
        return Err("the picture is an SVG: end the name of its file in .svg".into());
    }
    Output::open(output.path.as_deref())?.finish(&String::from_utf8(plot.render(ImageFormat::Svg)?)?, caller)
}

impl Call for Drawing<ScoresRequest> {
    fn run(self, _: &[String], caller: &Caller) -> Result<()> {
        self.request.add_files(Files::writing(&self.output.path)).refuse_overwriting()?;
        send_plot(&self.request.run(&caller.monitor)?, &self.output, caller)
    }
}

impl Call for Drawing<PairsRequest> {
    fn run(self, _: &[String], caller: &Caller) -> Result<()> {
        send_plot(&self.request.run(&caller.monitor)?, &self.output, caller)
    }
}

impl Call for Drawing<ReportRequest> {
    fn run(self, _: &[String], caller: &Caller) -> Result<()> {
        Files::writing(&self.output.path).reading([&self.request.table]).refuse_overwriting()?;
        Output::open(self.output.path.as_deref())?.finish(&self.request.run(&caller.monitor)?, caller)
    }
}
