//! Finds multipliers, coefficients or lags.

mod advice;
mod columns;
mod csv_row;
mod request;
mod spec;
mod syntax;

use std::io;
use std::sync::Arc;
use std::time::{Duration, Instant};

use mwckit_search::{Estimate, Event, Hit, Options, Require, Search, Shard, Spec, Summary, Tally};

pub(crate) use advice::UNDECIDED;
pub(crate) use columns::hit_column_type;
pub use request::SearchRequest;
pub use syntax::{Floors, Rank};

use crate::memory::ensure_room;
use crate::{Columns, Monitor, Result, Stopped};

/// A search that has found nothing in this time says how to learn its chances.
const PATIENCE: Duration = Duration::from_secs(10);

/// A search for one hit may well run through so many candidates.
const SHORT_RANGE: u128 = 1 << 14;

/// About what one row of a ranking takes, with its copies for the checkpoint and the output.
const RANKED_ROW_BYTES: u128 = 1500;

/// The rows of a search. It is an error if a prime's order stays undecided, so that they may lack a hit.
pub fn search(request: &SearchRequest) -> Result<Vec<Hit>> {
    request.prepare(&Monitor::default())?.hits()
}

/// A [`SearchRequest`] that has been checked, and completed with the defaults.
pub struct SearchJob {
    search: Search,
    options: Options,
    /// Whether the bounds are ours, because the user gave none.
    is_first_look: bool,
    /// Whether the scan starts at b - 1 because the user named no start, and whether they named its end.
    starts_by_default: bool,
    has_end: bool,
    monitor: Monitor,
}

impl SearchRequest {
    /// Refuses a search that is contradictory or can have no hit. One without a bound becomes a first look.
    pub fn prepare(&self, monitor: &Monitor) -> Result<SearchJob> {
        let search = self.whole_search(monitor)?;
        let first_look = (!self.is_bounded()).then(|| search.first_look()).flatten();
        let is_first_look = first_look.is_some();
        let search = first_look.map_or(Ok(search), Search::new)?;
        if search.spec().is_ranked() {
            // Hardly one candidate in twenty is a hit, at the sizes where there are millions.
            let rows = (search.spec().top as u128).min(search.candidates() / 20);
            ensure_room(rows * RANKED_ROW_BYTES, &format!("a ranking of {rows} rows"), "give a smaller --top")?;
        }
        Ok(self.job(search, is_first_look, monitor))
    }

    /// A search, to be run as this request says.
    pub(super) fn job(&self, search: Search, is_first_look: bool, monitor: &Monitor) -> SearchJob {
        let (options, starts_by_default, has_end) = (self.options(monitor), self.from.is_none(), self.to.is_some());
        SearchJob { search, options, is_first_look, starts_by_default, has_end, monitor: monitor.clone() }
    }

    /// The expected hits and CPU time. A search without a bound is taken whole.
    pub fn estimate(&self, monitor: &Monitor) -> Result<(Spec, Estimate)> {
        let search = self.whole_search(monitor)?;
        let estimate = search.estimate(&self.options(monitor))?;
        monitor.check_stop()?;
        if let Some(doubt) = advice::about_the_estimate(search.spec()) {
            monitor.note(doubt);
        }
        Ok((search.spec().clone(), estimate))
    }

    fn whole_search(&self, monitor: &Monitor) -> Result<Search> {
        let search = Search::new(spec::of(self, monitor)?)?;
        if self.is_bounded() && self.seed.is_some() && self.sample.is_none() {
            return Err("--seed only chooses a sample: add --sample N, or leave it out".into());
        }
        Ok(search)
    }

    fn is_bounded(&self) -> bool {
        let is_listed = self.multipliers.is_some() || self.multipliers_file.is_some();
        let has_only_lags = self.family.is_some_and(|family| family.parameter() == mwckit_model::Parameter::ShortLag);
        is_listed || has_only_lags || self.to.is_some() || self.count.is_some() || self.sample.is_some() || self.all
    }

    fn options(&self, monitor: &Monitor) -> Options {
        let mut options = Options::default();
        options.threads = self.threads;
        options.kernel = self.kernel.unwrap_or_default();
        options.shard = self.shard;
        options.checkpoint = self.checkpoint.clone();
        options.stop = monitor.stop_flag();
        options
    }
}

impl SearchJob {
    /// What it looks for.
    pub fn spec(&self) -> &Spec {
        self.search.spec()
    }

    /// The columns of its rows.
    pub fn columns(&self) -> Columns<Hit> {
        columns::of(self.spec())
    }

    /// Lets the workers write the rows that fit in machine words as CSV, with all the columns. Those then come as
    /// [`Event::Text`].
    #[doc(hidden)]
    pub fn write_csv_on_workers(&mut self) {
        let row = csv_row::CsvRow::new(self.spec());
        self.options.format = row.map(|row| mwckit_search::RowFormat(Arc::new(move |hit, out| row.write(hit, out))));
    }

    /// Runs the search, and calls `observer` on this thread. An error from the observer ends the run. When the monitor
    /// stops it, a ranking still hands over its best so far, and the error is [`Stopped`].
    pub fn run(&self, mut observer: impl FnMut(Event) -> io::Result<()>) -> Result<Summary> {
        let mut started = Some(Instant::now());
        let summary = self.search.run(&self.options, |event| {
            if let Event::Progress(tally) = &event {
                self.report(tally);
                if started.take_if(|started| started.elapsed() > PATIENCE).is_some() && tally.probable == 0 {
                    self.monitor.note("no prime yet: --estimate tells how long one should take");
                }
            }
            observer(event)
        })?;
        if summary.finished { Ok(summary) } else { Err(Stopped.into()) }
    }

    /// All its rows, or an error if a prime's order stays undecided.
    pub(crate) fn hits(&self) -> Result<Vec<Hit>> {
        let mut hits = Vec::new();
        self.run(|event| {
            match event {
                Event::Hit(hit) => hits.push(hit),
                Event::Undecided { generator, .. } => {
                    return Err(io::Error::other(format!("{generator}: {UNDECIDED}")));
                }
                _ => {}
            }
            Ok(())
        })?;
        Ok(hits)
    }

    /// Progress is toward the count if there is one, and else through the candidates. One hit shows no progress, so in a
    /// short range the candidates are counted instead.
    fn report(&self, tally: &Tally) {
        let saturated = |count: u128| u64::try_from(count).unwrap_or(u64::MAX);
        let shows_progress = |&count: &u64| count > 1 || self.search.candidates() > SHORT_RANGE;
        if let Some(count) = self.spec().count.filter(|_| self.spec().limit.is_none()).filter(shows_progress) {
            self.monitor.activity(&format!("{} candidates", tally.candidates));
            self.monitor.count(tally.hits, count, "hits");
        } else {
            let own = self.search.candidates().div_ceil(self.options.shard.map_or(1, Shard::count).into());
            self.monitor.activity(&format!("{} primes", tally.probable));
            self.monitor.count(saturated(tally.candidates), saturated(own), "candidates");
        }
    }
}

pub(crate) fn finds_safe_primes(spec: &Spec) -> bool {
    spec.require == Require::SafePrime
}
