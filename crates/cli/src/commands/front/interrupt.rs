//! Ctrl-C and SIGTERM. They stop the job, and end the process if the job does not end by itself in time.

use std::io;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicI32, Ordering};
use std::time::Duration;

use mwckit_runtime::remove_unfinished_files;
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::iterator::Signals;
use signal_hook::low_level;

use super::{say, terminal};
use crate::Monitor;

/// One product of numbers of millions of bits cannot be interrupted, nor can a read from a pipe.
const GRACE: Duration = Duration::from_millis(1500);
/// A job with a checkpoint is saving its work, which is worth a longer wait. A save that is cut short does no harm.
const SAVING_GRACE: Duration = Duration::from_secs(20);

pub(in crate::commands) struct Interrupt(Arc<AtomicI32>);

impl Interrupt {
    /// If the command `stops_in_order`, a signal stops its monitor, and only a second Ctrl-C ends the process at once.
    ///
    /// A second SIGTERM does not: `timeout` and schedulers send it to the process and again to its group.
    pub(in crate::commands) fn install(monitor: &Monitor, stops_in_order: bool, is_saving: bool) -> io::Result<Self> {
        let mut signals = Signals::new([SIGINT, SIGTERM])?;
        let first = Arc::new(AtomicI32::new(0));
        let monitor = monitor.clone();
        let seen = Arc::clone(&first);
        let listen = move || {
            for signal in &mut signals {
                let is_first = seen.compare_exchange(0, signal, Ordering::SeqCst, Ordering::SeqCst).is_ok();
                if !stops_in_order || !is_first && signal == SIGINT {
                    leave(|| drop(low_level::emulate_default_handler(signal)));
                } else if is_first {
                    monitor.stop();
                    let _ = std::thread::Builder::new().spawn(move || {
                        std::thread::sleep(if is_saving { SAVING_GRACE } else { GRACE });
                        leave(|| low_level::exit(128 + signal));
                    });
                }
            }
        };
        std::thread::Builder::new().spawn(listen)?;
        Ok(Self(first))
    }

    /// The number of the signal that came first.
    pub(in crate::commands) fn signal(&self) -> u8 {
        self.0.load(Ordering::SeqCst) as u8
    }
}

fn leave(exit: impl FnOnce()) {
    remove_unfinished_files(|| {
        terminal::end_progress();
        exit();
    });
}

pub(in crate::commands) fn say_how_to_resume(checkpoint: Option<&Path>) {
    match checkpoint {
        Some(path) => say!(
            "stopped; finished rows and long powers are saved in {}, and the same command resumes them. \
             Unfinished factoring and elliptic proofs start again",
            path.display()
        ),
        None => say!("stopped; with --checkpoint FILE finished rows and long powers can be resumed"),
    }
}
