//! Rows that are worked on in parallel and handed over in order, in bounded memory.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::{Duration, Instant};

use mwckit_model::Generator;
use mwckit_runtime::{Pipeline, with_pipeline};

use crate::watch::Worker;
use crate::{Monitor, Result};

/// How often the stop flag is looked at, and the rows so far are shown.
const TICK: Duration = Duration::from_millis(50);
/// The bytes of the rows under way. Thousands of small rows fit, so one slow row seldom leaves a thread idle.
const WINDOW: usize = 8 << 20;
/// The same behind quick rows, which gain nothing from waiting in thousands.
const QUICK_WINDOW: usize = 1 << 20;
/// About what a small row takes, with its result.
const ROW_BYTES: usize = 2 << 10;
/// The weight of the quick rows that go to a thread together. The handover costs as much as one or two of them.
const GROUP_BYTES: usize = 128 * ROW_BYTES;

/// Among quick rows, the clock is read only once in so many.
const ROWS_PER_TICK: u64 = 64;

/// Takes the rows of a job as they come. A closure is one. An error from it ends the job.
pub trait Sink<R> {
    /// Takes the next row.
    fn take(&mut self, row: R) -> Result<()>;

    /// Is called many times a second. A sink that buffers may show its rows now.
    fn flush(&mut self) -> Result<()> {
        Ok(())
    }
}

impl<R, F: FnMut(R) -> Result<()>> Sink<R> for F {
    fn take(&mut self, row: R) -> Result<()> {
        self(row)
    }
}

/// All the rows of a job.
pub(crate) fn collect<R, O>(run: impl FnOnce(&mut dyn Sink<R>) -> Result<O>) -> Result<Vec<R>> {
    let mut rows = Vec::new();
    run(&mut |row| {
        rows.push(row);
        Ok(())
    })?;
    Ok(rows)
}

/// About the bytes that a row of this generator holds until it is handed over.
pub(crate) fn weight(generator: Option<&Generator>) -> usize {
    ROW_BYTES + generator.map_or(0, |generator| generator.modulus().significant_bits() as usize / 2)
}

/// Takes a task and its [`weight`]. It returns once there is room for another.
pub(crate) type Push<'p, T> = &'p mut dyn FnMut(T, usize) -> Result<()>;

pub(crate) struct Batch<'b> {
    pub(crate) monitor: &'b Monitor,
    pub(crate) threads: usize,
    pub(crate) rows: u64,
}

impl Batch<'_> {
    /// Works on what `feed` pushes. A result that the monitor's stop cut short is never handed over.
    pub(crate) fn run<T: Send, R: Send>(
        &self,
        feed: impl FnOnce(Push<T>) -> Result<()>,
        work: impl Fn(T, &Worker) -> R + Sync,
        sink: &mut dyn Sink<R>,
    ) -> Result<()> {
        self.run_grouped(|_| false, feed, work, sink)
    }

    /// As [`Self::run`]. Tasks that take microseconds are `is_quick`, and go to the threads in groups.
    pub(crate) fn run_grouped<T: Send, R: Send>(
        &self,
        is_quick: impl Fn(&T) -> bool,
        feed: impl FnOnce(Push<T>) -> Result<()>,
        work: impl Fn(T, &Worker) -> R + Sync,
        sink: &mut dyn Sink<R>,
    ) -> Result<()> {
        let threads = self.threads.min(usize::try_from(self.rows).unwrap_or(usize::MAX)).max(1);
        // A worker has a flag of its own, since it may give up one row and go on with the next.
        let stops: Vec<Arc<AtomicBool>> = (0..threads).map(|_| Arc::default()).collect();
        let (is_over, done) = (AtomicBool::new(false), AtomicU64::new(0));
        let work_on_group = |group: Vec<T>| {
            let stop = &stops[mwckit_runtime::worker_index()];
            // Lowered before `is_over` is read, so that the end of the run cannot be missed.
            stop.store(false, Ordering::SeqCst);
            let worker =
                Worker { monitor: self.monitor, stop, is_alone: self.rows == 1, threads: self.threads / threads };
            let count = group.len() as u64;
            let results = group.into_iter().map(|task| work(task, &worker));
            let results = (!is_over.load(Ordering::SeqCst)).then(|| results.collect());
            done.fetch_add(count, Ordering::Relaxed);
            results
        };
        let own_worker = Worker { monitor: self.monitor, stop: &self.monitor.stop_flag(), is_alone: false, threads: 1 };
        with_pipeline(threads, work_on_group, |pipeline| {
            let mut queue = Queue {
                batch: self,
                threads,
                pipeline,
                sink,
                done: &done,
                group: Vec::new(),
                group_weight: 0,
                weights: VecDeque::new(),
                held: 0,
                next_tick: Instant::now() + TICK,
            };
            let fed = feed(&mut |task, weight| match is_quick(&task) {
                // With one thread, a handover would gain nothing.
                true if threads == 1 && queue.is_empty() => queue.pass_through(work(task, &own_worker)),
                is_quick => queue.push(is_quick, task, weight),
            });
            let outcome = fed.and_then(|()| queue.finish());
            is_over.store(true, Ordering::SeqCst);
            stops.iter().for_each(|stop| stop.store(true, Ordering::SeqCst));
            outcome
        })?
    }
}

struct Queue<'q, 'p, T, R> {
    batch: &'q Batch<'q>,
    threads: usize,
    pipeline: &'q mut Pipeline<'p, Vec<T>, Option<Vec<R>>>,
    sink: &'q mut dyn Sink<R>,
    done: &'q AtomicU64,
    /// The quick tasks that wait for more.
    group: Vec<T>,
    group_weight: usize,
    /// Of each group under way, and their sum.
    weights: VecDeque<usize>,
    held: usize,
    next_tick: Instant,
}

impl<T, R> Queue<'_, '_, T, R> {
    fn push(&mut self, is_quick: bool, task: T, weight: usize) -> Result<()> {
        if !is_quick {
            self.start_group()?;
        }
        self.group.push(task);
        self.group_weight += weight;
        if is_quick && self.group_weight < GROUP_BYTES { Ok(()) } else { self.start_group() }
    }

    fn is_empty(&self) -> bool {
        self.group.is_empty() && self.weights.is_empty()
    }

    /// Hands over a result that no other has to come before.
    fn pass_through(&mut self, result: R) -> Result<()> {
        self.batch.monitor.check_stop()?;
        if self.done.fetch_add(1, Ordering::Relaxed).is_multiple_of(ROWS_PER_TICK) {
            self.tick()?;
        }
        self.sink.take(result)
    }

    fn start_group(&mut self) -> Result<()> {
        if self.group.is_empty() {
            return Ok(());
        }
        let window = if self.group.len() > 1 { QUICK_WINDOW } else { WINDOW };
        let next_group = Vec::with_capacity(self.group.len());
        self.pipeline.push(std::mem::replace(&mut self.group, next_group));
        self.weights.push_back(self.group_weight);
        self.held += std::mem::take(&mut self.group_weight);
        self.hand_over_while(|queue| queue.held > window && queue.weights.len() > queue.threads)
    }

    fn finish(&mut self) -> Result<()> {
        self.start_group()?;
        self.hand_over_while(|queue| !queue.weights.is_empty())
    }

    /// Hands over the results that are ready, and waits for more while `must_wait`.
    fn hand_over_while(&mut self, must_wait: impl Fn(&Self) -> bool) -> Result<()> {
        loop {
            let is_waiting = must_wait(self);
            let result = self.pipeline.pop(if is_waiting { TICK } else { Duration::ZERO }).flatten();
            self.batch.monitor.check_stop()?;
            self.tick()?;
            match result {
                Some(results) => {
                    self.held -= self.weights.pop_front().unwrap_or(0);
                    results.into_iter().try_for_each(|result| self.sink.take(result))?;
                }
                None if is_waiting => {}
                None => return Ok(()),
            }
        }
    }

    fn tick(&mut self) -> Result<()> {
        let now = Instant::now();
        if now < self.next_tick {
            return Ok(());
        }
        self.next_tick = now + TICK;
        if self.batch.rows > 1 {
            self.batch.monitor.count(self.done.load(Ordering::Relaxed), self.batch.rows, "rows");
        }
        self.sink.flush()
    }
}
