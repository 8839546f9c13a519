//! Searches beside loops in GMP, PARI/GP and NTL and beside an earlier release, and the cost of a candidate from lag 1
//! to lag 64.
//!
//! We time the whole command, with its rows written as CSV. A peer scans the start of our range, since all of it would take
//! hours, and must find the same multipliers there.

mod baseline;
mod command;
mod peers;
mod scan;

use std::time::Instant;

use mwckit_bench::{Result, duration, header, row, selected};
use mwckit_lattice::{Criteria, Scorer};
use mwckit_model::Family;
use mwckit_model::spectral::LatticeKind;
use mwckit_search::{Kernel, Require, Search};
use rug::Integer;

use scan::Scan;

const B32: u128 = 1 << 32;
const B64: u128 = 1 << 64;

type Peer = (&'static str, fn(&Scan, u32) -> Result<(f64, Vec<Integer>)>);
const GMP: Peer = ("GMP loop", peers::gmp_loop);
const SIEVED: Peer = ("sieved GMP loop", peers::sieved_loop);
const PARI: Peer = ("PARI/GP loop", peers::gp_loop);
const NTL: Peer = ("NTL loop", |scan, len| peers::ntl(scan, len, 0).map(|(seconds, rows)| (seconds, rows.concat())));

fn agree(ours: &[Integer], theirs: impl IntoIterator<Item = Integer>) -> Result<()> {
    let same = !ours.is_empty() && theirs.into_iter().eq(ours.iter().cloned());
    if same { Ok(()) } else { Err("the peer found other multipliers".into()) }
}

/// Each of `kernels` on 2^`ours` candidates, and the peer on the first 2^`theirs`.
fn compare(
    work: &str,
    scan: &Scan,
    kernels: &[Kernel],
    (peer, its_loop): Peer,
    [ours, theirs]: [u32; 2],
) -> Result<()> {
    let (its_seconds, expected) = its_loop(scan, 1 << theirs)?;
    for &kernel in kernels {
        // The portable kernel is several times slower, and gets a shorter range.
        let len = 1 << if kernel.to_string() == "portable" { theirs.max(ours - 2) } else { ours };
        let (seconds, found) = scan.time(kernel, len, 1 << theirs)?;
        agree(&found, expected.clone())?;
        row(&format!("{work}, `{kernel}`"), seconds, peer, its_seconds);
    }
    Ok(())
}

fn fmc_search() -> Result<()> {
    let (scan, short, long) = (Scan::new(B64, 3), 1 << 19, 1 << 30);
    let (theirs, by_ntl) = peers::ntl(&scan, short, 24)?;
    let criteria = Criteria::new("2..24".parse()?);

    // LLL is no spectral test: its vectors can be too long, but never too short.
    let hits = Search::new(scan.spec(short)?)?.hits()?;
    let found: Vec<_> = hits.iter().filter_map(|hit| hit.generator.multiplier().cloned()).collect();
    agree(&found, by_ntl.iter().map(|row| row[0].clone()))?;
    let mut scorer = Scorer::new(criteria);
    for (hit, lengths) in hits.iter().zip(&by_ntl) {
        let exact = scorer.scores(&LatticeKind::Multiplier.of(&hit.generator, 1)?)?.dimensions;
        if exact[0].nu_squared != lengths[1] || exact.iter().zip(&lengths[1..]).any(|(our, lll)| our.nu_squared > *lll)
        {
            return Err(format!("NTL found a shorter vector for {}", hit.generator).into());
        }
    }

    let (seconds, _) = Scan { family: Family::Fmc, ..scan }.run(long, "--top 20 --threads 1")?;
    row("FMC-256 search, top 20, exact in 2..24", seconds / f64::from(long), "NTL method", theirs);
    Ok(())
}

/// A search of 2^`bits` multipliers of base 2^64 at a lag, beside the earlier release: ranked for `fmc`, and else listed.
fn beside_baseline(family: Family, lag: usize, bits: u32) -> Result<()> {
    let kind = if family == Family::Fmc { "ranked FMC search" } else { "safe primes" };
    let work = format!("{kind}, lag {lag}, 2^{bits} candidates");
    baseline::compare(&work, &Scan { family, ..Scan::new(B64, lag) }.words(1 << bits))
}

fn two_threads() -> Result<()> {
    let on = |threads: usize| -> Result<_> {
        let start = Instant::now();
        let (_, found) = Scan::new(B64, 3).run(1 << 31, &format!("--threads {threads}"))?;
        Ok((start.elapsed().as_secs_f64(), found))
    };
    let ((one, expected), (two, found)) = (on(1)?, on(2)?);
    agree(&found, expected)?;
    row("all of 2^31 candidates a·2^192−1, two threads, wall time", two, "one thread", one);
    Ok(())
}

/// A table of its own: safe primes of base 2^64 on each kernel, on ranges of about equal time.
fn curve(kernels: &[Kernel]) -> Result<()> {
    let names: String = kernels.iter().map(|kernel| format!(" `{kernel}` |")).collect();
    println!("\n| lag | bits |{names}\n|---|---|{}", "---|".repeat(kernels.len()));
    for lag in [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 15, 16, 20, 24, 32, 40, 48, 64] {
        let (scan, len) = (Scan::new(B64, lag), (6e9 / ((lag + 1).pow(3) + 60) as f64) as u32);
        let timings = kernels.iter().map(|&kernel| scan.time(kernel, len, len)).collect::<Result<Vec<_>>>()?;
        if timings.iter().any(|(_, found)| *found != timings[0].1) {
            return Err(format!("the kernels disagree at lag {lag}").into());
        }
        let cells: String = timings.iter().map(|&(seconds, _)| format!(" {} |", duration(seconds))).collect();
        println!("| {lag} | {} |{cells}", 64 * (lag + 1));
    }
    Ok(())
}

fn main() -> Result<()> {
    let kernels = Kernel::available();
    let (all, fastest) = (&kernels[..], &kernels[..1]);
    let safe = |name: &str, scan, peer, sizes| compare(&format!("safe primes {name}"), &scan, all, peer, sizes);
    let full_order = |lag| Scan::cmwc(B32 - 1, lag, Require::FullOrder);
    // These two start just above a hit, as the peer would need too long to reach one.
    let lag_256 = Scan { first: 4_294_944_538u32.into(), ..full_order(256) };
    let lag_15 = || Scan { first: 0xfe95_f619_980b_a000_u64.into(), ..Scan::new(B64, 15) };
    let cases: [(&str, &dyn Fn() -> Result<()>); 26] = [
        ("safe-64", &|| safe("a·2^32−1", Scan::new(B32, 1), GMP, [28, 21])),
        ("safe-128", &|| safe("a·2^64−1", Scan::new(B64, 1), GMP, [29, 20])),
        ("safe-256", &|| safe("a·2^192−1", Scan::new(B64, 3), GMP, [29, 19])),
        ("safe-512", &|| safe("a·2^448−1", Scan::new(B64, 7), GMP, [26, 17])),
        ("safe-1024", &|| safe("a·2^960−1", lag_15(), GMP, [24, 15])),
        ("safe-decimal", &|| safe("a·10^18−1", Scan::new(1_000_000_000, 2), PARI, [27, 19])),
        ("safe-odd-base", &|| safe("a·(2^32−1)^2−1", Scan::new(B32 - 1, 2), PARI, [27, 19])),
        ("sieved-128", &|| safe("a·2^64−1", Scan::new(B64, 1), SIEVED, [29, 27])),
        ("sieved-256", &|| safe("a·2^192−1", Scan::new(B64, 3), SIEVED, [29, 26])),
        ("sieved-1024", &|| safe("a·2^960−1", lag_15(), SIEVED, [24, 22])),
        ("peers-pari", &|| compare("safe primes a·2^192−1", &Scan::new(B64, 3), fastest, PARI, [29, 18])),
        ("peers-ntl", &|| compare("safe primes a·2^192−1", &Scan::new(B64, 3), fastest, NTL, [29, 19])),
        ("fmc", &fmc_search),
        ("cmwc-max-order", &|| {
            compare("max-order CMWC, base 2^64, lag 3", &Scan::cmwc(B64, 3, Require::MaxOrder), all, PARI, [23, 17])
        }),
        ("cmwc-full-order", &|| compare("full-order CMWC, base 2^32−1, lag 4", &full_order(4), all, PARI, [24, 17])),
        ("cmwc-64", &|| compare("full-order CMWC, base 2^32−1, lag 64", &full_order(64), fastest, PARI, [17, 13])),
        ("cmwc-256", &|| compare("full-order CMWC, base 2^32−1, lag 256", &lag_256, fastest, PARI, [12, 7])),
        ("baseline-listing", &baseline::screened_listing),
        ("baseline-verify", &baseline::verify),
        ("baseline-ranked-3", &|| beside_baseline(Family::Fmc, 3, 29)),
        ("baseline-ranked-7", &|| beside_baseline(Family::Fmc, 7, 27)),
        ("baseline-ranked-15", &|| beside_baseline(Family::Fmc, 15, 25)),
        ("baseline-lag-6", &|| beside_baseline(Family::Mwc, 6, 27)),
        ("baseline-lag-3", &|| beside_baseline(Family::Mwc, 3, 29)),
        ("threads", &two_threads),
        ("curve", &|| curve(all)),
    ];
    header();
    cases.into_iter().filter(|(name, _)| selected(name)).try_for_each(|(_, case)| case())
}
