//! How a caller follows a job, and stops it.

use std::fmt::Display;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// The stop flag of a job, and where its messages and progress go. By default they go nowhere.
#[derive(Clone, Default)]
pub struct Monitor {
    stop: Arc<AtomicBool>,
    on_message: Option<Arc<OnMessage>>,
    on_progress: Option<Arc<OnProgress>>,
}

type OnMessage = dyn Fn(&str) + Send + Sync;
type OnProgress = dyn Fn(Progress) + Send + Sync;

/// How far a job has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Progress<'p> {
    /// A job may count several things in turn, each from its own start.
    Count {
        /// Resumed work starts above 0.
        done: u64,
        /// All there is to do.
        total: u64,
        /// What is counted, in the plural.
        unit: &'static str,
    },
    /// What is being done, in a few words.
    Activity(&'p str),
}

/// The error of a job that ended because its monitor told it to.
#[derive(Clone, Copy, Debug, thiserror::Error)]
#[error("the work was stopped")]
#[non_exhaustive]
pub struct Stopped;

impl Monitor {
    /// Passes on each line of advice, and each fault that does not end the job. A line starts with `note:`,
    /// `warning:` or `error:`.
    #[must_use]
    pub fn on_message(mut self, show: impl Fn(&str) + Send + Sync + 'static) -> Self {
        self.on_message = Some(Arc::new(show));
        self
    }

    /// Calls `show` during long work, from any thread.
    #[must_use]
    pub fn on_progress(mut self, show: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        self.on_progress = Some(Arc::new(show));
        self
    }

    /// Makes the job save what it can and end soon. It may be called on a clone, from any thread.
    pub fn stop(&self) {
        self.stop.store(true, Ordering::SeqCst);
    }

    pub(crate) fn check_stop(&self) -> Result<(), Stopped> {
        if self.stop.load(Ordering::SeqCst) { Err(Stopped) } else { Ok(()) }
    }

    pub(crate) fn stop_flag(&self) -> Arc<AtomicBool> {
        Arc::clone(&self.stop)
    }

    pub(crate) fn note(&self, text: impl Display) {
        self.message("note", text);
    }

    pub(crate) fn warning(&self, text: impl Display) {
        self.message("warning", text);
    }

    pub(crate) fn error(&self, text: impl Display) {
        self.message("error", text);
    }

    fn message(&self, kind: &str, text: impl Display) {
        self.on_message.iter().for_each(|show| show(&format!("{kind}: {text}")));
    }

    #[doc(hidden)]
    pub fn count(&self, done: u64, total: u64, unit: &'static str) {
        self.on_progress.iter().for_each(|show| show(Progress::Count { done, total, unit }));
    }

    pub(crate) fn activity(&self, text: &str) {
        self.on_progress.iter().for_each(|show| show(Progress::Activity(text)));
    }
}
