//! The loops that a search is measured against. Each returns its seconds for one candidate, and its hits.

use std::path::Path;

use mwckit_bench::{Result, cpp, cpp_with_flags, gp, timed};
use mwckit_search::Require;
use rug::integer::IsPrime;
use rug::ops::Pow;
use rug::{Assign, Integer};

use crate::command::built_by;
use crate::scan::Scan;

/// Safe primes by `mpz_probab_prime_p`.
pub(crate) fn gmp_loop(scan: &Scan, len: u32) -> Result<(f64, Vec<Integer>)> {
    let power = scan.base.clone().pow(scan.lag as u32);
    let (mut found, mut m, mut half) = (Vec::new(), Integer::from(&scan.first * &power) - 1u32, Integer::new());
    let ((), seconds) = timed(|| {
        for k in 0..len {
            if m.is_probably_prime(24) != IsPrime::No {
                half.assign(&m >> 1);
                found.extend((half.is_probably_prime(24) != IsPrime::No).then(|| Integer::from(&scan.first - k)));
            }
            m -= &power;
        }
    });
    Ok((seconds / f64::from(len), found))
}

/// Safe primes of base 2^64 by a plain sieve and `mpz_powm`, on a GMP that has this CPU's own code.
pub(crate) fn sieved_loop(scan: &Scan, len: u32) -> Result<(f64, Vec<Integer>)> {
    // The fastest powers of 4, up to the depth of our own sieve.
    let depth: u32 = match scan.lag {
        1 => 1 << 22,
        2..=3 => 1 << 24,
        _ => 1 << 26,
    };
    let gmp = built_by("build-tuned-gmp", "tuned-gmp", &[])?;
    let flags = ["-march=native".to_owned(), format!("-I{}", gmp.display()), format!("{}/libgmp.a", gmp.display())];
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/peers/sieved_loop.cpp");
    let arguments = [scan.first.to_string(), (64 * scan.lag).to_string(), len.to_string(), depth.to_string()];
    let (seconds, rows) = parse(&cpp_with_flags(&source, &flags, &arguments.each_ref().map(String::as_str), "")?)?;
    Ok((seconds / f64::from(len), rows.concat()))
}

/// `ispseudoprime`, then for an order `znorder`, given the factors of m - 1 = a b^r.
pub(crate) fn gp_loop(scan: &Scan, len: u32) -> Result<(f64, Vec<Integer>)> {
    let Scan { base, lag, first, .. } = scan;
    let test = if scan.require == Require::SafePrime {
        "m = a * p - 1; hit = ispseudoprime(m) && ispseudoprime(m >> 1)".to_owned()
    } else {
        let index = mwckit_search::Search::new(scan.spec(len)?)?.least_index();
        let factors = "matreduce(matconcat([factor(a); f]))";
        format!("m = a * p + 1; hit = ispseudoprime(m) && znorder(Mod(b, m), [m - 1, {factors}]) * {index} == m - 1")
    };
    let (seconds, rows) = parse(&gp(&format!(
        "b = {base}; p = b^{lag}; f = factor(b); f[, 2] *= {lag}; found = List(); start = getabstime();\n\
         forstep(a = {first}, {first} - {len} + 1, -1, {test}; if(hit, listput(found, a)));\n\
         printf(\"%.3f\\n\", (getabstime() - start) / 1000.); foreach(found, a, print(a));\n"
    ))?)?;
    Ok((seconds / f64::from(len), rows.concat()))
}

/// Safe primes a 2^192 - 1 by NTL: for each, the multiplier and the lengths that LLL found up to `dimensions`.
pub(crate) fn ntl(scan: &Scan, len: u32, dimensions: usize) -> Result<(f64, Vec<Vec<Integer>>)> {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/peers/ntl_search.cpp");
    let arguments = [scan.first.to_string(), len.to_string(), dimensions.to_string()];
    let (seconds, rows) = parse(&cpp(&source, &["ntl", "gmp"], &arguments.each_ref().map(String::as_str), "")?)?;
    Ok((seconds / f64::from(len), rows))
}

/// A peer's seconds, on its first line, and its rows of integers.
fn parse(output: &str) -> Result<(f64, Vec<Vec<Integer>>)> {
    let mut lines = output.lines();
    let seconds = lines.next().ok_or("the peer printed nothing")?.trim().parse()?;
    let rows = lines.map(|line| line.split_whitespace().map(str::parse).collect());
    Ok((seconds, rows.collect::<std::result::Result<_, _>>()?))
}
