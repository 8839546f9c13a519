//! What reaches a terminal: no control character of the user's, and tables that fit.

use std::fs;

use crate::harness::{Runs, assert_contains, bash, run, run_with};

/// What a script writes to a terminal of 100 columns. `claims.csv` holds `claims`.
fn on_terminal(script: &str, claims: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("claims.csv"), claims).unwrap();
    fs::write(folder.path().join("script"), format!("stty cols 100 rows 50; {script}")).unwrap();
    let spawn = "python3 -c 'import pty; pty.spawn([\"bash\", \"script\"])'";
    bash(folder.path(), spawn).text().replace("\r\n", "\n")
}

const ESCAPES: &str = "\u{1b}[2J\u{9b}\u{7}\u{7f}";

fn assert_harmless(text: &str) {
    assert!(!text.contains(|letter: char| letter.is_control() && letter != '\n'), "{text:?}");
}

#[test]
fn messages_spell_control_characters_out() {
    for (line, table) in [
        ("verify -", format!("family,multiplier\nx{ESCAPES},5\n")),
        ("emit - --lang c", format!("multiplier,returns\n5,x{ESCAPES}\n")),
        (&format!("verify 'no{ESCAPES}file'"), String::new()),
        (&format!("search --family 'x{ESCAPES}'"), String::new()),
        (&format!("'x{ESCAPES}'"), String::new()),
    ] {
        assert_harmless(&run_with(line, table).expect(2, "error").stderr);
    }
}

#[test]
fn no_format_steers_a_terminal_but_a_file_keeps_the_text() {
    let claims = format!("name,base,multiplier\nred{ESCAPES}end,10,7\n");
    for flags in ["", "--format csv", "--format json", "--format csv -o /dev/tty"] {
        let shown = on_terminal(&format!("mwckit verify claims.csv {flags} 2>/dev/null"), &claims);
        assert_contains(&shown, "red");
        assert_harmless(&shown);
    }
    assert_eq!(run_with("verify - --format csv", claims).column("name"), [format!("red{ESCAPES}end")]);
}

fn assert_fits(shown: &str) {
    assert!(shown.lines().all(|line| line.chars().count() <= 100), "{shown}");
}

#[test]
fn a_search_has_a_heading_and_a_chart() {
    let search = "search --family fmc --sample 2^22 --seed 1 --top 3";
    let shown = on_terminal(&format!("mwckit {search} 2>/dev/null"), "");
    assert_fits(&shown);
    assert!(shown.starts_with("family fmc, base 2^64, lag 3, period (m-1)/2,"), "{shown}");
    let rows = run(&format!("{search} --format csv")).success().rows();
    assert_eq!(rows.len(), 3);
    for (row, line) in rows.iter().zip(shown.lines().rev().take(3).collect::<Vec<_>>().iter().rev()) {
        let bar =
            |t: usize| "▁▂▃▄▅▆▇█".chars().nth((8.0 * row[&format!("f{t}")].parse::<f64>().unwrap()) as usize).unwrap();
        for part in [&row["multiplier_hex"], &row["harmonic"], &(2..=24).map(bar).collect()] {
            assert_contains(line, part);
        }
    }
}

#[test]
fn a_column_that_starts_to_vary_leaves_the_heading() {
    // The first 256 rows are all of lag 1.
    let shown = on_terminal("mwckit search --base 2^13 --lag 1..2 --require prime --all 2>/dev/null", "");
    let headings: Vec<&str> = shown.lines().filter(|line| line.starts_with("family")).collect();
    assert!(headings[0].contains("lag 1,") && !headings[headings.len() - 1].contains("lag"), "{headings:?}");
    let rows = run("search --base 2^13 --lag 1..2 --require prime --all --format csv").rows().len();
    assert_eq!(shown.lines().filter(|line| line.contains(" 0x")).count(), rows);
}

#[test]
fn long_reasons_wrap_and_lose_no_word() {
    let claims = "name,base,multiplier,period\na-long-name-for-a-generator,2^32,2131995753,~2^63\nkiss,2^16,18001,5\n";
    let shown = on_terminal("mwckit verify claims.csv 2>/dev/null", claims);
    assert_fits(&shown);
    let reasons = run_with("verify - --format csv", claims).column("reason");
    assert!(reasons.len() == 2 && reasons.iter().any(|reason| reason.len() > 80), "{reasons:?}");
    for reason in reasons {
        assert_contains(&shown.split_whitespace().collect::<Vec<_>>().join(" "), &reason);
    }
}

#[test]
fn a_description_appears_as_it_is_learnt_and_outlasts_ctrl_c() {
    // The test of the cofactor takes many minutes.
    let verify =
        "timeout --foreground -s INT 3 mwckit verify --base 2^32 --lag 40000 --multiplier 1540315826 2>/dev/null";
    let shown = on_terminal(verify, "");
    let (early, late) = shown.split_once("\nprimality ").unwrap();
    assert!(early.starts_with("generator ") && early.contains("so far        m is composite: 5 divides m"), "{shown}");
    assert_contains(late, "reason        m is composite: 5 divides m");
    assert_contains(&bash(&std::env::temp_dir(), verify).run().stdout, "5 divides m");
}

#[test]
fn a_state_has_a_line_for_each_form() {
    assert_contains(&on_terminal("mwckit state --preset opencv --word 12345", ""), "\nword          12345");
}
