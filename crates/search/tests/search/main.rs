//! Whole searches against the reference windows and against plain loops on GMP.

mod brute_force;
mod impossible;
mod orders;
mod plain;
mod scored;
mod splitting;
mod windows;
mod word_hits;

use std::num::NonZeroUsize;

use mwckit_model::Family;
use mwckit_search::{Candidates, Event, Hit, Kernel, Options, Progression, Search, Spec};
use rug::Integer;
use rug::integer::IsPrime;

fn is_prime(n: &Integer) -> bool {
    *n > 1 && n.is_probably_prime(24) != IsPrime::No
}

fn is_safe(m: &Integer) -> bool {
    is_prime(m) && m.is_odd() && is_prime(&Integer::from(m >> 1))
}

fn range(from: impl Into<Integer>, to: impl Into<Integer>) -> Progression {
    Progression::new(from.into(), &to.into(), 1.into()).unwrap()
}

fn multipliers(family: Family, base: impl Into<Integer>, lag: usize, range: Progression) -> Spec {
    Spec::new(family, base.into(), lag, Candidates::Range(range))
}

fn options(kernel: Kernel, threads: usize) -> Options {
    let mut options = Options::default();
    options.kernel = kernel;
    options.threads = NonZeroUsize::new(threads);
    options
}

fn hits(search: &Search, options: &Options) -> Vec<Hit> {
    let mut hits = Vec::new();
    let observer = |event| {
        match event {
            Event::Hit(hit) => hits.push(hit),
            Event::Undecided { generator, .. } => panic!("undecided: {generator}"),
            _ => {}
        }
        Ok(())
    };
    assert!(search.run(options, observer).unwrap().finished);
    hits
}
