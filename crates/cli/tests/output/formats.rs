//! The format that a name or a flag asks for, as other programs read it.

use std::fs;

use crate::harness::{Runs, assert_contains, bash, records, run, run_in, run_with};
use crate::read;

const SEARCH: &str = "search --base 2^32 --count 3";

#[test]
fn a_name_that_ends_in_gz_is_gzipped() {
    let folder = tempfile::tempdir().unwrap();
    for (command, name, format) in [(SEARCH, "a.csv", "csv"), (SEARCH, "a.npy", "npy"), ("presets", "a.md", "markdown")]
    {
        let unpacked = bash(folder.path(), &format!("mwckit {command} -o {name}.gz && gzip -dc {name}.gz")).run();
        assert_eq!(unpacked.success().bytes, run(&format!("{command} --format {format}")).bytes);
    }
    run_in(folder.path(), "verify a.csv.gz").expect(0, "3 true");
}

#[test]
fn a_format_that_is_not_written_gets_a_note() {
    let folder = tempfile::tempdir().unwrap();
    for command in [SEARCH, "presets", "verify --preset mwc40"] {
        let said = |flags: &str| run_in(folder.path(), &format!("{command} {flags}")).success().stderr;
        assert_eq!(said("-o out.xlsx").matches("no .xlsx tables, so out.xlsx gets aligned text").count(), 1);
        for flags in ["-o out", "-o out.txt", "-o out.7", "-o out.csv", "-o out.TEX", "-o out.tsv --format table"] {
            assert!(!said(flags).contains("aligned text"), "{command} {flags}");
        }
    }
}

#[test]
fn a_shard_is_a_csv_of_its_rows_and_nothing_else() {
    for (flags, has_rows) in [
        ("--base 2^16 --coefficients '-1 1..99 1..99' --all", true),
        ("--base 2^32 --to 2^32-10^4 --top 2", true),
        ("--base 2^32 --to 2^32-9", false),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let whole = run(&format!("search {flags} --format csv")).success();
        // This reader refuses a line with too few or too many cells.
        let rows = run(&format!("search {flags} --shard 0/1")).success().rows();
        assert_eq!((rows.len(), !rows.is_empty()), (whole.rows().len(), has_rows));
        for (row, expected) in rows.iter().zip(whole.rows()) {
            assert!(expected.iter().all(|(name, cell)| row[name] == *cell), "{row:?}");
        }
        for name in ["0.csv", "0.csv.gz"] {
            run_in(folder.path(), &format!("search {flags} --shard 0/1 -o {name}")).success();
            assert_eq!(run_in(folder.path(), &format!("merge {name} --format csv")).success().stdout, whole.stdout);
            assert_eq!(
                run_in(folder.path(), &format!("verify {name} --format csv")).success().rows().len(),
                rows.len()
            );
        }
    }
}

#[test]
fn stored_shards_of_versions_1_and_2_merge() {
    let folder = tempfile::tempdir().unwrap();
    let second = include_str!("fixtures/shard-v2.csv");
    fs::write(folder.path().join("0.csv"), include_str!("../search/fixtures/shard-v1.csv")).unwrap();
    fs::write(folder.path().join("1.csv"), second).unwrap();
    let whole = run("search --base 2^32 --sample 10^5 --seed 1 --top 3").success().stdout;
    assert_eq!(run_in(folder.path(), "merge 0.csv 1.csv").success().stdout, whole);

    let lines: Vec<&str> = second.lines().collect();
    for (changed, cause) in [
        (second.replace(r#"version"":2"#, r#"version"":3"#), "format version 3"),
        (lines[..3].join("\n"), "is unfinished"),
        (second[..second.len() - 9].to_owned(), "is unfinished"),
        ([lines[0], lines[2], lines[3]].join("\n"), "was changed"),
        (format!("{second}{}", lines[1]), "was changed"),
    ] {
        fs::write(folder.path().join("1.csv"), changed).unwrap();
        run_in(folder.path(), "merge 0.csv 1.csv").refused(cause);
    }
}

const CLAIMS: &str = r"name,base,multiplier,period
a|b & c_d \ e,2^32-1,7,(m - 1) * 2^(r-1)
[1] *x* 5% #{$}<~>--,2^16,18000,~2^29
";
const COLUMNS: &str = "--columns name,base,multiplier,period,true_primality";

#[test]
fn markdown_keeps_text_as_text() {
    let expected = r"| name | base | multiplier | period | true\_primality |
|---|---|--:|---|---|
| a\|b \& c\_d \\ e | 2^32-1 | 7 | (m - 1) \* 2^(r-1) | composite |
| \[1\] \*x\* 5% \#{\$}\<\~\>-- | 2^16 | 18000 | \~2^29 | safe-prime |
";
    assert_eq!(run_with(&format!("verify - {COLUMNS} --format markdown"), CLAIMS).stdout, expected);
}

#[test]
fn latex_keeps_text_as_text_and_sets_formulas() {
    let expected = r"\begin{tabular}{llrll}
\toprule
name & base & multiplier & period & true\_primality \\
\midrule
a\textbar{}b \& c\_d \textbackslash{} e & $2^{32}-1$ & 7 & $(m - 1) \cdot  2^{(r-1)}$ & composite \\
{}[1] *x* 5\% \#\{\$\}\textless{}\textasciitilde{}\textgreater{}-{}- & $2^{16}$ & 18000 & \textasciitilde{}2\textasciicircum{}29 & safe-prime \\
\bottomrule
\end{tabular}
";
    assert_eq!(run_with(&format!("verify - {COLUMNS} --format latex"), CLAIMS).stdout, expected);
    let list = run("verify --base 2^16 --coefficients '-1 0 489' --columns coefficients --format latex");
    assert_contains(&list.stdout, "\n-1 0 489 \\\\\n");
}

#[test]
fn the_extension_chooses_the_markup_even_for_no_row() {
    let folder = tempfile::tempdir().unwrap();
    for (name, expected) in [
        ("none.md", "| lag |\n|---|\n"),
        ("none.tex", "\\begin{tabular}{l}\n\\toprule\nlag \\\\\n\\midrule\n\\bottomrule\n\\end{tabular}\n"),
    ] {
        run_in(folder.path(), &format!("search --base 2^32 --to 2^32-9 --columns lag -o {name}")).success();
        assert_eq!(read(folder.path(), name), expected);
    }
}

#[test]
fn text_that_looks_guarded_is_guarded_again() {
    let claims = r#"[{"name": "=1+1", "multiplier": 7}, {"name": "'=1+1", "multiplier": 7}]"#;
    let rows = records(&run_with("verify - --base 10 --format csv", claims).stdout);
    assert_eq!([&rows[0]["name"], &rows[1]["name"]], ["'=1+1", "''=1+1"]);
}
