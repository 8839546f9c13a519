//! Lists of multipliers as people keep them. PARI/GP finds each of these to give a safe prime.

use crate::harness::{Runs, assert_contains, bash, repository, run, run_in, run_with};

const THREE: [&str; 3] = ["4294967118", "4294966893", "4294966830"];
const FIVE: [&str; 5] = ["18000", "18030", "18273", "18513", "18879"];

#[test]
fn a_list_is_audited_in_every_form() {
    let words = THREE.map(|text| text.parse::<u64>().unwrap().to_le_bytes()).concat();
    let (wide, narrow) = ("--base 2^32 --primality safe-prime", "--base 2^16 --primality safe-prime");
    for (file, flags, expected) in [
        (THREE.join("\n").into_bytes(), wide, &THREE[..]),
        ([b"safeprimes_base32", &words[..]].concat(), "", &THREE),
        (FIVE.join(", ").into_bytes(), narrow, &FIVE),
        (
            format!("static const unsigned a[] = {{ /* MWC */\n  {}\n}};\n", FIVE.join("u, ")).into_bytes(),
            narrow,
            &FIVE,
        ),
    ] {
        let judged = run_with(&format!("verify - {flags} --format csv"), &file).success();
        assert_eq!(judged.column("multiplier"), expected);
        assert!(judged.column("primality").iter().all(|claim| claim == "safe-prime"));
        let base = if expected.len() == 3 { "2^32" } else { "2^16" };
        assert_eq!(
            run_with(&format!("search --base {base} --multipliers-file - --format csv"), &file).column("multiplier"),
            expected
        );
    }
}

#[test]
fn numpy_files_are_audited() {
    let folder = repository().join("crates/tables/tests/formats/fixtures");
    for file in ["flat.npy", "fortran.npy", "stored.npz", "deflated.npz"] {
        let judged = run_in(&folder, &format!("verify {file} --base 2^16 --primality safe-prime --format csv"));
        assert_eq!(judged.success().column("multiplier"), ["18000", "30903", "36969"]);
    }
}

#[test]
fn every_command_that_reads_generators_reads_a_gzipped_list() {
    let folder = tempfile::tempdir().unwrap();
    bash(folder.path(), "echo 18000, 36969 | gzip > list.gz").run().success();
    for command in ["verify", "certify", "emit --lang python", "report", "plot scores"] {
        let printed = bash(folder.path(), &format!("mwckit {command} list.gz --base 2^16")).text();
        assert!(["36969", "0x9069", "1211400191"].iter().any(|part| printed.contains(part)), "{command}: {printed}");
        bash(folder.path(), &format!("mwckit {command} list.gz")).run().refused("--base");
    }
}

#[test]
fn the_closing_line_says_what_was_assumed_and_not_claimed() {
    let judged = run_with("verify -", format!("multiplier\n{}", THREE.join("\n")));
    let closing = judged.stderr.lines().last().unwrap();
    assert_eq!(closing, "3 rows: no claim; 3 composite, 0 of unknown period; the base was assumed to be 2^64");
}

#[test]
fn faults_that_repeat_are_counted() {
    let judged = run_with("verify - --base 2^16 --format csv", "18000\n".to_owned() + &"70000\n".repeat(50));
    assert_eq!((judged.stderr.matches("less than the base").count(), judged.rows().len()), (10, 51));
    judged.expect(2, "40 more rows have faults");
    run_with("verify - --base 2^16", "18000\n18030\noops\n18273\n").expect(2, "line 3");
}

#[test]
fn a_period_of_a_few_digits_is_read_to_those() {
    // CMWC with base 2^32, lag 8 and this multiplier has period (m-1)/64.
    let claim =
        |period: &str| run_with("verify -", format!("family,base,lag,a,period\ncmwc,2^32,8,4224759397,{period}"));
    claim("7.644 x 10^84").expect(0, "read to the digits printed");
    claim("7.645 x 10^84").expect(1, "read to the digits printed");
}

#[test]
fn the_kernels_give_the_rows_that_one_generator_at_a_time_does() {
    for (base, lag, from) in
        [("2^32", 1, "b-1"), ("2^64", 3, "b-1"), ("10^9+1", 2, "b-1"), ("2^16", 1, "400"), ("7", 2, "6")]
    {
        let form = format!("--base {base} --lag {lag}");
        let list =
            |require| run(&format!("search {form} --from {from} --require {require} --count 12 --format list")).stdout;
        let list = list("safe-prime") + &list("prime") + &"2\n3\n5\n6\n".repeat(4);
        let line = format!(
            "verify - {form} --primality safe-prime --period (m-1)/2 --format csv --columns verdict,true_period,proof,true_primality,index"
        );
        let together = run_with(&line, &list).stdout;
        assert_eq!(together.lines().count(), 1 + list.lines().count(), "{form}");
        assert_contains(&together, "\nfalse,");
        assert_contains(&together, "prime,");
        let alone = |part: &[&str]| run_with(&line, part.join("\n")).stdout.split_once('\n').unwrap().1.to_owned();
        // Fewer than eight rows never make a line for a kernel.
        let alone: String = Vec::from_iter(list.lines()).chunks(7).map(alone).collect();
        assert_eq!(together.split_once('\n').unwrap().1, alone, "{form}");
    }
}

#[test]
fn the_short_way_to_a_csv_row_gives_the_bytes_of_the_columns() {
    let mut table = String::from("name,family,base,lag,multiplier,period,primality\n");
    for (family, base, lag) in [("mwc", "2^32", 1), ("fmc", "2^31", 1), ("cmwc", "2^16-1", 2), ("mwc", "1000", 3)] {
        let flags = format!("--family {family} --base {base} --lag {lag} --require prime --rank none --min-score 0");
        let found = crate::harness::run(&format!("search {flags} --dims 2 --count 100 --format csv")).success();
        for (place, row) in found.rows().iter().enumerate() {
            let name = ["", "=1+1", "\"a, \"\"b\"\"\"", "\"#7\""][place % 4];
            let period = ["", "(m-1)/2", &row["period"], "~2^63", "+5"][place % 5];
            let primality = ["", "prime", "safe-prime"][place % 3];
            table += &format!("{name},{family},{base},{lag},{},{period},{primality}\n", row["multiplier"]);
        }
    }
    table += &crate::harness::run("search --base 2^32 --count 2000 --format csv --columns family,base,lag,multiplier")
        .stdout
        .lines()
        .skip(1)
        .fold(String::new(), |rows, row| rows + "," + row + ",(m-1)/2,\n");
    let short = run_with("verify - --format csv --threads 1", &table).expect(1, "").stdout;
    let general =
        run_with(&format!("verify - --format csv --columns {}", short.lines().next().unwrap()), &table).stdout;
    assert!(short.lines().count() > 2300 && short.lines().eq(general.lines()));
}
