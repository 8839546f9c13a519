//! The command line: flags, progress, printing and exit status. Every rule and default is the library's.
//!
//! There is one module for each subcommand. The doc comment of its `Args` is its help.

mod certify;
mod check;
mod completions;
mod emit;
mod front;
mod identify;
mod man;
mod merge;
mod new;
mod plot;
mod presets;
mod report;
mod reproduce;
mod search;
mod spectral;
mod state;
mod stream;
mod test;
mod verify;

use std::ffi::OsString;

use clap::Parser;
use mwckit_tables::write::Destination;

pub use front::{Bar, QUIET_START};
use front::{Interrupt, Outcome, Status, Subcommand, is_closed_pipe, print_usage, say, terminal};

use crate::Stopped;

const EXAMPLES: &str = "\
Examples:
  mwckit new --name mine -o mine.rs
  mwckit search --base 2^32 --count 3
  mwckit verify --preset ranlux --period '(m-1)/48'
  mwckit reproduce --list

Every number may be an expression, such as 2^64-742 or 0xffff1aa1c69c8d92.
Exit status: 0 done, and every claim holds; 1 a claim is false; 2 bad usage or input; 3 something is undecided.";

/// Find, prove and verify the parameters of carry-based random number generators
#[derive(Parser)]
#[command(name = "mwckit", bin_name = "mwckit", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
#[allow(clippy::large_enum_variant, reason = "one value exists, for the length of the run")]
enum Command {
    New(new::Args),
    Search(search::Args),
    Merge(merge::Args),
    Verify(verify::Args),
    Certify(certify::Args),
    Check(check::Args),
    Spectral(spectral::Args),
    Reproduce(reproduce::Args),
    Presets(presets::Args),
    Emit(emit::Args),
    State(state::Args),
    Stream(stream::Args),
    Test(test::Args),
    Identify(identify::Args),
    Plot(plot::Args),
    Report(report::Args),
    Completions(completions::Args),
    Man(man::Args),
}

impl Command {
    fn subcommand(&self) -> &dyn Subcommand {
        match self {
            Self::New(args) => args,
            Self::Search(args) => args,
            Self::Merge(args) => args,
            Self::Verify(args) => args,
            Self::Certify(args) => args,
            Self::Check(args) => args,
            Self::Spectral(args) => args,
            Self::Reproduce(args) => args,
            Self::Presets(args) => args,
            Self::Emit(args) => args,
            Self::State(args) => args,
            Self::Stream(args) => args,
            Self::Test(args) => args,
            Self::Identify(args) => args,
            Self::Plot(args) => args,
            Self::Report(args) => args,
            Self::Completions(args) => args,
            Self::Man(args) => args,
        }
    }
}

/// Runs the command line, the program's name first, and returns its exit status. It takes over Ctrl-C and SIGTERM.
pub fn main(words: impl IntoIterator<Item = OsString>) -> u8 {
    let words: Vec<OsString> = words.into_iter().collect();
    let outcome = match Cli::try_parse_from(&words) {
        Ok(cli) => run(cli.command.subcommand()),
        Err(error) => print_usage(&error, &words),
    };
    terminal::clear_progress();
    let status = match outcome {
        Ok(status) => status,
        Err(failure) if is_closed_pipe(&*failure) => Status::Done,
        Err(failure) => {
            say!("error: {failure}");
            Status::BadInput
        }
    };
    status.code()
}

fn run(command: &dyn Subcommand) -> Outcome {
    let files = command.files();
    let monitor = terminal::monitor();
    files.refuse_overwriting()?;
    Destination::serve_command_line(|note| say!("note: {note}"));
    let interrupt = Interrupt::install(&monitor, command.stops_in_order(), files.checkpoint.is_some())?;
    match command.run(&monitor) {
        Err(failure) if failure.is::<Stopped>() => Ok(Status::Interrupted(interrupt.signal())),
        outcome => outcome,
    }
}
