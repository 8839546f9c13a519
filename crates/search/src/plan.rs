//! Cuts the candidates into blocks, and builds the tables that a lag's blocks share.

use std::ops::Range;
use std::sync::Arc;

use crate::admissible::Admissible;
use crate::base::Base;
use crate::cost::Costs;
use crate::requirement::LagBound;
use crate::sieve::{DeepSieve, SHALLOW, Sieve, Target, primes_to};
use crate::space::Line;
use crate::{Kernel, Search, Shard};

/// What the blocks of one lag share.
pub(crate) struct Plan {
    /// The lag, then each further one at which the requirement must hold, with its bound on the index.
    pub(crate) lags: Vec<LagBound>,
    pub(crate) base: Arc<Base>,
    pub(crate) costs: Costs,
    pub(crate) sieve: Option<Sieve>,
    /// For slow tests. It may serve many lags.
    pub(crate) deep: Option<Arc<DeepSieve>>,
    /// The primes for trial division of candidates that form no line.
    pub(crate) trial_primes: Vec<u32>,
    block: u32,
    /// The plan is made anew at this position.
    until: u128,
}

/// A piece of work for one thread.
pub(crate) struct Block {
    pub(crate) start: u128,
    pub(crate) len: u32,
    pub(crate) line: Option<Line>,
    pub(crate) plan: Arc<Plan>,
}

/// What comes next in a scan.
pub(crate) enum Task {
    Block(Block),
    /// So many candidates, up to the position `end`, that cannot be hits.
    PassOver {
        count: u128,
        end: u128,
    },
}

/// The blocks of one shard, in scan order.
pub(crate) struct Planner<'s> {
    search: &'s Search,
    kernel: Kernel,
    shard: Shard,
    threads: u128,
    position: u128,
    admissible: Option<Admissible<'s>>,
    /// The positions of the current lag that were passed over.
    passed_over: u128,
    plan: Option<Arc<Plan>>,
    base: Arc<Base>,
    deep: Option<Arc<DeepSieve>>,
}

impl<'s> Planner<'s> {
    pub(crate) fn new(search: &'s Search, kernel: Kernel, shard: Shard, threads: usize, position: u128) -> Self {
        let base = Arc::new(Base::new(&search.spec));
        Self {
            search,
            kernel,
            shard,
            threads: threads as u128,
            position,
            admissible: None,
            passed_over: 0,
            plan: None,
            base,
            deep: None,
        }
    }

    fn plan(&mut self, start: u128) -> Plan {
        let Search { spec, space, .. } = self.search;
        let section = space.section(start);
        let costs = Costs::new(spec, section.lag, self.kernel);
        let deep = self.deep.take().filter(|deep| start < deep.end());
        self.deep = deep.or_else(|| DeepSieve::new(self.search, self.kernel, self.shard, start).map(Arc::new));

        // A search that stops at a count is planned for the candidates that it should need, and again if it goes on.
        let left = section.end() - start;
        let expected = |count: u64| (2.0 * count as f64 / costs.density()) as u128;
        let reach = spec
            .count
            .map_or(left, |count| left.min(expected(count).max(start - section.start - self.passed_over).max(1)));
        let own = if reach == left { left.div_ceil(self.shard.count().into()) } else { reach };
        let rounds = own.div_ceil(self.threads * u128::from(costs.longest_block()));
        let block = own.div_ceil(self.threads * rounds) as u32;

        let sieve = space.line(start, block).map(|mut line| {
            line.len = block.min(space.longest_line(section));
            let depth = if self.deep.is_some() { SHALLOW } else { costs.depth(line.len, own) };
            Sieve::new(&line, &self.base, self.search.target(&line), depth, self.kernel)
        });
        let deepest = if self.deep.is_some() { SHALLOW.into() } else { (1e10 / costs.bits).min(1e7) };
        // One more trial division pays until the primes reach some dozens of times the size of the modulus.
        let trial_depth = if sieve.is_some() { 0.0 } else { (32.0 * costs.bits).min(deepest) };
        Plan {
            lags: self.search.lags_with_bounds(section.lag),
            base: Arc::clone(&self.base),
            costs,
            sieve,
            deep: self.deep.clone(),
            trial_primes: primes_to(trial_depth as u32).collect(),
            block,
            until: self.deep.as_ref().map_or(u128::MAX, |deep| deep.end()).min(start + reach),
        }
    }
}

impl Planner<'_> {
    fn admissible_run(&mut self, start: u128) -> Range<u128> {
        if self.admissible.take_if(|admissible| start >= admissible.section.end()).is_some() {
            self.passed_over = 0;
        }
        let search = self.search;
        self.admissible.get_or_insert_with(|| Admissible::new(search, search.space.section(start))).next_run(start)
    }
}

impl Search {
    pub(crate) fn lags_with_bounds(&self, lag: usize) -> Vec<LagBound> {
        let lags = [lag].into_iter().chain(self.spec.also_lags.iter().copied());
        lags.map(|lag| (lag, self.requirement.index_bound(lag))).collect()
    }

    pub(crate) fn target(&self, line: &Line) -> Target {
        let powers = [line.power].into_iter().chain(self.spec.also_lags.iter().copied()).collect();
        Target { powers, safe: self.requirement.is_safe() }
    }
}

impl Iterator for Planner<'_> {
    type Item = Task;

    fn next(&mut self) -> Option<Task> {
        let mut chunk = self.shard.next_chunk(&self.search.space, self.position)?;
        let run = self.admissible_run(chunk.start);
        if run.start > chunk.start || run.is_empty() {
            self.position = run.start;
            self.passed_over += run.start - chunk.start;
            let count = self.shard.count_within(&self.search.space, chunk.start..run.start);
            return Some(Task::PassOver { count, end: run.start });
        }
        chunk.end = chunk.end.min(run.end);
        let current = self.plan.take().filter(|plan| chunk.start < plan.until);
        let plan = current.unwrap_or_else(|| Arc::new(self.plan(chunk.start)));
        self.plan = Some(Arc::clone(&plan));

        // The blocks are of equal length, as a short last one would pay the sieve's cost per prime for few candidates.
        let space = &self.search.space;
        let contiguous = space.contiguous(chunk.start).min(chunk.end - chunk.start);
        let len = contiguous.div_ceil(contiguous.div_ceil(plan.block.into())) as u32;
        self.position = chunk.start + u128::from(len);
        Some(Task::Block(Block { start: chunk.start, len, line: space.line(chunk.start, len), plan }))
    }
}
