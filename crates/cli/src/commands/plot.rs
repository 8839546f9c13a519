//! `mwckit plot`: pictures of points and of scores.

use std::io::{IsTerminal, Write};
use std::path::{Path, PathBuf};

use mwckit_tables::plot::{ImageFormat, Plot};
use mwckit_tables::write::Destination;

use super::front::{Files, Outcome, Status, Subcommand};
use crate::{Monitor, PairsRequest, Result, ScoresRequest};

const EXAMPLES: &str = "Examples:
  mwckit plot pairs --preset swb-509 --digits 9 -o pairs.svg
  mwckit plot scores fmc256 mwc256 --lattice multiplier --dims 2..24 -o scores.png";

const PAIRS_EXAMPLES: &str = "Examples:
  mwckit plot pairs --preset swb-509 --digits 9 -o pairs.svg
  mwckit plot pairs --base 2^8 --multiplier 249 -o mwc.png
  mwckit plot pairs --modulus 1021 --multiplier 65 -o lcg.svg";

const SCORES_EXAMPLES: &str = "Examples:
  mwckit plot scores fmc256 mwc256 --lattice multiplier --dims 2..24 -o scores.svg
  mwckit plot scores mwc128x gmwc128x --multiplier 2^64-742 -o scores.png";

/// Draw successive pairs, or scores by dimension, as SVG or PNG
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    #[command(subcommand)]
    kind: Kind,
}

#[derive(clap::Subcommand)]
enum Kind {
    /// Draw each output against the next, which shows the lattice of a small generator
    #[command(after_help = PAIRS_EXAMPLES)]
    Pairs(Drawing<PairsRequest>),
    /// Draw the score in each dimension for several generators side by side
    #[command(after_help = SCORES_EXAMPLES)]
    Scores(Drawing<ScoresRequest>),
}

#[derive(clap::Args)]
struct Drawing<R: clap::Args> {
    #[command(flatten)]
    request: R,
    #[command(flatten)]
    image: ImageArgs,
}

impl Subcommand for Args {
    fn files(&self) -> Files<'_> {
        match &self.kind {
            Kind::Pairs(pairs) => Files::writing(&pairs.image.output),
            Kind::Scores(scores) => scores.request.add_files(Files::writing(&scores.image.output)),
        }
    }

    fn run(&self, monitor: &Monitor) -> Outcome {
        match &self.kind {
            Kind::Pairs(pairs) => pairs.image.write(|| pairs.request.run(monitor)),
            Kind::Scores(scores) => scores.image.write(|| scores.request.run(monitor)),
        }
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
struct ImageArgs {
    /// Write to this file, which appears only when it is complete
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// svg or png [default: what the extension of -o says, else svg]
    #[arg(long, value_name = "FORMAT")]
    format: Option<ImageFormat>,

    /// The heading, in place of the usual one
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
}

impl ImageArgs {
    fn format(&self) -> Result<ImageFormat> {
        match (self.format, self.output.as_deref().and_then(Path::extension)) {
            (Some(format), _) => Ok(format),
            (None, Some(extension)) => Ok(extension.to_string_lossy().parse()?),
            (None, None) => Ok(ImageFormat::Svg),
        }
    }

    fn write(&self, plot: impl FnOnce() -> Result<Plot>) -> Outcome {
        if self.output.is_none() && std::io::stdout().is_terminal() {
            return Err("a picture cannot be shown on the terminal: give -o FILE.svg or -o FILE.png".into());
        }
        let (format, mut destination) = (self.format()?, Destination::open(self.output.as_deref())?);
        let mut plot = plot()?;
        plot.title = self.title.clone().unwrap_or(plot.title);
        destination.write_all(&plot.render(format)?)?;
        destination.commit()?;
        Ok(Status::Done)
    }
}
