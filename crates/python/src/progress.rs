//! How far a job has come: written by its threads, and read by Python as the command's progress line.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use mwckit::commands::{Bar, QUIET_START};
use mwckit::{Monitor, Progress};

#[derive(Default)]
struct Latest {
    bar: Option<Bar>,
    activity: String,
}

#[derive(Clone, Default)]
pub(crate) struct ProgressLine(Arc<Mutex<Latest>>);

impl ProgressLine {
    /// Makes the monitor's progress this line's.
    pub(crate) fn follow(&self, monitor: Monitor) -> Monitor {
        let line = self.clone();
        let started = Instant::now();
        monitor.on_progress(move |progress| match progress {
            Progress::Count { done, total, unit } if started.elapsed() >= QUIET_START => {
                line.latest().bar.get_or_insert_with(|| Bar::new(done, total, unit)).advance(done, total, unit);
            }
            Progress::Activity(text) => line.latest().activity = text.replace(char::is_control, " "),
            _ => {}
        })
    }

    /// None while the job is too young to show a bar.
    pub(crate) fn text(&self, width: usize) -> Option<String> {
        let latest = self.latest();
        Some(latest.bar.as_ref()?.line(&latest.activity, width))
    }

    fn latest(&self) -> MutexGuard<'_, Latest> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
