//! Prints clap's help and its complaints.

use std::ffi::OsString;

use console::measure_text_width;
use mwckit_runtime::printable;

use super::{Outcome, Status, guess, say, terminal, wrap};

/// The width of help that goes to no terminal.
const USUAL_WIDTH: usize = 80;
/// Longer lines are hard to read.
const MAX_WIDTH: usize = 120;

fn help_width(terminal: Option<usize>) -> usize {
    terminal.map_or(USUAL_WIDTH, |width| width.min(MAX_WIDTH))
}

/// Prints what clap has to say about the command line `words`.
pub(in crate::commands) fn print_usage(error: &clap::Error, words: &[OsString]) -> Outcome {
    if error.use_stderr() {
        complain(error, words);
        return Ok(Status::BadInput);
    }
    let text = wrap::help(&error.render().ansi().to_string(), help_width(terminal::width()));
    // Printed by clap, the text loses its colours wherever they are not wanted.
    let printed = clap::Command::new("mwckit").override_help(text).print_help();
    printed.map_err(|error| std::io::Error::new(error.kind(), format!("cannot write to standard output: {error}")))?;
    Ok(Status::Done)
}

/// A complaint quotes the user, so it keeps its colours only if that is safe, and if it needs no wrapping.
fn complain(error: &clap::Error, words: &[OsString]) {
    let text = error.to_string();
    let kernel = std::env::var_os("MWCKIT_KERNEL");
    let is_safe = |word: &OsString| printable(&word.to_string_lossy()) == word.to_string_lossy();
    let width = terminal::message_width();
    let fits = |line: &str| width.is_none_or(|width| measure_text_width(line) <= width);
    if let Some(advice) = guess::advice(error, words) {
        say!("error: {advice}");
    } else if error.kind() == clap::error::ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand {
        say!("{}", wrap::help(text.trim_end(), help_width(width)));
    } else if words.iter().chain(&kernel).all(is_safe) && text.lines().all(fits) {
        let _ = error.print();
    } else {
        say!("{}", text.trim_end());
    }
}
