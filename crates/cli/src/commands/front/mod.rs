//! What the subcommands share.

mod guess;
mod interrupt;
mod labelled;
mod listing;
mod output;
mod progress;
mod status;
pub(super) mod terminal;
mod usage;
mod wrap;

pub(super) use crate::Files;
pub(super) use interrupt::{Interrupt, say_how_to_resume};
pub(super) use labelled::write_labelled;
pub(super) use listing::{Listing, ListingArgs, ListingFormat};
pub(super) use output::{OutputArgs, OutputTable, check_writable};
pub(super) use progress::with_commas;
pub use progress::{Bar, QUIET_START};
pub(super) use status::{Outcome, Status, despite_closed_pipe, is_closed_pipe};
pub(super) use terminal::say;
pub(super) use usage::print_usage;

use crate::Monitor;

pub(super) trait Subcommand {
    /// Every file that it names. They are checked against one another before it runs.
    fn files(&self) -> Files<'_>;

    /// Whether it has something to save or to say when a signal comes. If not, the signal ends it at once.
    fn stops_in_order(&self) -> bool {
        false
    }

    fn run(&self, monitor: &Monitor) -> Outcome;
}
