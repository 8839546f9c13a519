//! Watches the long computations of one row: reports them, and gives up on a power that cannot end in time.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use mwckit_numtheory::{Effort, Progress, Stage};

use crate::Monitor;
use crate::values::duration_text;

/// How long a power is timed before its end is predicted.
const TIMING: Duration = Duration::from_secs(3);
/// A power is given up when it needs this many times the time left. The machine may yet get less busy.
const MARGIN: u32 = 3;

/// The thread that works on a row.
pub(crate) struct Worker<'w> {
    pub(crate) monitor: &'w Monitor,
    pub(crate) stop: &'w Arc<AtomicBool>,
    /// There is no other row, so the progress counts this one's steps.
    pub(crate) is_alone: bool,
    /// The threads that one computation may use: more than one if there are fewer rows than threads.
    pub(crate) threads: usize,
}

impl Worker<'_> {
    /// The effort, made to report its progress and to heed the stop flag.
    pub(crate) fn follow(&self, effort: Effort, name: &str) -> Effort {
        self.watch(effort, name, None).0
    }

    /// As [`Self::follow`]. A power that cannot end within `time` is given up early.
    pub(crate) fn watch(&self, effort: Effort, name: &str, time: Option<Duration>) -> (Effort, Arc<Watch>) {
        let watch = Arc::new(Watch {
            name: name.to_owned(),
            monitor: self.monitor.clone(),
            is_alone: self.is_alone,
            deadline: time.and_then(|time| Instant::now().checked_add(time)),
            stop: Arc::clone(self.stop),
            pace: Mutex::default(),
        });
        let effort = effort.with_threads(self.threads);
        let watcher = Arc::clone(&watch);
        (effort.with_stop_flag(Arc::clone(self.stop)).with_progress(move |progress| watcher.report(progress)), watch)
    }

    pub(crate) fn is_stopped(&self) -> bool {
        self.stop.load(Ordering::SeqCst)
    }
}

pub(crate) struct Watch {
    name: String,
    monitor: Monitor,
    is_alone: bool,
    deadline: Option<Instant>,
    stop: Arc<AtomicBool>,
    pace: Mutex<Pace>,
}

#[derive(Default)]
struct Pace {
    /// When the running computation first reported, and what.
    start: Option<(Instant, Progress)>,
    done: u64,
    /// What the power that was given up would have needed.
    needed: Option<Duration>,
}

impl Watch {
    /// The time that a power would still have needed, if the row was given up for that.
    pub(crate) fn time_needed(&self) -> Option<Duration> {
        self.pace.lock().unwrap_or_else(PoisonError::into_inner).needed
    }

    fn report(&self, progress: Progress) {
        let mut pace = self.pace.lock().unwrap_or_else(PoisonError::into_inner);
        let continues = |(_, first): &(Instant, Progress)| {
            (first.stage, first.bits, first.total) == (progress.stage, progress.bits, progress.total)
                && progress.done > pace.done
        };
        let (since, first) = pace.start.filter(continues).unwrap_or((Instant::now(), progress));
        pace.start = Some((since, first));
        pace.done = progress.done;

        let (timed, left) = (progress.done - first.done, progress.total.saturating_sub(progress.done));
        let needed =
            (progress.stage == Stage::Power && timed > 0).then(|| since.elapsed().mul_f64(left as f64 / timed as f64));
        self.show(progress, needed);

        if let Some((needed, deadline)) = needed.zip(self.deadline)
            && since.elapsed() >= TIMING
            && needed / MARGIN > deadline.saturating_duration_since(Instant::now()).max(TIMING)
        {
            pace.needed = Some(needed);
            self.stop.store(true, Ordering::Relaxed);
        }
    }

    fn show(&self, progress: Progress, needed: Option<Duration>) {
        let work = match progress.stage {
            Stage::Power => "a power modulo",
            Stage::Proving => "proving a prime of",
            Stage::Sieving => "the quadratic sieve on",
            _ => "factoring",
        };
        let name = if self.name.is_empty() { String::new() } else { format!("{}: ", self.name) };
        let left =
            needed.filter(|_| !self.is_alone).map(|needed| format!(", {} left", duration_text(needed.as_secs_f64())));
        self.monitor.activity(&format!("{name}{work} {} bits{}", progress.bits, left.unwrap_or_default()));
        if self.is_alone {
            self.monitor.count(progress.done, progress.total, "steps");
        }
    }
}
