//! `mwckit stream`.

mod format;

use std::io::{IsTerminal, Write};
use std::path::PathBuf;

use mwckit_tables::write::Destination;

use super::front::{Files, Outcome, Status, Subcommand, terminal};
use crate::{Monitor, StreamRequest, Streams, values};
use format::{Encoder, Format};

/// Limbs made at a time. Their bytes fill a pipe of the usual size.
const BATCH: usize = 8192;

/// Print a generator's outputs, as text or as bytes for a test battery
///
/// Described by family, a generator prints each new digit, and fmc its folded output. A preset that is a generator of
/// mwckit-rng prints what that does. The gsl presets print what gsl_rng_get returns, and a combined preset
/// what its source does. Other parts are added up.
///
/// With no state given, it starts from seed 0, or from the published start of a combined preset or a C++ engine.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  mwckit stream fmc256 --seed 1 --count 3
  mwckit stream fmc256 --seed 1 --streams 4 --count 8 --format real
  mwckit stream kiss99 --words '1 2 3 4' --skip 10^6 --count 3
  mwckit stream --base 10 --multiplier 7 --state 0 --carry 1 --count 22
  mwckit stream --preset fmc256 --seed 1 --skip 2^128 --count 2 --format hex
  mwckit stream --preset gsl-ranlxd2 --seed 1 --count 3
  mwckit stream --preset mwc40 --fold --bits 8 --format raw --count 2^20 -o folded.bin")]
pub(super) struct Args {
    #[command(flatten)]
    request: StreamRequest,

    /// Stop after this many outputs [default: when the reader does]
    #[arg(long, value_name = "N", value_parser = values::integer_u64)]
    count: Option<u64>,

    /// Drop this many low bits of each output
    #[arg(long, value_name = "K", default_value_t = 0, help_heading = "Output")]
    shift: u32,

    /// Then keep this many low bits [default: all]
    #[arg(long, value_name = "N", help_heading = "Output")]
    bits: Option<u32>,

    /// How to print an output
    #[arg(long, value_enum, default_value_t = Format::Decimal, help_heading = "Output")]
    format: Format,

    /// Write to this file, which appears only when it is complete
    #[arg(short, long, value_name = "FILE", requires = "count", help_heading = "Output")]
    output: Option<PathBuf>,
}

impl Subcommand for Args {
    fn files(&self) -> Files<'_> {
        Files::writing(&self.output).reading(&self.request.table).reading_state(&self.request.start)
    }

    fn run(&self, monitor: &Monitor) -> Outcome {
        if self.format == Format::Raw && self.output.is_none() && std::io::stdout().is_terminal() {
            return Err("raw bytes would garble the terminal: pipe them to a program, or give -o FILE".into());
        }
        let Streams { mut source, first, .. } = self.request.open_streams(self.format == Format::Raw, monitor)?;
        terminal::clear_progress();
        let mut encoder = Encoder::new(self.format, source.width(), first.output_range(), self.shift, self.bits)?;
        let mut destination = Destination::open(self.output.as_deref())?;

        // In a pipe of the usual 64 KiB, writer and reader spend more time waking each other than working. Other outputs
        // refuse this, which is fine.
        #[cfg(target_os = "linux")]
        let _ = rustix::pipe::fcntl_setpipe_size(std::io::stdout(), 1 << 20);

        let limbs_each = source.width().div_ceil(64) as usize;
        let batch = BATCH.div_ceil(limbs_each) as u64;
        let mut limbs = vec![0; batch as usize * limbs_each];
        let mut left = self.count;
        while left != Some(0) {
            let outputs = left.map_or(batch, |left| left.min(batch));
            let limbs = &mut limbs[..outputs as usize * limbs_each];
            source.fill(limbs);
            destination.write_all(encoder.encode(limbs))?;
            left = left.map(|left| left - outputs);
        }
        destination.write_all(encoder.finish())?;
        destination.commit()?;
        Ok(Status::Done)
    }
}
