//! What `verify` and its neighbours say that they were asked. The primes are PARI/GP's.

use std::fs;

use mwckit::{GeneratorChoice, SearchRequest};

use crate::harness::{assert_contains, run, run_in, run_with};
use crate::verify;

#[test]
fn holds_is_empty_where_nothing_was_claimed() {
    let table = "base,multiplier,period,modulus\n10,7,22,\n10,7,23,\n10,7,,\n10,7,,69\n10,7,,70\n10,x,1,\n";
    let judged = run_with("verify - --format csv", table).expect(2, "2 true, 2 false, 0 unknown; 1 with no claim");
    assert_eq!(judged.column("holds"), ["true", "false", "", "true", "false", ""]);
    assert_contains(&run_with("verify - --format json", table).stdout, r#""holds": false,"#);
    assert_eq!(judged.column("verdict"), ["true", "false", "true", "true", "false", "unknown"]);
}

#[test]
fn people_see_no_claim_and_the_generator_as_it_was_read() {
    let judged = run_with("verify - --base 2^16", "18000\n18001\n").expect(0, "2 rows: no claim; 1 composite");
    assert_eq!(judged.stdout.matches("no claim").count(), 2);
    assert_contains(&judged.stdout, "mwc, base 2^16, lag 1, multiplier 18001");
}

#[test]
fn a_base_that_nobody_gave_is_compared_with_the_usual_ones() {
    run("verify --multiplier 4294967118").expect(0, "with --base 2^32, m is a safe prime");
    assert!(!run("verify --multiplier 4294967118 --base 2^64").success().stderr.contains("--base 2^32"));
}

#[test]
fn a_first_argument_that_is_no_file_is_a_preset_or_a_multiplier() {
    for command in ["verify", "certify", "spectral", "state", "stream --count 3", "emit --lang c"] {
        let same = |argument: &str, flags: &str| {
            let [bare, flagged] = [argument, flags].map(|words| run(&format!("{command} {words}")).success().stdout);
            assert!(!bare.is_empty() && bare == flagged, "{command} {argument}");
        };
        same("mwc128", "--preset mwc128");
        same("4294967118 --base 2^32", "--multiplier 4294967118 --base 2^32");
        run(&format!("{command} mwc128.csv")).refused("mwc128.csv");
    }
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("mwc128"), "base,multiplier\n10,7\n").unwrap();
    assert_eq!(run_in(folder.path(), "verify mwc128 --format csv").column("multiplier"), ["7"]);
    run("verify fmc265").refused("did you mean fmc256");
    assert_eq!(verify("mwc256").1["name"], "mwc256");
}

#[test]
fn every_ranlux_that_runs_is_listed() {
    let names = run("presets --format csv").success().column("name");
    assert!(["ranluxpp", "ranlux24", "ranlux48"].iter().all(|name| names.iter().any(|listed| listed == name)));
}

#[test]
fn the_library_refuses_what_the_command_does() {
    let request = SearchRequest::default().base(65536).multipliers(18000).from(1).to(9);
    assert_contains(&mwckit::search(&request).unwrap_err().to_string(), "--multipliers");
    let lcg = GeneratorChoice::default().multiplier(5).base(10);
    let mut request = mwckit::SpectralRequest::default().generator(lcg);
    request.generator.modulus = Some(64.into());
    assert_contains(&mwckit::score(&request).err().unwrap().to_string(), "give only --multiplier");
}

#[test]
fn a_huge_part_is_given_by_its_size() {
    let described = run("verify --part 'lcg modulus=2^(2^25-1) multiplier=5 increment=1'").success();
    assert!(described.stdout.len() < 2000);
}

#[test]
fn huge_parts_heed_the_time_limit() {
    let part = |k: u32| format!(" --part 'mwc base=2^32 lag=2^20-1 multiplier=2^32-{k}'");
    let parts: String = (188..196).map(part).collect();
    let started = std::time::Instant::now();
    run(&format!("verify{parts} --time-limit 1")).expect(3, "--time-limit");
    assert!(started.elapsed().as_secs() < 15);
}
