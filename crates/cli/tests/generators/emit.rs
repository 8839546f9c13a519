use mwckit::{EmitRequest, Monitor, Progress, Stopped};
use mwckit_model::{Family, Generator};
use mwckit_tables::claims::CLAIM_COLUMNS;
use mwckit_tables::code::{self, Entry, Language};
use mwckit_tables::read::Table;
use rug::Integer;

use crate::harness::{Runs, assert_contains, bash, mwckit, repository, run_in, run_with};

/// Each table that `mwckit-rng` takes constants from, and the file that they are in.
const EMITTED: [(&str, &str); 2] =
    [("data/generators.csv", "crates/rng/src/constants.rs"), ("results/records.csv", "crates/rng/src/records.rs")];

fn read(path: &str) -> String {
    std::fs::read_to_string(repository().join(path)).unwrap()
}

#[test]
fn the_constants_of_the_crate_are_those_of_the_tables() {
    let code_of = |text: &str| text.lines().filter(|line| !line.starts_with("//")).collect::<Vec<_>>().join("\n");
    for (table, file) in EMITTED {
        let rows = Table::read(&repository().join(table), &CLAIM_COLUMNS).unwrap().into_rows();
        let entries: Vec<Entry> = rows.iter().map(|row| Entry::of_row(row).unwrap()).collect();
        let expected = code::constants(&entries, Language::Rust, None);
        assert!(code_of(&read(file)) == code_of(&expected), "run `mwckit emit {table} -o {file}`");
    }
}

#[test]
#[ignore = "slow"]
fn the_periods_in_the_crate_are_proved_again() {
    for (table, file) in EMITTED {
        assert_eq!(mwckit("emit --lang rust").args([table]).current_dir(repository()).text(), read(file));
    }
}

#[test]
fn constants_carry_what_was_proved() {
    let expected = "// Written by `mwckit emit`. Emit it again instead of editing it.

// Name: mine
// Parameters: mwc, base 2^32, lag 1, multiplier 4294967118; m = a*b^r-1
// Period: 9223371654602686463, about 2^63.00 (proved)
// Modulus: safe-prime
pub const MINE_BASE_BITS: u32 = 32;
pub const MINE_LAG: usize = 1;
pub const MINE_MULTIPLIER: u64 = 0xffffff4e;
";
    assert_eq!(
        mwckit("emit --base 2^32 --multiplier 2^32-178 --name mine --lang rust").current_dir(repository()).text(),
        expected
    );
}

#[test]
fn what_is_false_is_refused_and_the_old_file_stays() {
    let folder = tempfile::tempdir().unwrap();
    let [table, file] = ["table.csv", "old.rs"].map(|name| folder.path().join(name).to_str().unwrap().to_owned());
    std::fs::write(&file, "old").unwrap();
    mwckit("emit --base 2^32 --multiplier 4294967119 -o")
        .args([&file])
        .current_dir(repository())
        .run()
        .expect(1, "composite");
    mwckit("emit --preset mwc64x --period m-1 -o")
        .args([&file])
        .current_dir(repository())
        .run()
        .expect(1, "nothing was written");
    std::fs::write(&table, "base,multiplier,period\n2^32,4294967118,(m-1)/2\n2^32,4294967118,m-1\n").unwrap();
    mwckit("emit").args([&table, "-o", &file]).current_dir(repository()).run().expect(1, "line 3");
    std::fs::write(&table, "base,multiplier\n2^32,4294967118\n2^32,oops\n").unwrap();
    mwckit("emit").args([&table, "-o", &file]).current_dir(repository()).run().expect(2, "line 3");
    mwckit("emit --lang c").args([&table, "-o", &table]).current_dir(repository()).run().expect(2, "would replace");
    assert_eq!(std::fs::read_to_string(file).unwrap(), "old");
    assert!(mwckit("emit --lang c --row 1").args([&table]).text().contains("#define MWC_B32_R1_MULTIPLIER "));
}

#[test]
fn what_is_undecided_says_so() {
    let code = mwckit("emit --preset cmwc4096 --time-limit 0 --lang c")
        .current_dir(repository())
        .run()
        .expect(3, "not verified")
        .stdout;
    assert!(code.contains("// Period: not established\n") && code.contains("// NOT VERIFIED"), "{code}");
}

#[test]
fn a_long_jump_heeds_the_time_limit_and_a_short_one_outlasts_it() {
    let folder = tempfile::tempdir().unwrap();
    let emit = |flags: &str| run_in(folder.path(), &format!("emit --preset cmwc4096 --generator -o code.h {flags}"));
    emit("--jump 2^255 --time-limit 0").expect(3, "not verified");
    let code = std::fs::read_to_string(folder.path().join("code.h")).unwrap();
    assert_contains(&code, "// Skips 2^255 outputs.");
    emit("--jump m-9 --time-limit 0.1").expect(3, "the jump was not computed in time");
    assert_eq!(std::fs::read_to_string(folder.path().join("code.h")).unwrap(), code);
}

#[test]
fn a_long_jump_reports_its_progress_and_can_be_stopped() {
    let monitor = Monitor::default();
    let stopper = monitor.clone();
    let monitor = monitor.on_progress(move |progress| {
        // The jump takes 100,000 squarings, and no power of the check does.
        if matches!(progress, Progress::Count { total: 100_000, .. }) {
            stopper.stop();
        }
    });
    let mut request = EmitRequest::default();
    request.generator.preset = Some("cmwc4096".into());
    request.lang = Some(Language::C);
    request.complete = true;
    request.jump = Some("2^100000".into());
    assert!(request.run(&monitor).is_err_and(|error| error.is::<Stopped>()));
}

#[test]
fn the_comment_on_a_jump_constant_gives_its_scale() {
    let m: Integer = (Integer::from(0xdfff_ffff_ffff_f7c7_u64) << 64) - 1;
    for (language, start, end) in
        [("c", "_JUMP[", "}"), ("rust", " JUMP:", "];\n"), ("python", "_JUMP:", "\n"), ("js", "#JUMP", "\n")]
    {
        let flags = format!("--multiplier 0xdffffffffffff7c7 --period '>0' --generator --jump 2^64 --lang {language}");
        let code = mwckit(&format!("emit {flags}")).text();
        let between = |start, end| code.split_once(start).unwrap().1.split_once(end).unwrap().0;
        let limbs = between(start, end).split("0x").skip(1).map(|limb| {
            Integer::from_str_radix(limb.split(|letter: char| !letter.is_ascii_hexdigit()).next().unwrap(), 16).unwrap()
        });
        let constant: Integer = limbs.enumerate().map(|(place, limb)| limb << (64 * place)).sum();
        let scale: usize = between("Divide it by b^", " ").parse().unwrap();
        // The word that 2^64 steps make of the word 1.
        let plain = Integer::from_str_radix("c3525c7555e6d4d5e16f4740e8bb8bc4", 16).unwrap();
        assert_eq!(constant, (plain << (64 * scale)) % &m, "{language}");
    }
}

#[test]
fn repeated_refusals_and_warnings_are_counted() {
    let table = |row: &str| format!("family,base,lag,multiplier\n{}", row.repeat(25));
    let run = run_with("emit - --lang c", table("mwc,2^32,1,4294967119\n")).expect(1, "refused: 15 more rows\n");
    assert_eq!((run.stderr.matches("composite, state").count(), run.stdout.as_str()), (10, ""));
    let run = run_with("emit - --lang c --time-limit 0", table("cmwc,2^32-1,4096,18782\n")).expect(3, "15 more rows");
    assert_eq!((run.stderr.matches("not verified").count(), run.stdout.matches("NOT VERIFIED").count()), (10, 25));
}

#[test]
fn code_too_long_for_memory_is_the_same_and_waits_for_the_last_check() {
    let table = format!("base,multiplier\n{}", "2^16,18000\n".repeat(300));
    let code = run_with("emit - --generator --lang c", &table).success().stdout;
    let mut entry = Entry::new(Generator::with_multiplier(Family::Mwc, 65536.into(), 1, 18000.into()).unwrap());
    entry.notes = vec![("Period", "589823999, about 2^29.14 (proved)".into()), ("Modulus", "safe-prime".into())];
    let caution = "a state of 31 bits fails statistical tests within 2^30 bytes: take 64 bits or more";
    entry.notes.push(("CAUTION", caution.into()));
    assert!(code.len() > 1 << 20 && code == code::generators(&vec![entry; 300], Language::C, None).unwrap());
    assert_eq!(run_with("emit - --generator --lang c", table + "2^16,18001\n").expect(1, "line 302").stdout, "");
}

#[test]
#[ignore = "builds 600 moduli of 4 MB, twice"]
fn many_huge_moduli_are_not_held_at_once() {
    let folder = tempfile::tempdir().unwrap();
    let table = format!("base,lag,multiplier\n{}", "2^64,500000,2^64-742\n".repeat(600));
    std::fs::write(folder.path().join("huge.csv"), table).unwrap();
    let run = bash(folder.path(), "ulimit -v 2000000; mwckit emit huge.csv --lang c --time-limit 0").run();
    assert!([1, 3].contains(&run.status) && run.stderr.contains("590 more rows"), "{}", run.stderr);
}

#[test]
fn the_library_refuses_what_the_command_line_does() {
    let mut request = EmitRequest::default();
    request.generator.preset = Some("fmc256".into());
    request.lang = Some(Language::C);
    request.returns = Some(mwckit::Returns::Folded);
    assert_contains(&mwckit::emit(&request).unwrap_err().to_string(), "add --generator");
    request.returns = None;
    request.row = Some(2);
    assert_contains(&mwckit::emit(&request).unwrap_err().to_string(), "give a table");
}

#[test]
fn bad_usage_is_named() {
    for (flags, cause) in [
        ("--preset fmc256", "--lang"),
        ("--lang go --preset fmc256", "rust, c or python"),
        ("--lang c", "give a table"),
        ("--lang c --preset fmc256 --jump 5", "--generator"),
        ("--lang c --preset fmc256 --generator --jump far", "--jump"),
        ("--lang c data/generators.csv --preset fmc256", "not both"),
        ("--lang c data/generators.csv --row 0", "from 1 to"),
        ("--lang c --generator --preset ranlux24", "does not discard"),
        ("--lang c --generator --preset gsl-ranlxd1", "give --preset ranlux48_base"),
        ("--lang c --generator --preset ranluxpp", "give --preset ranlux24_base"),
        ("--lang c no-such.csv", "no-such.csv"),
        ("--lang c --generator --base 2^128 --multiplier 2^128-10408", "at most 2^64"),
        ("--lang c --generator --base 10 --coefficients 3,9", "would not fit"),
    ] {
        assert_eq!(mwckit(&format!("emit {flags}")).current_dir(repository()).run().expect(2, cause).stdout, "");
    }
}
