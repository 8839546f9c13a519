//! Runs a search: blocks on a thread pool, with their reports taken in scan order.
//!
//! That order makes the rows independent of the number of threads, and lets a checkpoint be one position.

use std::io;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use mwckit_model::Generator;
use mwckit_runtime::{Pipeline, thread_count, with_pipeline};

use crate::block::{BlockReport, Cutoffs, Worker};
use crate::checkpoint::Checkpoint;
use crate::hit::{Found, Judgement};
use crate::plan::{Planner, Task};
use crate::state::{ScanState, Snapshot};
use crate::word_hit::RowTexts;
use crate::{Error, Hit, Kernel, RowFormat, Search, Shard, Tally};

/// How often the coordinating thread looks at the stop flag.
const POLL: Duration = Duration::from_millis(50);
/// Blocks under way for each thread. With two, a thread need not wait while an earlier block is finished.
const BLOCKS_PER_THREAD: usize = 2;

/// How a search is run.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The default is one for each core.
    pub threads: Option<NonZeroUsize>,
    /// The default is the fastest.
    pub kernel: Kernel,
    /// Search only this part of the candidates.
    pub shard: Option<Shard>,
    /// Resume from this file, and save to it on the way. A listing keeps its rows beside it, in the file with
    /// `.rows` added to the name.
    pub checkpoint: Option<PathBuf>,
    /// Raise it to end the run early.
    pub stop: Arc<AtomicBool>,
    /// With it, the rows of a listing that fit in a [`WordHit`](crate::WordHit) may come as [`Event::Text`].
    pub format: Option<RowFormat>,
}

impl Options {
    /// The number of threads that a run will use.
    pub fn thread_count(&self) -> usize {
        thread_count(self.threads)
    }
}

/// What the observer of a run is told.
#[derive(Debug)]
#[non_exhaustive]
pub enum Event {
    /// The next row. A listing sends each as soon as all before it are known, and a resumed one starts from its
    /// first row. A ranking sends its rows at the end, or those so far if it is stopped.
    Hit(Hit),
    /// The next rows, as [`Options::format`] wrote them.
    Text {
        /// The text of all of them.
        bytes: Vec<u8>,
        /// How many they are.
        rows: usize,
    },
    /// A prime that may be a hit, but whose order the effort could not settle.
    Undecided {
        /// Its parameters.
        generator: Generator,
        /// Its place in the scan order.
        position: u128,
        /// The score that a [`Ranking`](crate::Ranking) would give it.
        score: f64,
    },
    /// The counts so far: at the start, and after each block.
    Progress(Tally),
}

/// How a run ended.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Summary {
    /// The counts, with those of the runs that it resumed.
    pub tally: Tally,
    /// False if it was stopped early.
    pub finished: bool,
}

impl Search {
    /// All the rows, found with the default options.
    pub fn hits(&self) -> Result<Vec<Hit>, Error> {
        let (mut hits, mut undecided) = (Vec::new(), None);
        self.run(&Options::default(), |event| {
            match event {
                Event::Hit(hit) => hits.push(hit),
                Event::Undecided { generator, .. } => undecided = Some(generator),
                _ => {}
            }
            Ok(())
        })?;
        match undecided {
            Some(generator) => Err(Error::invalid(format!("the order is undecided for {generator}: raise the effort"))),
            None => Ok(hits),
        }
    }

    /// Runs the search, and calls `observer` on this thread. An error from the observer ends the run.
    pub fn run(&self, options: &Options, mut observer: impl FnMut(Event) -> io::Result<()>) -> Result<Summary, Error> {
        let shard = options.shard.unwrap_or(Shard::WHOLE);
        if options.shard.is_some() && self.spec.is_ranked() && self.spec.count.is_some() {
            return Err(Error::invalid("a ranking of the first N hits cannot be split: give a range or a sample"));
        }
        let (checkpoint, snapshot) = match &options.checkpoint {
            Some(path) => {
                let (checkpoint, snapshot) = Checkpoint::open(path, self, shard)?;
                (Some(checkpoint), snapshot)
            }
            None => (None, Snapshot::default()),
        };
        let mut run =
            Run { search: self, state: ScanState::new(self, snapshot), checkpoint, options, observer: &mut observer };
        let outcome = run.scan(options, shard);
        let saved = run.checkpoint.as_mut().map_or(Ok(()), |checkpoint| checkpoint.save(&run.state.snapshot()));
        outcome.and(saved)?;

        let summary = Summary { tally: run.state.tally, finished: run.state.finished };
        run.state.into_ranked().try_for_each(|found| self.announce(found, run.observer))?;
        Ok(summary)
    }

    fn announce(&self, found: Found, observer: &mut dyn FnMut(Event) -> io::Result<()>) -> Result<(), Error> {
        let score = self.score(&found);
        let Found { position, verdict, figures } = found;
        let generator = self.space.generator(position).ok_or_else(|| Error::invalid("a stored row is no generator"))?;
        let event = match verdict {
            Judgement::Hit { index, proved } => {
                Event::Hit(Hit { generator, position, index, proved, figures: figures.map(|figures| *figures) })
            }
            Judgement::Undecided => Event::Undecided { generator, position, score },
        };
        observer(event).map_err(Error::Observer)
    }
}

type Blocks<'p> = Pipeline<'p, (Task, Cutoffs), Result<(BlockReport, RowTexts), Error>>;

impl Worker<'_> {
    fn perform(&self, task: &Task, cutoffs: Cutoffs, options: &Options) -> Result<(BlockReport, RowTexts), Error> {
        let report = match *task {
            Task::Block(ref block) => self.process(block, cutoffs)?,
            Task::PassOver { count, end } => {
                BlockReport { end, tally: Tally { candidates: count, ..Tally::default() }, found: Vec::new() }
            }
        };
        let texts = options.format.as_ref().map(|format| RowTexts::of(self.search, &report.found, format));
        Ok((report, texts.unwrap_or_default()))
    }
}

struct Run<'r> {
    search: &'r Search,
    state: ScanState<'r>,
    checkpoint: Option<Checkpoint>,
    options: &'r Options,
    observer: &'r mut dyn FnMut(Event) -> io::Result<()>,
}

impl Run<'_> {
    fn scan(&mut self, options: &Options, shard: Shard) -> Result<(), Error> {
        if let Some(checkpoint) = &self.checkpoint {
            checkpoint.replay(|found| self.search.announce(self.search.with_logarithms(found), self.observer))?;
        }
        self.report_progress()?;
        if self.state.finished {
            return Ok(());
        }
        let threads = options.thread_count();
        let planner = Planner::new(self.search, options.kernel, shard, threads, self.state.next);
        let worker = Worker { search: self.search, kernel: options.kernel, stop: Arc::clone(&options.stop) };
        if threads == 1 {
            let process = |(task, cutoffs)| worker.perform(&task, cutoffs, options);
            with_pipeline(0, process, |pipeline| self.coordinate(pipeline, planner, 1)).map_err(Error::Observer)??;
        } else {
            self.on_threads(planner, &worker, threads)?;
        }

        self.state.best.best_mut().for_each(|found| worker.judge_with_full_effort(found, &mut self.state.tally));
        self.state.finished = !worker.is_stopped();
        Ok(())
    }

    fn on_threads(&mut self, planner: Planner, caller: &Worker, threads: usize) -> Result<(), Error> {
        let options = self.options;
        // The workers have their own flag, since they must also stop when enough is found.
        let worker = Worker { stop: Arc::default(), ..caller.clone() };
        let drive = |pipeline: &mut Blocks| {
            let outcome = self.coordinate(pipeline, planner, BLOCKS_PER_THREAD * threads);
            worker.stop.store(true, Ordering::Relaxed);
            // A batch scheduler may kill the process before a long test returns, so save before waiting for it.
            let waiting = self.checkpoint.as_mut().filter(|_| caller.is_stopped());
            outcome.and(waiting.map_or(Ok(()), |checkpoint| checkpoint.save(&self.state.snapshot())))
        };
        let outcome = with_pipeline(threads, |(task, cutoffs)| worker.perform(&task, cutoffs, options), drive);
        outcome.map_err(|error| Error::invalid(error.to_string()))?
    }

    /// Keeps `window` blocks under way and takes their reports, until the search ends or is stopped.
    fn coordinate(&mut self, pipeline: &mut Blocks, mut planner: Planner, window: usize) -> Result<(), Error> {
        let stop = Arc::clone(&self.options.stop);
        let is_stopped = || stop.load(Ordering::Relaxed);
        while !self.state.has_enough() && !is_stopped() {
            // Idle workers help to build a new sieve.
            while pipeline.len() < window
                && let Some(task) = pipeline.with_idle_workers(|| planner.next())
            {
                pipeline.push((task, self.state.cutoffs()));
            }
            if pipeline.is_empty() {
                break;
            } else if let Some(report) = pipeline.pop(POLL).filter(|_| !is_stopped()) {
                self.take(report?)?;
            }
        }
        Ok(())
    }

    fn take(&mut self, (report, texts): (BlockReport, RowTexts)) -> Result<(), Error> {
        let listed = self.state.fold(report);
        if let Some(checkpoint) = &mut self.checkpoint {
            checkpoint.append(&listed)?;
            if checkpoint.is_due() {
                checkpoint.save(&self.state.snapshot())?;
            }
        }
        let (bytes, rows) = texts.first(listed.len());
        if rows > 0 {
            (self.observer)(Event::Text { bytes, rows }).map_err(Error::Observer)?;
        }
        listed.into_iter().skip(rows).try_for_each(|found| self.search.announce(found, self.observer))?;
        self.report_progress()
    }

    fn report_progress(&mut self) -> Result<(), Error> {
        (self.observer)(Event::Progress(self.state.tally)).map_err(Error::Observer)
    }
}
