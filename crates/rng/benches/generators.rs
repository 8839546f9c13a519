//! The generators beside the usual choices in Rust, RANLUX++ beside `std::ranlux48`, and `mwckit stream`.

use std::convert::Infallible;
use std::hint::black_box;
use std::io::Read;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use mwckit_bench::{Result, best_of, cpp, header, row, run, selected};
use mwckit_rng::rand_core::{Rng, SeedableRng, TryRng, utils};
use mwckit_rng::{Fmc128, Fmc256, Gmwc256, Jumpable, Mwc256, Ranlux48, Ranluxpp};

const WORDS: u64 = 20_000_000;
const RUNS: usize = 7;

/// A peer that is only a step on one integer.
struct InlineRng<S, F>(S, F);

impl<S, F: Fn(&mut S) -> u64> TryRng for InlineRng<S, F> {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> std::result::Result<u32, Infallible> {
        Ok(self.next_u64() as u32)
    }

    fn try_next_u64(&mut self) -> std::result::Result<u64, Infallible> {
        Ok(self.1(&mut self.0))
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> std::result::Result<(), Infallible> {
        utils::fill_bytes_via_next_word(bytes, || self.try_next_u64())
    }
}

fn lehmer64(state: &mut u128) -> u64 {
    *state = state.wrapping_mul(0xda94_2042_e4dd_58b5);
    (*state >> 64) as u64
}

fn wyrand(state: &mut u64) -> u64 {
    *state = state.wrapping_add(0xa076_1d64_78bd_642f);
    let product = u128::from(*state) * u128::from(*state ^ 0xe703_7ed1_a0b4_28db);
    (product >> 64) as u64 ^ product as u64
}

#[inline(never)]
fn sum(rng: &mut impl Rng) -> u64 {
    (0..WORDS).fold(0, |sum, _| sum.wrapping_add(rng.next_u64()))
}

#[inline(never)]
fn estimate_pi(rng: &mut impl Rng) -> f64 {
    let mut coordinate = || (rng.next_u64() >> 11) as f64 / (1_u64 << 53) as f64;
    let inside = (0..WORDS / 2).filter(|_| coordinate().powi(2) + coordinate().powi(2) < 1.0).count();
    4.0 * inside as f64 / (WORDS / 2) as f64
}

/// Seconds for a u64, for a point of the estimate of pi, and for a kilobyte of `fill_bytes`.
fn measure(rng: impl Rng) -> Result<[f64; 3]> {
    let mut rng = black_box(rng);
    let (_, words) = best_of(RUNS, || black_box(sum(&mut rng)));
    let (pi, points) = best_of(RUNS, || estimate_pi(&mut rng));
    // Six standard deviations.
    if (pi - std::f64::consts::PI).abs() > 0.0032 {
        return Err(format!("the estimate of pi is {pi}").into());
    }
    let mut buffer = [0; 16_000];
    let (_, bytes) = best_of(RUNS, || (0..4000).for_each(|_| rng.fill_bytes(black_box(&mut buffer))));
    Ok([words / WORDS as f64, points / (WORDS / 2) as f64, bytes / 64_000.0])
}

fn seeded<G: Rng + SeedableRng>() -> Result<[f64; 3]> {
    measure(G::seed_from_u64(1))
}

fn fast_generators() -> Result<()> {
    let ours = seeded::<Fmc256>()?;
    let peers = [
        ("xoshiro256++ (rand's `SmallRng`)", seeded::<rand_xoshiro::Xoshiro256PlusPlus>()?),
        ("PCG64", seeded::<rand_pcg::Pcg64>()?),
        ("PCG32", seeded::<rand_pcg::Pcg32>()?),
        ("Lehmer64", measure(InlineRng(0x9e37_79b9_7f4a_7c15_f39c_c060_5ced_c835_u128, lehmer64))?),
        ("SplitMix64", seeded::<rand_xoshiro::SplitMix64>()?),
        ("wyrand", measure(InlineRng(1, wyrand))?),
        ("rand's `StdRng`", seeded::<rand::rngs::StdRng>()?),
        ("our `Fmc128`", seeded::<Fmc128>()?),
        ("our `Mwc256`", seeded::<Mwc256>()?),
        ("our `Gmwc256`", seeded::<Gmwc256>()?),
    ];
    for (index, work) in ["a u64", "a point of Monte Carlo pi", "1 kB of `fill_bytes`"].into_iter().enumerate() {
        for (peer, theirs) in &peers {
            row(&format!("`Fmc256`, {work}"), ours[index], peer, theirs[index]);
        }
    }
    Ok(())
}

fn ranlux() -> Result<()> {
    const DOUBLES: u32 = 2_000_000;
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/peers/ranlux48.cpp");
    let printed = cpp(&source, &[], &[&DOUBLES.to_string()], "")?;
    let (their_sum, theirs) = printed.trim().split_once(' ').ok_or("the peer printed no time")?;
    let theirs = theirs.parse::<f64>()? / f64::from(DOUBLES);

    let (sum, same_engine) = best_of(3, || {
        let mut rng = Ranlux48::from_cpp_seed(black_box(0));
        (0..DOUBLES).map(|_| rng.next_output() as f64 / (1_u64 << 48) as f64).sum::<f64>()
    });
    if sum != their_sum.parse::<f64>()? {
        return Err(format!("Ranlux48 sums to {sum}, std::ranlux48 to {their_sum}").into());
    }
    let mut rng = Ranluxpp::seed_from_u64(black_box(1));
    let (_, ours) = best_of(RUNS, || black_box((0..DOUBLES).map(|_| rng.next_f64()).sum::<f64>()));
    row("`Ranluxpp`, a 48-bit double", ours / f64::from(DOUBLES), "`std::ranlux48`", theirs);
    row("`Ranlux48`, a 48-bit double", same_engine / f64::from(DOUBLES), "`std::ranlux48`", theirs);

    const STREAMS: u64 = 1_000_000;
    let streams = || Ranluxpp::seed_from_u64(1).streams(Ranluxpp::seed_jump()).take(STREAMS as usize);
    let (jumped, by_jump) = best_of(3, || streams().map(black_box).last());
    let (seeded, by_power) = best_of(1, || {
        (1..=STREAMS).map(|seed| black_box(Ranluxpp::seed_from_u64(seed))).fold(None, |_, rng| Some(rng))
    });
    if jumped != seeded {
        return Err("the millionth stream differs from seed 1000000".into());
    }
    row("a million `Ranluxpp` streams by one jump", by_jump, "our `seed_from_u64` for each", by_power);
    Ok(())
}

/// Wall-clock seconds to read a gigabyte that `command` prints, and its last bytes.
fn read_gigabyte(command: &mut Command) -> Result<(f64, Vec<u8>)> {
    let mut child = command.stdout(Stdio::piped()).spawn()?;
    let mut pipe = child.stdout.take().ok_or("no pipe")?;
    let mut buffer = vec![0; 125_000];
    let start = Instant::now();
    (0..8000).try_for_each(|_| pipe.read_exact(&mut buffer))?;
    let seconds = start.elapsed().as_secs_f64();
    drop(pipe);
    child.wait()?;
    Ok((seconds, buffer))
}

fn stream() -> Result<()> {
    let build = ["build", "--release", "--quiet", "--package", "mwckit", "--target-dir"];
    let this = std::env::current_exe()?;
    let target = this.ancestors().nth(3).ok_or("the benchmark is not in a target folder")?;
    run(Command::new(env!("CARGO")).args(build).arg(target), "")?;
    let mut mwckit = Command::new(target.join("release/mwckit"));
    let (ours, bytes) = read_gigabyte(mwckit.args(["stream", "--preset", "fmc256", "--format", "raw"]))?;

    let mut rng = Fmc256::seed_from_u64(0);
    let mut expected = vec![0; bytes.len()];
    rng.advance((1_000_000_000 - bytes.len() as u128) / 8);
    rng.fill_bytes(&mut expected);
    if bytes != expected {
        return Err("the stream is not that of Fmc256".into());
    }
    let (theirs, _) = read_gigabyte(Command::new("cat").arg("/dev/urandom"))?;
    row("1 GB of `stream --preset fmc256 --format raw` through a pipe", ours, "`cat /dev/urandom`", theirs);
    Ok(())
}

fn main() -> Result<()> {
    header();
    if selected("fmc") {
        fast_generators()?;
    }
    if selected("ranlux") {
        ranlux()?;
    }
    if selected("stream") {
        stream()?;
    }
    Ok(())
}
